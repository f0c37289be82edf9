"""The commands, as whole processes."""

import shutil
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import Race, program

CASES = Path(__file__).resolve().parents[1] / "data" / "cases"


def run(case):
    return program("-m", "tunnelkit", "run", CASES / f"{case}.toml")


def bare_import():
    return program("-c", "import numpy, scipy.special, pydantic")


def _writing(*arguments, scratch):
    """Into a folder that is emptied each time, so that nothing is reused."""
    folder = Path(scratch.name, "out")
    return program(
        "-m", "tunnelkit", *arguments, "-o", folder, read=lambda _: shutil.rmtree(Path(scratch.name, "out"))
    )


def batch(count=1000):
    scratch = TemporaryDirectory()
    rows = "".join(f"S{n},{20 + 10 * n / count}\n" for n in range(count))
    Path(scratch.name, "sections.csv").write_text(f"name,tunnel.depth\n{rows}", encoding="utf-8")
    return _writing("batch", CASES / "shiba-3.toml", Path(scratch.name, "sections.csv"), scratch=scratch)


RACES = [
    Race(
        "`run` of a closed form: a bare import of numpy, scipy.special and pydantic",
        partial(run, "shiba-3"),
        bare_import,
        1 / 1.5,
        None,
        repeats=15,
    ),
    Race(
        "`batch` of 1000 closed forms on two cores: 20 single runs",
        batch,
        partial(run, "shiba-3"),
        1,
        None,
        repeats=3,
        per=(20, 1),
    ),
]
