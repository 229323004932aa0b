"""The files that must agree with each other, and the direction of the imports."""

import re
import tomllib
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

import srgm_lib as srgm

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_the_conda_environment_lists_the_projects_dependencies():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    python = f"python={PROJECT['requires-python'].removeprefix('>=')}"
    assert listed == [python, *PROJECT["dependencies"], "pip", {"pip": ["-e ."]}]


def test_every_dependency_is_pinned_to_a_version_that_is_allowed():
    pins = dict(re.findall(r"^(\S+)==(\S+)", (ROOT / "constraints.txt").read_text().lower(), re.M))
    extras = PROJECT["optional-dependencies"]
    for requirement in map(Requirement, PROJECT["dependencies"] + extras["test"] + extras["site"]):
        assert pins[requirement.name] in requirement.specifier


def test_the_citation_names_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == PROJECT["version"]


def test_the_api_page_covers_every_public_name_and_model():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    missing = [name for name in srgm.__all__ + srgm.model_names() if f"`{name}" not in page]
    assert not missing


@pytest.mark.parametrize("page", ["README.md", "docs/api.md", "docs/extending.md"])
def test_the_examples_in_the_docs_run(page):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S)
    assert blocks
    exec("\n".join(blocks), {})


def test_the_links_in_the_docs_lead_somewhere():
    for page in [*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md")]:
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), (page.name, link)
