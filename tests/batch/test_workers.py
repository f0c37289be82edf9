import json
import threading

import pytest
from helpers import example

from tunnelkit.batch import work
from tunnelkit.runtime import cluster
from tunnelkit.runtime.installed import program_digest
from tunnelkit.runtime.progress import repeating


def job(**changes):
    given = {"name": "a", "source": "c", "data": example(), "files": {}, "language": "en", "report": False}
    return work.SectionJob(program=program_digest(), **given | changes)


@pytest.fixture
def one_worker(monkeypatch):
    from distributed import LocalCluster

    for name in ("FIRST_WORKER_TIMEOUT", "NEXT_WORKER_TIMEOUT", "POLL"):
        monkeypatch.setattr(cluster, name, 0.1)
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **local) as started:
        yield started


def test_a_batch_stops_when_its_last_worker_is_gone_and_the_next_does_not_start(one_worker):
    said, address = [], one_worker.scheduler_address
    outcomes = cluster.on_cluster(enumerate([job()] * 20), address, said.append)
    assert next(outcomes)[1].status == "ok"
    one_worker.sync(one_worker.workers[0].close)
    for waiting in (outcomes, cluster.on_cluster(enumerate([job()]), address, said.append)):
        with pytest.raises(RuntimeError, match=r"has no workers.*finished work is kept"):
            list(waiting)
    assert ["waiting up to" in line for line in said] == [True, True]


def test_a_reports_error_is_as_typed_in_any_code_page(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp932")
    # The child alone is to find the fault.
    monkeypatch.setattr(work, "parse_case", lambda *given, **options: None)
    outcome = work.work(job(data=example(tunnel__depth="深さ error: 表"), report=True))
    assert outcome.refused
    assert outcome.status.startswith("c: 1 fault")
    assert 'tunnel.depth = "深さ error: 表"' in outcome.status


def test_silent_work_has_a_pulse():
    beat = threading.Event()
    with repeating(beat.set, 0.01):
        assert beat.wait(60)


def test_a_section_with_sand_below_the_reach_of_the_codes_load_has_its_least_safety_factor():
    motion = {"name": "L1", "level": "1", "spectrum": "jra"}
    data = example(ring=None, support=None, liquefaction={}, ground__water_table=2, motions=[motion])
    outcome = work.work(job(data=data))
    factors = json.loads(outcome.files["results.json"])["liquefaction"]["L1"]["code"]["safety_factor"]
    assert None in factors
    assert outcome.row["liquefaction.L1.code.least_safety_factor"] == min(filter(None, factors))
