"""What a table says of its own keys, as the manual, the starter case and the workbench print it."""

import inspect
import re

import tomli_w

from tunnelkit.case.table import CaseTable


def typed(value: object) -> str:
    """A value as it is written in a case file, on one line."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {typed(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(typed, value))}]"
    return f"{value:.12g}" if isinstance(value, float) else tomli_w.dumps({"x": value})[4:].strip()


def paragraphs(table: type[CaseTable]) -> list[str]:
    """The paragraphs of a table's docstring, each on one line."""
    return [" ".join(part.split()) for part in inspect.cleandoc(table.__doc__ or "").split("\n\n") if part]


def about(table: type[CaseTable], key: str) -> str:
    return table.model_fields[key].description or ""


def unit(table: type[CaseTable], key: str) -> str:
    return quantity.unit if (quantity := table.quantity(key)) else ""


def allowed(table: type[CaseTable], key: str) -> str:
    lists = " ".join(
        f"{'lists' if depth else 'a list'} of at most {cap:,}" for depth, cap in enumerate(table.caps(key))
    )
    return ", each ".join(part for part in (lists, _allowed_value(table, key)) if part)


def _allowed_value(table: type[CaseTable], key: str) -> str:
    if quantity := table.quantity(key):
        return f"a whole number, {quantity.possible}" if quantity.whole else str(quantity.possible)
    return "true or false" if table.is_switch(key) else ", ".join(f'"{word}"' for word in table.choices(key))


def usual(table: type[CaseTable], key: str) -> str:
    quantity = table.quantity(key)
    return "{:g} to {:g}".format(*quantity.usual) if quantity and quantity.usual else ""


def default(table: type[CaseTable], key: str) -> str:
    """A key's default in the manual's words.

    It is empty where the description says it, or where there is none.
    """
    field = table.model_fields[key]
    if field.is_required():
        return "required"
    value = field.default
    return (
        ""
        if value in (None, "", ()) or (isinstance(value, tuple) and len(value) > 3)
        else f"default {typed(value)}"
    )


def plain_text(markdown: str) -> str:
    return re.sub(r"\[([^\[\]]+)\]\([^()]*\)", r"\1", markdown).replace("`", "")
