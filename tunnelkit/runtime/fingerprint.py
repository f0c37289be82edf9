"""A digest of the installation, and of the arguments of a call."""

import dataclasses
import hashlib
import platform
import sys
from collections.abc import Mapping
from enum import Enum
from functools import cache, partial
from pathlib import PurePath
from types import FunctionType, MethodType
from typing import Any

import numpy as np

from tunnelkit.runtime.installed import LIBRARIES, program_digest, was_upgraded
from tunnelkit.runtime.packing import own_state


@cache
def _installation() -> str:
    from importlib.metadata import version

    import scipy

    # A notebook may have loaded these two, and upgraded them, before it loaded tunnelkit.
    loaded = (np.__version__, scipy.__version__)
    found = repr((program_digest(), sys.version, platform.machine(), *loaded, *map(version, LIBRARIES)))
    # If what was just read is not what this process loaded, that must be known before any key is used.
    was_upgraded()
    return found


class UnknownValueError(TypeError):
    """A value that may hold more than can be seen.

    Such is a function defined inside another, or a script's own code, which can change under one name.
    """


def _parts(value: Any) -> list[Any]:
    """Return what a value that is not plain is made of."""
    if type(value).__module__ == "__main__":
        raise UnknownValueError(value)
    if isinstance(value, np.ma.MaskedArray):
        return [value.filled(0), np.ma.getmaskarray(value)]
    if isinstance(value, Mapping):
        return [x for pair in value.items() for x in pair]
    if isinstance(value, tuple | list | np.ndarray):
        return list(value)
    if isinstance(value, set | frozenset):
        return sorted(value, key=repr)
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__self__, value.__name__]
    if isinstance(value, FunctionType | type):
        if "<" in value.__qualname__ or value.__module__ == "__main__":
            raise UnknownValueError(value)
        return [value.__module__, value.__qualname__]
    if dataclasses.is_dataclass(value):
        return [own_state(value, dict(vars(value)))]
    try:
        made = value.__reduce_ex__(5)
    except TypeError:
        raise UnknownValueError(value) from None
    if isinstance(made, str):
        return [getattr(value, "__module__", None), made]
    _, arguments, state, items, pairs = (*made, None, None, None)[:5]
    own = own_state(value, state) if isinstance(state, dict) else state
    return [arguments, own, list(items or ()), list(pairs or ())]


def fingerprint(value: object) -> str:
    """Return a digest that equal values share throughout this installation, or raise UnknownValueError."""
    seen: dict[int, tuple[object, bytes]] = {}

    def of(each: Any) -> bytes:
        if each is None or isinstance(
            each, str | int | float | complex | np.generic | Enum | PurePath | slice
        ):
            return f"{type(each).__name__} {each!r};".encode("utf-8", "surrogatepass")
        if id(each) not in seen:
            digest = hashlib.sha256(f"{type(each).__module__}.{type(each).__qualname__}".encode())
            if isinstance(each, bytes):
                digest.update(each)
            elif type(each) is np.ndarray and not each.dtype.hasobject:
                digest.update(repr((each.dtype.descr, each.shape)).encode())
                digest.update(np.ascontiguousarray(each).reshape(-1).view(np.uint8).data)
            else:
                digest.update(b"".join(map(of, _parts(each))))
            # The value is kept, so that no other takes its id.
            seen[id(each)] = each, digest.digest()
        return seen[id(each)][1]

    return hashlib.sha256(of((_installation(), value))).hexdigest()
