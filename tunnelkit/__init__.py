"""Tunnel design calculations from Japanese papers, as Jupyter lessons and checkable reports."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from tunnelkit.checks import InputError
from tunnelkit.moved import MovedModules

if TYPE_CHECKING:
    from tunnelkit.case import load_case, parse_case, run

__version__ = "0.1.0"
__all__ = ["InputError", "load_case", "parse_case", "run"]

sys.meta_path.append(MovedModules())


def __getattr__(name: str) -> Any:
    # Late, so that importing a solver does not import the case schema.
    if name in __all__:
        return getattr(import_module("tunnelkit.case"), name)
    raise AttributeError(f"module 'tunnelkit' has no attribute {name!r}")
