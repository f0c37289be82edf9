"""The ground in a strong earthquake, step by step in time."""
