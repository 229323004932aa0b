"""A model's formula, as the report words it."""

from ...models import Model
from ...models.describing import equation, legend


def formula(model: Model, origin: str) -> str:
    """A sentence or two, or "" for a model that gives no formula. `origin` says what t measures."""
    if not model.formula:
        return ""
    if model.hazard:
        sentence = f"{equation(model)}."
    else:
        sentence = f"The failures expected by time t are {equation(model)}, where t is {origin}."
    return " ".join([sentence, *legend(model)])
