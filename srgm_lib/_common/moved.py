"""Import paths of earlier releases. Each gives the very module that now does its job."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

MODULES = {
    "arguments": "_common.arguments",
    "bundled": "data.bundled",
    "clock": "data.clock",
    "comparison": "judging.comparison",
    "criteria": "judging.criteria",
    "demonstration": "deciding.demonstration",
    "figures": "_released.figures",
    "forecasting": "deciding.forecasting",
    "launching": "workbook.launching",
    "moved": "_common.moved",
    "papers.gupta.sensitivity": "_released.sensitivity",
    "papers.ledger": "_released.ledger_names",
    "papers.malaiya.stability": "_released.stability",
    "papers.shrivastava.dimensions": "_released.dimensions",
    "papers.verdicts": "papers.printed",
    "printed": "papers.printed",
    "progress": "_common.progress",
    "reading": "own_data.reading",
    "release": "deciding.release",
    "simulation": "fitting.simulation",
    "style": "plots.style",
    "trend": "judging.trend",
    "widgets.notices": "own_data.forms.notices",
    "widgets.picker": "own_data.forms.picker",
    "widgets.reading_form": "own_data.forms.reading_form",
    "widgets.timeline": "own_data.forms.timeline",
    "widgets.transfer": "own_data.forms.transfer",
    "widgets.upload": "own_data.forms.upload",
}
# Every module inside one of these folders moved with it.
FOLDERS = {
    "figures": "_released.figures",
    "reading": "own_data.reading",
    "worksheet": "own_data.worksheet",
}


def present_name(name: str) -> str | None:
    """Where a module of that name is now, or None if it never moved."""
    package, _, path = name.partition(".")
    if package != "srgm_lib":
        return None
    if path in MODULES:
        return f"srgm_lib.{MODULES[path]}"
    folder, _, inside = path.partition(".")
    if folder in FOLDERS and inside:
        return f"srgm_lib.{FOLDERS[folder]}.{inside}"
    return None


class OldPaths:
    """The finder and loader for `sys.meta_path`. It loads nothing until an old path is used."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        present = present_name(name)
        if present is None or find_spec(present) is None:
            return None
        loader: Any = self
        return ModuleSpec(name, loader, loader_state=present)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, stand_in: ModuleType) -> None:
        assert stand_in.__spec__
        sys.modules[stand_in.__name__] = import_module(stand_in.__spec__.loader_state)


def keep_old_paths() -> None:
    """Go first: Python's own finder would load a second copy of a module in a moved folder."""
    if not any(isinstance(finder, OldPaths) for finder in sys.meta_path):
        sys.meta_path.insert(0, OldPaths())
