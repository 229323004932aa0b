"""Rewrite the table of models in docs/api.md from the models themselves.

python tools/model_table.py
"""

import re
from pathlib import Path

from srgm_lib.models import Model, get_model, model_names
from srgm_lib.models.describing import equation, legend

PAGE = Path(__file__).parent.parent / "docs" / "api.md"
HEADER = "| Name | Formula | Parameters | Source | In pysrat |\n"
IN_PYSRAT = {
    "goel-okumoto": "exponential",
    "inflection-s": "truncated logistic",
    "gamma": "gamma",
    "weibull": "log extreme-value min",
    "pareto": "Pareto II",
    "log-normal": "log-normal",
    "log-logistic": "log-logistic",
    "frechet": "log extreme-value max",
    "gompertz": "truncated extreme-value min",
    "truncated-normal": "truncated normal",
    "truncated-gumbel": "truncated extreme-value max",
}


def row(model: Model) -> str:
    meanings = [f"`{name}`: {model.meanings[name]}" for name in model.parameters]
    cells = [
        f"`{model.name}`",
        "<br>".join([equation(model), *legend(model)]),
        "<br>".join(meanings),
        model.source,
        IN_PYSRAT.get(model.name, ""),
    ]
    return f"| {' | '.join(cells)} |\n"


def refreshed(page: str) -> str:
    """The page, with today's models in its table."""
    before, header, rest = page.partition(HEADER)
    if not header:
        raise ValueError(f"{PAGE} has no table that begins {HEADER}")
    after = re.sub(r"\A(\|.*\n)+", "", rest)
    rows = "".join(row(get_model(name)) for name in model_names())
    return f"{before}{HEADER}|---|---|---|---|---|\n{rows}{after}"


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
    print(f"Rewrote the table of models in {PAGE}.")
