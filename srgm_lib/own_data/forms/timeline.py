"""Times for a Chart, on the clock of the record's own file."""

from typing import Any

import numpy as np

from ...data import FailureData, FailureTimes
from ...deciding.phrases import NO_UNIT
from ...plots import time_label


def on_clock(data: FailureData, t: Any) -> Any:
    """Dates, if the record has them."""
    t = np.asarray(t, dtype=float)
    return t + data.offset if data.start is None else data.date_at(t)


def time_axis(data: FailureData) -> str:
    if data.start is not None:
        return "date"
    return "time" if data.unit == NO_UNIT else time_label(data)


def record_line(data: FailureData) -> tuple[Any, Any]:
    """The failures so far. Counts are known only at their intervals' ends, so they do not step."""
    t, count = np.r_[0, data.times], np.r_[0, data.cumulative]
    if isinstance(data, FailureTimes):
        t, count = np.r_[np.repeat(t, 2)[1:], data.end_time], np.repeat(count, 2)
    return on_clock(data, t), count
