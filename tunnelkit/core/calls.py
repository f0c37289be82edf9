"""How a solver hands on a costly step without knowing of the cache or the workers."""

from collections.abc import Callable, Iterable
from typing import Any, ParamSpec, Protocol, TypeVar

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")

Map = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]
"""It gives what the built-in `map` does, and may work on the items side by side."""


class Call(Protocol):
    """It gives the result of a pure function, which it may take from a cache or from another process."""

    def __call__(
        self, function: Callable[_Arguments, _Value], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
    ) -> _Value: ...


def directly(
    function: Callable[_Arguments, _Value], /, *args: _Arguments.args, **kwargs: _Arguments.kwargs
) -> _Value:
    """The plain `Call`, which computes the result here and now."""
    return function(*args, **kwargs)
