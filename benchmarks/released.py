"""Usage: uv run python benchmarks/released.py [cases] [lessons]

Runs the first release's example cases by both programs and lists the results that differ, which
docs/upgrading.md must explain; and runs that release's lessons on today's program. It needs a git clone.
"""

import json
import os
import re
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "3bd4051"


def unpack_release(folder):
    subprocess.run(["git", "archive", RELEASE, "-o", folder / "released.tar"], cwd=ROOT, check=True)
    with tarfile.open(folder / "released.tar") as archive:
        archive.extractall(released := folder / "released", filter="data")
    subprocess.run([sys.executable, "-m", "compileall", "-q", released / "tunnelkit"], check=True)
    return released


def _results(case, package):
    command = [sys.executable, "-P", "-m", "tunnelkit", "run", case, "--json"]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": str(package)}, capture_output=True, check=True
    )
    return json.loads(done.stdout)


def _differences(old, new, key=""):
    """Each key that is gone, or whose numbers moved by over 0.1 % of their greatest."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name in (name for name in old if name not in ("warnings", "version")):
            if name in new:
                yield from _differences(old[name], new[name], f"{key}.{name}")
            else:
                yield f"{key}.{name} is GONE"
    elif isinstance(old, list) and old and isinstance(old[0], dict) and len(old) == len(new):
        for before, after in zip(old, new, strict=True):
            yield from _differences(before, after, key)
    elif old != new:
        try:
            before, after = np.array(old, float), np.array(new, float)
            same = np.allclose(before, after, rtol=0, atol=1e-3 * np.nanmax(np.abs(before)), equal_nan=True)
        except (ValueError, TypeError):
            same = False
        yield from [key] * (not same)


def cases(released):
    for case in sorted((released / "data" / "cases").glob("*.toml")):
        keys = _differences(_results(case, released), _results(case, ROOT))
        parts = dict.fromkeys(x[1:] if "GONE" in x else re.match(r"\.([^.]+(\.[^.]+)?)", x)[1] for x in keys)
        print(f"{case.name}: {', '.join(parts) or 'the same'}", flush=True)


def lessons(released):
    # Here, so that the benchmarks that use this module do not carry it in their memory.
    import papermill

    for lesson in sorted((released / "notebooks").glob("*.ipynb")):
        papermill.execute_notebook(lesson, None, cwd=released / "notebooks", progress_bar=False)
        print(f"{lesson.name}: runs", flush=True)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        unpacked = unpack_release(Path(scratch))
        for work in (cases, lessons):
            if work.__name__ in sys.argv[1:] or not sys.argv[1:]:
                work(unpacked)
