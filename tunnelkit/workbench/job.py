"""Long work in a process of its own, so that the widgets stay alive and the work can be stopped."""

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

from tunnelkit.checks import InputError
from tunnelkit.packing import pack
from tunnelkit.progress import Progress

GRACE = 3.0
"""In s: the time that stopped work has to clear up after itself."""


def _kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()


class Job:
    """Calls `work(progress=...)` there, and then `ended` with "done", "error" or "stopped", and a value."""

    def __init__(
        self, work: Callable[..., Any], progress: Progress, ended: Callable[[str, Any], None]
    ) -> None:
        request, self._stopped = pack(work), False
        self._process = psutil.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self._thread = threading.Thread(target=self._follow, args=(request, progress, ended), daemon=True)
        self._thread.start()

    def _follow(self, request: bytes, progress: Progress, ended: Callable[[str, Any], None]) -> None:
        try:
            with self._process.stdin as pipe:
                pipe.write(request)
            while (message := pickle.load(self._process.stdout))[0] == "progress":
                progress(message[1])
        except (EOFError, OSError, pickle.UnpicklingError):
            message = ("error", "the calculation ended early, perhaps for lack of memory")
        self._process.stdout.close()
        self._process.wait()
        ended(*(("stopped", None) if self._stopped else message))

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def wait(self) -> None:
        if threading.current_thread() is not self._thread:
            self._thread.join()

    def stop(self) -> None:
        self._stopped = True
        with suppress(psutil.Error):
            family = [self._process, *self._process.children(recursive=True)]
            if os.name == "posix":
                self._process.send_signal(signal.SIGINT)
                self._thread.join(GRACE)
            _kill(family)
        self.wait()


def _end_with(parent: psutil.Process) -> None:
    while parent.is_running():
        time.sleep(1)
    _kill([*psutil.Process().children(recursive=True), psutil.Process()])


def serve() -> None:
    """In the job's process."""
    answers = os.fdopen(os.dup(1), "wb")
    # Whatever else is printed must not pass for an answer.
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=_end_with, args=(psutil.Process(os.getppid()),), daemon=True).start()

    def send(kind: str, value: object) -> None:
        answers.write(pack((kind, value)))
        answers.flush()

    try:
        send("done", pickle.load(sys.stdin.buffer)(progress=lambda line: send("progress", line)))
    except (InputError, OSError, RuntimeError) as error:
        send("error", str(error))
    except Exception as error:
        traceback.print_exc()
        send("error", f"{type(error).__name__}: {error}")
    except KeyboardInterrupt:
        pass
