"""Allocation, against SciPy's linear programming and C-SFRAT's answers."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import srgm_lib as srgm

DS1, DS2 = srgm.load_dataset("covariates-ds1"), srgm.load_dataset("covariates-ds2")
FITS = [
    srgm.fit_covariates(DS1.first(12), hazard="NB2"),
    srgm.fit_covariates(DS1.first(12), hazard="DW2", form="c-sfrat"),
    srgm.fit_covariates(DS2),  # here E's effect is negative
]
FIT = FITS[0]
EACH = st.fixed_dictionaries(dict.fromkeys("EFC", st.floats(0.5, 20)))


def test_it_gives_c_sfrats_answers_on_ds2_followed_by_ds1():
    covariates = pd.concat([DS2.covariates, DS1.covariates])
    both = srgm.FailureCounts(range(1, 32), [*DS2.counts, *DS1.counts], covariates=covariates)
    fit = srgm.fit_covariates(both)
    plan, cheapest = srgm.allocate(fit, 20), srgm.least_budget(fit, 5)
    assert plan.effort == {"E": 0, "F": 20, "C": 0} and not plan.message
    assert [plan.faults, cheapest.cost] == pytest.approx([1.98, 36.98], abs=0.005)
    assert "F was never above 32" in repr(cheapest)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.sampled_from(FITS), st.floats(1, 300), EACH, EACH)
def test_the_plan_solves_the_linear_programme_and_least_budget_undoes_it(fit, budget, costs, caps):
    beta, prices = np.array(list(fit.effects.values())), [costs[name] for name in "EFC"]
    theirs = linprog(-beta, [prices], [budget], bounds=[(0, caps[name]) for name in "EFC"])
    plan = srgm.allocate(fit, budget, costs=costs, caps=caps)
    assert plan.faults == pytest.approx(fit.expected(dict(zip("EFC", theirs.x, strict=True)))[0])
    assert plan.cost == pytest.approx(theirs.x @ prices)
    assert all(0 <= plan.effort[name] <= caps[name] for name in "EFC")
    if plan.faults < 0.999 * fit.next_period()[0]:
        back = srgm.least_budget(fit, plan.faults, costs=costs, caps=caps)
        assert back.reached and [back.cost, back.faults] == pytest.approx([plan.cost, plan.faults])


def test_with_costs_the_plan_does_not_depend_on_the_unit():
    table = FIT.data.covariates
    data = srgm.FailureCounts(FIT.data.times, FIT.data.counts, covariates=table * [1, 1, 60])
    in_minutes = srgm.fit_covariates(data, hazard="NB2")
    hours = srgm.allocate(FIT, 700, costs={"E": 60, "F": 50, "C": 120}, caps={"C": 5})
    minutes = srgm.allocate(in_minutes, 700, costs={"E": 60, "F": 50, "C": 2}, caps={"C": 300})
    assert minutes.effort == pytest.approx(hours.effort | {"C": 60 * hours.effort["C"]})


def test_money_that_cannot_help_is_not_spent():
    plan = srgm.allocate(FITS[2], 100, caps=pd.Series({"F": 10, "C": 2}))
    assert plan.effort == {"E": 0, "F": 10, "C": 2} and "88 of the budget is left" in plan.message


def test_a_target_out_of_reach_or_met_for_nothing_is_explained():
    too_many = srgm.least_budget(FIT, 20)
    capped = srgm.least_budget(FIT, 8, caps=dict.fromkeys("EFC", 1))
    assert not too_many.reached and too_many.cost == np.inf and "13.6 are left" in repr(too_many)
    assert not capped.reached and "at its cap" in capped.message
    free = srgm.least_budget(FIT, 0.1)
    assert free.reached and free.cost == 0 and "no effort at all" in free.message


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"budget": -1}, "budget must be"),
        ({"costs": {"E": 1, "F": 1}}, "no price for C"),
        ({"costs": {"E": 1, "F": 0, "C": 1}}, "cost of F must be"),
        ({"costs": [1, 2, 3]}, "Give costs by name"),
        ({"caps": {"G": 1}}, "no covariate called 'G'"),
        ({"caps": {"E": np.nan}}, "cap on E must be"),
        ({"fitted": srgm.fit_covariates(DS1, [])}, "with a covariate or more"),
        ({"fitted": srgm.fit("goel-okumoto", DS1)}, "srgm.fit_covariates"),
    ],
)
def test_bad_input_is_explained(options, words):
    with pytest.raises(ValueError, match=words):
        srgm.allocate(**{"fitted": FIT, "budget": 10} | options)


def test_no_plan_rests_on_an_effect_that_has_no_estimate():
    data = srgm.FailureCounts(range(1, 7), [0, 9, 0, 5, 0, 2], covariates={"on": [0, 1] * 3})
    with pytest.raises(ValueError, match="effect of on has no estimate"):
        srgm.allocate(srgm.fit_covariates(data), 1)
