import numpy as np
import pytest
from interval_coverage import coverage
from scipy import stats

import srgm_lib as srgm


@pytest.fixture(scope="module")
def forecast(sys1):
    return srgm.Forecast(srgm.fit("goel-okumoto", sys1), resamples=200)


@pytest.mark.slow
def test_nominal_95_per_cent_intervals_cover_about_that_often():
    # Each rate has a standard error of 1.3% here. The benchmark runs more trials and refits.
    rates = coverage(trials=300, resamples=80)
    assert 0.92 <= rates.mean() <= 0.98
    assert rates.between(0.95 - 3 * 0.013, 0.95 + 3 * 0.013).all(), rates


def test_estimates_match_the_closed_forms(forecast):
    (a, b), end = forecast.fit.params.values(), forecast.fit.data.end_time
    left = a * np.exp(-b * end)
    assert forecast.remaining().estimate == pytest.approx(left)
    assert forecast.failures(5000).estimate == pytest.approx(left * -np.expm1(-b * 5000))
    assert forecast.time_to_intensity(1e-5).estimate == pytest.approx(np.log(left * b / 1e-5) / b)
    median = -np.log(1 - np.log(2) / left) / b
    assert forecast.time_to_failures(1).estimate == pytest.approx(median, rel=0.1)


def test_what_may_never_happen_is_infinite_and_what_has_happened_is_zero(forecast):
    assert forecast.time_to_failures(50) == (np.inf,) * 3
    assert forecast.time_to_reliability(0.5, mission=10) == (0, 0, 0)


def test_a_prediction_interval_is_wider_than_chance_alone(forecast):
    mean, lower, upper = forecast.remaining()
    low, high = stats.poisson.interval(0.95, mean)
    assert lower <= low and upper > high


@pytest.mark.parametrize("name", ["weibull", "musa-okumoto", "jelinski-moranda", "geometric"])
def test_every_band_holds_its_estimate(sys1, name):
    forecast = srgm.Forecast(srgm.fit(name, sys1), resamples=40)
    for quantity in ("cumulative", "intensity", "gap", "reliability"):
        band = forecast.band(quantity, sys1.end_time * np.array([1, 1.3, 2]), mission=500)
        assert ((band.lower <= band.estimate) & (band.estimate <= band.upper)).all()
    assert forecast.band("cumulative", sys1.end_time).to_numpy().tolist() == [[136] * 3]


def test_an_unbounded_fit_promises_nothing():
    fitted = srgm.fit("goel-okumoto", srgm.load_dataset("musa-sys1-daily"))
    forecast = srgm.Forecast(fitted, resamples=40)
    assert "Beware" in repr(forecast)
    assert forecast.remaining().estimate == forecast.time_to_intensity(0.1).estimate == np.inf


def test_answers_do_not_depend_on_the_order_of_the_questions(forecast):
    first = forecast.failures(9000)
    assert tuple(forecast.summary(9000, 3).iloc[1]) == first == forecast.failures(9000)


def test_a_fit_that_finds_no_fault_left_comes_with_a_warning():
    fitted = srgm.fit("jelinski-moranda", srgm.FailureTimes([3, 8, 15, 29, 44, 71], 100))
    forecast = srgm.Forecast(fitted, resamples=20)
    for words in (fitted.message, repr(forecast), srgm.release_by_intensity(fitted, 1e-9).message):
        assert "no fault is left" in words
    assert forecast.remaining()[:2] == (0, 0) and forecast.remaining().upper >= 2


def test_its_display_says_that_it_trusts_the_model_and_flags_a_poor_fit(forecast, sys1):
    assert "takes the model to be true" in repr(forecast) and "poor fit" in repr(forecast)
    assert "Beware" not in repr(srgm.Forecast(srgm.fit("musa-okumoto", sys1), resamples=5))
