"""Which column says when each interval ends, and whether it can be taken at its word."""

from ..cutting.columns import Column, Table
from ..headings import understand
from ..options import Question
from .choices import Roles, divider, first_as, headed, naming, renamed, which_columns

CLOCKS = ("clock", "times", "gaps or times")
EARLIEST_YEAR = 1900


def axis_roles(failures: Roles, rest: list[Column], dated: list[Column]) -> Roles:
    """Where the intervals end. A second clock, such as CPU hours beside weeks, is effort."""
    clocks = headed(rest, *CLOCKS)
    clocks = [column for column in clocks if "start" not in column.heading.words] or clocks
    lengths = first_as("lengths", headed(rest, "lengths", "gaps"))
    if dated and not any(column.heading.calendar for column in clocks) and not lengths:
        dated = [c for c in dated if not c.heading.words & {"updated", "modified"}] or dated
        return {"dates": dated[-1]} | first_as("effort", clocks if len(clocks) == 1 else [])
    if not clocks:
        counts = list(failures.values())[0]
        return _unlabelled_axis(counts, headed(rest, "number", "")) | lengths
    clock, *others = sorted(clocks, key=lambda c: (not c.heading.calendar, not c.numbers_rows))
    if not others and lengths:
        numbers = clock.numbers_rows or clock.heading.words & {"interval", "period"}
        return {"number" if numbers else "times": clock} | lengths
    if not others:
        # pysrat's "time" is each interval's length. So is a time that is the same in every row.
        pysrat = {c.title.lower() for c in (clock, *failures.values())} == {"time", "fault"}
        same = clock.constant and not clock.heading.calendar
        if same or (pysrat and not (clock.looks_cumulative or clock.has_slip)):
            return {"lengths": clock}
        return {"times": clock}
    running = [column for column in others if column.heading.words & {"cpu", "execution"}]
    if len(running) == 1 and not any(column.heading.calendar for column in others):
        others = running
    if len(others) == 1 and (clock.heading.calendar or clock.numbers_rows):
        other = others[0]
        is_end = other.heading.words & {"t", "end", "elapsed"} or not clock.unit
        is_work = other.heading.words & {"cpu", "execution", "person", "test", "testing"}
        if clock.numbers_rows and is_end and not is_work and other.looks_cumulative:
            return {"number": clock, "times": other} | lengths
        if not other.heading.calendar:
            return {"times": clock, "effort": other}
    if others[0].heading.calendar and any(column.title.lower() == "year" for column in clocks):
        raise which_columns("The time is spread over two columns.", [{**failures, "times": None}])
    choices = [{"times" if c.never_falls else "lengths": c} | failures for c in clocks]
    raise which_columns("Several columns could hold the time.", choices)


def _unlabelled_axis(counts: Column, candidates: list[Column]) -> Roles:
    before = [c for c in candidates if c.position < counts.position or c.numbers_rows]
    rising = [column for column in before if column.looks_cumulative]
    if not rising:  # in a bare table, to be refused at the row that falls
        return {} if counts.title else first_as("times", before)
    if rising[0].numbers_rows and counts.title and not rising[0].title:  # the index of a DataFrame
        return first_as("times", rising[1:]) or {"number": rising[0]}
    after = [c for c in candidates if c.position == counts.position + 1 and not c.title]
    lengths = [column for column in after if column.constant and column.readable[0] > 0]
    if rising[0].numbers_rows and lengths and not counts.title:  # CASRE's order
        return {"number": rising[0], "lengths": lengths[0]}
    return {"times": rising[0]}


def check_clock(roles: Roles, table: Table) -> None:
    """Ask about several series that share a clock, and about weeks numbered from 40."""
    clock = None if "lengths" in roles else roles.get("times") or roles.get("dates")
    group = divider(clock, table) if clock else None
    if clock and group and group not in roles.values() and clock.distinct < 0.8 * len(clock.cells):
        values = sorted(set(group.cells))
        pooled = [roles, renamed(roles, "counts", "cumulative-counts")]
        apart = any(v.lower() in ("all", "total", "sum") or understand(v).closed for v in values)
        choices = [] if apart else [naming(each | {"group": group}) for each in pooled]
        choices += [{"where": {group.name: value}} for value in values[:6]]
        doubt = f"{clock.label} repeats, with a row for each value of {group.label}."
        raise Question(doubt, choices)
    if not clock or "times" not in roles or "counts" not in roles or len(clock.steps) < 2:
        return
    first, counts = clock.readable[0], roles["counts"].readable
    if clock.counts_periods and first > 20_000 and (clock.steps != 1).any():
        year_and_week = 1e5 < first < 1e6  # such as 202351, which is no date
        as_dates = [] if year_and_week else [renamed(roles, "times", "dates")]
        doubt = f"{clock.label} starts at {first:.0f}, so it seems to hold dates or labels."
        raise which_columns(doubt, [*as_dates, {**roles, "times": None}])
    labels = clock.heading.calendar and (clock.steps == 1).all() and 4 < first < EARLIEST_YEAR
    if labels and len(counts) > 1 and counts[0] < first / 2 * counts[1:4].mean():
        raise which_columns(
            f"{clock.label} starts at {first:g}. Either it numbers equal intervals, or the first "
            f"row counts every failure from 0 to {first:g}.",
            [renamed(roles, "times", "number"), roles],
        )
