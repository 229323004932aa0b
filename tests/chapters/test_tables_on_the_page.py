"""A chapter makes each paper's tables in its own cells, and they equal the ledger's."""

import json
import re
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient

import srgm_lib as srgm
from srgm_lib.papers.printed import place
from srgm_lib.tables import against, printed_table

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
CHAPTERS = {
    "malaiya": ["03"], "subburaj": ["04"], "gupta": ["05"], "ahmad": ["06", "07"],
    "shrivastava": ["08"],
}  # fmt: skip
CLOSING = re.compile(r"^### \d+\.[A-Z] The ledger's verdicts", re.MULTILINE)

RECORD = """
import srgm_lib.tables as _tables
_compared, _against = [], _tables.against
def _recording(table, paper, item):
    result = _against(table, paper, item)
    _compared.extend([item, *where, value] for where, value in result.ours.items())
    return result
_tables.against = _recording
"""
REPORT = """
import json, sys
print(json.dumps([_compared, [name for name in sys.modules if name.startswith("srgm_lib.audit.")]]))
"""


def run_up_to_the_closing_section(number, folder):
    """Copy the code cells into an empty notebook. Return what they compared, and imported."""
    cells = nbformat.read(next(NOTEBOOKS.glob(f"{number}_*.ipynb")), 4).cells
    [end] = [i for i, cell in enumerate(cells) if CLOSING.search(cell.source)]
    code = [cell.source for cell in cells[:end] if cell.cell_type == "code"]
    assert not re.search(r"ledger|audit|srgm_lib\.figures", "\n".join(code))
    copy = nbformat.v4.new_notebook()
    copy.cells = [nbformat.v4.new_code_cell(source) for source in [RECORD, *code, REPORT]]
    NotebookClient(copy, resources={"metadata": {"path": str(folder)}}).execute()
    return json.loads(copy.cells[-1].outputs[0].text)


@pytest.mark.slow
@pytest.mark.parametrize("paper", CHAPTERS)
def test_every_table_and_example_is_made_on_the_page_and_equals_the_ledger(paper, tmp_path):
    on_the_page = {}
    for number in CHAPTERS[paper]:
        compared, imported = run_up_to_the_closing_section(number, tmp_path)
        assert f"srgm_lib.audit.{paper}" not in imported
        for item, row, column, value in compared:
            on_the_page.setdefault((item, row, column), []).append(value)
    missing = []
    for row in (
        srgm.ledger(paper).query("verdict != 'no data' and published != 'holds'").itertuples()
    ):
        values = on_the_page.get((row.item, *place(row.quantity)), [])
        same = pytest.approx(row.computed, rel=1e-3, abs=1e-9, nan_ok=True)
        if (values or row.item.startswith(("Table", "Example"))) and same not in values:
            missing.append((row.item, row.quantity, row.computed, values))
    assert not missing


def test_changing_a_number_changes_its_tick():
    table = printed_table("subburaj", "Table 2")
    assert against(table, "subburaj", "Table 2").footer.startswith("30 of 30 agree")
    table.loc["P6", "variation"] *= 1.02
    result = against(table.assign(extra="x").drop("P1"), "subburaj", "Table 2")
    assert result.frame.loc["P6", ("variation", "ours")].endswith("≠")
    assert result.footer.startswith("26 of 27 agree") and "3 more" in result.footer


def test_r_squared_is_judged_by_its_distance_from_one():
    assert "0 of 1" in against({"P1": {"R²": 0.99}}, "subburaj", "Table 1").footer


def test_a_list_is_compared_too_and_wrong_labels_are_explained():
    assert "1 of 1" in against(pd.Series({"α": 12.5}), "malaiya", "Example 3").footer
    with pytest.raises(ValueError, match="Its rows are: P1, .* Its columns are: bias"):
        against(pd.DataFrame({"x": [1]}), "subburaj", "Table 2")
    with pytest.raises(ValueError, match="Table 2"):
        printed_table("subburaj", "Table II")
