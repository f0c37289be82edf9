"""Refusing a misspelt parameter, which papermill lets pass."""

import ast
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from tunnelkit.core.checks import InputError


def _assigned(cell: str) -> list[str]:
    return [
        node.id
        for node in ast.walk(ast.parse(cell))
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
    ]


def check_parameters(namespace: Mapping[str, Any]) -> None:
    """Refuse a parameter that papermill injected and that the notebook's own cell does not name.

    Args:
        namespace: The notebook's `globals()`.
    """
    for declared, injected in pairwise(namespace.get("In", ())):
        for name in _assigned(injected) if injected.startswith("# Parameters\n") else ():
            if name not in (allowed := _assigned(declared)) and not name.startswith("PAPERMILL_"):
                raise InputError(
                    f"{name} = {namespace[name]!r}: unknown parameter; allowed: {', '.join(allowed)}"
                )
