"""How much the reader takes in. Each limit is checked before the memory is spent."""

from ..._common.arguments import DataError

MAX_BYTES = 250_000_000  # of a file, and of a workbook once unpacked
MAX_ROWS = 2_000_000
MAX_CELLS = 20_000_000
MAX_COLUMNS = 2_000
MAX_TABLES = 1_000
MAX_NESTING = 100  # of JSON

# Real workbooks unpack to about 10 times their size. Small ones are let off.
MAX_UNPACKING_RATIO = 100
SMALL_WORKBOOK_BYTES = 10_000_000


def within(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise DataError(
            f"It has more than {limit:,} {what}, which is the limit. "
            "Keep only the rows and columns that you need, or count the failures per day."
        )
