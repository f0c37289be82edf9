"""Noticing that a user has changed the program inside this process, as a student might in a notebook.

Each module is recorded as it is imported, so a change is seen whenever and however it was made. The cache
and other processes hold the installed program's results, so they are not used while a change stands.
"""

import sys
import threading
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import CodeType, ModuleType

from tunnelkit.runtime.installed import note_import, was_upgraded
from tunnelkit.runtime.snapshot import Snapshot

_PLUMBING = ("runtime", "core.compatibility", "workbench", "cli", "batch.running", "reporting.execution")
"""These only hand work about. They compute nothing, so their settings may be changed freely."""
_SLOW_TO_REMAKE = ("runtime", "files.units", "core.words", "pages", "course", "fem.memory")
"""What these remember is no part of a case's results: a library's state, words, a lesson's example."""
_FUNCTION_BODY = 0x1
"""The flag CO_OPTIMIZED of a code object."""

_snapshot = Snapshot()
_recorded: set[str] = set()
_lasting: set[str] = set()
"""Changes that cannot be undone, since a module was imported on top of them."""
_last_seen: list[str] = []
_ever_seen: set[str] = set()
_untouched = threading.Event()
_at_import: ContextVar[list[str] | None] = ContextVar("at_import", default=None)
"""The changes that stood when the outermost of the present imports began."""


def _is_within(name: str, parts: Sequence[str]) -> bool:
    return f"{name}.".startswith(tuple(f"tunnelkit.{part}." for part in parts))


def _names_read_on_import(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType) and (not inner.co_flags & _FUNCTION_BODY or "<" in inner.co_name):
            yield from _names_read_on_import(inner)


def _record(module: ModuleType) -> None:
    if module.__name__ in _recorded:
        _lasting.add(module.__name__)
    else:
        _recorded.add(module.__name__)
        _snapshot.add(module)


class _RecordingLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        if (standing := _at_import.get()) is None:
            standing = _snapshot.changes()
        token = _at_import.set(standing)
        try:
            super().exec_module(module)
        finally:
            _at_import.reset(token)
        if standing and (code := self.get_code(module.__name__)):
            read = set(_names_read_on_import(code))
            _lasting.update(name for name in standing if name.rpartition(".")[2] in read)
        _record(module)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("tunnelkit.") or not (spec := PathFinder.find_spec(name, path)):
            return None
        note_import(spec.origin or "")
        if _untouched.is_set() or _is_within(name, _PLUMBING):
            return None
        if type(spec.loader) is SourceFileLoader:
            spec.loader = _RecordingLoader(name, spec.loader.path)
        return spec


def watch_imports() -> None:
    """Record the modules that are loaded already, and each later one as it is imported."""
    for name, module in list(sys.modules.items()):
        if name.startswith("tunnelkit.") and not _is_within(name, _PLUMBING):
            _record(module)
    sys.meta_path.insert(0, _Finder())


def declare_untouched() -> None:
    """Say that this process will run no code but ours from now on. It then needs no watching."""
    if not experiments():
        forget_memos()
        _untouched.set()


def is_untouched() -> bool:
    return _untouched.is_set()


def forget_memos() -> None:
    """What a function remembers may come from an experiment that is over, or hide one that has begun."""
    for name, memo in list(_snapshot.memos.items()):
        if not _is_within(name, _SLOW_TO_REMAKE):
            memo.cache_clear()


def experiments() -> list[str]:
    """The dotted names of all that a user has changed in this process."""
    if _untouched.is_set():
        return []
    found = sorted({*_snapshot.changes(), *_lasting})
    _ever_seen.update(found)
    if found != _last_seen:
        _last_seen[:] = found
        forget_memos()
    return found


def past_experiments() -> list[str]:
    """All that `experiments` has ever named, though it may have been undone since."""
    return sorted(_ever_seen)


def is_as_installed(*, look: bool = True) -> bool:
    """Whether a new process would compute what this one does. `look` is as for `was_upgraded`."""
    return not experiments() and not was_upgraded(look=look)
