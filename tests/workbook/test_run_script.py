"""run.py's decisions, with the slow commands that it starts replaced by a recorder."""

import importlib.util
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def copy_of_the_script(folder):
    for name in ("run.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, folder)
    spec = importlib.util.spec_from_file_location("run_copy", folder / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def script(tmp_path):
    module = copy_of_the_script(tmp_path)
    module.VENV.mkdir()
    module.PYTHON, module.calls, module.failing = Path(sys.executable), [], None

    def record(*arguments, cwd=None):
        module.calls.append(arguments)
        return int(module.failing in arguments)

    def fail(*arguments):
        module.calls.append(arguments)
        errors = module.errors["install" if "install" in arguments else "imports"]
        return errors.pop(0) if errors and "import pip" not in arguments else ""

    module.run, module.failure, module.errors = record, fail, {"install": [], "imports": []}
    return module


def installs(script):
    return [call for call in script.calls if "install" in call]


def test_it_installs_once_and_passes_options_to_jupyterlab(script):
    assert script.main([]) == script.main(["--port=9000"]) == 0
    assert len(installs(script)) == 1
    assert script.calls[-1][1] == "srgm_lib.workbook.launching"
    assert script.calls[-1][-1] == "--port=9000"
    assert not any("token" in argument.lower() for argument in script.calls[-1])


def test_changed_requirements_are_installed(script):
    script.main([])
    (script.ROOT / "constraints.txt").write_text("numpy==2.0.0")
    script.main([])
    assert len(installs(script)) == 2


def test_an_unfinished_install_is_repaired(script):
    script.errors["install"] = ["Killed"]
    with pytest.raises(SystemExit, match="run the same command again"):
        script.main([])
    script.main([])
    script.main([])
    assert ["--ignore-installed" in call for call in installs(script)] == [False, True]


def test_the_quick_loop_leaves_out_only_mypy_nbval_and_the_slow_tests(script):
    assert script.main(["test", "--quick", "-x"]) == 0
    assert [call[1] for call in script.calls[-3:]] == ["ruff", "ruff", "pytest"]
    assert script.calls[-1][-3:] == ("-m", "not slow", "-x") and "--nbval" not in script.calls[-1]
    script.failing = "pytest"
    assert script.main(["test", "--quick"]) == 1
    script.main(["test"])
    assert "not slow" not in script.calls[-1]


@pytest.mark.parametrize("step", ["ruff", "linux", "win32", "--nbval"])
def test_any_failing_check_fails_the_test_command(script, step):
    assert script.main(["test"]) == 0
    script.failing = step
    assert script.main(["test"]) == 1


def test_a_library_that_stops_importing_is_installed_again(script):
    script.main([])
    script.errors["imports"] = ["ModuleNotFoundError: No module named 'numpy'"]
    assert script.main([]) == 0
    assert ["--ignore-installed" in call for call in installs(script)] == [False, True]
    script.errors["imports"] = ["ImportError: DLL load failed while importing _core"] * 2
    with pytest.raises(SystemExit, match="still does not import.*Visual C"):
        script.main([])


MISSING = "ERROR: No matching distribution found for numpy==2"


@pytest.mark.parametrize(
    ("errors", "words"),
    [
        (f"WARNING: Retrying (Retry(total=0, connect=None)) after ...\n{MISSING}", "network"),
        (f"WARNING: Retrying (Retry(total=4, connect=None)) after ...\n{MISSING}", "ready-made"),
        ("[Errno 2] No such file\nHINT: ... Windows Long Path support enabled", "too long"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("[WinError 5] Access is denied", "could not be written"),
        ("Traceback\nSomething new", "last message was: Something new"),
    ],
)
def test_a_failed_install_names_its_cause(script, errors, words):
    script.errors["install"] = [errors] * 2
    with pytest.raises(SystemExit, match=words):
        script.main([])


def test_pins_with_no_wheel_here_give_way_to_the_nearest_versions(script):
    script.errors["install"] = [MISSING]
    assert script.main([]) == 0
    assert ["--constraint" in call for call in installs(script)] == [True, False]


@pytest.mark.slow
def test_the_library_is_found_under_an_accented_path_and_without_its_link(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    folder = tmp_path / "Études 信頼性"
    (folder / "srgm_lib").mkdir(parents=True)
    script = copy_of_the_script(folder)
    venv.create(script.VENV)
    paths = sysconfig.get_paths("venv", vars={"base": script.VENV, "platbase": script.VENV})
    link = Path(paths["purelib"], "_srgm_workbook.pth")
    link.write_bytes(str(folder).encode("cp1252", "replace"))

    def imports_unaided():
        command = [script.PYTHON, "-c", "import srgm_lib"]
        return not subprocess.run(command, cwd=tmp_path, capture_output=True).returncode

    assert not imports_unaided()
    script.relink()
    assert link.read_bytes().isascii() and imports_unaided()
    link.unlink()  # as good as hidden
    assert not imports_unaided() and script.failure("-c", "import srgm_lib") == ""
    assert "nothing_here" in script.failure("-c", "import nothing_here")
