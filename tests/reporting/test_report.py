import html
import json
import os
import re
import zipfile

import numpy as np
import pypdf
import pytest
import tomli_w
from helpers import case_of, command, example, metro, whole_metro

from tunnelkit import load_case, run
from tunnelkit.case.notices import Notice
from tunnelkit.core.result import Caution
from tunnelkit.files.units import parse_quantity
from tunnelkit.pages import pictures
from tunnelkit.pages.blocks import EquationBlock, FigureBlock, literal, shown
from tunnelkit.pages.notices import notice_markdown
from tunnelkit.pages.units import with_its_unit
from tunnelkit.reporting import Report
from tunnelkit.reporting.report import CHAPTERS

HOSTILE = r"""<b>a</b> *b* $c$ #d() @e \f {g} `h` [i](j) | --k "l" &amp; // <m> 1. 東"""


def assembled(data, language="en"):
    """Of a case, or with None of the whole example."""
    report = Report(run(case_of(data)) if data else whole_metro(), language)
    for topic in CHAPTERS:
        report.chapter(topic)
    return report


def texts(folder):
    """What a reader sees in each document, without white space."""
    page = (folder / "report.html").read_text(encoding="utf-8")
    with zipfile.ZipFile(folder / "report.docx") as docx:
        word = docx.read("word/document.xml").decode("utf-8")
    seen = [html.unescape(re.sub(r"<[^>]*>", "", markup)) for markup in (page, word)]
    seen.append("".join(page.extract_text() for page in pypdf.PdfReader(folder / "report.pdf").pages))
    return [re.sub(r"\s", "", text) for text in seen]


def test_users_text_stays_text(tmp_path):
    places = ("project__title", "project__author", "ground__layers__0__name", "motions__0__name")
    data = example(**{place: f"{index}{HOSTILE}" for index, place in enumerate(places)})
    assembled(data).write(tmp_path)
    for text in texts(tmp_path):
        for index in range(len(places)):
            assert f"{index}{HOSTILE}".replace(" ", "") in text


def test_jupyter_finds_no_maths_or_markup_in_users_text():
    markdown = shown(literal(HOSTILE)).data
    assert not set(re.sub(r"</?span>|&#\d+;", "", markdown)) & set("<>*$#\\`[]|&")
    assert "<span>&#36;</span>" in markdown


@pytest.mark.slow
def test_a_japanese_report(tmp_path):
    assembled(None, "ja").write(tmp_path)
    for text in texts(tmp_path):
        assert "曲げモーメント" in text
        assert "Warning" not in text
    assert 'tunnelkit Japanese"; src' in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))["warnings"][0].startswith(
        "【地震動"
    )


@pytest.mark.parametrize(
    ("key", "typed", "unit", "printed"),
    [
        ("cohesion", "2 tf/m2", "kPa", "19.61 kPa (2 tf/m²)"),
        ("youngs_modulus", "150000 tf/m2", "kPa", "1471 MPa (150000 tf/m²)"),
        ("youngs_modulus", "33 GPa", "kPa", "33 GPa"),
        ("youngs_modulus", "12345.67", "kPa", "12.34567 MPa"),
        ("allowable_shear", "0.73 MPa", "kPa", "0.73 N/mm²"),
        ("inner_steel", "3097 mm2", "m²", "3097 mm²"),
        ("crack_limit", "0.2 mm", "m", "0.2 mm"),
        ("volume_loss", "0.5 %", "", "0.5 %"),
        ("speed", "19.444444444444444", "m/s", "70 km/h"),
        ("cohesion", "0", "kPa", "0 kPa"),
    ],
)
def test_an_input_is_printed_in_a_suitable_unit(key, typed, unit, printed):
    assert with_its_unit(key, parse_quantity(typed, unit), unit).replace("\u00a0", " ") == printed


def test_a_key_is_code_and_a_users_backtick_is_not():
    caution = Caution("liquefaction.warning.not_assessed", {"layers": "1 (`a`)", "keys": "d50_mm"})
    markdown = notice_markdown(Notice(caution.key, (caution.about("`b`"),)), "en")
    assert re.findall("`([^`]*)`", markdown) == ["d50_mm"]
    assert "lack of D50 (d50_mm)" in caution.text()


@pytest.fixture(scope="module")
def logged():
    """A lining that fails, in ground from a log."""
    unused = dict.fromkeys(("motions", "liquefaction", "ring", "longitudinal", "support", "lining__joints"))
    return run(case_of(example("walkthrough", **unused)))


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_report_speaks_the_engineers_language(logged, language):
    report = Report(logged, language)
    blocks = [block for topic in ("summary", "inputs", "lining") for block in report.chapter(topic).blocks]
    text = "\n".join(x.caption if isinstance(x, FigureBlock) else x.write() for x in blocks)
    assert "40\u00a0◆" in text
    assert "`tunnel.lining.thickness`" in text
    prose = html.unescape(re.sub(r"`.*?`|\$+.*?\$+", "", text))
    assert re.findall(r"[a-z]+_[a-z_]+|overrides", prose) == []
    # The concrete and the steel are worst in one section, whose working is given once.
    lines = [line for x in blocks if isinstance(x, EquationBlock) for line in x.tex.split(r"\\")]
    assert sum(r"\sigma_{si} =" in line for line in lines) == 1


ZONE = {"left": 2, "right": 6, "top": 15, "bottom": 22, "youngs_modulus": 1e5, "poisson": 0.45}
HARMONIC = {"kind": "harmonic", "frequency": 10, "amplitude": 2}
SUPPORT = {"ring": None, "motions": None, "tunnel__lining": None}
LONGEST = ("layered and wet", "twin tunnels", "liquefied, with measured waves")
VARIANTS = {
    "layered and wet": None,
    "harmonic": example(
        ring=None, support=None, vibration={"load": HARMONIC, "slab": {"mass": 3, "frequency": 9}}
    ),
    "twin tunnels": example(
        "nishi-hatchobori",
        drive__segments=32,
        drive__improved_zones=[ZONE],
        drive__soil_model=None,
        drive__beta_j=None,
        drive__factors="computed",
    ),
    "liquefied, with measured waves": metro(
        motions=[
            {"name": "mode", "velocity_spectrum": 0.3},
            {"name": "cosine", "velocity_spectrum": 0.3, "method": "cosine", "seismic_coefficient": 0.2},
            {
                "name": "own",
                "level": "2-I",
                "spectrum": {"period": [0, 0.5, 4], "acceleration": [3, 9, 2]},
                "suite_size": 1,
                "duration": 20,
            },
            {
                "name": "filtered",
                "record": "synthetic-record.csv",
                "applied_at": "surface",
                "method": "spectrum",
            },
        ],
        site={"period": "exact", "subdivide": False, "strength_factors": [1], "effective_stress": True},
        liquefaction={"edition": 2017, "profile": "modulus"},
        waves={"periods": [0.2, 1, 3], "love": [150, 300, 450]},
        longitudinal={"springs": "elastic"},
        ground__layers__1__reduction_factor=0.2,
        ground__layers__3__d50_mm=None,
        ground__layers__3__vs=None,
        ground__layers__3__assumed=[],
        ring=None,
        support=None,
        lining=None,
    ),
    "collapse": example(
        **SUPPORT,
        ground__layers__0__friction_angle=0,
        ground__layers__0__cohesion=25,
        ground__layers__0__youngs_modulus=2e4,
        face={"pressure": 30},
        drive={"soil_model": "mohr_coulomb", "beta_t": 1, "segments": 32},
    ),
    "line source": example("tamura", vibration__highest_frequency=16),
    "uniform": example("shiba-2"),
    "metal, loosening": example(
        "nishi-hatchobori",
        drive=None,
        support={},
        lining={
            "material": "metal",
            "allowable_steel": 2e5,
            "earth_pressure": "loosening",
            "plates": {"skin_thickness": 0.004, "rib_spacing": 0.4, "rib_area": 2e-3, "rib_inertia": 1e-5},
            "joints": {"bolts": 4, "bolt_area": 5e-4, "bolt_depth": 0.15, "bolt_grade": 10.9},
            "construction": {
                "jack_thrust": 400,
                "shoe_length": 0.5,
                "grout_pressure": 200,
                "segment_angle": 60,
            },
        },
    ),
    "limit states, with water inside": example(
        "walkthrough", motions=None, liquefaction=None, ring=None, longitudinal=None, lining__code="jsce"
    ),
    "eurocode, with fibres": example(
        "walkthrough",
        **dict.fromkeys(
            ("motions", "liquefaction", "ring", "longitudinal", "lining__construction__bursting_steel")
        ),
        lining__code="eurocode",
        lining__residual_strength=4e3,
        lining__moment_increase=0,
        lining__joints__law="constant",
        tunnel__lining__rigidity_ratio=1,
    ),
    "clay": example(
        **SUPPORT, ground__layers__0__friction_angle=0, ground__water_table=1, support__pressure=9
    ),
    "zeta 2": example(**SUPPORT, ground__layers__0__friction_angle=19.4712206, ground__surcharge=20),
    "unsupported": example(**SUPPORT, ground__layers__0__cohesion=500, support__pressure=0),
    "ground alone": example(
        ring=None,
        support=None,
        tunnel=None,
        ground__layers__0__curve={"reference_strain": 1e-3, "max_damping": 0.2},
    ),
}


def evaluate(tex):
    """The value of a substituted formula, or None if it still has a symbol in it."""
    text = re.sub(r"\\,\\mathrm.*|\\left|\\right|&|\\,", "", tex)
    text = re.sub(r"([\d.]+)\{\\times\}10\^\{(-?\d+)\}", r"(\1*10**\2)", text)
    text = (
        re.sub(r"([\d.]+)°", r"(\1*pi/180)", text)
        .replace(r"\times", "*")
        .replace("^", "**")
        .replace("_{10}", "")
    )
    for _ in range(4):  # From the innermost braces out.
        text = re.sub(r"(\*\*|\\sqrt)\{([^{}]*)\}", r"\1(\2)", text)
        text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", text)
    text = re.sub(r"\\ln ([\d.]+)", r"ln(\1)", text).replace("\\", "")
    text = re.sub(r"(?<=[\d)])\s*(?=[(a-z])", "*", text)
    names = {
        "pi": np.pi,
        "e": np.e,
        "ln": np.log,
        "log": np.log10,
        "tan": np.tan,
        "cos": np.cos,
        "cosh": np.cosh,
        "sqrt": np.sqrt,
        "cot": lambda x: 1 / np.tan(x),
    }
    if set(re.findall(r"[A-Za-z_]+", text)) - set(names) or "{" in text:
        return None
    return eval(text, names)


@pytest.mark.parametrize(
    "variant", [pytest.param(x, marks=pytest.mark.slow if x in LONGEST else []) for x in VARIANTS]
)
def test_the_substituted_values_give_the_printed_results(variant, tmp_path, monkeypatch):
    # Each figure is still drawn, but nothing here looks at its pixels.
    monkeypatch.setattr(pictures, "DPI", 40)
    report, checked = assembled(VARIANTS[variant]), 0
    equations = [
        b for chapter in report.chapters.values() for b in chapter.blocks if isinstance(b, EquationBlock)
    ]
    for equation in equations:
        body = equation.tex.removeprefix(r"\begin{aligned}").removesuffix(r"\end{aligned}")
        for statement in re.split(r"\\\\|, *(?:\\q?quad|&)", body):
            values = [
                value
                for side in statement.split("=")
                if side.strip("& ") and (value := evaluate(side)) is not None
            ]
            if len(values) > 1:
                # Each input is rounded to four figures.
                assert values[-2] == pytest.approx(values[-1], rel=4e-3, abs=1e-9), statement
                checked += 1
    assert checked >= len(equations) / 2
    assert len(report.write(tmp_path)) == 4


def test_the_summary_marks_what_stands_on_ground_out_of_range():
    def summary(data):
        chapter = Report(run(case_of(data))).chapter("summary")
        return [row[3] for block in chapter.blocks for row in getattr(block, "rows", ())]

    case = metro(support=None, face=None, lining=None)
    strong = case["motions"][1]
    obeyed = summary(
        case | {"motions": [{"name": "L2", "level": "2-II", "spectrum": "jra", "method": "spectrum"}]}
    )
    nonlinear = summary(case | {"motions": [strong]})
    assert obeyed and all("‡" in value for value in obeyed)
    assert nonlinear and not any("‡" in value for value in nonlinear)


def test_the_report_has_the_results_of_run(tmp_path):
    """The report has two workers and a cache. `run` has neither."""
    data = example(
        motions=[
            {
                "name": "L2",
                "level": "2-II",
                "spectrum": "jra",
                "method": "nonlinear",
                "suite_size": 1,
                "duration": 20,
            }
        ],
        site={"strength_factors": [1]},
        ring__finite_element=True,
        support__limit_analysis=False,
        vibration={"load": HARMONIC},
    )
    (path := tmp_path / "site.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
    environment = os.environ | {"TUNNELKIT_CACHE": str(tmp_path / "cache")}
    done = command("report", path, "-o", tmp_path / "report", "--jobs", 2, env=environment)
    assert done.returncode == 0, done.stderr
    alone = run(load_case(path)).to_json()
    assert (tmp_path / "report" / "results.json").read_text(encoding="utf-8") == alone
    assert json.loads(alone).keys() >= {"site", "ring", "support", "vibration"}
    assert any((tmp_path / "cache").iterdir())
