"""The one pool of worker processes, on loky. A script that uses it needs no `if __name__ == "__main__"`.

Each worker has an executor of its own, because loky fails every call of an executor when one of its
processes dies.
"""

import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, wait
from contextlib import contextmanager, suppress
from typing import Any

from loky import ProcessPoolExecutor
from loky.backend import get_context

from tunnelkit.core.progress import announce, listening
from tunnelkit.runtime.experiments import declare_untouched, is_as_installed, is_untouched
from tunnelkit.runtime.installed import was_upgraded
from tunnelkit.runtime.orphans import POLL, end_with
from tunnelkit.runtime.packing import Value, pack, unpack
from tunnelkit.runtime.threads import ONE_THREAD

FILES_FOR_A_WORKER = 10
"""The open files that this process needs for each worker."""
_NO_RESTARTS = {"LOKY_MAX_MEMORY_LEAK_SIZE": str(2**60)}
"""loky would take a worker's cache for a leak, and restart the worker with a warning."""
_QUIET_START = {"PYTHONSAFEPATH": "1", "PYTHONWARNINGS": "ignore:resource_tracker"}
"""With these, a user's random.py in the current folder is not imported in place of Python's, and the
resource trackers that loky starts say nothing as they clear up after a killed run."""
_starting = threading.Lock()
_to_owner: Any = None
"""In a worker, this is its end of the pipe to the process that owns it."""


class WorkerEndedError(RuntimeError):
    def __str__(self) -> str:
        return "a process of the calculation ended early, perhaps for lack of memory"


def can_start_workers() -> bool:
    """A worker must run the same program as this process, and Python lets no daemon start one."""
    return is_as_installed() and not multiprocessing.current_process().daemon


def _prepare(owner: int, pipe: Any) -> None:
    """Set a new worker up, from inside it."""
    global _to_owner
    _to_owner = pipe
    # Whatever a library prints must not be mixed into a command's JSON.
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    end_with(owner)
    declare_untouched()


def _answer(request: bytes) -> None:
    """Do a call in a worker, and send its lines of progress and then its result or its error.

    The result takes the same pipe as the lines, since loky would wait for ever for the rest of one whose
    worker was killed while sending it.
    """
    sending = threading.Lock()

    def send(kind: str, value: object) -> None:
        with sending:
            _to_owner.send_bytes(pack((kind, value)))

    try:
        with listening(lambda line: send("line", line)):
            send("done", unpack(request)())
    except Exception as error:
        error.add_note(f"In a worker:\n{''.join(traceback.format_tb(error.__traceback__))}")
        send("error", error)


@contextmanager
def _quiet_start() -> Iterator[None]:
    """Change this process's environment for a moment, since loky's trackers can be given no other."""
    with _starting:
        before = {name: os.environ[name] for name in _QUIET_START if name in os.environ}
        os.environ.update(_QUIET_START)
        try:
            yield
        finally:
            for name in _QUIET_START:
                del os.environ[name]
            os.environ.update(before)


def _allow_files(count: int) -> None:
    """Raise the limit on open files as far as the system lets us, for a machine with very many cores."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < count:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (count if hard < 0 else min(count, hard), hard))


class Worker:
    """A process that does one call at a time, and ends when this process does."""

    def __init__(self) -> None:
        if was_upgraded():
            raise RuntimeError("tunnelkit or one of its libraries was upgraded while it ran; start it again")
        self.is_ready = True
        """This is false during a call and after an interrupted one, whose answer would pass for the next."""
        self._lock = threading.Lock()
        self._pipe, its_end = multiprocessing.Pipe(duplex=False)
        with its_end, _quiet_start():
            self._executor = ProcessPoolExecutor(
                max_workers=1,
                context=get_context("loky"),
                initializer=_prepare,
                initargs=(os.getpid(), its_end),
                env=ONE_THREAD | _NO_RESTARTS,
            )
            self._pid: Future[int] = self._executor.submit(os.getpid)
        self._call: Future[Any] = self._pid

    def _messages(self, request: bytes) -> Iterator[tuple[str, Any]]:
        """Send a request, and yield what comes back. Raise WorkerEndedError when no more can come."""
        with suppress(BrokenExecutor, EOFError, OSError):
            with self._lock:
                if not self._executor:
                    raise WorkerEndedError
                self._call = self._executor.submit(_answer, request)
            while not self._call.done() or self._pipe.poll():
                if self._pipe.poll(POLL):
                    yield unpack(self._pipe.recv_bytes())
        raise WorkerEndedError

    def call(self, work: Callable[[], Value]) -> Value:
        """Return what `work` gives in the worker, or raise its error. Its progress is announced here."""
        messages = self._messages(pack(work, bare=not is_untouched()))
        self.is_ready = False
        kind, value = next(messages)
        while kind == "line":
            announce(value)
            kind, value = next(messages)
        self.is_ready = True
        if kind == "error":
            raise value
        found: Value = value
        return found

    def stop(self, grace: float = 0.0) -> None:
        """End the worker and all that it started. Except on Windows, its call has `grace` s to clear up."""
        with self._lock:
            if not self._executor:
                return
            if grace and os.name == "posix" and self._pid.done() and not self._call.done():
                with suppress(ProcessLookupError, BrokenExecutor):
                    os.kill(self._pid.result(), signal.SIGINT)
                wait([self._call], grace)
            self._executor.shutdown(kill_workers=True)
            self._executor = None


class Pool:
    """Up to `size` workers, which any thread may call. Each is started when it is first needed."""

    def __init__(self, size: int) -> None:
        _allow_files(256 + FILES_FOR_A_WORKER * size)
        self._room = threading.Semaphore(size)
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._ended = False

    def call(self, work: Callable[[], Value]) -> Value:
        """Wait for a free worker, and do `work` in it. If the worker dies, only this call fails."""
        with self._room:
            with self._lock:
                if self._ended:
                    raise WorkerEndedError
                worker = self._idle.pop() if self._idle else Worker()
                self._busy.add(worker)
            try:
                return worker.call(work)
            finally:
                if not worker.is_ready:
                    worker.stop()
                with self._lock:
                    self._busy.remove(worker)
                    if worker.is_ready:
                        self._idle.append(worker)

    def rest(self) -> None:
        """Stop the idle workers, to free their memory. A later call starts others."""
        with self._lock:
            while self._idle:
                self._idle.pop().stop()

    def end(self) -> None:
        """Stop every worker. A call that is under way fails, and so does any later one."""
        with self._lock:
            self._ended = True
            for worker in (*self._busy, *self._idle):
                worker.stop()
