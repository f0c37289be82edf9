"""No process of ours outlives the one that started it.

The owner is named outright. A process's parent may be only a launcher, as in a Windows venv, which lives on.
"""

import os
import threading
import time
from contextlib import suppress

VARIABLE = "TUNNELKIT_OWNER"
POLL = 0.2
"""The time between two looks at another process, in s."""


def owned() -> dict[str, str]:
    """Return what to add to the environment of a new process that calls `follow_owner`."""
    return {VARIABLE: str(os.getpid())}


def end_family(pid: int) -> None:
    """End a process and all that it started."""
    import psutil

    family = []
    with suppress(psutil.Error):
        head = psutil.Process(pid)
        family = [head, *head.children(recursive=True)]
    # The head goes first, so that it starts no more, unless it is this very process.
    for process in sorted(family, key=lambda process: process.pid == os.getpid()):
        with suppress(psutil.Error):
            process.kill()


def end_with(pid: int) -> None:
    """End this process, and all that it started, as soon as that one has ended."""
    import psutil

    def follow() -> None:
        with suppress(psutil.Error):
            owner = psutil.Process(pid)
            while owner.is_running() and owner.status() != psutil.STATUS_ZOMBIE:
                time.sleep(POLL)
        end_family(os.getpid())

    threading.Thread(target=follow, daemon=True).start()


def follow_owner() -> None:
    """End with the process that `owned` named, if any did."""
    if (owner := os.environ.pop(VARIABLE, "")).isdecimal():
        end_with(int(owner))
