"""A process of our own that does calls, says how far they are, and can be stopped.

It is started as a new program, so a script that uses one needs no `if __name__ == "__main__"`.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import psutil

from tunnelkit.core.progress import announce, listening
from tunnelkit.runtime.experiments import declare_untouched, is_untouched
from tunnelkit.runtime.orphans import end_family, follow_owner, owned
from tunnelkit.runtime.packing import pack

ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1")


class WorkerEndedError(RuntimeError):
    def __str__(self) -> str:
        return "a process of the calculation ended early, perhaps for lack of memory"


class Worker:
    def __init__(self) -> None:
        # The same tunnelkit as ours, however that was found.
        start = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
        self._process = psutil.Popen(
            [sys.executable, "-P", "-c", start, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | ONE_THREAD | owned(),
        )
        self.owes_answer = False
        """After a call that was interrupted, its answer would pass for that of the next."""

    def call(self, work: Callable[[], Any]) -> Any:
        """What `work` gives there, or its error. What it announces there is announced here."""
        request = pack(work, bare=not is_untouched())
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
        if self._process.is_running():
            end_family(self._process.pid, grace)
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                pipe.close()


def serve() -> None:
    """In the worker."""
    answers, speaking = os.fdopen(os.dup(1), "wb"), threading.Lock()
    # Whatever else is printed must not pass for an answer.
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    follow_owner()
    declare_untouched()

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
