"""Long work says where it is, to whoever started it."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Progress = Callable[[str], None]

_listener: ContextVar[Progress | None] = ContextVar("listener", default=None)


def announce(line: str) -> None:
    if listener := _listener.get():
        listener(line)


def current_listener() -> Progress | None:
    """For handing to work in other threads, which do not inherit it."""
    return _listener.get()


@contextmanager
def listening(progress: Progress | None) -> Iterator[None]:
    """Give `progress` each line that is announced inside the block. None leaves the listener as it is."""
    token = _listener.set(progress or _listener.get())
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def repeating(action: Callable[[], None], interval: float) -> Iterator[None]:
    """Do `action` every `interval` s while the block runs, for work in other processes that says nothing."""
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
