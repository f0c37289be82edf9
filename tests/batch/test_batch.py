import csv
import json
import os
import shutil
import subprocess
import sys
import time
import tracemalloc

import numpy as np
import psutil
import pytest
from helpers import CASES, SAVED_AS, command, example

from tunnelkit import InputError, parse_case, run
from tunnelkit.batch import figures, run_batch, running, work
from tunnelkit.batch.alignment import _series, _Survey, _worst_section
from tunnelkit.batch.sections import Sections
from tunnelkit.case.findings import Finding
from tunnelkit.core.words import Words
from tunnelkit.runtime import job
from tunnelkit.runtime.job import DIED, locally

TABLE = "name,chainage,tunnel.depth,ground.layers[1].vs (km/s)\n東工区,1000,15.5,0.2\nB,1050.5,,0.25\n"


def summary(folder):
    with (folder / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def rows(count):
    return "name,tunnel.depth\n" + "".join(f"S{n},{14 + n / 1000}\n" for n in range(count))


@pytest.fixture
def batch(tmp_path, monkeypatch):
    """In this process, and without the alignment's report."""
    monkeypatch.setattr(running, "_alignment_report", lambda *given: {})
    starter = (CASES / "starter.toml").read_text(encoding="utf-8")
    (tmp_path / "case.toml").write_text(
        starter.replace("[ground]\n", "[ground]\ndry = true\n"), encoding="utf-8"
    )

    def start(table, **options):
        (tmp_path / "t.csv").write_text(table, encoding="utf-8")
        return run_batch(
            tmp_path / "case.toml",
            tmp_path / "t.csv",
            tmp_path / "out",
            **{"jobs": 1, "progress": len} | options,
        )

    return start


def test_a_row_is_the_case_with_its_cells(batch, tmp_path):
    batch(TABLE)
    alone = run(parse_case(example(tunnel__depth=15.5, ground__layers__0__vs=200)))
    (motion,) = alone.ring
    first, _ = summary(tmp_path / "out")
    assert (first["name"], first["status"], first["chainage"]) == ("東工区", "ok", "1000.0")
    assert float(first[f"ring.{motion}.max_moment"]) == alone.ring[motion].max_moment
    assert (
        json.loads((tmp_path / "out/sections/東工区/results.json").read_text(encoding="utf-8"))
        == alone.to_dict()
    )
    assert (tmp_path / "out/summary.csv").read_bytes().startswith(b"\xef\xbb\xbfname,status,")


@pytest.mark.parametrize("form", SAVED_AS)
def test_the_table_however_it_was_saved(tmp_path, form):
    (tmp_path / "clean.csv").write_text(TABLE, encoding="utf-8")
    (tmp_path / "断面 表.csv").write_bytes(SAVED_AS[form](TABLE))
    assert list(Sections(tmp_path / "断面 表.csv", example())) == list(
        Sections(tmp_path / "clean.csv", example())
    )


def test_a_bad_row_spoils_only_itself_and_no_name_is_a_formula_or_a_path(batch, tmp_path):
    done = batch(
        "name,tunnel.depth,ground.file\nA,15,\n=1+1,16,\n../up,17,\na,18,\nA,19,\nlow,1,\nword,deep,\nlog,15,none.xml\nwide,1,5,6\n"
    )
    found = summary(tmp_path / "out")
    assert [row["name"] for row in found[:3]] == ["A", "'=1+1", "../up"]
    causes = ["ok"] * 4 + [
        "earlier section",
        "breaks the surface",
        'tunnel.depth = "deep"',
        "cannot be read",
        "4 cells",
    ]
    assert [cause in row["status"] for cause, row in zip(causes, found, strict=True)] == [True] * 9
    assert (
        done.ran,
        done.refused,
        len({path.parent.name.lower() for path in tmp_path.rglob("results.json")}),
    ) == (4, 5, 4)
    assert {path.parent.parent.name for path in tmp_path.rglob("results.json")} == {"sections"}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("name,tunnel.dept\nA,1\n", "column 2.*did you mean depth"),
        ("name,motions.L9.level\nA,1\n", "must name one of the case's motions"),
        ("name,tunnel.depth,Tunnel.Depth\nA,1,2\n", "stands twice"),
        ("tunnel.depth\n1\n", "column called name"),
        ("name\n" + "a\n" * 100_001, "limit of 100,000 rows"),
    ],
    ids=range(5),
)
def test_a_bad_heading_stops_it_before_anything_is_written(batch, tmp_path, table, message):
    with pytest.raises(InputError, match=message):
        batch(table)
    assert not (tmp_path / "out").exists()


def test_the_decision_leads_the_summary_and_the_console_names_what_fails(batch, tmp_path):
    said = []
    done = batch("name,chainage,support.pressure (MPa)\nA,0,0.2\n東,50,0.001\nC,100,\n", progress=said.append)
    passed, failed, unchecked = summary(tmp_path / "out")
    assert list(failed)[:7] == [
        "name",
        "status",
        "chainage",
        "verdict",
        "governing",
        "utilisation",
        "support.pressure",
    ]
    assert (failed["verdict"], failed["governing"], failed["support.pressure"]) == (
        "fail",
        "support.minimum_pressure",
        "1.0",
    )
    assert float(failed["utilisation"]) == float(failed["support.minimum_pressure"])
    assert (passed["verdict"], unchecked["verdict"]) == ("pass", "")
    assert done.verdicts == {"A": "pass", "東": "fail", "C": None}
    assert said[-2].startswith("FAIL 1/3: 東 (Least support pressure")


def test_it_redoes_only_what_changed(batch, tmp_path, monkeypatch):
    (layers := tmp_path / "l.csv").write_text(
        "thickness,density,vs,poisson,c,phi\n40,1.8,200,0.4,10,30\n", encoding="utf-8"
    )
    table = "name,tunnel.depth,ground.file\nA,15,\nB,16,l.csv\nC,17,\n"

    def counts(table):
        return (done := batch(table)).ran, done.kept

    assert (counts(table), counts(table)) == ((3, 0), (0, 3))
    layers.write_text(layers.read_text(encoding="utf-8").replace("200", "210"), encoding="utf-8")
    assert counts(table) == (1, 2)
    assert counts(table.replace("17", "18")) == (1, 2)
    assert counts(table.replace("17", "1")) == (0, 2)
    assert not (tmp_path / "out/sections/C/results.json").exists()
    (tmp_path / "out/sections/A/results.json").write_text("{", encoding="utf-8")
    assert counts(table) == (2, 1)
    for module in (running, job):
        monkeypatch.setattr(module, "program_digest", lambda: "next")
    assert counts(table) == (3, 0)


def test_an_old_report_does_not_outlive_its_summary(batch, tmp_path, monkeypatch):
    monkeypatch.setattr(running, "_alignment_report", lambda *given: {"alignment.html": b"old"})
    batch(rows(1))
    monkeypatch.setattr(running, "_alignment_report", lambda *given: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        batch(rows(2))
    assert (len(summary(tmp_path / "out")), (tmp_path / "out/alignment.html").exists()) == (2, False)


@pytest.mark.slow
def test_no_results_are_held_in_memory(batch):
    def peak(count):
        tracemalloc.start()
        batch(rows(count))
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    batch(rows(1))
    # One section's results are over 100 kB.
    assert (peak(45) - peak(5)) / 40 < 10_000


class Fatal:
    failed = work.SectionJob.failed

    def __reduce__(self):
        return os._exit, (1,)


def test_a_section_that_kills_its_worker_spoils_only_itself():
    job = work.SectionJob(
        name="a",
        source="c",
        data=example(),
        files={},
        language="en",
        report=False,
        program=running.program_digest(),
    )
    found = dict(locally(iter([(0, job), (1, Fatal())]), 2))
    assert (found[0].status, found[1].status) == ("ok", DIED)


def until(condition, seconds=900):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def start(*arguments, **options):
    return subprocess.Popen(
        [sys.executable, "-m", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        **options,
    )


def finished(folder):
    return len(list(folder.glob("sections/*/.section.json")))


@pytest.fixture(scope="module")
def alignment(tmp_path_factory):
    """A case with a file, its table, and its summary after a run that was killed and started again."""
    home = tmp_path_factory.mktemp("alignment")
    (home / "l.csv").write_text(
        "thickness,density,vs,poisson,c,phi\n40,1.8,200,0.4,10,30\n", encoding="utf-8"
    )
    (home / "t.csv").write_text(
        rows(150)
        .replace("depth", "depth,ground.file")
        .replace("\nS", ",l.csv\nS")
        .replace("file,l.csv", "file")
        + "bad,1\n",
        encoding="utf-8",
    )
    arguments = ("batch", CASES / "starter.toml", home / "t.csv", "-o")
    killed = start("tunnelkit", *arguments, home / "out", "--jobs", 2)
    until(lambda: finished(home / "out") > 5)
    children = psutil.Process(killed.pid).children()
    killed.kill()
    killed.wait()
    until(
        lambda: not any(child.is_running() and child.status() != psutil.STATUS_ZOMBIE for child in children)
    )
    return arguments, home / "out", finished(home / "out"), command(*arguments, home / "out")


def test_killed_and_started_again_it_keeps_what_was_finished(alignment):
    _, folder, before, done = alignment
    assert done.returncode == 2
    assert str(running.Batch(files=(), ran=150 - before, kept=before, refused=1, failed=0)) in done.stderr
    assert "151/151 sections" in done.stderr
    page = (folder / "alignment.html").read_text(encoding="utf-8")
    assert "Seismic moment in the ring" in page
    assert "breaks the surface" in page


@pytest.mark.slow
def test_on_a_cluster_with_a_worker_killed_the_summary_is_identical(alignment, tmp_path):
    arguments, folder, _, _ = alignment
    contact, local = (
        tmp_path / "scheduler.json",
        ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"),
    )
    processes = [start("dask", "scheduler", "--port", 0, "--scheduler-file", contact, *local, cwd=tmp_path)]
    try:
        until(lambda: contact.exists() and contact.read_text(encoding="utf-8").rstrip().endswith("}"))
        address = json.loads(contact.read_text(encoding="utf-8"))["address"]
        processes += [
            start("dask", "worker", address, "--no-nanny", "--nthreads", 1, *local, cwd=tmp_path)
            for _ in range(2)
        ]
        from distributed import Client

        with Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        processes.append(batch := start("tunnelkit", *arguments, tmp_path / "out", "--scheduler", address))
        until(lambda: finished(tmp_path / "out") > 5)
        processes[1].kill()
        assert finished(tmp_path / "out") < 150
        assert batch.wait(200) == 2
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert (tmp_path / "out/summary.csv").read_bytes() == (folder / "summary.csv").read_bytes()


@pytest.mark.slow
def test_each_section_can_have_its_report(batch, tmp_path):
    shutil.copy(CASES / "synthetic-log.xml", tmp_path / "log.xml")
    (tmp_path / "case.toml").write_text(
        "format = 1\n[tunnel]\ndepth = 12\nouter_diameter = 5\n[support]\n", encoding="utf-8"
    )
    assert batch("name,ground.file\nA,log.xml\n", reports=True, language="ja").ran == 1
    assert "柱状図" in (tmp_path / "out/sections/A/report.html").read_text(encoding="utf-8")
    assert batch("name,ground.file\nA,log.xml\n", language="ja").kept == 1


def test_the_plot_of_utilisations_hides_neither_a_failure_nor_a_check_near_its_limit():
    def support(limit, **more):
        return Finding(analysis="support", name="minimum_pressure", value=100, limit=limit, **more)

    pressures = {0: support(0), 1: support(5000, reliable=False), 2: support(50)}
    uplift = {1: Finding(analysis="lining", name="uplift", value=9, limit=10)}
    survey = _Survey(
        findings={"support.minimum_pressure": pressures, "lining.uplift": uplift},
        governing=pressures,
        verdicts={0: "fail", 1: "in_doubt", 2: "fail"},
    )
    plot = figures.plot_alignment(np.arange(3.0), _series(survey, Words())[:1], by_chainage=True)
    curve, _, doubted, failed = plot.axes[0].lines
    assert list(curve.get_ydata()) == pytest.approx([2.4, 0.9, 2])
    assert (list(doubted.get_xdata()), list(failed.get_xdata())) == ([1], [0, 2])
    assert _worst_section(pressures) == 0


def test_the_counts_agree_in_number():
    done = running.Batch(files=(), ran=1, kept=1, refused=1, failed=0)
    assert str(done) == "1 section ran, 1 was kept, and 1 has an error, in summary.csv"
