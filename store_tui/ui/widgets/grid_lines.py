"""How the rows of a grid look."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Self

from store_tui.views.blocks import Line, Span
from store_tui.views.numbers import brief
from store_tui.views.text import pad
from store_tui.workspace.sheet import Column, FormulaColumn, Sheet, cell_text
from store_tui.workspace.table import Row

_GAP = 2


@dataclass(frozen=True)
class GridLines:
    """The columns of `sheet` from `first` on, beside a gutter of row numbers. Text takes spare room."""

    sheet: Sheet
    row_count: int
    width: int
    first: int = 0

    @property
    def gutter(self) -> int:
        return max(len(str(self.row_count + 1)), 2) + 2

    @property
    def widths(self) -> list[int]:
        columns = self.sheet.columns
        widths = [max(column.width, len(column.title)) for column in columns]
        stretching = [index for index, column in enumerate(columns) if column.stretches]
        spare = max(self.width - self.gutter - sum(widths) - _GAP * len(widths), 0)
        for index in stretching:
            widths[index] += min(spare // len(stretching), widths[index])
        return [max(min(width, self.width - self.gutter - _GAP), 1) for width in widths]

    def column_at(self, x: int) -> int:
        return self.first + bisect_right(self._right_edges(), x)

    def revealing(self, column: int) -> Self:
        """Scrolled no further than it takes to show `column`."""
        lines = replace(self, first=min(self.first, column))
        while lines.first < column and not lines.shows(column):
            lines = replace(lines, first=lines.first + 1)
        return lines

    def shows(self, column: int) -> bool:
        return self._right_edges()[column - self.first] <= self.width

    def _right_edges(self) -> list[int]:
        return [
            self.gutter + edge for edge in accumulate(width + _GAP for width in self.widths[self.first :])
        ]

    def header(self) -> Line:
        spans = [Span(pad("◂" if self.first else "", self.gutter), "key")]
        for column, width in list(zip(self.sheet.columns, self.widths, strict=True))[self.first :]:
            spans.append(Span(f" {_aligned(column.title, column, width)} ", "header"))
        return spans

    def row(
        self,
        label: Span,
        row: Row,
        faults: Mapping[int, str],
        looks: Mapping[int, str | Line],
        role: str = "",
    ) -> Line:
        """`looks` gives a cell a role of its own, or a line to show in its place."""
        spans = [Span(pad(label.text, self.gutter - 1, "right") + " ", label.role)]
        for index, width in list(enumerate(self.widths))[self.first :]:
            spans += self.cell(row, index, width, index in faults, looks.get(index, ""), role)
        return spans

    def cell(self, row: Row, index: int, width: int, at_fault: bool, look: str | Line, role: str) -> Line:
        """`width` cells of text, between two for marks."""
        if not isinstance(look, str):
            return [Span("[", "key"), *look, Span("]", "key")]
        column, cell = self.sheet.columns[index], row[index]
        implied = cell is None and row != self.sheet.blank
        text = cell_text(column.default if implied else cell)
        if len(text) > width and isinstance(cell, float):
            text = brief(cell, max(width - 6, 1))
        own = "error" if at_fault else "dim" if implied else ""
        return [Span(f"{'✗' if at_fault else ' '}{_aligned(text, column, width)} ", f"{own} {role} {look}")]


def _aligned(text: str, column: Column, width: int) -> str:
    return pad(text, width, "right" if isinstance(column, FormulaColumn) else "left")
