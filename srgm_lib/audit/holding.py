"""A model with one parameter held, to see whether a paper's search stopped at that value."""

from __future__ import annotations

from typing import Any

from ..models import Model


def holding(model: Model, name: str, value: float) -> Model:
    """`model` in its other parameters alone, with `name` held at `value`."""
    position = list(model.parameters).index(name)

    def all_values(free: tuple[Any, ...]) -> tuple[Any, ...]:
        return (*free[:position], value, *free[position:])

    return Model(
        f"{model.name}, with {name} held",
        {other: kind for other, kind in model.parameters.items() if other != name},
        mean=lambda t, *free: model.mean(t, *all_values(free)),
        intensity=lambda t, *free: model.intensity(t, *all_values(free)),
    )
