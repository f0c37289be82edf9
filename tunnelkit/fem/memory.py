"""Refusing a model before it exhausts the memory that this process may use."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path, PurePosixPath

import numpy as np
import scipy

from tunnelkit.core.checks import InputError

SHARE = 0.8
RESERVE = 100_000_000
"""The bytes kept back under a limit on the process, for linear algebra's buffers and libraries that load
late.
"""
COARSER = "Use fewer segments or layers, or allow the program more memory."
MEMBERSHIP = Path("/proc/self/cgroup")
GROUPS = Path("/sys/fs/cgroup")
_GROUP_FILES = {
    "": ("memory.max", "memory.current", ""),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
}
"""The files of a Linux control group's limit and use, and the prefix of its statistics, in versions 2 and 1.
"""
_FAILED_ALLOCATION = r"(?i)[mc]alloc|not enough memory|gstrf was called with invalid|failed to map segment"
"""Matches the other errors by which SuperLU and the loader of libraries report a lack of memory."""


def _read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace").strip()
    except OSError:
        return ""


def _room_in_groups() -> Iterator[int]:
    """The free bytes under each control group's limit.

    A container's or a job's limit may be on any group above this process's own.
    """
    for controllers, own in re.findall(r"(?m)^\d+:([^:]*):/(.*)$", _read(MEMBERSHIP)):
        for controller in set(controllers.split(",")) & set(_GROUP_FILES):
            limit_file, use_file, prefix = _GROUP_FILES[controller]
            for group in (PurePosixPath(own), *PurePosixPath(own).parents):
                folder = GROUPS / controller / group
                if (limit := _read(folder / limit_file)).isdigit():
                    # Cached files count as used, but give way.
                    cached = re.findall(
                        rf"(?m)^{prefix}(?:in)?active_file (\d+)", _read(folder / "memory.stat")
                    )
                    yield int(limit) - int(_read(folder / use_file) or 0) + sum(map(int, cached))


@cache
def _start_blas() -> None:
    """Make OpenBLAS take its buffers now.

    It takes them at first use, and if they are refused then, it hangs or ends the process.
    """
    square = np.ones((200, 200))
    scipy.linalg.blas.dgemm(1.0, square @ square, square)


def _room_in_process() -> Iterator[int]:
    """The free bytes under the limits that `ulimit -v` and `ulimit -d` set on this process."""
    if sys.platform != "linux":
        return
    import resource

    import psutil

    for kind, use in ((resource.RLIMIT_AS, "vms"), (resource.RLIMIT_DATA, "data")):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            room = limit - getattr(psutil.Process().memory_info(), use) - RESERVE
            if room > 0:
                _start_blas()
            yield room


def free_memory() -> int:
    """The bytes that may be used: the least of the machine's free memory and the room under each limit."""
    import psutil

    return max(0, min([psutil.virtual_memory().available, *_room_in_groups(), *_room_in_process()]))


def _size(count: float) -> str:
    return f"{count / 1e9:,.1f} GB" if count >= 1e8 else f"{count / 1e9:.3f} GB"


def check_memory(
    *, unknowns: float, bytes_each: float, remedy: str, most: int | None = None, reserved_each: float = 0
) -> None:
    """Raise InputError for more than the `most` unknowns, or for more than SHARE of the free memory.

    `reserved_each` is what a solver sets aside and never fills, which counts only under a `ulimit`.
    """
    needed, free = unknowns * bytes_each, free_memory()
    if reserved_each and unknowns * reserved_each > SHARE * (room := min(_room_in_process(), default=np.inf)):
        needed, free = unknowns * reserved_each, max(0, int(room))
    if (most and unknowns > most) or needed > SHARE * free:
        limit = f"{most:,} unknowns, and " if most else ""
        raise InputError(
            f"the model would have about {unknowns:,.0f} unknowns and need {_size(needed)} of memory;"
            f" the limit is {limit}{100 * SHARE:.0f} % of the {_size(free)} that is free. {remedy}"
        )


@contextmanager
def refusing_exhaustion() -> Iterator[None]:
    """An estimate can fall short, so memory that runs out inside the block is refused in like words."""
    try:
        yield
    except (MemoryError, RuntimeError, SystemError, ImportError) as error:
        if not isinstance(error, MemoryError) and not re.search(_FAILED_ALLOCATION, str(error)):
            raise
        raise InputError(
            "the model needs more memory than is free. Make it smaller, or allow the program more memory."
        ) from None
