"""Every public name of docs/api.md describes each of its arguments, its fields and its result."""

import ast
import dataclasses
import inspect
import pkgutil
import re
import textwrap
from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

import pytest

from tunnelkit.core.result import Result

API = Path(__file__).parents[1] / "docs" / "api.md"

INTERNAL_METHODS = {
    "Capacity.concrete_stress",
    "DriveSection.improved",
    "DriveSection.mesh",
    "DriveSection.moduli",
    "DriveSection.supports",
    "Ground.keeping",
    "LoadCase.repeats",
    "Train.squares",
}
"""Methods of public classes that only the solvers call."""

RESULT_METHODS = {
    *("__call__", "convert", "displacement", "force", "free_field", "peak_angle", "respond"),
    *("shear_strain", "shear_stress", "velocity", "verdict"),
}
"""The methods that users call on a result, whose other methods serve the reports."""


def resolve(name: str) -> Any:
    """By attribute first, since `tunnelkit.lining.uplift` is both a function and its module."""
    package, _, last = name.rpartition(".")
    return getattr(pkgutil.resolve_name(package), last, None) or pkgutil.resolve_name(name)


def public_names() -> dict[str, Any]:
    tables = API.read_text(encoding="utf-8").partition("\n## Lessons")[0]
    return {name: resolve(name) for name in sorted(set(re.findall(r"`(tunnelkit(?:\.\w+)+)`", tables)))}


def is_ours(thing: Any) -> bool:
    return getattr(thing, "__module__", "").startswith("tunnelkit")


def section(docstring: str | None, heading: str) -> str:
    """The text under a heading in Google style, with its indent taken off."""
    found = re.search(rf"^{heading}:\n((?: +.*\n|\n)+)", inspect.cleandoc(docstring or "") + "\n", re.M)
    return textwrap.dedent(found[1]).strip() if found else ""


def entries(docstring: str | None, heading: str) -> list[str]:
    """The names that a section describes."""
    return re.findall(r"^\*{0,2}(\w+)(?: \(.*?\))?:\s+\S", section(docstring, heading), re.M)


def arguments(function: Callable[..., Any]) -> list[str]:
    return [name for name in inspect.signature(function).parameters if name not in ("self", "cls")]


def methods(cls: type) -> dict[str, Callable[..., Any]]:
    """The public ones, but not those that every result has."""
    names = {name for base in filter(is_ours, cls.__mro__) for name in vars(base)} - set(vars(Result))
    found = {name: getattr(cls, name) for name in sorted(names) if name == "__call__" or name[0] != "_"}
    return {name: x for name, x in found.items() if inspect.isroutine(x) and is_ours(x) and callable(x)}


def returned_classes(function: Callable[..., Any]) -> Iterator[type]:
    """Our records and results that its annotation names, alone or in a tuple."""
    annotation = inspect.signature(function).return_annotation
    for each in (annotation, *getattr(annotation, "__args__", ())):
        if inspect.isclass(each) and is_ours(each) and fields(each):
            yield each


def fields(cls: type) -> list[str]:
    if dataclasses.is_dataclass(cls):
        return [field.name for field in dataclasses.fields(cls) if not field.name.startswith("_")]
    return list(getattr(cls, "_fields", ()))


@cache
def definition(cls: type) -> ast.ClassDef:
    return ast.parse(textwrap.dedent(inspect.getsource(cls))).body[0]


def described_in_place(cls: type) -> set[str]:
    """The fields and properties of this very class that have a docstring of their own."""
    below_field = {
        ast.unparse(field.target)
        for field, text in pairwise(definition(cls).body)
        if isinstance(field, ast.AnnAssign) and isinstance(text, ast.Expr)
    }
    properties = (name for name, x in vars(cls).items() if isinstance(x, property | cached_property))
    return below_field | {name for name in properties if vars(cls)[name].__doc__}


def described(cls: type) -> set[str]:
    return {
        name
        for base in filter(is_ours, cls.__mro__)
        for name in (*entries(base.__doc__, "Attributes"), *described_in_place(base))
    }


def keys(cls: type) -> list[str]:
    """Those that the class fixes. A case's results and a nonlinear response find more as they run."""
    found = getattr(cls, "OWN_KEYS", None) or getattr(cls, "KEYS", None)
    return list(found) if isinstance(found, Mapping) else []


PUBLIC = public_names()
CLASSES = {name: each for name, each in PUBLIC.items() if inspect.isclass(each)}
FUNCTIONS = {name: each for name, each in PUBLIC.items() if name not in CLASSES} | {
    f"{name}.{key}": method
    for name, cls in CLASSES.items()
    for key, method in methods(cls).items()
    if f"{cls.__name__}.{key}" not in INTERNAL_METHODS
}
RETURNED = {
    cls.__name__: cls
    for function in FUNCTIONS.values()
    for cls in returned_classes(function)
    if cls not in CLASSES.values()
}
FUNCTIONS |= {
    f"{name}.{key}": method
    for name, cls in RETURNED.items()
    for key, method in methods(cls).items()
    if key in RESULT_METHODS
}


def test_the_page_lists_functions_classes_and_their_methods() -> None:
    assert {"tunnelkit.lining.uplift", "tunnelkit.drive.Instruments.read", "Transfer.__call__"} <= set(
        FUNCTIONS
    )
    assert "tunnelkit.fem.Hole" in CLASSES
    assert not [name for name, each in PUBLIC.items() if not callable(each)]


def test_the_internal_methods_exist() -> None:
    assert {f"{cls.__name__}.{key}" for cls in CLASSES.values() for key in methods(cls)} >= INTERNAL_METHODS


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_arguments_and_its_result(name: str) -> None:
    function = FUNCTIONS[name]
    docstring = inspect.getdoc(function)
    assert docstring
    assert sorted(entries(docstring, "Args")) == sorted(arguments(function))
    returns = inspect.signature(function).return_annotation not in (None, "None")
    assert bool(section(docstring, "Returns") or section(docstring, "Yields")) == returns


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_describes_what_it_is_made_from(name: str) -> None:
    cls = CLASSES[name]
    # A dataclass with no docstring is given its signature as one.
    assert cls.__doc__ and not cls.__doc__.startswith(f"{cls.__name__}(")
    given = entries(cls.__doc__, "Args")
    if fields(cls):
        assert set(given) <= set(fields(cls))
        assert not {*fields(cls), *keys(cls)} - {*given, *described(cls)}
    elif is_ours(cls.__init__):
        assert sorted(given + entries(cls.__init__.__doc__, "Args")) == sorted(arguments(cls.__init__))


@pytest.mark.parametrize("name", RETURNED)
def test_a_result_describes_each_of_its_keys(name: str) -> None:
    assert not set(keys(RETURNED[name])) - described(RETURNED[name])


@pytest.mark.parametrize("name", CLASSES | RETURNED)
def test_each_attribute_exists_and_is_described_once(name: str) -> None:
    for cls in filter(is_ours, (CLASSES | RETURNED)[name].__mro__):
        listed = entries(cls.__doc__, "Attributes")
        assigned = re.findall(r"\bself\.(\w+)", ast.unparse(definition(cls)))
        assert set(listed) <= {*dir(cls), *inspect.get_annotations(cls), *fields(cls), *assigned}
        assert len(listed) == len(set(listed) - described_in_place(cls))
