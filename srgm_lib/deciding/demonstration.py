"""The reliability demonstration chart: Wald's sequential test of a constant failure rate."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf, log
from textwrap import fill
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._common.arguments import Array, positive, probability
from ..data import FailureData, FailureTimes, require_data
from .phrases import rounded


@dataclass(frozen=True, repr=False)
class Demonstration:
    """Test whether a record shows that the mean time to failure (MTTF) reaches a target.

    You want an MTTF of 100 hours. Every hour without a failure is evidence for the software, and
    every failure is evidence against it. Wald's sequential test weighs the two as they come, and
    stops as soon as either is strong enough. It takes the failure rate to be constant, so use it on
    one version of the software.

    Write α for the supplier's risk, β for the consumer's risk and γ for the discrimination. With n
    failures by time t,

        accept if t/mttf ≥ [n ln γ - ln(β/(1 - α))] / (γ - 1),
        reject if t/mttf ≤ [n ln γ - ln((1 - β)/α)] / (γ - 1),

    and otherwise continue. The first line that the record crosses settles the test.

    Parameters
    ----------
    data : FailureTimes or FailureCounts
        The record of the test. Counts are judged at the end of each interval.
    mttf : float
        The target, in the data's unit of time.
    consumer_risk : float, default 0.1
        The chance of accepting software that fails `discrimination` times as often as the target.
    supplier_risk : float, default 0.1
        The chance of rejecting software that just meets the target.
    discrimination : float, default 2
        The ratio of a clearly bad failure rate to the target rate. It is above 1. The nearer it is
        to 1, the longer the test takes.

    Attributes
    ----------
    decision : str
        "accept" or "reject", by the first line crossed, or else "continue".
    decided_at : float
        The time of that crossing, or ∞ if there is none yet.
    final_region : str
        The region in which the record ends, whatever it crossed on the way.
    largest_mttf : float
        The largest target that these data would accept, at the same risks.

    References
    ----------
    A. Wald, Sequential Analysis, Wiley, 1947.

    Examples
    --------
    A made-up test of 400 hours has one failure. With one failure, the accept line is at ln 2 + ln
    9 = 2.89 times the target, so the test could have stopped after 289 hours.

    >>> import srgm_lib as srgm
    >>> test = srgm.Demonstration(srgm.FailureTimes([150], end_time=400), mttf=100)
    >>> test.decision, round(test.decided_at)
    ('accept', 289)
    """

    data: FailureData
    mttf: float
    consumer_risk: float = 0.1
    supplier_risk: float = 0.1
    discrimination: float = 2.0

    def __post_init__(self) -> None:
        require_data(self.data)
        positive(self.mttf, "mttf")
        consumer = probability(self.consumer_risk, "consumer_risk")
        if consumer + probability(self.supplier_risk, "supplier_risk") >= 1:
            raise ValueError("The two risks must add up to less than 1. Lower one of them.")
        if positive(self.discrimination, "discrimination") <= 1:
            raise ValueError("discrimination is a ratio of failure rates, and must be above 1.")

    def accept_line(self, failures: ArrayLike) -> Any:
        """With this many failures, accept once time / mttf has reached this value.

        Parameters
        ----------
        failures : int or array_like
            The number of failures so far.

        Returns
        -------
        float or numpy.ndarray
            A time, in multiples of `mttf`.

        Examples
        --------
        In this made-up test, accepting takes 2.2 MTTFs, and 0.69 more for each failure.

        >>> import srgm_lib as srgm
        >>> test = srgm.Demonstration(srgm.FailureTimes([150], end_time=400), mttf=100)
        >>> test.accept_line([0, 1, 2]).round(2).tolist()
        [2.2, 2.89, 3.58]
        """
        return self._line(failures, self.consumer_risk / (1 - self.supplier_risk))

    def reject_line(self, failures: ArrayLike) -> Any:
        """With this many failures, reject if time / mttf is no more than this value.

        Parameters
        ----------
        failures : int or array_like
            The number of failures so far.

        Returns
        -------
        float or numpy.ndarray
            A time, in multiples of `mttf`.

        Examples
        --------
        In this made-up test, three failures can never reject, because no time is negative. Four
        reject if they come within 0.58 MTTFs.

        >>> import srgm_lib as srgm
        >>> test = srgm.Demonstration(srgm.FailureTimes([150], end_time=400), mttf=100)
        >>> test.reject_line([3, 4]).round(2).tolist()
        [-0.12, 0.58]
        """
        return self._line(failures, (1 - self.consumer_risk) / self.supplier_risk)

    @property
    def decision(self) -> str:
        """The verdict, "accept" or "reject", by the first line crossed; or else "continue"."""
        decision, _ = self._first_crossing()
        return decision

    @property
    def decided_at(self) -> float:
        """The time of that crossing, or ∞ if there is none yet."""
        _, time = self._first_crossing()
        return time

    @property
    def final_region(self) -> str:
        """The region in which the record ends, whatever it crossed on the way."""
        n, position = self.data.n_failures, self.data.end_time / self.mttf
        if position >= self.accept_line(n):
            return "accept"
        return "reject" if position <= self.reject_line(n) else "continue"

    @property
    def largest_mttf(self) -> float:
        """The largest target that these data would accept, at the same risks."""
        times, before, after = self._checkpoints()
        # A checkpoint accepts any target up to `accepts`, and rejects any from `rejects` up.
        accepts = times / self.accept_line(before)
        line = self.reject_line(after)
        rejects = np.divide(times, line, out=np.full(len(times), inf), where=line > 0)
        # A target below `survives` has been rejected at no earlier checkpoint.
        survives = np.minimum.accumulate(np.append(inf, rejects[:-1]))
        # A hair under the bound, where rounding could tip the decision either way.
        return float(np.minimum(accepts, survives).max() * (1 - 1e-12))

    def _line(self, failures: ArrayLike, odds: float) -> Any:
        ratio = self.discrimination
        return (np.asarray(failures) * log(ratio) - log(odds)) / (ratio - 1)

    def _checkpoints(self) -> tuple[Array, Array, Array]:
        """The times at which to look, and the counts just before and just after each."""
        data = self.data
        if not isinstance(data, FailureTimes):
            return data.times, data.cumulative, data.cumulative
        before = np.arange(data.n_failures + 1.0)
        after = np.minimum(before + 1, data.n_failures)  # no failure comes at the record's end
        return np.append(data.times, data.end_time), before, after

    def _first_crossing(self) -> tuple[str, float]:
        times, before, after = self._checkpoints()
        needed = self.mttf * self.accept_line(before)
        accepted = times >= needed
        rejected = times <= self.mttf * self.reject_line(after)
        crossings = np.flatnonzero(accepted | rejected)
        if not len(crossings):
            return "continue", inf
        first = crossings[0]
        if not accepted[first]:
            return "reject", float(times[first])
        if isinstance(self.data, FailureTimes):
            return "accept", float(needed[first])  # on the way to the next failure
        return "accept", float(times[first])

    def __repr__(self) -> str:
        data = self.data
        decision, time = self._first_crossing()
        if decision == "continue":
            more = self.mttf * self.accept_line(data.n_failures) - data.end_time
            verdict = (
                f"Continue: {rounded(more, 5)} more {data.unit} without a failure would accept."
            )
        else:
            verdict = f"{decision.capitalize()}, at t = {rounded(time, 5)} {data.unit}."
            if self.final_region != decision:
                verdict += f" The record goes on, and ends in the {self.final_region} region."
        best = f"The largest MTTF that these data would accept is {rounded(self.largest_mttf, 5)}"
        return fill(f"{verdict} {best} {data.unit}.", 90)
