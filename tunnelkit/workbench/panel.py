"""The workbench: the editor, the buttons that start work, and what came of it."""

import html
import os
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

import ipywidgets as w
from IPython import get_ipython

from tunnelkit import reporting
from tunnelkit.analyses.labels import Labels
from tunnelkit.analyses.running import run
from tunnelkit.case.results import Results
from tunnelkit.case.table import put
from tunnelkit.core import bundled
from tunnelkit.core.checks import InputError
from tunnelkit.core.words import Words
from tunnelkit.pages.blocks import literal
from tunnelkit.studies import size_segment, study_sensitivity
from tunnelkit.workbench.draft import Draft
from tunnelkit.workbench.editor import Editor, row
from tunnelkit.workbench.job import BackgroundCall
from tunnelkit.workbench.outcome import ResultsView, Run, markdown_output
from tunnelkit.workbench.study import StudyView

_LANGUAGES = [("Auto", ""), ("English", "en"), ("日本語", "ja")]
_STARTER = bundled.CASES / "starter.toml"
_STYLE = Path(__file__).with_name("style.css")


class Workbench(w.VBox):
    """The widget that edits, checks, runs and reports a case. Display it in JupyterLab.

    Its work runs in another process, so that it can be stopped. Outside Jupyter a button waits for its work.

    Args:
        case_file: The path of the case to start from. By default it is the starter case.
    """

    def __init__(self, case_file: str | os.PathLike[str] = "") -> None:
        actions = {
            "Load": self._load,
            "Add": self._add,
            "Remove": self._remove,
            "Run": self._run,
            "Size": self._size,
            "Sensitivity": self._sensitivity,
            "Stop": self._stop,
            "Save": self._save,
            "Report": self._report,
        }
        self.buttons = {name: w.Button(layout={"width": "8.5em"}) for name in actions}
        self.buttons["Run"].button_style = "primary"
        for name, action in actions.items():
            self.buttons[name].on_click(lambda _, action=action: self._attempt(action))
        self.source = w.Text(str(case_file), placeholder="cases/starter.toml")
        self.target = w.Text("my-case.toml")
        self.language = w.Dropdown(options=_LANGUAGES)
        self.language.layout.width = "15em"
        self.log_upload, self.record_upload = (w.FileUpload(layout={"width": "14em"}) for _ in range(2))
        for upload in (self.log_upload, self.record_upload):
            upload.observe(lambda change: self._attempt(partial(self._take, change.owner)), "value")
        self.language.observe(lambda _: self._translate(), "value")
        self.status = w.HTML()
        self.busy = w.Button(icon="spinner spin", disabled=True)
        self.links = w.Output()
        self.outcome = ResultsView()
        self._runs = list[Run]()
        self._job: BackgroundCall | None = None
        self.study = StudyView(lambda: self._attempt(self._adopt))
        self._studied: object = None
        self._reported: object = None
        load, add, remove, *working, save, report = self.buttons.values()
        draft = Draft(Path(case_file or _STARTER))
        self.editor = Editor(draft, Labels(Words()), self._edited, [add, remove])
        self.table = self.editor.table
        self.addition = self.editor.addition
        self.image = self.editor.image
        super().__init__(
            [
                w.HTML(f"<style>{_STYLE.read_text(encoding='utf-8')}</style>"),
                row(self.source, load, self.log_upload, self.record_upload, self.language),
                self.editor,
                row(*working, w.HBox([self.target, save, report])).add_class("tk-actions"),
                row(self.busy, self.status),
                self.links,
                self.study,
                self.outcome,
            ]
        )
        self.add_class("tk-bench")
        self.busy.layout.width = "3em"
        self._show_busy(False)
        self._translate()
        self._say(self.labels("text.begin"))

    @property
    def results(self) -> Results | None:
        """The results of the last Run, or None after an edit. It waits for a run that is under way."""
        if self._job:
            self._job.wait()
        return self._runs[-1].results if self._is_current else None

    @property
    def draft(self) -> Draft:
        return self.editor.draft

    @property
    def fields(self) -> dict[str, Any]:
        return self.editor.form.fields

    @property
    def labels(self) -> Labels:
        project = self.draft.data.get("project")
        japanese = isinstance(project, dict) and project.get("language") == "ja"
        return Labels(Words(self.language.value or ("ja" if japanese else "en")))

    @property
    def _is_current(self) -> bool:
        return bool(self._runs) and self._runs[-1].data == self.draft.state()

    def _translate(self) -> None:
        labels = self.editor.labels = self.labels
        for name, button in self.buttons.items():
            button.description = labels(f"button.{name}")
        for name in ("source", "target", "language", "log_upload", "record_upload"):
            getattr(self, name).description = labels(f"button.{name}")
        self.editor.refresh(self.table.value or ("tunnel",))
        self._show_outcome()

    def _say(self, text: str) -> None:
        self.status.value = f'<div class="tk-status" role="status">{html.escape(text)}</div>'

    def _attempt(self, action: Callable[[], None]) -> None:
        try:
            action()
        except Exception as error:
            self._say(self.labels("text.error", error=str(error)))
            if not isinstance(error, InputError | OSError):
                raise

    def _edited(self) -> None:
        """Update the panel after an edit.

        The old results fade, since they would pass for those of the new values.
        """
        if self.labels != self.editor.labels:
            self._translate()
        (self.outcome.remove_class if self._is_current else self.outcome.add_class)("tk-stale")
        self.study.fade(self._studied != self.draft.state())
        if self._reported != self.draft.state():
            self.links.outputs = ()
        if not (self._job and self._job.running):
            self._say_state()

    def _say_state(self) -> None:
        self._say("" if self._is_current else self.labels("text.stale" if self._runs else "text.begin"))

    def _show_outcome(self) -> None:
        if self.study.found:
            self.study.show(self.study.found, self.labels)
        if self._runs:
            self.outcome.show(self._runs[-1], self._runs[-2] if self._runs[1:] else None, self.labels)

    def _load(self) -> None:
        self.editor.draft = Draft(Path(self.source.value.strip() or _STARTER), self.draft)
        self.editor.changed(("tunnel",))

    def _take(self, upload: w.FileUpload) -> None:
        if not upload.value:
            return
        name, content = upload.value[0]["name"], bytes(upload.value[0]["content"])
        # Otherwise the same file, chosen a second time, would be no change and would be ignored.
        upload.value = ()
        if upload is self.log_upload:
            self.draft.use_log(name, content)
            self.editor.changed(("ground",))
            self._say(self.labels("text.log", name=name))
        else:
            self.editor.changed(self.draft.use_record(name, content))
            self._say(self.labels("text.record", name=name))

    def _add(self) -> None:
        if self.addition.value:
            self.editor.changed(self.draft.add(self.addition.value))

    def _remove(self) -> None:
        if key := self.table.value:
            name = self.labels.path(key)
            self.draft.remove(key)
            self.editor.changed(tuple(key[:-2] if isinstance(key[-1], int) else key[:-1]) or ("ground",))
            self._say(self.labels("text.removed", name=name))

    def _show_busy(self, busy: bool) -> None:
        self.busy.layout.display = None if busy else "none"
        for name, button in self.buttons.items():
            button.disabled = name not in ("Add", "Remove") and (name == "Stop") != busy

    def _start(self, work: Callable[..., Any], done: Callable[[Any], None]) -> None:
        began = time.monotonic()

        def progress(line: str) -> None:
            self._say(self.labels("text.running", seconds=round(time.monotonic() - began), line=line))

        def ended(kind: str, value: Any) -> None:
            if kind == "done":
                self._attempt(partial(done, value))
            else:
                self._say(self.labels(f"text.{kind}", error=str(value)))
            self._show_busy(False)

        if self._job:
            self._job.wait()
        self._show_busy(True)
        progress("")
        self._job = BackgroundCall(work, progress, ended)
        if not hasattr(get_ipython(), "kernel"):
            self._job.wait()

    def _stop(self) -> None:
        if self._job:
            self._job.stop()

    def _run(self) -> None:
        state = self.draft.state()

        def done(results: Results) -> None:
            self._runs = [*self._runs[-1:], Run(results, state)]
            self._show_outcome()
            self.study.fold()
            self._edited()
            self._say_state()
            self.outcome.unfold()

        self._start(partial(run, self.draft.case()), done)

    def _start_study(self, study: Callable[..., Any]) -> None:
        state = self.draft.state()

        def done(found: Any) -> None:
            self._studied = state
            self.study.show(found, self.labels)
            self._edited()
            self._say("" if state == self.draft.state() else self.labels("text.stale_study"))

        self._start(partial(study, self.draft.case(), jobs=None), done)

    def _size(self) -> None:
        self._start_study(size_segment)

    def _sensitivity(self) -> None:
        self._start_study(study_sensitivity)

    def _adopt(self) -> None:
        """Put the chosen segment into the case."""
        tables = dict(self.draft.case().walk())
        for key, value in self.study.changes.items():
            # A value that stays keeps the unit that it was typed in.
            if getattr(tables.get(key[:-1]), str(key[-1]), None) != value:
                put(self.draft.data, key, value)
        self._studied = self.draft.state()
        self.editor.changed(("tunnel", "lining"))

    def _save(self) -> None:
        self.draft.save(Path(self.target.value))
        self._say(self.labels("text.saved", name=self.target.value))

    def _report(self) -> None:
        state = self.draft.state()

        def done(paths: list[Path]) -> None:
            if state != self.draft.state():
                self._say(self.labels("text.stale_report", folder=str(paths[0].parent)))
                return
            self._reported = state
            self._say(self.labels("text.reported", folder=str(paths[0].parent)))
            links = " · ".join(f"[{literal(path.name)}]({quote(path.as_posix())})" for path in paths)
            self.links.outputs = (markdown_output(links),)

        self.draft.case()
        self._save()
        self._start(
            partial(reporting.make_report, self.target.value, language=self.language.value or None), done
        )

    def __repr__(self) -> str:
        return "The workbench: run this notebook to use it."
