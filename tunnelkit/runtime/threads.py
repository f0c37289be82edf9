"""Holding the linear algebra to one thread."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any


@cache
def _libraries() -> Any:
    import scipy.special  # noqa: F401  It loads scipy's own BLAS, which could not be found otherwise.
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def one_thread() -> AbstractContextManager[Any]:
    """Our matrices are too small to gain from more, and the last digits would depend on their number."""
    return _libraries().limit(limits=1)
