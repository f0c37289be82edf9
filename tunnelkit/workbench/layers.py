"""The layers as a table to type in, with the source of each value marked."""

import html
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import ipywidgets as w

from tunnelkit.case.ground.logged_ground import LoggedGround
from tunnelkit.case.ground.table import LayerTable
from tunnelkit.case.table import Fault, Key
from tunnelkit.formatting import figures
from tunnelkit.labels import Labels
from tunnelkit.workbench.draft import Draft
from tunnelkit.workbench.form import input_for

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


class LayerGrid(w.VBox):
    """Typing in a log's layer overrides its value. `opened` is given the table of a layer's keys."""

    def __init__(self, edited: Callable[[], None], opened: Callable[[Key], None]) -> None:
        self.grid, self.legend = w.GridBox(), w.HTML()
        super().__init__([self.grid, self.legend])
        self.grid.add_class("tk-layers")
        self.edited, self.opened = edited, opened
        self.cells: dict[tuple[int, str], Any] = {}
        self._shape: object = None
        self._filling = False

    def _entry(self, index: int, name: str) -> tuple[str, str | None]:
        """The text of a cell, and its mark."""
        if not self.logged:
            key = ("ground", "layers", index, name)
            return self.draft.text(key), "assumed" if self.draft.is_assumed(key) else None
        if name in (own := self.draft.overridden(self.logged, index)):
            return str(own[name]), "assumed" if name in own.get("assumed", ()) else None
        value, source = (layer := self.logged.layers[index]).get(name), layer.source(name)
        return (
            "" if value is None else value if isinstance(value, str) else figures(value, trim=True)
        ), source

    def show(self, draft: Draft, log: LoggedGround | None, faults: Sequence[Fault], labels: Labels) -> None:
        self.draft, self.logged = draft, log
        count = len(log.layers) if log else sum(key[:-1] == ("ground", "layers") for key in draft.tables())
        entries = {(i, name): self._entry(i, name) for i in range(count) for name in COLUMNS}
        weights = [x for x in ("unit_weight", "density") if any(entries[i, x][0] for i in range(count))]
        unused = {"unit_weight", "density"} - {*(weights or ["unit_weight"])}
        names = [name for name in COLUMNS if name not in unused]
        # The cells are kept while they can be, so that Tab goes on to the next.
        if (shape := (draft, count, names, bool(log), labels)) != self._shape:
            self._shape = shape
            self._build(count, names, labels)
        problems = {fault.key[2:]: fault.problem for fault in faults if fault.key[:2] == ("ground", "layers")}
        for index, own in enumerate([draft.overridden(log, i) for i in range(count)] if log else ()):
            wrong = (
                x for x in faults if x.key[1:2] == ("overrides",) and x.key[3:] and draft.at(x.key[:3]) is own
            )
            problems |= {(index, fault.key[3]): fault.problem for fault in wrong}
        self._filling = True
        try:
            for place, cell in self.cells.items():
                text, mark = entries[place]
                if isinstance(cell, w.Dropdown) and text not in dict(cell.options).values():
                    cell.options = [*cell.options, (text, text)]
                cell.value, cell.tooltip = text, problems.get(place)
                for each in MARKS:
                    marked = each == ("faulty" if place in problems else mark)
                    (cell.add_class if marked else cell.remove_class)(f"tk-{each}")
        finally:
            self._filling = False

    def _build(self, count: int, names: list[str], labels: Labels) -> None:
        for old in self.grid.children:
            old.close()
        headings = ["", *(labels.field(LayerTable, ("ground", "layers", 0, name)) for name in names)]
        children, self.cells = [w.HTML(f"<b>{html.escape(text)}</b>") for text in headings], {}
        layout = w.Layout(width="auto")
        for index in range(count):
            button = w.Button(description=f"{index + 1} …", tooltip=labels("text.all_keys"), layout=layout)
            button.on_click(partial(self._open, index))
            children.append(button)
            for name in names:
                fixed = bool(self.logged) and name == "thickness"
                key = ("ground", "layers", index, name)
                cell = self.cells[index, name] = input_for(
                    LayerTable, key, "", labels, layout=layout, disabled=fixed
                )
                cell.observe(partial(self._typed, index, name), "value")
                children.append(cell)
        self.grid.layout.grid_template_columns = (
            f"3.8em minmax(8em, 2fr) repeat({len(names) - 1}, minmax(5.5em, 1fr))"
        )
        self.grid.children = children if count else ()
        self.legend.value = html.escape(labels("text.log_marks" if self.logged else "text.marks")) * bool(
            count
        )

    def _table_of(self, index: int) -> Key:
        return self.draft.override_for(self.logged, index) if self.logged else ("ground", "layers", index)

    def _open(self, index: int, _: object) -> None:
        self.opened(self._table_of(index))

    def _typed(self, index: int, name: str, change: Any) -> None:
        if not self._filling:
            self.draft.type_in((*self._table_of(index), name), change.new)
            self.edited()
