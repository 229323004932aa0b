"""Where a record or a question lies outside what Outlook was tested on, in sentences."""

from ..data import FailureCounts, FailureData
from ..judging.trend import laplace_factors, laplace_test
from .calibration import saved
from .fan import Fan
from .phrases import counted, rounded

REMAINING = (
    "The number of faults remaining cannot be checked against real projects, because no record "
    "runs until the last fault is found. Outlook gives only a lower limit for it."
)

_FEW_FAILURES = 10
_FEW_INTERVALS = 5
_BURSTY = 10  # a dispersion that hardly any bundled record reaches
_SURPRISING = 5  # failures expected, in a stretch that had none


def about_record(data: FailureData, fan: Fan) -> list[str]:
    """What makes this record unlike those behind the constants."""
    n = data.n_failures
    found = []
    if n < _FEW_FAILURES:
        failures = counted(n, "failure") if n else "no failures"
        found.append(
            f"The record has {failures}. Outlook has hardly been tested "
            f"on fewer than {_FEW_FAILURES}, so take its answers as a rough guide."
        )
    if n > saved()["most_failures"]:
        found.append(
            f"The record has {n:,} failures. Outlook learnt from records with at most "
            f"{saved()['most_failures']:,}, and a larger project may behave differently."
        )
    if isinstance(data, FailureCounts) and len(data.times) < _FEW_INTERVALS:
        found.append(
            f"With fewer than {_FEW_INTERVALS} intervals, the record says little about the recent "
            "failure rate. Count the failures in shorter intervals if you can."
        )
    if n >= _FEW_FAILURES and len(laplace_factors(data)) and laplace_test(data).trend != "growth":
        found.append(
            "The record as a whole shows no reliability growth. Outlook still expects the rate to "
            "fall, as it did on most finished projects, so its estimates may be too hopeful."
        )
    if fan.recent.dispersion > _BURSTY:
        found.append(
            "The failures come in bursts, or their rate has changed abruptly. Check that the "
            "record holds no batch of duplicates, and that testing has gone on at an even pace."
        )
    quiet = _time_since_last_failure(data)
    if _is_surprising(data, fan, quiet):
        found.append(
            f"Nothing has failed in the last {rounded(quiet)} {data.unit}. Outlook forgets earlier "
            "failures slowly, so if testing went on as hard as before, its answers are too gloomy."
        )
    return found


def about_horizon(data: FailureData, ahead: float) -> str:
    """A sentence if `ahead` lies beyond the farthest forecast that was checked, or else ""."""
    farthest = saved()["farthest"]
    if ahead <= farthest * data.end_time * (1 + 1e-9):
        return ""
    return (
        f"Outlook was tested up to {farthest} times a record's length ahead, which here is "
        f"{rounded(farthest * data.end_time)} {data.unit}. Anything later is extrapolation."
    )


def _time_since_last_failure(data: FailureData) -> float:
    if not data.n_failures:
        return 0
    last = data.cumulative.argmax()  # where the count first reaches its total
    return data.end_time - data.times[last]


def _is_surprising(data: FailureData, fan: Fan, quiet: float) -> bool:
    """Whether the recent rate would have brought many failures in the final `quiet` stretch."""
    share = quiet / data.end_time
    return share >= 0.05 and fan.rate(0, 0) * share > _SURPRISING
