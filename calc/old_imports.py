"""Lets scripts import a name from where it used to be, by the table in `moved_names`."""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from calc.moved_names import MOVED

_AFFECTED = {old.partition(":")[0] for old in MOVED}


def _from_new_place(module: str, name: str) -> Any:
    if name == "__all__" and MOVED.get(module):
        moved = [old.partition(":")[2] for old in MOVED if old.startswith(f"{module}:")]
        return [each for each in dir(import_module(MOVED[module])) if not each.startswith("_")] + moved
    place, _, new_name = (MOVED.get(f"{module}:{name}") or MOVED.get(module, "")).partition(":")
    if not place or name.startswith("__"):
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return getattr(import_module(place), new_name or name)


class _Loader:
    """Loads the module if it is still there, and has it look elsewhere for what it lacks."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if self._loader is not None:
            self._loader.exec_module(module)
        vars(module)["__getattr__"] = partial(_from_new_place, module.__name__)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name not in _AFFECTED:
            return None
        others = (each.find_spec(name, path, target) for each in sys.meta_path if not isinstance(each, _Finder))
        spec = None if name in MOVED else next(filter(None, others), None)
        spec = spec or ModuleSpec(name, None, is_package=MOVED.get(name) == "")
        spec.loader = _Loader(spec.loader)  # type: ignore[assignment]
        return spec


def install() -> None:
    if not any(isinstance(each, _Finder) for each in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
