"""Released as `srgm_lib.papers.ledger`."""

from ..audit.recompute import ledger
from ..papers.printed import published

__all__ = ["ledger", "published"]
