"""One line of text whose parts can be clicked: the title, the tabs and the footer."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from string import digits
from typing import NamedTuple

from rich.cells import cell_len

from store_tui.ui.widgets.line_view import LineView
from store_tui.views.blocks import Line, Span
from store_tui.views.text import clip


class Part(NamedTuple):
    text: str
    role: str = ""
    on_click: Callable[[], object] | None = None


Parts = Callable[[int], Iterable[Part]]
"""The parts for a given width."""


class Bar(LineView):
    DEFAULT_CSS = "Bar { height: 1; width: 1fr; }"

    def __init__(self, parts: Parts, *, id: str | None = None) -> None:
        super().__init__(id=id)
        self._parts = parts
        self._shown: list[Part] = []

    def update(self) -> None:
        """Ask for the parts again, and repaint only if they look different."""
        before, self._shown = self.line(0), list(self._parts(self.text_width))
        if self.line(0) != before:
            self.refresh()

    def on_resize(self) -> None:
        self.update()

    @property
    def length(self) -> int:
        return 1

    def line(self, index: int) -> Line:
        return [Span(part.text, part.role) for part in self._shown]

    def clicked(self, index: int, x: int, *, twice: bool) -> None:
        for part in self._shown:
            x -= cell_len(part.text)
            if x < 0:
                if part.on_click:
                    part.on_click()
                return


def width_of(parts: Iterable[Part]) -> int:
    return sum(cell_len(part.text) for part in parts)


def spread(left: Sequence[Part], right: Sequence[Part], width: int) -> list[Part]:
    """`left` and `right` at the two ends of the line. The left gives way."""
    free = width - width_of(right) - bool(right)
    parts = []
    for part in left:
        parts.append(part._replace(text=clip(part.text, free)))
        free -= cell_len(parts[-1].text)
    return [*parts, Part(" " * (free + bool(right))), *right]


def tabs(
    titles: Sequence[str], current: int | None, choose: Callable[[int], object], width: int
) -> list[Part]:
    """A row of tabs, with the current one in brackets. Where they do not all fit, the current one does."""
    gap = " " if sum(map(cell_len, titles)) + 2 * len(titles) <= width else ""
    first = 0
    while (
        first < (current or 0)
        and sum(cell_len(t) + 1 for t in titles[first : (current or 0) + 1]) + 4 > width
    ):
        first += 1
    parts = [Part("◂", "key")] if first else []
    for index in range(first, len(titles)):
        follows_current = index - 1 == current
        if index == current:
            text, role = f"[{titles[index]}]", "selected current"
        else:
            text, role = ("" if follows_current and not gap else " ") + titles[index] + gap, "dim"
        key = text.removesuffix(text.lstrip().lstrip(digits)) if text.lstrip()[:1].isdigit() else ""
        parts += [
            Part(key, "key", partial(choose, index)),
            Part(text[len(key) :], role, partial(choose, index)),
        ]
    return parts if width_of(parts) <= width else spread(parts, [Part("▸", "key")], width)
