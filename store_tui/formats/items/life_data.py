"""A table of life data as a data set."""

from store_tui.formats.tables import Imported
from store_tui.workspace.kinds.life_data import LifeDataSet
from store_tui.workspace.kinds.life_sheet import LIFE_SHEET
from store_tui.workspace.project import Project


def from_table(imported: Imported, name: str) -> Project:
    return Project().added(name, LifeDataSet(rows=LIFE_SHEET.table(imported.rows)))
