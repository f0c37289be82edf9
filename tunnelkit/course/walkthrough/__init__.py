"""The design lesson's design, by the conventional method."""
