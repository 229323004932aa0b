"""The public path to chapter 09's worksheet, whose code is in `own_data/worksheet/`."""

from .own_data.worksheet import Worksheet, decide, findings, pictures

__all__ = ["Worksheet", "decide", "findings", "pictures"]
__path__: list[str] = []  # it was released as a folder, whose modules `_common/moved.py` finds
