"""One-step-ahead scores, recalibration, and the Littlewood-Verrall model."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import srgm_lib as srgm

LV = srgm.get_model("littlewood-verrall")


@pytest.fixture(scope="module")
def untied(sys1):
    """As benchmarks/prequential.py gives it to SurPyval 0.30, which refuses zero gaps."""
    return srgm.FailureTimes(np.cumsum(np.maximum(sys1.gaps, 0.5)))


def gap_laws(params, count):
    alpha, psi1, beta1 = params.values()
    return stats.lomax(alpha, scale=psi1 + beta1 * np.arange(count))


def test_littlewood_verrall_agrees_with_surpyval(untied):
    fitted = srgm.fit(LV, untied)
    alpha, psi1, beta1 = fitted.params.values()
    assert [alpha, psi1 - beta1, beta1] == pytest.approx([7.43554, 84.4854, 54.6778], rel=1e-4)
    assert fitted.log_likelihood == pytest.approx(-968.42101, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "surpyval"),
    [("goel-okumoto", -768.569), ("power-law", -765.300), ("littlewood-verrall", -764.868)],
)
def test_the_prequential_likelihood_agrees_with_surpyval(untied, name, surpyval):
    total = srgm.prequential(name, untied, 35)["log_density"].sum()
    assert total == pytest.approx(surpyval, abs=0.002)


def test_a_zero_gap_is_shorter_than_the_tick_and_the_tail_is_survived(sys1):
    fitted = srgm.fit(LV, sys1)
    laws, gaps = gap_laws(fitted.params, 137), np.append(sys1.gaps, sys1.end_time - sys1.times[-1])
    tick = gaps[gaps > 0].min()
    terms = np.where(gaps > 0, laws.logpdf(gaps), np.log(laws.cdf(tick) / tick))
    assert fitted.log_likelihood == pytest.approx(terms[:-1].sum() + laws.logsf(gaps)[-1])
    ratio = laws.sf(gaps + 500)[-1] / laws.sf(gaps)[-1]
    assert fitted.reliability(500, sys1.end_time) == pytest.approx(ratio)


def test_a_first_gap_of_zero_does_not_make_the_likelihood_infinite():
    fitted = srgm.fit(LV, srgm.FailureTimes(np.cumsum([0, 0, 1, 0, 4, 2, 30, 7, 90, 1, 55])))
    assert -50 < fitted.log_likelihood < 0  # every term is a probability, or a density below 1


def test_simulated_gaps_are_pareto_and_the_fit_recovers_them():
    curve = LV.at(alpha=3, psi1=10, beta1=0.05)
    data = srgm.simulate(curve, 60_000, seed=0)
    assert data.n_failures == pytest.approx(curve.mean(60_000), rel=0.08)
    u = gap_laws(curve.params, data.n_failures).cdf(data.gaps)
    assert stats.kstest(u, "uniform").pvalue > 0.01
    limits = srgm.fit(LV, data).intervals(0.99)
    assert all(low < curve.params[name] < high < np.inf for name, low, high in limits.itertuples())


@pytest.mark.slow
def test_the_forecast_wait_allows_for_the_failure_free_tail(sys1):
    fitted = srgm.fit(LV, srgm.FailureTimes(sys1.times, 100_000))
    rng = np.random.default_rng(0)
    median = np.median([fitted.draw_gaps(136, 1, rng) for _ in range(3000)])
    assert fitted.reliability(median, 100_000) == pytest.approx(0.5, abs=0.03)
    estimate, lower, upper = srgm.Forecast(fitted, resamples=20).failures(20_000)
    assert lower < estimate < upper


def test_gaps_with_no_extra_scatter_give_no_estimate_of_alpha():
    assert "alpha → ∞" in repr(srgm.fit(LV, srgm.FailureTimes(np.cumsum(np.arange(1.0, 40)))))


@pytest.mark.parametrize("model", ["goel-okumoto", "weibull", "inflection-s"])
def test_each_prediction_is_that_of_a_fresh_fit_to_the_past(ohba, model):
    table = srgm.prequential(model, ohba, 4)
    means = [srgm.fit(model, ohba.first(n)).expected(1, n) for n in range(4, 19)]
    scores = stats.poisson.logpmf(ohba.counts[4:], means)
    assert list(table["log_density"]) == pytest.approx(scores, abs=0.01)
    assert table["u"].equals(srgm.u_values(model, ohba, 0.22))


def test_the_y_plot_bends_only_when_the_bias_drifts():
    gaps = np.random.default_rng(0).exponential(size=200)
    steady = srgm.from_formula("a * t")

    def p_value(gaps):
        y = srgm.prequential(steady, srgm.FailureTimes(np.cumsum(gaps)), 50)["y"]
        return stats.kstest(y.iloc[:-1], "uniform").pvalue

    assert p_value(gaps) > 0.05 and p_value(gaps * np.repeat([1, 0.2], [125, 75])) < 0.001


def test_recalibration_removes_a_steady_bias_using_only_earlier_values():
    gaps = np.random.default_rng(0).exponential(size=600)
    hopeful = stats.expon(scale=2)
    raw = pd.DataFrame({"u": hopeful.cdf(gaps), "log_density": hopeful.logpdf(gaps)})
    better = srgm.recalibrate(raw)
    before, after = (stats.kstest(table["u"], "uniform").pvalue for table in (raw, better))
    assert before < 1e-9 and after > 0.05
    best = stats.expon.logpdf(gaps).sum() - raw["log_density"].sum()
    assert 0.75 * best < (better["log_density"] - raw["log_density"]).sum() < best
    assert list(srgm.recalibrate(raw[:50])["u"]) == pytest.approx(list(better["u"][:50]))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda d: srgm.prequential("goel-okumoto", d, 19), "nothing left"),
        (lambda d: srgm.prequential("goel-okumoto", d, 1.5), "start"),
        (lambda d: srgm.prequential(LV, d), "time of each failure"),
        (lambda d: srgm.recalibrate(srgm.u_values("power-law", d)), "Pass the table"),
    ],
)
def test_bad_input_names_the_cause(ohba, call, words):
    with pytest.raises(ValueError, match=words):
        call(ohba)
