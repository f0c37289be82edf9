"""What all tables of the case file share."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import fields
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, get_args, get_origin

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PrivateAttr,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)
from pydantic.fields import FieldInfo

from tunnelkit.case.folder import Folder
from tunnelkit.case.quantities import Quantity
from tunnelkit.core.checks import InputError

Key = tuple[str | int, ...]
MOST_ASSUMED = 100
SALVAGE = {"salvage": True}
"""Validating in this context never fails, so that one run can list every fault.

A faulty value becomes NaN: it counts as given, and no comparison with it holds.
"""


class Fault(NamedTuple):
    key: Key
    problem: str


class FaultError(Exception):
    def __init__(self, fault: Fault) -> None:
        self.fault = fault


def key(about: str, default: Any = ..., *, example: Any = None) -> Any:
    """A key of a table: what it is, in whole sentences, and its default if it is not required.

    The manual, the starter case and the workbench are written from these. The starter shows the `example`.
    """
    return Field(default, description=about, examples=None if example is None else [example])


def dotted(key: Key) -> str:
    """`ground.layers[1].vs`; entries count from 1, as in the report."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).removeprefix(".")


def too_long(count: int, cap: int) -> str:
    return f"has {count:,} entries, more than the limit of {cap:,}"


def put(data: Any, key: Key, value: Any) -> None:
    """Set a key in a case's unchecked tables."""
    for part in key[:-1]:
        if isinstance(part, str) and not isinstance(data.get(part), dict | list):
            data[part] = {}
        data = data[part]
    if not isinstance(data, dict):
        raise InputError("has no place in the case, whose table is a list there")
    data[key[-1]] = value
    # The new value is no longer the case's assumption.
    if isinstance(data.get("assumed"), list):
        data["assumed"] = [name for name in data["assumed"] if name != key[-1]]


def _parts(annotation: Any) -> Iterator[Any]:
    """A type and all that it is made of. What is said of a type comes before the types inside it."""
    yield annotation
    arguments = get_args(annotation)
    for argument in (*arguments[1:], arguments[0]) if get_origin(annotation) is Annotated else arguments:
        yield from _parts(argument)


class CaseTable(BaseModel):
    """A frozen table with no unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    FILES: ClassVar[tuple[str, ...]] = ()
    """The keys that may name a file."""

    @model_validator(mode="before")
    @classmethod
    def _salvage_keys(cls, data: Any, info: ValidationInfo) -> Any:
        if info.context is not SALVAGE:
            return data
        given = data if isinstance(data, dict) else {}
        fields = cls.model_fields
        return {key: given.get(key, math.nan) for key in fields if key in given or fields[key].is_required()}

    @field_validator("*", mode="wrap")
    @classmethod
    def _salvage_value(cls, value: Any, handler: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
        name = str(info.field_name)
        try:
            # pydantic counts only the sound entries, and would list a fault for each of the others.
            if isinstance(value, list | tuple) and (caps := cls.caps(name)) and len(value) > caps[0]:
                raise InputError(too_long(len(value), caps[0]))
            return handler(value)
        except (ValidationError, InputError):
            if info.context is not SALVAGE:
                raise
            return () if cls.is_list(name) else math.nan

    @classmethod
    def caps(cls, key: str) -> list[int]:
        """The most entries that a key's list may hold, and then the most for any list inside that one."""
        field = cls.model_fields[key]
        declared = (part for part in (field, *_parts(field.annotation)) if isinstance(part, FieldInfo))
        return [rule.max_length for part in declared for rule in part.metadata if hasattr(rule, "max_length")]

    @classmethod
    def quantity(cls, key: str) -> Quantity | None:
        """The unit and ranges of a key that holds numbers."""
        field = cls.model_fields[key]
        return next(
            (x for x in (*field.metadata, *_parts(field.annotation)) if isinstance(x, Quantity)), None
        )

    @classmethod
    def is_list(cls, key: str) -> bool:
        return get_origin(cls.model_fields[key].annotation) is tuple

    @classmethod
    def is_switch(cls, key: str) -> bool:
        return bool in _parts(cls.model_fields[key].annotation)

    @classmethod
    def choices(cls, key: str) -> list[str]:
        """The words that a key may hold."""
        parts = (part for part in _parts(cls.model_fields[key].annotation) if get_origin(part) is Literal)
        return [word for part in parts for word in get_args(part) if isinstance(word, str)]

    @classmethod
    def subtables(cls, key: str) -> list[type["CaseTable"]]:
        """The kinds of table that a key may hold."""
        parts = _parts(cls.model_fields[key].annotation)
        return [part for part in parts if isinstance(part, type) and issubclass(part, CaseTable)]

    @classmethod
    def file_keys(cls, data: Any) -> Iterator[tuple[Any, str | int]]:
        """Each table or list in unchecked `data` of this kind that names a file, and the key that does."""
        for table in (x for x in (data if isinstance(data, list) else [data]) if isinstance(x, dict)):
            for name, value in table.items():
                if name in cls.FILES and cls.is_list(name):
                    names = value if isinstance(value, list) else []
                    yield from ((names, index) for index, x in enumerate(names) if isinstance(x, str))
                elif name in cls.FILES and cls.names_a_file(name, value):
                    yield table, name
                elif name in cls.model_fields and isinstance(value, dict | list):
                    yield from (found for inner in cls.subtables(name) for found in inner.file_keys(value))

    @classmethod
    def names_a_file(cls, key: str, value: object) -> bool:
        return isinstance(value, str)

    def faults(self) -> Iterable[Fault]:
        """The faults that lie between the table's keys.

        A value with a fault of its own is NaN, and raises no other.
        """
        return ()

    def column_faults(self, first: str, *others: str) -> Iterator[Fault]:
        """The faults of lists that form a table, whose `first` column must rise."""
        leading = getattr(self, first)
        if len(leading) < 2 or any(after <= before for before, after in pairwise(leading)):
            yield Fault((first,), "must hold two or more values, each greater than the one before")
        for name in others:
            if leading and len(getattr(self, name)) != len(leading):
                yield Fault((name,), f"must hold {len(leading)} values, as {first} does")

    def values_for(self, kind: type) -> dict[str, Any]:
        """What it holds of a solver's dataclass, whose fields have the same names."""
        values = {field.name: getattr(self, field.name, None) for field in fields(kind)}
        return {key: value for key, value in values.items() if value is not None}

    def walk(self, key: Key = ()) -> Iterator[tuple[Key, "CaseTable"]]:
        """This table and all those inside it."""
        yield key, self
        for name, value in self:
            if isinstance(value, CaseTable):
                yield from value.walk((*key, name))
            elif isinstance(value, tuple):
                for index, item in enumerate(value):
                    if isinstance(item, CaseTable):
                        yield from item.walk((*key, name, index))


class DataTable(CaseTable):
    """A table of site data. The report marks the values whose keys are listed in `assumed`."""

    assumed: Annotated[tuple[str, ...], Field(max_length=MOST_ASSUMED)] = key(
        "The keys of this table whose values the report marks as assumed.", ()
    )

    def assumption_faults(self) -> Iterator[Fault]:
        given = sorted(self.model_fields_set - {"assumed"})
        for index, name in enumerate(self.assumed):
            if name not in given:
                yield Fault(("assumed", index), f"must be a key given in this table: {', '.join(given)}")


class FileTable(DataTable):
    """A table that may name one file, which is read when the case is."""

    _content: Any = PrivateAttr(None)

    @property
    def file_key(self) -> str | None:
        return next((name for name in self.FILES if self.names_a_file(name, getattr(self, name))), None)

    @property
    def content(self) -> Any:
        """What was read from its file."""
        return self._content

    def parse_text(self, text: str, path: Path) -> object:
        raise NotImplementedError

    def read_file(self, folder: Folder) -> None:
        if self.file_key:
            self._content = self.parse_text(*folder.text(getattr(self, self.file_key)))
