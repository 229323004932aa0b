"""The numbers behind each recurring figure, against values worked out another way."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import stats

import srgm_lib as srgm
from srgm_lib import plots
from srgm_lib.worksheet import pictures

TIMES = srgm.FailureTimes([10, 30, 60], 100, unit="hours", name="$a$")
COUNTS = srgm.FailureCounts([1, 2, 3], [6, 3, 1], unit="weeks")
CURVE = srgm.get_model("goel-okumoto").at(a=4, b=0.02)


@pytest.fixture(autouse=True)
def _no_figure_is_left():
    with plt.rc_context():
        yield
    plt.close("all")


def points(line):
    return line.get_xydata().tolist()


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize(
    ("draw", "data", "words"),
    [
        (plots.cumulative, TIMES, ("time (hours)", "cumulative failures", r"\$a\$")),
        (plots.laplace, TIMES, ("time (hours)", "Laplace factor", r"\$a\$")),
        (plots.running_average, TIMES, ("time (hours)", "mean gap so far (hours)", r"\$a\$")),
        (plots.u_plot, {"m": [0.5]}, ("u", "share of values at or below u", "u-plot")),
    ],
)
def test_a_figure_draws_on_the_axes_given_and_labels_them(draw, data, words):
    other, ax = plots.grid(2)
    figures = plt.get_fignums()
    assert draw(data, ax=ax) is ax
    assert ax.lines and not other.lines and plt.get_fignums() == figures
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_title()) == words


def test_failure_times_are_a_staircase_that_includes_the_quiet_tail():
    [line] = plots.cumulative(TIMES).lines
    assert points(line) == [[0, 0], [10, 1], [30, 2], [60, 3], [100, 3]]
    assert line.get_drawstyle() == "steps-post"


def test_counts_are_dots_at_the_ends_of_their_intervals():
    [line] = plots.cumulative(COUNTS).lines
    assert points(line) == [[1, 6], [2, 9], [3, 10]] and line.get_linestyle() == "None"


@pytest.mark.parametrize(("until", "end"), [(None, 100), (250, 250)])
def test_a_curve_is_its_mean_value_function(until, end):
    t, m = plots.cumulative(TIMES, CURVE, until=until).lines[1].get_data()
    assert (t[0], t[-1]) == (0, end)
    assert m == pytest.approx(4 * (1 - np.exp(-0.02 * t)))


def test_every_curve_has_its_own_label_and_a_doubtful_fit_says_so():
    endless = srgm.fit("goel-okumoto", srgm.FailureTimes([1, 2, 3]))
    assert legend(plots.cumulative(TIMES, CURVE, CURVE, endless, {"mine": CURVE})) == [
        "observed",
        "goel-okumoto",
        "goel-okumoto (2)",
        "goel-okumoto (unbounded)",
        "mine",
    ]


def test_a_long_record_is_thinned_to_points_of_its_own():
    [line] = plots.cumulative(srgm.FailureTimes(2.0 * np.arange(1, 10_001))).lines
    t, count = line.get_data()
    assert len(t) <= 2002 and count[-1] == 10_000 and (t == 2 * count).all()


def test_the_laplace_factor_of_counts_is_drawn_over_its_band():
    ax = plots.laplace(COUNTS)
    # (Σ (i − 1)nᵢ − N(k − 1)/2) / √(N(k² − 1)/12), after k = 2 and k = 3 weeks
    by_hand = [[2, (3 - 4.5) / np.sqrt(9 * 3 / 12)], [3, (5 - 10) / np.sqrt(10 * 8 / 12)]]
    np.testing.assert_allclose(points(ax.lines[0])[-2:], by_hand)
    [band] = ax.patches
    corners = band.get_patch_transform().transform(band.get_path().vertices)
    assert (corners[:, 1].min(), corners[:, 1].max()) == pytest.approx((-1.96, 1.96))
    assert legend(ax) == ["no clear trend (5%)"]


def test_the_running_average_is_the_time_over_the_count():
    assert points(plots.running_average(TIMES).lines[0])[:3] == [[10, 10], [30, 15], [60, 20]]


def test_the_u_plot_rises_at_each_value():
    ideal, line = plots.u_plot({"m": [0.6, 0.2]}).lines
    assert points(ideal) == [[0, 0], [1, 1]]
    assert points(line) == [[0, 0], [0.2, 0], [0.2, 0.5], [0.6, 0.5], [0.6, 1], [1, 1]]


@pytest.mark.parametrize("power", [0.3, 1, 3])
def test_the_u_plots_distance_is_kolmogorovs_on_either_side(power):
    u = np.random.default_rng(0).random(25) ** power
    distance = stats.kstest(u, "uniform").statistic
    assert legend(plots.u_plot({"m": u})) == ["ideal", f"m ({distance:.2f})"]


@pytest.mark.parametrize("data", [TIMES, COUNTS])
def test_the_worksheets_charts_show_what_the_figures_show(data):
    u = {"m": [0.9, 0.1, 0.1]}
    charts = [*pictures.trend(data), pictures.u_plot(u)]
    figures = [plots.laplace(data), plots.running_average(data), plots.u_plot(u)]
    for chart, ax, name in zip(
        charts, figures, ["Laplace factor", "running average", "m"], strict=True
    ):
        assert (chart.xlabel, chart.ylabel) == (ax.get_xlabel(), ax.get_ylabel())
        np.testing.assert_array_equal(chart.lines[name], ax.lines[-1].get_data())


def test_a_grid_is_flat_and_in_reading_order():
    specs = [ax.get_subplotspec() for ax in plots.grid(2, 2)]
    places = [(spec.rowspan.start, spec.colspan.start) for spec in specs]
    assert places == [(0, 0), (0, 1), (1, 0), (1, 1)]
