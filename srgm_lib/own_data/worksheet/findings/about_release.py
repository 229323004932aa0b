"""The decision, and what the models and the demonstration say beside it."""

from collections.abc import Sequence
from math import inf, isclose
from typing import Any

import pandas as pd

from ....data import FailureData
from ....deciding.decision import RULE, Decision, decide
from ....deciding.demonstration import Demonstration
from ....deciding.phrases import chance, counted, extent, figure, length, moment, per_unit
from ....deciding.release import release_by_intensity, release_by_reliability
from ....fitting import Fit
from ....judging.dispersion import dispersion_test
from ....tables import Table, show
from ...forms.notices import cautions_in
from ..markup import Caution, Headline
from .about_models import NO_MODEL, doubts_about

EXAMPLE_READING = (
    "Caution: This is the bundled example, and its target is a made-up default. "
    "It decides nothing about your software."
)


def on_decision(decision: Decision, fits: Sequence[Fit], record: FailureData) -> list[Any]:
    """The decision, its uncertainty and its warnings. `record` is what the data were cut from."""
    data, headline = decision.data, decision.headline
    cautions = [*cautions_in(record.reading), *decision.warnings()]
    ends_early = record.offset + record.end_time - data.offset - data.end_time > _slack(record)
    if ends_early:
        end = data.offset - record.offset + data.end_time
        later = record.n_failures - int(record.count_by(end + _slack(record)))
        if decision.goals:
            headline = "No decision for today: the range stops before the record does."
        cautions.append(
            f"The record goes on to {moment(record, record.end_time)}, with "
            f"{counted(later, 'more failure')}. Had it stopped at {moment(data, data.end_time)}, "
            f"the rule would have said: “{decision.headline}”"
        )
    if ends_early or data.offset - record.offset > _slack(record):
        targets = {
            name: getattr(decision, name) for name in ("intensity", "reliability", "mission")
        }
        if (whole := decide(record, **targets)).verdict != decision.verdict:
            cautions.append(f"The range matters. On the whole record: “{whole.headline}”")
    if cautions and decision.verdict == "met" and not ends_early:
        headline += " But read the warnings."
    if record.reading == EXAMPLE_READING:
        headline = f"Example only. {headline}"
    doubts = [*doubts_about(fits[0]), *_dissent(decision, fits[0])] if fits else [NO_MODEL]
    return [Headline(headline), *decision.reasons(), RULE, *map(Caution, [*cautions, *doubts])]


def on_rivals(decision: Decision, fits: Sequence[Fit]) -> list[Any]:
    """What each model would say, were it true."""
    if not fits:
        return []
    data, end = decision.data, decision.data.end_time
    reached = [_reached(decision, fitted) for fitted in fits]
    rates = [float(fitted.current_intensity(end)) for fitted in fits]
    columns = {
        "AIC": [f"{fitted.aic:.1f}" for fitted in fits],
        "poor fit": [dispersion_test(fitted).poor_fit for fitted in fits],
        f"failures {per_unit(data)} now": [figure(rate, 2) for rate in rates],
        "faults left": [_faults_left(fitted) for fitted in fits],
    }
    if mission := decision.mission:
        columns["reliability now"] = [chance(fitted.reliability(mission, end)) for fitted in fits]
    words = "These are point estimates, and each takes its model to be true."
    if decision.goals:
        columns["reaches the target"] = [_when(data, time) for time in reached]
        hopeful = sum(time <= end for time in reached)
        words += f" The target is reached by now according to {hopeful} of the {len(fits)}."
        if hopeful != len(fits) * (decision.verdict == "met"):
            words += " That does not change the decision, which allows for the uncertainty."
    names = pd.Index([fitted.model.name for fitted in fits], name="model")
    return [Table(show(pd.DataFrame(columns, names)).frame), words]


def on_demonstration(test: Demonstration, decision: Decision) -> list[Any]:
    data, rate = test.data, decision.target_rate
    own = rate is not None and isclose(test.mttf * rate, 1, rel_tol=1e-6)
    words = f"{extent(data)}, against an MTTF of {length(data, test.mttf)}"
    words += ". " if own or rate is None else f" (the target's is {length(data, 1 / rate)}). "
    if test.decision == "continue":
        more = test.mttf * test.accept_line(data.n_failures) - data.end_time
        words += "The record has crossed neither line. It would reach the accept line after "
        words += f"{length(data, more)} more without a failure."
    else:
        words += f"The record first crosses the {test.decision} line, at "
        words += f"{moment(data, test.decided_at)}."
        if test.final_region != test.decision:
            words += f" It ends in the {test.final_region} region."
    words += f" The largest MTTF that it would accept is {length(data, test.largest_mttf)}."
    if rate is not None and test.decision == "accept" and decision.verdict != "met":
        doubt = (
            "That is no reason to release: this test takes the rate to be constant, and guards "
            f"only against an MTTF as low as {length(data, test.mttf / test.discrimination)}."
        )
        return [words, Caution(doubt)]
    if own and test.decision == "reject" and decision.verdict == "met":
        doubt = "That goes against the decision. Does this stretch hold failures since mended?"
        return [words, Caution(doubt)]
    return [words]


def _dissent(decision: Decision, fitted: Fit) -> list[str]:
    """A sentence if the model's failure rate lies outside Outlook's whole interval."""
    data, (_, lower, upper) = decision.data, decision.outlook.intensity()
    rate = float(fitted.current_intensity(data.end_time))
    words = f"The {fitted.model.name} model puts the rate now at {figure(rate, 2)} {per_unit(data)}"
    if rate > upper:
        return [
            f"{words}, above Outlook's interval. If the rate is rising, Outlook is too hopeful."
        ]
    if rate < lower:
        return [
            f"{words}, below Outlook's interval. Outlook is too gloomy where a rate really falls "
            "steeply, but a curve that dives is often too hopeful. More testing will tell."
        ]
    return []


def _reached(decision: Decision, fitted: Fit) -> float:
    times = [0.0]
    if decision.intensity:
        times.append(release_by_intensity(fitted, decision.intensity).time)
    if decision.reliability and decision.mission:
        times.append(release_by_reliability(fitted, decision.reliability, decision.mission).time)
    return max(times)


def _when(data: FailureData, time: float) -> str:
    if time <= data.end_time:
        return "by now"
    more = float(f"{time - data.end_time:.3g}")
    return "never" if time == inf else moment(data, data.end_time + more)


def _faults_left(fitted: Fit) -> str:
    if fitted.status != "ok":
        return "no estimate"
    left = fitted.total - fitted.data.n_failures
    return "no limit" if left == inf else figure(round(max(left, 0), 1), 2)


def _slack(record: FailureData) -> float:
    return 1e-9 * record.end_time + 1e-14 * abs(record.offset)
