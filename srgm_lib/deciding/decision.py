"""One release decision, by one rule, on a target failure rate or reliability."""

from dataclasses import dataclass
from math import exp, log
from textwrap import fill
from typing import NamedTuple

from .._common.arguments import positive, probability
from ..data import FailureData, FailureTimes
from .answers import Answer
from .cautions import about_horizon
from .outlook import Outlook
from .phrases import as_typed, chance, figure, length, moment, per_unit, significant

RULE = (
    "The rule: release only if the whole of Outlook's 95% interval, at the end of the data, "
    "meets the target. Outlook starts from the recent failure rate, and takes its uncertainty "
    "from real projects. No fitted model enters the rule. It judges the software as it was "
    "tested, and cannot tell fewer faults from less testing."
)
_HEADLINES = {
    "no target": "No decision: no target has been set.",
    "not met": "Do not release: the target is not met.",
    "not shown": "Do not release yet: the record does not show that the target is met.",
    "met": "Release: the target is met.",
}
_STANDINGS = {
    "not met": "The whole interval misses it.",
    "not shown": "That lies inside the interval, so it may or may not be met.",
    "met": "The whole interval meets it.",
}


class Goal(NamedTuple):
    """One target, and how the record stands against it."""

    target: str
    now: str
    verdict: str
    rate: float
    wait: Answer


@dataclass(frozen=True, repr=False)
class Decision:
    """`verdict` is "met", "not shown", "not met" or "no target". Only the first means release."""

    outlook: Outlook
    goals: tuple[Goal, ...]
    intensity: float | None
    reliability: float | None
    mission: float | None

    @property
    def data(self) -> FailureData:
        return self.outlook.data

    @property
    def verdict(self) -> str:
        """Of two targets, the one that stands worse decides."""
        verdicts = [goal.verdict for goal in self.goals]
        for verdict in ("not met", "not shown", "met"):
            if verdict in verdicts:
                return verdict
        return "no target"

    @property
    def headline(self) -> str:
        return _HEADLINES[self.verdict]

    @property
    def target_rate(self) -> float | None:
        """The constant failure rate that would just meet every target."""
        return min((goal.rate for goal in self.goals), default=None)

    def reasons(self) -> list[str]:
        """The interval against each target, and how long the wait may be."""
        at = f"At the end of the data ({moment(self.data, self.data.end_time)}),"
        if not self.goals:
            return [f"{at} {_rate_now(self.outlook)}."]
        lines = [
            f"{at} {goal.now}. The target is {goal.target}. {_STANDINGS[goal.verdict]}"
            for goal in self.goals
        ]
        if self.verdict != "met":
            # Every target must be met, so the longest wait counts.
            estimate = max(goal.wait.estimate for goal in self.goals)
            lower = max(goal.wait.lower for goal in self.goals)
            upper = max(goal.wait.upper for goal in self.goals)
            lines.append(_how_long(self.data, estimate, lower, upper))
        return lines

    def warnings(self) -> list[str]:
        """Where the record, or the mission, is beyond what the rule can be trusted with."""
        found = self.outlook.warnings(self.mission or 0)
        if self.verdict != "met" or self.target_rate is None:
            return found
        failures, time = _last_tenth(self.data)
        if failures >= 3 and failures / time > self.target_rate:
            found.append(
                f"The last {length(self.data, time)} brought {failures:,} failures, which is more "
                "than the target allows. Find out why before you release."
            )
        if self.reliability and self.mission:
            frozen = exp(-self.outlook.intensity().upper * self.mission)
            if frozen < self.reliability:
                found.append(
                    "The target is met only if faults go on being fixed during the mission. "
                    f"If the rate stays as it is, the lower limit is {chance(frozen)}."
                )
        return found

    def __repr__(self) -> str:
        name = f"{self.data.name}: " if self.data.name else ""
        lines = [name + self.headline, *self.reasons(), RULE]
        lines += [f"Beware: {sentence}" for sentence in self.warnings()]
        return "\n".join(fill(line, 90, subsequent_indent="    ") for line in lines)


def decide(
    data: FailureData,
    *,
    intensity: float | None = None,
    reliability: float | None = None,
    mission: float | None = None,
) -> Decision:
    """Release only if the whole of Outlook's 95% interval, now, meets every target given.

    `intensity` is the most failures allowed in a unit of time. `reliability` is the least chance
    of no failure in a `mission`. There is no default target: with none, there is no decision.
    """
    outlook = Outlook(data)
    goals = []
    if mission is not None:
        mission = positive(mission, "mission")
    if intensity is not None:
        goals.append(_by_rate(outlook, positive(intensity, "intensity")))
    if reliability is not None:
        if mission is None:
            raise ValueError("A reliability needs a mission: how long must one run last?")
        goals.append(_by_reliability(outlook, probability(reliability, "reliability"), mission))
    return Decision(outlook, tuple(goals), intensity, reliability, mission)


def _by_rate(outlook: Outlook, target: float) -> Goal:
    now, data = outlook.intensity(), outlook.data
    words = f"at most {as_typed(target)} {per_unit(data)}, an MTTF of {length(data, 1 / target)}"
    verdict = _verdict(now.upper <= target, now.lower <= target)
    return Goal(words, _rate_now(outlook), verdict, target, outlook.time_to_intensity(target))


def _by_reliability(outlook: Outlook, target: float, mission: float) -> Goal:
    now = outlook.reliability(mission)
    estimate, lower, upper = map(chance, now)
    return Goal(
        f"at least {as_typed(target)}",
        f"the chance of no failure in {length(outlook.data, mission, 6)} is about {estimate}, "
        f"with a 95% interval from {lower} to {upper}",
        _verdict(now.lower >= target, now.upper >= target),
        -log(target) / mission,
        outlook.time_to_reliability(target, mission),
    )


def _verdict(worst_meets: bool, best_meets: bool) -> str:
    if worst_meets:
        return "met"
    if best_meets:
        return "not shown"
    return "not met"


def _last_tenth(data: FailureData) -> tuple[int, float]:
    """Its failures and its length. For counts it is made of whole intervals, at least one."""
    start = 0.9 * data.end_time
    if not isinstance(data, FailureTimes):
        starts = [0, *data.times[:-1]]
        late_starts = [t for t in starts if t >= start]
        start = late_starts[0] if late_starts else starts[-1]
    return data.n_failures - int(data.count_by(start)), data.end_time - start


def _rate_now(outlook: Outlook) -> str:
    estimate, lower, upper = map(figure, outlook.intensity())
    return (
        f"the failure rate is about {estimate} {per_unit(outlook.data)}, "
        f"with a 95% interval from {lower} to {upper}"
    )


def _how_long(data: FailureData, estimate: float, lower: float, upper: float) -> str:
    """A wait beyond the farthest forecast that was ever checked gets no number."""

    def until(wait: float) -> str:
        wait = significant(wait, 2)
        return f"{length(data, wait)} (until {moment(data, data.end_time + wait)})"

    if about_horizon(data, lower):
        return (
            "At the present pace of testing and fixing, the target is further off than can be "
            "forecast. More of the same is unlikely to reach it."
        )
    best = f"needs {until(lower)}" if lower else "is met already"
    worst = "more testing than can be forecast" if about_horizon(data, upper) else until(upper)
    if estimate == 0:
        return (
            "The target is more likely met than not, but that is not enough for the rule. "
            f"At worst it needs {worst}. Test on, and apply the rule again."
        )
    likely = f"The best guess is that the target needs a further {until(estimate)}."
    if about_horizon(data, estimate):
        likely = "The target is probably further off than can be forecast."
    return (
        f"{likely} At best it {best}, and at worst it needs {worst}. To show that it is met "
        "takes longer than to meet it. Test on, and apply the rule again."
    )
