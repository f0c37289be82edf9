"""Usage: uv run python benchmarks/real_logs.py LOGS.zip [REPORTS]

Runs the least case that a user would write on every log of the archive, with no override and as one batch,
and makes the report of a seeded choice of them in both languages.
"""

import csv
import random
import sys
import tempfile
import zipfile
from collections import Counter
from contextlib import suppress
from pathlib import Path

from tunnelkit import InputError, load_case
from tunnelkit.batch import run_batch
from tunnelkit.reporting import make_report

CASE = """format = 1
ground.file = "{log}"
tunnel = {{depth = 12, outer_diameter = 4, lining = {{thickness = 0.2, youngs_modulus = "33 GPa"}}}}
motions = [{{name = "L1", level = "1", spectrum = "jra"}}, {{name = "L2", level = "2-II", spectrum = "jra"}}]
[site]
[liquefaction]
[ring]
[support]
[face]
[lining]
lateral_ratio = 0.5
subgrade_modulus = "10 MN/m3"
allowable_concrete = "16 MPa"
allowable_steel = "200 MPa"
concrete_strength = "42 MPa"
steel_strength = "345 MPa"
reinforcement = {{inner_steel = "2292 mm2", outer_steel = "2292 mm2", inner_cover = 0.05, outer_cover = 0.05}}
"""


def outcomes(row, short):
    """Of one row of the batch's summary."""
    if row["status"] != "ok":
        print(row["name"], row["status"])
        return ["refused"]
    bedrock = "short of the bedrock" if short else "to the bedrock"
    found = ["run", bedrock, f"with the verdict {row['verdict']}"]
    for name in ("L1", "L2"):
        facts = {fact: row[f"site.{name}.{fact}"] == "true" for fact in ("converged", "reliable")}
        facts |= {
            row[f"site.{name}.method"]: True,
            "with a reliable ring": row[f"ring.{name}.reliable"] == "true",
        }
        found += [f"{bedrock}, {name} {fact}" for fact in facts if facts[fact]]
    for key in (
        "site.{}.surface_displacement",
        "ring.{}.design.max_moment",
        "liquefaction.{}.design.potential_index",
    ):
        weak, strong = (float(row.get(key.format(name)) or "nan") for name in ("L1", "L2"))
        found += [f"with {key.format('L2')} below Level 1's"] * (strong < weak)
    return found


def batch(cases, logs):
    table, folder = cases[0].with_name("sections.csv"), cases[0].with_name("batch")
    rows = "".join(f"{log.stem},{log.name}\n" for log in logs)
    table.write_text(f"name,ground.file\n{rows}", encoding="utf-8")
    print(run_batch(cases[0], table, folder, progress=lambda line: None))
    with (folder / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def is_short(case):
    with suppress(InputError):
        return load_case(case).log.base_rule == "end"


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
        pairs = zip(batch(cases, logs), cases, strict=True)
        counts = Counter(x for row, case in pairs for x in outcomes(row, is_short(case)))
        counts.update(x for case in chosen for x in reported(case))
        print(
            f"Of {len(logs)} logs:",
            *(f"{count} {name}" for name, count in sorted(counts.items())),
            sep="\n  ",
        )
