"""Time and peak memory of read_failures at 10^4, 10^5 and (but for xlsx) 10^6 rows.

    python benchmarks/reading.py [gaps] [counts] [dates] [jira] [json] [xlsx]

Each file is read once, in a fresh process. Memory is the growth of that process's peak
resident size, which the resource module reports on Linux and macOS, and not on Windows.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from srgm_lib.own_data.reading import read_failures

FORMS = ("gaps", "counts", "dates", "jira", "json", "xlsx")


def write(form: str, rows: int, path: Path) -> None:
    random = np.random.default_rng(0)
    number, gaps = np.arange(1, rows + 1), random.integers(0, 600, rows)
    if form in ("gaps", "xlsx"):
        frame = pd.DataFrame({"FN": number, "IF": gaps, "FT": gaps.cumsum()})
    elif form == "counts":
        effort = random.random(rows).round(2)
        frame = pd.DataFrame({"T": number, "FC": random.poisson(3, rows), "E": effort})
    else:
        created = pd.to_datetime(1_400_000_000 + gaps.cumsum(), unit="s")
        spelled = created.strftime("%d/%b/%y %I:%M %p") if form == "jira" else created
        frame = pd.DataFrame({"Id": number, "Summary": "Crash on start", "Created": spelled})
    if form == "json":
        frame.columns = ["number", "title", "createdAt"]
        frame.to_json(path, orient="records", date_format="iso")
    else:
        (frame.to_excel if form == "xlsx" else frame.to_csv)(path, index=False)


def measure(path: Path) -> tuple[float, float, float]:
    """Elapsed seconds, CPU seconds and megabytes."""
    before, cpu, start = peak_megabytes(), time.process_time(), time.perf_counter()
    read_failures(path)
    return time.perf_counter() - start, time.process_time() - cpu, peak_megabytes() - before


def peak_megabytes() -> float:
    peak = float("nan")
    if sys.platform != "win32":
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def in_fresh_process(function: Callable[..., Any], *arguments: Any) -> Any:
    method = "spawn" if sys.platform == "win32" else "forkserver"
    with ProcessPoolExecutor(1, get_context(method)) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    print(f"{'file':8}{'rows':>10}{'file MB':>9}{'seconds':>9}{'CPU s':>8}{'peak MB':>9}")
    with tempfile.TemporaryDirectory() as folder:
        for form in sys.argv[1:] or FORMS:
            path = Path(folder) / f"data.{form if form in ('json', 'xlsx') else 'csv'}"
            for rows in (10**4, 10**5, 10**6)[: 2 if form == "xlsx" else 3]:
                in_fresh_process(write, form, rows, path)
                seconds, cpu, memory = in_fresh_process(measure, path)
                size = path.stat().st_size / 1e6
                print(f"{form:8}{rows:10,}{size:9.1f}{seconds:9.2f}{cpu:8.2f}{memory:9.0f}")


if __name__ == "__main__":
    main()
