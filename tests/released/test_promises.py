"""Every public name and argument of each release is still there. tools/promises.py lists them."""

import json
import pkgutil
import subprocess
import sys
from importlib import import_module

import pytest
from promises import SAVED, arguments, find

import srgm_lib as srgm
from srgm_lib import workbook

RELEASES = {path.stem: json.loads(path.read_text("utf-8")) for path in sorted(SAVED.glob("*.json"))}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def broken_arguments(old, new):
    """Why a call that suited the old arguments might fail, or mean something else, on the new."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if name not in now:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = now.pop(name)
        if new_kind not in (kind, "POSITIONAL_OR_KEYWORD"):
            yield f"{name} is passed in another way"
        elif kind in POSITIONAL and new_place != place:
            yield f"{name} has moved"
        elif default is not None and new_default != default:
            yield f"{name} has another default"
    for name, (_, kind, default) in now.items():
        if default is None and not kind.startswith("VAR_"):
            yield f"{name} is new, and must be given"


def broken(promised):
    for path, old in promised.items():
        if not path.startswith("srgm_lib"):
            continue
        try:
            thing = find(path)
        except (AttributeError, ImportError):
            yield f"{path} is gone"
            continue
        if old is not None:
            yield from (f"{path}: {why}" for why in broken_arguments(old, arguments(thing)))


@pytest.mark.parametrize("release", RELEASES)
def test_each_name_and_argument_is_still_there(release):
    assert len(RELEASES[release]) > 300
    assert list(broken(RELEASES[release])) == []


@pytest.mark.parametrize("release", RELEASES)
def test_each_model_data_set_and_exercise_is_still_there(release):
    promised = RELEASES[release]
    assert set(promised["models"]) <= set(srgm.model_names())
    assert set(promised["datasets"]) <= set(srgm.datasets())
    assert len(promised["exercises"]) > 40
    for number in promised["exercises"]:
        chapter, exercise = number.split(".")
        assert find(f"srgm_lib.exercises.chapter{int(chapter):02}.exercise_{exercise}")


def test_each_module_of_the_second_release_imports_and_none_is_loaded_twice():
    for name in RELEASES["7f77c91"]["modules"]:
        module = import_module(name)
        assert import_module(module.__name__) is module
    modules = [module for name, module in sys.modules.items() if name.startswith("srgm_lib")]
    assert len({module.__file__ for module in modules}) == len({id(module) for module in modules})
    with pytest.raises(ModuleNotFoundError, match="srgm_lib.reading.nothing"):
        import_module("srgm_lib.reading.nothing")


def test_an_old_path_works_as_a_programs_first_import():
    code = "from srgm_lib.figures.gupta import SLIDERS; from srgm_lib.figures import ledger"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_commands_flags_still_work(tmp_path):
    assert workbook.main([str(tmp_path), "--no-launch", "--no-solutions"]) == 0
    assert (tmp_path / "00_start_here.ipynb").exists() and not (tmp_path / "solutions").exists()


def test_a_broken_promise_is_noticed():
    model, data, method = RELEASES["f1669ab"]["srgm_lib.fit"]
    false_promises = {
        "srgm_lib.Fit.shine": None,
        "srgm_lib.laplace_test().shine": None,
        "srgm_lib.fit": [data, model, [*method[:2], "'lse'"], ["tries", "KEYWORD_ONLY", "1"]],
        "srgm_lib.compare": [],
    }
    assert list(broken(false_promises)) == [
        "srgm_lib.Fit.shine is gone",
        "srgm_lib.laplace_test().shine is gone",
        "srgm_lib.fit: data has moved",
        "srgm_lib.fit: model has moved",
        "srgm_lib.fit: method has another default",
        "srgm_lib.fit: tries is gone",
        "srgm_lib.compare: data is new, and must be given",
    ]


def test_no_function_shares_a_name_with_a_module_beside_it():
    """Importing that module by an old path would put it in the function's place."""
    for module in pkgutil.walk_packages(srgm.__path__, "srgm_lib."):
        package, _, name = module.name.rpartition(".")
        assert import_module(module.name) is getattr(import_module(package), name)
