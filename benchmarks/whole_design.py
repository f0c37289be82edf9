"""The example's report beside the first release's, with and without the cache; and sizing beside one run.

Each is one whole command on all cores, with a cache of its own. It needs a git clone.
"""

import os
import shutil
import subprocess
import sys
import time
import tomllib
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil
import tomli_w
from released import ROOT, unpack_release


def _memory(process, times):
    """Of it and all that it started, in MB; an upper bound, since shared pages count in each.

    It notes each one's processor time in `times`, which the system loses when a process is killed.
    """
    total = 0
    with suppress(psutil.Error):
        for each in (process, *process.children(recursive=True)):
            with suppress(psutil.Error):
                times[each.pid] = sum(each.cpu_times()[:2])
                total += each.memory_info().rss
    return total / 1e6


def _timed(folder, *arguments, package=ROOT):
    """The wall time, the processor time and the peak memory of one command."""
    environment = os.environ | {"PYTHONPATH": str(package), "TUNNELKIT_CACHE": str(folder / "cache")}
    times, start, peak = {}, time.perf_counter(), 0
    command = [sys.executable, "-m", "tunnelkit", *map(str, arguments)]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with psutil.Popen(command, cwd=folder, env=environment, **quiet) as process:
        while process.poll() is None:
            peak = max(peak, _memory(process, times))
            time.sleep(0.1)
    assert process.returncode == 0, command
    return time.perf_counter() - start, sum(times.values()), peak


def _rows(measured):
    first = next(iter(measured.values()))[0]
    for name, (wall, processor, peak) in measured.items():
        yield f"| {name} | {wall:.1f} | {processor:.1f} | {peak:.0f} | {wall / first:.2f} |"


def _edited(case, old, new):
    text = case.read_text(encoding="utf-8")
    assert text.count(old) == 1
    case.write_text(text.replace(old, new), encoding="utf-8")


def reports():
    with TemporaryDirectory() as scratch:
        released = unpack_release(folder := Path(scratch))
        case = shutil.copytree(ROOT / "data" / "cases", folder / "cases") / "metro.toml"
        old = released / "data" / "cases" / "metro.toml"
        measured = {
            "The first release's report": _timed(folder, "report", old, "-o", "old", package=released)
        }
        measured["Today's, with an empty cache"] = _timed(folder, "report", case)
        measured["Again, unchanged"] = _timed(folder, "report", case)
        _edited(case, "Metro tunnel in Tokyo ground", "Another title")
        measured["After a new title"] = _timed(folder, "report", case)
        _edited(case, "lateral_ratio = 0.45", "lateral_ratio = 0.5")
        measured["After a change to `[lining]`"] = _timed(folder, "report", case)
        return list(_rows(measured))


def sizing():
    with TemporaryDirectory() as scratch:
        folder = shutil.copytree(ROOT / "data" / "cases", Path(scratch, "cases"))
        tables = tomllib.loads((folder / "metro.toml").read_text(encoding="utf-8"))
        seismic = {name: x for name, x in tables.items() if name not in ("support", "face", "drive", "train")}
        (folder / "seismic.toml").write_text(tomli_w.dumps(seismic), encoding="utf-8")
        measured = {
            "`run` of the seismic and lining analyses": _timed(folder, "run", "seismic.toml", "--fresh")
        }
        for thicknesses, areas in ((5, 10), (10, 5)):
            sizes = {
                "thickness": np.linspace(0.3, 0.55, thicknesses),
                "steel": np.linspace(2e-3, 6.5e-3, areas),
            }
            tables["sizing"] = {name: values.tolist() for name, values in sizes.items()}
            (folder / "sized.toml").write_text(tomli_w.dumps(tables), encoding="utf-8")
            shutil.rmtree(folder / "cache", ignore_errors=True)
            measured[f"`size`, {thicknesses} thicknesses × {areas} areas"] = _timed(
                folder, "size", "sized.toml"
            )
        return list(_rows(measured))
