"""Doing jobs on this machine's cores, with only a few in hand at a time."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice
from typing import Any, TypeVar

from tunnelkit.runtime.experiments import declare_untouched, is_as_installed
from tunnelkit.runtime.job import DIED, Job, do
from tunnelkit.runtime.orphans import end_family, end_with

Tag = TypeVar("Tag")
AHEAD = 3
"""Jobs in hand for each worker."""
MOST_ON_WINDOWS = 61
"""Python's pool of processes can wait on no more there."""


def _follow_parent(pid: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    end_with(pid)
    declare_untouched()


def _pooled(
    jobs: Iterator[tuple[Tag, Job]], count: int, lost: list[tuple[Tag, Job]]
) -> Iterator[tuple[Tag, Any]]:
    """Until the jobs end or a worker dies; the jobs then in hand are put in `lost`."""
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent, (os.getpid(),))
    pending: dict[Future[Any], tuple[Tag, Job]] = {}
    try:
        while True:
            for entry in islice(jobs, AHEAD * count - len(pending)):
                lost.append(entry)
                pending[pool.submit(do, entry[1])] = lost[-1]
                lost.clear()
            if not pending:
                return
            for future in wait(pending, return_when=FIRST_COMPLETED).done:
                outcome = future.result()
                yield pending.pop(future)[0], outcome
    except BrokenProcessPool:
        lost += pending.values()
    finally:
        for process in list((pool._processes or {}).values()) if pending or lost else ():
            if process.pid and process.is_alive():
                end_family(process.pid)
        pool.shutdown(cancel_futures=True)


def locally(jobs: Iterator[tuple[Tag, Job]], count: int) -> Generator[tuple[Tag, Any], None, None]:
    """Closing it ends the workers at once. There are none if they would run another program than ours."""
    if sys.platform == "win32":
        count = min(count, MOST_ON_WINDOWS)
    first = list(islice(jobs, 2))
    jobs = chain(first, jobs)
    if count == 1 or len(first) < 2 or not is_as_installed():
        yield from ((tag, job.do()) for tag, job in jobs)
        return
    while True:
        lost: list[tuple[Tag, Job]] = []
        yield from _pooled(jobs, count, lost)
        if not lost:
            return
        # One at a time, to find which of them killed its worker.
        for entry in lost:
            yield next(_pooled(iter([entry]), 1, []), (entry[0], entry[1].failed(DIED)))
