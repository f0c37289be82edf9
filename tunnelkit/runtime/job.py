"""The jobs of a batch or a study, and doing them on this machine with only a few in hand at a time."""

from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import partial
from itertools import chain, islice
from typing import Any, Protocol, TypeVar

from tunnelkit.case.faults import CaseError
from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.runtime.experiments import experiments
from tunnelkit.runtime.installed import program_digest
from tunnelkit.runtime.pool import Pool, WorkerEndedError, can_start_workers

Tag = TypeVar("Tag")
AHEAD = 3
"""So many jobs are in hand for each worker."""
DIED = "its worker died, perhaps for lack of memory"


class Job(Protocol):
    """A job carries all that it needs, so any machine can do it."""

    def do(self) -> Any:
        """Return the outcome. Raise no error, since one job must not stop the rest."""

    def failed(self, reason: str) -> Any:
        """Return the outcome to record if the job could not be done."""


def do(job: Job) -> Any:
    """Do a job in a worker, unless a user's script changed the program there as the worker started."""
    if changed := experiments():
        return job.failed(f"tunnelkit was changed in its worker: {', '.join(changed)}")
    return job.do()


def check_program(digest: str) -> None:
    if digest != program_digest():
        raise RuntimeError("a worker has another version of tunnelkit; install the same one everywhere")


def error_line(error: Exception) -> str:
    if isinstance(error, CaseError):
        return one_line(f"{error.source}: {'; '.join(error.faults)}")
    return one_line(str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}")


def _alone(job: Job, pool: Pool) -> Any:
    """Try a job whose worker died once more, in a new worker that has the machine's memory to itself."""
    pool.rest()
    try:
        return pool.call(partial(do, job))
    except WorkerEndedError:
        return job.failed(DIED)


def locally(jobs: Iterator[tuple[Tag, Job]], count: int) -> Generator[tuple[Tag, Any], None, None]:
    """Yield each job's tag and outcome as one of `count` workers finishes it. Closing this ends them."""
    first = list(islice(jobs, 2))
    jobs = chain(first, jobs)
    if count == 1 or len(first) < 2 or not can_start_workers():
        yield from ((tag, job.do()) for tag, job in jobs)
        return
    pool = Pool(count)
    threads = ThreadPoolExecutor(count)
    pending: dict[Future[Any], tuple[Tag, Job]] = {}
    lost: list[tuple[Tag, Job]] = []
    try:
        while True:
            # A lost job is tried again when those in hand are finished, so no more are taken until then.
            if not pending:
                yield from ((tag, _alone(job, pool)) for tag, job in lost)
                lost.clear()
            for tag, job in islice(jobs, 0 if lost else AHEAD * count - len(pending)):
                pending[threads.submit(pool.call, partial(do, job))] = tag, job
            if not pending:
                return
            for future in wait(pending, return_when=FIRST_COMPLETED).done:
                tag, job = pending.pop(future)
                if isinstance(future.exception(), WorkerEndedError):
                    lost.append((tag, job))
                else:
                    yield tag, future.result()
    finally:
        pool.end()
        threads.shutdown(cancel_futures=True)
