"""Values as bytes, for our own processes and cache. Unpacking runs code, so know the bytes' source."""

import io
import pickle
from types import MappingProxyType
from typing import Any, TypeVar

Value = TypeVar("Value")


def _read_only(entries: dict[Any, Any]) -> MappingProxyType[Any, Any]:
    return MappingProxyType(entries)


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        return (_read_only, (dict(value),)) if type(value) is MappingProxyType else NotImplemented


def pack(value: object) -> bytes:
    _Packer(buffer := io.BytesIO(), 5).dump(value)
    return buffer.getvalue()


def unpack(content: bytes) -> Any:
    return pickle.loads(content)


def as_if_packed(value: Value) -> tuple[Value, int]:
    """What unpacking would give, and its size in bytes, with no copy of the large arrays.

    Packing lays an array out anew, and the last digit of a sum depends on that layout.
    """
    arrays: list[pickle.PickleBuffer] = []
    _Packer(rest := io.BytesIO(), 5, buffer_callback=arrays.append).dump(value)
    return pickle.loads(rest.getvalue(), buffers=arrays), rest.tell() + sum(x.raw().nbytes for x in arrays)
