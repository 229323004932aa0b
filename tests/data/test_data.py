import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import srgm_lib as srgm

MUSA = {
    "sys1": 136, "sys2": 54, "sys3": 38, "sys4": 53, "sys5": 831, "sys6": 73, "sys14c": 36,
    "sys17": 38, "sys27": 41, "sys40": 101, "ss1a": 112, "ss1b": 375, "ss1c": 277, "ss2": 192,
    "ss3": 278, "ss4": 196,
}  # fmt: skip


@pytest.mark.parametrize(("name", "failures"), MUSA.items())
def test_musa_sets_agree_with_their_daily_counts_and_keep_their_tail(name, failures):
    data, daily = srgm.load_dataset(f"musa-{name}"), srgm.load_dataset(f"musa-{name}-daily")
    assert data.n_failures == daily.n_failures == failures
    assert data.end_time > data.times[-1]


@pytest.mark.parametrize(
    ("name", "weeks", "failures", "hours"),
    [
        ("ohba", 19, 328, 47.65),
        ("musa-t1-weekly", 21, 136, 25.3),
        ("tandem-1", 20, 100, 10000),
        ("tandem-2", 19, 120, 10272),
        ("tandem-3", 12, 61, 5053),
        ("tandem-4", 19, 42, 11305),
    ],
)
def test_weekly_sets_have_their_published_totals(name, weeks, failures, hours):
    data = srgm.load_dataset(name)
    assert (data.end_time, data.n_failures) == (weeks, failures)
    assert data.effort[-1] == pytest.approx(hours, abs=0.001)


def test_ntds_gives_the_published_estimates():
    production = srgm.load_dataset("ntds").first(26)
    go, jm = (srgm.fit(name, production).params for name in ("goel-okumoto", "jelinski-moranda"))
    assert [*go.values(), *jm.values()] == pytest.approx([33.99, 0.00579, 31.2159, 0.006849], 3e-4)


@pytest.mark.parametrize(
    ("name", "detected", "corrected"), [("corrections-17-weeks", 144, 143), ("firefox-3.0", 65, 48)]
)
def test_the_sets_with_corrections_have_their_totals(name, detected, corrected):
    data = srgm.load_dataset(name)
    assert (data.n_failures, data.corrected.sum()) == (detected, corrected)


def test_covariates_follow_a_cut_and_cannot_be_changed():
    data = srgm.load_dataset("covariates-ds1")
    assert list(data.covariates) == ["E", "F", "C"] and data.effort[-1] == pytest.approx(32.8, 1e-3)
    data.covariates.pop("F")
    assert list(data.between(1, 3).covariates["F"]) == list(data.covariates["F"].iloc[1:3])
    assert list(srgm.load_dataset("printer-1").covariates) == ["test_cases", "coverage_gained"]
    assert srgm.load_dataset("ohba").covariates is srgm.load_dataset("ntds").covariates is None
    with pytest.raises(srgm.DataError, match="Row 2 of the covariate x"):
        srgm.FailureCounts([1, 2], [3, 4], covariates={"x": [1, np.nan]})


def test_an_unknown_set_gets_a_suggestion():
    assert len(srgm.datasets()) == 46
    with pytest.raises(srgm.DataError, match="Did you mean 'ohba'"):
        srgm.load_dataset("Ohbah")


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: srgm.FailureTimes([1, 5, 3]), "Row 3 .* np.cumsum"),
        (lambda: srgm.FailureTimes([1, np.nan]), "Row 2"),
        (lambda: srgm.FailureTimes([-1, 2]), "negative"),
        (lambda: srgm.FailureTimes(["soon"]), "numbers only"),
        (lambda: srgm.FailureTimes([[1, 2]]), "flat list"),
        (lambda: srgm.FailureTimes([1, 2], end_time=1), "before the last failure"),
        (lambda: srgm.FailureTimes([]), "no time"),
        (lambda: srgm.FailureCounts([1, 1], [2, 2]), "Row 2 .* later"),
        (lambda: srgm.FailureCounts([1, 2], [2]), "2 times but 1"),
        (lambda: srgm.FailureCounts([1, 2], [2, 0.5]), "whole number"),
        (lambda: srgm.FailureCounts([1, 2], [2, 1], [5, 3]), "cumulative effort"),
        (lambda: srgm.FailureCounts([1, 2], [2, 1]).between(0.2, 1.5), "No whole interval"),
        (lambda: srgm.FailureTimes([1, 2]).until(3), "past the data"),
    ],
)
def test_bad_data_name_the_cause(make, words):
    with pytest.raises(srgm.DataError, match=words):
        make()


def test_data_are_copied_and_cannot_be_changed():
    times = np.array([1.0, 2.0])
    data = srgm.FailureTimes(times)
    times[0] = 9
    assert data.times[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        data.times[0] = 9


def test_a_range_of_counts_restarts_its_clock_and_its_effort():
    data = srgm.FailureCounts([1, 3, 4, 6], [5, 4, 3, 2], [2, 5, 9, 10], corrected=[1, 2, 3, 4])
    part = data.between(0.5, 5)
    columns = part.times, part.counts, part.effort, part.corrected
    assert [list(column) for column in columns] == [[2, 3], [4, 3], [3, 7], [2, 3]]


@given(st.lists(st.integers(0, 50), min_size=1), st.floats(0.05, 0.95), st.integers(1, 20))
def test_splitting_and_grouping_lose_no_failure(gaps, share, intervals):
    data = srgm.FailureTimes(np.cumsum(gaps), sum(gaps) + 1)
    cut = share * data.end_time
    assert data.until(cut).n_failures + data.between(cut, data.end_time).n_failures == len(gaps)
    assert data.grouped(intervals).n_failures == len(gaps)


def test_dates_follow_the_data_through_every_cut():
    data = srgm.FailureTimes([1, 2.5, 9], 10, unit="days", start="2024-02-27")
    assert data.date_at(2.5) == pd.Timestamp("2024-02-29 12:00")
    later = data.between(2, 10)
    assert (later.start, later.offset) == (pd.Timestamp("2024-02-29"), 2)
    assert later.date_at(later.times).equals(data.date_at(data.times[1:]))
    for part in (later.until(5), later.first(1), later.without_tail(), later.grouped(4)):
        assert (part.start, part.offset) == (later.start, 2)
    assert later.grouped(4).between(1, 8).start == pd.Timestamp("2024-03-02")
    assert later.time_at("2024-03-01T13:00+01:00") == 1.5
    assert data.date_at(np.inf) is data.date_at(1e9) is pd.NaT


def test_months_are_those_of_the_calendar():
    data = srgm.FailureCounts([1, 2, 3], [4, 0, 3], unit="months", start="2024-01-01")
    assert list(data.date_at([1, 1.5, 14]).strftime("%Y-%m-%d %H")) == [
        *("2024-02-01 00", "2024-02-15 12", "2025-03-01 00")
    ]
    assert data.between(1, 3).date_at(1) == pd.Timestamp("2024-03-01")
    assert data.time_at("2024-04-16") == 3.5


def test_dates_need_a_start_and_a_calendar_unit():
    with pytest.raises(srgm.DataError, match="no dates"):
        srgm.FailureTimes([1]).date_at(1)
    with pytest.raises(srgm.DataError, match="unit must be one of"):
        srgm.FailureTimes([1], start="2024-01-01")
    with pytest.raises(srgm.DataError, match="start must be a date"):
        srgm.FailureTimes([1], unit="days", start=5)
