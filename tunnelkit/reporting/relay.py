"""Lines of progress, from the report's kernel to the command that started it."""

import os
import re
import sys
from typing import Any

from tunnelkit.formatting import one_line
from tunnelkit.progress import Progress

VARIABLE = "TUNNELKIT_RELAY"
"""Set in the kernel's environment when a command is listening."""
_MARK = "\x1e"
_LINE = re.compile(f"{_MARK}(.*)\n")


def tell(line: str) -> None:
    """In the kernel. With no command listening only a warning is shown, so a lesson's output stays short."""
    if os.environ.get(VARIABLE):
        # In one piece, so that it travels in one message.
        sys.stderr.write(f"{_MARK}{one_line(line)}\n")
        sys.stderr.flush()
    elif line.startswith("warning: "):
        print(line, file=sys.stderr)


class Listener:
    """In the command: the file to which papermill copies the kernel's standard error."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress

    def write(self, text: str) -> None:
        for line in _LINE.findall(text):
            self._progress(line)

    def flush(self) -> None:
        """Nothing is held back."""


def remove_lines(notebook: Any) -> None:
    """They are no part of the report."""
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        for output in (output for output in cell.outputs if output.output_type == "stream"):
            output.text = _LINE.sub("", output.text)
        cell.outputs = [output for output in cell.outputs if output.get("text") != ""]
