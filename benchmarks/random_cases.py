"""Usage: uv run python benchmarks/random_cases.py [COUNT] [--first SEED] [--limit SECONDS]

Runs seeded valid cases of every analysis, each again with the changes that make it harder. It prints every
crash, hang and refusal, and every ordering that fails with no stated reason. The exit status is 1 if there
is any but a refusal.
"""

import argparse
import multiprocessing
import sys
import time
import traceback
from collections import Counter
from pathlib import Path

# The generator has this file's name, so its folder must come first.
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from random_cases import Examined, examine, kind_of


def timed(seed):
    start = time.process_time()
    try:
        found, crashes = examine(seed), []
    except Exception:
        found, crashes = Examined(), [traceback.format_exc()]
    return found, crashes, time.process_time() - start


def outcomes(seeds, limit):
    """One seed at a time, in a process that can be stopped. A seed that passes the limit gives None."""
    pool = multiprocessing.Pool(1)
    try:
        for seed in seeds:
            try:
                yield seed, pool.apply_async(timed, [seed]).get(limit)
            except multiprocessing.TimeoutError:
                pool.terminate()
                pool = multiprocessing.Pool(1)
                yield seed, None
    finally:
        pool.terminate()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=300)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--limit", type=float, default=120, help="seconds on the clock for each seed")
    options = parser.parse_args()
    totals = Counter(dict.fromkeys(("runs", "orderings", "crashes", "hangs", "refusals", "unexplained"), 0))
    kinds, reasons, times = Counter(), Counter(), {}
    for seed, outcome in outcomes(range(options.first, options.first + options.count), options.limit):
        kinds[kind_of(seed)] += 1
        found, crashes, times[seed] = outcome or (Examined(), [], options.limit)
        problems = {
            "crashes": crashes,
            "hangs": [] if outcome else [f"no answer in {options.limit:g} s"],
            "refusals": found.refused,
            "unexplained": found.faults,
        }
        totals.update({name: len(each) for name, each in problems.items()})
        totals.update(runs=found.runs, orderings=found.orderings)
        reasons.update(found.explained)
        for text in (text for each in problems.values() for text in each):
            print(f"seed {seed} ({kind_of(seed)}): {text}", flush=True)
    print(f"{options.count} seeds:", ", ".join(f"{count} {kind}" for kind, count in kinds.most_common()))
    print(", ".join(f"{count} {name}" for name, count in totals.items()))
    for (change, reason), count in reasons.most_common():
        print(f"{count} fell under {change}, as {reason} explains")
    print(
        f"{sum(times.values()):.0f} s of CPU, and at most {max(times.values(), default=0):.1f} s for a seed"
    )
    return int(any(totals[name] for name in ("crashes", "hangs", "unexplained")))


if __name__ == "__main__":
    sys.exit(main())
