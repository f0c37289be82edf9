import re
import time
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import psutil
import pytest
from helpers import CASES

from tunnelkit import load_case, run
from tunnelkit.words import Words
from tunnelkit.workbench import Workbench
from tunnelkit.workbench.job import Job


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Workbench(CASES / "shiba-1.toml")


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


def test_from_uploads_to_a_report(bench, tmp_path):
    upload(bench.log_upload, "柱状図.xml", "synthetic-log.xml")
    upload(bench.record_upload, "wave.csv", "synthetic-record.csv")
    edit(bench, "motions", 1, applied_at="outcrop", scale_to_peak="150 Gal")
    edit(bench, "tunnel", depth="12", outer_diameter="550 cm")
    edit(bench, "ring", finite_element="false")
    bench.buttons["Run"].click()
    assert bench.results.site["wave"].outcrop_acceleration == pytest.approx(1.5)
    assert (bench.results.ground.thickness, bytes(bench.image.value)[1:4]) == (24, b"PNG")
    bench.buttons["Report"].click()
    assert (tmp_path / "reports/my-case/results.json").read_text(encoding="utf-8") == bench.results.to_json()


@pytest.mark.parametrize("case", sorted(CASES.glob("*.toml")), ids=lambda path: path.name)
def test_retyping_every_value_and_saving_changes_nothing(bench, case):
    bench.source.value = str(case)
    bench.buttons["Load"].click()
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
    (tmp_path / "my-case.toml").write_text("# mine", encoding="utf-8")
    bench.buttons["Save"].click()
    assert "exists already" in bench.status.value
    assert (tmp_path / "my-case.toml").read_text(encoding="utf-8") == "# mine"


def test_an_upload_loses_nothing(bench):
    edit(bench, "ground", surcharge="50")
    upload(bench.log_upload, "junk.xml", "starter.toml")
    assert "layers" in bench.draft.data["ground"]
    upload(bench.log_upload, "log.xml", "synthetic-log.xml")
    assert bench.draft.data["ground"] == {"file": "log.xml", "surcharge": 50}
    for source in ("synthetic-record.csv", "sections.csv"):
        upload(bench.record_upload, "wave.csv", source)
    assert [motion["record"] for motion in bench.draft.data["motions"][1:]] == ["wave.csv", "wave-2.csv"]


def test_the_section_follows_an_edit_and_the_last_run_stands_beside_this_one(bench):
    bench.buttons["Run"].click()
    first, section = bench.results.ring["100 Gal"].max_moment, bytes(bench.image.value)
    edit(bench, "tunnel", depth="30")
    assert bytes(bench.image.value) != section
    bench.buttons["Run"].click()
    second, shown = bench.results.ring["100 Gal"].max_moment, bench.outcome.decision.value
    assert re.search(rf"{second:.0f} kN·m/m.*{first:.0f} kN·m/m", shown)
    assert "<td>Tunnel / Depth of the axis</td><td>25</td><td>30</td>" in shown
    _, figures = bench.outcome.analyses.children[0].children
    assert any("image/png" in output["data"] for output in figures.outputs)


def test_labels_and_choices_follow_the_language(bench):
    bench.language.value = "ja"
    bench.table.value = ("ground", "layers", 0)
    assert bench.fields["thickness"].description == f"{Words('ja')('inputs.key.thickness')} (m)"
    assert dict(bench.fields["soil"].options).keys() & {"sand", "clay"} == set()
    assert bench.buttons["Run"].description == "計算"


def test_a_cell_of_a_log_is_marked_and_typing_in_it_overrides_that_layer_alone(bench):
    upload(bench.log_upload, "log.xml", "synthetic-log.xml")
    edit(bench, "tunnel", depth="12", outer_diameter="5.5")
    cells, before = bench.editor.layers.cells, bench.draft.case().ground.layers
    assert "tk-assumed" in cells[1, "density"]._dom_classes and "tk-derived" in cells[1, "vs"]._dom_classes
    cells[1, "vs"].value = "fast"
    assert "tk-faulty" in bench.editor.layers.cells[1, "vs"]._dom_classes
    cells[1, "vs"].value = "123"
    after = bench.draft.case().ground.layers
    assert [x.vs for x in after] == [123 if i == 1 else x.vs for i, x in enumerate(before)]
    assert cells[1, "vs"]._dom_classes == ()
    cells[1, "vs"].value = ""
    assert bench.draft.case().ground.layers == before


def test_long_work_says_where_it_is_and_can_be_stopped():
    said, ended, others = [], [], set(psutil.Process().children())
    job = Job(partial(run, load_case(CASES / "metro.toml")), said.append, lambda *how: ended.append(how))
    while job.running and not said:
        time.sleep(0.05)
    job.stop()
    assert said and ended == [("stopped", None)]
    assert set(psutil.Process().children()) <= others
