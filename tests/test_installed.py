"""The wheel, installed and used far from the checkout."""

import json
import os
import signal
import subprocess
import sys
import time
import urllib.request

import pytest
from helpers import ROOT, command


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Options that run the wheel's copy of the package, with this environment's dependencies."""
    site, work = tmp_path_factory.mktemp("site"), tmp_path_factory.mktemp("work")
    uv = [sys.executable, "-m", "uv", "--quiet"]
    # By way of the source archive, so that its contents are tested too.
    subprocess.run([*uv, "build", ROOT, "--out-dir", work / "dist"], check=True)
    (wheel,) = (work / "dist").glob("*.whl")
    subprocess.run(
        [*uv, "pip", "install", "--python", sys.executable, "--no-deps", "--target", site, wheel], check=True
    )
    options = {
        "cwd": work,
        "env": os.environ | {"PYTHONPATH": str(site), "JUPYTER_RUNTIME_DIR": str(work / "run")},
    }
    where = subprocess.check_output(
        [sys.executable, "-c", "import tunnelkit.core.bundled as b; print(b.REPORTS)"], **options
    )
    assert os.fsdecode(where).startswith(str(site))
    assert not list(site.rglob("report.pdf"))
    return options


def test_new_run_and_report(installed):
    for verb in ("new", "run", "report"):
        done = command(verb, "mine.toml", **installed)
        assert done.returncode == 0, done.stderr
    assert (installed["cwd"] / "reports" / "mine" / "report.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.skipif(os.name != "posix", reason="stops the server by a signal")
@pytest.mark.slow
def test_lab_serves_the_lessons(installed):
    options = ["--no-browser", "--ip=127.0.0.1", "--LabApp.extension_manager=readonly"]
    arguments = [sys.executable, "-m", "tunnelkit", "lab", "course", "--", *options]
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with subprocess.Popen(arguments, **installed) as server:
        try:
            lesson = None
            for _ in range(240):
                try:
                    (record,) = (installed["cwd"] / "run").glob("jpserver-*.json")
                    info = json.loads(record.read_text(encoding="utf-8"))
                    url = f"{info['url']}api/contents/01_seismic_ring.ipynb?token={info['token']}"
                    lesson = json.load(direct.open(url, timeout=30))
                    break
                except (ValueError, OSError):
                    assert server.poll() is None
                    time.sleep(0.25)
        finally:
            server.send_signal(signal.SIGTERM)
    assert any(cell.get("outputs") for cell in lesson["content"]["cells"])
