"""What the workers need of a job."""

from typing import Any, Protocol

from tunnelkit.case.faults import CaseError
from tunnelkit.core.checks import InputError
from tunnelkit.core.formatting import one_line
from tunnelkit.runtime.experiments import experiments
from tunnelkit.runtime.installed import program_digest

DIED = "its worker died, perhaps for lack of memory"


class Job(Protocol):
    """It carries all that it needs, so any machine can do it."""

    def do(self) -> Any:
        """Its outcome. It raises no error, since one job must not stop the rest."""

    def failed(self, reason: str) -> Any:
        """The outcome to record if it could not be done."""


def do(job: Job) -> Any:
    """In a worker, which may have run a user's script on its way up."""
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
