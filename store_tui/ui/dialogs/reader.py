"""A dialog of text to read."""

from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType

from store_tui.ui.dialogs.dialog import Dialog
from store_tui.ui.widgets.page import Page
from store_tui.views.blocks import Block


class Reader(Dialog):
    DEFAULT_CSS = "Reader { width: 100; Page { height: auto; max-height: 100%; } }"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,enter,q,question_mark,f1", "close", "close")]

    def __init__(self, title: str, blocks: Iterable[Block]) -> None:
        page = Page(blocks, focusable=True)
        super().__init__(title, page, focus=page)
