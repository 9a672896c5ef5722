"""The list of inputs."""

from collections.abc import Sequence

from store_tui.ui.widgets.listing import Listing
from store_tui.views.blocks import Line, ResultTable, Span, text_of
from store_tui.views.text import clip_middle


class InputList(Listing):
    """Its last line has the name of the selected input, where the row has no room for all of it."""

    footer_height = 1

    def show(self, table: ResultTable, keys: Sequence[str] = (), select: str | None = None) -> None:
        """A nudge changes one row, and only that is repainted."""
        if keys != self._keys or select is not None:
            super().show(table, keys, select)
            return
        changed = [
            n for n, (old, new) in enumerate(zip(self.table.rows, table.rows, strict=True)) if old != new
        ]
        if changed or table.columns != self.table.columns:
            header = self.header_line()
            self.table, self._columns = table, None
            if header == self.header_line():
                self.refresh_lines(*changed)
            else:
                self.refresh()

    def footer_line(self, index: int) -> Line:
        if not self.length:
            return []
        label = text_of(self.table.rows[self.cursor][0])
        if any(label in span.text for span in self.line(self.cursor)):
            return []
        return [Span(clip_middle(self.text_layout(self.text_width).spell(label), self.text_width), "dim")]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Left and right are the screen's, to nudge with."""
        return action != "pan" and super().check_action(action, parameters)
