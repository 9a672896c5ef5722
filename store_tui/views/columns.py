"""A result table fitted to a width, one line at a time."""

from collections.abc import Callable, Sequence

from rich.cells import cell_len

from store_tui.views.blocks import Entry, Figure, Line, ResultTable, Span, text_of
from store_tui.views.text import pad, printable

_NARROWEST_TEXT = 10
_SAMPLE = 300


class Columns:
    """Leaves out spare columns, clips text, closes the gaps and rounds numbers, until the table fits.
    A number is never clipped: where all that is not enough, `width` is more than was asked for.
    """

    def __init__(self, table: ResultTable, width: int, spell: Callable[[str], str] = str) -> None:
        self._table, self._spell = table, spell
        rows = table.rows
        sample = list(rows) if len(rows) <= 2 * _SAMPLE else [*rows[:_SAMPLE], *rows[-_SAMPLE:]]
        for terse in (False, True):
            self._terse = terse
            self._measure(sample)
            self._fit(width)
            if self._total() <= width:
                break
        self.width = max(width, self._total())

    def header(self) -> Line:
        return self._line([Span(title, "header") for title in self._table.columns])

    def row(self, index: int) -> Line:
        return self._line(self._table.rows[index])

    def _text(self, entry: Entry) -> str:
        return self._spell((self._terse and isinstance(entry, Figure) and entry.terse) or text_of(entry))

    def _length(self, entry: Entry) -> int:
        return cell_len(printable(self._text(entry)))

    def _measure(self, rows: Sequence[Sequence[Entry]]) -> None:
        self._widths = dict(enumerate(map(self._length, self._table.columns)))
        self._numeric: set[int] = set()
        self._gap = 2
        for row in rows:
            for index, entry in enumerate(row if len(row) == len(self._widths) else row[:-1]):
                self._widths[index] = max(self._widths[index], self._length(entry))
                if isinstance(entry, Figure):
                    self._numeric.add(index)

    def _total(self) -> int:
        return sum(self._widths.values()) + self._gap * (len(self._widths) - 1)

    def _fit(self, width: int) -> None:
        for title in self._table.spare:
            if self._total() > width and title in self._table.columns:
                del self._widths[self._table.columns.index(title)]
        texts = [index for index in self._widths if index not in self._numeric]
        for index in texts:
            self._widths[index] = min(self._widths[index], max(width, _NARROWEST_TEXT))
        while texts and self._total() > width:
            widest = max(texts, key=self._widths.__getitem__)
            if self._widths[widest] <= _NARROWEST_TEXT:
                break
            self._widths[widest] -= 1
        if self._total() > width:
            self._gap = 1

    def _line(self, row: Sequence[Entry]) -> Line:
        runs_on = len(row) < len(self._table.columns)
        spans: list[Span] = []
        used = 0
        for index, entry in enumerate(row):
            if runs_on and index == len(row) - 1:
                shown = pad(self._text(entry), self.width - used)
            elif index in self._widths:
                width = max(self._widths[index], self._length(entry) if isinstance(entry, Figure) else 0)
                align_right = index in self._numeric
                shown = pad(self._text(entry), width, "right" if align_right else "left") + " " * self._gap
            else:
                continue
            spans.append(Span(shown, "" if isinstance(entry, str) else entry.role))
            used += cell_len(shown)
        return spans
