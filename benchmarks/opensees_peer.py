"""Running a model in OpenSees, in a process of its own with the library path that its wheel needs."""

import importlib.util
import json
import os
import subprocess
import sys
from pathlib import Path

MISSING = "OpenSeesPy is a peer that does not install or load here: uv sync --group peers, on Linux"


def solve(name, model):
    """None where OpenSees is not installed, or does not load."""
    if not (spec := importlib.util.find_spec("openseespylinux")):
        return None
    options = {
        "env": os.environ | {"LD_LIBRARY_PATH": str(Path(spec.origin).with_name("lib"))},
        "capture_output": True,
    }
    if subprocess.run(
        [sys.executable, "-c", "import openseespy.opensees"], check=False, **options
    ).returncode:
        return None
    program = [sys.executable, Path(__file__).with_name(f"opensees_{name}.py")]
    return json.loads(
        subprocess.run(program, input=json.dumps(model), encoding="utf-8", check=True, **options).stdout
    )
