"""What a paper's model says of itself is true: its formula, as text, is its mean."""

import numpy as np
import pytest
from scipy.special import gammainc, ndtr

import srgm_lib as srgm
from srgm_lib.papers import ahmad
from srgm_lib.papers.ahmad.effort import from_zero
from srgm_lib.papers.shrivastava import GAMMA_ALONE, MODELS, NARROW_NORMAL, on_resources

TWO_STAGES = [*MODELS.values(), NARROW_NORMAL, GAMMA_ALONE]
TIMES = np.array([0.5, 1, 3, 8])
DATA = srgm.load_dataset("tandem-1")


def some_curve(model):
    """The model at values that all differ, so that a swap of two names would show."""
    return model.at(**dict(zip(model.parameters, (90, 0.3, 0.7, 0.45, 0.6), strict=False)))


def evaluated(text, **names):
    code = text.replace("·", "*").replace("−", "-").replace("^", "**")
    return eval(code, {"exp": np.exp, "P": gammainc, "Φ": ndtr, "t": TIMES, **names})


def assert_described(model):
    assert list(model.meanings) == list(model.parameters)
    assert model.source.startswith(("N. Ahmad", "A. K. Shrivastava"))


@pytest.mark.parametrize("model", [*ahmad.EFFORT_CURVES.values(), *TWO_STAGES], ids=repr)
def test_the_formula_is_the_mean(model):
    curve = some_curve(model)
    assert evaluated(model.formula, **curve.params) == pytest.approx(curve.mean(TIMES))
    assert_described(model)


@pytest.mark.parametrize("name", ahmad.EFFORT_CURVES)
def test_the_growth_models_formula_is_in_the_effort_spent_since_the_start(name):
    effort = some_curve(ahmad.EFFORT_CURVES[name])
    model = ahmad.growth_model(effort)
    text = evaluated(model.formula, a=50, r=0.02, W=lambda t: effort.mean(t) - effort.mean(0))
    assert text == pytest.approx(model.at(a=50, r=0.02).mean(TIMES))
    assert model.meanings["r"].endswith("per unit of effort")
    assert_described(model)


def test_a_shifted_effort_curve_drops_its_formula():
    assert from_zero(some_curve(ahmad.EFFORT_CURVES["logistic"])).model.formula == ""


@pytest.mark.parametrize("alpha", [None, 0, 0.25, 1])
@pytest.mark.parametrize("model", TWO_STAGES, ids=repr)
def test_the_formula_on_resources_is_the_mean(model, alpha):
    curve = some_curve(on_resources(model, DATA, alpha))
    formula, clock = curve.model.formula.split(", where τ = ")
    spent = np.interp(TIMES, [0, *DATA.times], [0, *DATA.effort])
    u = spent * DATA.end_time / DATA.effort[-1]
    tau = evaluated(clock.partition(",")[0], u=u, **curve.params)
    assert evaluated(formula, τ=tau, **curve.params) == pytest.approx(curve.mean(TIMES))
    assert_described(curve.model)
    assert "unit of time" not in str(curve.model.meanings)


def test_a_formula_that_is_not_a_plain_mean_is_not_put_on_resources():
    assert on_resources(srgm.get_model("jelinski-moranda"), DATA).formula == ""
    assert on_resources(on_resources(MODELS[1], DATA, 0.5), DATA).formula == ""
