"""Tunnel design calculations from Japanese papers, as Jupyter lessons and checkable reports."""

import sys
from typing import TYPE_CHECKING, Any

from tunnelkit.checks import InputError
from tunnelkit.moved import MovedModules, moved_name
from tunnelkit.reuse.experiments import watch_imports

if TYPE_CHECKING:
    from tunnelkit.analyses.catalogue import load_case, parse_case
    from tunnelkit.analyses.running import run

__version__ = "0.1.0"
__all__ = ["InputError", "load_case", "parse_case", "run"]

sys.meta_path.append(MovedModules())
watch_imports()


def __getattr__(name: str) -> Any:
    # Late, so that importing a solver does not import the case schema.
    if name in __all__:
        return moved_name("case", name)
    raise AttributeError(f"module 'tunnelkit' has no attribute {name!r}")
