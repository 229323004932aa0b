"""The data sets and chapters that ship with the workbook."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._common.arguments import DataError, unknown
from .records import FailureCounts, FailureData, FailureTimes


def _folder(name: str) -> Path:
    """A wheel carries the folder inside the package; a checkout has it alongside."""
    package = Path(__file__).parent.parent
    return package / f"_{name}" if (package / f"_{name}").is_dir() else package.parent / name


DATA = _folder("data")
NOTEBOOKS = _folder("notebooks")


def datasets() -> list[str]:
    """The names that load_dataset takes."""
    return sorted(path.stem for path in DATA.glob("*.csv"))


def load_dataset(name: str) -> FailureData:
    """A bundled set of real failure data. `data/README.md` says where each comes from."""
    if name not in datasets():
        raise DataError(unknown("data set", name, datasets()))
    table = pd.read_csv(DATA / f"{name}.csv")
    clock = table.columns[0]
    if clock.startswith("gap_"):
        times = table[clock].cumsum()
        failed = times[table["ends_in_failure"] == 1] if "ends_in_failure" in table else times
        return FailureTimes(failed, times.iloc[-1], unit=clock.removeprefix("gap_"), name=name)

    def per_interval(what: str) -> Any:
        cumulative = table.get(f"cumulative_{what}")
        return table.get(what) if cumulative is None else np.diff(cumulative, prepend=0)

    others = table.filter(regex=f"^(?!cumulative_|failures$|{clock}$)")
    return FailureCounts(
        table[clock],
        per_interval("failures"),
        table["E"].cumsum() if "E" in table else table.get("cumulative_cpu_hours"),
        corrected=per_interval("corrected"),
        covariates=None if others.empty else others,
        unit=f"{clock.replace('_', ' ')}s",
        name=name,
    )
