"""Time from a slider's step to the new picture, beside a bare round trip to a Label.

The panel is chapter 05's, with four charts. python benchmarks/sliders.py
"""

from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

import nbformat
from lab import Lab, running_lab

STEPS = 40

CELLS = [
    """
import ipywidgets as ui

slider, label = ui.FloatSlider(50, description="bare"), ui.Label("50")
slider.observe(lambda change: setattr(label, "value", str(change.new)), "value")
ui.HBox([slider, label.add_class("result")])
""",
    """
from srgm_lib._released.figures.gupta import SLIDERS, sensitivity_view
from srgm_lib.widgets import Panel

Panel(sensitivity_view, **SLIDERS)
""",
]

# Press a key on the slider. Time until the change is laid out, and until it is painted.
_ONE_STEP = """async (output, [label, key]) => {
    const slider = [...output.querySelectorAll('.widget-slider')]
        .find(slider => slider.querySelector('label').textContent === label);
    const result = output.querySelector('.srgm-charts, .result');
    const ticks = () => [...result.querySelectorAll('text')]
        .map(tick => tick.outerHTML).join();
    const old = ticks();
    const changed = new Promise((resolve, reject) => {
        new MutationObserver((_, observer) => resolve(observer.disconnect()))
            .observe(result, {childList: true, attributes: true, subtree: true});
        setTimeout(() => reject(new Error('no new picture')), 20000);
    });
    const start = performance.now();
    slider.querySelector('.noUi-handle').dispatchEvent(new KeyboardEvent('keydown', {key}));
    await changed;
    result.getBoundingClientRect();
    const laidOut = performance.now() - start;
    await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
    return [laidOut, performance.now() - start, ticks() !== old];
}"""


def step(lab: Lab, label: str, key: str) -> tuple[float, float, bool]:
    """Milliseconds until laid out and until painted, and whether the axes were rescaled."""
    lab.page.wait_for_timeout(150)
    return lab.panel(label).evaluate(_ONE_STEP, [label, key])


def settling_time(lab: Lab) -> float:
    """After a fast drag across the whole slider, how long pictures go on arriving."""
    lab.panel("α").locator(".srgm-charts").evaluate(
        """charts => {
            new MutationObserver(() => window.drawn = performance.now())
                .observe(charts, {childList: true, attributes: true, subtree: true});
            addEventListener('mouseup', () => window.freed = performance.now(), true);
        }"""
    )
    lab.drag("α", 0.02)
    lab.page.wait_for_timeout(1000)
    lab.drag("α", 0.98, steps=45)
    lab.page.wait_for_timeout(3000)
    return lab.page.evaluate("Math.max(window.drawn - window.freed, 0)")


def measure(lab: Lab) -> dict[str, list[tuple[float, float, bool]]]:
    """The three kinds of step take turns, so that a busy machine slows them alike."""
    bare, ours = [], []
    for number in range(STEPS):
        arrow = "ArrowLeft" if number // 10 % 2 else "ArrowRight"
        bare.append(step(lab, "bare", arrow))
        ours.append(step(lab, "α", arrow))
        ours.append(step(lab, "a", "Home" if number % 2 else "End"))  # the curves leave the axes
    return {
        "Slider to Label": bare,
        "Panel": [times for times in ours if not times[2]],
        "Panel, rescaling": [times for times in ours if times[2]],
    }


def main() -> None:
    with TemporaryDirectory() as folder:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in CELLS])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, Path(folder, "sliders.ipynb"))
        with running_lab(Path(folder), viewport={"width": 1366, "height": 1200}) as lab:
            lab.open("sliders.ipynb")
            lab.run_all()
            lab.panel("α").locator(".srgm-picture").first.wait_for()
            steps = measure(lab)
            print(f"The last picture of a fast drag comes {settling_time(lab):.0f} ms after it")
    for column, moment in enumerate(["laid out", "painted"]):
        print(f"Until {moment}:")
        bare = median(times[column] for times in steps["Slider to Label"])
        for name, rows in steps.items():
            taken = [times[column] for times in rows]
            print(
                f"  {name}, {len(taken)} steps: median {median(taken):.1f} ms "
                f"({median(taken) / bare:.2f} times), 90% under {quantiles(taken, n=10)[-1]:.0f} ms"
            )


if __name__ == "__main__":
    main()
