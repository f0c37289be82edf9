"""The lesson on vibration from a train."""
