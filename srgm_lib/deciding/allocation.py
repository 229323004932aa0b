"""Where to spend the next period's effort, by a covariate model.

The faults found rise with the score β·x, which is linear in the effort. So the best plan fills
the activities in order of β for each unit of cost, each up to its cap.
"""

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
    """The effort for each activity in the next period, its cost, and the faults expected."""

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

    `costs` gives the price of one unit of each covariate; without it, each costs 1. `caps` gives
    the most that can be done of any of them. An activity whose β is not above 0 gets nothing.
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
    """The cheapest effort that is expected to find this many faults in the next period.

    If none does, `reached` is false, `cost` is infinite and `message` says why.
    `costs` and `caps` are as for `allocate`.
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
