"""The dispersion check, and the intervals that allow for it."""

import numpy as np
import pytest
from scipy import stats

import srgm_lib as srgm

TRUTH = srgm.get_model("goel-okumoto").at(a=600, b=0.08)
WEEKS = np.arange(1.0, 26)


def test_the_statistic_is_scipys(ohba):
    fit = srgm.fit("goel-okumoto", ohba)
    theirs = stats.chisquare(ohba.counts, np.diff(fit.mean(ohba.times), prepend=0), ddof=1)
    ours = srgm.dispersion_test(fit)
    assert (ours.statistic, ours.p_value) == pytest.approx(tuple(theirs))
    assert ours.df == 17 and ours.poor_fit and "scatter more" in repr(ours)


@pytest.mark.slow
@pytest.mark.parametrize("until", [WEEKS, 25], ids=["counts", "times"])
@pytest.mark.parametrize("factor", [1, 5])
def test_it_finds_a_known_dispersion_and_the_widened_intervals_hold(until, factor):
    histories = [srgm.simulate(TRUTH, until, seed=i, dispersion=factor) for i in range(150)]
    assert np.var([h.n_failures for h in histories]) == pytest.approx(factor * TRUTH.mean(25), 0.3)
    fits = [srgm.fit("goel-okumoto", history) for history in histories]
    checks = [srgm.dispersion_test(fit) for fit in fits]
    assert np.mean([c.statistic / c.df for c in checks]) == pytest.approx(factor, rel=0.12)
    flagged = np.mean([check.poor_fit for check in checks])
    assert flagged < 0.05 if factor == 1 else flagged > 0.95

    def covered(factors):
        pairs = zip(fits, factors, strict=True)
        limits = [fit.intervals(method="wald", dispersion=f).loc["b"] for fit, f in pairs]
        return np.mean([low < 0.08 < high for low, high in limits])

    assert 0.89 < covered([check.factor for check in checks]) < 0.995
    assert factor == 1 or covered([1] * 150) < 0.75


def test_profile_intervals_and_forecasts_widen_by_about_the_square_root():
    fit = srgm.fit("goel-okumoto", srgm.simulate(TRUTH, WEEKS, seed=1))
    plain, wide = (np.ptp(fit.intervals(dispersion=f).loc["b"].to_numpy()) for f in (1, 4))
    assert wide / plain == pytest.approx(2, rel=0.03)
    plain, wide = (srgm.Forecast(fit, resamples=150, dispersion=f) for f in (1, 4))
    for ask in (lambda f: f.failures(10), lambda f: f.time_to_failures(10)):
        assert 1.6 < np.ptp(ask(wide)[1:]) / np.ptp(ask(plain)[1:]) < 2.6


def test_a_fit_that_expects_everything_at_the_start_is_still_flagged():
    fit = srgm.fit_covariates(srgm.load_dataset("covariates-ds1"), ["F"], "salvia-bollinger")
    assert srgm.dispersion_test(fit).poor_fit


def test_too_little_data_and_a_bad_factor_are_explained(sys1):
    check = srgm.dispersion_test(srgm.fit("goel-okumoto", sys1.first(8)))
    assert check.factor == 1 and not check.poor_fit and "too few" in repr(check)
    with pytest.raises(ValueError, match="dispersion_test"):
        srgm.fit("goel-okumoto", sys1).intervals(dispersion=0.5)
    with pytest.raises(ValueError, match="no bursts"):
        srgm.bootstrap(srgm.fit("geometric", sys1), dispersion=2)
