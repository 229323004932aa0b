"""Still figures, drawn with Matplotlib in the workbook's look."""

from .ingredients import literal, time_label
from .recurring import (
    axes,
    cumulative,
    grid,
    labelled,
    laplace,
    running_average,
    thinned,
    u_plot,
    use_style,
)
from .style import COLOURS, DATA_COLOUR, STYLE

__all__ = [
    "COLOURS",
    "DATA_COLOUR",
    "STYLE",
    "axes",
    "cumulative",
    "grid",
    "labelled",
    "laplace",
    "literal",
    "running_average",
    "thinned",
    "time_label",
    "u_plot",
    "use_style",
]
