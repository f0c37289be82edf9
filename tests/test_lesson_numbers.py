"""A lesson passes on another processor, and fails when one of its numbers is wrong."""

import os
import re
import shutil
import subprocess
import sys
from copy import deepcopy
from decimal import Decimal

import nbformat
import pytest
from helpers import ROOT
from lesson_numbers import agree, numbers


@pytest.mark.parametrize(
    ("stored", "fresh"),
    [
        ("2.543 to 3.291 m/s²", "2.544 to 3.291 m/s²"),
        ("0.14766833", "0.14766901"),
        ("9.999×10⁻⁴", "0.001000"),
        ("324400 kPa", "324500 kPa"),
        ("M =     0.0 kN", "M =    -0.0 kN"),
        ("[ 0.00  3.75]", "[-0.00  3.75]"),
        ("left 1.3e-13", "left -4.1×10⁻¹⁵"),
        ("heave  0  m", "heave  2.2×10⁻¹⁷  m"),
        ("+0.00 %", "-0.01 %"),
        ("value  unit\n99.99  m", "value   unit\n100.00  m"),
    ],
)
def test_what_another_processor_may_print(stored, fresh):
    assert agree(stored, fresh) and agree(fresh, stored)


@pytest.mark.parametrize(
    ("stored", "fresh"),
    [
        ("2.543", "2.545"),
        ("2.543", "-2.543"),
        ("2.543", "nan"),
        ("2.543 m", "2.543 mm"),
        ("2.543 m", "2.543m"),
        ("4.50×10⁻⁴", "4.50×10⁻⁵"),
        ("3.1e-8", "3.2e-8"),
        ("200000 kPa", "202000 kPa"),
        ("12 of 16 pass", "13 of 16 pass"),
        ("14.5 kPa", "14.6 kPa"),
        ("0.98 pass", "0.99 pass"),
        ("0.000", "0.001"),
        ("+0.19 %", "+0.29 %"),
        ("reliable: True", "reliable: False"),
        ("1 2", "1 2 3"),
        ("1 2", "1\n2"),
    ],
)
def test_what_it_may_not(stored, fresh):
    assert not agree(stored, fresh) and not agree(fresh, stored)


def test_one_per_cent_is_caught_in_every_stored_number_whose_digits_show_it():
    """But for a difference in per cent, whose two results are held instead."""
    stored = {
        number
        for path in (ROOT / "notebooks").glob("*.ipynb")
        for cell in nbformat.read(path, as_version=4).cells
        for output in cell.get("outputs", ())
        for number in numbers(output.get("text") or output.data["text/plain"])
        if not number.is_difference
    }
    changed = [
        (value, round(value * Decimal(factor) / last_digit) * last_digit)
        for value, last_digit, _ in stored
        for factor in ("0.99", "1.01")
    ]
    shown = [(f"{old:f}", f"{new:f}") for old, new in changed if new != old]
    assert len(shown) > 500
    assert [pair for pair in shown if agree(*pair)] == []


def without_vector_instructions():
    """The environment of the command that the manual gives to contributors."""
    manual = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8")
    name, code = re.search(r"""(\w+)="\$\(uv run python -c '(.*)'\)" """, manual).groups()
    plain = {key: value for key, value in os.environ.items() if key != name}
    found = subprocess.check_output([sys.executable, "-c", code], env=plain, encoding="utf-8")
    return plain | {name: found.strip()}


ONLY_THE_BASELINE = """
from numpy.lib.introspect import opt_func_info
assert all(loop["current"].startswith("baseline") for f in opt_func_info().values() for loop in f.values())
"""


def test_nbval_passes_a_lesson_with_no_vector_instructions_and_catches_one_per_cent(tmp_path):
    """The suite of lesson 10 is run once, and its table is then shown against changed copies."""
    lesson = nbformat.read(ROOT / "notebooks" / "10_strong_earthquakes.ipynb", as_version=4)
    parameters, imports, ground, *_, suite = (cell for cell in lesson.cells if cell.cell_type == "code")

    def changed(change):
        cell = deepcopy(suite)
        cell.id = nbformat.v4.new_code_cell().id
        cell.source = cell.source.splitlines()[-1]
        data = cell.outputs[0].data
        (old,) = re.findall(r"(?m)^record_surface_acceleration +(\S+)", data["text/plain"])
        data.update({kind: text.replace(old, f"{change(float(old)):.3f}") for kind, text in data.items()})
        return cell

    lesson.cells = [parameters, imports, ground, suite, nbformat.v4.new_code_cell(ONLY_THE_BASELINE)]
    # The value is 2.5435, so either neighbour is right.
    lesson.cells += [changed(lambda _: 2.543), changed(lambda _: 2.544)]
    lesson.cells += [changed(lambda x: 1.01 * x), changed(lambda x: 0.99 * x)]
    nbformat.write(lesson, tmp_path / "lesson.ipynb")
    for name in ("conftest.py", "pyproject.toml", "tests/lesson_numbers.py"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-n0", "-v", "--color=no", "lesson.ipynb"],
        cwd=tmp_path,
        env=without_vector_instructions(),
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    outcomes = re.findall(r"Cell \d+ (PASSED|FAILED)", done.stdout)
    assert outcomes == ["PASSED"] * 7 + ["FAILED"] * 2, done.stdout + done.stderr
    # On a CI server pytest repeats each failure in its closing summary.
    assert done.stdout.split("short test summary")[0].count("Cell outputs differ") == 2
