"""Computing each costly result once, on as many cores as there are."""

from tunnelkit.reuse.calls import reused, sharing, side_by_side

__all__ = ["reused", "sharing", "side_by_side"]
