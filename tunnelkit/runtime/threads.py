"""Holding the linear algebra to one thread."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "OMP_NUM_THREADS"), "1")
"""These variables hold a new process to one thread from its start."""


@cache
def _libraries() -> Any:
    import scipy.special  # noqa: F401  It loads scipy's own BLAS, which could not be found otherwise.
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def one_thread() -> AbstractContextManager[Any]:
    """Use one thread. Our matrices gain nothing from more, and the last digits would depend on how many."""
    return _libraries().limit(limits=1)
