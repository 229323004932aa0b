"""What only the first release's chapters use is still found under its paper's name."""

from importlib import import_module

import pytest

MOVED = {
    "gupta.sensitivity": "crossings family largest_effect",
    "malaiya.stability": "a_priori blind_errors drift_in_all_sets early_errors forecast_errors "
    "late_drift",
    "shrivastava.dimensions": "compare_clocks",
}


@pytest.mark.parametrize("path", MOVED)
def test_the_package_and_the_old_module_give_the_same_function(path):
    old = import_module(f"srgm_lib.papers.{path}")
    package = import_module(f"srgm_lib.papers.{path.partition('.')[0]}")
    assert old.__name__.startswith("srgm_lib._released.")
    for name in MOVED[path].split():
        assert getattr(package, name) is getattr(old, name)
        assert name in dir(package)
