import re
import time
import tomllib
from datetime import UTC, datetime
from functools import partial
from multiprocessing import active_children
from pathlib import Path

import pytest
from helpers import CASES

from tunnelkit import load_case, run
from tunnelkit.core.words import Words
from tunnelkit.workbench import Workbench, panel
from tunnelkit.workbench.job import BackgroundCall

SIZED = """
format = 1
ground.dry = true
ground.layers = [{ thickness = 40, unit_weight = 18, cohesion = 0, friction_angle = 35 }]
sizing = { thickness = [0.25, 0.35], steel = ["3097 mm2"] }

[tunnel]
depth = 15
outer_diameter = 5.5
lining = { thickness = 0.2, youngs_modulus = "33 GPa", density = 2.6 }

[lining]
lateral_ratio = 0.45
subgrade_modulus = "20 MN/m3"
allowable_concrete = "16 MPa"
allowable_steel = "200 MPa"
allowable_shear = "0.73 MPa"
reinforcement = { inner_steel = "1014 mm2", outer_steel = "1014 mm2", inner_cover = 0.05, outer_cover = 0.05 }
"""


class JobInPlace:
    """Starting a process costs more than these runs do. The last test and the browser's use the real Job."""

    running = False

    def __init__(self, work, progress, ended):
        ended("done", work(progress=progress))

    def wait(self):
        pass


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(panel, "BackgroundCall", JobInPlace)
    return Workbench(CASES / "shiba-1.toml")


@pytest.fixture
def logged(bench):
    bench.draft.data["tunnel"] |= {"depth": 12, "outer_diameter": 5.5}
    upload(bench.log_upload, "log.xml", "synthetic-log.xml")
    return bench


def upload(widget, name, source):
    content = memoryview((CASES / source).read_bytes())
    widget.value = [
        {
            "name": name,
            "type": "",
            "size": len(content),
            "content": content,
            "last_modified": datetime.now(UTC),
        }
    ]


def comments(path):
    return re.findall("#.*", path.read_text(encoding="utf-8"))


def edit(bench, *table, **texts):
    bench.table.value = table
    for key, text in texts.items():
        bench.fields[key].value = text


def test_from_uploads_to_a_report(bench, monkeypatch):
    upload(bench.log_upload, "柱状図.xml", "synthetic-log.xml")
    upload(bench.record_upload, "wave.csv", "synthetic-record.csv")
    edit(bench, "motions", 1, applied_at="outcrop", scale_to_peak="150 Gal")
    edit(bench, "tunnel", depth="12", outer_diameter="550 cm")
    edit(bench, "ring", finite_element="false")
    bench.buttons["Run"].click()
    assert bench.results.site["wave"].outcrop_acceleration == pytest.approx(1.5)
    assert (bench.results.ground.thickness, bytes(bench.image.value)[1:4]) == (24, b"PNG")
    # The browser's test makes the report itself. Here it is enough that the file for it gives these results.
    monkeypatch.setattr(
        panel.reporting, "make_report", lambda *_, **__: [Path("reports/my-case/report.html")]
    )
    bench.buttons["Report"].click()
    assert run(load_case("my-case.toml")).to_json() == bench.results.to_json() and bench.links.outputs


@pytest.mark.parametrize("case", sorted(CASES.glob("*.toml")), ids=lambda path: path.name)
def test_retyping_every_value_and_saving_changes_nothing(case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bench = Workbench(case)
    for _, key in bench.table.options:
        bench.table.value = key
        assumed = [name for name in bench.fields if bench.draft.is_assumed((*key, name))]
        for name in bench.fields:
            bench.draft.type_in((*key, name), bench.fields[name].value)
        for name in assumed:
            bench.draft.assume((*key, name), True)
    bench.buttons["Save"].click()
    saved, given = (dict(load_case(path).walk()) for path in ("my-case.toml", case))
    assert saved.keys() == given.keys()
    for key, table in given.items():
        own = {name for name in type(table).model_fields if not table.subtables(name)} - {"assumed"}
        assert saved[key].model_dump(include=own) == table.model_dump(include=own)
        assert set(getattr(saved[key], "assumed", ())) == set(getattr(table, "assumed", ()))
    assert comments(Path("my-case.toml")) == comments(case)


def test_an_edit_takes_the_old_results_away_and_a_fault_is_shown_as_text(bench):
    bench.buttons["Run"].click()
    edit(bench, "tunnel", depth="<b>deep</b>")
    assert bench.results is None and "tk-stale" in bench.outcome._dom_classes
    assert "allowed" in bench.editor.form.faults["depth"].value
    assert "<b>deep" not in bench.editor.faults.value and not bench.editor.form.faults["outer_diameter"].value
    bench.buttons["Run"].click()
    assert "tunnel.depth = &quot;&lt;b&gt;deep" in bench.status.value


def test_tables_come_and_go(bench):
    bench.table.value = ("ring",)
    bench.buttons["Remove"].click()
    bench.addition.value = ("site",)
    bench.buttons["Add"].click()
    bench.buttons["Save"].click()
    results = run(load_case("my-case.toml"))
    assert (results.ring, list(results.site)) == (None, ["100 Gal"])


def test_it_replaces_only_its_own_file(bench, tmp_path):
    for depth in (20, 21):
        edit(bench, "tunnel", depth=str(depth))
        bench.buttons["Save"].click()
        assert load_case("my-case.toml").tunnel.depth == depth
    bench.source.value = "my-case.toml"
    bench.buttons["Load"].click()
    bench.buttons["Save"].click()
    assert "Saved" in bench.status.value
    (tmp_path / "my-case.toml").write_text("# mine", encoding="utf-8")
    bench.buttons["Save"].click()
    assert "exists already" in bench.status.value
    assert (tmp_path / "my-case.toml").read_text(encoding="utf-8") == "# mine"


def test_an_upload_loses_nothing(bench):
    edit(bench, "ground", surcharge="50")
    bench.editor.form.assumed["surcharge"].value = True
    upload(bench.log_upload, "junk.xml", "starter.toml")
    assert "layers" in bench.draft.data["ground"]
    upload(bench.log_upload, "log.xml", "synthetic-log.xml")
    assert bench.draft.data["ground"] == {"file": "log.xml", "surcharge": 50, "assumed": ["surcharge"]}
    assert not bench.log_upload.value
    for source in ("synthetic-record.csv", "sections.csv"):
        upload(bench.record_upload, "wave.csv", source)
    assert [motion["record"] for motion in bench.draft.data["motions"][1:]] == ["wave.csv", "wave-2.csv"]


def test_the_section_follows_an_edit_and_the_last_run_stands_beside_this_one(bench):
    edit(bench, "ring", finite_element="false")
    bench.buttons["Run"].click()
    first, section = bench.results.ring["100 Gal"].max_moment, bytes(bench.image.value)
    edit(bench, "tunnel", depth="24")
    assert bytes(bench.image.value) != section
    bench.buttons["Run"].click()
    second, shown = bench.results.ring["100 Gal"].max_moment, bench.outcome.decision.value
    assert re.search(rf"{second:.0f} kN·m/m.*{first:.0f} kN·m/m", shown)
    assert "<td>Tunnel / Depth of the axis</td><td>25</td><td>24</td>" in shown
    _, figures = bench.outcome.analyses.children[0].children
    assert any("image/png" in output["data"] for output in figures.outputs)


def test_labels_and_choices_follow_the_language(bench):
    bench.language.value = "ja"
    bench.table.value = ("ground", "layers", 0)
    assert bench.fields["thickness"].description == f"{Words('ja')('inputs.key.thickness')} (m)"
    assert dict(bench.fields["soil"].options).keys() & {"sand", "clay"} == set()
    assert bench.buttons["Run"].description == "計算"


def test_a_cell_of_a_log_is_marked_and_typing_in_it_overrides_that_layer_alone(logged):
    bench = logged
    cells, before = bench.editor.layers.cells, bench.draft.case().ground.layers
    assert "tk-assumed" in cells[1, "density"]._dom_classes and "tk-derived" in cells[1, "vs"]._dom_classes
    cells[1, "vs"].field.value = "fast"
    assert "tk-faulty" in bench.editor.layers.cells[1, "vs"]._dom_classes
    cells[1, "vs"].field.value = "123"
    after = bench.draft.case().ground.layers
    assert [x.vs for x in after] == [123 if i == 1 else x.vs for i, x in enumerate(before)]
    assert cells[1, "vs"]._dom_classes == ()
    cells[1, "vs"].field.value = ""
    assert bench.draft.case().ground.layers == before and "overrides" not in bench.draft.data["ground"]


def test_an_edit_leaves_alone_the_field_that_is_typed_in_next(logged):
    cells, changes = logged.editor.layers.cells, []
    cells[1, "youngs_modulus"].field.observe(changes.append)
    cells[1, "spt_n"].field.value = "7"
    assert (cells[1, "youngs_modulus"].logged.value, changes) == ("4900", [])


def test_the_table_shows_the_override_that_wins_and_opening_a_layer_changes_nothing(logged):
    overrides = [{"layer": 2, "spt_n": 30}, {"where_soil": "sand", "spt_n": 10}]
    logged.draft.data["ground"]["overrides"] = overrides
    logged.editor.changed()
    grid = logged.editor.layers
    assert (grid.cells[1, "spt_n"].field.value, grid.cells[1, "spt_n"].logged.value) == ("", "10")
    next(x for x in grid.grid.children if getattr(x, "description", "") == "2 …").click()
    assert logged.draft.case().ground.layers[1].spt_n == 10
    grid.cells[1, "spt_n"].field.value = "20"
    assert logged.draft.case().ground.layers[1].spt_n == 20


def test_typing_in_a_divided_layer_leaves_its_part_in_the_bedrock_alone(bench):
    rows = [f'"DATA","A","{depth}.5","{5 if depth < 10 else 50}"' for depth in range(16)]
    text = [
        '"GROUP","GEOL"',
        '"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"',
        '"UNIT","","m","m",""',
        '"DATA","A","0","16","SAND"',
        '"GROUP","ISPT"',
        '"HEADING","LOCA_ID","ISPT_TOP","ISPT_NVAL"',
        '"UNIT","","m",""',
    ]
    bench.draft.data = {"format": 1}
    bench.draft.use_log("log.ags", "\n".join([*text, *rows, ""]).encode())
    bench.editor.changed(("ground",))
    before = bench.draft.site().ground
    bench.editor.layers.cells[0, "vs"].field.value = "150"
    after = bench.draft.site().ground
    assert ([x.vs for x in after.layers], after.thickness, after.bedrock) == (
        [150],
        before.thickness,
        before.bedrock,
    )


def test_a_faulty_case_never_shows_the_layers_of_the_last_log(logged, tmp_path):
    text = 'format = 1\n[ground]\nfile = "other.xml"\n[[ground.overrides]]\nlayer = 1\nvs = "fast"\n'
    (tmp_path / "other.toml").write_text(text, encoding="utf-8")
    logged.source.value = "other.toml"
    logged.buttons["Load"].click()
    assert not logged.editor.layers.cells


def test_an_emptied_density_does_not_become_a_unit_weight(bench):
    bench.editor.layers.cells[0, "density"].field.value = ""
    assert (0, "unit_weight") not in bench.editor.layers.cells


def test_a_report_of_earlier_values_is_not_offered_as_current(bench, monkeypatch):
    def report(*_, **__):
        edit(bench, "tunnel", depth="30")
        return [Path("reports/my-case/report.html")]

    monkeypatch.setattr(panel.reporting, "make_report", report)
    bench.buttons["Report"].click()
    assert "earlier values" in bench.status.value and not bench.links.outputs


def test_the_chosen_segment_goes_into_the_case_unless_the_case_has_changed(bench):
    bench.draft.data = tomllib.loads(SIZED)
    bench.editor.changed(("tunnel",))
    bench.buttons["Size"].click()
    edit(bench, "tunnel", depth="16")
    assert bench.study.adopt.disabled and "tk-stale" in bench.study._dom_classes
    edit(bench, "tunnel", depth="15")
    bench.study.adopt.click()
    case, chosen = bench.draft.case(), bench.study.found.chosen.size
    assert case.tunnel.lining.thickness == chosen.thickness != 0.2
    assert case.lining.reinforcement.inner_steel == case.lining.reinforcement.outer_steel == chosen.steel
    assert bench.fields["thickness"].value == str(chosen.thickness)
    bench.buttons["Run"].click()
    assert bench.results.verdict == "pass"


def test_long_work_says_where_it_is_and_can_be_stopped():
    said, ended, others = [], [], set(active_children())
    job = BackgroundCall(
        partial(run, load_case(CASES / "metro.toml")), said.append, lambda *how: ended.append(how)
    )
    while job.running and not said:
        time.sleep(0.05)
    job.stop()
    assert said and ended == [("stopped", None)]
    assert set(active_children()) <= others
