"""The one pool: what a worker's death costs, and what a script needs to use it."""

import multiprocessing
import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import psutil
import pytest
from helpers import CASES, PATIENCE

from tunnelkit.core.progress import announce, listening
from tunnelkit.runtime import cached, job, pool, progress, sharing
from tunnelkit.runtime.pool import Pool, Worker, WorkerEndedError
from tunnelkit.workbench.job import BackgroundCall

ANNOUNCE = "from tunnelkit.core.progress import announce\n"


@pytest.fixture
def workers():
    yield (made := Pool(2))
    made.end()


def test_a_killed_worker_loses_only_its_own_call_and_idle_ones_give_their_memory_back(workers, tmp_path):
    begun, flag = threading.Event(), tmp_path / "go"
    waiting = f"import os, time\nannounce('begun')\nwhile not os.path.exists({str(flag)!r}): time.sleep(0.01)"

    def wait_there():
        with listening(lambda line: begun.set()):
            workers.call(partial(exec, ANNOUNCE + waiting, {}))

    with ThreadPoolExecutor(1) as threads:
        other = threads.submit(wait_there)
        try:
            assert begun.wait(PATIENCE)
            with pytest.raises(WorkerEndedError):
                workers.call(partial(os._exit, 1))
            workers.rest()
        finally:
            flag.touch()
        assert other.exception() is None
    idle = workers.call(os.getpid)
    workers.rest()
    assert not psutil.pid_exists(idle)
    assert workers.call(os.getpid) != idle


def test_a_worker_that_is_killed_half_way_through_its_answer_is_not_waited_for(workers):
    pid = workers.call(os.getpid)

    def kill(line):
        # The answer is far larger than a pipe holds, and nothing reads it meanwhile.
        time.sleep(0.3)
        psutil.Process(pid).kill()

    with pytest.raises(WorkerEndedError), listening(kill):
        workers.call(partial(eval, "announce('now') or bytes(10**7)", {"announce": announce}))


def test_stopped_work_can_clear_up_first(tmp_path):
    begun, ended, mark = threading.Event(), [], tmp_path / "cleared"
    work = (
        f"{ANNOUNCE}import time\ntry:\n announce('begun')\n for _ in range(36000): time.sleep(0.1)\n"
        f"finally:\n open({str(mark)!r}, 'wb').close()"
    )
    worker = Worker()

    def call():
        with pytest.raises(WorkerEndedError), listening(lambda line: begun.set()):
            worker.call(partial(exec, work, {}))
        ended.append(True)

    (thread := threading.Thread(target=call)).start()
    begun.wait(PATIENCE)
    worker.stop(PATIENCE)
    thread.join()
    assert ended and mark.exists() == (os.name == "posix")


@dataclass
class Scripted:
    """A job whose worker dies the first so many times."""

    deaths: int
    tries: int = 0

    def failed(self, reason):
        return reason


def test_a_lost_job_is_tried_once_more_alone_and_no_other_is_done_twice(monkeypatch):
    busy, company = [], []

    class Scripts(Pool):
        def call(self, work):
            (scripted,) = work.args
            scripted.tries += 1
            busy.append(work)
            time.sleep(0.005)
            if scripted.tries > 1:
                company.append(len(busy) - 1)
            busy.remove(work)
            if scripted.tries <= scripted.deaths:
                raise WorkerEndedError
            return "ok"

    monkeypatch.setattr(job, "Pool", Scripts)
    jobs = [Scripted(deaths) for deaths in (0, 1, 9, *[0] * 12, 1)]
    found = dict(job.locally(enumerate(jobs), 2))
    assert found == dict.fromkeys(range(16), "ok") | {2: job.DIED}
    assert [each.tries for each in jobs] == [1, 2, 2, *[1] * 12, 2]
    assert company == [0, 0, 0]


SCRIPT = """
import os, sys
from tunnelkit.batch import run_batch, running
from tunnelkit.runtime import cached, sharing

before = dict(os.environ)
with sharing(jobs=2, cache=False) as shared:
    shared.slow = True
    assert cached(os.getpid) != os.getpid()
running._alignment_report = lambda *given: {}
print(run_batch(sys.argv[1], "t.csv", "out", jobs=2, progress=len).ran, dict(os.environ) == before)
"""


def test_a_script_needs_no_guard_and_no_file_of_its_current_folder_is_imported(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT, encoding="utf-8")
    (folder := tmp_path / "work").mkdir()
    (folder / "random.py").write_text("raise SystemExit('the wrong random')", encoding="utf-8")
    (folder / "t.csv").write_text("name\nA\nB\n", encoding="utf-8")
    arguments = [sys.executable, tmp_path / "script.py", CASES / "shiba-3.toml"]
    done = subprocess.run(arguments, cwd=folder, capture_output=True, encoding="utf-8")
    assert (done.stdout, done.stderr) == ("2 True\n", "")


def test_a_closed_form_run_loads_no_pool():
    arguments = [sys.executable, "-X", "importtime", "-m", "tunnelkit", "run", CASES / "shiba-3.toml"]
    done = subprocess.run(arguments, capture_output=True, encoding="utf-8", check=True)
    assert "threadpoolctl" in done.stderr
    assert "loky" not in done.stderr


def test_a_daemon_process_computes_by_itself(monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    with sharing(jobs=2, cache=False) as shared:
        shared.slow = True
        assert cached(os.getpid) == os.getpid()


def test_no_worker_starts_after_an_upgrade_even_for_the_workbench(monkeypatch):
    monkeypatch.setattr("tunnelkit.runtime.installed._upgraded", upgraded := threading.Event())
    upgraded.set()
    ended = []
    BackgroundCall(lambda progress: os.getpid(), len, lambda *outcome: ended.append(outcome)).wait()
    assert ended == [("done", os.getpid())]
    with pytest.raises(RuntimeError, match="was upgraded"):
        Worker()


@pytest.mark.skipif(os.name != "posix", reason="sets a limit on open files")
def test_a_large_pool_is_allowed_the_open_files_that_it_needs():
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, hard))
    try:
        Pool(64)
        assert resource.getrlimit(resource.RLIMIT_NOFILE)[0] > 64 * pool.FILES_FOR_A_WORKER
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def test_a_line_of_progress_is_held_back_until_the_silence_is_long_enough():
    said = []
    throttle = progress.Throttle(said.append, lambda: "1/2")
    throttle.tell(3600)
    assert said == []
    throttle.tell(0)
    assert said == ["1/2"]
