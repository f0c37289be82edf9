"""A cone penetration test as a log: its profile, the layers that it shows, and their values."""
