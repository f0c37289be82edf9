"""A record of all that modules hold, from which any later change to them can be named."""

import dataclasses
import threading
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from itertools import compress, count
from operator import attrgetter, ne
from types import FunctionType, MappingProxyType, ModuleType
from typing import Any, NamedTuple

import numpy as np

_MISSING = object()
_PLAIN = {str, int, float, bool, type(None)}
_MATHEMATICS = ("math", "numpy", "scipy")
_lock = threading.RLock()


def _differ(now: Any, before: Any) -> bool:
    try:
        return now is not before and bool(now != before)
    except Exception:  # An array has no single truth, and a user's object may raise anything.
        return True


def _is_bookkeeping(owner: object, name: str, before: object, now: object) -> bool:
    """Whether it is an attribute that Python or a library sets in the ordinary course of things."""
    if name.startswith("__"):
        return not any(isinstance(each, FunctionType) for each in (before, now))
    if isinstance(owner, ModuleType) and not owner.__name__.startswith("tunnelkit"):
        return before is _MISSING or name.startswith("_")
    return before is _MISSING and (
        isinstance(now, ModuleType) or isinstance(getattr(type(owner), name, None), cached_property)
    )


def _field_defaults(model: Any) -> list[Any]:
    return [field.default for field in model.__pydantic_fields__.values()]


class _Part(NamedTuple):
    """A `subject` whose state can change. With an `owner`, the subject is that object's attributes."""

    name: str
    subject: Any
    owner: object = None


class _Kind:
    """Parts whose states are all given by one function, so that they can be compared in one quick sweep."""

    def __init__(self, read: Callable[[Any], Any] | None) -> None:
        self._read = read
        self._parts: list[_Part] = []
        self._subjects: list[Any] = []
        self._before: list[Any] = []

    def add(self, part: _Part) -> None:
        with _lock:
            self._before.append(self._read(part.subject) if self._read else part.subject.copy())
            self._subjects.append(part.subject)
            self._parts.append(part)

    def changes(self) -> Iterator[str]:
        with _lock:
            states = list(map(self._read, self._subjects) if self._read else self._subjects)
        try:
            unlike = list(compress(count(), map(ne, states, self._before)))
        except Exception:  # As in _differ.
            unlike = list(compress(count(), map(_differ, states, self._before)))
        for index in unlike:
            name, _, owner = self._parts[index]
            if owner is None:
                yield name
            else:
                changed = _changed_attributes(owner, dict(states[index]), self._before[index])
                yield from (f"{name}.{key}" for key in changed)


def _changed_attributes(owner: object, now: dict[str, Any], before: dict[str, Any]) -> Iterator[str]:
    for key in now.keys() | before.keys():
        old = before.get(key, _MISSING)
        new = now.get(key, _MISSING)
        if not _differ(new, old):
            continue
        if not _is_bookkeeping(owner, key, old, new):
            yield key
        # The record follows the bookkeeping, so that the quick sweep passes next time.
        elif new is _MISSING:
            before.pop(key, None)
        else:
            before[key] = new


class Snapshot:
    """A record of constants, containers, arrays, classes, functions and their defaults, to any depth."""

    def __init__(self) -> None:
        self.memos: dict[str, Any] = {}
        """The functions that remember their results, by name."""
        self._containers = _Kind(None)
        self._functions = _Kind(attrgetter("__code__", "__defaults__", "__kwdefaults__"))
        self._arrays = _Kind(np.ndarray.tobytes)
        self._models = _Kind(_field_defaults)
        self._seen: dict[int, object] = {}

    def changes(self) -> list[str]:
        """The dotted name of everything that is not as it was."""
        kinds = (self._containers, self._functions, self._arrays, self._models)
        return sorted({name for kind in kinds for name in kind.changes()})

    def add(self, module: ModuleType) -> None:
        self._add_attributes(module.__name__, module)

    def _add_attributes(self, name: str, owner: object, *, deep: bool = True) -> None:
        attributes = dict(vars(owner))
        self._containers.add(_Part(name, vars(owner), owner))
        for key, value in attributes.items() if deep else ():
            if type(value) in _PLAIN or id(value) in self._seen:
                continue
            if not key.startswith("__") or isinstance(value, FunctionType | staticmethod):
                self._add(f"{name}.{key}", value)

    def _add(self, name: str, value: Any) -> None:
        if type(value) in _PLAIN or id(value) in self._seen:
            return
        # The value is kept, so that no other takes its id.
        self._seen[id(value)] = value
        for inner in self._record(name, value):
            self._add(name, inner)

    def _record(self, name: str, value: Any) -> list[Any]:
        """Record what can change in the value itself, and return the values inside it."""
        if isinstance(value, FunctionType):
            self._functions.add(_Part(name, value))
            return [value.__defaults__, value.__kwdefaults__, getattr(value, "__wrapped__", None)]
        if isinstance(value, dict | list | set):
            # One that starts empty is a place to work in, and no constant.
            if value:
                self._containers.add(_Part(name, value))
            return list(value.values() if isinstance(value, Mapping) else value)
        if isinstance(value, tuple | frozenset):
            return list(value)
        if isinstance(value, MappingProxyType):
            return list(value.values())
        if isinstance(value, property):
            return [value.fget]
        if isinstance(value, classmethod | staticmethod):
            return [value.__func__]
        if isinstance(value, cached_property):
            return [value.func]
        if isinstance(value, partial):
            return [value.func, value.args, value.keywords]
        if isinstance(value, np.ndarray):
            self._arrays.add(_Part(name, value))
        elif isinstance(value, ModuleType):
            if value.__name__.partition(".")[0] in _MATHEMATICS:
                self._add_attributes(value.__name__, value, deep=False)
        elif isinstance(value, type):
            if value.__module__.startswith("tunnelkit."):
                self._add_attributes(name, value)
                if "__pydantic_fields__" in vars(value):
                    self._models.add(_Part(name, value))
        elif dataclasses.is_dataclass(value) and hasattr(value, "__dict__"):
            self._add_attributes(name, value)
        elif hasattr(type(value), "cache_clear"):
            self.memos[f"{value.__module__}.{value.__qualname__}"] = value
            return [value.__wrapped__]
        return []
