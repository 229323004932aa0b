"""Readers keep their copies of released chapters, so those must run on today's library."""

import os
import subprocess
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from promises import SAVED

ROOT = Path(__file__).parents[2]
RELEASES = sorted(path.stem for path in SAVED.glob("*.json"))

pytestmark = pytest.mark.slow


def git(*arguments):
    return subprocess.check_output(["git", *arguments], cwd=ROOT, encoding="utf-8")


def released_notebooks():
    try:
        return [
            f"{release}:{name}"
            for release in RELEASES
            for name in git("ls-tree", "-r", "--name-only", release, "notebooks").split()
        ]
    except (OSError, subprocess.CalledProcessError):
        if os.environ.get("CI"):
            raise
        skip = pytest.mark.skip(reason="The released chapters need git and the full history.")
        return [pytest.param("", marks=skip)]


@pytest.mark.parametrize("name", released_notebooks())
def test_a_released_notebook_runs_and_its_solutions_are_still_correct(name, tmp_path):
    notebook = nbformat.reads(git("show", name), as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    if "/solutions/" in name:
        checks = [c for c in notebook.cells if c.cell_type == "code" and "check(" in c.source]
        feedback = [cell.outputs[-1].data["text/plain"] for cell in checks]
        assert feedback and all(words.startswith("Correct") for words in feedback), feedback
