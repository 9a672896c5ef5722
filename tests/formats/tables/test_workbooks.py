import re
from datetime import date
from pathlib import Path

import pytest

from store_tui.core.errors import InputError, LimitError
from store_tui.core.progress import CancelledError, watch
from store_tui.formats.tables import FMEA, LIFE, NETWORK, limits
from tests.formats.tables.reading import answered, brief, read
from tests.formats.tables.workbooks import ods, xlsx, zipped

# A number cell of 1.234 is not ambiguous, even beside text with a decimal comma.
ROWS = [["Pump test"], ["Time (h)", "Status"], [1.234, "F"], [70, "S"], ["12,5", "F"]]
XLS = Path(__file__).with_name("pumps.xls").read_bytes()  # ROWS, written by xlwt


@pytest.mark.parametrize("content", [xlsx(Data=ROWS), ods(ROWS), XLS], ids=["xlsx", "ods", "xls"])
def test_each_format(content):
    imported = read(LIFE, content)
    assert (brief(imported), imported.lines, imported.unit) == ("1.234F 70S 12.5F", (3, 4, 5), "hours")


def test_dates_truth_values_and_a_table_away_from_the_corner():
    rows = [[], [None, "installed", "removed", "failed"], [None, date(2024, 1, 2), date(2024, 2, 1), False]]
    imported = read(LIFE, xlsx(Data=rows))
    assert (brief(imported), imported.lines) == ("30S", (3,))


def test_numbered_nodes_keep_their_names():
    rows = [["from", "to", "component", "reliability"], [1, 2, 7, 0.9]]
    assert read(NETWORK, xlsx(Data=rows)).rows == (("1", "2", "7", 0.9, False),)


def test_merged_cells_belong_to_each_row_but_add_no_rows():
    rows = [
        ["item", "failure mode", "severity"],
        ["pump", "leak", 7],
        [None, "noise"],
        [],
        ["valve", "stuck", 9],
    ]
    imported = read(FMEA, xlsx(merged=["A2:A4", "C2:C3"], Data=rows))
    found = [(row[0], row[2], row[6]) for row in imported.rows]
    assert found == [("pump", "leak", 7), ("pump", "noise", 7), ("valve", "stuck", 9)]


def test_the_only_sheet_with_the_columns_is_taken_and_told():
    imported = read(LIFE, xlsx(Notes=[["Read me"]], Empty=[], Data=ROWS))
    assert (imported.settings.sheet, imported.sheets) == ("Data", ("Notes", "Empty", "Data"))
    assert "'Data'" in imported.remarks[0]


def test_a_choice_of_sheets_is_a_question():
    content = xlsx(Pumps=ROWS, Valves=[[5], [6]])
    assert brief(answered(LIFE, content, "sheet", "Valves")) == "5F 6F"
    assert brief(read(LIFE, content, sheet="2")) == "5F 6F"
    with pytest.raises(InputError, match="no sheet 'Valve'; did you mean 'Valves'"):
        read(LIFE, content, sheet="Valve")


@pytest.mark.parametrize("rows", [[["time"], [5], ["#DIV/0!"], [6]], [["time"], [5], ["#DIV/0!"]]])
def test_an_error_value_is_a_bad_cell_and_not_a_blank_row(rows):
    with pytest.raises(InputError, match=re.escape("row 3, column 1 ('time'): '#DIV/0!' is not a number")):
        read(LIFE, xlsx(Data=rows))


@pytest.mark.parametrize(
    "content", [xlsx(Data=ROWS)[:200], XLS[:700], zipped({"word/document.xml": "<a/>"})], ids=range(3)
)
def test_a_damaged_workbook_is_refused(content):
    with pytest.raises(InputError, match=r"data\.csv: .*damaged"):
        read(LIFE, content)


def test_a_slow_workbook_is_stopped(monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_SECONDS", -1)
    with pytest.raises(LimitError, match="not read within"):
        read(LIFE, xlsx(Data=ROWS))


def test_reading_can_be_cancelled():
    def cancel(task, fraction):
        if "workbook" in task:
            raise CancelledError

    with watch(cancel), pytest.raises(CancelledError):
        read(LIFE, xlsx(Data=ROWS))
