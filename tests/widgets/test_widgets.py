import json
from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest

import srgm_lib as srgm
from srgm_lib._released.figures import own_data
from srgm_lib.widgets import Chart, Choice, LedgerFilter, Panel, Slider, Upload

X = np.linspace(0, 1, 20)


def line(k, shape="straight"):
    if k == 0:
        raise ValueError("k must not be <zero>.")
    y = k * (X if shape == "straight" else X**2)
    return Chart("x", "y", {"line": (X, y)}), f"k is {k:g}."


@pytest.fixture
def panel():
    return Panel(line, k=Slider("k", 0, 10, 1), shape=Choice("shape", ["straight", "bent"]))


def sent(panel):
    """What the browser has."""
    return json.loads(panel._screen.scene)


def heights(panel):
    scene = sent(panel)
    layers = scene["charts"][0]["layers"]
    return [np.array(scene["arrays"][layer["ys"][0]].split(), float) for layer in layers]


def test_a_slider_redraws_and_reset_restores(panel):
    first = sent(panel)
    panel.controls["k"].value = 7
    assert panel.caption == sent(panel)["caption"] == "k is 7."
    assert np.array(heights(panel)) == pytest.approx(np.array([X, 7 * X]), abs=1e-4)
    assert [layer["look"]["faint"] for layer in sent(panel)["charts"][0]["layers"]] == [True, False]
    panel.set(shape="bent", k=3)
    assert len(heights(panel)) == 1  # a menu starts afresh
    panel.reset()
    assert panel.values == {"k": 1, "shape": "straight"} and sent(panel) == first


def test_axes_stay_still_until_a_curve_leaves_them(panel):
    def top(k):
        panel.set(k=k)
        return sent(panel)["charts"][0]["y"]["range"][1]

    assert top(1) == top(0.1) == top(1.1)
    tops = {k: top(k) for k in np.arange(1, 10, 0.1)}
    assert all(k < limit < 1.6 * k for k, limit in tops.items())
    assert len(set(tops.values())) <= 7


def test_an_impossible_position_is_explained_and_can_be_left(panel):
    panel.set(k=0)
    assert sent(panel)["caption"].endswith("k must not be <zero>.")
    assert not panel.charts and not sent(panel)["charts"]
    assert panel._repr_mimebundle_()["image/png"].startswith(b"\x89PNG")
    panel.set(k=2)
    assert panel.caption == "k is 2."


def test_panels_share_nothing(panel):
    other = Panel(line, k=Slider("k", 0, 10, 1))
    before = sent(other)
    panel.set(k=5)
    assert sent(other) == before


def test_a_listener_hears_each_change_once_after_the_redraw(panel):
    heard = []
    panel.on_change(lambda values: heard.append((values, panel.caption)))
    panel.set(k=2, shape="bent")
    panel.set(k=2)
    panel.scene_at(k=9)
    panel.controls["k"].value = 3
    assert heard == [({"k": k, "shape": "bent"}, f"k is {k}.") for k in (2, 3)]


@pytest.mark.parametrize("values", [{"k": 8.0}, {"k": 0.0}, {"shape": "bent"}])
def test_a_scene_made_in_advance_is_the_one_that_would_be_sent(panel, values):
    before, foreseen = sent(panel), json.dumps(panel.scene_at(**values))
    assert sent(panel) == before
    panel.set(**values)
    assert sent(panel) == json.loads(foreseen) != before


def test_an_unknown_control_is_named_and_nothing_moves(panel):
    with pytest.raises(KeyError, match="no control called q. It has k, shape"):
        panel.set(k=2, q=1)
    assert panel.values["k"] == 1


def test_matplotlib_draws_only_when_the_panel_is_displayed(monkeypatch):
    monkeypatch.setattr("srgm_lib.widgets.still.Figure", None)
    panel = Panel(line, k=Slider("k", 0, 10, 1))
    panel.set(k=9)
    with pytest.raises(TypeError):
        panel._repr_mimebundle_()


def test_a_later_cell_that_reuses_a_name_does_not_change_a_panel():
    notebook = {"Chart": Chart, "X": X, "scale": 2}
    exec("def height(k): return k * scale", notebook)
    exec("def view(k): return Chart('x', 'y', {'line': (X, X)}), str(height(k))", notebook)
    panel = Panel(notebook["view"], k=Slider("k", 0, 10, 1, step=1))
    notebook.update(scale=100, X=None)
    panel.set(k=3)
    assert panel.caption == "6"


def test_the_still_version_has_a_picture_and_stable_text(panel):
    bundle = panel._repr_mimebundle_()
    assert bundle["image/png"].startswith(b"\x89PNG")
    assert bundle["text/plain"].endswith("k = 1, shape = straight.")


def test_the_trend_panel_tests_the_chosen_range(sys1):
    panel = own_data.trend_panel(sys1)
    panel.set(start=50)
    part = sys1.between(sys1.end_time / 2, sys1.end_time)
    times, factors = panel.charts[0].lines["Laplace factor"]
    assert (times[-1], factors[-1]) == pytest.approx((sys1.end_time, srgm.laplace_test(part)[0]))
    panel.set(end=20)
    assert "from < to" in panel.caption


def test_the_demonstration_chart_draws_the_record_and_the_lines():
    test = srgm.Demonstration(srgm.FailureTimes([10, 30], 50), 10)
    lines = own_data.demonstration_chart(test).lines
    assert np.array(lines["record"]).tolist() == [[0, 1, 1, 3, 3, 5], [0, 0, 1, 1, 2, 2]]
    assert lines["_accept"][0][0] == pytest.approx(np.log(9))
    assert np.array(lines["_reject"])[:, 0] == pytest.approx([0, np.log2(9)])


@pytest.mark.parametrize(
    ("content", "words"), [(b"T,FC\n1,5\n2,3\n3,1\n", "9 failures"), (b"5\n3\n8\n", "kind=")]
)
def test_an_upload_says_at_once_how_it_reads(content, words):
    upload = Upload()
    file = {"name": "<b>.csv", "type": "", "size": len(content), "content": memoryview(content)}
    upload.button.value = (file | {"last_modified": datetime.now(UTC)},)
    assert words in upload.message.value and "<b>" not in upload.message.value


def test_the_ledger_filter_combines_its_controls():
    rows = pd.DataFrame(
        [
            ["one", "Table 1", "x", "1.0", 1.0, "reproduced", ""],
            ["one", "Table 2", "y", "1.0", 2.0, "differs", "open (so far"],
            ["two", "Table 2", "z", "1.0", 2.0, "differs", ""],
        ],
        columns=["paper", "item", "quantity", "published", "computed", "verdict", "note"],
    )
    browser = LedgerFilter(rows)
    browser.menus["verdict"].value = "differs"
    assert list(browser.selected["quantity"]) == ["y", "z"]
    browser.search.value = "OPEN ("
    assert "1 of 3 rows" in browser.table.value
    browser.menus["paper"].value = "two"
    assert "0 of 3 rows" in browser.table.value


def test_the_still_image_follows_the_sliders():
    panel = Panel(lambda k: Chart("x", "y", {"line": ([0, 1], [0, k])}), k=Slider("k", 0, 2, 1))
    before = bytes(panel.image.value)
    panel.set(k=0.5)
    assert before.startswith(b"\x89PNG") and bytes(panel.image.value) != before


def test_the_still_version_keeps_wordy_labels_apart():
    def settings(first, second):
        def view(a, b):
            return Chart("x", "y", {"line": ([0, 1], [a, b])})

        panel = Panel(view, a=Slider(first, 0, 4, 1), b=Slider(second, 0, 4, 2))
        return panel._repr_mimebundle_()["text/plain"].partition("They stand at: ")[2]

    assert settings("a", "b") == "a = 1, b = 2."
    assert settings("a, size", "b, rate") == "a, size = 1; b, rate = 2."
