import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import srgm_lib as srgm


def test_the_lines_are_where_the_likelihood_ratio_meets_walds_limits():
    test = srgm.Demonstration(srgm.FailureTimes([], 1), 1, 0.05, 0.2, 3)
    for line, odds in [(test.accept_line, 0.05 / 0.8), (test.reject_line, 0.95 / 0.2)]:
        ratio = stats.poisson.pmf(7, 3 * line(7)) / stats.poisson.pmf(7, line(7))
        assert ratio == pytest.approx(odds)


@pytest.mark.slow
@pytest.mark.parametrize(("rate", "wrong", "risk"), [(1, "reject", 0.2), (2, "accept", 0.05)])
def test_simulated_error_rates_are_close_to_the_risks(rate, wrong, risk):
    rng = np.random.default_rng(0)
    records = [srgm.FailureTimes(rng.exponential(1 / rate, 200).cumsum()) for _ in range(10_000)]
    errors = np.mean([srgm.Demonstration(r, 1, 0.05, 0.2).decision == wrong for r in records])
    assert 0.6 * risk < errors < 1.2 * risk


def test_failure_free_time_can_accept():
    assert srgm.Demonstration(srgm.FailureTimes([], 20), 10).decision == "continue"
    test = srgm.Demonstration(srgm.FailureTimes([], 30), 10)
    assert (test.decision, test.decided_at) == ("accept", pytest.approx(10 * np.log(9)))


def test_the_first_crossing_decides_and_a_different_ending_is_reported():
    test = srgm.Demonstration(srgm.FailureTimes([0.1, 0.2, 0.3, 0.4], 100), 1)
    assert (test.decision, test.decided_at, test.final_region) == ("reject", 0.4, "accept")
    assert "ends in the accept region" in " ".join(repr(test).split())


@given(st.lists(st.floats(0.01, 100), min_size=1, max_size=40), st.floats(1.2, 4), st.booleans())
def test_the_largest_mttf_is_the_edge_of_acceptance(gaps, ratio, grouped):
    data = srgm.FailureTimes(np.cumsum(gaps))
    data = data.grouped(6) if grouped else data
    edge = srgm.Demonstration(data, 1, discrimination=ratio).largest_mttf
    assert srgm.Demonstration(data, edge, discrimination=ratio).decision == "accept"
    assert srgm.Demonstration(data, edge * 1.0001, discrimination=ratio).decision != "accept"


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ((0,), "mttf"),
        ((1, 10), "consumer_risk"),
        ((1, 0.6, 0.6), "add up"),
        ((1, 0.1, 0.1, 1), "above 1"),
    ],
)
def test_bad_terms_name_the_cause(sys1, terms, words):
    with pytest.raises(ValueError, match=words):
        srgm.Demonstration(sys1, *terms)
