"""The layers as a table to type in, with the source of each value marked."""

import html
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import ipywidgets as w

from tunnelkit.analyses.labels import Labels
from tunnelkit.case.ground.layering import WEIGHTS
from tunnelkit.case.ground.logged_ground import LoggedGround
from tunnelkit.case.ground.table import LayerTable
from tunnelkit.case.table import Fault, Key
from tunnelkit.core.formatting import figures
from tunnelkit.workbench.draft import Draft
from tunnelkit.workbench.form import input_for
from tunnelkit.workbench.overriding import LayerOverrides

COLUMNS = (
    "name",
    "soil",
    "thickness",
    "unit_weight",
    "density",
    "spt_n",
    "vs",
    "youngs_modulus",
    "poisson",
    "cohesion",
    "friction_angle",
    "fines_percent",
)
MARKS = ("assumed", "derived", "faulty")


class LayerCell(NamedTuple):
    typed: str
    logged: str
    mark: str | None


class Cell(w.Box):
    """A field for what the case gives, over the value that the log gives.

    Any change to a text widget wipes what is being typed in it. So the mark and the log's value, which change
    with an edit in the cell before, belong to other widgets.
    """

    def __init__(self, field: Any, layout: w.Layout) -> None:
        self.field = field
        self.logged = w.Label(layout=layout)
        super().__init__([field, self.logged], layout=layout)

    def fill(self, entry: LayerCell, problem: str | None) -> None:
        if isinstance(self.field, w.Dropdown):
            if (text := entry.typed or entry.logged) not in dict(self.field.options).values():
                self.field.options = [*self.field.options, (text, text)]
            self.field.value = text
        else:
            self.field.value, self.logged.value = entry.typed, entry.logged
        self.tooltip = problem
        for mark in MARKS:
            marked = mark == ("faulty" if problem else entry.mark)
            (self.add_class if marked else self.remove_class)(f"tk-{mark}")


class LayerGrid(w.VBox):
    """The editable grid of the ground's layers.

    Typing in a log's layer overrides its value. `opened` is given the table of a layer's keys.
    """

    def __init__(self, edited: Callable[[], None], opened: Callable[[Key], None]) -> None:
        self.grid = w.GridBox()
        self.legend = w.HTML()
        super().__init__([self.grid, self.legend])
        self.grid.add_class("tk-layers")
        self.edited = edited
        self.opened = opened
        self.cells: dict[tuple[int, str], Cell] = {}
        self._shape: object = None
        self._weights = {"unit_weight"}
        self._filling = False

    def _entry(self, index: int, name: str) -> LayerCell:
        table = self._own[index] if self.logged else ("ground", "layers", index)
        if table and name in self.draft.at(table):
            key = (*table, name)
            return LayerCell(self.draft.text(key), "", "assumed" if self.draft.is_assumed(key) else None)
        if not self.logged or (value := self.logged.layers[index].get(name)) is None:
            return LayerCell("", "", None)
        text = value if isinstance(value, str) else figures(value, trim=True)
        return LayerCell("", text, self.logged.layers[index].source(name))

    def _columns(self, filled: set[str]) -> list[str]:
        """The names of the columns to show.

        The column of density or unit weight stays when it is emptied. Otherwise a unit weight could come
        under the cursor, and be typed in t/m³.
        """
        self._weights = (filled & WEIGHTS) or self._weights
        return [name for name in COLUMNS if name not in WEIGHTS - self._weights]

    def show(self, draft: Draft, log: LoggedGround | None, faults: Sequence[Fault], labels: Labels) -> None:
        self.draft = draft
        self.logged = log
        count = len(log.layers) if log else sum(key[:-1] == ("ground", "layers") for key in draft.tables())
        self._own = [LayerOverrides(draft, log, i).last_word() for i in range(count)] if log else []
        entries = {(i, name): self._entry(i, name) for i in range(count) for name in COLUMNS}
        names = self._columns({name for (_, name), x in entries.items() if x.typed or x.logged})
        # The cells are kept while they can be, so that Tab goes on to the next.
        if (shape := (draft, count, names, bool(log), labels)) != self._shape:
            self._shape = shape
            self._build(count, names, labels)
        problems = {fault.key[2:]: fault.problem for fault in faults if fault.key[:2] == ("ground", "layers")}
        for index, own in enumerate(self._own):
            problems |= {(index, x.key[3]): x.problem for x in faults if x.key[3:] and x.key[:3] == own}
        self._filling = True
        try:
            for place, cell in self.cells.items():
                cell.fill(entries[place], problems.get(place))
        finally:
            self._filling = False

    def _build(self, count: int, names: list[str], labels: Labels) -> None:
        inner = [part for cell in self.cells.values() for part in cell.children]
        for old in (*self.grid.children, *inner):
            old.close()
        headings = ["", *(labels.field(LayerTable, ("ground", "layers", 0, name)) for name in names)]
        children = [w.HTML(f"<b>{html.escape(text)}</b>") for text in headings]
        self.cells = {}
        layout = w.Layout(width="auto")
        for index in range(count):
            button = w.Button(description=f"{index + 1} …", tooltip=labels("text.all_keys"), layout=layout)
            button.on_click(partial(self._open, index))
            children.append(button)
            for name in names:
                fixed = bool(self.logged) and name == "thickness"
                key = ("ground", "layers", index, name)
                field = input_for(LayerTable, key, "", labels, layout=layout, disabled=fixed)
                field.observe(partial(self._typed, index, name), "value")
                children.append(self.cells.setdefault((index, name), Cell(field, layout)))
        self.grid.layout.grid_template_columns = (
            f"3.8em minmax(8em, 2fr) repeat({len(names) - 1}, minmax(5.5em, 1fr))"
        )
        self.grid.children = children if count else ()
        self.legend.value = (
            html.escape(labels("text.log_marks" if self.logged else "text.marks")) if count else ""
        )

    def _open(self, index: int, _: object) -> None:
        log = self.logged
        self.opened(LayerOverrides(self.draft, log, index).table() if log else ("ground", "layers", index))

    def _typed(self, index: int, name: str, change: Any) -> None:
        if not self._filling:
            if self.logged:
                LayerOverrides(self.draft, self.logged, index).type_in(name, change.new)
            else:
                self.draft.type_in(("ground", "layers", index, name), change.new)
            self.edited()
