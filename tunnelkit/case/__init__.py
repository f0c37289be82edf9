"""What the analyses share: loading a case, its quantities and faults; the ground, the tunnel, the motions."""

from functools import partial

from tunnelkit.moved import moved_name

__getattr__ = partial(moved_name, "case")
