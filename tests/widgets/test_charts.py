"""From a Chart to what is drawn: its numbers, its axes and its labels."""

import json
from datetime import date
from io import BytesIO

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.dates import date2num
from matplotlib.figure import Figure
from PIL import Image

from srgm_lib.plots import literal
from srgm_lib.plots.style import COLOURS
from srgm_lib.widgets import Chart, Panel
from srgm_lib.widgets.framing import framed
from srgm_lib.widgets.layers import layers
from srgm_lib.widgets.lettering import for_matplotlib, runs
from srgm_lib.widgets.scene import scene
from srgm_lib.widgets.still import png

ANY_VALUES = st.lists(st.floats(), max_size=5)


def line(y, **more):
    return Chart("x", "y", {"line": (np.arange(len(y)), y)}, **more)


@given(ANY_VALUES, ANY_VALUES, st.booleans())
def test_any_values_get_a_frame_that_holds_them_and_valid_json(first, second, log_y):
    [plot] = framed([line(second, log_y=log_y)], framed([line(first, log_y=log_y)]))
    low, high = plot.ylim
    assert low < high
    shown = [y for y in first + second if (1e-299 if log_y else -1e299) < y < 1e299]
    assert all(low <= y <= high for y in shown)
    json.dumps(scene([plot], ""), allow_nan=False)


@given(st.floats(-1e9, 1e9), st.floats(1e-3, 1e6))
def test_the_numbers_sent_are_good_to_a_small_share_of_their_spread(offset, spread):
    y = offset + spread * np.sin(np.arange(30))
    sent = scene(framed([line(y)]), "")["arrays"][1]
    assert np.array(sent.split(), float) == pytest.approx(y, abs=spread / 4000, rel=0)


def test_a_huge_line_keeps_its_ends_spikes_gap_and_sparse_tail():
    x = np.r_[np.linspace(0, 1, 200_000), 2, 3, 4, 5]
    y = np.sin(9 * x)
    y[[1234, 98_765]], y[50_000:50_010] = (7, -9), np.nan
    [thin] = layers(Chart("x", "y", {"line": (x, y)}))
    assert len(thin.x) <= 2000 and thin.x[0] == 0 and list(thin.x[-4:]) == [2, 3, 4, 5]
    assert {7, -9} <= set(thin.ys[0]) and np.isnan(thin.ys[0]).any()
    assert np.median(np.abs(np.interp(x, thin.x, thin.ys[0]) - y)[:40_000]) < 0.002


def test_a_huge_cloud_keeps_its_outliers():
    x, y = np.random.default_rng(0).normal(size=(2, 100_000))
    x[500], y[70_001] = 8, -8
    for part in ("points", "lines"):
        [thin] = layers(Chart("x", "y", **{part: {"cloud": (x, y)}}))
        assert len(thin.x) <= 4000 and -8 in thin.ys[0] and (8 in thin.x or part == "lines")


@pytest.mark.parametrize("form", [pd.Series, list, np.array, lambda d: d.tz_localize("+09:00")])
def test_dates_are_placed_as_matplotlib_places_them(form):
    days = pd.date_range("2024-02-28 06:00", periods=3)
    chart = Chart("x", "y", {"line": (form(days), [1, 2, 3])}, marks={"today": date(2024, 3, 1)})
    [plot] = framed([chart])
    assert plot.dated and plot.layers[0].x == pytest.approx(date2num(days), abs=1e-9)
    assert plot.layers[1].x == date2num(date(2024, 3, 1))


def test_a_band_is_shaded_in_its_lines_colour_up_to_the_edge_if_it_has_no_limit():
    x = [0, 1]
    lines = {"past": (x, [0, 0]), "future": (x, [1, 1])}
    chart = Chart("x", "y", lines, bands={"future, 95%": (x, 1, np.inf)}, ylim=(None, 5))
    assert layers(chart)[-1].colour == COLOURS[1] and framed([chart])[0].ylim[1] == 5
    pixels = np.array(Image.open(BytesIO(png([chart]))).convert("RGB"), int)
    red, _, blue = np.median(pixels[20:100, 200:500], axis=(0, 1))
    assert red > blue + 30


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"lines": {"m": ([1, 2, 3], [1, 2])}}, r"line 'm' must be \(x, y\)"),
        ({"bands": {"m": ([1, 2], [1, 2])}}, r"band 'm' must be \(x, lower, upper\)"),
        ({"levels": {"m": [1, 2]}}, "level 'm' must be one number"),
        ({"points": {"m": (date(2024, 1, 1), 1)}, "marks": {"T": 3}}, "all dates, or all numbers"),
    ],
)
def test_a_malformed_chart_is_explained(parts, words):
    with pytest.raises(ValueError, match=words):
        Panel(lambda: Chart("x", "y", **parts))


@given(st.text("$\\_^{}<b> x1", max_size=12))
def test_literal_text_is_never_mathematics(text):
    assert runs(literal(text)) == (((text, ""),) if text else ())
    assert for_matplotlib(literal(text)).replace(r"\$", "$") == text


def test_mathematics_becomes_styled_text():
    assert runs("rate $\\lambda_{0}^2$") == (("rate ", ""), ("λ", "i"), ("0", "sub"), ("2", "sup"))
    assert "".join(text for text, _ in runs(r"$\frac{a}{1-c}\,\ln t$")) == "a/(1−c) ln t"
    assert runs("from $5 to $6") == (("from $5 to $6", ""),)


@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")
def test_the_picture_takes_any_label_and_any_value():
    label = literal(r"$\nonsense{$ 時間")
    charts = [
        Chart(label, label, {label: ([], [])}, marks={"never": np.inf}, title=label, log_y=True),
        Chart(label, label, bars={label: np.nan, "endless": np.inf, "less": -1}),
    ]
    assert png(charts, [r"$\nonsense{$"]).startswith(b"\x89PNG")


T = np.linspace(0, 1, 50)


@pytest.mark.parametrize(
    ("before", "after", "options", "seen"),
    [
        ({"m": (T, T)}, {"m": (T, T)}, {}, False),
        ({"m": (T, T)}, {"m": (T, 1.001 * T)}, {}, False),  # less than a line's width
        ({"m": (T, T)}, {"m": (2 * T, 2 * T)}, {}, False),  # the same line, drawn further
        ({"m": (T, T)}, {"other": (T, 2 * T)}, {}, False),
        ({"m": (T, 5 + T)}, {"m": (T, T)}, {"ylim": (0, 1)}, False),  # outside the frame
        ({"m": (T, -T)}, {"m": (T, T)}, {"log_y": True}, False),
        ({"a": (T, T), "m": (T, T)}, {"a": (T, T), "m": (T, 2 * T)}, {}, False),  # under a
        ({"m": (T, T)}, {"m": (T, 1.05 * T)}, {}, True),
        ({"m": (T, T)}, {"m": (T / 2, T / 2)}, {}, True),
        ({"m": (T, T)}, {"m": (T, np.where(T < 0.5, T, np.nan))}, {}, True),
        ({"m": ([0, 1], [-1, 2])}, {"m": (T, T)}, {"ylim": (0, 1)}, True),  # it only passes through
        ({"m": (T, 1e-6 + T)}, {"m": (T, 1e-4 + T)}, {"log_y": True}, True),
        ({"m": (T, T), "n": (T, -T)}, {"m": (T, 2 * T), "n": (T, -2 * T)}, {}, True),
    ],
)
def test_pale_lines_get_one_legend_entry_if_they_can_be_seen(
    before, after, options, seen, monkeypatch
):
    opening = framed([Chart("x", "y", before, **options)])
    charts = [Chart("x", "y", after, **options)]
    [sent] = scene(framed(charts, opening), "")["charts"]
    assert bool(sent["paleKey"]) == seen

    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: figures.append(figure))
    png(charts, opening=opening)
    entries = [text.get_text() for text in figures[0].axes[0].get_legend().get_texts()]
    assert entries == ([*after, "pale: at the opening values"] if seen else [*after])
