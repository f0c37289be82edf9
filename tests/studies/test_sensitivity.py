import json

import numpy as np
import pytest
from helpers import CASES, ROOT, case_of, command, example, example_with

from tunnelkit import InputError, load_case, run
from tunnelkit.analyses.catalogue import Case
from tunnelkit.analyses.saving import save_case
from tunnelkit.case import loading
from tunnelkit.case.findings import Finding
from tunnelkit.case.keys import find_key
from tunnelkit.course.deciding import sewer
from tunnelkit.runtime.cache import forget
from tunnelkit.studies import ranges, study_sensitivity, trials
from tunnelkit.studies.console import sensitivity_text
from tunnelkit.studies.sampling import sample_shares, share_interval


def varying(data, samples=None, **inputs):
    listed = [
        {"key": key.replace("__", "."), "low": low, "high": high} for key, (low, high) in inputs.items()
    ]
    return data | {"uncertainty": {"inputs": listed} | ({"samples": samples} if samples else {})}


def test_a_linear_case_has_the_swing_the_percentiles_and_the_share_of_its_line():
    """The utilisation against blow-out is the face's pressure over a limit that does not depend on it."""
    data = example(ring=None, support=None, face={"pressure": 100})
    limit = next(x.limit for x in run(case_of(data)).findings if x.name == "blow_out")
    data["face"]["pressure"] = 0.9 * limit
    found = study_sensitivity(case_of(varying(data, 64, face__pressure=(0.7 * limit, 1.1 * limit))))
    (effect,), spread = found.inputs, next(x for x in found.samples.findings if x.name == "blow_out")
    assert (effect.key, effect.swing, effect.other_verdict) == ("face.pressure", pytest.approx(0.4), "fail")
    # Each of 64 Sobol points has a sixty-fourth of the range to itself.
    assert [spread.p5, spread.p50, spread.p95] == pytest.approx(
        limit * np.array([0.72, 0.9, 1.08]), abs=0.4 * limit / 64
    )
    assert found.samples.failing_share == pytest.approx(0.25, abs=1 / 64)
    assert found.samples.interval[0] < 0.25 < found.samples.interval[1]


def test_with_no_limit_the_inputs_are_ranked_by_the_findings():
    inputs = {"tunnel__lining__poisson": (0.1, 0.3), "motions__1__surface_displacement": (0.1, 0.35)}
    data = example("shiba-1", motions__0__surface_displacement=0.25)
    first, second = study_sensitivity(case_of(varying(data, **inputs))).to_dict()["inputs"]
    assert (first["key"], first["swing"]) == ("motions[1].surface_displacement", None)
    assert (first["finding_swing"], second["finding_swing"]) == (pytest.approx(1), 0)


def test_ishigamis_function_through_the_whole_study(monkeypatch):
    keys = [("ground", "surcharge"), ("ground", "water_table"), ("ground", "layers", 0, "cohesion")]

    def ishigami(x, y, z):
        return 20 + np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)

    def trial(job, variant):
        value = ishigami(*(variant.changes.get(key, np.pi) - np.pi for key in keys))
        return trials.VariantRun(
            (Finding(analysis="support", name="x", value=float(value), limit=28),), ("support",)
        )

    monkeypatch.setattr(trials._Job, "_trial", trial)
    ends = dict.fromkeys(
        ("ground__surcharge", "ground__water_table", "ground__layers__1__cohesion"), (0, 2 * np.pi)
    )
    found = study_sensitivity(
        case_of(varying(example(ground__layers__0__name="Ishigami"), 1024, **ends))
    ).samples
    exact = ishigami(*np.meshgrid(*[np.pi * (np.arange(-99, 100, 2) / 100)] * 3, sparse=True))
    (spread,) = found.findings
    # Three standard errors of as many independent samples, in the share that lies below each percentile.
    for share, value in ((0.05, spread.p5), (0.5, spread.p50), (0.95, spread.p95)):
        assert np.mean(exact < value) == pytest.approx(share, abs=3 * (share * (1 - share) / 1024) ** 0.5)
    # A 95 % interval misses now and then, as it does for this very seed, so it is judged over many.
    points = (np.pi * (2 * sample_shares(range(3), 1024, seed) - 1) for seed in range(200))
    failing = [int(np.sum(ishigami(*each.T) > 28)) for each in points]
    assert found.failing == failing[0]
    intervals = np.array([share_interval(count, 1024) for count in failing])
    assert np.mean((intervals[:, 0] < np.mean(exact > 28)) & (np.mean(exact > 28) < intervals[:, 1])) >= 0.95


def test_a_sample_that_cannot_be_run_is_counted_and_shown():
    data = example(ring=None, support=None, face={"pressure": 100})
    found = study_sensitivity(case_of(varying(data, 8, tunnel__depth=(0.3, 12.3))))
    samples = found.samples
    assert (samples.count, len(samples.not_run), sum(samples.verdicts.values())) == (8, 2, 8)
    assert all(x.inputs["tunnel.depth"] < 3.3 and "breaks the surface" in x.error for x in samples.not_run)
    assert samples.interval[1] >= (samples.failing + 2) / 8
    text = " ".join(sensitivity_text(found, "en").split())
    assert "2 could not be run" in text and "may matter more than is shown" in text


def test_every_assumed_and_derived_value_of_a_log_is_varied_or_named():
    case = sewer.case()
    inputs, unvaried = ranges.uncertain_inputs(case)
    doubted = {
        ("ground", "layers", index, key)
        for index, layer in enumerate(case.log.layers)
        for key, value in layer.values.items()
        if value.source in ("assumed", "derived") and key != "soil"
    }
    assert doubted <= {*(each.key for each in inputs), *unvaried}
    assert all(each.low < each.value < each.high for each in inputs)
    sand = [each for each in inputs if each.key[2:] in ((1, "vs"), (1, "friction_angle"), (1, "density"))]
    shares = dict(zip((x.key[3] for x in sand), sample_shares([x.group for x in sand], 8, 0).T, strict=True))
    assert (shares["vs"] == shares["friction_angle"]).all() and (shares["vs"] != shares["density"]).all()


def test_a_new_blow_count_moves_what_derives_from_it_and_leaves_the_log_as_it_was_read():
    case = sewer.case()
    varied = loading.parse(
        Case, case.tables, case.source, case.files, {("ground", "layers", 0, "spt_n"): 1.0}
    )
    before, after = (each.ground.layers[0] for each in (case, varied))
    assert (before.spt_n, after.vs, after.cohesion) == (8, pytest.approx(before.vs / 2), before.cohesion / 8)
    assert after.spt_counts == (0.75, 1.25) and varied.ground.layers[1:] == case.ground.layers[1:]


def test_the_examples_assumed_values_all_have_a_range_or_are_named():
    case = load_case(CASES / "metro.toml")
    inputs, unvaried = ranges.uncertain_inputs(case)
    keys = {*(each.key for each in inputs), *unvaried}
    assumed = [(*key, name) for key, table in case.walk() for name in getattr(table, "assumed", ())]
    assert [key for key in assumed if key not in keys and (*key, "reference_strain") not in keys] == []


def test_the_manual_states_every_customary_range():
    page = (ROOT / "docs" / "studies.md").read_text(encoding="utf-8")
    for name, custom in (ranges.OF_GROUND | ranges.OF_ANY_TABLE).items():
        stated = f"± {custom.high:g}" if custom.added else f"× {custom.low:g} to {custom.high:g}"
        assert any(
            stated in row for row in page.splitlines() if f"`{name}`" in row or "stiffnesses" in row
        ), name


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"key": "ground.layers[2].vs"}, r"inputs\[1\].key = .*1 to 1"),
        ({"key": "tunnel.dept"}, "did you mean depth"),
        ({"key": "ground.layers[1].soil"}, "one number"),
        ({"key": "face.pressure"}, "an analysis of the case"),
        ({"low": "3 kPa"}, r"inputs\[1\].low"),
        ({"low": 30}, "must be above low"),
        ({"key": True}, "must be text"),
        ({"high": [1]}, r"inputs\[1\].high"),
    ],
)
def test_a_bad_range_is_refused_when_the_case_is_read(given, named):
    with pytest.raises(InputError, match=named):
        case_of(example(uncertainty={"inputs": [{"key": "tunnel.depth", "low": 10, "high": 20} | given]}))


def test_the_command_ends_in_the_test_to_make(tmp_path):
    case = sewer.case(thickness=0.25, steel=1014e-6)
    data = example_with(json.loads(json.dumps(case.tables)), uncertainty={"samples": 4})
    save_case(data, case.files, path := tmp_path / "site.toml")
    done = command("sensitivity", path, "--jobs", 1, "-o", tmp_path)
    assert "1. Weigh undisturbed samples of layer 2" in " ".join(done.stdout.split()), done.stderr
    found = json.loads((tmp_path / "sensitivity.json").read_text(encoding="utf-8"))
    swings = [each["swing"] for each in found["inputs"]]
    assert swings == sorted(swings, reverse=True) and swings[0] > 0.1
    assert "judgement" in found["caveat"] and "reliability index" in found["caveat"]
    assert found["samples"]["count"] == 4


def test_the_samples_follow_the_seed():
    def medians(seed):
        data = varying(example(ring=None), 4, ground__layers__1__cohesion=(0, 20))
        data["uncertainty"]["seed"] = seed
        forget()
        return [each.p50 for each in study_sensitivity(case_of(data)).samples.findings]

    assert medians(1) == medians(1) != medians(2)


@pytest.fixture
def invented(monkeypatch):
    """A study of checks whose utilisations are a function of two inputs, each from −1 to 1."""

    def study(loads, samples=None, **more):
        def trial(job, variant):
            x, y = (variant.changes.get(("ground", key), 1) - 1 for key in ("surcharge", "water_table"))
            if (found := loads(x, y)) is None:
                return trials.VariantRun(error="refused")
            names = ("steel_stress", "concrete_stress")
            checks = zip(names, found, strict=False)
            findings = (Finding(analysis="lining", name=n, value=v, limit=1, **more) for n, v in checks)
            return trials.VariantRun(tuple(findings), variant.wanted)

        monkeypatch.setattr(trials._Job, "_trial", trial)
        forget()
        data = example(ground__surcharge=1, ground__water_table=1)
        return study_sensitivity(
            case_of(varying(data, samples, ground__surcharge=(0, 2), ground__water_table=(0, 2)))
        )

    yield study
    forget()


@pytest.mark.parametrize(
    ("loads", "said"),
    [
        (lambda x, y: [0.8 + 0.03 * x + 0.04 * y], "utilisation to 0.85, so within these ranges none"),
        (lambda x, y: [0.95, 0.7 + 0.24 * x + 0.24 * y], "together might"),
        (
            lambda x, y: [0.8 + x * y],
            "does not settle the design. With all the inputs varied at once, the case",
        ),
        (lambda x, y: None if x == 1 else [0.5], "does not settle the design. 1 input could not be run"),
        (lambda x, y: [1.1 + x * y], "it passes in"),
    ],
)
def test_the_design_is_called_settled_only_if_nothing_speaks_against_it(invented, loads, said):
    assert said in invented(loads, 8).advice()[0]


def test_a_check_between_its_bounds_is_not_said_to_fail(invented):
    assert "It is not a pass for another reason" in invented(lambda x, y: [1.1], undecided=True).advice()[0]


def test_a_check_far_from_its_limit_calls_for_no_test(invented):
    assert len(invented(lambda x, y: [0.9, 0.3 + 0.1 * x]).advice()) == 1


def test_the_advice_is_not_that_of_the_whole_case_if_analyses_were_left_out():
    data = varying(json.loads(json.dumps(sewer.case().tables)), ground__surcharge=(0, 1)) | {"face": {}}
    data["uncertainty"]["analyses"] = ["lining"]
    opening = study_sensitivity(case_of(data)).advice()[0]
    assert "does not settle the design" in opening and "left out" in opening


def test_an_input_of_a_table_that_was_taken_away_is_refused():
    case = case_of(varying(example(face={"pressure": 100}), face__pressure=(90, 110)))
    with pytest.raises(InputError, match="an analysis of the case"):
        study_sensitivity(case.only("support"))


def test_a_name_that_two_layers_have_is_refused():
    tables = {"ground": {"layers": [{"name": "Sand"}, {"name": "Clay"}, {"name": "sand"}]}}
    assert find_key("ground.layers.clay.vs", Case, tables)[0] == ("ground", "layers", 1, "vs")
    with pytest.raises(InputError, match="give a number: 1, 3"):
        find_key("ground.layers.sand.vs", Case, tables)


def test_an_overrides_curve_is_varied_and_an_unknown_water_table_is_sampled_evenly():
    curve = {"reference_strain": 1e-3, "max_damping": 0.2}
    data = json.loads(json.dumps(sewer.case().tables))
    data["ground"] |= {"water_table": 0, "assumed": ["water_table"]}
    data["ground"]["overrides"] = [{"layer": 1, "curve": curve, "assumed": ["curve"]}]
    case = case_of(data)
    inputs = {each.key[-1]: each for each in ranges.uncertain_inputs(case)[0]}
    strain = inputs["reference_strain"]
    varied = loading.parse(Case, case.tables, case.source, case.files, {strain.key: strain.high})
    assert dict(varied.ground.layers[0].curve) == curve | {"reference_strain": 2e-3}
    assert [inputs["water_table"].at(share) for share in (0.25, 0.5)] == [0.5, 1]
