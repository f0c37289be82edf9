"""Every list in a case has a cap, which the manual states and the loader holds."""

import re
import runpy
from collections.abc import Collection
from typing import Annotated, Any, NamedTuple, get_args, get_origin

import pytest
from helpers import ROOT, example
from pydantic import BaseModel, Field
from tomli_w import dumps

from tunnelkit import load_case, parse_case
from tunnelkit.analyses.catalogue import Case
from tunnelkit.case import manual
from tunnelkit.case.faults import CaseError
from tunnelkit.case.table import CaseTable, dotted


class Listed(NamedTuple):
    key: tuple[str | int, ...]
    cap: int | None


def lists_in(kind, key=(), rules=()):
    """Each list, set or mapping in a type, at any depth. It reads the types, and not `CaseTable.caps`."""
    origin, arguments = get_origin(kind) or kind, get_args(kind)
    if origin is Annotated:
        said = [rule for note in arguments[1:] for rule in getattr(note, "metadata", [note])]
        yield from lists_in(arguments[0], key, [*rules, *said])
    elif origin is Any:
        yield Listed(key, None)
    elif isinstance(origin, type) and issubclass(origin, BaseModel):
        for name, field in origin.model_fields.items():
            yield from lists_in(field.annotation, (*key, name), field.metadata)
    elif isinstance(origin, type) and issubclass(origin, Collection) and origin is not str:
        yield Listed(key, next((rule.max_length for rule in rules if hasattr(rule, "max_length")), None))
        for argument in arguments:
            yield from lists_in(argument, (*key, 0))
    else:
        for argument in arguments:
            yield from lists_in(argument, key, rules)


def caps_in_the_manual():
    """By the names in a list's key. The page is written afresh; another test holds the stored one to it."""
    page = runpy.run_path(str(ROOT / "docs" / "write_case_pages.py"))["page"]()
    opening, *sections = page.split("\n## Keys\n")[1].split("\n### ")
    found = {"assumed": re.findall(r"`assumed` is a list of at most ([\d,]*\d)", opening)}
    for section in sections:
        table = section.splitlines()[0].strip("`[]")
        found[table] = re.findall(r"at most ([\d,]+) of these tables", section)
        for name, possible in re.findall(r"(?m)^\| `([\w.]+)` \|[^|]*\|([^|]*)\|", section):
            found.setdefault(f"{table}.{name}", []).extend(re.findall(r"of at most ([\d,]*\d)", possible))
    return found


def refusal(key, count):
    """Of a case that holds only this list, whose entries are all faulty too."""
    data = [None] * count
    for part in reversed(key):
        data = [data] if isinstance(part, int) else {part: data}
    with pytest.raises(CaseError) as caught:
        parse_case({"format": 1, **data}, source="site.toml")
    return [fault.problem for fault in caught.value.located if fault.key[: len(key)] == key]


def test_every_list_has_a_cap_that_the_manual_states_and_the_loader_holds():
    lists, stated = list(lists_in(Case)), caps_in_the_manual()
    assert ("ground", "layers", 0, "curve", "strain") in dict(lists)
    assert [dotted(key) for key, cap in lists if cap is None] == []
    for key, cap in lists:
        name = "assumed" if key[-1] == "assumed" else ".".join(x for x in key if isinstance(x, str))
        # An override's keys are given once, with a layer's.
        said = stated.get(name) or stated[name.replace(".overrides.", ".layers.")]
        assert f"{cap:,}" in said, name
        assert refusal(key, cap + 1) == [f"has {cap + 1:,} entries, more than the limit of {cap:,}"], name


def test_the_walk_and_the_manual_see_into_lists_unions_and_mappings():
    class Inner(CaseTable):
        bare: list[float]

    class Outer(CaseTable):
        rows: (
            Annotated[tuple[Annotated[tuple[str, ...], Field(max_length=3)], ...], Field(max_length=9)] | None
        )
        either: str | Inner
        named: dict[str, tuple[float, ...]]

    assert {dotted(key): cap for key, cap in lists_in(Outer)} == {
        "rows": 9,
        "rows[1]": 3,
        "either.bare": None,
        "named": None,
        "named[1]": None,
    }
    assert manual.allowed(Outer, "rows") == "a list of at most 9 lists of at most 3"


def test_a_list_may_be_as_long_as_its_cap():
    motions = [{"name": f"M{number}", "velocity_spectrum": 0.5} for number in range(200)]
    assert len(parse_case(example(motions=motions)).motions) == 200


def test_the_refusal_is_one_fault_that_names_the_file_the_key_the_count_and_the_cap(tmp_path):
    motions = [{"name": f"M{number}", "velocity_spectrum": 0.5} for number in range(1000)]
    (path := tmp_path / "many.toml").write_text(dumps(example(motions=motions)), encoding="utf-8")
    said = r"many\.toml: 1 fault\n +motions = .*: has 1,000 entries, more than the limit of 200$"
    with pytest.raises(CaseError, match=said):
        load_case(path)
