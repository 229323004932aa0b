"""Names that a module offers, but loads only when someone asks for them."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any


def on_demand(module: str, /, **homes: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A package's `__getattr__` and `__dir__`. Each keyword is a name, and the module that has it.

    The package's own submodules load on demand too, so `srgm.tables` needs no import of its own.
    """

    def fetch(name: str) -> Any:
        if name in homes:
            return getattr(import_module(f"srgm_lib.{homes[name]}"), name)
        if name.isidentifier() and not name.startswith("_") and find_spec(f"{module}.{name}"):
            return import_module(f"{module}.{name}")
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    def names() -> list[str]:
        return sorted({*vars(sys.modules[module]), *homes})

    return fetch, names
