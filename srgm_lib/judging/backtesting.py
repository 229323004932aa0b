"""Cut real records short, forecast the rest, and compare with what happened."""

import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._common.arguments import DataError, positive, probability
from .._common.progress import progress
from ..data import FailureCounts, FailureData, require_data
from ..data.bundled import datasets, load_dataset

Forecaster = Callable[[FailureData, float, float], Any]  # forecaster(past, ahead, level)
Records = Iterable[str | FailureData] | str | FailureData | None

CUTS = (0.5, 0.67, 0.8)

# Bundled files that describe one project, or projects too alike to count as separate evidence.
_PROJECTS = {
    "musa-t1-weekly": "musa-sys1",
    "covariates-ds1": "musa-sys2",
    "covariates-ds2": "musa-sys3",
    r"musa-ss1[abc](-daily)?": "musa-ss1",
    r"(musa-\w+)-daily": r"\1",
    r"(tandem|printer)-\d": r"\1",
}


class Trial(NamedTuple):
    """What was known at a cut, and the failures that came in the next `ahead` units of time."""

    past: FailureData
    cut: float
    ahead: float
    observed: int


def backtest(
    forecaster: Forecaster,
    records: Records = None,
    *,
    level: float = 0.95,
    cuts: ArrayLike = CUTS,
    horizon: float | None = None,
) -> pd.DataFrame:
    """A row for each record and cut, with the forecast, the outcome and the scores.

    `forecaster(past, ahead, level)` gets only the data up to the cut. It returns (estimate, lower,
    upper) for the failures in the next `ahead` units of time, or an estimate alone.

    `records` are names or failure data; by default, every bundled set. `cuts` are shares of a
    record's time. Forecasts run to the record's end or, with `horizon=0.1`, for a tenth of the
    time seen. Counts are cut between intervals, and forecast for one interval at least.

    Scores are on ln(1 + count), and lower is better. `error` is the estimate's distance from the
    outcome. `interval_score` is the interval's width, plus 2/(1 - level) times any miss.
    """
    if not callable(forecaster) or isinstance(forecaster, type):
        raise ValueError(
            "The forecaster must be a function of (past, ahead, level), such as "
            "lambda past, ahead, level: srgm.Outlook(past, level).failures(ahead)."
        )
    level = probability(level, "level")
    rows = []
    for past, cut, ahead, observed in progress(trials(records, cuts, horizon), "Backtest"):
        try:
            answer = _three_numbers(forecaster(past, ahead, level))
        except Exception as error:
            error.add_note(f"The forecaster was given {past.name}, cut at {cut:.0%}.")
            raise
        rows.append(
            (past.name, project_of(past.name), cut, past.n_failures, ahead, observed, *answer)
        )
    known = ["record", "project", "cut", "seen", "ahead", "observed"]
    return _scored(pd.DataFrame(rows, columns=[*known, "estimate", "lower", "upper"]), level)


def backtest_summary(table: pd.DataFrame) -> pd.Series:
    """The means over a backtest's rows. "too hopeful" is the share of outcomes above `upper`."""
    if not isinstance(table, pd.DataFrame) or "interval_score" not in table:
        raise ValueError("Pass the table that srgm.backtest returns, or some of its rows.")
    ranged = table.dropna(subset="upper")
    return pd.Series(
        {
            "forecasts": len(table),
            "held": ranged["held"].mean(),
            "too hopeful": (ranged["observed"] > ranged["upper"]).mean(),
            "too gloomy": (ranged["observed"] < ranged["lower"]).mean(),
            "interval score": ranged["interval_score"].mean(),
            "mean error": table["error"].mean(),
        }
    )


def project_of(name: str) -> str:
    """The project that a bundled record belongs to. Any other record is a project of its own."""
    for pattern, project in _PROJECTS.items():
        match = re.fullmatch(pattern, name)
        if match:
            return match.expand(project)
    return name


def trials(records: Records, cuts: ArrayLike, horizon: float | None) -> list[Trial]:
    """Each record at each cut. The arguments are those of `backtest`."""
    shares = [probability(cut, "Each cut") for cut in np.atleast_1d(cuts).tolist()]
    reach = np.inf if horizon is None else 1 + positive(horizon, "horizon")
    if records is None:
        records = datasets()
    elif isinstance(records, str | FailureData):
        records = [records]
    found = []
    for record in records:
        data = load_dataset(record) if isinstance(record, str) else record
        require_data(data)
        found += [_trial(data, cut, reach) for cut in shares]
    if not found:
        raise ValueError("There is nothing to forecast. Give at least one record and one cut.")
    return found


def _trial(data: FailureData, cut: float, reach: float) -> Trial:
    try:
        past = data.until(cut * data.end_time)
    except DataError:
        raise DataError(
            f"The first interval of {data.name or 'the record'} ends after the cut at {cut:.0%}. "
            "Choose later cuts, or a record with more intervals."
        ) from None
    end = min(reach * past.end_time, data.end_time)
    if isinstance(data, FailureCounts):
        later = data.times[len(past.times) :]
        distances = np.abs(later / end - 1).round(9)  # rounded, so a tie goes to the earlier
        end = later[distances.argmin()]
    return Trial(past, cut, float(end - past.end_time), int(data.count_by(end)) - past.n_failures)


def _three_numbers(answer: Any) -> list[float]:
    try:
        numbers = np.asarray(answer, dtype=float).ravel()
    except (TypeError, ValueError):
        numbers = np.empty(0)
    if len(numbers) == 1 and numbers[0] >= 0:
        return [numbers[0], np.nan, np.nan]
    if len(numbers) == 3 and (numbers >= 0).all() and numbers[1] <= numbers[2]:
        return numbers.tolist()
    raise ValueError(
        "A forecaster must return an estimate, or (estimate, lower, upper), with nothing below 0 "
        f"and lower no higher than upper. This one returned {answer!r}."
    )


def _scored(table: pd.DataFrame, level: float) -> pd.DataFrame:
    counts = table[["observed", "estimate", "lower", "upper"]].to_numpy(float)
    observed, estimate, lower, upper = np.log1p(counts.T)
    miss = np.maximum(lower - observed, 0) + np.maximum(observed - upper, 0)
    width = upper - np.where(np.isinf(lower), 0, lower)
    return table.assign(
        held=miss == 0,
        interval_score=width + 2 / (1 - level) * miss,
        error=np.abs(estimate - observed),
    )
