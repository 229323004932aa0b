"""The library behind the SRGM Workbook.

>>> import srgm_lib as srgm
>>> data = srgm.load_dataset("musa-sys1")
>>> fit = srgm.fit("goel-okumoto", data)
>>> round(fit.total - data.n_failures)  # the faults that this model thinks are left
6

In a notebook, `srgm.fit?` explains a name, with its equation and an example, and `srgm.fit??`
shows its code. The mathematics is in seven folders:

    data/         failure times and counts, and the real sets that ship
    models/       each model's formula
    fitting/      likelihood, least squares, intervals and simulation
    covariates/   models of what finds faults
    judging/      trend tests, criteria, and tests of prediction
    deciding/     forecasts, and when to release
    papers/       each paper's own models

`plots`, `tables` and `widgets` show results, and are imported by name: from srgm_lib import plots.
The README.md in this folder maps the rest.
"""

from typing import TYPE_CHECKING

from ._common.lazy import on_demand
from ._common.moved import keep_old_paths
from .covariates import fit_covariates
from .data import DataError, FailureCounts, FailureTimes, datasets, load_dataset
from .deciding.allocation import allocate, least_budget
from .deciding.demonstration import Demonstration
from .deciding.forecasting import Forecast
from .deciding.outlook import Outlook
from .deciding.release import (
    release_by_cost,
    release_by_intensity,
    release_by_reliability,
    release_cost,
)
from .fitting import Fit, fit, fit_curve
from .fitting.simulation import bootstrap, simulate
from .judging.backtesting import backtest, backtest_summary
from .judging.comparison import compare
from .judging.covariate_subsets import compare_covariates
from .judging.criteria import accuracy_of_estimation, error_measures, goodness_of_fit, ks_test
from .judging.dispersion import dispersion_test
from .judging.prediction import prediction_errors, prequential, recalibrate, refits, u_values
from .judging.trend import laplace_factors, laplace_test, running_average
from .models import Curve, Model, from_distribution, from_formula, get_model, model_names

# These four are no part of the mathematics, so each loads when it is first used.
if TYPE_CHECKING:
    from .audit.recompute import ledger
    from .exercises import check
    from .exporting import export
    from .own_data.reading import read_failures
else:
    __getattr__, __dir__ = on_demand(
        __name__,
        check="exercises",
        export="exporting",
        ledger="audit.recompute",
        read_failures="own_data.reading",
    )

keep_old_paths()

__all__ = [
    "Curve",
    "DataError",
    "Demonstration",
    "FailureCounts",
    "FailureTimes",
    "Fit",
    "Forecast",
    "Model",
    "Outlook",
    "accuracy_of_estimation",
    "allocate",
    "backtest",
    "backtest_summary",
    "bootstrap",
    "check",
    "compare",
    "compare_covariates",
    "datasets",
    "dispersion_test",
    "error_measures",
    "export",
    "fit",
    "fit_covariates",
    "fit_curve",
    "from_distribution",
    "from_formula",
    "get_model",
    "goodness_of_fit",
    "ks_test",
    "laplace_factors",
    "laplace_test",
    "least_budget",
    "ledger",
    "load_dataset",
    "model_names",
    "prediction_errors",
    "prequential",
    "read_failures",
    "recalibrate",
    "refits",
    "release_by_cost",
    "release_by_intensity",
    "release_by_reliability",
    "release_cost",
    "running_average",
    "simulate",
    "u_values",
]
