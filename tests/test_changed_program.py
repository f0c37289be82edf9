"""Neither an upgrade under a live process nor a user's experiment in one leaves a wrong number behind."""

import json
import os
import pkgutil
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cached_property, partial
from importlib import import_module
from multiprocessing import active_children
from types import FunctionType

import numpy as np
import pytest
import tomli_w
from helpers import ROOT, command, example

import tunnelkit
from tunnelkit import InputError, load_case, run
from tunnelkit.batch import run_batch, running
from tunnelkit.ground import HyperbolicCurve, column
from tunnelkit.reporting import Report, make_report, report
from tunnelkit.runtime import cached, sharing
from tunnelkit.runtime.cache import FOLDER_VARIABLE, forget
from tunnelkit.runtime.experiments import experiments
from tunnelkit.seismic.site import equivalent_linear
from tunnelkit.studies.trials import Runner, Variant
from tunnelkit.workbench.job import BackgroundCall

CURVE = {"reference_strain": 1e-3, "max_damping": 0.2}
SAND = {"soil": "sand", "thickness": 30, "density": 1.8, "vs": 200, "poisson": 0.35, "damping": 0.02}


@pytest.fixture
def case_file(tmp_path, monkeypatch):
    """A ring under a short synthetic record, with an empty cache."""
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path / "cache"))
    forget()
    times = np.arange(300) / 100
    rows = [f"{t:.2f},{np.sin(9 * t) * np.sin(np.pi * t / 3):.5f}" for t in times]
    (tmp_path / "r.csv").write_text("\n".join(["time [s],acceleration [m/s2]", *rows]), encoding="utf-8")
    data = {
        "format": 1,
        "ground": {
            "water_table": 3,
            "layers": [SAND | {"curve": CURVE}],
            "bedrock": {"density": 2.1, "vs": 500, "poisson": 0.35, "damping": 0.01},
        },
        "tunnel": example()["tunnel"],
        "motions": [{"name": "L1", "level": "1", "record": "r.csv", "applied_at": "outcrop"}],
        "ring": {"finite_element": False},
    }
    (path := tmp_path / "case.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
    (tmp_path / "t.csv").write_text("name,tunnel.depth\nA,14\nB,15\n", encoding="utf-8")
    return path


def shared_run(case, jobs=1):
    with sharing(jobs=jobs) as shared:
        shared.slow = True
        return run(case).to_json()


def halved(curve, strain):
    return 0.5 / (1 + strain / curve.reference_strain)


def one_sublayer(ground, subdivide):
    return column.make_column(ground, subdivide=False)


def loosen(patch):
    patch.setattr(equivalent_linear, "TOLERANCE", 0.9)


EXPERIMENTS = {
    "a constant": loosen,
    "a name that was imported": lambda patch: patch.setattr(equivalent_linear, "make_column", one_sublayer),
    "a method": lambda patch: patch.setattr(HyperbolicCurve, "modulus_at", halved),
    "a function's code": lambda patch: patch.setattr(HyperbolicCurve.modulus_at, "__code__", halved.__code__),
}


@pytest.mark.parametrize("change", EXPERIMENTS.values(), ids=EXPERIMENTS)
@pytest.mark.parametrize("used_before", [False, True])
def test_an_experiment_takes_effect_and_leaves_nothing_behind(case_file, change, used_before):
    case = load_case(case_file)
    true = shared_run(case) if used_before else run(case).to_json()
    with pytest.MonkeyPatch.context() as patch:
        change(patch)
        assert shared_run(case, jobs=2) == run(case).to_json() != true
    assert shared_run(case) == true
    assert list(case_file.parent.glob("cache/*.entry"))


KINDS = """
import sys
import numpy
import tunnelkit
from tunnelkit.runtime.experiments import experiments
from tunnelkit import trial as t

def seen(change, undo):
    exec(change)
    found = experiments()
    exec(undo)
    assert found and not experiments(), (change, found, experiments())

assert t.FIXED.twice == 2 and not experiments()
seen("t.TABLE['sand'][0] = 9", "t.TABLE['sand'][0] = 1.0")
seen("t.TABLE['peat'] = [0]", "del t.TABLE['peat']")
seen("t.ARRAY[1] = 7", "t.ARRAY[1] = 1")
seen("kept = t.ARRAY; t.ARRAY = t.ARRAY * 2", "t.ARRAY = kept")
seen("t.max = min", "del t.max")
seen("t.Base.factor = 2", "t.Base.factor = 1")
seen("t.Child.factor = 2", "del t.Child.factor")
seen("object.__setattr__(t.FIXED, 'size', 3)", "object.__setattr__(t.FIXED, 'size', 1)")
seen("t.Base.__init__.__defaults__ = (5,)", "t.Base.__init__.__defaults__ = (1,)")
seen("t.solve.__kwdefaults__['steps'] = 1", "t.solve.__kwdefaults__['steps'] = 10")
seen("kept = numpy.pi; numpy.pi = 3", "numpy.pi = kept")

# What a function remembers of an experiment that nothing saw is dropped too.
t.LIMIT = 5; t.limit(); t.LIMIT = 1
with tunnelkit.runtime.sharing(cache=False):
    assert t.limit() == 1

# A module that is imported during an experiment holds it for good.
t.LIMIT = 5
from tunnelkit import late
t.LIMIT = 1
assert late.TWICE == 10 and experiments() == ["tunnelkit.trial.LIMIT"]

import importlib
importlib.reload(late)
assert "tunnelkit.late" in experiments()
"""
TRIAL = """
from dataclasses import dataclass
from functools import cache, cached_property
from typing import ClassVar
import numpy as np
LIMIT, TABLE, ARRAY = 1, {"sand": [1.0, 2.0]}, np.ones(3)
@dataclass(frozen=True)
class Base:
    factor: ClassVar = 1
    size: float = 1
    @cached_property
    def twice(self): return 2 * self.size
class Child(Base): pass
FIXED = Base()
def solve(*, steps=10): return steps
@cache
def limit(): return LIMIT
"""


def script(text, *arguments, **options):
    done = subprocess.run(
        [sys.executable, "-c", text, *map(str, arguments)], capture_output=True, encoding="utf-8", **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_every_kind_of_change_is_seen_and_so_is_its_undoing(tmp_path):
    (tmp_path / "trial.py").write_text(TRIAL, encoding="utf-8")
    (tmp_path / "late.py").write_text(
        "from tunnelkit import trial\nTWICE = 2 * trial.LIMIT", encoding="utf-8"
    )
    script(f"import sys, tunnelkit; tunnelkit.__path__.append(sys.argv[1])\n{KINDS}", tmp_path)


def test_the_program_never_takes_its_own_work_for_an_experiment(case_file):
    """A module that keeps changing state in a constant would turn the cache off in every notebook."""
    for module in pkgutil.walk_packages(tunnelkit.__path__, "tunnelkit."):
        if not module.name.endswith("__main__"):
            import_module(module.name)
    Report.of_file(case_file).chapter("inputs")
    assert experiments() == []


def test_a_command_reads_nothing_that_a_script_computed(case_file, monkeypatch):
    """So it is safe even from a change that cannot be seen, such as one inside a library."""
    case = load_case(case_file)
    true = run(case).to_json()
    with monkeypatch.context() as patch:
        loosen(patch)
        patch.setattr("tunnelkit.runtime.experiments._snapshot.changes", list)
        assert shared_run(case) != true
    assert json.loads(command("run", case_file, "--json").stdout) == json.loads(true)
    # The other way is open.
    forget()
    assert shared_run(case) == true


@dataclass(frozen=True)
class Ring:
    radius: float

    @cached_property
    def diameter(self):
        return 2 * self.radius


def test_what_an_argument_worked_out_earlier_is_not_trusted(case_file):
    """A fingerprint does not see it, and it may date from an experiment."""
    vars(ring := Ring(3))["diameter"] = -1
    with sharing(jobs=1):
        assert cached(getattr, ring, "diameter") == 6


UPGRADE = """
import pathlib, sys
import tunnelkit
from tunnelkit.batch import run_batch, running
from tunnelkit.runtime import sharing

case = tunnelkit.load_case("case.toml")
old = tunnelkit.run(case).to_json()
solver = pathlib.Path("tunnelkit/seismic/site/equivalent_linear.py")
solver.write_bytes(solver.read_bytes().replace(b"\\nTOLERANCE = ", b"\\nTOLERANCE = 0.9 + "))
with sharing(jobs=2) as shared:
    shared.slow = True
    assert tunnelkit.run(case).to_json() == old
running._alignment_report = lambda *given: {}
assert run_batch("case.toml", "t.csv", "out", jobs=2, progress=len).ran == 2
print(old)
"""
AFTER = """
import tunnelkit
from tunnelkit.batch import run_batch, running
from tunnelkit.runtime import sharing

case = tunnelkit.load_case("case.toml")
with sharing(jobs=1):
    found = tunnelkit.run(case).to_json()
assert found == tunnelkit.run(case).to_json()
running._alignment_report = lambda *given: {}
assert run_batch("case.toml", "t.csv", "out", jobs=1, progress=len).kept == 0
print(found)
"""


def test_an_upgrade_under_a_live_process_leaves_no_old_number(case_file):
    shutil.copytree(ROOT / "tunnelkit", case_file.parent / "tunnelkit")
    old = script(UPGRADE, cwd=case_file.parent)
    assert not list(case_file.parent.glob("cache/*"))
    assert script(AFTER, cwd=case_file.parent) != old


LIBRARY = """
import os, pathlib, sys
from tunnelkit.batch import run_batch, running
from tunnelkit.runtime import cached, sharing

running._alignment_report = lambda *given: {}
print(run_batch("case.toml", "t.csv", "out", jobs=1, progress=len).kept)
pathlib.Path("site/scipy-99.dist-info").rename("site/scipy-100.dist-info")
with sharing(jobs=1):
    cached(abs, -1)
"""


def test_another_scipy_runs_the_sections_again_and_an_upgrade_of_it_stops_the_cache(case_file, monkeypatch):
    folder = case_file.parent
    monkeypatch.setattr(running, "_alignment_report", lambda *given: {})
    batch = partial(run_batch, case_file, folder / "t.csv", folder / "out", jobs=1, progress=len)
    assert [batch().kept, batch().kept, batch(fresh=True).kept] == [0, 2, 0]
    (record := folder / "site" / "scipy-99.dist-info").mkdir(parents=True)
    (record / "METADATA").write_text("Name: scipy\nVersion: 99\n", encoding="utf-8")
    path = os.pathsep.join([str(folder / "site"), str(ROOT)])
    assert script(LIBRARY, cwd=folder, env=os.environ | {"PYTHONPATH": path}).split() == ["0"]
    assert not list(folder.glob("cache/*"))


def test_a_batch_runs_an_experiment_and_keeps_it_for_no_later_run(case_file, monkeypatch):
    folder = case_file.parent
    monkeypatch.setattr(running, "_alignment_report", lambda *given: {})

    def results(**options):
        run_batch(case_file, folder / "t.csv", folder / "out", progress=len, **{"jobs": 1} | options)
        return (folder / "out/sections/A/results.json").read_bytes()

    true = results()
    with monkeypatch.context() as patch:
        loosen(patch)
        assert results(jobs=2) != true
        with pytest.raises(InputError, match=r"reports = True: .*equivalent_linear\.TOLERANCE"):
            results(reports=True)
    assert results() == true


def test_a_study_runs_an_experiment_and_keeps_it_for_no_later_one(case_file, monkeypatch):
    case = load_case(case_file)
    variants = [Variant.of(case, ["ring"], {("tunnel", "depth"): depth}) for depth in (14, 15)]

    def trials(jobs):
        with sharing(jobs=1):
            return Runner(jobs, None, None).run("", variants)

    true = trials(1)
    with monkeypatch.context() as patch:
        loosen(patch)
        changed = trials(2)
    assert changed != true and all(trial.findings for trial in changed)
    assert trials(1) == true


def test_the_workbench_runs_an_experiment_and_can_stop_it(case_file, monkeypatch):
    case, ended, others = load_case(case_file), [], set(active_children())
    loosen(monkeypatch)
    BackgroundCall(partial(run, case), len, lambda *outcome: ended.append(outcome)).wait()
    assert ended[0][1].to_json() == run(case).to_json()

    def endless(progress):
        while True:
            progress("still going")

    BackgroundCall(endless, len, lambda *outcome: ended.append(outcome)).stop()
    assert ended[1] == ("stopped", None)
    assert set(active_children()) <= others


@pytest.fixture
def opening(case_file, monkeypatch):
    """It writes a report, and gives the first paragraph. No document is made."""

    def documents(chapters, *_):
        return {"report.md": chapters[0].blocks[1].write().encode()}

    class Brief(Report):
        def chapter(self, topic):
            return super().chapter(topic) if topic == "summary" else None

    # A copy of the method, since a patch of its module would itself be an experiment.
    Brief.write = FunctionType(Report.write.__code__, vars(report) | {"documents": documents})
    return lambda *given: Brief(*given).write(case_file.parent / "out")[0].read_text(encoding="utf-8")


@pytest.mark.parametrize("language", ["en", "ja"])
def test_a_report_that_is_written_under_an_experiment_says_so_first(
    case_file, opening, monkeypatch, language
):
    loosen(monkeypatch)
    assert "TOLERANCE" in opening(run(load_case(case_file)), language)


def test_results_from_an_experiment_that_was_undone_are_marked_and_sound_ones_are_not(
    case_file, opening, monkeypatch
):
    monkeypatch.setattr("tunnelkit.runtime.experiments._ever_seen", set())
    case = load_case(case_file)
    with monkeypatch.context() as patch:
        loosen(patch)
        changed = run(case)
    assert "TOLERANCE" in opening(changed)
    assert "not for design" not in opening(run(case))


def test_a_command_keeps_no_section_of_a_scripts_and_a_script_keeps_a_commands(case_file, monkeypatch):
    folder = case_file.parent
    monkeypatch.setattr(running, "_alignment_report", lambda *given: {})

    def kept(*, by_command):
        monkeypatch.setattr(running, "is_untouched", lambda: by_command)
        return run_batch(case_file, folder / "t.csv", folder / "out", jobs=1, progress=len).kept

    assert [kept(by_command=each) for each in (False, True, True, False)] == [0, 0, 2, 2]


CALLER = """
import contextlib, runpy, sys
sys.argv = ["tunnelkit", "--version"]
with contextlib.suppress(SystemExit):
    runpy.run_module("tunnelkit", run_name="__main__", alter_sys=True)
from tunnelkit.core import formatting
from tunnelkit.runtime.experiments import experiments
formatting.one_line = str
assert experiments() == ["tunnelkit.core.formatting.one_line"]
"""


def test_a_notebook_that_has_called_the_command_is_still_watched():
    script(CALLER)


CHECKOUT = """
import os, pathlib, sys
import tunnelkit
from tunnelkit.runtime.installed import was_upgraded

late = pathlib.Path("tunnelkit/runtime/locking.py")
os.utime(late, (1, 1))
pathlib.Path("other/scipy-0.dist-info").mkdir(parents=True)
sys.path.append("other")
assert not was_upgraded()
text = late.read_bytes()
late.write_bytes(text + b"BRANCH = 2")
import tunnelkit.runtime.locking
late.write_bytes(text)
assert was_upgraded()
"""


def test_a_new_time_or_a_longer_path_is_no_upgrade_but_a_module_of_another_branch_is(tmp_path):
    shutil.copytree(ROOT / "tunnelkit", tmp_path / "tunnelkit", ignore=shutil.ignore_patterns("course"))
    script(CHECKOUT, cwd=tmp_path)


@pytest.mark.slow
def test_neither_the_callers_experiment_nor_a_templates_reaches_a_report(case_file, monkeypatch):
    folder, true = case_file.parent, run(load_case(case_file)).to_json()
    source = (ROOT / "reports/design_report.py").read_text(encoding="utf-8")
    change = "from tunnelkit.seismic.site import equivalent_linear\nequivalent_linear.TOLERANCE = 0.9\n"
    (folder / "firm.py").write_text(source.replace("report = R", f"{change}report = R"), encoding="utf-8")
    make_report(case_file, folder / "firm", template=folder / "firm.py", progress=len)
    assert "is not for design" in (folder / "firm/report.html").read_text(encoding="utf-8")
    loosen(monkeypatch)
    make_report(case_file, folder / "own", progress=len)
    assert (folder / "own/results.json").read_text(encoding="utf-8") == true
    assert "is not for design" not in (folder / "own/report.html").read_text(encoding="utf-8")
