"""Every printed result of the paper, recomputed."""

from ...papers.ahmad.printed_values import Paper
from ...papers.printed import Key
from ..rules import Result
from .claims_of_merit import abstract_rows, comparison_rows, validation_rows
from .effort_rows import ds2_effort_rows, effort_rows
from .equation_rows import equation_rows
from .growth_rows import ds2_growth_rows, growth_rows, parameter_rows
from .release_rows import release_rows
from .studies import load_studies
from .text_rows import ds2_text_rows, estimate_rows, peak_rows


def results(printed: Paper) -> dict[Key, Result]:
    studies = load_studies()
    parts = [
        abstract_rows(printed, studies),
        equation_rows(printed, studies),
        comparison_rows(printed, studies),
        validation_rows(studies),
        ds2_effort_rows(printed),
        ds2_growth_rows(printed),
        ds2_text_rows(printed),
        peak_rows(printed, "DS2"),
        release_rows(printed),
    ]
    for study in studies.values():
        parts += [
            effort_rows(printed, study),
            parameter_rows(printed, study),
            growth_rows(printed, study, studies["DS3"]),
            estimate_rows(printed, study),
            peak_rows(printed, study.name),
        ]
    return {key: result for part in parts for key, result in part}
