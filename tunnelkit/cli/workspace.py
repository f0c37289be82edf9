"""Putting the starter case and the lessons into a user's folder, never over a file that is there."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from tunnelkit.core import bundled
from tunnelkit.core.checks import InputError
from tunnelkit.runtime.new_files import check_new, write_new
from tunnelkit.runtime.output_folder import make_folder

INDEX = "00_index.ipynb"
_LINK = re.compile(rb"\]\(\.\./(notebooks|data/cases|docs|tunnelkit)/([^)#]+)")
_COPIED_TO = {"notebooks": "", "data/cases": "cases/", "docs": "manual/", "tunnelkit": "source/"}
"""Where each folder is copied in the user's own.

JupyterLab serves nothing above its folder, so whatever the lessons link to is copied into it.
"""


def new_template(path: Path) -> None:
    import jupytext

    check_new(path)
    if path.suffix not in (".ipynb", ".py"):
        raise InputError(f"{path}: must end in .ipynb or .py")
    notebook = jupytext.read(bundled.REPORTS / "design_report.ipynb")
    # A copy is not one of a pair.
    del notebook.metadata["jupytext"]
    make_folder(path.parent)
    jupytext.write(notebook, path, fmt="py:percent" if path.suffix == ".py" else "ipynb")


def new_case(path: Path) -> None:
    check_new(path)
    write_new((bundled.CASES / "starter.toml").read_bytes(), path)


def _relinked(source: Path) -> bytes:
    """A lesson or a page of the manual, with its links as they must be in the user's folder."""
    if source.parent not in (bundled.LESSONS, bundled.MANUAL) or source.suffix == ".png":
        return source.read_bytes()
    up = "../" if source.parent == bundled.MANUAL else ""
    return _LINK.sub(lambda x: f"]({up}{_COPIED_TO[x[1].decode()]}".encode() + x[2], source.read_bytes())


def copy_lessons(folder: Path) -> list[Path]:
    """Copy each lesson, case, page and linked solver that `folder` lacks, and return the new files."""
    # A pair goes whole or not at all, the script last: jupytext takes the cells from it, and refuses a pair
    # whose notebook is the newer.
    pairs = [(path, path.with_suffix(".py")) for path in sorted(bundled.LESSONS.glob("*.ipynb"))]
    groups = [{source: folder / source.name for source in pair} for pair in pairs]
    groups += [{case: folder / "cases" / case.name} for case in sorted(bundled.CASES.iterdir())]
    pages = sorted(path for path in bundled.MANUAL.iterdir() if path.suffix in (".md", ".png"))
    groups += [{page: folder / "manual" / page.name} for page in pages]
    links = (
        x for path in (*pages, *(script for _, script in pairs)) for x in _LINK.findall(path.read_bytes())
    )
    solvers = sorted({name.decode() for home, name in links if home == b"tunnelkit"})
    groups += [{bundled.PACKAGE / name: folder / "source" / name} for name in solvers]
    return [
        write_new(_relinked(source), target)
        for group in groups
        if not any(map(os.path.lexists, group.values()))
        for source, target in group.items()
    ]


def open_lab(folder: Path, options: Sequence[str] = ()) -> None:
    """Run this environment's JupyterLab in `folder`, open on the index, until it is stopped."""
    # Containers run as root, which Jupyter refuses unless told.
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    hidden = ["__pycache__", "*.pyc", ".DS_Store", "*~", *(x.name for x in bundled.LESSONS.glob("*.py"))]
    ours = {
        "--LabApp.default_url": [f"/lab/tree/{INDEX}"],
        "--LabApp.app_settings_dir": [str(bundled.LAB_SETTINGS)],
        "--ContentsManager.hide_globs": hidden,
    }
    given = {option.partition("=")[0] for option in options}
    settings = [f"{name}={value}" for name, values in ours.items() if name not in given for value in values]
    # -P: a user's file in the folder must not stand in for a module.
    command = [sys.executable, "-P", "-m", "jupyterlab", *as_root, *settings, *options]
    environment = os.environ | {"JUPYTER_PREFER_ENV_PATH": "1"}
    if os.name == "posix":
        # In our place, so that Ctrl-C and other signals reach the server.
        os.chdir(folder)
        os.execve(sys.executable, command, environment)
    if status := subprocess.run(command, cwd=folder, env=environment, check=False).returncode:
        raise RuntimeError(f"JupyterLab ended with status {status}")
