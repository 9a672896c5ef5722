"""A result table in which one row is selected."""

from collections.abc import Callable, Iterable, Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.geometry import Size

from store_tui.ui.widgets.line_view import LineView
from store_tui.views.blocks import Line, ResultTable, Span, text_of
from store_tui.views.columns import Columns
from store_tui.views.terminal import wrap
from store_tui.views.text import clip

_GUTTER = 2


class Listing(LineView, can_focus=True):
    """`moved` is called when the user selects another row, and `chosen` on a double click."""

    DEFAULT_CSS = "Listing { height: 1fr; width: 1fr; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", show=False),
        Binding("pageup", "turn(-1)", show=False),
        Binding("pagedown", "turn(1)", show=False),
        Binding("home", "move(-1000000000)", show=False),
        Binding("end", "move(1000000000)", show=False),
        Binding("left", "pan(-8)", show=False),
        Binding("right", "pan(8)", show=False),
    ]
    has_header = True

    def __init__(
        self,
        moved: Callable[[], object] = lambda: None,
        chosen: Callable[[], object] = lambda: None,
        *,
        id: str | None = None,
    ) -> None:
        super().__init__(id=id)
        self.table = ResultTable("", (), ())
        self.cursor = 0
        self._keys: Sequence[str] = ()
        self._moved, self._chosen = moved, chosen
        self._columns: tuple[int, Columns] | None = None

    @property
    def key(self) -> str | None:
        """The key of the selected row."""
        return self._keys[self.cursor] if self.cursor < len(self._keys) else None

    def show(self, table: ResultTable, keys: Sequence[str] = (), select: str | None = None) -> None:
        """With `keys`, one a row, the selection stays on its row, or goes to that of `select`."""
        wanted = self.key if select is None else select
        resized = len(table.rows) != self.length
        self.table, self._keys, self._columns = table, keys, None
        self.cursor = keys.index(wanted) if wanted in keys else max(min(self.cursor, self.length - 1), 0)
        self.reveal(self.cursor)
        self.refresh(layout=resized and self.styles.is_auto_height)

    def select(self, key: str | None) -> None:
        """Move to the row of `key`, if there is one."""
        if key in self._keys and key != self.key:
            self.cursor = self._keys.index(key)
            self.reveal(self.cursor)
            self.refresh()

    @property
    def length(self) -> int:
        return len(self.table.rows)

    def exports(self) -> list[ResultTable]:
        return [self.table]

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return self.length + self.has_header

    def header_line(self) -> Line:
        return [Span(" " * _GUTTER), *self._fitted().header()]

    def line(self, index: int) -> Line:
        row = self._fitted().row(index)
        if index != self.cursor:
            return [Span(" " * _GUTTER), *row]
        look = "current" if self.is_active else "strong"
        return [Span("▸ ", f"selected {look}"), *(Span(text, f"{role} {look}") for text, role in row)]

    def clicked(self, index: int, x: int, *, twice: bool) -> None:
        self.action_move(index - self.cursor)
        if twice:
            self._chosen()

    def action_move(self, rows: int) -> None:
        before, self.cursor = self.cursor, max(min(self.cursor + rows, self.length - 1), 0)
        if self.cursor != before:
            self.reveal(self.cursor)
            self.refresh_lines(before, self.cursor)
            self._moved()

    def action_turn(self, pages: int) -> None:
        self.action_move(pages * self.room)

    def action_pan(self, cells: int) -> None:
        self.scroll_lines_to(
            self.top, min(self.left + cells, self._fitted().width + _GUTTER - self.text_width)
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """Where there is nothing to scroll, the keys are left for the screen."""
        if action == "pan":
            return self.left > 0 or self._fitted().width + _GUTTER > self.text_width
        return action != "turn" or self.length > self.room

    def on_resize(self) -> None:
        self.left = 0
        self.reveal(self.cursor)

    def _fitted(self) -> Columns:
        width = self.text_width - _GUTTER
        if self._columns is None or self._columns[0] != width:
            self._columns = width, Columns(self.table, width, self.text_layout(width).spell)
        return self._columns[1]


class ModelList(Listing):
    """A ranking of models. The footer says that the arrows choose among them."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("up", "move(-1)", "model", key_display="↑↓")]


class Menu(Listing):
    """Labels with details. The last lines have the selected one's detail, if its row cuts that short."""

    footer_height = 2

    def offer(self, entries: Iterable[tuple[str, str]]) -> None:
        self.show(ResultTable("Choices", ("", ""), [(label, Span(text, "dim")) for label, text in entries]))

    def footer_line(self, index: int) -> Line:
        width = self.text_width - _GUTTER
        detail = (
            self.text_layout(width).spell(text_of(self.table.rows[self.cursor][1])) if self.length else ""
        )
        if not detail or any(detail in span.text for span in self.line(self.cursor)):
            return ()
        first, *rest = wrap(detail, width)
        return [Span(" " * _GUTTER + (clip(" ".join(rest), width) if index else first))]
