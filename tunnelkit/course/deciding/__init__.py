"""The lesson on sizing and uncertainty."""
