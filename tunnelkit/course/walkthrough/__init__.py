"""The last lesson's design, by the conventional method."""
