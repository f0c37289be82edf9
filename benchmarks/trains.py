"""A train on metro.toml from 4 to 80 Hz, against the line source on the same section."""

import tomllib
from dataclasses import replace
from functools import partial

from commands import CASES
from harness import Race


def _running(name, **table):
    from tunnelkit import parse_case, run

    data = tomllib.loads((CASES / "metro.toml").read_text(encoding="utf-8"))
    del data["drive"], data["train"]
    receivers = [{"offset": 0}, {"offset": 16, "depth": 1}]
    case = parse_case(data | {name: table | {"receivers": receivers}}, source=CASES / "metro.toml").only(name)
    return lambda: getattr(run(case), name)


def line_source():
    work = _running("vibration", load={"kind": "pulse", "amplitude": 10, "duration": 0.025})
    return lambda: work().unknowns


def train(method):
    work = _running("train", speed=20, highest_frequency=80, method=method)
    return lambda: work().receivers[0].vdb


def another_speed():
    from tunnelkit.vibration import analyse_train

    found = _running("train", speed=20, highest_frequency=80, method="pipe_in_pipe")()
    return lambda: analyse_train(found.ground, replace(found.train, speed=25)).receivers[0].vdb


BOTH, QUICK = partial(train, "both"), partial(train, "pipe_in_pipe")
RACES = [
    Race("Train, 4 to 80 Hz: our line source", BOTH, line_source, 1 / 1.5, None, repeats=1),
    Race("Train, by Pipe-in-Pipe: by both models", QUICK, BOTH, 8, 0.1, repeats=1),
    Race("Train, at a new speed: by Pipe-in-Pipe", another_speed, QUICK, None, None, repeats=1),
]
