"""A cone program that is not solved proves nothing."""

from types import SimpleNamespace

import clarabel
import numpy as np
import pytest
from helpers import case_of, example, warning_keys

from tunnelkit import run, verification
from tunnelkit.fem.limit import adaptive
from tunnelkit.fem.limit.cones import Program
from tunnelkit.reporting import Report

STATUSES = [name for name in dir(clarabel.SolverStatus) if name[0].isupper()]


def answer(monkeypatch, *answers):
    found = iter(SimpleNamespace(status=getattr(clarabel.SolverStatus, status), x=x) for status, x in answers)
    monkeypatch.setattr(clarabel, "DefaultSolver", lambda *given: SimpleNamespace(solve=lambda: next(found)))


def hypotenuse():
    """Of the sides 3 and 4."""
    program = Program(2)
    program.zero(np.ones((1, 1)), np.array([[1]]), -3)
    program.cones(np.array([[1.0], [1], [0]]), np.array([[0], [1], [0]]), np.array([0, 0, 4.0]))
    return program.minimise(np.array([1.0, 0]))


@pytest.mark.parametrize("status", STATUSES)
def test_only_a_solved_program_gives_its_point_however_feasible(monkeypatch, status):
    answer(monkeypatch, *[(status, [1e5, 3])] * 2)
    assert (hypotenuse() is not None) == (status == "Solved")


@pytest.mark.parametrize("x", [[4.9, 3], [np.nan, 3], [5, np.nan]])
def test_nor_does_one_that_misses_a_condition(monkeypatch, x):
    answer(monkeypatch, *[("Solved", x)] * 2)
    assert hypotenuse() is None


def test_a_stalled_solve_is_tried_again(monkeypatch):
    answer(monkeypatch, ("NumericalError", [9, 3]), ("Solved", [5, 3]))
    assert hypotenuse().tolist() == [5, 3]


def test_ground_that_no_pressure_holds_has_no_proven_number():
    crust = {"thickness": 4, "density": 1.8, "cohesion": 7, "friction_angle": 30}
    mud = {"thickness": 20, "density": 1.7, "cohesion": 1.5, "friction_angle": 0}
    data = example(
        ring=None,
        motions=None,
        ground={"layers": [crust, mud], "dry": True},
        support={"limit_analysis": True},
    )
    said = []
    results = run(case_of(data | {"tunnel": {"depth": 9, "outer_diameter": 5}}), progress=said.append)
    found = results["support"]
    assert said[0].startswith("Limit analysis: mesh 1,")
    assert [found["limit_analysis"][key] for key in ("safe_pressure", "collapse_pressure")] == [None, None]
    assert set(found["verdicts"].values()) == {"undecided"}
    assert warning_keys(results)[-1] == "no_safe_pressure"
    *_, rows = (block.rows for block in Report(results).chapter("support").blocks if hasattr(block, "rows"))
    assert ("Proven to collapse below", "", "not found") in rows
    assert rows[-1][1] == "not proven either way"


def test_one_bound_alone_is_not_called_a_gap(monkeypatch):
    monkeypatch.setattr(adaptive, "upper_bound", lambda body: None)
    found = run(case_of(example(ring=None, motions=None, support={"limit_analysis": True}))).support
    assert warning_keys(found.limit_analysis) == ["no_collapse_pressure", "no_blow_out_pressure"]


def test_verify_fails_rather_than_judge_a_failed_solve(monkeypatch):
    answer(monkeypatch, *[("MaxIterations", [])] * 4)
    with pytest.raises(RuntimeError, match="cone solver failed"):
        verification.verify("support.cylinder")
