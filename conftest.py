import atexit
import compileall
import os
import shutil
import tempfile
from pathlib import Path

pytest_plugins = ["lesson_numbers"]

# Each core has a worker already. Set here, the limit reaches the lessons' kernels too.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The tests share a cache of their own, and leave the user's alone.
if "PYTEST_XDIST_WORKER" not in os.environ:
    _folder = tempfile.mkdtemp(prefix="tunnelkit-tests-")
    atexit.register(shutil.rmtree, _folder, ignore_errors=True)
    os.environ |= {"TUNNELKIT_CACHE": f"{_folder}/cache", "XDG_STATE_HOME": f"{_folder}/state"}
    # Under PYTHONDONTWRITEBYTECODE, every command, worker and kernel would compile the package again.
    compileall.compile_dir(Path(__file__).with_name("tunnelkit"), quiet=2)
