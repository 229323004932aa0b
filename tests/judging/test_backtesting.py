import numpy as np
import pytest
from scipy import stats

import srgm_lib as srgm
from srgm_lib.judging.backtesting import project_of

TIMES = srgm.FailureTimes([1, 2, 4, 5, 7, 9], 10, name="mine")


def steady(past, ahead, level):
    mean = past.n_failures / past.end_time * ahead
    return mean, *stats.poisson.interval(level, mean)


def test_the_scores_of_a_case_worked_by_hand():
    table = srgm.backtest(lambda *_: (5, 3, 7), TIMES, level=0.8, cuts=[0.3, 0.5])
    assert table[["seen", "ahead", "observed"]].to_numpy().tolist() == [[2, 7, 4], [4, 5, 2]]
    assert list(table["interval_score"]) == pytest.approx(np.log(2) + [0, 10 * np.log(4 / 3)])
    assert list(table["error"]) == pytest.approx(np.log([6 / 5, 2]))
    summary = srgm.backtest_summary(table)
    assert list(summary[["held", "too hopeful", "too gloomy"]]) == [0.5, 0, 0.5]


def test_a_forecaster_sees_only_the_past_and_counts_are_cut_between_intervals(ohba):
    calls = []
    table = srgm.backtest(lambda *call: calls.append(call) or 1, "ohba", cuts=0.5, horizon=0.01)
    [(past, ahead, level)] = calls
    assert (past.end_time, len(past.effort), ahead, level) == (9, 9, 1, 0.95)
    assert table["observed"].item() == ohba.counts[9]
    assert np.isnan(srgm.backtest_summary(table)["held"])


def test_it_passes_a_forecaster_where_it_is_right_and_fails_it_on_real_records():
    curve = srgm.get_model("power-law").at(a=1, b=1)
    simulated = [srgm.simulate(curve, 2000, seed=seed) for seed in range(150)]
    right = srgm.backtest_summary(srgm.backtest(steady, simulated, cuts=0.8, horizon=0.02))
    wrong = srgm.backtest_summary(srgm.backtest(steady))
    assert right["held"] > 0.9 and right["interval score"] < 1.5
    assert wrong["held"] < 0.4 and wrong["interval score"] > 10


def test_an_interval_that_always_holds_scores_badly():
    summary = srgm.backtest_summary(srgm.backtest(lambda *_: (10, 0, 1e6)))
    assert summary["held"] == 1 and summary["interval score"] > 13


def test_the_files_of_one_project_stay_together():
    together = [
        ["musa-sys1", "musa-sys1-daily", "musa-t1-weekly"],
        ["musa-sys2-daily", "covariates-ds1"],
        ["musa-sys3", "covariates-ds2"],
        ["musa-ss1a", "musa-ss1c-daily"],
        ["tandem-1", "tandem-4"],
        ["printer-1", "printer-3"],
        ["musa-sys14c"],
    ]
    projects = [{project_of(name) for name in names} for names in together]
    assert sum(map(len, projects)) == len(set().union(*projects)) == len(together)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: srgm.backtest(srgm.Outlook), "function of"),
        (lambda: srgm.backtest(lambda *_: None, TIMES), "returned None"),
        (lambda: srgm.backtest(lambda *_: (1, 5, 2), TIMES), "lower no higher"),
        (lambda: srgm.backtest(lambda *_: int("x"), TIMES), "given mine, cut at 50%"),
        (lambda: srgm.backtest(steady, cuts=50), "Each cut"),
        (lambda: srgm.backtest(steady, horizon=0), "horizon"),
        (lambda: srgm.backtest(steady, []), "nothing to forecast"),
        (lambda: srgm.backtest(steady, srgm.FailureCounts([1], [4])), "first interval"),
        (lambda: srgm.backtest_summary(steady), "Pass the table"),
    ],
)
def test_bad_input_names_the_cause(call, words):
    with pytest.raises(ValueError, match=words):
        call()
