"""AGS 3 and 4, the British exchange format."""

from tunnelkit.files.logs.ags.holes import read_ags

__all__ = ["read_ags"]
