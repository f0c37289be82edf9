"""`tunnelkit verify`, which holds the published and the closed-form values."""

import json
import math

import pytest
from helpers import command

from tunnelkit.cli import commands as cli
from tunnelkit.course.comparison import Comparison, Overlap
from tunnelkit.course.shiba_okamoto import printed as shiba_okamoto
from tunnelkit.verification import verify
from tunnelkit.verification.claims import CLAIMS, JudgedClaim, describe


@pytest.mark.parametrize("name", CLAIMS)
def test_nothing_misses_and_no_known_difference_is_stale(name):
    findings = verify(name)
    assert findings
    assert set(CLAIMS[name].get("own", ())) <= {each.value.label for each in findings}
    differing = {each.value.label: each.status for each in findings if each.status != "agrees"}
    assert differing == dict.fromkeys(CLAIMS[name].get("known", ()), "known")


def test_the_command(monkeypatch, capsys):
    def status(*arguments):
        monkeypatch.setattr("sys.argv", ["tunnelkit", "verify", *arguments])
        with pytest.raises(SystemExit) as ended:
            cli.main()
        return ended.value.code

    text = command("verify", "ring.series")
    assert (text.returncode, status("ring.series", "--json"), status("rings")) == (0, 0, 2)
    assert all(word in text.stdout for word in ("Table 3", "2365", "0.3 %", "Known: ", "0 miss"))
    assert json.loads(capsys.readouterr().out)["findings"][0]["reference"] == 2365


@pytest.mark.parametrize("key", ["max_moment", "max_axial"], ids=["one that agreed", "a known one"])
def test_a_value_that_moves_by_a_percent_exits_1(monkeypatch, capsys, key):
    series = shiba_okamoto.PAPER["table_3"]["series"]
    monkeypatch.setitem(series, key, [f"{1.01 * float(series[key][0]):.0f}", *series[key][1:]])
    monkeypatch.setattr("sys.argv", ["tunnelkit", "verify", "ring.series"])
    with pytest.raises(SystemExit, match="1"):
        cli.main()
    assert capsys.readouterr().out.count("MISS") == 1


def test_an_array_is_judged_at_its_worst_point():
    assert Comparison.of("", [10, 1, 2j], [10, 1.1, 2.5j]).difference == pytest.approx(0.05)
    assert Comparison.within("", (1, 2), [0.9, 1.5, 2.1]).difference == pytest.approx(-0.1)
    assert Comparison.each("", [10, 1], [10.5, 1.1]).difference == pytest.approx(0.1)
    assert math.isnan(Comparison.each("", [10, 1], [10.5, math.nan]).difference)


@pytest.mark.parametrize(
    ("ours", "gap"),
    [((0, 1.2), 0), ((1.2, 1.3), 0), ((0, 3), 0), ((2, 3), 0), ((2.1, 3), 0.01), ((-1, 0.8), -0.02)],
)
def test_brackets_agree_only_if_they_overlap_and_both_are_shown(ours, gap):
    finding = JudgedClaim("a.b", {"source": "", "tolerance": 0}, Overlap.between("", (1, 2), ours, 10))
    assert finding.value.difference == pytest.approx(gap)
    assert finding.status == ("MISS" if gap else "agrees")
    assert finding.to_dict().items() >= {"reference_range": [1, 2], "our_range": list(ours)}.items()
    text = describe([finding])
    assert "1 to 2" in text and f"{ours[0]} to {ours[1]}" in text and ("overlaps" in text) == (not gap)


@pytest.mark.parametrize("ours", [(1.6, 1.4), (math.nan, 2)])
def test_bounds_that_cross_overlap_nothing(ours):
    with pytest.raises(RuntimeError, match="no bracket"):
        Overlap.between("", (1, 2), ours, 1)
