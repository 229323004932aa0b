"""The static site: its panels are recorded from the real views, and play with no Python."""

import ast
import json
import os
import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import build_site
import nbformat
import numpy as np
import pytest
import record_panels
import site_pages
from lab import find_chromium
from playwright.sync_api import expect, sync_playwright

from srgm_lib.data.bundled import NOTEBOOKS
from srgm_lib.widgets import Chart, Choice, Panel, Slider

needs_browser = pytest.mark.skipif(
    not find_chromium() and not os.environ.get("SRGM_REQUIRE_BROWSER"),
    reason="no Chromium found: install it, or set SRGM_CHROMIUM to its path",
)
pytestmark = pytest.mark.slow
CHAPTERS = {"04_debugging_index": ["c"], "05_detection_and_removal": ["α", "β", "p₁", "p₂", "ξ"]}


def view(k, shape="flat"):
    return Chart("x", "y", {"line": ([0, 1], [0, k])}), f"{k!r} {shape}"


def test_a_cheap_view_is_recorded_at_every_position_and_the_panel_is_left_alone():
    panel = Panel(view, k=Slider("k", 0.1, 0.7, 0.25, 0.1), shape=Choice("shape", ["flat", "bent"]))
    slider, menu = record_panels.record(panel)["controls"]
    captions = [slider["pool"][frame["="]]["caption"] for frame in slider["frames"]]
    assert captions == [f"{k} flat" for k in (0.1, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7)]
    assert (slider["home"], slider["thinned"], menu["texts"]) == (2, False, ["flat", "bent"])
    assert panel.caption == "0.25 flat"


def test_a_slow_view_is_recorded_at_fewer_round_positions(monkeypatch):
    calls = []
    monkeypatch.setattr(record_panels, "process_time", lambda: 0.15 * len(calls))
    panel = Panel(lambda k: calls.append(k) or view(k), k=Slider("k", 3, 100, 42, step=1))
    [slider] = record_panels.record(panel)["controls"]
    assert list(map(int, slider["texts"])) == sorted([3, 42, *range(5, 101, 5)])
    assert slider["thinned"] and len(calls) < 30


def test_a_panel_inside_another_widget_is_found_and_its_words_stay_text(tmp_path):
    code = """
import ipywidgets as ui
from srgm_lib.widgets import Chart, Panel, Slider
view = lambda k: (Chart("x", "y", bars={"k": k}), "</script><b>")
ui.VBox([ui.Label("above"), Panel(view, k=Slider("k", 1, 3, 2, step=1)).widget])
"""
    saved = nbformat.v4.new_output("display_data", {"text/plain": "VBox(...)"})
    cells = [
        nbformat.v4.new_markdown_cell("# Title\n\nWords"),
        nbformat.v4.new_code_cell(code, outputs=[saved]),
        nbformat.v4.new_code_cell("raise RuntimeError('no need to run this')"),
    ]
    name = (tmp_path / "solutions" / "one.ipynb").relative_to(tmp_path)
    (tmp_path / "solutions").mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / name)
    site_pages.prepare(tmp_path, name, lite=True)
    title, shown, _ = nbformat.read(tmp_path / name, 4).cells
    assert 'href="../lite/lab/index.html?path=solutions/one.ipynb"' in title.source
    page = shown.outputs[-1].data["text/html"]
    panel = json.loads(re.search("<script.*?>(.*?)</script>", page)[1])
    assert panel["opening"]["caption"] == "</script><b>" and "<b>" not in page
    assert (tmp_path / "solutions" / panel["controls"][0]["film"]).is_file()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return build_site.build_pages(
        tmp_path_factory.mktemp("build"), False, only=[*CHAPTERS, "glossary"]
    )


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium())


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    yield page
    page.close()


@pytest.fixture(scope="module")
def host(site):
    """The site on a static host, in a folder below its root."""
    handler = partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}"
        server.shutdown()


def first_panel_with(labels, chapter):
    """The chapter's own Panel, made by running its cells in this process."""
    names = {"display": lambda *_: None}
    for cell in nbformat.read(NOTEBOOKS / f"{chapter}.ipynb", 4).cells:
        body = ast.parse(cell.source).body if cell.cell_type == "code" else []
        if body and isinstance(body[-1], ast.Expr):
            body[-1] = ast.parse(f"shown = ({ast.unparse(body[-1])})").body[0]
        exec(compile(ast.Module(body, []), chapter, "exec"), names)
        if isinstance(panel := names.get("shown"), Panel):
            by_label = {c.description.split(",")[0]: name for name, c in panel.controls.items()}
            if by_label.keys() >= set(labels):
                return panel, by_label
    raise AssertionError(f"{chapter} has no panel with {labels}")


def slider_of(place, symbol):
    return place.get_by_role("slider", name=re.compile(f"^{symbol}, "))


def player_with(labels, page):
    players = page.locator(".srgm-player")
    for label in labels:
        players = players.filter(has=slider_of(page, label))
    return players.first


def assert_shows(player, panel):
    """The caption, and each chart's first line: as it is drawn, and as the readout gives it."""
    expect(player.locator(".srgm-caption")).to_have_text(panel.caption)
    for plot, chart in zip(player.locator(".srgm-plot").all(), panel.charts, strict=True):
        if not chart.lines:
            continue
        x, y = map(np.asarray, next(iter(chart.lines.values())))
        path = plot.locator(".srgm-line:not(.srgm-faint)").first.get_attribute("d")
        rise = -np.array(re.findall(r",(\S+)", path), float)
        straight = np.log(y) if chart.log_y else y
        assert np.polyval(np.polyfit(straight, rise, 1), straight) == pytest.approx(rise, abs=0.2)
        plot.press("Home")
        for _ in range(12):
            plot.press("ArrowRight")
        texts = plot.locator(".srgm-readout b").all_inner_texts()[:2]
        at, value = map(number, texts)
        assert value == pytest.approx(np.interp(at, x, y), rel=0.005, abs=1e-3 * np.ptp(y))


def number(text):
    text = re.sub(r"(×10|^10)(?=[⁻⁰¹²³⁴-⁹])", lambda m: "e" if m[0][0] == "×" else "1e", text)
    return float(text.translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789", ",")))


@needs_browser
@pytest.mark.filterwarnings("ignore:FigureCanvasAgg", "ignore:More than 20 figures")
@pytest.mark.parametrize(("chapter", "labels"), CHAPTERS.items())
def test_each_slider_gives_the_librarys_numbers(chapter, labels, site, host, page):
    panel, names = first_panel_with(labels, chapter)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    for root, key in {site.as_uri(): "ArrowRight", host: "ArrowLeft"}.items():
        page.goto(f"{root}/{chapter}.html")
        player = player_with(labels, page)
        expect(player.locator(".srgm-note")).to_contain_text("computed in advance")
        for label in labels:
            slider = slider_of(player, label)
            panel.reset()
            opening = panel.values[names[label]]
            for _ in range(7):
                slider.press(key)
            if float(slider.get_attribute("aria-valuetext")) == opening:  # it began at this end
                slider.press("End" if key == "ArrowLeft" else "Home")
            value = float(slider.get_attribute("aria-valuetext"))
            assert value != opening
            panel.set(**{names[label]: value})  # the slider moved before has gone back
            expect(player).not_to_have_attribute("aria-busy", "true")
            assert_shows(player, panel)
        player.get_by_role("button", name="Reset").click()
        panel.reset()
        assert_shows(player, panel)
    assert all(url.startswith((site.as_uri(), host, "data:")) for url in requests)


@needs_browser
@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_page_has_its_link_one_search_box_and_fits_a_phone(chapter, site, page):
    page.goto((site / f"{chapter}.html").as_uri())
    link = page.get_by_role("link", name="Run this chapter", exact=True)
    expect(link).to_have_attribute("href", f"lite/lab/index.html?path={chapter}.ipynb")
    expect(page.get_by_role("button", name="Search")).to_have_count(1)
    assert not (site / "solutions").exists() and not (site / "_sources" / "solutions").exists()
    download = site / "_sources" / f"{chapter}.ipynb"
    assert download.read_bytes() == (NOTEBOOKS / download.name).read_bytes()

    page.set_viewport_size({"width": 375, "height": 700})
    page.evaluate("MathJax.startup.promise")
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    page.wait_for_function(
        "[...document.querySelectorAll('.srgm-plot')].every(p => p.offsetWidth > 200)"
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.wait_for_function(
        """[...document.querySelectorAll('div.math:not(.srgm-too-wide) mjx-container')]
            .every(m => Math.max(m.scrollWidth, m.offsetWidth) <= m.parentNode.clientWidth + 2)"""
    )
    assert not page.locator("mjx-merror").count()


@needs_browser
def test_answers_are_folded_and_open_on_typeset_text(site, page):
    page.goto((site / "04_debugging_index.html").as_uri())
    page.evaluate("MathJax.startup.promise")
    folds = page.locator("article details:has(> summary:text-is('Answer'))").all()
    assert folds
    for fold in folds:
        expect(fold.locator("p").first).to_be_hidden()
        fold.locator("summary").click()
        expect(fold.locator("p").first).to_be_visible()
        assert not re.search(r"\$|\*\*|\\\(", fold.inner_text())


@needs_browser
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_formula_sheet_prints_on_two_sides(paper, site, page):
    page.goto((site / "glossary.html").as_uri())
    page.evaluate("MathJax.startup.promise")
    assert page.locator("mjx-container").count() > 60 and not page.locator("mjx-merror").count()
    assert not page.get_by_role("link", name="Run this chapter").count()
    page.evaluate("document.querySelector('#glossary').remove()")
    margins = dict.fromkeys(["top", "right", "bottom", "left"], "15mm")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper, margin=margins))) == 2
