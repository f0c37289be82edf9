"""What the cases that are worked by hand share. Every ground, tunnel and reading in them is invented."""

from importlib import import_module
from unittest.mock import patch

import pytest
from helpers import case_of

from tunnelkit.analyses.analysis import Outcome
from tunnelkit.analyses.running import run_some

G = 9.80665
"""Gravity in m/s², which is also the unit weight of water in kN/m³."""


def either_side(beyond="fail"):
    """Runs a test twice: with a `utilisation` just under 1, and with one just over it."""
    return pytest.mark.parametrize(("utilisation", "verdict"), [(0.995, "pass"), (1.005, beyond)])


def results_of(analysis, data):
    """Of one analysis and those that it stands on. The case's other tables are read, but not run."""
    return run_some(case_of({"format": 1, **data}), [analysis])


def results_given(analysis, found, data):
    """The same, where a stand-in is what the analysis has `found`."""
    outcome = Outcome(found, getattr(found, "warnings", ()))
    with patch.object(import_module(f"tunnelkit.analyses.{analysis}.run"), "run", lambda *_: outcome):
        return results_of(analysis, data)


def finding(results, key):
    (only,) = (each for each in results.findings if each.key == key)
    return only


def names(results, analysis):
    return [each.name for each in results.findings if each.analysis == analysis]


def assert_check(results, key, *, value, limit, verdict, rel=1e-6):
    """The finding has these numbers and this verdict, and so has the case, whose other checks must pass."""
    found = finding(results, key)
    assert (found.value, found.limit) == pytest.approx((value, limit), rel=rel)
    assert found.verdict == verdict
    assert results.verdict == verdict
    if verdict == "fail":
        assert results.governing.key == key
