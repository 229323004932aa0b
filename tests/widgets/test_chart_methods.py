"""What a Chart says about itself. These results are released."""

from dataclasses import replace

import numpy as np
import pytest

from srgm_lib.widgets import Chart

CHART = Chart(
    "x",
    "y",
    lines={"line": ([1, 2, 3, np.nan], [10, 0, np.inf, 1e308])},
    points={"point": (4, 100)},
    levels={"level": 1000},
    marks={"mark": 7},
    bars={"up": 5, "down": -6},
    areas={"area": ([8, 9, 9], [8, 8, 9])},
    title="title",
    ylim=(1, 2),
)


def test_the_layout_has_the_words_and_none_of_the_data():
    labels = [["line"], ["point"], ["level"], ["mark"], ["area"]]
    assert CHART.layout == ("x", "y", "title", (1, 2), False, labels, 2)
    assert replace(CHART, levels={"level": 3}).layout == CHART.layout


def test_the_series_are_the_lines_points_levels_and_marks():
    line, point, level, mark = CHART.series()
    np.testing.assert_array_equal(line, CHART.lines["line"])
    assert [part.tolist() for part in point] == [[4], [100]]
    assert (level, mark) == (([0, 1], [1000, 1000]), ([7, 7], [0, 1]))


def test_the_extent_is_the_finite_values_that_an_axis_must_hold():
    assert CHART.extent(0).tolist() == [1, 2, 3, 4, 5, -6, 0]
    assert CHART.extent(1).tolist() == [10, 0, 1e300, 100, 1000]
    assert Chart("x", "y").extent(0).size == 0


def test_a_logarithmic_extent_is_in_powers_of_ten():
    chart = replace(CHART, log_y=True)
    assert chart.extent(1) == pytest.approx([1, 308, 2, 3])
    assert chart.extent(0).tolist() == CHART.extent(0).tolist()
