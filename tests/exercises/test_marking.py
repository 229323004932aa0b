"""How an answer is marked."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import srgm_lib as srgm
from srgm_lib.exercises.marking import Exercise


@given(st.floats(1e-6, 1e6), st.integers(2, 6), st.sampled_from([1, -1]))
def test_any_right_rounding_passes_and_the_next_value_along_does_not(size, figures, sign):
    task = Exercise(sign * size, "hint")
    assert task.mark(float(f"{sign * size:.{figures}g}"))
    assert not task.mark(float(f"{sign * size * 1.12:.{figures + 1}g}"))


@pytest.mark.parametrize(
    ("truth", "answer", "correct"),
    [(17.37, 17, True), (17.37, 18, False), (17.37, 20, False), (4.3, 4, True), (0.64, 0.6, False),
     (0.9775, 1, False), (0.3, 0, False), (1549, 1500, True)],
)  # fmt: skip
def test_two_figures_or_a_whole_number_are_enough(truth, answer, correct):
    assert bool(Exercise(truth, "hint").mark(answer)) == correct


def test_rounding_cannot_hide_a_slip_and_a_near_miss_is_not_called_close():
    task = Exercise(17.37, "hint", {"slip": 16.8})
    assert "more digits" in task.mark(17).message and task.mark(17.4)
    assert task.mark(16.8).message == "Not yet. slip"
    assert task.mark(18.1).message == "Not yet. hint"
    assert "more digits" in Exercise(0.671, "hint").mark(0.7).message
    assert srgm.check("1.1", 17) and srgm.check("9.1", [55, 4])


def test_the_wrong_part_is_named():
    task = Exercise([10, 20], "hint", parts=("the low", "the high"))
    assert "Right: the low. Wrong: the high." in task.mark([10, 25]).message
    assert "Give 2 numbers: the low, then the high." in task.mark(10).message
    assert "Wrong: number 1." in Exercise([10, 20], "hint").mark([5, 20]).message


def test_a_sympy_expression_is_marked_by_its_values():
    task = Exercise(
        lambda t, b: b * np.exp(-b * t), "", inputs=(np.arange(3), 0.3), symbols=("t", "b")
    )
    t, b, x = sp.symbols("t b x", positive=True)
    assert task.mark(sp.Derivative(1 - sp.exp(-b * t), t)) and not task.mark(b * sp.exp(b * t))
    assert "without x" in task.mark(x * t).message and "SymPy" in task.mark(3).message
    assert "Use np.exp" in srgm.check("1.3", lambda t, a, b: a * sp.exp(-b * t)).message
    assert "Not answered" in task.mark(...).message
