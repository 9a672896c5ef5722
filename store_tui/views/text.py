"""Users' text made safe to show, and measured in terminal cells."""

import unicodedata
from typing import Literal

from rich.cells import cell_len, set_cell_size

ELLIPSIS = "…"
# Controls, format characters (bidi, zero-width), surrogates, and line and paragraph separators.
_HIDDEN_CATEGORIES = frozenset({"Cc", "Cf", "Cs", "Zl", "Zp"})


def printable(text: str) -> str:
    r"""`text` on one line, with what would move the cursor or not be seen spelt out: `\x1b`, `\u202e`."""
    if text and unicodedata.category(text[0]).startswith("M"):
        # A mark with no letter before it would settle on whatever is drawn to its left.
        text = "◌" + text
    if text.isprintable():
        return text
    return "".join(
        c.encode("unicode_escape").decode() if unicodedata.category(c) in _HIDDEN_CATEGORIES else c
        for c in text
    )


def clip(text: str, width: int) -> str:
    """Printable `text` in at most `width` cells, ending in an ellipsis if some is lost."""
    text = printable(text)
    if cell_len(text) <= width:
        return text
    return set_cell_size(text, width - 1).rstrip() + ELLIPSIS if width > 0 else ""


def clip_middle(text: str, width: int) -> str:
    """Like `clip`, but keeping the end, which is where names such as `feed_pump_a` tend to differ."""
    text = printable(text)
    if cell_len(text) <= width:
        return text
    start = len(text)
    while cell_len(text[start - 1 :]) <= width // 3:
        start -= 1
    return clip(text, width - cell_len(text[start:])) + text[start:]


def pad(text: str, width: int, align: Literal["left", "centre", "right"] = "left") -> str:
    """Printable `text` in exactly `width` cells."""
    text = clip(text, width)
    spare = max(width - cell_len(text), 0)
    before = {"left": 0, "centre": spare // 2, "right": spare}[align]
    return " " * before + text + " " * (spare - before)
