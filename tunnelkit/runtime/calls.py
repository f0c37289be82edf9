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
from queue import Empty, LifoQueue
from typing import TYPE_CHECKING, Any, ParamSpec

from tunnelkit.core.checks import Range
from tunnelkit.runtime.cache import LARGEST_ENTRY, Cache
from tunnelkit.runtime.experiments import experiments, forget_memos, is_as_installed, is_untouched
from tunnelkit.runtime.fingerprint import UnknownValueError, fingerprint
from tunnelkit.runtime.installed import was_upgraded
from tunnelkit.runtime.packing import Value, as_if_packed, pack, unpack
from tunnelkit.runtime.threads import one_thread

if TYPE_CHECKING:
    from tunnelkit.runtime.worker import Worker

MOST_WORKERS = 3
"""By default. Each may need 0.4 GB, and more would gain little."""
_Arguments = ParamSpec("_Arguments")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Sharing:
    """A `store` of results, and up to `jobs` workers. They start only once work is known to be `slow`."""

    def __init__(self, store: Cache | None = None, jobs: int | None = 1) -> None:
        self.store, self.slow = store, False
        self.jobs = min(cores(), MOST_WORKERS) if jobs is None else int(Range(at_least=1).check("jobs", jobs))
        self._workers: list[Worker] = []
        self._lock, self._ended = threading.Lock(), False
        self._idle: LifoQueue[Worker | None] = LifoQueue()
        for _ in range(self.jobs):
            self._idle.put(None)

    @property
    def is_parallel(self) -> bool:
        return self.slow and self.jobs > 1 and is_as_installed(look=False)

    @contextmanager
    def used(self) -> Iterator["Sharing"]:
        """By each `cached` call inside the block."""
        # Every run passes here, so a change is noted while it stands, and memos from before it are dropped.
        experiments()
        token = _sharing.set(self)
        try:
            yield self
        finally:
            _sharing.reset(token)
            if self.store:
                self.store.sweep()

    def end(self) -> None:
        """Stop the workers. A call that waits for one fails."""
        with self._lock:
            self._ended = True
        for worker in self._workers:
            worker.stop()

    def rest(self) -> None:
        """Stop the workers that are idle, to free their memory. A later call starts others."""
        idle = []
        with suppress(Empty):
            for _ in range(self.jobs):
                idle.append(self._idle.get_nowait())
        for worker in idle:
            self._idle.put(None)
            if worker:
                worker.stop()

    def elsewhere(self, work: Callable[[], Value]) -> Value:
        from tunnelkit.runtime.worker import Worker, WorkerEndedError

        worker = self._idle.get()
        try:
            with self._lock:
                if self._ended:
                    raise WorkerEndedError
                if not worker:
                    self._workers.append(worker := Worker())
            found: Value = worker.call(partial(_in_worker, work, self.store and replace(self.store)))
            return found
        finally:
            spoilt = worker if worker and worker.owes_answer else None
            self._idle.put(None if spoilt else worker)
            if spoilt:
                spoilt.stop()


_sharing: ContextVar[Sharing | None] = ContextVar("sharing", default=None)


def current() -> Sharing | None:
    return _sharing.get()


def _in_worker(work: Callable[[], Value], store: Cache | None) -> Value:
    with Sharing(store).used(), one_thread():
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


def _experimental(work: Callable[[], Value], name: str, store: Cache | None) -> Value:
    """The result under a program that is not the installed one. Only a private store may hold it."""
    if not store or store.private is None:
        return work()
    if (content := store.read(name)) is not None:
        kept: Value = unpack(content)
        return kept
    found = work()
    # What a user put into the program, such as a lambda, may not be fit to pack.
    with suppress(PicklingError, AttributeError, TypeError):
        store.write(name, pack(found))
    return found


def _result(work: Callable[[], Value], movable: bool) -> Value:
    if not (shared := current()):
        return work()
    store = shared.store
    elsewhere = movable and shared.slow and shared.jobs > 1
    try:
        name = fingerprint(work) if store or elsewhere else ""
    except UnknownValueError:
        return work()
    # After the fingerprint, whose first making may show that the program was upgraded.
    if not is_as_installed(look=False):
        return _experimental(work, name, store)
    if store and (content := store.read(name)) is not None:
        kept: Value = unpack(content)
        return kept
    # A worker that starts now would load whatever is on disk.
    elsewhere = elsewhere and not was_upgraded()
    found, size = as_if_packed(
        shared.elsewhere(work) if elsewhere else as_if_packed(work, bare=not is_untouched())[0]()
    )
    if store and size < 1e6 * LARGEST_ENTRY:
        store.write(name, pack(found))
    return found


def cached(
    function: Callable[_Arguments, Value], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
) -> Value:
    """The result of a pure function: from the cache, from a worker, or else computed here.

    It is keyed by the arguments themselves, so give a function no more than it needs.
    """
    return _result(partial(function, *args, **kwargs), movable=True)


def cached_here(
    function: Callable[_Arguments, Value], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
) -> Value:
    """As `cached`, for work that must stay in this process."""
    return _result(partial(function, *args, **kwargs), movable=False)


def started(work: Callable[[], Value]) -> "Future[Value]":
    """In a thread if there are workers for it to wait on, and else done at once."""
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
    """The result of each, in order. They are begun in that order, and the first error is the one raised."""
    return [future.result() for future in [started(work) for work in works]]


def shared_map(function: Callable[[Any], Value], items: Iterable[Any]) -> list[Value]:
    """A solver's `map`: the items are done side by side, and each result is kept."""
    return side_by_side(partial(cached, function, item) for item in items)
