"""The System screen: a block diagram, edited in place."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

from textual.binding import Binding, BindingType
from textual.widget import Widget

from store_tui.core.errors import StoreError
from store_tui.core.structure import editing
from store_tui.core.structure.expression import unparse
from store_tui.core.structure.nodes import Node, Path, Ref
from store_tui.ui.dialogs.picker import Option, Picker
from store_tui.ui.item_pane import ItemPane
from store_tui.ui.items import component
from store_tui.ui.jobs import Steps
from store_tui.ui.widgets.cautions import Cautions
from store_tui.ui.widgets.drawing_view import DrawingView
from store_tui.views.diagrams import draw_blocks
from store_tui.views.items import system as system_view
from store_tui.views.numbers import probability
from store_tui.views.subject import subject_of
from store_tui.workspace.evaluation import Evaluation
from store_tui.workspace.project import Project


class SystemPane(ItemPane):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("s", "add('series')", "series", tooltip="Add a block in series with the selection"),
        Binding("p", "add('parallel')", "parallel", tooltip="Add a block in parallel with the selection"),
    ]
    manual = ("screens/system", "systems")
    sections = ("systems",)
    advice = "There is no system yet.\n\nPress n to start one."

    def __init__(self) -> None:
        super().__init__()
        self._drawing = DrawingView()
        self._cautions = Cautions()
        self._wanted: Path | None = None

    def body(self) -> Iterable[Widget]:
        return self._drawing, self._cautions

    def show_item(self, name: str, item: Any, *, is_other: bool) -> None:
        try:
            self._drawing.show(draw_blocks(item.top()), self._wanted)
        except StoreError:
            self._drawing.show(None)
        self._wanted = None
        self.compute(self._steps(self.session.evaluation, name))

    def show_problem(self, error: StoreError) -> None:
        self.set_caption(f"✗ {error}", "error")

    def action_add(self, kind: Any) -> None:
        name, path = self.item_name or "", self._drawing.selected

        def place(project: Project, block: str) -> Project:
            item: Any = project.items[name]
            edit = (
                editing.Edit(Ref(block), ())
                if path is None
                else editing.add_beside(item.top(), path, Ref(block), kind)
            )
            self._wanted = edit.selection
            return project.with_item(name, replace(item, diagram=unparse(edit.tree)))

        self._pick_block(f"Add in {kind}", place)

    def _pick_block(self, title: str, place: Callable[[Project, str], Project]) -> None:
        session = self.session

        def use(block: str) -> None:
            session.edit(f"add {block}", place(session.project, block))

        def create(text: str) -> list[Option]:
            return [
                Option(
                    f"New component {text}",
                    partial(component.new, self.shell, text or "component", place=place),
                )
            ]

        names = [name for name in session.names(("components", "systems")) if name != self.item_name]
        self.shell.ask(Picker(title, [Option(name, partial(use, name)) for name in names], create))

    def _steps(self, evaluation: Evaluation, name: str) -> Steps:
        subject = subject_of(evaluation, name)
        result = subject.result
        values = result.system.node_probabilities(subject.mission)

        def caption(node: Node, path: Path) -> str:
            return probability(*map(float, values[node]))

        yield partial(self._drawing.show, draw_blocks(result.top, caption, definitions=result.definitions))
        yield partial(self.set_caption, system_view.headline(subject), "strong")
        yield partial(self._cautions.show, system_view.cautions(subject))
