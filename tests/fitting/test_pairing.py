"""Joint fits to detections and corrections: paired histories, and intervals that hold on them."""

import joint_coverage as bench
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import srgm_lib as srgm

INDEX, GUPTA = srgm.get_model("debugging-index"), srgm.get_model("gupta-1")
WEEKS = np.arange(1.0, 21)


@pytest.mark.slow
@pytest.mark.parametrize(("scenario", "worst"), [("index-0.7", "beta"), ("lag", "a")])
def test_the_default_intervals_hold_where_independent_ones_do_not(scenario, worst):
    shares = bench.coverage(scenario, dispersion=3, trials=60)
    assert shares["paired"].min() >= 0.88
    assert shares.loc[worst, "independent"] < 0.75


@pytest.mark.parametrize("kind", ["independent", "paired"])
def test_the_benchmark_measures_the_intervals_that_a_reader_gets(kind):
    fit = srgm.fit(INDEX, srgm.load_dataset("corrections-17-weeks"))
    limits = fit.intervals() if kind == "paired" else fit.intervals(paired=False)
    for end, inwards in {"lower": 1.01, "upper": 0.99}.items():
        assert bench.inside(fit, dict(limits[end] * inwards))[kind].all()
        assert not bench.inside(fit, dict(limits[end] / inwards))[kind].any()


def test_with_immediate_fixes_c_is_a_proportion_and_beta_rests_on_the_failures_alone():
    truth = INDEX.at(a=7000, c=0.7, theta=4, beta=1.5)
    both = srgm.simulate(truth, np.linspace(0.25, 20, 80), seed=0, paired=True)
    fit = srgm.fit(INDEX, both)
    c, errors = fit.params["c"], np.sqrt(np.diag(fit.covariance))
    assert errors[1] == pytest.approx(np.sqrt(c * (1 - c) / both.n_failures), rel=0.15)
    alone = srgm.fit("generalized-exponential", both).covariance.loc["beta", "beta"]
    assert errors[3] == pytest.approx(np.sqrt(alone), rel=0.15)
    widths = (np.ptp(fit.intervals(method=m).to_numpy(), axis=1) for m in ("wald", "profile"))
    assert next(widths) == pytest.approx(next(widths), rel=0.05)


def test_a_record_with_every_fault_corrected_does_not_prove_c_is_one():
    counts = srgm.simulate(INDEX.at(a=100, c=1, theta=5, beta=1), WEEKS, seed=0).counts
    fit = srgm.fit(INDEX, srgm.FailureCounts(WEEKS, counts, corrected=counts))
    assert 0.95 < fit.intervals().loc["c", "lower"] < 0.985  # the rule of three gives 0.97


@pytest.mark.slow
@pytest.mark.parametrize("scenario", ["index-0.7", "lag"])
def test_paired_histories_vary_as_those_played_out_fault_by_fault(scenario):
    scenario = bench.SCENARIOS[scenario]

    def backlogs(histories):
        return np.array([np.cumsum(h.counts - h.corrected)[[2, 9, 19]] for h in histories])

    ours = backlogs(srgm.simulate(scenario.truth, WEEKS, seed=i, paired=True) for i in range(400))
    theirs = backlogs(bench.history(scenario, 1, seed) for seed in range(400))
    assert ours.mean(axis=0) == pytest.approx(theirs.mean(axis=0), rel=0.08)
    assert ours.std(axis=0) == pytest.approx(theirs.std(axis=0), rel=0.15)
    assert ours.min() >= 0


@given(p1=st.floats(0.05, 1), p2=st.floats(0.1, 1), c=st.floats(0.1, 3))
def test_paired_histories_keep_the_mean_of_the_corrections(p1, p2, c):
    gupta = GUPTA.at(a=1e5, r=0.6, alpha=0.5, beta=2, p1=p1, p2=p2)
    for curve in (gupta, INDEX.at(a=1e5, c=c, theta=8, beta=1.5)):
        corrected = np.cumsum(srgm.simulate(curve, WEEKS, seed=0, paired=True).corrected)
        assert corrected[4:] == pytest.approx(curve.corrected(WEEKS)[4:], rel=0.1)


def test_the_bootstrap_of_a_joint_fit_is_paired():
    fit = srgm.fit("kapur-garg", srgm.load_dataset("firefox-3.0"))
    assert all(
        (refit.data.corrected <= refit.data.counts).all() for refit in srgm.bootstrap(fit, 9)
    )


@pytest.mark.parametrize(
    ("counts", "corrected"),
    [([3, 1], [1, 1]), ([9, 5, 2, 1], [0, 0, 0, 0]), ([4, 0, 0], [0, 9, 9])],
)
def test_scant_or_odd_records_still_get_limits(counts, corrected):
    data = srgm.FailureCounts(np.arange(len(counts)) + 1, counts, corrected=corrected)
    limits = srgm.fit("kapur-garg", data).intervals()
    assert (limits["lower"] <= limits["upper"]).all()


def test_a_given_dispersion_replaces_the_estimate_and_a_bad_request_is_explained():
    fit = srgm.fit("kapur-garg", srgm.load_dataset("firefox-3.0"))
    widths = [np.ptp(fit.intervals(method="wald", dispersion=f).loc["b"]) for f in (1, None, 20)]
    assert widths[0] < widths[1] < widths[2]
    with pytest.raises(ValueError, match="interval ends"):
        srgm.simulate(fit, 10, seed=0, paired=True)


@pytest.mark.slow
def test_a_profile_walks_on_when_a_second_search_finds_a_point_inside():
    def exposure(t, alpha, beta):
        return np.log((np.exp(alpha * t) + beta) / (1 + beta))

    def found(t, n, b1, b2, alpha, beta):
        return n * (1 - np.exp(-b1 * exposure(t, alpha, beta)))

    def slope(t, n, b1, b2, alpha, beta):
        rate = alpha / (1 + beta * np.exp(-alpha * t))
        return rate * n * b1 * np.exp(-b1 * exposure(t, alpha, beta))

    def fixed(t, n, b1, b2, alpha, beta):
        s = exposure(t, alpha, beta)
        return n * (1 - (b2 * np.exp(-b1 * s) - b1 * np.exp(-b2 * s)) / (b2 - b1))

    kinds = {"N": "size", "b1": "rate", "b2": "rate", "alpha": "rate", "beta": "weight"}
    model = srgm.Model("learning", kinds, found, slope, corrected=fixed)
    fitted = srgm.fit(model, srgm.load_dataset("corrections-17-weeks"))
    limits = fitted.intervals()
    assert all(limits.lower[k] < v < limits.upper[k] for k, v in fitted.params.items())
    assert limits.upper["N"] < 2 * fitted.params["N"]
