"""Chapter 09's worksheet: a reader's choices, and the words and pictures that the report shares."""

from ...deciding.decision import decide
from . import findings, pictures
from .session import Worksheet

__all__ = ["Worksheet", "decide", "findings", "pictures"]
