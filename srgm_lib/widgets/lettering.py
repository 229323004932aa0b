"""Labels: text, with simple mathematics between dollar signs. \\$ is a dollar sign."""

import re
from collections import deque
from functools import lru_cache

from matplotlib.mathtext import get_unicode_index

Run = tuple[str, str]  # some text, and its styles: any of "i", "sub" and "sup"

# As in Pandoc, "from $5 to $6" holds no mathematics.
_MATHS = re.compile(r"(?<!\\)\$(?!\s)([^$]+?)(?<![\s\\])\$(?!\d)")
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.")
_ACCENTS = {r"\hat": "\u0302", r"\tilde": "\u0303", r"\bar": "\u0304", r"\dot": "\u0307"}
_UPRIGHT = (r"\mathrm", r"\text", r"\operatorname")
_SIGNS = {"-": "−", r"\,": " ", r"\;": " ", "\\ ": " ", r"\!": "", r"\left": "", r"\right": ""}


def for_matplotlib(label: str) -> str:
    """The label, with every dollar sign that is not around mathematics escaped."""
    pieces = []
    for piece, is_maths in _pieces(label):
        if is_maths:
            pieces.append(f"${piece}$")
        else:
            pieces.append(piece.replace(r"\$", "$").replace("$", r"\$"))
    return "".join(pieces)


@lru_cache(1024)
def runs(label: str) -> tuple[Run, ...]:
    """The label as stretches of styled text, for a browser."""
    found: list[Run] = []
    for piece, is_maths in _pieces(label):
        if is_maths:
            found += _group(deque(_TOKEN.findall(piece)), "", italic=True)
        elif piece:
            found.append((piece.replace(r"\$", "$"), ""))
    return tuple(found)


def _pieces(label: str) -> list[tuple[str, bool]]:
    """The label's pieces, each with whether it is mathematics. Text and mathematics alternate."""
    return [(piece, i % 2 == 1) for i, piece in enumerate(_MATHS.split(str(label)))]


def _group(tokens: deque[str], place: str, italic: bool) -> list[Run]:
    """Use up the tokens as far as the closing brace, or the end."""
    found: list[Run] = []
    while tokens:
        token = tokens.popleft()
        if token == "}":
            break
        found += _atom(token, tokens, place, italic)
    return found


def _atom(token: str, tokens: deque[str], place: str, italic: bool) -> list[Run]:
    def argument(place: str = place, italic: bool = italic) -> list[Run]:
        while tokens and tokens[0] == " ":
            tokens.popleft()
        following = tokens.popleft() if tokens else ""
        return _atom(following, tokens, place, italic)

    def bracketed(part: list[Run]) -> list[Run]:
        return [("(", place), *part, (")", place)] if len(part) > 1 else part

    if token == "{":
        return _group(tokens, place, italic)
    if token in ("_", "^"):
        return argument("sub" if token == "_" else "sup")
    if token in _UPRIGHT:
        return argument(italic=False)
    if token in _ACCENTS:
        return [(text + _ACCENTS[token], style) for text, style in argument()]
    if token == r"\frac":
        return [*bracketed(argument()), ("/", place), *bracketed(argument())]
    if token == r"\sqrt":
        return [("√", place), *bracketed(argument())]
    text = _SIGNS.get(token, token)
    if text.startswith("\\"):
        try:
            text = chr(get_unicode_index(text))
        except ValueError:
            text = text[1:]  # a function, such as \ln
    if italic and len(text) == 1 and text.isalpha():
        return [(text, f"i {place}".strip())]
    return [(text, place)]
