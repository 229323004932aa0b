"""Where to spend the next period's effort, by a covariate model.

The faults found rise with the score β·x, which is linear in the effort. So the best plan fills
the activities in order of β for each unit of cost, each up to its cap.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf, log, log1p
from textwrap import fill

from .._common.arguments import positive, unknown
from ..covariates import CovariateFit
from ..fitting import Undetermined

ByActivity = Mapping[str, float] | None


@dataclass(frozen=True, repr=False)
class Allocation:
    """A plan for the next period: the result of `allocate` or `least_budget`.

    Attributes
    ----------
    effort : dict of str to float
        How much to do of each activity, in its covariate's own unit.
    cost : float
        The price of that effort. It is infinite if a target cannot be reached.
    faults : float
        The number of faults that the effort is expected to find.
    reached : bool
        False if `least_budget` was asked for more faults than any budget is expected to find.
    message : str
        What to beware of, such as effort beyond any in the data. It may be empty.
    """

    effort: dict[str, float]
    cost: float
    faults: float
    reached: bool
    message: str

    def __repr__(self) -> str:
        amounts = ", ".join(f"{name} = {amount:.4g}" for name, amount in self.effort.items())
        plan = (
            f"{amounts}: costs {self.cost:,.4g}, and is expected to find {self.faults:.3g} faults."
        )
        lines = []
        if self.reached:
            lines.append(plan)
        if self.message:
            lines.append(self.message)
        return "\n".join(fill(line, 88) for line in lines)


def allocate(
    fitted: CovariateFit, budget: float, *, costs: ByActivity = None, caps: ByActivity = None
) -> Allocation:
    """The effort that is expected to find the most faults in the next period, within a budget.

    With an effort x for each activity, the next period is expected to find

        R [1 - exp(-Λ exp(β·x))]

    faults, where R and Λ come from the fit's `next_period`. Only the score β·x depends on the plan,
    so we want the most score for our money. An activity with β = 0.2 at a price of 50 buys more of
    it than one with β = 0.3 at 100. So the plan takes the activity with the highest β/price, up to
    its cap, and then the next. One whose β is not above 0 gets nothing.

    Parameters
    ----------
    fitted : CovariateFit
        A fit from `fit_covariates`. Each of its covariates is an activity.
    budget : float
        The most that may be spent, in the currency of `costs`.
    costs : dict of str to float, optional
        The price of one unit of each activity. Without it, each costs 1.
    caps : dict of str to float, optional
        The most that can be done of an activity in one period, in its own unit. One that is not
        named has no cap.

    Returns
    -------
    Allocation
        The `effort` for each activity, its `cost`, the `faults` expected, and a `message`.

    References
    ----------
    V. Nagaraju, C. Jayasinghe and L. Fiondella, "Optimal test activity allocation for covariate
    software reliability and security models", Journal of Systems and Software, article 110643,
    2020. Chapter 12 builds the model.

    Examples
    --------
    The record is real, and the prices and caps are made up.

    >>> import srgm_lib as srgm
    >>> fit = srgm.fit_covariates(srgm.load_dataset("covariates-ds1").first(12), ["E", "F"])
    >>> srgm.allocate(fit, 1000, costs={"E": 60, "F": 50}, caps={"F": 14})
    E = 5, F = 14: costs 1,000, and is expected to find 2.91 faults.
    Beware: in the data, E was never above 4.97.

    F is the better buy, so it is filled to its cap, for 700. The remaining 300 goes to E.
    """
    prices, limits = _checked(fitted, costs, caps)
    budget = positive(budget, "budget", or_zero=True)
    effort, left = _filled(fitted, prices, limits, budget, prices)
    notes = []
    if left > 1e-9 * budget:
        notes.append(
            f"{left:,.4g} of the budget is left, as no activity that helps has room for more."
        )
    return _allocation(fitted, effort, prices, notes)


def least_budget(
    fitted: CovariateFit, faults: float, *, costs: ByActivity = None, caps: ByActivity = None
) -> Allocation:
    """The cheapest effort that is expected to find a given number of faults in the next period.

    This turns `allocate` round. It solves faults = R [1 - exp(-Λ exp(β·x))] for the score,

        β·x = ln(-ln(1 - faults/R) / Λ),

    and buys that score from the activities with the highest β/price first. R is the number of
    faults thought to be left, so no budget can find R or more.

    Parameters
    ----------
    fitted : CovariateFit
        A fit from `fit_covariates`. Each of its covariates is an activity.
    faults : float
        The number of faults that the next period should be expected to find.
    costs : dict of str to float, optional
        The price of one unit of each activity. Without it, each costs 1.
    caps : dict of str to float, optional
        The most that can be done of an activity in one period, in its own unit. One that is not
        named has no cap.

    Returns
    -------
    Allocation
        The `effort` for each activity, and its `cost`. If no effort is enough, `reached` is false,
        `cost` is infinite and `message` says why.

    References
    ----------
    V. Nagaraju, C. Jayasinghe and L. Fiondella, "Optimal test activity allocation for covariate
    software reliability and security models", Journal of Systems and Software, article 110643,
    2020. Chapter 12 builds the model.

    Examples
    --------
    The record is real, and the prices and caps are made up.

    >>> import srgm_lib as srgm
    >>> fit = srgm.fit_covariates(srgm.load_dataset("covariates-ds1").first(12), ["E", "F"])
    >>> srgm.least_budget(fit, 3, costs={"E": 60, "F": 50}, caps={"F": 14})
    E = 5.674, F = 14: costs 1,040, and is expected to find 3 faults.
    Beware: in the data, E was never above 4.97.

    A thousand faults are more than the model thinks are left, so no budget would find them.

    >>> srgm.least_budget(fit, 1000).reached
    False
    """
    prices, limits = _checked(fitted, costs, caps)
    faults = positive(faults, "faults")
    remaining, exposure = fitted.next_period()
    if faults >= remaining:
        reason = f"the model expects that only {remaining:.3g} are left"
        no_effort = dict.fromkeys(prices, 0.0)
        return _out_of_reach(fitted, no_effort, faults, reason)
    score = max(log(-log1p(-faults / remaining) / exposure), 0)
    effort, short = _filled(fitted, prices, limits, score, fitted.effects)
    if short > 1e-9:
        most = fitted.expected(effort)[0]
        reason = f"with every activity that helps at its cap, the model expects {most:.3g}"
        return _out_of_reach(fitted, effort, faults, reason)
    notes = []
    if score == 0:
        notes.append(
            "The model expects that many with no effort at all, which is a weakness of the model."
        )
    return _allocation(fitted, effort, prices, notes)


def _checked(
    fitted: CovariateFit, costs: ByActivity, caps: ByActivity
) -> tuple[dict[str, float], dict[str, float]]:
    """The price and the cap of each activity in the fit."""
    if not isinstance(fitted, CovariateFit) or not fitted.covariates:
        raise ValueError("Allocation needs a fit by srgm.fit_covariates, with a covariate or more.")
    vague = [name for name, beta in fitted.effects.items() if isinstance(beta, Undetermined)]
    if vague:
        raise ValueError(
            f"The effect of {', '.join(vague)} has no estimate, so no plan can rest on it. "
            f"Fit a simpler model. {fitted.message}"
        )
    prices = dict.fromkeys(fitted.covariates, 1.0)
    if costs is not None:
        given = _by_activity(fitted, costs, "costs")
        missing = [name for name in prices if name not in given]
        if missing:
            raise ValueError(f"costs has no price for {', '.join(missing)}. Give one for each.")
        prices = {name: positive(given[name], f"The cost of {name}") for name in prices}
    limits = dict.fromkeys(prices, inf)
    if caps is not None:
        for name, cap in _by_activity(fitted, caps, "caps").items():
            if name in limits and cap != inf:
                limits[name] = positive(cap, f"The cap on {name}", or_zero=True)
    return prices, limits


def _by_activity(fitted: CovariateFit, given: Mapping[str, float], what: str) -> dict[str, float]:
    """A dict from a dict or a Series. It may name covariates that the fit leaves out."""
    if not hasattr(given, "items"):
        raise ValueError(f"Give {what} by name, such as {dict.fromkeys(fitted.covariates, 10)}.")
    table = fitted.data.covariates
    assert table is not None
    by_name = dict(given.items())
    for name in by_name:
        if name not in table:
            raise ValueError(f"In {what}: {unknown('covariate', name, table)}")
    return by_name


def _filled(
    fitted: CovariateFit,
    prices: dict[str, float],
    limits: dict[str, float],
    amount: float,
    per_unit: dict[str, float],
) -> tuple[dict[str, float], float]:
    """Fill the best buys until they make up `amount`, of money or of score. Also what is left."""
    effects, effort = fitted.effects, dict.fromkeys(prices, 0.0)
    for name in sorted(prices, key=lambda name: -effects[name] / prices[name]):
        if effects[name] > 0 and amount > 0:
            wanted = amount / per_unit[name]
            effort[name] = min(wanted, limits[name])
            amount = (wanted - effort[name]) * per_unit[name]
    return effort, amount


def _allocation(
    fitted: CovariateFit, effort: dict[str, float], prices: dict[str, float], notes: list[str]
) -> Allocation:
    table = fitted.data.covariates
    assert table is not None
    beyond = [
        f"{name} was never above {table[name].max():.4g}"
        for name, amount in effort.items()
        if amount > table[name].max()
    ]
    if beyond:
        notes = [*notes, f"Beware: in the data, {' and '.join(beyond)}."]
    if fitted.status != "ok":
        notes = [*notes, f"Beware: the fit is {fitted.status}."]
    cost = sum(prices[name] * amount for name, amount in effort.items())
    return Allocation(effort, cost, float(fitted.expected(effort)[0]), True, " ".join(notes))


def _out_of_reach(
    fitted: CovariateFit, effort: dict[str, float], faults: float, reason: str
) -> Allocation:
    message = f"No budget is expected to find {faults:g} faults in the next period: {reason}."
    return Allocation(effort, inf, float(fitted.expected(effort)[0]), False, message)
