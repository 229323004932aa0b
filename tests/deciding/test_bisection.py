"""The one bisection, behind simulated failure times, waits and the quantiles of counts."""

import numpy as np
import pytest
from scipy.stats import poisson

from srgm_lib._common.bisection import bisect, first_count, first_time


def test_each_element_finds_its_own_answer_from_the_side_where_the_condition_holds():
    squares = np.array([[2.0, 9.0], [0.01, 99.0]])
    roots = bisect(lambda x: x**2 >= squares, np.full((2, 2), 10.0), 10, precision=1e-9)
    assert roots == pytest.approx(np.sqrt(squares), rel=0, abs=1e-9)
    assert (roots**2 >= squares).all()


def test_a_condition_that_never_changes_gives_an_end_of_the_range():
    found = bisect(lambda x: np.array([False, True]), np.full(2, 5.0), 8, precision=1e-9)
    assert found[0] == 5 and found[1] == pytest.approx(-3)


def test_a_time_is_as_precise_when_tiny_as_when_vast():
    times = np.geomspace(1e-20, 1e5, 30)
    found = first_time(lambda t: t >= times, np.full(30, 1e6), log_range=64)
    assert found == pytest.approx(times, rel=2e-12, abs=0)


@pytest.mark.parametrize("most", [0, 1, 2, 7, 8, 9, 100])
def test_every_count_is_found_exactly_and_no_negative_one_is_tried(most):
    wanted = np.arange(-2.0, most + 3)

    def holds(k):
        assert (k >= 0).all() and (k % 1 == 0).all()
        return k >= wanted

    found = first_count(holds, np.full(len(wanted), float(most)))
    assert found.tolist() == wanted.clip(0, most).tolist()


def test_counts_of_very_different_sizes_are_found_together():
    means = np.array([0.001, 3, 250, 1e5])
    found = first_count(lambda k: poisson.cdf(k, means) >= 0.975, np.ceil(40 * means))
    assert found.tolist() == poisson.ppf(0.975, means).tolist()
    assert first_count(lambda k: k >= 1e15 - 1, np.array([1e15])) == 1e15 - 1
