"""For a table with a row for each interval, and its count."""

import re

import numpy as np

from ...._common.arguments import DataError
from ..cutting.columns import Column, Table
from ..options import KINDS, Question
from ..spelling import names_period
from .choices import Roles, first_as, headed, naming, renamed, which_columns, which_kind
from .time_axis import CLOCKS, axis_roles, check_clock


def interval_roles(
    kind: str | None, counts: list[Column], numeric: list[Column], table: Table
) -> Roles:
    """`counts` are those of the `numeric` columns whose headings say that they count failures."""
    dated = table.holding("dates")
    counts = counts or _unlabelled_counts(
        kind or "counts", numeric, bool(dated) or table.names_periods
    )
    if len(counts) == 1:
        free = headed(numeric, "", "running total")
        counts = counts + [c for c in free if not c.numbers_rows and c.accumulates(counts[0])]
    failures = _failures(kind, counts, numeric, table)
    rest = [column for column in numeric if column not in counts]
    axis = axis_roles(failures, rest, dated)
    if not kind and not table.stated.kind and not axis.keys() - {"number"}:
        _check_rows_are_periods(failures, table.columns)
    roles = axis | failures
    for role in ("indicator", "effort", "corrected"):
        found = sorted(headed(rest, role), key=lambda column: column.heading.cumulative)
        if role != "indicator" and [c.heading.cumulative for c in found] == [False, True]:
            roles |= {role: found[0], f"cumulative-{role}": found[1]}
        elif len(found) == 1:
            roles[role] = found[0]
    for role in ("effort", "corrected"):
        if role in roles and f"cumulative-{role}" not in roles:
            roles = _each_or_running(role, roles)
    check_clock(roles, table)
    if not kind and "times" in roles and not roles["times"].never_falls:
        _check_rows_are_periods(failures, [c for c in table.columns if c.heading.of_code])
    return roles


def _unlabelled_counts(kind: str, numeric: list[Column], dated: bool) -> list[Column]:
    """With no heading to go by, time comes first and counts next."""
    free = headed(numeric, "", "running total", "number", "dates")
    if len(free) > 1 and not (dated or headed(numeric, *CLOCKS)):
        numbering = [column for column in free if column.numbers_rows]
        free.remove(numbering[0] if numbering else free[0])
    else:
        free = [column for column in free if not column.numbers_rows] or free
    if not free or (all(c.numbers_rows for c in free) and headed(numeric, "gaps", "times")):
        free = headed(numeric, "derived") or [c for c in numeric if not c.numbers_rows]
        if told := [c for c in headed(free, "gaps", "times", "other") if c.heading.certain]:
            raise Question(
                f'kind="{kind}" does not fit: no heading speaks of counts, and {told[0].label} '
                "says otherwise. Leave kind out, or name the counts with columns=.",
                [{"kind": "gaps"}, {"kind": "times"}],
            )
    if not free:
        raise DataError("No column holds counts. Add one, or name it with columns=.")
    if len(free) == 2 and (free[0].accumulates(free[1]) or free[1].accumulates(free[0])):
        return free
    whole = [column for column in free if not (column.readable % 1).any()] or free
    # In a bare table the counts come next, unless what comes next rises as a clock does.
    rises = kind == "counts" and len(whole[0].steps) > 1 and (whole[0].steps > 0).all()
    return whole if whole[0].title or rises else whole[:1]


def _failures(kind: str | None, counts: list[Column], numeric: list[Column], table: Table) -> Roles:
    if len(counts) == 2:
        for each, total in (counts, counts[::-1]):
            headed_so = total.heading.cumulative and not each.heading.cumulative
            if headed_so or total.accumulates(each):
                return {"counts": each, "cumulative-counts": total}
    if len(counts) > 1:
        raise _which_series(kind, counts, table)
    column = counts[0]
    if kind:
        return {kind: column}
    if column.heading.backlog:
        others = [c for c in headed(numeric, "", "dates") if not c.numbers_rows]
        raise which_columns(
            f"{column.label} may be those still open, but the models need those newly found.",
            [_series(None, each, numeric) for each in [*others, column]],
        )
    alone = not table.holding("dates") and not headed(numeric, *CLOCKS)
    if alone and 2 * np.count_nonzero(column.readable % 1) > len(column.readable):
        doubt = f"{column.label} holds fractions, so it cannot count failures."
        raise which_kind(doubt, column, ("times", "gaps") if column.never_falls else KINDS[:2])
    if column.heading.cumulative:
        return {"cumulative-counts": column}
    if column.looks_cumulative and not column.heading.per_interval:
        doubt = f"{column.label} {'only ever' if column.never_falls else 'nearly always'} rises"
        doubt += ", so it may be a running total and not a count for each interval."
        if column.readable[-1] == 100:
            doubt += " It ends at 100: if these are percentages, the models need the counts."
        if column.numbers_rows:
            doubt += " It may also just number the failures."
            raise Question(doubt, [{"kind": kind} for kind in KINDS[:4]])
        kinds = ["cumulative-counts", "counts"]
        if alone:
            kinds.append("times")
        raise which_kind(doubt, column, kinds)
    return {"counts": column}


def _which_series(kind: str | None, counts: list[Column], table: Table) -> Question:
    """Offer each column and, as they may be for severities or teams, their sum."""
    numeric, parts = table.holding("numbers"), headed(counts, "", "counts")[:100]
    totals = [column for column in headed(counts, "running total") if not column.looks_cumulative]
    offered = list(dict.fromkeys(totals + counts))[:10]
    choices = [naming(_series(kind, column, numeric)) for column in offered]
    clocks = {_series(kind, column, numeric).get("times") for column in parts}
    if len(parts) > 1 and len(clocks) == 1 and not totals:
        summed = naming(first_as("times", [clock for clock in clocks if clock]))
        role = "cumulative-counts" if all(c.looks_cumulative for c in parts) else "counts"
        summed["columns"][kind or role] = [column.name for column in parts]
        shared = frozenset.intersection(*(column.heading.words for column in parts))
        if (shared and role == "counts") or any(column.heading.severity for column in parts):
            choices.insert(0, summed)
        elif not table.transposed:  # whose rows are nearly always different quantities
            choices.append(summed)
    return Question("Several columns could hold the failures.", choices)


def _series(kind: str | None, counts: Column, numeric: list[Column]) -> Roles:
    """One of several series side by side, with the nearest clock to its left."""
    cumulative = counts.heading.cumulative or counts.looks_cumulative
    left = [c for c in numeric if c.position < counts.position and c.looks_cumulative]
    clocks = headed(left, *CLOCKS)
    if not clocks and not counts.title:
        clocks = left
    role = kind or ("cumulative-counts" if cumulative else "counts")
    return first_as("times", clocks[::-1]) | {role: counts}


def _check_rows_are_periods(roles: Roles, columns: list[Column]) -> None:
    """Bugs counted for each class, team or tester are no record of testing."""
    used = list(roles.values())
    counts, kind = used[0], list(roles)[0]
    for column in headed(columns, "", "other"):
        before = column.position < counts.position and not _may_be_in_order(column, counts)
        if column.distinct > 1 and (before or column.heading.of_code) and column not in used:
            raise Question(
                f"No column gives the time, and {column.label} suggests that the rows are not "
                "periods of testing. The models need failures over time. Are the rows equal "
                "periods, in order?",
                [{"kind": kind}],
            )


def _may_be_in_order(column: Column, counts: Column) -> bool:
    """Whether the column labels periods, as "Jan" and "Build 2" do, or measures testing."""
    if column.holds == "numbers":
        tests = bool(column.heading.words & {"test", "tests", "testers", "runs"})
        return tests or column.numbers_rows or counts.accumulates(column)
    digits = [list(map(int, re.findall(r"\d{1,18}", cell))) for cell in column.sample]
    in_order = all(digits) and digits == sorted(digits)
    return in_order or all(map(names_period, column.sample))


def _each_or_running(role: str, roles: Roles) -> Roles:
    """Decide whether effort, or corrected faults, are per interval or running totals."""
    column, as_totals = roles[role], renamed(roles, role, f"cumulative-{role}")
    if column.heading.cumulative:
        return as_totals
    if column.heading.per_interval or not column.looks_cumulative:
        return roles
    if "counts" not in roles:
        return as_totals
    ours = column.title == "corrected" and "cumulative-counts" in roles  # from to_frame()
    if ours or roles["counts"].looks_cumulative or len(column.cells) < 4:
        return roles
    doubt = f"{column.label} keeps rising, so it may be a running total."
    raise which_columns(doubt, [as_totals, roles])
