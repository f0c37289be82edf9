"""TOML, with errors that quote the line."""

import re
import tomllib
from pathlib import Path
from typing import Any

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.files.numerals import narrow

STRING_OR_COMMENT = r'''("""(?:\\.|[^\\])*?"""|\'\'\'.*?\'\'\'|"(?:\\.|[^"\\\n])*"|\'[^\'\n]*\'|#[^\n]*)'''


def narrowed(text: str) -> str:
    """The TOML text with full-width digits, signs and spaces made plain, except in its strings
    and comments.
    """
    parts = re.split(STRING_OR_COMMENT, text, flags=re.DOTALL) if not text.isascii() else [text]
    parts[::2] = [narrow(part) for part in parts[::2]]
    return "".join(parts)


def parse_toml(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(narrowed(text))
    except (ValueError, RecursionError) as error:
        message = f"{path}: is not valid TOML: {error}"
    if found := re.search(r"at line (\d+), column \d+\)$", message):
        line = one_line(text.split("\n")[int(found[1]) - 1])[:200]
        message += f"\n  {line}"
        if re.search(r"=\s*[-+]?\d+,\d", line):
            message += "\n  Write a decimal with a point, and no thousands separator."
        elif re.search(r"=\s*(True|False|TRUE|FALSE)", line):
            message += "\n  Write true and false in lower case."
        elif "\\" in line:
            message += "\n  Write a path with / or between single quotes."
        elif re.search(r"=\s*[-+\d.eE]+\s*[^\W\d]", line):
            message += '\n  A number with a unit goes in quotes: "34.3 GPa".'
        elif not line.isascii():
            message += '\n  Text must stand between plain quotes, " and not “.'
    raise InputError(message)
