"""Gupta et al.'s six figures and a panel of sliders, ready-made. Chapter 05 builds its own."""

from math import isclose
from typing import Any

from ... import plots
from ..._common.arguments import unknown
from ...papers.gupta import DEFAULTS, FIGURES, SYMBOLS, TIMES, Setting, family, influence
from ...widgets import Chart, Slider

SLIDERS = {
    "alpha": Slider("α", 0.5, 5, DEFAULTS.alpha, step=0.1),
    "beta": Slider("β", 0, 10, DEFAULTS.beta, step=0.1),
    "p1": Slider("p₁", 0.05, 1, DEFAULTS.p1, step=0.01),
    "p2": Slider("p₂", 0.05, 1, DEFAULTS.p2, step=0.01),
    "xi": Slider("ξ", 0, 1, DEFAULTS.xi, step=0.01),
    "a": Slider("a", 10, 200, DEFAULTS.a, step=1),
    "r": Slider("r", 0.1, 1.5, DEFAULTS.r, step=0.01),
    "x": Slider("x", 0.01, 1, DEFAULTS.x, step=0.01),
    "T": Slider("T", 0, 10, 5, step=0.1),
}

TIME_LABEL = "testing time (arbitrary units)"
_GRID = TIMES[::5]


def paper_figure(number: int) -> Any:
    """One of Figures 1 to 6, drawn from its description. Returns the axes."""
    if number not in FIGURES:
        raise ValueError(unknown("figure", number, map(str, FIGURES)))
    setting, names = FIGURES[number]
    panels = plots.grid(len(names), sharey=True)
    for ax, name, numeral in zip(panels, names, ("i", "ii", "iii"), strict=False):
        title = f"Figure {number}({numeral}): SRGM-{2 if setting.xi else 1}"
        plots.axes(TIME_LABEL, "reliability R(T)", title, ax)
        for value, reliability in family(setting, name).items():
            ax.plot(TIMES, reliability, label=f"{SYMBOLS[name]} = {value:.3g}")
        ax.legend(loc="lower right")
    return panels


def sensitivity_view(T: float, **values: float) -> list[Chart | str]:
    """m_d, m_r and R for both models, and the parameters ranked by their influence on R(T).

    It takes a value for each name in SLIDERS.
    """
    second = DEFAULTS.but(**values)
    models = {"SRGM-1": second.but(xi=0), "SRGM-2": second}
    found = {name: (_GRID, s.curve().mean(_GRID)) for name, s in models.items()}
    removed = {name: (_GRID, s.curve().corrected(_GRID)) for name, s in models.items()}
    reliable = {name: (_GRID, s.reliability(_GRID)) for name, s in models.items()}
    first_r, second_r = (s.reliability(T) for s in models.values())
    bars = {SYMBOLS[name]: second_r * slope for name, slope in influence(second, T).items()}
    return [
        Chart(TIME_LABEL, "detections $m_d$", found),
        Chart(TIME_LABEL, "removals $m_r$", removed),
        Chart(TIME_LABEL, "reliability R", reliable, marks={"_T": T}, ylim=(-0.03, 1.03)),
        Chart("change in R(T) for a 1% rise (percentage points)", "SRGM-2", bars=bars),
        f"R({T:g}) is {first_r:.3f} in SRGM-1 and {second_r:.3f} in SRGM-2.",
        _leader(bars, second_r),
        *_special_cases(second),
    ]


def _leader(bars: dict[str, float], reliability: float) -> str:
    if not 0.0005 < reliability < 0.9995:
        return f"SRGM-2's R is so near {reliability:.0f} that no small change moves it visibly."
    return f"The strongest influence is {next(iter(bars))}."


def _special_cases(s: Setting) -> list[str]:
    q, words = s.p1 - s.xi, []
    if isclose(s.p1, s.xi):
        words.append(
            "With p₁ = ξ, new faults arrive as fast as old ones go. SRGM-2's formulas read 0/0, "
            "so their limits are drawn: detections never level off."
        )
    elif q < 0:
        words.append(
            "With p₁ < ξ, debugging adds more faults than it takes out. SRGM-2's counts grow "
            "without bound, and its reliability tends to 0."
        )
    elif isclose(s.p2, q):
        words.append("With p₂ = p₁ − ξ, SRGM-2's formula for m_r reads 0/0, so its limit is drawn.")
    if isclose(s.p2, s.p1):
        words.append("With p₂ = p₁, SRGM-1's formula for m_r reads 0/0, so its limit is drawn.")
    return words
