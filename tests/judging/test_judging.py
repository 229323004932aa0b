"""Simulation, trend tests, criteria, validation and comparison."""

import numpy as np
import pytest
from scipy import stats

import srgm_lib as srgm

TRUTH = srgm.get_model("goel-okumoto").at(a=80, b=0.03)


def test_simulation_is_seeded_labelled_and_follows_the_curve():
    curve = srgm.get_model("weibull").at(a=4000, theta=2, beta=0.4)
    data = srgm.simulate(curve, 5, seed=1)
    assert np.array_equal(data.times, srgm.simulate(curve, 5, seed=1).times)
    assert "simulated" in repr(data)
    law = stats.weibull_min(0.4, scale=2)
    assert stats.kstest(law.cdf(data.times) / law.cdf(5), "uniform").pvalue > 0.01


def test_simulated_totals_are_poisson_or_for_a_fixed_number_of_faults_binomial():
    totals = [srgm.simulate(TRUTH, [20, 50], seed=seed).n_failures for seed in range(1500)]
    assert [np.mean(totals), np.var(totals)] == pytest.approx([TRUTH.mean(50)] * 2, rel=0.1)
    stepped, p = srgm.get_model("jelinski-moranda").at(N=80, phi=0.03), 1 - np.exp(-1.5)
    totals = [srgm.simulate(stepped, 50, seed=seed).n_failures for seed in range(1500)]
    assert [np.mean(totals), np.var(totals)] == pytest.approx([80 * p, 80 * p * (1 - p)], rel=0.1)


def test_laplace_factors_match_the_textbook_formulas(sys1, ohba):
    t, n = sys1.times, 136
    at_failure = (t[:-1].mean() - t[-1] / 2) / (t[-1] * np.sqrt(1 / (12 * (n - 1))))
    assert srgm.laplace_test(sys1.without_tail()).statistic == pytest.approx(at_failure)
    k, total = 19, 328
    grouped = (np.arange(k) @ ohba.counts - (k - 1) / 2 * total) / np.sqrt((k**2 - 1) / 12 * total)
    assert srgm.laplace_test(ohba).statistic == pytest.approx(grouped)
    assert srgm.laplace_test(ohba).trend == "growth"
    assert srgm.running_average(sys1).iloc[-1] == pytest.approx(sys1.gaps.mean())


@pytest.mark.parametrize("until", [50, [1, 3, 20, 22, 50]])
def test_without_a_trend_the_laplace_factor_is_standard_normal(until):
    steady = srgm.get_model("power-law").at(a=2, b=1)
    factors = [srgm.laplace_test(srgm.simulate(steady, until, seed=s))[0] for s in range(500)]
    assert [np.mean(factors), np.std(factors)] == pytest.approx([0, 1], abs=0.12)


def test_a_trend_needs_data():
    with pytest.raises(srgm.DataError, match="two failures"):
        srgm.laplace_test(srgm.FailureTimes([3]))


def test_error_measures_on_a_case_worked_by_hand():
    measures = srgm.error_measures([2, 4, 9], [1, 5, 6])  # errors 1, -1, 3
    expected = {"R²": 1 - 11 / 26, "MSE": 11 / 3, "bias": 1, "variation": 2, "RMSPE": 5**0.5}
    assert measures.to_dict() == pytest.approx(expected)


def test_criteria_match_ahmad_et_al_on_ohbas_data(ohba):
    fitted = srgm.fit("delayed-s", ohba, "lse")
    assert srgm.goodness_of_fit(fitted)["MSE"] == pytest.approx(168.67, abs=0.005)
    assert srgm.accuracy_of_estimation(fitted.params["a"], 358) == pytest.approx(0.0448, abs=5e-5)
    assert fitted.bic == pytest.approx(fitted.aic - 4 + 2 * np.log(19))


def test_the_ks_distance_is_scipys_and_a_wrong_model_is_rejected(sys1):
    fitted = srgm.fit("delayed-s", sys1)
    test = srgm.ks_test(fitted, 39)
    shares = fitted.mean(sys1.times) / fitted.mean(sys1.end_time)
    assert test.statistic == pytest.approx(stats.kstest(shares, "uniform").statistic)
    assert test.p_value == 1 / 40


@pytest.mark.slow
def test_ks_p_values_are_uniform_when_the_model_is_true():
    fits = [srgm.fit("goel-okumoto", srgm.simulate(TRUTH, 80, seed=s)) for s in range(100)]
    p_values = [srgm.ks_test(fitted, 19, seed=1000 + i).p_value for i, fitted in enumerate(fits)]
    assert np.mean(p_values) == pytest.approx(0.525, abs=0.09)  # the usual table gives about 0.7


def test_prediction_errors_use_only_the_early_data(ohba):
    table = srgm.prediction_errors("delayed-s", ohba, [0.55, 1])
    early = srgm.fit("delayed-s", srgm.FailureCounts(ohba.times[:10], ohba.counts[:10]))
    assert list(table["relative_error"]) == pytest.approx([early.mean(19) / 328 - 1, 0], abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("until", [60, np.linspace(0.3, 60, 200)])
def test_u_values_are_uniform_for_the_true_model_and_small_for_an_optimistic_one(until):
    data = srgm.simulate(srgm.get_model("musa-okumoto").at(beta0=150, beta1=1), until, seed=2)
    assert stats.kstest(srgm.u_values("musa-okumoto", data), "uniform").pvalue > 0.01
    assert srgm.u_values("delayed-s", data).mean() < 0.42


def test_compare_ranks_by_aic_and_recommends_only_a_finite_estimate():
    data = srgm.load_dataset("musa-sys1-daily")
    table = srgm.compare(data, ["log-normal", "goel-okumoto", "power-law"])
    assert table["aic"].is_monotonic_increasing
    assert list(table.index[table["recommended"]]) == ["power-law"]
    assert not srgm.compare(data, ["goel-okumoto", "musa-okumoto"])["recommended"].any()


def test_compare_offers_stepped_models_only_for_failure_times(sys1, ohba):
    assert set(srgm.compare(sys1).index) - set(srgm.compare(ohba).index) == {
        "jelinski-moranda",
        "geometric",
    }


def test_the_held_out_score_comes_from_a_fit_to_the_earlier_part(ohba):
    row = srgm.compare(ohba, "delayed-s", holdout=0.25).iloc[0]
    early = srgm.fit("delayed-s", srgm.FailureCounts(ohba.times[:14], ohba.counts[:14]))
    means = np.diff(early.mean(ohba.times[13:]))
    score = stats.poisson.logpmf(ohba.counts[14:], means).sum()
    assert row["holdout_log_likelihood"] == pytest.approx(score)
    assert [row["holdout_predicted"], row["holdout_observed"]] == pytest.approx([means.sum(), 30])


def test_aic_flatters_a_stepped_model_so_it_is_not_recommended():
    for seed in range(10):
        data = srgm.simulate(TRUTH, 100, seed=seed)
        table = srgm.compare(data, ["goel-okumoto", "jelinski-moranda"])
        assert table["recommended"].to_dict() == {"jelinski-moranda": False, "goel-okumoto": True}
        assert table.index[0] == "jelinski-moranda"
    assert srgm.compare(data, ["geometric", "jelinski-moranda"])["recommended"].sum() == 1


def test_a_ks_test_that_could_never_reject_is_refused(sys1):
    with pytest.raises(ValueError, match="19 or more"):
        srgm.ks_test(srgm.fit("goel-okumoto", sys1), 10)


def test_compare_flags_a_recommended_model_that_fits_badly(ohba):
    row = srgm.compare(ohba, ["goel-okumoto", "delayed-s"]).query("recommended").iloc[0]
    expected = np.diff(srgm.fit(row.name, ohba).mean(ohba.times), prepend=0)
    pearson = stats.chisquare(ohba.counts, expected).statistic
    assert row["poor_fit"] and row["dispersion"] == pytest.approx(pearson / 17, rel=0.15)
    assert not srgm.compare(srgm.simulate(TRUTH, 100, seed=1), "goel-okumoto")["poor_fit"].any()


def test_compare_leaves_the_dispersion_blank_when_there_is_too_little_to_test():
    table = srgm.compare(srgm.FailureTimes([1, 2, 7], 20))
    assert table["dispersion"].isna().all() and not table["poor_fit"].any()


def test_a_geometric_fit_whose_ratio_has_run_to_one_is_a_straight_line():
    data = srgm.load_dataset("musa-ss2")
    early = data.until(0.67 * data.end_time)
    assert srgm.fit("geometric", early).mean(early.end_time) == pytest.approx(early.n_failures)
    assert srgm.compare(early, "geometric")[["mse", "dispersion"]].notna().all(axis=None)
