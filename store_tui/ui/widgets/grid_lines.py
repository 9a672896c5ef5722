"""How the rows of a grid look."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate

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
        stretching = [index for index, column in enumerate(columns) if type(column) is Column]
        spare = max(self.width - self.gutter - sum(widths) - _GAP * len(widths), 0)
        for index in stretching:
            widths[index] += min(spare // len(stretching), widths[index])
        return [max(min(width, self.width - self.gutter - _GAP), 1) for width in widths]

    def right_edges(self) -> list[int]:
        return list(accumulate((width + _GAP for width in self.widths[self.first :]), initial=self.gutter))[
            1:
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
            look = looks.get(index, "")
            if not isinstance(look, str):
                spans += [Span("[", "key"), *look, Span("]", "key")]
                continue
            column, cell = self.sheet.columns[index], row[index]
            implied = cell is None and row != self.sheet.blank
            text = cell_text(column.default if implied else cell)
            if len(text) > width and isinstance(cell, float):
                text = brief(cell, max(width - 6, 1))
            own = "error" if index in faults else "dim" if implied else ""
            mark = "✗" if index in faults else " "
            spans.append(Span(f"{mark}{_aligned(text, column, width)} ", f"{own} {role} {look}"))
        return spans


def _aligned(text: str, column: Column, width: int) -> str:
    return pad(text, width, "right" if isinstance(column, FormulaColumn) else "left")
