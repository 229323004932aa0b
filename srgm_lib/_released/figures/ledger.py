"""Released as `srgm_lib.figures.ledger`."""

from ...audit.overview import counts, findings, summary, tolerance_panel

__all__ = ["counts", "findings", "summary", "tolerance_panel"]
