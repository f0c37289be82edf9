"""The cache, the workers here or on Dask, and the folders that a run writes."""

from tunnelkit.runtime.calls import cached, sharing, side_by_side

__all__ = ["cached", "sharing", "side_by_side"]
