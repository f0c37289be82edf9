"""The rules that make one verdict of many findings."""

from itertools import combinations, permutations
from math import inf

import pytest

from tunnelkit.case.findings import Finding, by_gravity, case_verdict, governing, greatest, rounded_up
from tunnelkit.core.doubt import Doubtable, inheriting, judge, judge_all, with_doubts


def check(value, limit=10, **more):
    return Finding(**{"analysis": "drive", "name": "settlement"} | more, value=value, limit=limit)


@pytest.mark.parametrize(
    ("value", "least", "utilisation", "verdict"),
    [
        (9.95, False, 0.995, "pass"),
        (10, False, 1, "pass"),
        (10.05, False, 1.005, "fail"),
        (-3, False, 0, "pass"),
        (10.05, True, 10 / 10.05, "pass"),
        (10, True, 1, "fail"),
        (9.95, True, 10 / 9.95, "fail"),
        (0.5, True, 20, "fail"),
    ],
)
def test_a_value_may_reach_a_greatest_limit_but_must_stay_above_a_least(value, least, utilisation, verdict):
    found = check(value, least=least)
    assert (found.utilisation, found.load) == pytest.approx((utilisation, utilisation))
    assert found.verdict == case_verdict([found]) == verdict


@pytest.mark.parametrize(
    "found", [check(1, 0), check(1, -0.5), check(0, least=True), check(-0.5, least=True)]
)
def test_a_capacity_of_nothing_fails_before_all_else(found):
    assert (found.utilisation, found.load, found.shown_utilisation) == (None, inf, "–")
    assert governing([check(1000), found]) is found


@pytest.mark.parametrize(
    ("found", "verdict"),
    [
        (check(9, reliable=False), "in_doubt"),
        (check(9, complete=False), "incomplete"),
        (check(9, complete=False, reliable=False), "incomplete"),
        (check(9, undecided=True), "pass"),
        (check(11, reliable=False), "fail"),
        (check(11, complete=False), "fail"),
        (check(11, undecided=True), "in_doubt"),
        (check(9, value_doubts=("a",)), "in_doubt"),
        (check(9, failure_doubts=("a",)), "pass"),
        (check(11, value_doubts=("a",)), "fail"),
        (check(11, failure_doubts=("a",)), "in_doubt"),
        (check(None), "pass"),
        (check(None, None, complete=False), "incomplete"),
        (check(9, None), None),
        (check(9, None, reliable=False), None),
    ],
)
def test_doubt_spoils_a_pass_but_does_not_excuse_a_failure(found, verdict):
    assert found.verdict == case_verdict([found]) == verdict
    assert Finding.from_dict(found.to_dict()).to_dict() == found.to_dict()


def test_a_finding_says_why_it_is_in_doubt():
    doubts = {"value_doubts": ("a", "b"), "failure_doubts": ("c",)}
    assert check(9, **doubts).with_doubts(("b", "d")).doubts == ("a", "b", "d")
    assert check(11, **doubts).doubts == ("a", "b", "c")


def test_doubt_is_inherited_with_or_without_a_reason():
    sure, unsure, explained = Doubtable(), Doubtable(doubted=True), Doubtable(doubts=("a",))
    assert [x.doubted for x in (sure, unsure, explained)] == [False, True, True]
    assert [with_doubts(x, ()).doubted for x in (sure, unsure)] == [False, True]
    assert [inheriting(sure, x).doubted for x in (sure, unsure, explained)] == [False, True, True]
    assert inheriting(Doubtable(doubts=("b",)), explained).doubts == ("b", "a")


def test_a_whole_is_as_bad_as_its_worst_part_or_its_own_lack():
    assert (judge(exceeds=False), judge(exceeds=True)) == ("pass", "fail")
    assert judge_all(["pass", None]) == "pass"
    assert judge_all(["pass"], in_doubt=True) == judge_all(["pass", "in_doubt"]) == "in_doubt"
    assert judge_all(["in_doubt"], complete=False) == judge_all(["pass", "incomplete"]) == "incomplete"
    assert judge_all(["pass", "fail"], complete=False, in_doubt=True) == "fail"


WORST_FIRST = {
    "fail": check(10.1),
    "incomplete": check(1, complete=False),
    "in_doubt": check(20, undecided=True),
    "pass": check(9.9),
    None: check(50, None),
}


@pytest.mark.parametrize(("worse", "better"), list(combinations(WORST_FIRST, 2)))
def test_the_order_of_verdicts(worse, better):
    for findings in permutations([WORST_FIRST[worse], WORST_FIRST[better]]):
        assert (case_verdict(findings), governing(findings)) == (worse, WORST_FIRST[worse])
        assert by_gravity(findings) == [WORST_FIRST[worse], WORST_FIRST[better]]


def test_within_a_verdict_the_greatest_utilisation_governs():
    failing = [check(30), check(5, least=True, ranked=False), check(11)]
    passing = [check(9), check(1), check(9.9, ranked=False)]
    assert by_gravity(reversed([*failing, *passing])) == [*failing, *passing]


def test_a_check_that_is_not_ranked_ties_with_one_that_has_no_load():
    for findings in permutations([check(9.9, ranked=False), check(0), check(None)]):
        assert by_gravity(findings) == list(findings)


def test_a_value_in_doubt_with_no_limit_governs_only_where_all_else_passes():
    doubted = check(5, None, reliable=False)
    assert (governing([check(9), doubted]), case_verdict([check(9), doubted])) == (doubted, "in_doubt")
    for verdict in ("fail", "incomplete", "in_doubt"):
        assert governing([doubted, WORST_FIRST[verdict]]) is WORST_FIRST[verdict]
    assert (governing([]), case_verdict([])) == (None, None)


def test_the_greatest_is_named_by_the_first_motion_that_has_it():
    assert greatest({"a": -1, "b": -3, "c": 3, "d": 2}, abs) == (3, "b")


@pytest.mark.parametrize(
    ("utilisation", "shown"),
    [(0, "0.00"), (0.07, "0.07"), (0.991, "1.00"), (1, "1.00"), (1.0001, "1.01"), (25, "25.00")],
)
def test_a_failure_never_shows_as_one(utilisation, shown):
    assert rounded_up(utilisation) == check(10 * utilisation).shown_utilisation == shown


@pytest.mark.parametrize(
    ("analysis", "name", "unit", "shown"),
    [
        ("drive", "settlement", "m", "1.23 mm"),
        ("drive", "tensile_strain", "", "0.123 %"),
        ("face", "range", "kPa", "0.00123 kPa"),
        ("liquefaction", "safety_factor", "", "0.00123"),
    ],
)
def test_a_value_is_shown_in_the_unit_that_a_reader_expects(analysis, name, unit, shown):
    found = check(0.001234, analysis=analysis, name=name, unit=unit)
    assert (found.shown(found.value), found.shown(None)) == (shown, "–")
