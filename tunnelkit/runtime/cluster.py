"""Doing jobs on a Dask cluster, and stopping when it has no worker left to do them."""

import time
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.core.progress import Progress
from tunnelkit.runtime.experiments import experiments
from tunnelkit.runtime.job import AHEAD, DIED, Job, Tag, do

CONNECT_TIMEOUT, ANSWER_TIMEOUT = 20, 60
FIRST_WORKER_TIMEOUT, NEXT_WORKER_TIMEOUT = 120, 30
"""These are in s. A worker may wait in a queue before it starts, but one that is restarted is soon back."""
POLL = 1.0
_RESUME = "The finished work is kept, and no new summary was written; run the command again to go on."


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise RuntimeError("--scheduler needs Dask: pip install 'tunnelkit[cluster]'") from None
    try:
        return Client(address, timeout=CONNECT_TIMEOUT, set_as_default=False)
    except ValueError as error:
        raise InputError(
            f"--scheduler {address}: must be an address such as tcp://host:8786: {error}"
        ) from None
    except OSError:
        raise RuntimeError(f"no Dask scheduler answered at {address} within {CONNECT_TIMEOUT} s") from None


@contextmanager
def _talking_to(address: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # Such as a worker with no tunnelkit, or a scheduler that has gone.
        said = one_line(f"{type(error).__name__}: {error}")[:300].rstrip(". :")
        cause = (
            "the connection to its scheduler was lost" if "scheduler-connection-lost" in str(error) else said
        )
        raise RuntimeError(f"the cluster failed at {address}: {cause}. {_RESUME}") from None


def _threads(client: Any, address: str, patience: float, progress: Progress) -> int:
    """Count the threads of all the workers. If there are none, one has `patience` s in which to join."""

    def count() -> int:
        with _talking_to(address):
            return sum(client.nthreads(callback_timeout=ANSWER_TIMEOUT).values())

    if threads := count():
        return threads
    progress(f"The scheduler at {address} has no workers; waiting up to {patience:g} s for one")
    deadline = time.monotonic() + patience
    while not (threads := count()):
        if time.monotonic() > deadline:
            raise RuntimeError(
                f"the scheduler at {address} has no workers, and none joined in {patience:g} s. {_RESUME}"
            )
        time.sleep(POLL)
    return threads


def _finished(futures: list[Any]) -> list[Any]:
    """Return the futures that are done, after waiting briefly for one."""
    from distributed import wait

    try:
        return list(wait(futures, timeout=POLL, return_when="FIRST_COMPLETED").done)
    except TimeoutError:
        return []


def _outcome(future: Any, job: Job) -> Any:
    """Return None if the result was lost with its worker before it was fetched, and must be done again."""
    from distributed import KilledWorker

    async def fetch() -> Any:
        return await future

    try:
        # A future's own timeout does not cover the fetching, which would wait for ever for another worker.
        return future.client.sync(fetch, callback_timeout=ANSWER_TIMEOUT)
    except KilledWorker:
        return job.failed(DIED)
    except TimeoutError:
        return None


def on_cluster(
    jobs: Iterator[tuple[Tag, Job]], address: str, progress: Progress
) -> Generator[tuple[Tag, Any], None, None]:
    """The scheduler gives a dead worker's jobs to another."""
    if changed := experiments():
        raise InputError(
            f"scheduler = {address}: its workers lack what was changed in this process "
            f"({', '.join(changed)}); leave the scheduler out, or restart Python"
        )
    with _connect(address) as client, client.as_current():
        pending: dict[Any, tuple[Tag, Job]] = {}
        patience = FIRST_WORKER_TIMEOUT
        while True:
            room = AHEAD * _threads(client, address, patience, progress) - len(pending)
            patience = NEXT_WORKER_TIMEOUT
            for tag, job in islice(jobs, max(0, room)):
                with _talking_to(address):
                    pending[client.submit(do, job, pure=False)] = tag, job
            if not pending:
                return
            with _talking_to(address):
                outcomes = {
                    future: _outcome(future, pending[future][1]) for future in _finished(list(pending))
                }
            yield from ((pending.pop(future)[0], outcome) for future, outcome in outcomes.items() if outcome)
