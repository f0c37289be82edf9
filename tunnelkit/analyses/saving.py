"""Saving a case as a new file, with the files that it names beside it."""

import copy
import os
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath
from typing import Any

from tunnelkit.analyses.catalogue import Case
from tunnelkit.runtime.new_files import check_new, numbered, write_new
from tunnelkit.runtime.output_folder import make_folder


def case_text(data: Mapping[str, Any], files: Mapping[str, bytes], path: Path, like: str = "") -> str:
    """The text of a case that is to stand at `path`. The `files` that it names are written beside that.

    It keeps the comments and the layout of the text that it is `like`.
    """
    from tunnelkit.files.toml_rewriting import rewritten

    data = copy.deepcopy(dict(data))
    make_folder(path.parent)
    for table, key in Case.file_keys(data):
        content = files[table[key]]
        wanted = path.with_name(PureWindowsPath(table[key]).name)
        target = next(
            x
            for x in numbered(wanted)
            if x != path and (not os.path.lexists(x) or (x.is_file() and x.read_bytes() == content))
        )
        if not target.exists():
            target.write_bytes(content)
        table[key] = target.name
    return rewritten(like, data)


def save_case(data: Mapping[str, Any], files: Mapping[str, bytes], path: Path, like: str = "") -> None:
    check_new(path)
    write_new(case_text(data, files, path, like).encode("utf-8"), path)
