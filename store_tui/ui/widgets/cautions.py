"""The warnings under a result."""

from collections.abc import Iterable

from textual.geometry import Size

from store_tui.ui.widgets.line_view import LineView
from store_tui.views.blocks import Line, Note, Span
from store_tui.views.terminal import SIGNS
from store_tui.views.text import clip


class Cautions(LineView):
    """Takes up to a sixth of the terminal. Where that is too little, each note gets one line, and the last
    line says how to read them all.
    """

    DEFAULT_CSS = "Cautions { height: auto; width: 1fr; padding-left: 1; }"

    def __init__(self) -> None:
        super().__init__()
        self.notes: list[Note] = []

    def show(self, notes: Iterable[Note | str]) -> None:
        """Plain text is a warning."""
        notes = [Note(note, "warning") if isinstance(note, str) else note for note in notes]
        if notes != self.notes:
            self.notes = notes
            self.refresh(layout=True)

    @property
    def length(self) -> int:
        return len(self._lines(self.text_width))

    def line(self, index: int) -> Line:
        return self._lines(self.text_width)[index]

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._lines(max(width - 1, 1)))

    def _lines(self, width: int) -> list[Line]:
        layout, most = self.text_layout(width), max((self.app.size.height - 1) // 6, 1)
        lines = [line for note in self.notes[: most + 1] for line in layout.lines([note])]
        if len(lines) <= most:
            return lines
        shown = self.notes[:most]
        more = f" w shows all {len(self.notes)}" if len(self.notes) > 1 else " w shows all"
        ends = [""] * (len(shown) - 1) + [more]
        return [
            [
                Span(clip(SIGNS.get(note.level, "") + layout.spell(note.text), width - len(end)), note.level),
                Span(end, "key"),
            ]
            for note, end in zip(shown, ends, strict=True)
        ]
