"""Usage: uv run python benchmarks/real_logs.py LOGS.zip [REPORTS]

Runs the least case that a user would write on every log of the archive, with no override, and makes the
report of a seeded choice of them in both languages.
"""

import random
import sys
import tempfile
import zipfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tunnelkit import InputError, load_case, run
from tunnelkit.reporting import make_report

CASE = """format = 1
ground.file = "{log}"
tunnel = {{depth = 12, outer_diameter = 4, lining = {{thickness = 0.2, youngs_modulus = "33 GPa"}}}}
motions = [{{name = "L1", level = "1", spectrum = "jra"}}, {{name = "L2", level = "2-II", spectrum = "jra"}}]
[site]
[liquefaction]
[ring]
[support]
"""


def outcomes(case):
    try:
        results = run(load_case(case))
    except InputError as error:
        print(error)
        return ["refused"]
    bedrock = "short of the bedrock" if results.case.log.base_rule == "end" else "to the bedrock"
    found = ["run", bedrock]
    for name, site in results.site.items():
        facts = {site.method: True, "converged": site.converged, "reliable": site.reliable}
        facts["with a reliable ring"] = results.ring[name].reliable
        found += [f"{bedrock}, {name} {fact}" for fact in facts if facts[fact]]
    return found


def reported(case):
    for language in ("en", "ja"):
        make_report(case, case.parent / f"{case.stem}-{language}", language=language)
    return ["reported in both languages"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(sys.argv[1]) as archive:
        logs = [Path(archive.extract(name, folder)) for name in sorted(archive.namelist())]
        cases = [log.with_suffix(".toml") for log in logs]
        for log, case in zip(logs, cases, strict=True):
            case.write_text(CASE.format(log=log.name), encoding="utf-8")
        chosen = random.Random(0).sample(cases, int(sys.argv[2]) if sys.argv[2:] else 0)
        with ProcessPoolExecutor() as pool:
            for work, among in ((outcomes, cases), (reported, chosen)):
                counts = Counter(x for found in pool.map(work, among) for x in found)
                lines = (f"{count} {name}" for name, count in sorted(counts.items()))
                print(f"Of {len(among)} logs:", *lines, sep="\n  ", flush=True)
