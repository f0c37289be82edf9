"""Long work in a process of its own, so that the widgets stay alive and the work can be stopped."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from tunnelkit.core.progress import Progress, current_listener, listening
from tunnelkit.runtime import sharing
from tunnelkit.runtime.pool import Worker, can_start_workers

GRACE = 3.0
"""Stopped work has so many seconds to clear up after itself."""


def _shared(work: Callable[..., Any]) -> Any:
    with sharing():
        return work(progress=current_listener())


class _Stopped(BaseException):
    """It is no Exception, so that nothing takes it for a fault in one variant of a study."""


class _InPlace:
    """It does the work in this process, where a worker would run another program than this one.

    The work can be stopped only when it next says how far it is.
    """

    def __init__(self) -> None:
        self._stopped = False

    def call(self, work: Callable[[], Any]) -> Any:
        listener = current_listener()
        working = threading.current_thread()

        def tell(line: str) -> None:
            if self._stopped and threading.current_thread() is working:
                raise _Stopped
            if listener:
                listener(line)

        with suppress(_Stopped), listening(tell):
            return work()
        return None

    def stop(self, grace: float = 0.0) -> None:
        self._stopped = True


class BackgroundCall:
    """Calls `work(progress=...)` there, and then `ended` with "done", "error" or "stopped", and a value."""

    def __init__(
        self, work: Callable[..., Any], progress: Progress, ended: Callable[[str, Any], None]
    ) -> None:
        self._worker = Worker() if can_start_workers() else _InPlace()
        self._stopped = False
        self._thread = threading.Thread(target=self._follow, args=(work, progress, ended), daemon=True)
        self._thread.start()

    def _follow(
        self, work: Callable[..., Any], progress: Progress, ended: Callable[[str, Any], None]
    ) -> None:
        try:
            with listening(progress):
                outcome = "done", self._worker.call(partial(_shared, work))
        except Exception as error:
            outcome = "error", error
        if self._stopped:
            outcome = "stopped", None
        else:
            self._worker.stop()
        ended(*outcome)

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def wait(self) -> None:
        if threading.current_thread() is not self._thread:
            try:
                self._thread.join()
            except KeyboardInterrupt:
                # Python would otherwise wait for the work to finish before it exits.
                self._stopped = True
                self._worker.stop(GRACE)
                raise

    def stop(self) -> None:
        self._stopped = True
        self._worker.stop(GRACE)
        self.wait()
