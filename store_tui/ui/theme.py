"""How each role of text looks, and what a limited terminal gets."""

import os
from collections.abc import Mapping
from functools import cache

from rich.segment import Segment
from rich.style import Style
from textual.color import Color
from textual.filter import LineFilter

from store_tui.views.glyphs import in_ascii

THEMES = {"dark": "textual-dark", "light": "textual-light", "terminal": "ansi-dark"}

# In the order of THEMES. Whatever matters is also told by a sign or by bold or reverse text.
_ROLES = {
    "dim": ("#9aa0a6", "#5f6368", "none"),
    "heading": ("bold #8ab4f8", "bold #174ea6", "bold cyan"),
    "header": ("bold #9aa0a6", "bold #5f6368", "bold"),
    "strong": ("bold", "bold", "bold"),
    "key": ("bold #fdd663", "bold #8a4b00", "bold yellow"),
    "good": ("#81c995", "#0d652d", "green"),
    "warning": ("#fdd663", "#8a4b00", "yellow"),
    "error": ("#f28b82", "#b3261e", "bold red"),
    "wire": ("#9aa0a6", "#5f6368", "none"),
    "border": ("#9aa0a6", "#5f6368", "none"),
    "bracket": ("#80868b", "#70757a", "none"),
    "name": ("bold", "bold", "bold"),
    "value": ("#81c995", "#0d652d", "green"),
    "mark": ("#fdd663", "#8a4b00", "yellow"),
    "lit": ("bold #f28b82", "bold #b3261e", "bold red"),
    "selected": ("bold #8ab4f8", "bold #174ea6", "bold cyan"),
    "current": ("bold on #26344d", "bold on #c6d7f5", "bold"),
    "marked": ("on #3c4043", "on #c9ccd1", "underline"),
    "cursor": ("reverse", "reverse", "reverse"),
    "entry": ("underline", "underline", "underline"),
    "series0": ("#8ab4f8", "#1a56c4", "cyan"),
    "series1": ("#fcad70", "#b34700", "yellow"),
    "series2": ("#81c995", "#0d652d", "green"),
    "series3": ("#ff8bcb", "#b80672", "magenta"),
    "series4": ("#78d9ec", "#007b83", "blue"),
    "series5": ("#f28b82", "#b3261e", "red"),
}


@cache
def style_of(roles: str, theme: str) -> Style:
    """The style of one or more roles, separated by spaces, under the Textual theme of that name."""
    column = list(THEMES.values()).index(theme)
    return sum((Style.parse(_ROLES[role][column]) for role in roles.split() if role in _ROLES), Style())


def default_theme(environment: Mapping[str, str] = os.environ) -> str:
    """The terminal's own colours where it has only sixteen, or is to show none."""
    if environment.get("STORE_TUI_THEME") in THEMES:
        return environment["STORE_TUI_THEME"]
    rich_in_colour = environment.get("COLORTERM") or "256" in environment.get("TERM", "256")
    return "dark" if rich_in_colour and "NO_COLOR" not in environment else "terminal"


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(in_ascii(text), style) for text, style, _ in segments]
