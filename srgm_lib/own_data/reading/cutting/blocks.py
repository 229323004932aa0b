"""Find the tables in a grid, and tell their headings from the prose above them."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise, zip_longest

from .. import limits
from ..cells.grid import Grid, Row, filled, used_width
from ..headings import UNITS, understand
from ..spelling import is_missing, is_value

_RULE = re.compile(r"[-=_*~+|:\s]{2,}+|```\w*").fullmatch
_MISTYPED_NUMBER = re.compile(r"(?i)[-+~<>=≈'.]|\d|(about|approx\w*|ca|inf|infinity)\b").match
_DESCRIPTION = re.compile(r"(?i)col(?:umn)?\.? ?(\d\d?) ?[:=-] *(.+)").fullmatch


@dataclass
class Block:
    """Positions in the grid of one table's rows, and of the words above them."""

    above: list[int]
    body: list[int]
    doubtful: bool = False  # more like "Version, 3" than like a table


def find_blocks(rows: list[Row]) -> list[Block]:
    """The tables, in order. If none is convincing, the doubtful ones."""
    positions = [i for i, row in enumerate(rows) if any(map(str.strip, row))]
    blocks: list[Block] = []
    words: list[int] = []
    for has_values, group in groupby(positions, key=lambda i: any(map(is_value, rows[i]))):
        run = list(group)
        if not has_values:
            words = run
            continue
        if len(run) > 1 and _is_header_with_side_note(rows[run[0]], rows[run[1]]):
            words, run = [*words, run[0]], run[1:]
        unvalued = _rows_without_values(rows, words if blocks else words[1:], rows[run[0]])
        if unvalued:
            words, run = words[:-unvalued], words[-unvalued:] + run
        if not blocks or (words and _starts_a_table(rows, words, blocks[-1], rows[run[0]])):
            blocks += _settings_apart(rows, Block(words, run))
            limits.within(len(blocks), limits.MAX_TABLES, "tables")
        else:  # stray words stay in the table, where they are reported by row
            blocks[-1].body += [i for i in words if not is_decoration(rows[i])] + run
        words = []
    if blocks:
        blocks[-1].body += _spoiled_last_rows(rows, blocks[-1].body[-1], words)
    return _without_settings(rows, blocks)


def is_decoration(row: Row) -> bool:
    """A ruled line, a code fence or a comment."""
    text = "".join(row).strip()
    return bool(_RULE(text)) or (text.startswith("# ") and len(filled(row)) == 1)


def known_headings(row: Row) -> int:
    cells = filled(row)[: limits.MAX_COLUMNS]
    return sum(understand(cell).certain and not is_value(cell) for cell in cells)


def usual_width(rows: list[Row]) -> int:
    """The commonest number of cells, not counting empty ones at the end of a row."""
    return Counter(map(used_width, rows[:1000])).most_common(1)[0][0]


def _is_header(row: Row) -> bool:
    """Whether at least half of the cells, or three of them, are headings that we know."""
    known = known_headings(row)
    return known > 0 and (2 * known >= len(filled(row)) or known >= 3)


def _is_header_with_side_note(row: Row, below: Row) -> bool:
    """As in a sheet whose first row is: Week, Failures, (empty), Total, 92."""
    titles = [cell for cell, value in zip(row, below, strict=False) if is_value(value)]
    return known_headings(tuple(filled(tuple(titles))[:2])) == 2


def _rows_without_values(rows: list[Row], words: list[int], below: Row) -> int:
    """How many of the last `words` share a word with the row below, as issues share "Bug"."""
    for count, i in enumerate(reversed(words)):
        shared = (a == b and not is_missing(a) for a, b in zip(rows[i], below, strict=False))
        if not len(rows[i]) == len(rows[i - 1]) == len(below) > 2 or not any(shared):
            return count
    return len(words)


def _starts_a_table(rows: list[Row], words: list[int], previous: Block, below: Row) -> bool:
    headers = (rows[i] for i in words if _is_header(rows[i]))
    if any(known_headings(row) >= min(2, len(filled(row))) for row in headers):
        return True
    if _are_settings(rows, previous) and _shape(rows[previous.body[-1]]) != _shape(below):
        return True
    repeated = previous.above and rows[words[-1]] == rows[previous.above[-1]]
    if repeated and not is_decoration(rows[words[-1]]):
        return True
    return sum(not is_decoration(rows[i]) and " " in filled(rows[i])[0] for i in words) > 1


def _shape(row: Row) -> list[bool]:
    return [bool(is_value(cell)) for cell in filled(row)]


def _are_settings(rows: list[Row], block: Block) -> bool:
    """A few lines such as "Exported, 2024-05-01", with no header over them."""
    width = len(filled(rows[block.body[0]]))
    if len(block.body) > 20 or any(
        _is_header(rows[i]) and len(filled(rows[i])) >= width for i in block.above[-3:]
    ):
        return False
    return all(not shape[0] and sum(shape) < 3 for shape in (_shape(rows[i]) for i in block.body))


def _settings_apart(rows: list[Row], block: Block) -> list[Block]:
    """An empty row, or a leap in width, may part some settings from the table below them."""
    body = block.body
    k = 0  # the first row with too many values for a setting, if one is near the top
    for position, i in enumerate(body[:21]):
        if sum(_shape(rows[i])) > 2:
            k = position
            break
    settings = Block(block.above, body[:k])
    if k and _are_settings(rows, settings):
        widest = max(len(filled(rows[i])) for i in block.above + settings.body)
        if body[k] > body[k - 1] + 1 or sum(_shape(rows[body[k]])) > widest + 1:
            return [settings, Block([], body[k:])]
    return [block]


def _without_settings(rows: list[Row], blocks: list[Block]) -> list[Block]:
    tables: list[Block] = []
    skipped: list[int] = []
    for block in blocks:
        block.doubtful = _are_settings(rows, block)
        # Below a table whose rows also start with labels, these may be more of its rows.
        may_continue = tables and not _shape(rows[tables[-1].body[0]])[0]
        lone_number = len(block.body) == len(filled(rows[block.body[0]])) == 1
        title = lone_number and not tables and block is not blocks[-1]
        if (block.doubtful and not may_continue) or title:
            skipped += block.above + block.body
        else:
            block.above, skipped = skipped + block.above, []
            tables.append(block)
    return tables or blocks


def _looks_like_data(row: Row, width: int = 1) -> bool:
    """Whether a row with no readable value was still meant as a row of the table."""
    cells = filled(row)
    if is_decoration(row):
        return False
    if is_missing(cells[0]) or (_MISTYPED_NUMBER(cells[0]) and len(cells[0].split()) < 4):
        return True
    return width > 1 and len(cells) > 1 and len(row) >= width


def _spoiled_last_rows(rows: list[Row], last: int, below: list[int]) -> list[int]:
    """Those of the words below a table that are faulty rows, and not a footnote."""
    width = len(filled(rows[last]))

    def adjoins(i: int) -> bool:
        one_word = not is_decoration(rows[i]) and " " not in filled(rows[i])[0]
        return i == last + 1 and one_word and (width == 1 or len(rows[i]) >= width)

    return [i for i in below if _looks_like_data(rows[i], width) or adjoins(i)]


def find_header(grid: Grid, block: Block) -> tuple[Row, list[int], list[int]]:
    """The headings, the rows that they are on, and any faulty rows at the top of the table."""
    rows = grid.rows
    above = [i for i in block.above[-200:] if not is_decoration(rows[i]) or _is_header(rows[i])]
    spoiled = [i for i in above[-1:] if _looks_like_data(rows[i])]
    # Headings may be given as lines of prose: "Column2: Number of Failures".
    matches = {i: _DESCRIPTION(" ".join(filled(rows[i]))) for i in above}
    described = {i: match for i, match in matches.items() if match}
    if described and not _is_header(rows[above[-1]]):
        titles = {int(match[1]): match[2] for match in described.values()}
        return tuple(titles.get(j + 1, "") for j in range(max(titles))), list(described), spoiled

    top = [rows[i] for i in block.body[:1000]]
    width, occupied = usual_width(top), usual_width([tuple(filled(row)) for row in top])
    fitting = [i for i in above if _fits(rows[i], width, occupied, grid.separator is None)]
    # The lowest row that fits is the header, unless one that we know better is higher up.
    known = [
        i for i in fitting if _is_header(rows[i]) or (occupied > 1 and known_headings(rows[i]))
    ]
    lines = sorted(known, key=lambda i: known_headings(rows[i]))[-1:]
    if not lines and fitting and fitting[-1] == above[-1] and not spoiled:
        lines = [] if any(map(is_value, rows[above[-1]])) else above[-1:]  # a setting is no header
    if not lines:
        return (), [], spoiled
    lowest = rows[fitting[-1]]
    understood = sum(bool(understand(cell).meaning) for cell in filled(lowest))
    if occupied > 1 and not _is_units(lowest):
        if _subdivides(lowest, rows[lines[0]]):
            pairs = zip_longest(lowest, rows[lines[0]], fillvalue="")
            merged = tuple(lower.strip() or upper for lower, upper in pairs)
            return joined([merged]), [lines[0], fitting[-1]], spoiled
        if understood > 1:
            lines = fitting[-1:]
    first = above.index(lines[0])
    if first and above[first - 1] in fitting and _continues(rows[above[first - 1]], rows[lines[0]]):
        lines.insert(0, above[first - 1])
    below = above[first + 1 :]
    if below and _is_units(rows[below[0]]):
        lines.append(below.pop(0))
    spoiled = [
        i
        for i in below
        if _looks_like_data(rows[i], occupied)
        or not (is_decoration(rows[i]) or " " in filled(rows[i])[0])
    ]
    return joined([rows[i] for i in lines]), lines, spoiled


def _fits(row: Row, width: int, occupied: int, from_cells: bool) -> bool:
    """Whether the row is wide enough to head the table. A sheet may have notes at the side."""
    titles = len(filled(row))
    if occupied == 1:
        return titles == 1 or _is_header(row)
    if titles == 1:
        return len(row) >= width and not row[0].strip() and (_is_header(row) or len(row) == 2)
    return len(row) >= width or from_cells or _is_header(row)


def _is_units(row: Row) -> bool:
    cells = [cell.lower() for cell in filled(row) if not is_missing(cell)]
    return bool(cells) and all(c in UNITS or c in ("#", "count") or c[0] in "([" for c in cells)


def _subdivides(lower: Row, upper: Row) -> bool:
    """Whether a merged cell spans several headings, as "Defects" may span "Major" and "Minor"."""
    pairs = list(zip_longest(lower, upper, fillvalue=""))
    return any(a and b and c and not d for (a, b), (c, d) in pairwise(pairs))


def _continues(upper: Row, lower: Row) -> bool:
    """Whether the two rows are one header, such as "Time between" over "failures"."""
    cells = filled(upper)
    if len(cells) < len(filled(lower)) or any(map(is_value, cells)):
        return False
    if len(cells) == 1:
        return _is_units(lower) and _is_header(upper)
    return _is_units(lower) or all(understand(cell).meaning for cell in cells)


def joined(lines: list[Row]) -> Row:
    """The headings that one row, or several, spell out."""
    stacks = ([line[j] for line in lines if j < len(line)] for j in range(max(map(len, lines))))
    return tuple(
        " ".join(" ".join(c for c in stack if not is_missing(c)).split()) for stack in stacks
    )
