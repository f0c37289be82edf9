"""Doing a costly call once, and on another core."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from dataclasses import replace
from functools import partial
from pickle import PicklingError
from typing import TYPE_CHECKING, Any, ParamSpec

from tunnelkit.core.checks import Range
from tunnelkit.runtime.cache import LARGEST_ENTRY, Cache
from tunnelkit.runtime.experiments import experiments, forget_memos, is_as_installed, is_untouched
from tunnelkit.runtime.fingerprint import UnknownValueError, fingerprint
from tunnelkit.runtime.packing import Value, as_if_packed, pack, unpack
from tunnelkit.runtime.threads import one_thread

if TYPE_CHECKING:
    from tunnelkit.runtime.pool import Pool

MOST_WORKERS = 3
"""The most workers that a run has by default. Each may need 0.4 GB, and more would gain little."""
_Arguments = ParamSpec("_Arguments")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Sharing:
    """A `cache` of results, and up to `jobs` workers. They start only once work is known to be `slow`."""

    def __init__(self, cache: Cache | None = None, jobs: int | None = 1) -> None:
        self.cache = cache
        self.jobs = min(cores(), MOST_WORKERS) if jobs is None else int(Range(at_least=1).check("jobs", jobs))
        self.slow = False
        self._pool: Pool | None = None
        self._lock = threading.Lock()
        self._ended = False

    @property
    def is_parallel(self) -> bool:
        return self.slow and self.jobs > 1 and is_as_installed(look=False)

    @contextmanager
    def used(self) -> Iterator["Sharing"]:
        """Let each `cached` call inside the block use this cache and these workers."""
        # Every run passes here, so a change is noted while it stands, and memos from before it are dropped.
        experiments()
        token = _sharing.set(self)
        try:
            yield self
        finally:
            _sharing.reset(token)
            if self.cache:
                self.cache.sweep()

    def end(self) -> None:
        """Stop the workers. A call that waits for one fails."""
        with self._lock:
            self._ended = True
        if self._pool:
            self._pool.end()

    def rest(self) -> None:
        """Stop the idle workers, to free their memory. A later call starts others."""
        if self._pool:
            self._pool.rest()

    def elsewhere(self, work: Callable[[], Value]) -> Value:
        """Do `work` in a worker, or here if none may be started."""
        # It is imported late, so that a quick run never loads it.
        from tunnelkit.runtime.pool import Pool, WorkerEndedError, can_start_workers

        if not can_start_workers():
            return _here(work)
        with self._lock:
            if self._ended:
                raise WorkerEndedError
            self._pool = self._pool or Pool(self.jobs)
        return self._pool.call(partial(_in_worker, work, self.cache and replace(self.cache)))


_sharing: ContextVar[Sharing | None] = ContextVar("sharing", default=None)


def current() -> Sharing | None:
    return _sharing.get()


def _here(work: Callable[[], Value]) -> Value:
    """Do `work` in this process, with its arguments laid out in memory as a worker would get them."""
    return as_if_packed(work, bare=not is_untouched())[0]()


def _in_worker(work: Callable[[], Value], cache: Cache | None) -> Value:
    with Sharing(cache).used(), one_thread():
        return work()


@contextmanager
def sharing(*, jobs: int | None = None, cache: bool = True, fresh: bool = False) -> Iterator[Sharing]:
    """Inside this block `tunnelkit.run` uses several cores and the cache, as the commands do.

    The results are the same to the last digit with or without it. While the program is changed in this
    process, or after an upgrade under it, everything is computed here and nothing is kept.

    Args:
        jobs: The most processes to solve in. By default there is one for each core, up to three.
        cache: Whether to keep costly results in the user's cache, and to use those that are there.
        fresh: Whether to compute everything again, and replace what the cache holds.

    Returns:
        A context manager, which stops the processes at its end.
    """
    forget_memos()
    shared = Sharing(Cache.of_user(fresh=fresh) if cache else None, jobs)
    try:
        with shared.used():
            yield shared
    finally:
        shared.end()


def _experimental(work: Callable[[], Value], name: str, cache: Cache | None) -> Value:
    """Do `work` under a program that is not the installed one. Only a private cache may hold the result."""
    if not cache or cache.private is None:
        return work()
    if (content := cache.read(name)) is not None:
        kept: Value = unpack(content)
        return kept
    found = work()
    # What a user put into the program, such as a lambda, may not be fit to pack.
    with suppress(PicklingError, AttributeError, TypeError):
        cache.write(name, pack(found))
    return found


def _result(work: Callable[[], Value], movable: bool) -> Value:
    if not (shared := current()):
        return work()
    cache = shared.cache
    elsewhere = movable and shared.slow and shared.jobs > 1
    try:
        name = fingerprint(work) if cache or elsewhere else ""
    except UnknownValueError:
        return work()
    # This is asked after the fingerprint, whose first making may show that the program was upgraded.
    if not is_as_installed(look=False):
        return _experimental(work, name, cache)
    if cache and (content := cache.read(name)) is not None:
        kept: Value = unpack(content)
        return kept
    found, size = as_if_packed(shared.elsewhere(work) if elsewhere else _here(work))
    if cache and size < 1e6 * LARGEST_ENTRY:
        cache.write(name, pack(found))
    return found


def cached(
    function: Callable[_Arguments, Value], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
) -> Value:
    """Return the result of a pure function, from the cache, from a worker, or else computed here.

    It is keyed by the arguments themselves, so give a function no more than it needs.
    """
    return _result(partial(function, *args, **kwargs), movable=True)


def cached_here(
    function: Callable[_Arguments, Value], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
) -> Value:
    """Do as `cached` does, for work that must stay in this process."""
    return _result(partial(function, *args, **kwargs), movable=False)


def started(work: Callable[[], Value]) -> "Future[Value]":
    """Begin `work` in a thread if there are workers for it to wait on, and else do it at once."""
    future: Future[Value] = Future()
    if not ((shared := current()) and shared.is_parallel):
        future.set_result(work())
        return future

    def do() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=copy_context().run, args=(do,), daemon=True).start()
    return future


def side_by_side(works: Iterable[Callable[[], Any]]) -> list[Any]:
    """Begin the works in order and return their results in that order, or raise the first error."""
    return [future.result() for future in [started(work) for work in works]]


def shared_map(function: Callable[[Any], Value], items: Iterable[Any]) -> list[Value]:
    """Serve as a solver's `map`, which does the items side by side and caches each result."""
    return side_by_side(partial(cached, function, item) for item in items)
