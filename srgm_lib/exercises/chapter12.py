"""Chapter 12: what finds faults?"""

from typing import Any

import numpy as np
from scipy.optimize import linprog

from ..covariates import fit_covariates
from ..data.bundled import load_dataset
from ..judging.dispersion import dispersion_test
from .marking import Exercise


def exercise_1() -> Exercise:
    fitted = fit_covariates(load_dataset("covariates-ds2"), ["F"])
    beta = np.array([fitted.effects["F"], *fitted.intervals().loc["beta_F"]])
    return Exercise(
        np.exp(10 * beta),
        hint="Take beta_F and its profile limits. Ten hours multiply g by exp(10β).",
        mistakes={
            "That is β itself. Turn it into a factor.": beta,
            "That is the factor for one hour, not ten.": np.exp(beta),
            "The factors of the ten hours multiply. They do not add.": 10 * np.exp(beta),
        },
        parts=("the estimate", "the lower limit", "the upper limit"),
        lesson="So the data allow anything from a modest gain to more than a doubling.",
    )


def exercise_2() -> Exercise:
    data = load_dataset("covariates-ds2")

    def totals(covariates: list[str] | None) -> list[float]:
        return [fit_covariates(data, covariates, "NB2", form=f).total for f in ("c-sfrat", "cox")]

    return Exercise(
        totals(["F"]),
        hint='Fit with ["F"] and hazard="NB2", once with form="c-sfrat" and once without.',
        mistakes={
            "Those are the other way round.": totals(["F"])[::-1],
            "That is with E, F and C. Name F alone.": totals(None),
        },
        parts=("C-SFRAT's ω", "the Cox form's ω"),
        lesson="Only the second, less the 38 found, estimates the faults that are left.",
    )


def exercise_3() -> Exercise:
    fitted = fit_covariates(load_dataset("printer-3"), ["coverage_gained"], "DW3")
    factor, name = dispersion_test(fitted).factor, "beta_coverage_gained"
    return Exercise(
        [factor, *fitted.intervals(dispersion=factor).loc[name]],
        hint="Pass srgm.dispersion_test(fit).factor to fit.intervals, as dispersion=.",
        mistakes={
            "Those limits are for Poisson scatter. Pass dispersion=φ.": [
                factor,
                *fitted.intervals().loc[name],
            ]
        },
        parts=("φ", "the lower limit", "the upper limit"),
        lesson="The interval holds 0, so with this much scatter coverage may do nothing.",
    )


def exercise_4() -> Exercise:
    return Exercise(
        lambda k, left, exposure, beta: np.log(-np.log(1 - k / left) / exposure) / beta,
        hint="Set R[1 - exp(-L exp(βx))] equal to k, and take logarithms twice.",
        mistakes={
            "That is the score βx. Divide it by β.": lambda k, left, exposure, beta: np.log(
                -np.log(1 - k / left) / exposure
            ),
            "That holds only while k is a small part of R.": lambda k, left, exposure, beta: (
                np.log(k / left / exposure) / beta
            ),
        },
        inputs=(np.array([3.0, 8.0, 11.0]), 14.0, 0.06, 0.2),
        symbols=("k", "R", "L", "beta"),
        lesson="It grows without limit as k nears R, and is negative if no effort is needed.",
    )


def exercise_5() -> Exercise:
    def best(beta: Any, cost: Any, cap: Any, budget: float) -> Any:
        return linprog(-beta, [cost], [budget], bounds=[(0, most) for most in cap]).x

    def by_beta(beta: Any, cost: Any, cap: Any, budget: float) -> Any:
        return best(beta * cost, cost, cap, budget)

    def uncapped(beta: Any, cost: Any, cap: Any, budget: float) -> Any:
        return best(beta, cost, [None] * len(cap), budget)

    def in_money(beta: Any, cost: Any, cap: Any, budget: float) -> Any:
        return best(beta, cost, cap, budget) * cost

    beta, cost, cap = np.array([[0.05, 0.3, -0.1, 0.12], [10, 100, 5, 30], [20, 8, 10, 6]])
    return Exercise(
        best,
        hint="Go through the activities by falling β/cost. Give each its cap, or what is left.",
        mistakes={
            "You filled the largest β first. Rank by β for each unit of cost.": by_beta,
            "You passed a cap.": uncapped,
            "Those are sums of money. Return the amount of each activity.": in_money,
        },
        inputs=(beta, cost, cap, 700.0),
    )
