"""An editable table, shown as it was entered."""

from store_tui.views.blocks import Entry, Figure, LazyRows, ResultTable
from store_tui.workspace.sheet import Sheet, cell_text
from store_tui.workspace.table import Table


def input_table(title: str, sheet: Sheet, table: Table) -> ResultTable:
    """With its defaults filled in, and without the columns that hold nothing."""
    rows = [row for row in table if row != sheet.blank]
    used = [
        (index, column)
        for index, column in enumerate(sheet.columns)
        if column.required or column.default is not None or any(row[index] is not None for row in rows)
    ]

    def entries(number: int) -> list[Entry]:
        row = rows[number]
        cells = (column.default if row[index] is None else row[index] for index, column in used)
        return [
            Figure(str(cell), cell) if isinstance(cell, int | float) else cell_text(cell) for cell in cells
        ]

    return ResultTable(title, [column.title for _, column in used], LazyRows(len(rows), entries))
