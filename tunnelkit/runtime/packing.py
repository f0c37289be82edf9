"""Values as bytes, for our own processes and cache. Unpacking runs code, so know the bytes' source."""

import copy
import io
import pickle
from collections.abc import Mapping
from functools import cache, cached_property
from types import MappingProxyType
from typing import Any, TypeVar

Value = TypeVar("Value")


def _read_only(entries: dict[Any, Any]) -> MappingProxyType[Any, Any]:
    return MappingProxyType(entries)


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        return (_read_only, (dict(value),)) if type(value) is MappingProxyType else NotImplemented


def own_state(value: object, state: Mapping[str, Any]) -> dict[str, Any]:
    """The attributes of an object, without those that it works out and keeps."""
    return {k: x for k, x in state.items() if not isinstance(getattr(type(value), k, None), cached_property)}


@cache
def _works_out(kind: type) -> bool:
    return any(isinstance(each, cached_property) for base in kind.__mro__ for each in vars(base).values())


class _BarePacker(_Packer):
    """It leaves out what objects have worked out, which a fingerprint does not see."""

    def reducer_override(self, value: Any) -> Any:
        kind: type = type(value)
        state = getattr(value, "__dict__", {}) if _works_out(kind) else {}
        if not (worked_out := state.keys() - own_state(value, state).keys()):
            return super().reducer_override(value)
        bare = copy.copy(value)
        for name in worked_out:
            vars(bare).pop(name, None)
        return bare.__reduce_ex__(5)


def pack(value: object, *, bare: bool = False) -> bytes:
    """Return the value as bytes. If `bare`, objects drop what they worked out, perhaps in an experiment."""
    (_BarePacker if bare else _Packer)(buffer := io.BytesIO(), 5).dump(value)
    return buffer.getvalue()


def unpack(content: bytes) -> Any:
    return pickle.loads(content)


def as_if_packed(value: Value, *, bare: bool = False) -> tuple[Value, int]:
    """What unpacking would give, and its size in bytes, with no copy of the large arrays.

    Packing lays an array out anew, and the last digit of a sum depends on that layout.
    """
    arrays: list[pickle.PickleBuffer] = []
    (_BarePacker if bare else _Packer)(rest := io.BytesIO(), 5, buffer_callback=arrays.append).dump(value)
    return pickle.loads(rest.getvalue(), buffers=arrays), rest.tell() + sum(x.raw().nbytes for x in arrays)
