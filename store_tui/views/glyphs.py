"""What stands in for each sign on a terminal that shows only ASCII."""

import locale
import os
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

from rich.cells import cell_len

_SPELLINGS = str.maketrans({
    "…": "...", "→": "->", "←": "<-", "↔": "<->", "≥": ">=", "≤": "<=", "≠": "!=", "∞": "inf", "±": "+/-",
    "²": "^2", "Δ": "d", "Σ": "sum", "Φ": "Phi", "Λ": "Lambda", "√": "sqrt", "α": "alpha", "β": "beta",
    "γ": "gamma", "η": "eta", "θ": "theta", "λ": "lambda", "μ": "mu", "σ": "sigma", "τ": "tau", "φ": "phi",
    "χ": "chi", "ψ": "psi",
})  # fmt: skip

_STAND_INS = {
    sign: stand_in
    for stand_in, signs in {
        "-": "─╌┄–—−╴╶",
        "=": "━═╍≡",
        "|": "│╎┆╵╷▏▕▎",
        "#": "┃┏┓┗┛┣┫┳┻╋┠┨┯┷┝┥┰┸║╔╗╚╝╟╢╤╧█▉▊▋▌▍▀▄■◼▓",
        ">": "▸▶►→›»",
        "<": "◂◀◄←‹«",
        "^": "▴▲△↑",
        "v": "▾▼▽↓",
        "o": "●○◯•◦◌",
        "*": "◆◇★",
        "x": "✗✕×",
        ".": "·░┈",
        ":": "▒",
        "+": "✓",
        "H": "⌂",
        "@": "↺",
        "~": "…≈",
        "'": "‘’",
        '"': "“”",
        " ": "▁▂▃▅▆▇▔",
    }.items()
    for sign in signs
}


def spelt_out(text: str) -> str:
    """`text` with its Greek letters and mathematical signs as words. For prose, before it is laid out."""
    # "^v" and "<>" would pass for other keys.
    return text.replace("↑↓", "up/dn").replace("←→", "lt/rt").translate(_SPELLINGS)


def in_ascii(text: str) -> str:
    """`text` in ASCII, cell for cell, so that a finished layout keeps its shape."""
    return text if text.isascii() else "".join(map(_stand_in, text))


@lru_cache(maxsize=4096)
def _stand_in(sign: str) -> str:
    if sign.isascii():
        return sign
    if sign in _STAND_INS:
        return _STAND_INS[sign]
    if "\u2500" <= sign <= "\u257f":
        return "+"
    base = unicodedata.normalize("NFKD", sign)[0]
    return (base if base.isascii() else "?") * cell_len(sign)


def needs_ascii(environment: Mapping[str, str] = os.environ) -> bool:
    """Whether the terminal's font or the locale cannot be trusted with box and Braille characters."""
    if environment.get("TERM", "").startswith(("linux", "vt", "dumb", "ansi", "cons")):
        return True
    # Under LANG=C, Python sets LC_CTYPE to C.UTF-8 by itself, which says nothing about the terminal.
    character_type = environment.get("LC_CTYPE", "").removeprefix("C.UTF-8")
    named = environment.get("LC_ALL") or character_type or environment.get("LANG")
    if not named:
        return False
    if named in ("C", "POSIX"):
        return True
    encoding = named.partition(".")[2] or locale.getencoding()
    return "utf" not in encoding.lower()
