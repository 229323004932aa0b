"""A student who types `srgm.fit??` is one more step from the formulas of chapter 02."""

import ast
import inspect
import re
from dataclasses import fields
from operator import attrgetter

import numpy as np
import pytest

import srgm_lib as srgm

# Each class, its formula as the chapter has it, and the code that must be seen to compute it.
STEPS = [
    (
        "TimesLikelihood",
        "ln L = Σ ln λ(tᵢ) − m(T)",
        ["np.log(intensity).sum(", "mean(self.end", "np.log(a) - a * total + sum_of_logs"],
    ),
    (
        "CountsLikelihood",
        "ln L = Σ [xⱼ ln Δmⱼ − Δmⱼ − ln xⱼ!]",
        ["np.log(delta_m) @ x", "gammaln(x + 1)", "np.log(a) - a * total + sum_of_logs"],
    ),
    ("Squares", "[yᵢ − m(tᵢ)]²", ["sum_wfy / sum_wff"]),
]


def named_by_fit():
    paths = re.findall(r"^ +srgm\.([\w.]+)\?\?$", inspect.getsource(srgm.fit), re.M)
    return {path.split(".")[-1]: attrgetter(path)(srgm) for path in paths}


@pytest.mark.parametrize(("name", "formula", "code"), STEPS, ids=[step[0] for step in STEPS])
def test_fit_states_the_formula_and_names_the_code_that_computes_it(name, formula, code):
    assert formula in inspect.getsource(srgm.fit)
    source = inspect.getsource(named_by_fit()[name])
    assert formula in source
    assert [line for line in code if line not in source] == []


def test_the_classes_that_fit_names_are_the_ones_that_it_uses(sys1):
    fits = [
        srgm.fit("goel-okumoto", sys1),
        srgm.fit("goel-okumoto", sys1.grouped(10)),
        srgm.fit("goel-okumoto", sys1, "lse"),
        srgm.fit("jelinski-moranda", sys1),
    ]
    assert {type(fit._objective) for fit in fits} == set(named_by_fit().values())


def test_the_body_of_fit_is_a_few_lines():
    docstring, *body = ast.parse(inspect.getsource(srgm.fit)).body[0].body
    assert body[-1].end_lineno - docstring.end_lineno <= 10


def test_the_best_size_expects_exactly_the_failures_seen(sys1):
    for data in (sys1, sys1.grouped(10)):
        assert np.isclose(srgm.fit("weibull", data).mean(data.end_time), data.n_failures)


def test_a_fit_keeps_the_order_of_its_fields():
    names = "model params status message undetermined _objective _point data method"
    assert [field.name for field in fields(srgm.Fit)] == names.split()
