"""The fields of one table of the case, each with its label, its mark of an assumption and its faults."""

import html
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as w

from tunnelkit.analyses.catalogue import Case
from tunnelkit.analyses.labels import Labels
from tunnelkit.case import manual
from tunnelkit.case.faults import keys_of
from tunnelkit.case.table import CaseTable, DataTable, Fault, Key
from tunnelkit.workbench.draft import Draft


def input_for(table: type[CaseTable], key: Key, text: str, labels: Labels, **options: Any) -> Any:
    """A list for a choice or a switch, and else a text that is taken when the user leaves it."""
    name = str(key[-1])
    words = ["true", "false"] if table.is_switch(name) else table.choices(name)
    if not words:
        return w.Text(text, continuous_update=False, **options)
    # A value that is not allowed stays in the list, until the user has seen its fault.
    listed = [(labels.choice(key, word), word) for word in dict.fromkeys([*words, text]) if word]
    return w.Dropdown(options=[(options.pop("placeholder", ""), ""), *listed], value=text, **options)


def fault_lines(problems: Sequence[str]) -> str:
    return "".join(f'<div class="tk-fault" role="alert">{html.escape(x)}</div>' for x in problems)


class Form(w.VBox):
    """The fields of one table. `edited` is called after each change to the draft."""

    def __init__(self, edited: Callable[[], None]) -> None:
        super().__init__(layout={"flex": "1 1 30em", "min_width": "26em"})
        self.add_class("tk-form")
        self.edited = edited
        self.key = Key()
        self.fields: dict[str, Any] = {}
        self.assumed: dict[str, w.ToggleButton] = {}
        self.faults: dict[str, w.HTML] = {}
        self._filling = False

    def show(self, draft: Draft, key: Key, labels: Labels) -> None:
        for old in (*self.fields.values(), *self.assumed.values(), *self.faults.values()):
            old.close()
        self.draft = draft
        self.key = key
        self.fields = {}
        self.assumed = {}
        self.faults = {"": w.HTML()}
        rows = [self.faults[""]]
        for name, table in keys_of(Case, key).items() if key else ():
            nested = table.subtables(name) and not (table.choices(name) or name in table.FILES)
            if name != "assumed" and not nested and not isinstance(draft.at(key).get(name), dict):
                rows += self._row(table, name, labels)
        self.children = rows

    def _row(self, table: type[CaseTable], name: str, labels: Labels) -> list[w.Widget]:
        key = (*self.key, name)
        field = self.fields[name] = input_for(
            table,
            key,
            self.draft.text(key),
            labels,
            description=labels.field(table, key),
            placeholder=labels.hint(table, key),
            tooltip=f"{name}: {manual.plain_text(manual.about(table, name))}",
        )
        field.observe(partial(self._take, self.draft.type_in, key), "value")
        self.faults[name] = w.HTML()
        line = [field]
        if issubclass(table, DataTable):
            mark = w.ToggleButton(self.draft.is_assumed(key), description="†", tooltip=labels("text.assume"))
            mark.observe(partial(self._take, self.draft.assume, key), "value")
            line.append(self.assumed.setdefault(name, mark))
        return [w.HBox(line), self.faults[name]]

    def _take(self, apply: Callable[[Key, Any], None], key: Key, change: Any) -> None:
        if not self._filling:
            apply(key, change.new)
            self.edited()

    def refresh(self, faults: Sequence[Fault]) -> None:
        """Show the draft's values, which an edit elsewhere may have changed, and each fault by its field."""
        self._filling = True
        try:
            for name, field in self.fields.items():
                field.value = self.draft.text((*self.key, name))
            for name, mark in self.assumed.items():
                mark.value = self.draft.is_assumed((*self.key, name))
        finally:
            self._filling = False
        for name, label in self.faults.items():
            own = (*self.key, name)
            here = [x for x in faults if (x.key[: len(own)] == own if name else x.key == self.key)]
            label.value = fault_lines([fault.problem for fault in here])
