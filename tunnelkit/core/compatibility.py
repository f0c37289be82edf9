"""The import paths of earlier releases. Each still works, and warns of its new one."""

import sys
import tomllib
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType
from typing import Any

_PATHS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
MOVED: dict[str, list[str]] = _PATHS["modules"]
MOVED_NAMES: dict[str, str] = _PATHS["names"]
_LOST_NAMES = {old.rpartition(".")[0] for old in MOVED_NAMES}


def _within(module: str) -> str:
    return module.removeprefix("tunnelkit.")


def _moved_name(module: str, name: str) -> Any:
    if (path := MOVED_NAMES.get(f"{_within(module)}.{name}")) is None:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    warnings.warn(f"{module}.{name} is now tunnelkit.{path}", DeprecationWarning, stacklevel=3)
    home, _, new_name = path.rpartition(".")
    return getattr(import_module(f"tunnelkit.{home}"), new_name)


class _WithOldNames(ModuleType):
    """A module that is still there, but has lost some names."""

    def __getattr__(self, name: str) -> Any:
        return _moved_name(self.__name__, name)


class _OldModule(ModuleType):
    """It reads and sets each name in its new module, so a constant that is changed here takes effect."""

    def _homes(self) -> list[ModuleType]:
        return [import_module(f"tunnelkit.{home}") for home in MOVED[_within(self.__name__)]]

    def _home_of(self, name: str) -> ModuleType | None:
        return None if name.startswith("__") else next((x for x in self._homes() if name in vars(x)), None)

    def __dir__(self) -> list[str]:
        return [name for home in self._homes() for name in vars(home) if not name.startswith("_")]

    def __getattr__(self, name: str) -> Any:
        if name == "__all__":
            return dir(self)
        if f"{_within(self.__name__)}.{name}" in MOVED:
            return import_module(f"{self.__name__}.{name}")
        home = self._home_of(name)
        return getattr(home, name) if home else _moved_name(self.__name__, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if not isinstance(value, _OldModule) and (home := self._home_of(name)):
            setattr(home, name, value)
        else:
            super().__setattr__(name, value)


class _OldPaths:
    """On `sys.meta_path`, it finds the modules that are gone, and those that have lost names."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("tunnelkit."):
            return None
        if _within(name) in MOVED:
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        if _within(name) not in _LOST_NAMES:
            return None
        others = (finder.find_spec(name, path) for finder in sys.meta_path if finder is not self)
        if (spec := next(filter(None, others), None)) and spec.loader:
            spec.loader.create_module = lambda spec: _WithOldNames(spec.name)  # type: ignore[method-assign]
        return spec

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _OldModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        # A folder that only held modules leaves the warning to each of them.
        if homes := [f"tunnelkit.{home}" for home in MOVED[_within(module.__name__)]]:
            warnings.warn(f"{module.__name__} is now {' and '.join(homes)}", DeprecationWarning, stacklevel=2)


def keep_old_paths() -> None:
    sys.meta_path.insert(0, _OldPaths())
    for name in _LOST_NAMES - MOVED.keys():
        if loaded := sys.modules.get(f"tunnelkit.{name}"):
            loaded.__class__ = _WithOldNames
