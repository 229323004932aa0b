"""The decision, and what the models and the demonstration say beside it."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf, isclose
from typing import Any

import pandas as pd

from ....data import FailureData
from ....deciding.decision import RULE, Decision, decide
from ....deciding.demonstration import Demonstration
from ....deciding.phrases import (
    chance,
    counted,
    extent,
    figure,
    length,
    moment,
    per_unit,
    significant,
)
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
    """State the release decision, with its reasons, its rule and every warning.

    A range can be chosen to flatter the software, by stopping before a bad week. So if the data
    stop before the record does, the headline gives no decision for today. And if the whole
    record would get another verdict, a caution says so.

    Parameters
    ----------
    decision : Decision
        The result of `decide`.
    fits : list of Fit
        The fits from `rivals`. They cannot change the decision. The first adds a caution if it
        is doubtful, or if its failure rate lies outside Outlook's interval.
    record : FailureTimes or FailureCounts
        The whole record that the decision's data were cut from, or those data themselves.

    Returns
    -------
    list of str
        The headline, the reasons, the rule, and then any cautions.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.worksheet import decide, findings
    >>> counts = [14, 12, 9, 8, 5, 3, 2, 1]  # made up
    >>> data = srgm.FailureCounts(range(1, 9), counts, unit="weeks")
    >>> fits = [srgm.fit("goel-okumoto", data)]
    >>> findings.on_decision(decide(data, intensity=20), fits, data)[0]
    'Release: the target is met.'

    The rate is safely under 20 a week. Now leave out the last two weeks:

    >>> early = data.until(6)
    >>> fits = [srgm.fit("goel-okumoto", early)]
    >>> findings.on_decision(decide(early, intensity=20), fits, data)[0]
    'No decision for today: the range stops before the record does.'

    References
    ----------
    Chapter 09, section 9.5.
    """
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
        whole = decide(
            record,
            intensity=decision.intensity,
            reliability=decision.reliability,
            mission=decision.mission,
        )
        if whole.verdict != decision.verdict:
            cautions.append(f"The range matters. On the whole record: “{whole.headline}”")
    if cautions and decision.verdict == "met" and not ends_early:
        headline += " But read the warnings."
    if record.reading == EXAMPLE_READING:
        headline = f"Example only. {headline}"
    doubts = [*doubts_about(fits[0]), *_dissent(decision, fits[0])] if fits else [NO_MODEL]
    return [Headline(headline), *decision.reasons(), RULE, *map(Caution, [*cautions, *doubts])]


def on_rivals(decision: Decision, fits: Sequence[Fit]) -> list[Any]:
    """Tabulate what each model would say about the release, were it true.

    Parameters
    ----------
    decision : Decision
        The result of `decide`, which holds the data and the target.
    fits : list of Fit
        Fits to the same data, as from `rivals`.

    Returns
    -------
    list
        A table with a row for each fit, and a remark on it. With no fits, the list is empty.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.worksheet import decide, findings
    >>> counts = [14, 12, 9, 8, 5, 3, 2, 1]  # made up
    >>> data = srgm.FailureCounts(range(1, 9), counts, unit="weeks")
    >>> fits = [srgm.fit("goel-okumoto", data)]
    >>> table, remark = findings.on_rivals(decide(data, intensity=20), fits)
    >>> table
    model | AIC | poor fit | failures per week now | faults left | reaches the target
    goel-okumoto | 33.2 | no | 1.5 | 4.7 | by now

    The model expects 58.7 failures in all, and 54 have been seen, which leaves 4.7.
    """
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
        all_agree = hopeful == len(fits) if decision.verdict == "met" else hopeful == 0
        if not all_agree:
            words += " That does not change the decision, which allows for the uncertainty."
    names = pd.Index([fitted.model.name for fitted in fits], name="model")
    return [Table(show(pd.DataFrame(columns, names)).frame), words]


def on_demonstration(test: Demonstration, decision: Decision) -> list[Any]:
    """Say how a demonstration test ended, and warn if it disagrees with the decision.

    The two can disagree, because they ask different questions. The test takes the failure rate
    to be constant over its data, while the decision is about the rate at their end.

    Parameters
    ----------
    test : Demonstration
        The test to describe.
    decision : Decision
        The result of `decide`, to set beside it.

    Returns
    -------
    list of str
        A paragraph on the test, and perhaps a caution.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.worksheet import decide, findings
    >>> counts = [14, 12, 9, 8, 5, 3, 2, 1]  # made up
    >>> data = srgm.FailureCounts(range(1, 9), counts, unit="weeks")
    >>> test = srgm.Demonstration(data.between(4, 8), mttf=0.05)
    >>> print(findings.on_demonstration(test, decide(data, intensity=20))[0])
    11 failures from 4 to 8 weeks, against an MTTF of 0.05 weeks. The record first crosses the
    accept line, at 5 weeks. The largest MTTF that it would accept is 0.407 weeks.

    An MTTF of 0.05 weeks allows 20 failures a week. Week 5 had only 5, which settled the test.

    References
    ----------
    A. Wald, Sequential Analysis, Wiley, 1947. Chapter 09, section 9.6, draws the chart.
    """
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
    more = significant(time - data.end_time, 3)
    return "never" if time == inf else moment(data, data.end_time + more)


def _faults_left(fitted: Fit) -> str:
    if fitted.status != "ok":
        return "no estimate"
    left = fitted.total - fitted.data.n_failures
    return "no limit" if left == inf else figure(round(max(left, 0), 1), 2)


def _slack(record: FailureData) -> float:
    return 1e-9 * record.end_time + 1e-14 * abs(record.offset)
