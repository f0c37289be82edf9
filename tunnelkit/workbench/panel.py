"""The workbench's widgets."""

import html
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as w

from tunnelkit import bundled
from tunnelkit.analyses.catalogue import Case
from tunnelkit.analyses.running import run
from tunnelkit.case import manual
from tunnelkit.case.faults import keys_of
from tunnelkit.case.results import Results
from tunnelkit.case.table import CaseTable, Key, dotted
from tunnelkit.checks import InputError
from tunnelkit.decision import decision_text
from tunnelkit.drawing.section import plot_case
from tunnelkit.reporting import make_report
from tunnelkit.workbench.draft import Draft


def _hint(table: type[CaseTable], name: str) -> str:
    return "; ".join(filter(None, (manual.allowed(table, name), manual.default(table, name))))


class Workbench(w.VBox):
    """Starts from `case_file`, or from the starter case.

    `results` are those of the last Run, until an edit.
    """

    def __init__(self, case_file: str | os.PathLike[str] = "") -> None:
        self.draft = Draft(Path(case_file or bundled.CASES / "starter.toml"))
        self.results: Results | None = None
        self.source = w.Text(str(case_file), description="Case file", placeholder="cases/metro.toml")
        self.target = w.Text("my-case.toml", description="Save as")
        self.language = w.Dropdown(
            options=[("the case's", None), ("English", "en"), ("日本語", "ja")], description="Language"
        )
        self.log_upload, self.record_upload = (
            w.FileUpload(description=name, layout={"width": "14em"})
            for name in ("Upload a log", "Upload a record")
        )
        self.table, self.addition = w.Dropdown(description="Table"), w.Dropdown(description="New table")
        self.form = w.GridBox(layout={"grid_template_columns": "repeat(auto-fill, 33em)"})
        self.fields: dict[str, w.Text] = {}
        self.status, self.image = w.HTML(), w.Image(format="png", layout={"align_self": "flex-start"})
        actions = {
            "Load": self._load,
            "Remove": self._remove,
            "Add": self._add,
            "Run": self._run,
            "Save": self._save,
            "Report": self._report,
        }
        self.buttons = {name: w.Button(description=name) for name in actions}
        for name, action in actions.items():
            self.buttons[name].on_click(lambda _, action=action: self._attempt(action))
        for upload in (self.log_upload, self.record_upload):
            upload.observe(lambda change: self._attempt(partial(self._take, change.owner)), "value")
        self.table.observe(lambda _: self._show_form(), "value")
        load, remove, add, *finish = self.buttons.values()
        rows = [
            [self.source, load, self.log_upload, self.record_upload],
            [self.table, remove, self.addition, add],
            [self.form],
            [self.target, self.language],
            finish,
        ]
        self.form.layout.width = "100%"
        super().__init__(
            [*(w.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows), self.status, self.image]
        )
        self._changed()

    def _say(self, text: str) -> None:
        style = "white-space: pre-wrap; word-break: normal; line-height: 1.3"
        self.status.value = f'<pre style="{style}">{html.escape(text)}</pre>'

    def _attempt(self, action: Callable[[], None]) -> None:
        for button in self.buttons.values():
            button.disabled = True
        try:
            action()
        except Exception as error:
            self._say(f"error: {error}")
            if not isinstance(error, InputError | OSError):
                raise
        finally:
            for button in self.buttons.values():
                button.disabled = False

    def _forget(self) -> None:
        """The old numbers would pass for those of the new values."""
        self.results, self.image.value, self.image.layout.display = None, b"", "none"
        self._say("Press Run to calculate.")

    def _changed(self, show: Key | None = None) -> None:
        self._forget()
        for choice, keys in ((self.table, self.draft.tables()), (self.addition, self.draft.additions())):
            choice.options = [(dotted(key), key) for key in keys]
            choice.index = 0 if choice.options else None
        if show:
            self.table.value = show
        self._show_form()

    def _show_form(self) -> None:
        key, self.fields = self.table.value, {}
        for name, table in keys_of(Case, key).items() if key in set(self.draft.tables()) else ():
            if table.subtables(name) and (
                not table.choices(name) or isinstance(self.draft.at(key).get(name), dict)
            ):
                continue
            unit = quantity.unit if (quantity := table.quantity(name)) else ""
            field = self.fields[name] = w.Text(
                self.draft.text((*key, name)),
                description=f"{name} ({unit})" if unit else name,
                placeholder=_hint(table, name),
                tooltip=manual.plain_text(manual.about(table, name)),
                style={"description_width": "14em"},
                layout={"width": "32em"},
            )
            field.observe(partial(self._typed, (*key, name)), "value")
        self.form.children = list(self.fields.values())

    def _typed(self, key: Key, change: Any) -> None:
        self.draft.type_in(key, change.new)
        if key[-1] != "assumed" and "assumed" in self.fields:
            self.fields["assumed"].value = self.draft.text((*key[:-1], "assumed"))
        self._forget()

    def _load(self) -> None:
        self.draft = Draft(Path(self.source.value))
        self._changed()

    def _take(self, upload: w.FileUpload) -> None:
        if not upload.value:
            return
        name, content = upload.value[0]["name"], bytes(upload.value[0]["content"])
        if upload is self.log_upload:
            self.draft.use_log(name, content)
            self._changed(("ground",))
            self._say(f"The ground is now that of {name}; only the surcharge was kept.")
        else:
            self._changed(self.draft.use_record(name, content))
            self._say(f"{name} is a new motion. Give its level and applied_at.")

    def _add(self) -> None:
        self._changed(self.draft.add(self.addition.value))

    def _remove(self) -> None:
        if self.table.value:
            self.draft.remove(self.table.value)
            self._changed()

    def _run(self) -> None:
        self._say("Running…")
        self.results = run(self.draft.case(), progress=self._say)
        results, language = self.results, self.language.value or self.results.case.project.language
        others = [f"{x.severity}: {x.text(language)}" for x in results.notices if x.severity != "action"]
        self._say("\n\n".join([decision_text(results, language), *others, str(results.to_table())]))
        self.image.value, self.image.layout.display = plot_case(self.results).image(), None

    def _save(self) -> None:
        self.draft.save(Path(self.target.value))
        self._say(f"Saved {self.target.value}, with its files beside it.")

    def _report(self) -> None:
        self.draft.case()
        self._save()
        said: list[str] = []

        def progress(line: str) -> None:
            said.append(line)
            self._say("\n".join(said))

        for path in make_report(self.target.value, language=self.language.value, progress=progress):
            progress(f"Wrote {path}")

    def __repr__(self) -> str:
        return "The workbench: run this notebook to use it."
