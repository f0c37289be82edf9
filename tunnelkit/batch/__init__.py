"""One case for each section of an alignment."""

from tunnelkit.batch.running import run_batch
from tunnelkit.batch.sizing import size_alignment

__all__ = ["run_batch", "size_alignment"]
