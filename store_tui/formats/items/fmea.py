"""A table as an FMEA worksheet, and a worksheet as CSV."""

from store_tui.formats.tables import Imported, write_csv
from store_tui.workspace.kinds.fmea import ACTION, FMEA_SHEET, FailureMode, Worksheet
from store_tui.workspace.project import Project


def from_table(imported: Imported, name: str) -> Project:
    return Project().added(name, Worksheet(rows=FMEA_SHEET.table(imported.rows)))


def as_csv(worksheet: Worksheet) -> str:
    """Every row, with each RPN after its ratings. Raises CellError for a cell that could not be read back."""
    keys = FMEA_SHEET.keys
    modes = (FailureMode.of(row) for _, row in FMEA_SHEET.checked(worksheet.rows))
    return write_csv(
        [*keys[:ACTION], "rpn", *keys[ACTION:], "rpn_after"],
        ([*mode.cells[:ACTION], mode.rpn, *mode.cells[ACTION:], mode.rpn_after] for mode in modes),
    )
