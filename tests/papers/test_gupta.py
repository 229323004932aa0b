"""Gupta et al.: both models against independent solutions, the ledger, and the slider view."""

from dataclasses import asdict
from itertools import product

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib import pyplot as plt
from scipy.integrate import quad
from scipy.optimize import minimize
from scipy.stats import poisson

import srgm_lib as srgm
from srgm_lib._released.figures.gupta import SLIDERS, paper_figure, sensitivity_view
from srgm_lib.papers import gupta
from srgm_lib.papers.gupta import DEFAULTS, TIMES, equations

START = {name: slider.value for name, slider in SLIDERS.items()}
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=30)
positions = st.fixed_dictionaries(
    {name: st.floats(s.low, s.high) for name, s in SLIDERS.items() if name != "T"}
)


def assert_solves_the_equations(setting):
    t, curve = np.array([1e-3, 0.1, 1, 3, 10]), setting.curve()
    found, removed = gupta.integrate(setting, t)
    assert curve.mean(t) == pytest.approx(found, rel=1e-6)
    assert curve.corrected(t) == pytest.approx(removed, rel=1e-6, abs=1e-10)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"xi": 0},
        {"p2": 0.85},
        {"p2": 0.85 + 1e-9},
        {"xi": 0.9},
        {"xi": 0.9 - 1e-12},
        {"xi": 1, "p1": 0.2},
        {"xi": 1, "p1": 0.5},
        {"xi": 0.9, "p2": 0},
        {"beta": 0},
        {"beta": 1e15, "alpha": 5},
    ],
    ids=str,
)
def test_closed_form_at_and_near_its_special_cases(changes):
    setting = DEFAULTS.but(**changes)
    t, curve = np.linspace(0.5, 10, 5), setting.curve()
    ours = np.array([curve.mean(t), curve.corrected(t)])
    assert ours == pytest.approx(gupta.integrate(setting, t), rel=1e-6, abs=1e-9)


@seeded
@given(positions)
def test_closed_form_anywhere_on_the_sliders(values):
    assert_solves_the_equations(DEFAULTS.but(**values))


@pytest.mark.slow
def test_closed_form_agrees_with_sympy_to_many_digits():
    s, m = sp.Symbol("s"), sp.Function("m")
    q, p2 = sp.Rational(17, 20), sp.Rational(1, 2)
    found = sp.dsolve(m(s).diff(s) - 50 + q * m(s), ics={m(0): 0}).rhs
    removed = sp.dsolve(m(s).diff(s) - found + p2 * m(s), ics={m(0): 0}).rhs
    for t in ("1e-9", "1e-5", "1e-4", "1", "12.1", "400"):
        growth = sp.exp(sp.Rational(5, 2) * sp.Rational(t))
        exposure = sp.Rational(3, 5) * sp.log((2 * growth + 5) / 7)
        exact = removed.subs(s, exposure.evalf(60))
        assert DEFAULTS.curve().corrected(float(t)) == pytest.approx(float(exact), rel=1e-9, abs=0)


def test_intensity_integrates_to_the_detections():
    for setting in (DEFAULTS, DEFAULTS.but(xi=1)):
        curve = setting.curve()
        assert quad(curve.intensity, 0, 4)[0] == pytest.approx(curve.mean(4))


@pytest.mark.parametrize("t", [1e3, 1e12, np.inf])
@pytest.mark.parametrize("p2", [0.5, 0.85])
def test_limits_for_large_times(t, p2):
    curve = DEFAULTS.but(p2=p2).curve()
    assert [curve.mean(t), curve.corrected(t)] == pytest.approx([50 / 0.85, 50 / 0.85 / p2])


def test_counts_have_no_ceiling_unless_q_is_positive():
    level, growing = DEFAULTS.but(xi=0.9).curve(), DEFAULTS.but(xi=1).curve()
    assert level.mean(np.inf) == level.corrected(np.inf) == np.inf
    assert growing.mean(1e6) == growing.corrected(1e6) == np.inf


def test_srgm_1_is_srgm_2_without_new_faults():
    second = DEFAULTS.but(xi=0).curve()
    first = srgm.get_model("gupta-1").at(**{k: v for k, v in second.params.items() if k != "xi"})
    assert first.corrected(TIMES) == pytest.approx(second.corrected(TIMES))


def test_printed_formulas_fail_the_simplest_checks():
    assert equations.eq_7(0, DEFAULTS) == pytest.approx(50 / 0.9 * (1 / 0.9 - 1 / 0.5))
    assert (np.diff(equations.eq_15(TIMES, DEFAULTS)) < 0).all()
    assert (equations.eq_18(TIMES, DEFAULTS) > 1).all()
    assert (equations.eq_18(TIMES, DEFAULTS.but(p2=0.6)) > equations.eq_18(TIMES, DEFAULTS)).all()
    assert 1 / equations.eq_18(0, DEFAULTS) < 0.01  # reversed, it would start too low to show a dip


def test_eq_15_needs_all_three_repairs_that_its_note_names():
    a, p2, q = 50, 0.5, 0.85
    decay = (3.5 / (np.exp(2.5 * TIMES) + 2.5)) ** 0.6
    first, second = a / (p2 * q), -a * decay**q / (p2 - q)
    printed, right = a * (1 / (p2 * q) - 1 / (p2 - q)), a / (p2 * (p2 - q))
    assert first + second + printed * 3.5**0.3 == pytest.approx(equations.eq_15(TIMES, DEFAULTS))
    two_repairs = first + second / q + printed * decay**p2
    three_repairs = first + second / q + right * decay**p2
    assert two_repairs[0] == pytest.approx(546.2, abs=0.05)
    assert three_repairs == pytest.approx(gupta.integrate(DEFAULTS, TIMES)[1], abs=1e-6)
    [note] = srgm.ledger("gupta").query("item == 'Equation 15'")["note"]
    assert f"+{printed:.1f}" in note and f"−{-right:.1f}" in note


def test_reliability_is_symmetric_in_the_stages_and_the_slower_one_gains_more():
    swapped = DEFAULTS.but(p1=0.55, p2=0.85)
    assert swapped.reliability(TIMES) == pytest.approx(DEFAULTS.reliability(TIMES))
    assert (DEFAULTS.but(p2=0.55).removals(TIMES) < DEFAULTS.but(p1=0.95).removals(TIMES)).all()


def test_ledger_verdicts():
    rows = srgm.ledger("gupta")
    counts = {"reproduced": 11, "explained": 2, "differs": 2, "no data": 12}
    assert rows["verdict"].value_counts().to_dict() == counts
    faulty = rows[rows["item"].str.startswith("Equation") & (rows["computed"] == "fails")]
    assert list(faulty["item"]) == ["Equation 7", "Equation 15", "Equation 18"]
    assert list(rows.loc[rows["evidence"] == "contradicted", "quantity"]) == ["R falls with p₂"]
    of_the_clock = rows["quantity"].str.fullmatch("R (rises|falls) with [αβr]")
    assert list(rows.loc[of_the_clock, "evidence"]) == ["figure not available"] * 5


def test_scipy_cannot_improve_the_fit_to_the_real_record():
    data = srgm.load_dataset("corrections-17-weeks")

    def cost(values):
        setting = DEFAULTS.but(xi=0, **dict(zip(fit.params, values, strict=True)))
        expected = np.diff(gupta.integrate(setting, data.times), prepend=0)
        return -poisson.logpmf([data.counts, data.corrected], expected).sum()

    fit = srgm.fit("gupta-1", data)
    ours = np.array(list(fit.params.values()))
    bounds = [(1e-3, None)] * 4 + [(1e-3, 1)] * 2
    theirs = minimize(cost, ours, bounds=bounds, options={"maxiter": 5})
    assert -theirs.fun == pytest.approx(fit.log_likelihood, abs=1e-4)


@pytest.mark.slow
def test_a_bound_of_the_search_does_not_pass_for_the_limit_of_an_interval():
    # As α → ∞ with rα fixed the rate turns constant, and that model fits well enough.
    fit = srgm.fit("gupta-1", srgm.load_dataset("corrections-17-weeks"))
    assert fit.intervals().loc["alpha", "upper"] == np.inf


def test_only_the_parameters_of_the_clock_reverse_their_effect():
    for setting, names in gupta.FIGURES.values():
        for name in names:
            assert len(gupta.crossings(setting, name)) == (name in ("alpha", "beta", "r"))


@pytest.mark.parametrize("t", [1, 5])
def test_influence_agrees_with_numerical_integration(t):
    def log_reliability(setting):
        return -np.diff(gupta.integrate(setting, np.array([t, t + setting.x]))[1]).item()

    ranked = gupta.influence(DEFAULTS, t)
    for name, value in asdict(DEFAULTS).items():
        up, down = (log_reliability(DEFAULTS.but(**{name: value * k})) for k in (1.001, 0.999))
        assert ranked[name] == pytest.approx((up - down) / 0.002, rel=1e-3)
    assert list(ranked.values()) == sorted(ranked.values(), key=abs, reverse=True)


@pytest.mark.slow
def test_every_corner_of_the_sliders_gives_possible_values():
    for corner in product(*[(s.low, s.high) for s in SLIDERS.values()]):
        found, removed, reliable, ranks, *_ = sensitivity_view(
            **dict(zip(SLIDERS, corner, strict=True))
        )
        for _, y in [*found.lines.values(), *removed.lines.values()]:
            assert np.isfinite(y).all() and (np.diff(y) >= -1e-9 * y.max()).all()
        assert all(((y >= 0) & (y <= 1)).all() for _, y in reliable.lines.values())
        assert np.isfinite(list(ranks.bars.values())).all()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"p2": 0.85}, "p₂ = p₁ − ξ"),
        ({"p2": 0.9}, "SRGM-1's formula"),
        ({"xi": 0.9}, "never level off"),
        ({"xi": 1}, "without bound"),
    ],
)
def test_special_slider_positions_are_explained(changes, words):
    assert words in " ".join(sensitivity_view(**START | changes)[4:])


def test_each_panel_of_the_figures_shows_its_own_parameter():
    for number, (setting, names) in gupta.FIGURES.items():
        for ax, name in zip(paper_figure(number), names, strict=True):
            low, middle, _ = ax.lines
            lowered = setting.but(**{name: 0.8 * getattr(setting, name)})
            assert low.get_ydata() == pytest.approx(lowered.reliability(TIMES))
            assert middle.get_ydata() == pytest.approx(setting.reliability(TIMES))
        plt.close()


def test_data_determine_q_but_not_its_parts():
    log = srgm.simulate(DEFAULTS.but(a=1e5).curve(), np.linspace(0.25, 10, 40), seed=0)
    assert srgm.fit("gupta-1", log).params["p1"] == pytest.approx(0.85, rel=0.02)
    assert srgm.fit("gupta-2", log).undetermined == ("p1", "xi")


@pytest.mark.parametrize(
    ("changes", "words"), [({"p1": 1.2}, "p1 of"), ({"x": 0}, "x must"), ({"q": 1}, "no parameter")]
)
def test_bad_values_are_named(changes, words):
    with pytest.raises(ValueError, match=words):
        DEFAULTS.but(**changes)
