"""What all screens share: the open workspace, and the items that the user last looked at."""

from collections.abc import Callable, Collection

from store_tui.workspace.evaluation import Evaluation
from store_tui.workspace.item import Item
from store_tui.workspace.project import Project
from store_tui.workspace.workspace import Workspace


class Session:
    """Every edit goes through here, which is why every edit can be undone. `changed` is called after each."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self.workspace = Workspace()
        self._recent: dict[str, None] = {}
        self._changed = changed

    @property
    def project(self) -> Project:
        return self.workspace.project

    @property
    def evaluation(self) -> Evaluation:
        return self.workspace.evaluation

    @property
    def last_selected(self) -> str | None:
        return next(reversed(self._recent), None)

    def open(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._recent.clear()
        self._changed()

    def edit(self, label: str, project: Project, *, select: str | None = None) -> None:
        """`label` follows "Undid: ", as in "sort pump_tests"."""
        self.workspace.edit(label, project)
        if select is not None:
            self.select(select)
        self._changed()

    def update(self, label: str, name: str, item: Item) -> None:
        self.edit(label, self.project.with_item(name, item))

    def add(self, name: str, item: Item) -> None:
        self.edit(f"add {name}", self.project.added(name, item), select=name)

    def undo(self) -> str | None:
        label = self.workspace.undo()
        self._changed()
        return label

    def redo(self) -> str | None:
        label = self.workspace.redo()
        self._changed()
        return label

    def select(self, name: str) -> None:
        self._recent.pop(name, None)
        self._recent[name] = None

    def names(self, sections: Collection[str]) -> list[str]:
        return [name for name, item in self.project.items.items() if item.section in sections]

    def current(self, sections: Collection[str]) -> str | None:
        """The item of these kinds that was selected last, or else the first."""
        items = self.project.items
        names = (name for name in (*reversed(self._recent), *items) if name in items)
        return next((name for name in names if items[name].section in sections), None)
