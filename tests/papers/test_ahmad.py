"""Ahmad et al.: the procedure, against SymPy, SciPy and simulation."""

from itertools import product
from math import inf

import matplotlib.pyplot as plt
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp
from scipy.optimize import curve_fit, minimize_scalar

import srgm_lib as srgm
from srgm_lib._released.figures import ahmad as figures
from srgm_lib.papers import ahmad

DS1, DS3 = srgm.load_dataset("ohba"), srgm.load_dataset("musa-t1-weekly")
seeded = settings(derandomize=True, deadline=None, database=None, max_examples=40)
plans = st.builds(
    ahmad.burr_curves,
    alpha=st.floats(10, 200),
    beta=st.floats(1e-3, 0.03),
    theta=st.floats(0.3, 8),
    a=st.floats(50, 600),
    r=st.floats(0.01, 0.15),
)


def burr(t, alpha, beta, theta):
    return alpha * (1 - np.exp(-beta * t**2)) ** theta


def test_burr_rate_is_the_symbolic_derivative():
    t = sp.Symbol("t")
    rate = sp.lambdify(t, sp.diff(30 * (1 - sp.exp(-0.01 * t**2)) ** 2.5, t))
    times = np.linspace(0.5, 40, 20)
    assert ahmad.BURR.intensity(times, 30, 0.01, 2.5) == pytest.approx(rate(times))


@pytest.mark.parametrize(("theta", "rate"), [(0.3, inf), (0.5, 3), (0.8, 0), (7, 0)])
def test_burr_rate_at_the_start(theta, rate):
    assert ahmad.BURR.at(alpha=30, beta=0.01, theta=theta).intensity(0) == pytest.approx(rate)


@pytest.mark.parametrize("name", [*ahmad.EFFORT_CURVES, "observed"])
def test_growth_on_each_effort_curve_solves_equation_4(name):
    effort = ahmad.observed_effort(DS1) if name == "observed" else ahmad.fit_effort(DS1, name)
    spent = quad(effort.intensity, 0, 19, points=DS1.times[:-1])[0]
    assert spent == pytest.approx(effort.mean(19) - effort.mean(0))
    solved = solve_ivp(
        lambda t, m: effort.intensity(t) * 0.03 * (400 - m), (0, 19), [0], rtol=1e-8, atol=1e-8
    )
    growth = ahmad.growth_model(effort).at(a=400, r=0.03)
    assert growth.mean(19) == pytest.approx(solved.y[0, -1], rel=1e-4)


@pytest.mark.parametrize("power", [0, 2])
def test_weighted_fit_agrees_with_scipy(power):
    weights = DS3.times**power
    expected, _ = curve_fit(burr, DS3.times, DS3.effort, (30, 0.01, 5), sigma=weights**-0.5)
    found = ahmad.fit_effort(DS3, weights=weights).params
    assert list(found.values()) == pytest.approx(expected, rel=1e-4)


@seeded
@given(plans)
def test_peak_time_is_the_highest_point(curves):
    _, beta, theta = curves.effort.params.values()
    t = np.linspace(1e-6, 100, 20_001)
    expected = t[curves.effort.intensity(t).argmax()]
    assert ahmad.peak_time(beta, theta) == pytest.approx(expected, abs=0.01)


@seeded
@given(plans, st.floats(0.5, 30))
def test_found_remaining_and_undetectable_faults_add_up(curves, t):
    growth = curves.growth
    parts = growth.mean(t) + ahmad.remaining_faults(growth, t) + ahmad.undetectable_faults(growth)
    assert parts == pytest.approx(growth.params["a"])


@pytest.mark.parametrize("data", [DS1, DS3])
def test_likelihood_fit_solves_a7_and_a8(data):
    a, r = ahmad.fit_growth(data).params.values()
    spent = ahmad.fit_effort(data).mean(np.append(0, data.times))
    f, g = -np.expm1(-r * spent), spent * np.exp(-r * spent)
    assert a == pytest.approx(data.n_failures / f[-1])
    assert a * g[-1] == pytest.approx(np.sum(data.counts * np.diff(g) / np.diff(f)), rel=1e-5)


@pytest.mark.slow
def test_fisher_information_gives_the_spread_of_simulated_estimates():
    fitted = ahmad.fit_growth(DS3)
    estimates = [list(refit.params.values()) for refit in srgm.bootstrap(fitted, 400, seed=1)]
    errors = ahmad.parameter_table(fitted)["standard error"]
    assert np.std(estimates, axis=0) == pytest.approx(errors.to_numpy(), rel=0.12)


def test_relative_errors_use_only_the_early_failures():
    fitted = ahmad.fit_growth(DS1, "lse")
    spent = fitted.model.clock(DS1.times)
    (a, r), _ = curve_fit(
        lambda w, a, r: a * -np.expm1(-r * w), spent[:8], DS1.cumulative[:8], (400, 0.03)
    )
    errors = ahmad.relative_errors(fitted)
    assert errors[8 / 19] == pytest.approx(a * -np.expm1(-r * spent[-1]) / 328 - 1, abs=1e-4)
    assert np.isnan(errors[3 / 19])


@seeded
@given(plans, st.floats(0, 200), st.floats(5, 500), st.floats(10, 100))
def test_closed_form_is_as_cheap_as_any_time(curves, c2, c3, life_cycle):
    def cost(t):
        return srgm.release_cost(curves.growth, t, 1, c2, c3, life_cycle)

    lowest = cost(ahmad.cheapest_time(curves, 1, c2, c3, life_cycle))
    assert lowest <= cost(np.linspace(0, life_cycle, 2001)).min() + 1e-6
    assert lowest <= minimize_scalar(cost, bounds=(0, life_cycle)).fun + 1e-6


@pytest.mark.parametrize(
    ("name", "c2", "target", "life_cycle"),
    list(product(["DS1", "DS3"], [3, 50, 200], [0.5, 0.95], [21, 100])),
)
def test_theorem_agrees_with_the_numerical_rule(name, c2, target, life_cycle):
    curves, costs = ahmad.printed_curves(name), (1, c2, 100, life_cycle)
    numerical = srgm.release_by_cost(curves.growth, *costs, target=target, mission=0.1)
    assert ahmad.optimal_release(curves, *costs, target).best == pytest.approx(numerical.time)


def test_slider_views_have_an_answer_at_every_corner():
    for corner in product([10, 150], [0.002, 0.03], [0.3, 0.5, 8], [0.01, 0.15]):
        *charts, caption = figures.effort_view(*corner)
        assert all(np.isfinite(y).all() for chart in charts for _, y in chart.lines.values())
        assert "nan" not in caption
    curves = ahmad.printed_curves("DS1")
    for corner in product([0, 20], [5, 500], [10, 700], [30, 200], [0.5, 0.99], [0.02, 1]):
        words = figures.release_view(curves, *corner)[-1]
        reached = ahmad.optimal_release(curves, *corner).best < inf
        assert ("lowest cost" if reached else "cannot be reached") in words


def test_a_readers_file_gets_the_same_analysis(tmp_path, capsys, monkeypatch):
    plt.switch_backend("agg")
    monkeypatch.setattr(plt, "show", lambda: None)
    lines = [f"{t:g},{n:g},{w:g}" for t, n, w in np.c_[DS1.times, DS1.counts, DS1.effort]]
    path = tmp_path / "record.csv"
    path.write_text("\n".join(["day,failures,cumulative effort", *lines]))
    figures.report(path)
    observed = plt.gcf().axes[0].lines[0].get_ydata()
    plt.close("all")
    assert list(observed) == list(DS1.cumulative)
    text = capsys.readouterr().out
    assert "a = 565.3" in text
    assert "a = 445.7" in text


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ahmad.fit_effort(srgm.load_dataset("musa-sys1")), "with the effort"),
        (lambda: ahmad.fit_effort(DS1.first(3)), "four intervals"),
        (lambda: ahmad.fit_effort(DS1, "rayleigh"), "Did you mean 'Rayleigh'"),
        (lambda: ahmad.printed_curves("DS4"), "DS1, DS2, DS3"),
        (lambda: ahmad.undetectable_faults(srgm.fit("goel-okumoto", DS1)), "fit_growth"),
        (lambda: ahmad.parameter_table(ahmad.fit_growth(DS3, curve="exponential")), "unbounded"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_effort_in_dollars_is_not_typeset_as_mathematics():
    plt.switch_backend("agg")
    figures.effort_figures(DS1, 1, unit="$ spent_on_$")
    figure = plt.gcf()
    figure.canvas.draw()
    plt.close("all")
    assert figure.axes[1].get_ylabel() == r"\$ spent_on_\$"


def test_the_recalled_hours_of_t1_lie_close_to_its_failure_times():
    sys1 = srgm.load_dataset("musa-sys1")
    hours, seen = np.append(sys1.times, sys1.end_time) / 3600, DS3.cumulative.astype(int)
    assert (DS3.effort <= hours[seen]).all()
    assert (hours[seen - 1] - DS3.effort).max() < 0.03
