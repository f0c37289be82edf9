"""Saying how much of a batch or a study is done, neither too often nor too seldom."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from tunnelkit.core.progress import Progress

INTERVAL, LONGEST_SILENCE = 2.0, 30.0
"""The least and the most time between two lines of progress, in s."""


@contextmanager
def repeating(action: Callable[[], None], interval: float) -> Iterator[None]:
    """Do `action` every `interval` s, in another thread, while the block runs."""
    ended = threading.Event()

    def repeat() -> None:
        while not ended.wait(interval):
            action()

    (thread := threading.Thread(target=repeat, daemon=True)).start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


class Throttle:
    """It gives `progress` the current `line`, unless it has done so too lately."""

    def __init__(self, progress: Progress, line: Callable[[], str]) -> None:
        self._progress = progress
        self._line = line
        self._said = time.monotonic()

    def tell(self, silence: float = INTERVAL) -> None:
        """Say the line if it has not been said for `silence` s."""
        if time.monotonic() - self._said >= silence:
            self._said = time.monotonic()
            self._progress(self._line())

    def heartbeat(self) -> AbstractContextManager[None]:
        """Inside this block the line is also said after each long silence, to show that the work goes on."""
        return repeating(lambda: self.tell(LONGEST_SILENCE), INTERVAL)
