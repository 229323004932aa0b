"""What a panel's view returns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Chart:
    """What one pair of axes shows.

    A chart draws nothing by itself. It is a description, which a `Panel` draws. Each of its
    dicts goes from a legend label to some data, so ``lines={"m(t)": (t, m)}`` is one line, called
    m(t). A label that starts with _ has no legend entry.

    Parameters
    ----------
    xlabel, ylabel : str
        What each axis measures, with its unit.
    lines, points : dict, optional
        Each holds (x, y), in the units of the axes.
    levels : dict, optional
        Horizontal rules. Each holds one y value.
    marks : dict, optional
        Vertical rules. Each holds one x value.
    bars : dict, optional
        Each holds a bar's length along the x axis. They are drawn from the top down, in order.
    areas : dict, optional
        Shaded polygons. Each holds the (x, y) of its corners, which need not fit in the frame.
    title : str, optional
        The words above the chart.
    ylim : (float, float), optional
        The bottom and the top of the y axis. An end that is None is chosen to fit the data.
    log_y : bool, default False
        Whether the y axis is logarithmic.
    bands : dict, optional
        Shaded ranges. Each holds (x, lower, upper), and an infinite limit runs to the frame's
        edge. A band whose label contains a line's label takes that line's colour.

    Notes
    -----
    If the x values and the marks are dates, the axis shows dates. Labels may hold simple
    mathematics, such as $m_d$, so pass text from a reader's file through `plots.literal`.

    Examples
    --------
    Made-up counts for three weeks, under a rule at the 20 faults that we expect in all:

    >>> from srgm_lib.widgets import Chart
    >>> chart = Chart(
    ...     "time (weeks)",
    ...     "failures",
    ...     points={"observed": ([1, 2, 3], [8, 13, 15])},
    ...     levels={"all faults": 20},
    ... )
    >>> chart.extent(1).tolist()
    [8.0, 13.0, 15.0, 20.0]

    The y axis will have to hold these four values: the three counts, and the rule.
    """

    xlabel: str
    ylabel: str
    lines: Mapping[str, Any] = field(default_factory=dict)
    points: Mapping[str, Any] = field(default_factory=dict)
    levels: Mapping[str, float] = field(default_factory=dict)
    marks: Mapping[str, Any] = field(default_factory=dict)
    bars: Mapping[str, float] = field(default_factory=dict)
    areas: Mapping[str, Any] = field(default_factory=dict)
    title: str = ""
    ylim: tuple[float | None, float | None] | None = None
    log_y: bool = False
    bands: Mapping[str, Any] = field(default_factory=dict)

    @property
    def layout(self) -> tuple[Any, ...]:
        """The chart without its numbers. Two charts that differ only in their data share it.

        It is (xlabel, ylabel, title, ylim, log_y, labels, the number of bars). `labels` has one
        list for each of the lines, points, levels, marks and areas.
        """
        parts = self.lines, self.points, self.levels, self.marks, self.areas
        labels = [list(part) for part in parts]
        return self.xlabel, self.ylabel, self.title, self.ylim, self.log_y, labels, len(self.bars)

    def series(self) -> Iterator[tuple[Any, Any]]:
        """The (x, y) of each line, set of points, level and mark, in that order.

        Yields
        ------
        x, y : array or list
            A rule crosses the whole frame, so along its length it runs from 0 to 1.

        Examples
        --------
        >>> from srgm_lib.widgets import Chart
        >>> list(Chart("t", "failures", levels={"target": 20}, marks={"today": 3}).series())
        [([0, 1], [20, 20]), ([3, 3], [0, 1])]
        """
        for x, y in [*self.lines.values(), *self.points.values()]:
            yield np.atleast_1d(x), np.atleast_1d(y)
        for level in self.levels.values():
            yield [0, 1], [level, level]
        for mark in self.marks.values():
            yield [mark, mark], [0, 1]

    def extent(self, axis: int) -> Any:
        """Every finite value of the lines, points, levels and bars on one axis of numbers.

        Parameters
        ----------
        axis : int
            0 for the x axis, and 1 for the y axis.

        Returns
        -------
        array
            The values, in the axis's unit. On a logarithmic y axis, their logarithms to base 10.

        Examples
        --------
        Bars start at 0, so the x axis has to hold that too:

        >>> from srgm_lib.widgets import Chart
        >>> Chart("change (%)", "", bars={"a": 5, "b": 2}).extent(0).tolist()
        [5.0, 2.0, 0.0]
        """
        pairs = [*self.lines.values(), *self.points.values()]
        parts: list[Any] = [np.ravel(pair[axis]) for pair in pairs]
        if axis:
            parts.append(list(self.levels.values()))
        elif self.bars:
            parts.append([*self.bars.values(), 0])
        values = np.concatenate([[], *parts])
        if axis and self.log_y:
            with np.errstate(all="ignore"):
                values = np.log10(values)
        return values[np.isfinite(values)].clip(-1e300, 1e300)
