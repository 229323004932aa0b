"""The release rule, and the words in which it is given."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import srgm_lib as srgm
from srgm_lib.deciding.phrases import chance, extent, figure, moment
from srgm_lib.worksheet import decide

ORDER = ["not met", "not shown", "met"]


def test_the_verdict_turns_at_the_limits_of_outlooks_interval(sys1):
    _, lower, upper = srgm.Outlook(sys1).intensity()
    targets = [0.999 * lower, 1.001 * lower, 0.999 * upper, 1.001 * upper]
    expected = ["not met", "not shown", "not shown", "met"]
    assert [decide(sys1, intensity=target).verdict for target in targets] == expected
    _, lower, upper = srgm.Outlook(sys1).reliability(1000)
    targets = [1.001 * upper, 0.999 * upper, 1.001 * lower, 0.999 * lower]
    assert [decide(sys1, reliability=r, mission=1000).verdict for r in targets] == expected


def test_there_is_no_default_target_and_the_worse_of_two_decides(sys1):
    assert decide(sys1).verdict == "no target" and "No decision" in repr(decide(sys1))
    assert decide(sys1, intensity=1, reliability=0.999, mission=1000).verdict == "not met"
    with pytest.raises(ValueError, match="needs a mission"):
        decide(sys1, reliability=0.9)
    with pytest.raises(ValueError, match="intensity must be"):
        decide(sys1, intensity=0)


@given(
    st.lists(st.integers(0, 50), min_size=1, max_size=20),
    st.floats(1e-3, 1e3),
    st.sampled_from([1 / 64, 8, 4096]),
)
def test_a_looser_target_never_fares_worse_and_the_unit_does_not_matter(counts, target, scale):
    times = np.arange(1.0, len(counts) + 1)
    data, rescaled = (srgm.FailureCounts(times * factor, counts) for factor in (1, scale))
    decision = decide(data, intensity=target)
    assert decide(rescaled, intensity=target / scale).verdict == decision.verdict
    assert ORDER.index(decide(data, intensity=2 * target).verdict) >= ORDER.index(decision.verdict)
    assert "nan" not in repr(decision) and "∞" not in repr(decision)


def test_software_at_a_steady_rate_above_the_target_is_seldom_released():
    rng = np.random.default_rng(0)
    records = [srgm.FailureCounts(np.arange(1, 21), rng.poisson(5, 20)) for _ in range(100)]
    assert sum(decide(data, intensity=4.9).verdict == "met" for data in records) <= 2
    assert sum(decide(data, intensity=20).verdict == "met" for data in records) >= 95


def test_a_reliability_that_counts_on_more_fixing_is_pointed_out():
    data = srgm.FailureTimes([1, 2, 3], 100)
    barely = 0.999 * srgm.Outlook(data).reliability(20).lower
    assert "go on being fixed" in repr(decide(data, reliability=barely, mission=20))
    assert "go on being fixed" not in repr(decide(data, reliability=barely / 10, mission=20))


def test_times_are_on_the_clock_of_the_whole_record(ohba):
    assert "(19 weeks)" in decide(ohba.between(7, 19), intensity=1).reasons()[0]
    dated = srgm.FailureTimes([1, 50, 60], 70, unit="days", start="2024-01-31")
    assert extent(dated.between(30, 70)) == "2 failures from 1 Mar 2024 to 10 Apr 2024"
    assert moment(dated, 1e9) == "a date beyond the calendar"
    assert moment(srgm.FailureTimes([2580.231123], unit="days"), 2580.231123) == "2,580.23 days"
    assert extent(srgm.FailureCounts([1], [1], offset=39)) == "1 failure from time 39 to time 40"


def test_numbers_keep_the_digits_that_matter():
    assert [figure(x) for x in (2.489e-5, 40177, np.inf)] == ["0.0000249", "40,200", "∞"]
    assert [chance(p) for p in (0.4321, 0.99987654)] == ["0.43", "0.99988"]


def test_a_late_burst_is_pointed_out_where_the_rule_would_release():
    burst = srgm.FailureCounts(np.arange(1, 20), [5] * 18 + [60])
    assert "The last 1 time unit brought 60" in " ".join(decide(burst, intensity=55).warnings())
    assert "brought" not in " ".join(decide(burst, intensity=65).warnings())
