"""What passes between the report's kernel and the command that started it."""

import json
import os
import re
import sys
from dataclasses import replace
from typing import Any

from tunnelkit.core.formatting import one_line
from tunnelkit.core.progress import Progress
from tunnelkit.runtime.cache import Cache
from tunnelkit.runtime.calls import Sharing

VARIABLE = "TUNNELKIT_RELAY"
"""Set in the kernel's environment when a command is listening, to that command's settings."""
_MARK = "\x1e"
_LINE = re.compile(f"{_MARK}(.*)\n")


def command_sharing() -> Sharing:
    """Give the kernel the cores and the cache that its command was given, or none if it has no command."""
    jobs, cache, fresh, shelf = json.loads(os.environ.get(VARIABLE) or '[1, false, false, ""]')
    return Sharing(replace(Cache.of_user(fresh=fresh), shelf=shelf) if cache else None, jobs)


def tell(line: str) -> None:
    """Send a line to the command. With none listening, show only warnings, to keep a lesson short."""
    if os.environ.get(VARIABLE):
        # In one piece, so that it travels in one message.
        sys.stderr.write(f"{_MARK}{one_line(line)}\n")
        sys.stderr.flush()
    elif line.startswith("warning: "):
        print(line, file=sys.stderr)


class Listener:
    """The command's file to which papermill copies the kernel's standard error.

    It passes on each line of progress.
    """

    def __init__(self, progress: Progress) -> None:
        self._progress = progress

    def write(self, text: str) -> None:
        for line in _LINE.findall(text):
            self._progress(line)

    def flush(self) -> None:
        """Nothing is held back."""


def remove_lines(notebook: Any) -> None:
    """Remove the lines of progress, which are no part of the report."""
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        for output in (output for output in cell.outputs if output.output_type == "stream"):
            output.text = _LINE.sub("", output.text)
        cell.outputs = [output for output in cell.outputs if output.get("text") != ""]
