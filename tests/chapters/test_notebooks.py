"""What must hold for every saved notebook, and for every exercise."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np
import pytest

import srgm_lib as srgm
from srgm_lib.exercises import exercise

ROOT = Path(__file__).parents[2]
CHAPTERS = sorted((ROOT / "notebooks").glob("[0-9]*.ipynb"))
GLOSSARY = ROOT / "notebooks" / "glossary.ipynb"
SOLUTIONS = sorted((ROOT / "notebooks" / "solutions").glob("*.ipynb"))


def cells(path, kind):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def checks(path):
    """Each exercise's number, and the feedback saved with it."""
    found = (
        (re.search(r'check\(\s*"([\d.]+)"', cell.source), cell) for cell in cells(path, "code")
    )
    return {match[1]: cell.outputs[-1].data["text/plain"] for match, cell in found if match}


@pytest.mark.parametrize("path", CHAPTERS + SOLUTIONS, ids=lambda p: f"{p.parent.name}/{p.stem}")
def test_it_is_saved_whole_and_clean(path):
    text, code = path.read_text(encoding="utf-8"), cells(path, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert "application/vnd.jupyter.widget" not in text
    assert not re.search("nbval[_-](skip|ignore|raises)", text, re.IGNORECASE)
    for cell in code:
        assert len(cell.source.splitlines()) <= 22, cell.source
        for output in cell.outputs:
            assert output.output_type != "error" and output.get("name") != "stderr"
            words = output.get("text") or output.data["text/plain"]
            assert not re.search(r"np\.float64|\brows x\b| at 0x|\bnan\b", words), words
            if "move the sliders" in words:
                assert "image/png" in output.data


@pytest.mark.parametrize("path", CHAPTERS + SOLUTIONS, ids=lambda p: f"{p.parent.name}/{p.stem}")
def test_its_links_lead_to_other_notebooks(path):
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    links = re.findall(r"\]\((?!https?:)([^)#\s]+\.\w+)", prose)
    assert links
    assert {(path.parent / link).resolve() for link in links} <= {*CHAPTERS, *SOLUTIONS, GLOSSARY}


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda p: p.stem)
def test_its_exercises_are_unanswered_and_its_solutions_pass(path):
    asked, solved = checks(path), checks(path.parent / "solutions" / path.name)
    assert len(asked) >= 3 and asked.keys() == solved.keys()
    assert all(feedback.startswith("Not answered yet") for feedback in asked.values())
    assert all(feedback.startswith("Correct") for feedback in solved.values())


@pytest.mark.slow
@pytest.mark.parametrize("number", [number for path in CHAPTERS for number in checks(path)])
def test_a_check_rejects_each_likely_mistake_with_its_own_hint(number):
    task = exercise(number)
    assert task.mark(task.answer) and task.mistakes
    for hint, wrong in task.mistakes.items():
        feedback = task.mark(wrong)
        assert not feedback and hint in feedback.message
    for nonsense in ("no idea", np.nan, {}, [[1, 2], [3]], lambda: 0):
        assert not task.mark(nonsense)


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda p: p.stem)
def test_it_has_a_method_to_write_and_an_open_question_with_marking_points(path):
    assert any(exercise(number).inputs for number in checks(path))
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    [number] = re.findall(r"\*\*(\d+\.\d+) \(open\)\*\*", prose)
    solutions = "\n".join(
        c.source for c in cells(path.parent / "solutions" / path.name, "markdown")
    )
    answer = solutions[solutions.index(f"{number} (open)") :]
    assert "**Model answer.**" in answer and "**Marking points**" in answer


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda p: p.stem)
def test_the_answer_to_each_prediction_is_folded(path):
    every = nbformat.read(path, 4).cells
    asking = [
        i for i, c in enumerate(every) if c.cell_type == "markdown" and "**Predict" in c.source
    ]
    assert asking
    for i in asking:
        reply = next(j for j in range(i + 1, len(every)) if every[j].cell_type == "markdown")
        assert every[reply].source.startswith("<details>\n<summary>"), every[i].source
        for cell in every[i + 1 : reply]:
            if cell.outputs and "move the sliders" not in str(cell.outputs):
                assert "hide-output" in cell.metadata.get("tags", []), cell.source
                assert cell.metadata.jupyter.outputs_hidden
                assert is_neutral(placeholder(cell)), cell.source


def placeholder(cell):
    """What JupyterLab shows of a folded output."""
    data = cell.outputs[0].get("data") or {"text/plain": cell.outputs[0].text}
    kinds = [kind for kind in ("text/html", "text/markdown", "text/plain") if kind in data]
    return data[kinds[0]].strip().partition("\n")[0]


def is_neutral(line):
    return line.endswith(":") or line.startswith(("<!--", "<Figure"))


def test_an_unknown_exercise_is_explained():
    with pytest.raises(ValueError, match="no exercise"):
        srgm.check("1.99", 0)


@pytest.mark.slow
def test_a_changed_formula_makes_nbval_fail(tmp_path):
    for folder in ("srgm_lib", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copy(CHAPTERS[0], tmp_path)
    catalogue = tmp_path / "srgm_lib" / "models" / "catalogue.py"
    source = catalogue.read_text(encoding="utf-8")
    catalogue.write_text(
        source.replace("a * -expm1(-b * t),", "a * -expm1(-1.01 * b * t),"), "utf-8"
    )
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", CHAPTERS[0].name]
    env = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True)
    assert done.returncode == 1 and b"Cell outputs differ" in done.stdout
