"""The case as it is typed: its tables, its layers, its section and its faults."""

from collections.abc import Callable

import ipywidgets as w

from tunnelkit.analyses.labels import Labels
from tunnelkit.case.faults import CaseError, describe
from tunnelkit.case.ground.logged_ground import LoggedGround
from tunnelkit.case.schema import Case
from tunnelkit.case.table import Fault, Key
from tunnelkit.core.checks import InputError
from tunnelkit.pages.section import plot_site
from tunnelkit.workbench.draft import Draft
from tunnelkit.workbench.form import Form, fault_lines
from tunnelkit.workbench.layers import LayerGrid

MOST_FAULTS = 12


def row(*children: w.Widget) -> w.HBox:
    return w.HBox(children).add_class("tk-row")


class Editor(w.VBox):
    """The editor of a case.

    `edited` is called after each change to the case, and `buttons` add and remove its tables.
    """

    def __init__(
        self, draft: Draft, labels: Labels, edited: Callable[[], None], buttons: list[w.Button]
    ) -> None:
        self.draft = draft
        self.labels = labels
        self.edited = edited
        self.table = w.Select(rows=15, layout={"width": "auto"})
        self.addition = w.Dropdown(layout={"flex": "1 1 0", "min_width": "0"})
        self.form = Form(self.changed)
        self.layers = LayerGrid(self.changed, self.changed)
        self.image = w.Image(format="png", layout={"flex": "1 1 24em", "max_width": "40em", "min_width": "0"})
        self.faults = w.HTML()
        add, remove = buttons
        add.layout.width, remove.layout.width = "5em", "auto"
        # Remove stands under the list that it acts on, and apart from the choice of what to add.
        choosing = w.VBox([self.table, remove, w.HBox([self.addition, add])], layout={"width": "20em"})
        super().__init__([row(choosing, self.form, self.image), self.layers, self.faults])
        self._found: list[Fault] = []
        self._site: Case | None = None
        self._log: LoggedGround | None = None
        self._log_source: object = None
        self._drawn: object = None
        self._listing = False
        self.table.observe(lambda _: None if self._listing else self._show_form(), "value")

    def changed(self, show: Key | None = None) -> None:
        self.edited()
        self.refresh(show)

    def refresh(self, show: Key | None = None) -> None:
        """Check the case and show it. With `show`, the form is built anew for that table."""
        try:
            self._site = self.draft.case()
            self._found = []
        except CaseError as error:
            self._site = self.draft.site()
            self._found = list(error.located)
        lines = [
            f"{self.labels.path(fault.key)} — {describe(fault, self.draft.data)}" for fault in self._found
        ]
        self.faults.value = fault_lines(lines[:MOST_FAULTS] + (["…"] if len(lines) > MOST_FAULTS else []))
        self._list_tables(show or self.table.value)
        if show or self.form.key != self.table.value:
            self._show_form()
        self.form.refresh(self._found)
        # A slip in one cell must not take the log's table away, but another log's must never stand in for it.
        slip = any(fault.key[1:2] in (("overrides",), ("layers",)) for fault in self._found)
        ground = self.draft.data["ground"] if self.draft.has_log else {}
        source = (self.draft, *(ground.get(name) for name in ("file", "borehole", "sheet")))
        if self._site or not slip or source != self._log_source:
            self._log = self._site.log if self._site else None
            self._log_source = source
        self.layers.show(self.draft, self._log, self._found, self.labels)
        self._draw_section()

    def _list_tables(self, chosen: Key | None) -> None:
        tables = list(self.draft.tables())
        faulty = {max((x for x in tables if x == f.key[: len(x)]), key=len, default=()) for f in self._found}

        def label(key: Key) -> str:
            indent = "\u2003" * (sum(isinstance(part, str) for part in key) - 1)
            return (
                indent
                + ("⚠ " if key in faulty else "")
                + self.labels.table(key, self.draft.at(key).get("name"))
            )

        self._listing = True
        try:
            self.table.options = [(label(key), key) for key in tables]
            self.table.value = chosen if chosen in tables else next(iter(tables), None)
        finally:
            self._listing = False
        additions = tuple((self.labels.path(key), key) for key in self.draft.additions())
        if additions != self.addition.options:
            self.addition.options, self.addition.index = additions, 0 if additions else None

    def _show_form(self) -> None:
        self.form.show(self.draft, self.table.value or (), self.labels)
        self.form.refresh(self._found)

    def _draw_section(self) -> None:
        """Draw the cross-section. While the ground or the tunnel has a fault, the last one stays, faded."""
        if not (site := self._site):
            self.image.add_class("tk-stale")
            return
        beside = site.other_tunnels if site.tunnel else []
        if (shown := (site.ground, site.tunnel, beside, self.labels)) != self._drawn:
            try:
                plot = plot_site(site, site.ground.build(site.log), language=self.labels.words.language)
            except InputError:
                self.image.add_class("tk-stale")
                return
            plot.set_size_inches(4.6, 3.6)
            self.image.value = plot.image(dpi=130)
            self._drawn = shown
        self.image.remove_class("tk-stale")
