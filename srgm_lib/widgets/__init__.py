"""Live controls for the notebooks. Each also leaves a still version in the saved file."""

from typing import TYPE_CHECKING

from .._common.lazy import on_demand
from .chart import Chart
from .controls import Choice, Slider
from .ledger_filter import LedgerFilter
from .panel import Panel

if TYPE_CHECKING:
    from ..own_data.forms.upload import Upload
else:
    __getattr__, __dir__ = on_demand(__name__, Upload="own_data.forms.upload")

__all__ = ["Chart", "Choice", "LedgerFilter", "Panel", "Slider", "Upload"]
