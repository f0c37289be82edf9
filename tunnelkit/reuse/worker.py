"""A process of our own that does calls, says how far they are, and can be stopped.

It is started as a new program, so a script that uses one needs no `if __name__ == "__main__"`.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import psutil

from tunnelkit.progress import announce, listening
from tunnelkit.reuse.packing import pack

ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1")


class WorkerEndedError(RuntimeError):
    def __str__(self) -> str:
        return "a process of the calculation ended early, perhaps for lack of memory"


def _kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()


class Worker:
    def __init__(self) -> None:
        # The same tunnelkit as ours, however that was found.
        start = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
        self._process = psutil.Popen(
            [sys.executable, "-P", "-c", start, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | ONE_THREAD,
        )
        self.owes_answer = False
        """After a call that was interrupted, its answer would pass for that of the next."""

    def call(self, work: Callable[[], Any]) -> Any:
        """What `work` gives there, or its error. What it announces there is announced here."""
        request = pack(work)
        self.owes_answer = True
        while True:
            try:
                if request:
                    self._process.stdin.write(request)
                    self._process.stdin.flush()
                request, (kind, value) = b"", pickle.load(self._process.stdout)
            except (EOFError, OSError, ValueError, pickle.UnpicklingError):
                raise WorkerEndedError from None
            self.owes_answer = kind == "line"
            if kind == "done":
                return value
            if kind == "error":
                raise value
            announce(value)

    def stop(self, grace: float = 0.0) -> None:
        """End it and all that it started. It first has `grace` s to clear up, where the system can ask."""
        with suppress(psutil.Error):
            family = [self._process, *self._process.children(recursive=True)]
            if grace and os.name == "posix":
                self._process.send_signal(signal.SIGINT)
                psutil.wait_procs([self._process], grace)
            _kill(family)
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()


def _end_with(parent: psutil.Process) -> None:
    with suppress(psutil.Error):
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(1)
    _kill([*psutil.Process().children(recursive=True), psutil.Process()])


def serve() -> None:
    """In the worker."""
    answers, speaking = os.fdopen(os.dup(1), "wb"), threading.Lock()
    # Whatever else is printed must not pass for an answer.
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=_end_with, args=(psutil.Process(os.getppid()),), daemon=True).start()

    def send(kind: str, value: object) -> None:
        with speaking:
            answers.write(pack((kind, value)))
            answers.flush()

    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt), listening(lambda line: send("line", line)):
        while True:
            work = pickle.load(sys.stdin.buffer)
            try:
                send("done", work())
            except Exception as error:
                error.add_note(f"In a worker:\n{''.join(traceback.format_tb(error.__traceback__))}")
                send("error", error)
