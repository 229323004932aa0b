"""The discrete Cox model, against its plain formulas, SciPy, SymPy, C-SFRAT and known truth."""

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.stats import chi2, nbinom, poisson

import srgm_lib as srgm
from srgm_lib.fitting import Undetermined
from srgm_lib.fitting.simulation import draw_counts

DS1, DS2 = srgm.load_dataset("covariates-ds1"), srgm.load_dataset("covariates-ds2")
X = DS1.covariates
UNIT = (1e-6, 1 - 1e-9)

# C-SFRAT's name for each hazard: its textbook formula, and a start and bounds for SciPy.
TEXTBOOK = {
    "GM": (lambda i, b: b + 0 * i, [0.05], [UNIT]),
    "NB2": (lambda i, b: i * b**2 / (1 + b * (i - 1)), [0.1], [UNIT]),
    "DW2": (lambda i, b: 1 - b ** (2 * i - 1), [0.99], [UNIT]),
    "DW3": (lambda i, c, b: 1 - np.exp(-c * i**b), [0.02, 0.5], [(1e-6, 1), (-2, 2)]),
    "S": (lambda i, p, pi: p * (1 - pi**i), [0.1, 0.8], [UNIT, UNIT]),
    "TL": (
        lambda i, c, d: (1 - np.exp(-1 / d)) / (1 + np.exp(-(i - c) / d)),
        [10, 5],
        [(-50, 50), (0.5, 100)],
    ),
    "IFRSB": (lambda i, c: 1 - c / i, [0.9], [(0, 2)]),
    "IFRGSB": (lambda i, c, alpha: 1 - c / ((i - 1) * alpha + 1), [0.97, 0.01], [UNIT, (0, 1)]),
}


def chances(hazard, values, x, form="cox"):
    formula, start, _ = TEXTBOOK[hazard]
    h = formula(np.arange(1, len(x) + 1), *values[: len(start)])
    g = np.exp(np.asarray(x) @ values[len(start) :])
    earlier = [h[:i] if form == "cox" else h[i] for i in range(len(x))]
    return (1 - (1 - h) ** g) * [np.prod((1 - hs) ** g[:i]) for i, hs in enumerate(earlier)]


def lowest(cost, start, bounds=None):
    options = {"xatol": 1e-7, "fatol": 1e-9, "maxfev": 4000}
    with np.errstate(all="ignore"):
        return minimize(cost, start, method="Nelder-Mead", bounds=bounds, options=options)


def with_covariates(covariates, counts=DS1.counts):
    return srgm.FailureCounts(np.arange(1, len(counts) + 1), counts, covariates=covariates)


@pytest.mark.parametrize("form", ["cox", "c-sfrat"])
@pytest.mark.parametrize("hazard", TEXTBOOK)
def test_the_likelihood_and_the_forecast_follow_the_textbook_formula(hazard, form):
    fit = srgm.fit_covariates(DS1.first(14), ["E", "F"], hazard, form=form)
    omega, *values = fit.params.values()
    means = omega * chances(hazard, values, X[["E", "F"]], form)
    assert fit.fitted == pytest.approx(means[:14], rel=1e-5)
    assert fit.expected(X.iloc[14:]) == pytest.approx(means[14:], rel=1e-5)
    assert fit.log_likelihood == pytest.approx(poisson.logpmf(DS1.counts, means)[:14].sum())
    assert fit.aic == pytest.approx(2 * len(fit.params) - 2 * fit.log_likelihood)


@pytest.mark.parametrize("hazard", TEXTBOOK)
def test_scipy_finds_the_same_optimum(hazard):
    def cost(values):
        p = chances(hazard, values, X[["F"]])
        return -poisson.logpmf(DS1.counts, 54 * p / p.sum()).sum()

    _, start, bounds = TEXTBOOK[hazard]
    theirs, ours = (
        lowest(cost, [*start, 0.01], [*bounds, (-1, 1)]),
        srgm.fit_covariates(DS1, "F", hazard),
    )
    assert ours.status == "ok" and ours.log_likelihood == pytest.approx(-theirs.fun, abs=1e-5)
    assert list(ours.params.values())[1:] == pytest.approx(theirs.x, rel=1e-3)


@pytest.mark.slow
def test_sympy_finds_no_slope_at_the_estimate_and_the_same_covariance():
    symbols = omega, b, beta = sp.symbols("omega b beta")
    log_l, clock = 0, 0
    for count, work in zip(DS2.counts, DS2.covariates["F"], strict=True):
        mean = omega * (1 - b) ** clock * (1 - (1 - b) ** sp.exp(beta * work))
        log_l, clock = log_l + count * sp.log(mean) - mean, clock + sp.exp(beta * work)
    slope = sp.Matrix([log_l]).jacobian(symbols)
    fit = srgm.fit_covariates(DS2, "F")
    at = sp.lambdify(symbols, slope, cse=True)
    point = np.array(list(fit.params.values()))
    bend = [
        (at(*point + step) - at(*point - step))[0] / (2 * step.sum())
        for step in np.diag(1e-6 * point)
    ]
    assert at(*point) == pytest.approx(0, abs=1e-4)
    assert fit.covariance.to_numpy() == pytest.approx(np.linalg.inv(-np.array(bend)), rel=1e-3)
    wald = fit.intervals(method="wald", dispersion=4).loc["omega"]
    assert wald.upper - fit.total == pytest.approx(
        2 * 1.96 * fit.covariance.iloc[0, 0] ** 0.5, 1e-4
    )


def test_it_gives_c_sfrats_numbers():
    for form in ("cox", "c-sfrat"):
        first = srgm.fit_covariates(DS1, ["E", "F", "C"], "GM", form=form)
        second = srgm.fit_covariates(DS2, ["F"], "geometric", form=form)
        found = [first.total, first.log_likelihood, second.total, second.log_likelihood]
        assert found == pytest.approx([55.1228, -28.4042, 42.6185, -23.2909], abs=5e-5)
    totals = [srgm.fit_covariates(DS1, [], "dw2", form=f).total for f in ("C-SFRAT", "cox")]
    assert totals == pytest.approx([111.65, 55.91], abs=0.005)


def test_with_no_covariates_the_geometric_hazard_is_goel_okumoto():
    data = srgm.load_dataset("tandem-1")
    ours, theirs = srgm.fit_covariates(data, []), srgm.fit("goel-okumoto", data)
    assert ours.log_likelihood == pytest.approx(theirs.log_likelihood)
    assert ours.mean(data.times) == pytest.approx(theirs.mean(data.times))
    assert ours.expected({}, 3).sum() == pytest.approx(theirs.expected(3, data.end_time))
    assert ours.intervals().to_numpy()[0] == pytest.approx(theirs.intervals().to_numpy()[0], 1e-5)
    assert srgm.dispersion_test(ours) == pytest.approx(srgm.dispersion_test(theirs))


def test_at_a_profile_limit_scipy_is_half_a_chi_squared_below_the_best():
    fit = srgm.fit_covariates(DS2, "F", "NB2")
    for beta in fit.intervals(0.9, dispersion=2).loc["beta_F"]:

        def cost(b, beta=beta):
            p = chances("NB2", [*b, beta], DS2.covariates[["F"]])
            return -poisson.logpmf(DS2.counts, 38 * p / p.sum()).sum()

        drop = fit.log_likelihood + lowest(cost, [0.2], [UNIT]).fun
        assert drop == pytest.approx(chi2.ppf(0.9, 1), abs=1e-4)


@pytest.mark.slow
def test_intervals_hold_the_truth_of_faults_hunted_one_by_one():
    rng, held, truth = np.random.default_rng(1), [], [400, 0.02, 0.1, 0.04]
    for _ in range(100):
        left, counts = rng.poisson(400), []
        for e, f in zip(X["E"], X["F"], strict=True):
            counts.append(rng.binomial(left, 1 - 0.98 ** np.exp(0.1 * e + 0.04 * f)))
            left -= counts[-1]
        limits = srgm.fit_covariates(with_covariates(X, counts), ["E", "F"]).intervals(0.8, "wald")
        held.append((limits.lower <= truth) & (truth <= limits.upper))
    assert np.mean(held, axis=0) == pytest.approx([0.8] * 4, abs=0.12)  # three standard errors


def test_a_forecast_is_wider_than_chance_alone_and_wider_still_with_dispersion():
    fit = srgm.fit_covariates(with_covariates(X, 20 * DS1.counts).first(12), "F", "NB2")
    plain, bursty = (fit.forecast({"F": 20}, 4, resamples=40, dispersion=phi) for phi in (1, 4))
    assert list(plain.index) == [13, 14, 15, 16]
    assert plain.estimate.to_numpy() == pytest.approx(fit.expected({"F": [20] * 4}).cumsum())
    low, high = poisson.interval(0.95, plain.estimate[16])
    assert bursty.lower[16] < plain.lower[16] < low < high < plain.upper[16] < bursty.upper[16]
    assert plain.equals(fit.forecast({"F": 20}, 4, resamples=40))


@pytest.mark.parametrize("phi", [1, 3])
def test_with_one_refit_the_limits_are_scipys_quantiles(phi):
    fit = srgm.fit_covariates(DS1.first(12), "F", "NB2")
    limits = fit.forecast({"F": 20}, 3, level=0.9, resamples=1, dispersion=phi).iloc[-1]
    counts = draw_counts(fit.fitted, phi, np.random.default_rng(0))
    refit = srgm.fit_covariates(with_covariates(X[:12], counts), "F", "NB2")
    mean = refit.expected({"F": 20}, 3).sum()
    law = poisson(mean) if phi == 1 else nbinom(mean / (phi - 1), 1 / phi)
    assert (limits.lower, limits.upper) == law.interval(0.9)


@settings(max_examples=16, deadline=None, derandomize=True)
@given(st.sampled_from(list(TEXTBOOK)), st.integers(-200, 200), st.sampled_from([1, -1]))
def test_a_covariates_unit_changes_only_its_beta(hazard, power, sign):
    factor = sign * 10.0**power
    hours = srgm.fit_covariates(DS1, ["E", "F"], hazard)
    other = srgm.fit_covariates(with_covariates(X.assign(E=factor * X["E"])), ["F", "E"], hazard)
    assert other.status == hours.status
    assert other.fitted == pytest.approx(hours.fitted, rel=1e-4)
    assert factor * other.effects["E"] == pytest.approx(hours.effects["E"], rel=1e-4)


@pytest.mark.parametrize("shift", [300, -300])
@pytest.mark.parametrize("hazard", ["GM", "DW2", "DW3"])
def test_hazards_that_can_absorb_a_covariates_origin_do_so(hazard, shift):
    moved = srgm.fit_covariates(with_covariates(X + shift), "F", hazard)
    assert moved.total == pytest.approx(srgm.fit_covariates(DS1, "F", hazard).total, rel=1e-4)
    assert "far from the data" in moved.message


def test_an_endless_total_is_reported_in_words():
    fit = srgm.fit_covariates(srgm.load_dataset("printer-2"))
    assert (fit.status, fit.total, fit.undetermined) == ("unbounded", np.inf, ("omega", "b"))
    assert "omega → ∞, b → 0" in repr(fit) and fit.intervals().upper["omega"] == np.inf
    with pytest.raises(ValueError, match="unbounded has no wald"):
        fit.intervals(method="wald")


def test_a_covariate_without_which_nothing_is_found_has_no_finite_effect():
    fit = srgm.fit_covariates(with_covariates({"on": [0, 1] * 3}, [0, 9, 0, 5, 0, 2]))
    assert isinstance(fit.effects["on"], Undetermined) and repr(fit.effects["on"]) == "→ ∞"


def test_a_hazard_may_turn_into_the_geometric():
    geometric, logistic, general = (
        srgm.fit_covariates(DS2, "F", h) for h in ("GM", "TL", "IFRGSB")
    )
    assert (logistic.status, repr(logistic.params["c"])) == ("unbounded", "→ -∞")
    assert (general.status, general.params["alpha"]) == ("ok", 0)
    assert [logistic.total, general.total] == pytest.approx([geometric.total] * 2, rel=1e-4)
    assert general.covariance["alpha"].isna().all()


def test_unequal_intervals_are_pointed_out():
    uneven = srgm.FailureCounts(DS1.times**2, DS1.counts, covariates=X)
    assert "differ in length" in srgm.fit_covariates(uneven).message
    assert "differ in length" not in srgm.fit_covariates(DS1).message


@pytest.mark.parametrize(
    ("data", "options", "words"),
    [
        (DS1, {"covariates": ["E", "G"]}, "no covariate called 'G'.*E, F, C"),
        (DS1, {"covariates": ["E", "E"]}, "named twice"),
        (DS1, {"covariates": 3}, "no covariate called '3'"),
        (DS1, {"hazard": "geometrical"}, "Did you mean 'geometric'.*IFRGSB"),
        (DS1, {"form": "true"}, "cox, c-sfrat"),
        (DS1.first(4), {}, "5 parameters.*only 4 periods"),
        (with_covariates(X.assign(K=0.1)), {}, "K is constant: it is 0.1"),
        (with_covariates(X.assign(K=0)), {}, "K is constant"),
        (with_covariates(X.assign(K=1e5 + X["E"] ** 2)), {}, "K is almost constant"),
        (with_covariates(X.assign(K=3 + X["E"] - X["C"])), {}, "K is collinear with E and C"),
        (with_covariates(X, 0 * DS1.counts), {}, "no failures"),
        (srgm.load_dataset("tandem-1"), {}, "no covariates"),
        (srgm.load_dataset("ntds"), {}, "failure times"),
        (X, {}, "Expected failure data"),
    ],
)
def test_bad_input_is_explained(data, options, words):
    with pytest.raises(ValueError, match=words):
        srgm.fit_covariates(data, **options)


@pytest.mark.parametrize(
    ("plan", "periods", "words"),
    [
        ({"E": 1}, None, "says nothing of F"),
        ({"E": [1, 2], "F": [1, 2, 3]}, None, "covers 2 and 3 periods"),
        ({"E": [1, 2], "F": 1}, 5, "covers 2 and 5 periods"),
        ({"E": [], "F": []}, None, "at least one"),
        ({"E": "lots", "F": 1}, None, "plan for E must be a finite number"),
        ({"E": 1, "F": [np.nan]}, None, "plan for F must be a finite number"),
        ([1, 2], None, "dict or a DataFrame"),
        (pd.Series({"E": 1, "F": 1}), 0, "periods must be a whole number"),
    ],
)
def test_a_bad_plan_is_explained(plan, periods, words):
    with pytest.raises(ValueError, match=words):
        srgm.fit_covariates(DS1, ["E", "F"]).expected(plan, periods)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["covariates-ds2", "printer-1"])
def test_no_model_scores_below_one_that_it_contains(name):
    table = srgm.compare_covariates(srgm.load_dataset(name))
    scores = table["log_likelihood"].unstack("hazard")
    assert table["aic"].round(4).is_monotonic_increasing and table["recommended"].sum() == 1
    assert scores.shape[1] == 8 and "failed" not in set(table["status"])
    for large in scores.index:
        for small in scores.index:
            if set(small.split(", ")) <= {"none", *large.split(", ")}:
                assert (scores.loc[large] >= scores.loc[small] - 1e-6).all()
    wider = scores.filter(regex="weibull-3|s-dist|logistic|generalized")
    assert wider.shape[1] == 4 and (wider.min(axis=1) >= scores["geometric"] - 1e-6).all()


def test_held_out_scores_come_from_the_early_periods_alone():
    table = srgm.compare_covariates(DS1, ["F"], ["NB2", "IFRSB"], holdout=0.25)
    early, row = srgm.fit_covariates(DS1.first(12), "F", "NB2"), table.loc["negative-binomial", "F"]
    omega, *values = early.params.values()
    means = omega * chances("NB2", values, X[["F"]])[12:]
    assert row.holdout_log_likelihood == pytest.approx(poisson.logpmf(DS1.counts[12:], means).sum())
    assert (row.holdout_aic, row.holdout_observed) == (early.aic, 8)
    assert not row.poor_fit and table.loc["salvia-bollinger", "none"].poor_fit


def test_a_comparison_that_cannot_be_made_is_explained():
    late = with_covariates({"late": np.arange(17) > 14})
    with pytest.raises(srgm.DataError, match=r"Before the held-out part.*late is constant"):
        srgm.compare_covariates(late, holdout=0.25)
    many = with_covariates(pd.DataFrame(np.random.default_rng(0).random((17, 9))))
    with pytest.raises(srgm.DataError, match="512 subsets"):
        srgm.compare_covariates(many)
