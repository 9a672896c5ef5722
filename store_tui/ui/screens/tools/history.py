"""The versions of an up/down log. It is no part of the project, so it has an undo of its own."""

from typing import NamedTuple

from store_tui.workspace.table import Table


class _Version(NamedTuple):
    label: str
    table: Table
    unit: str


class LogHistory:
    def __init__(self) -> None:
        self._versions = [_Version("", Table(), "")]
        self._at = 0

    @property
    def table(self) -> Table:
        return self._versions[self._at].table

    @property
    def unit(self) -> str:
        """The unit of its times, if that is not the project's. It lasts until the log is emptied."""
        return self._versions[self._at].unit

    def add(self, label: str, table: Table, unit: str | None = None) -> None:
        version = _Version(label, table, (unit or self.unit) if table else "")
        self._at += 1
        self._versions[self._at :] = [version]

    def step(self, step: int) -> str | None:
        """Go one version back or on. The label of the change between the two, if there is one."""
        before, self._at = self._at, min(max(self._at + step, 0), len(self._versions) - 1)
        return None if before == self._at else self._versions[max(before, self._at)].label
