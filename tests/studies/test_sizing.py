import json
import os
import signal
from copy import deepcopy
from itertools import combinations, product

import numpy as np
import pytest
from helpers import CASES, ROOT, case_of, command, example, example_with
from hypothesis import given, settings
from hypothesis import strategies as st

from tunnelkit import InputError, load_case, run
from tunnelkit.analyses.saving import save_case
from tunnelkit.batch import size_alignment
from tunnelkit.case.findings import Finding
from tunnelkit.course.deciding import sewer
from tunnelkit.reporting import Report
from tunnelkit.seismic.site import equivalent_linear
from tunnelkit.studies import size_segment
from tunnelkit.studies.candidates import THICKNESS, Candidate, sizes_for
from tunnelkit.studies.console import sizing_text
from tunnelkit.studies.cover import cover
from tunnelkit.studies.saving import save_sized
from tunnelkit.studies.sizing import Search, Sizing
from tunnelkit.studies.trials import Runner, Variant, VariantRun

SIZES = {"thickness": [0.2, 0.25, 0.4], "steel": [1014e-6, 2292e-6]}


def sewer_with(**changes):
    return example_with(json.loads(json.dumps(sewer.case(sizing=SIZES).tables)), **changes)


def saved(folder, **changes):
    save_case(sewer_with(**changes), sewer.case().files, path := folder / "site.toml", "# My own remark\n")
    return path


def test_it_agrees_with_running_every_candidate():
    found, passing = size_segment(sewer.case(sizing=SIZES)), []
    for candidate, (thickness, steel) in zip(found.candidates, product(*SIZES.values()), strict=True):
        alone = run(sewer.case(thickness=thickness, steel=steel))
        assert (candidate.verdict, candidate.utilisation) == (alone.verdict, alone.governing.utilisation)
        passing += [(thickness, steel)] * (alone.verdict == "pass")
    assert found.chosen.size == min(passing) == (0.2, 2292e-6)
    ring = np.pi * (5.5**2 - 5.1**2) / 4
    assert found.chosen.concrete_volume + found.chosen.steel_volume == pytest.approx(ring)


def test_a_thin_ring_is_chosen_where_both_a_thinner_and_a_thicker_fail():
    dry = {"ground__water_table": 20, "lining__lateral_ratio": 0.36, "lining__subgrade_modulus": 8e4}
    limits = {
        "lining__allowable_steel": 171e3,
        "lining__allowable_concrete": 3e4,
        "lining__allowable_shear": 730,
    }
    sizes = {"thickness": [0.2, 0.25, 0.4], "steel": [2292e-6]}
    found = size_segment(case_of(sewer_with(**dry, **limits, sizing=sizes)))
    assert [candidate.verdict for candidate in found.candidates] == ["fail", "pass", "fail"]
    assert found.chosen.thickness == 0.25


def test_what_no_segment_mends_stops_them_all_until_it_is_set_aside(tmp_path):
    case = case_of(sewer_with(face={"pressure": 1}, lining__reinforcement__bar_diameter=0.019))
    found = size_segment(case)
    assert (found.chosen, found.nearest.size) == (None, (0.2, 2292e-6))
    assert [finding.key for finding in found.stops] == ["face.collapse"]
    assert "--set-aside face.collapse" in " ".join(sizing_text(found, "en").split())
    found = size_segment(case, set_aside=["face"])
    assert found.chosen.size == (0.2, 2292e-6) and [x.key for x in found.unmet] == ["face.collapse"]
    text = " ".join(sizing_text(found, "en").split())
    assert "still does not pass" in text and "bars of 19 mm, at a spacing of 124 mm" in text
    assert "count in no candidate's verdict" in text and "§" in text.partition("mm \\ mm²")[2]
    assert "Only the checks that the case has the keys for were made" in text
    written = save_sized(case, found.chosen, tmp_path / "sized.toml").read_text(encoding="utf-8")
    assert "still does not pass, because of face.collapse" in written


def test_a_doubt_that_is_set_aside_is_still_named():
    checked = Finding(analysis="lining", name="steel_stress", value=0.5, limit=1)
    doubted = Finding(analysis="face", name="collapse", value=1, reliable=False)
    trial, aside = VariantRun((checked, doubted), ("lining", "face")), ("face",)
    best = Candidate(thickness=0.2, steel=None, outer_diameter=5, trial=trial, set_aside=aside, whole=True)
    found = Sizing(case=sewer.case(), candidates=(best,), set_aside=aside)
    assert (found.chosen, found.unmet) == (best, (doubted,))


def test_the_nearest_names_the_analyses_that_it_was_not_run_through():
    found = size_segment(
        case_of(sewer_with(face={"pressure": 1}, sizing={"thickness": [0.2], "steel": [3e-4]}))
    )
    assert not found.nearest.whole and "may stop it too" in " ".join(sizing_text(found, "en").split())


def test_a_candidate_in_doubt_or_unfit_is_shown_and_not_chosen():
    short = {"ground__bedrock_depth": 40, "tunnel__depth": 30, "sizing__thickness": [0.1, 0.5]}
    found = size_segment(case_of(sewer_with(**short, sizing__steel=[6e-3])))
    assert "inner_cover" in found.candidates[0].error
    assert "Each candidate 100 mm thick: " in sizing_text(found, "en")
    assert Variant.of(sewer.case(), ()).source == "sewer.toml"
    assert (found.chosen, found.nearest.verdict) == (None, "in_doubt")


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"lining": None}, "lining: is missing"),
        ({"tunnel__lining__density": None, "tunnel__lining__weight": 6}, "tunnel.lining.weight = 6"),
        ({"sizing__set_aside": ["lining"]}, 'set_aside "lining"'),
        ({"sizing__set_aside": ["lining.uplfit"]}, 'set_aside "lining.uplfit"'),
        ({"sizing__thickness": ["25 kPa"]}, r"sizing.thickness\[1\]"),
    ],
)
def test_a_case_that_cannot_be_sized_is_refused(changes, named):
    with pytest.raises(InputError, match=named):
        size_segment(case_of(sewer_with(**changes)))


def test_a_new_segment_needs_no_new_site_response(monkeypatch):
    data = sewer_with(motions=example("walkthrough")["motions"][:1], ring={"finite_element": False})
    data["motions"][0]["scale_to_peak"] = 0.987
    built, own = [], equivalent_linear.make_column
    monkeypatch.setattr(equivalent_linear, "make_column", lambda *x, **y: built.append(1) or own(*x, **y))
    assert all(candidate.verdict for candidate in size_segment(case_of(data)).candidates)
    assert len(built) == 1


class Invented(Runner):
    """Its lining's and its face's checks are met or not as a table says, by section and thickness."""

    def __init__(self, table):
        super().__init__(1, None, None)
        self.table = table

    def run(self, what, variants, groups=None):
        def trial(variant):
            met = self.table[variant.tables["tunnel"]["depth"] - 10][
                round(100 * variant.changes[THICKNESS]) - 20
            ]
            ran = [name for name in ("lining", "face") if name in variant.wanted]
            used = {name: 0.5 if met[name == "face"] else 2 for name in ran}
            return VariantRun(
                tuple(Finding(analysis=x, name="x", value=y, limit=1) for x, y in used.items()), tuple(ran)
            )

        return list(map(trial, variants))


SECTIONS = [
    sewer_with(
        face={}, tunnel__depth=10 + n, sizing={"thickness": [0.2, 0.21, 0.22, 0.23, 0.24], "steel": [1e-3]}
    )
    for n in range(5)
]
MET = st.tuples(st.booleans(), st.sampled_from([True, True, False]))


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.lists(st.lists(MET, min_size=5, max_size=5), min_size=1, max_size=5))
def test_the_fewest_types_are_those_of_trying_every_set(table):
    cases = [case_of(data) for data in SECTIONS[: len(table)]]
    sizes, names = sizes_for(cases[0]), [str(n) for n in range(len(table))]
    found = cover(Search(cases, (), Invented(table)), names, {})
    serving = {
        name: {i for i, met in enumerate(row) if all(met)} for name, row in zip(names, table, strict=True)
    }
    served = [each for each in serving.values() if each]
    sets = ({*x} for count in range(6) for x in combinations(range(5), count))
    assert len(found.types) == len(next(x for x in sets if all(x & each for each in served)))
    assert set(found.uncovered) == {name for name in names if not serving[name]}
    assert all(sizes.index(x.size) in serving[name] and x.whole for name, x in found.assigned.items())


def test_each_section_keeps_its_own_diameter_candidates_and_findings_set_aside():
    only = {"thickness": [0.21], "steel": [1e-3]}
    changes = [
        {},
        {"tunnel__outer_diameter": 6},
        {"sizing": only},
        {"sizing": only | {"set_aside": ["face"]}},
    ]
    tables = [SECTIONS[0], *(example_with(deepcopy(SECTIONS[n]), **changes[n]) for n in (1, 2, 3))]
    met = [[(True, True)] * 5] * 2 + [[(True, True), *[(True, False)] * 4]] * 2
    found = cover(Search(list(map(case_of, tables)), (), Invented(met)), "ABCD", {})
    types = [(x.outer_diameter, x.thickness, x.sections) for x in found.types]
    assert (types, found.uncovered) == ([(5.5, 0.21, ("A", "D")), (6, 0.2, ("B",))], ("C",))


def test_an_alignment_is_covered_and_a_bad_row_is_named(tmp_path):
    rows = "name,tunnel.depth,lining.lateral_ratio\nA,10,0.6\nB,15,0.45\nC,deep,0.45\n"
    (table := tmp_path / "sections.csv").write_text(rows, encoding="utf-8")
    found = size_alignment(saved(tmp_path), table)
    assert [(x.thickness, x.steel, x.sections) for x in found.types] == [(0.2, 2292e-6, ("A", "B"))]
    assert found.sections["A"].chosen.steel == 1014e-6
    assert found.uncovered == ("C",) and "deep" in found.errors["C"]


def test_the_command_writes_a_new_case_that_passes_and_never_replaces_one(tmp_path):
    path, before = saved(tmp_path), (tmp_path / "site.toml").read_bytes()
    (mine := tmp_path / "site-sized.toml").write_text("# mine", encoding="utf-8")
    done = command("size", path, "--json", "--jobs", 2, "--fresh", "-o", tmp_path, "--strict")
    assert done.returncode == 0, done.stderr
    found, written = json.loads(done.stdout), tmp_path / "site-sized-2.toml"
    assert found["candidates"] == size_segment(load_case(path)).to_dict()["candidates"]
    assert (found["case"], path.read_bytes(), mine.read_text(encoding="utf-8")) == (
        str(written),
        before,
        "# mine",
    )
    assert run(load_case(written)).governing.utilisation == found["chosen"]["utilisation"]
    assert "# My own remark" in written.read_text(encoding="utf-8")
    assert (tmp_path / "sizing.png").read_bytes().startswith(b"\x89PNG")


def test_a_study_that_is_killed_goes_on_where_it_was(tmp_path):
    path = saved(tmp_path, ground__surcharge=1.25)
    # Killed from within at its fourth variant, so that no clock decides how far it came.
    # It is only watched, since a program that was changed keeps nothing.
    watcher = f"""
import os, sys
count = iter(range(99))
def watch(frame, event, argument):
    if frame.f_code.co_name == "run_some" and next(count) == 4:
        os.kill(os.getpid(), {signal.SIGTERM:d})
sys.settrace(watch)
"""
    (tmp_path / "sitecustomize.py").write_text(watcher, encoding="utf-8")
    watched = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}
    assert command("size", path, "--jobs", 1, "-o", tmp_path / "out", env=watched).returncode
    done = command("size", path, "--jobs", 1, "-o", tmp_path / "out")
    assert "Candidates: 2 to run, 4 kept from before" in done.stderr
    assert "The lightest segment that passes is 200 mm" in done.stdout


def test_a_cluster_gives_the_same():
    from distributed import LocalCluster

    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    case = case_of(sewer_with(ground__surcharge=2.5))
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **local) as cluster:
        found = size_segment(case, scheduler=cluster.scheduler_address)
    for candidate in found.candidates:
        data = sewer_with(ground__surcharge=2.5, tunnel__lining__thickness=candidate.thickness)
        data["lining"]["reinforcement"] |= dict.fromkeys(("inner_steel", "outer_steel"), candidate.steel)
        assert candidate.utilisation == run(case_of(data)).governing.utilisation


@pytest.mark.parametrize("language", ["en", "ja"])
def test_each_table_adds_its_chapter_to_the_report(language):
    ranges = {"inputs": [{"key": "lining.lateral_ratio", "low": 0.3, "high": 0.5}], "samples": 4}
    report = Report(run(case_of(sewer_with(uncertainty=ranges))), language)
    for topic, number in (("sizing", "2292"), ("uncertainty", "0.3")):
        blocks = report.chapter(topic).blocks
        assert number in "".join(block.write() for block in blocks)
        assert [block.picture.png[1:4] for block in blocks if hasattr(block, "picture")] == [b"PNG"]
    assert Report(run(load_case(CASES / "shiba-1.toml"))).chapter("sizing") is None
