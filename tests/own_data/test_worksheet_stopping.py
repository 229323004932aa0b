"""Cells that run after the worksheet has stopped. Every record here is made up.

Run All sends every cell at once, and an error cancels only those that have reached the kernel.
Here each cell is sent when the one before has finished, so all of them come too late for that.
"""

import nbformat
import pytest
from chapter09 import NOTEBOOK
from nbclient import NotebookClient

from srgm_lib.workbook import copy_chapters

pytestmark = pytest.mark.slow

STOP = "The worksheet has stopped here."
UPLOAD = """
content = b"5\\n3\\n8\\n20\\n11\\n40\\n"
about = dict(upload=1, name="bare.txt", type="", modified=0, start=0, size=len(content))
sheet.file.button.receive(about, content)
"""
ANSWER = "sheet.file.picker.answers.children[0].children[0].click()"
COUNT_TOASTS = """
import ipywidgets
toasts = []
ipywidgets.Widget.on_widget_constructed(lambda widget: toasts.append(type(widget).__name__))
"""


@pytest.fixture
def chapter(tmp_path):
    """The code of the cells that set the worksheet up, and of those that analyse its data."""
    copy_chapters(tmp_path)
    cells = nbformat.read(tmp_path / NOTEBOOK, 4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    code = [source for source in code if "srgm.check" not in source]
    first = next(i for i, source in enumerate(code) if "sheet.choices()" in source)
    return code[:first], code[first:]


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs cells in one kernel, whatever their errors, and gives the outputs of each."""
    monkeypatch.delenv("SRGM_EXAMPLE_ONLY", raising=False)
    client = NotebookClient(nbformat.v4.new_notebook(), allow_errors=True)

    def run_cells(*sources):
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        for cell in cells:
            client.nb.cells.append(cell)
            client.execute_cell(cell, len(client.nb.cells) - 1)
        return [cell.outputs for cell in cells]

    with client.setup_kernel(cwd=str(tmp_path)):
        yield run_cells


def error_in(outputs):
    """The text of a cell's error, which must be all that the cell shows."""
    shown = [output for output in outputs if output.get("data") != {}]  # a cleared progress line
    assert [output.output_type for output in shown] == ["error"], shown
    return "\n".join(shown[0].traceback)


@pytest.mark.parametrize("example_first", [False, True], ids=["new kernel", "after the example"])
def test_late_cells_show_no_result_no_traceback_and_no_second_stop(run, chapter, example_first):
    setup, analysis = chapter
    run(*setup)
    if example_first:
        assert "musa-sys17" in str(run(*analysis))
    run(UPLOAD, COUNT_TOASTS, *setup)

    stop, *late = map(error_in, run(*analysis))
    assert stop.startswith(STOP) and "bare.txt has not been read" in stop
    for words in late:
        assert STOP not in words and "Traceback" not in words and "musa-sys17" not in words
        assert "worksheet has stopped" in words
    assert run("toasts.count('_Toast')")[0][0].data["text/plain"] == "1"

    assert error_in(*run(analysis[0])) == stop  # a new attempt is told in full
    assert "Traceback" in error_in(*run("1 / 0"))
    assert "bare.txt: 6 failures" in str(run(ANSWER, analysis[0]))
    assert "Traceback" in error_in(*run("misspelt"))
