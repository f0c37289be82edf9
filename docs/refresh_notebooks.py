"""Rebuild each .ipynb from its .py, and run the lessons so that their stored figures are current.

Usage: uv run python docs/refresh_notebooks.py [SCRIPT ...]
"""

import sys
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient

from tunnelkit.core import bundled


def refresh(script: Path) -> None:
    notebook = jupytext.read(script)
    if script.resolve().parent == bundled.LESSONS:
        NotebookClient(notebook, timeout=600, store_widget_state=False, record_timing=False).execute()
    notebook.metadata.pop("language_info", None)
    notebook.metadata.jupytext.pop("text_representation", None)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        for output in cell.get("outputs", []):
            # Without its kernel a widget would show as an error; its text says to run the notebook.
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)
    script.with_suffix(".ipynb").write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    # jupytext refuses to open a pair whose notebook is the newer file.
    script.touch()


if __name__ == "__main__":
    for path in sys.argv[1:] or [*bundled.LESSONS.glob("*.py"), *bundled.REPORTS.glob("*.py")]:
        refresh(Path(path))
