"""`tunnelkit verify`, which holds the published and the closed-form values."""

import json

import pytest
from helpers import command

from tunnelkit import cli
from tunnelkit.course.comparison import Comparison
from tunnelkit.course.shiba_okamoto import printed as shiba_okamoto
from tunnelkit.verification import verify
from tunnelkit.verification.claims import CLAIMS


@pytest.mark.parametrize("name", CLAIMS)
def test_nothing_misses_and_no_known_difference_is_stale(name):
    findings = verify(name)
    assert findings
    differing = {each.value.label: each.status for each in findings if each.status != "agrees"}
    assert differing == dict.fromkeys(CLAIMS[name].get("known", ()), "known")


def test_the_command():
    text, data = command("verify", "ring.series"), command("verify", "ring.series", "--json")
    assert (text.returncode, data.returncode, command("verify", "rings").returncode) == (0, 0, 2)
    assert all(word in text.stdout for word in ("Table 3", "2365", "0.3 %", "Known: ", "0 miss"))
    assert json.loads(data.stdout)["findings"][0]["reference"] == 2365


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
