"""Long work says where it is, to whoever started it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Progress = Callable[[str], None]

_listener: ContextVar[Progress | None] = ContextVar("listener", default=None)


def announce(line: str) -> None:
    if listener := _listener.get():
        listener(line)


def current_listener() -> Progress | None:
    """Return the listener, to hand to work in other threads, which do not inherit it."""
    return _listener.get()


@contextmanager
def listening(progress: Progress | None) -> Iterator[None]:
    """Give `progress` each line that is announced inside the block. None leaves the listener as it is."""
    token = _listener.set(progress or _listener.get())
    try:
        yield
    finally:
        _listener.reset(token)
