"""The functions that chapter 8 writes in its own cells."""

import ast
from pathlib import Path

import nbformat
import numpy as np
import pytest

import srgm_lib as srgm
from srgm_lib.tables import against

CHAPTER = Path(__file__).parents[2] / "notebooks" / "08_two_dimensions.ipynb"


@pytest.fixture(scope="module")
def page():
    """The functions that the chapter defines, with the names that they use."""
    names = {"releases": {f"Release {i}": srgm.load_dataset(f"tandem-{i}") for i in range(1, 5)}}
    for cell in nbformat.read(CHAPTER, 4).cells:
        if cell.cell_type == "code":
            tree = ast.parse(cell.source)
            kept = ast.Import | ast.ImportFrom | ast.FunctionDef
            tree.body = [node for node in tree.body if isinstance(node, kept)]
            exec(compile(tree, CHAPTER.name, "exec"), names)
    return names


@pytest.mark.parametrize(
    ("faults", "b", "lag", "weeks"), [(165, 0.125, 1.4, 17), (70, 0.04, 19, 53)]
)
def test_the_counted_lags_interval_holds_when_each_fix_follows_its_own_fault(
    page, faults, b, lag, weeks
):
    rng, edges, held = np.random.default_rng(0), np.arange(weeks + 1), []
    for _ in range(1000):
        found = rng.exponential(1 / b, rng.poisson(faults))
        fixed = found + rng.exponential(lag, len(found))
        counts, corrected = (np.histogram(times, edges)[0] for times in (found, fixed))
        _, lower, upper = page["counted_lag"](
            srgm.FailureCounts(edges[1:], counts, corrected=corrected)
        )
        held.append(lower <= lag <= upper)
    assert 0.93 <= np.mean(held) <= 0.98


def test_the_answers_to_the_slider_questions(page):
    before, after = page["lag_view"](0.2, 0.6)[0].lines, page["lag_view"](0.6, 0.2)[0].lines
    assert after["corrected"][1] == pytest.approx(before["corrected"][1])
    assert after["backlog"][1] == pytest.approx(3 * before["backlog"][1])
    for number, (best, *others) in {1: (0.23, 0.1, 0.35), 2: (1, 0.9, 0)}.items():
        mse = {
            a: float(page["clock_view"]("Release 1", number, a)[1].split()[1])
            for a in (*others, best)
        }
        assert min(mse, key=mse.get) == best


def test_the_scorecard_counts_the_ticks_of_the_held_fits(page):
    rates, errors = [], []
    for n, rate_name in {2: "b", 3: "b1", 4: "b", 5: "b", 6: "β1"}.items():
        estimates, mse = {}, {}
        for name, data in page["releases"].items():
            _, rate, curve = page["held_fit"](n, name)
            estimates[name] = {rate_name: rate}
            mse[name] = np.mean((curve - data.cumulative) ** 2)
        rates.append(against(estimates, "shrivastava", f"Table {n}").footer[0])
        errors.append(against({"MSE": mse}, "shrivastava", f"Table {n + 5}").footer[0])
    text = CHAPTER.read_text(encoding="utf-8")
    for label, ticks in {"Rates": rates, "MSEs": errors}.items():
        assert f"| {label} that agree | {' | '.join(ticks)} | {sum(map(int, ticks))} of 20" in text
