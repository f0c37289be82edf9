import re
import subprocess
import sys
import tomllib
from contextlib import suppress
from copy import deepcopy
from functools import cache
from pathlib import Path

import psutil

from tunnelkit import parse_case, run
from tunnelkit.runtime import sharing

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "data" / "cases"
SHORT_SUITE = {"motions__1__suite_size": 2, "motions__1__duration": 20}


def example(name="starter", **changes):
    """An example case as a dict. `tunnel__depth=3` sets a key, `ground__layers__0__vs=None` removes one."""
    data = tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8"))
    # The starter leaves the water for its user to state.
    if name == "starter":
        data["ground"]["dry"] = True
    return example_with(data, **changes)


def example_with(data, /, **changes):
    for path, value in changes.items():
        *parents, last = (int(part) if part.isdigit() else part for part in path.split("__"))
        table = data
        for part in parents:
            table = table[part]
        if value is None:
            del table[last]
        else:
            table[last] = deepcopy(value)
        # A water table or a log would contradict dry ground.
        if path in ("ground__water_table", "ground__file") and "ground__dry" not in changes:
            table.pop("dry", None)
    return data


def case_of(data):
    """The checked case, with paths taken from the examples' folder."""
    return parse_case(data, source=CASES / "site.toml")


def warning_keys(result):
    return [warning.key.rsplit(".", 1)[1] for warning in result.warnings]


PATIENCE, MOST_WORK = 120, 1800
"""In s: how long a command may do nothing at all, and the most processor time that it may take."""


def _work_of(process):
    used = 0
    with suppress(psutil.Error):
        for each in (process, *process.children(recursive=True)):
            used += sum(each.cpu_times()[:4])
    return used


def command(*arguments, **options):
    """It is stopped only if it hangs, and never because the machine is busy."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8", "errors": "replace"}
    with psutil.Popen(
        [sys.executable, "-m", "tunnelkit", *map(str, arguments)], **pipes, **options
    ) as process:
        used = 0
        while True:
            try:
                printed = process.communicate(timeout=PATIENCE)
                return subprocess.CompletedProcess(arguments, process.returncode, *printed)
            except subprocess.TimeoutExpired:
                before, used = used, _work_of(process)
                if abs(used - before) < 1 or used > MOST_WORK:
                    process.kill()
                    raise


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def metro(**changes):
    """metro.toml without its slowest analyses, and with a short suite."""
    quick = {"support__limit_analysis": False, "drive": None, "train": None}
    return example("metro", **quick | SHORT_SUITE | changes)


@cache
def whole_metro():
    """Every analysis, but of low frequencies and a short suite. The tests' workers share its solves."""
    quick = {"lining__joints__turn_key": False, "train__highest_frequency": 8, "drive__segments": 32}
    with sharing(jobs=1):
        return run(case_of(example("metro", **quick | SHORT_SUITE)))


_WIDE = str.maketrans("0123456789. ", "０１２３４５６７８９．　")
SAVED_AS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
    "cp932 and CRLF": lambda text: text.replace("\n", "\r\n").encode("cp932"),
    "decimal commas": lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";")).encode("utf-8"),
    "tabs": lambda text: text.replace(",", "\t").encode("utf-8"),
    "full width": lambda text: re.sub(
        r"(?<=,)[\d.]+", lambda number: f" {number[0]}".translate(_WIDE), text
    ).encode("utf-8"),
    "capitals": lambda text: re.sub(
        r"(?m)(?:\A|(?<=,))[A-Za-z._ ]{4,}", lambda name: name[0].upper(), text
    ).encode("utf-8"),
    "title rows": lambda text: f"○○線 調査結果\n2024, rev. 2\n\n{text}".encode(),
    "empty rows": lambda text: (text.replace("\n", "\n\n,,\n") + "\n").encode("utf-8"),
}
"""The ways in which people save a table."""
