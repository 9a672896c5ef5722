"""Life data in the forms people have. The expected rows are read off each input by eye."""

import re

import pytest

from store_tui.core.errors import InputError
from store_tui.formats.tables import LIFE, AmbiguityError
from tests.formats.tables.reading import answered, brief, question, read

SAME_UNITS = {
    "clean": "time,status\n12.5,F\n1340.25,S\n70,F\n",
    "crlf": "time,status\r\n12.5,F\r\n1340.25,S\r\n70,F",
    "cr": "time,status\r12.5,F\r1340.25,S\r70,F\r",
    "doubled cr": "time,status\r\r\n12.5,F\r\r\n1340.25,S\r\r\n70,F\r\r\n",
    "semicolons": "Time;Status\n12,5;F\n1.340,25;S\n70;F\n",
    "tabs": "TIME\tSTATUS\n12,5\tf\n1 340,25\ts\n70\tf\n",
    "spaces": "time status\n12,5 F\n1340,25 S\n70 F\n",
    "aligned": "Time to failure   State F or S\n   12.5   F\n1340.25   S\n     70   F\n",
    "unit between spaces": "Time (h) Status\n12.5 F\n1340.25 S\n70 F\n",
    "markdown": "| time | status |\n|---|---|\n| 12.5 | F |\n| 1340.25 | S |\n| 70 | F |\n",
    "quoted": '"time", "status"\n"12.5", "F"\n"1,340.25", "S"\n"70", "F"\n',
    "quoted decimal commas": 'time,status\n"12,5",F\n"1340,25",S\n70,F\n',
    "swiss": "time;status\n12.5;F\n1’340.25;S\n7e1;F\n",
    "sep line": "sep=;\ntime;status\n12,5;F\n1340,25;S\n70;F\n",
    "title": "Pump test, rig 2\n2024-03-01\n\ntime,status\n12.5,F\n\n1340.25,S\n,\n70,F\n",
    "comments": "# rig 2\ntime,status\n12.5,F\n# moved\n1340.25,S\n70,F\n",
    "units row": "time,status\nh,-\n12.5,F\n1340.25,S\n70,F\n",
    "units in cells": "time,status\n12.5 h,F\n1340.25h,S\n70 hours,F\n",
    "clock": "time,status\n12:30,F\n1340:15:00,S\n70:00,F\n",
    "header twice": "time,status\n12.5,F\ntime,status\n1340.25,S\n70,F\n",
    "total and note": "id,time,status\na,12.5,F\nb,1340.25,S\nc,70,F\nTotal,1422.75,\nChecked by the lab\n",
    "extra columns": "serial,status,site,hours\n#1,Failed,x,12.5\n#2,Suspended,y,1340.25\n#3,failure,z,70\n",
    "offset": ",,\n,time,status\n,12.5,F\n,1340.25,S\n,70,F\n",
    "no header": "12.5,F\n1340.25,S\n70,F\n",
    "no header, title": "Pump test 2024\n12.5 F\n1340.25 S\n70 F\n",
    "no header, status first": "F;12,5\nS;1340,25\nF;70\n",
    "no header, numbered": "1,12.5,F\n2,1340.25,S\n3,70,F\n",
    "unknown names": "Aika;Tila\n12,5;F\n1340,25;S\n70;F\n",
    "unknown status name": "time,result\n12.5,failed\n1340.25,still running\n70,failed\n",
    "plus": "12.5\n1340.25+\n70\n",
    "plus, decimal commas": "Failure times\n12,5\n1340,25 +\n70\n",
    "one line": "12.5, 1340.25+, 70",
    "several on a line": "12,5 1340,25+\n70\n",
    "only suspensions marked": "time,status\n12.5,\n1340.25,S\n70,\n",
    "censored": "time,censored\n12.5,0\n1340.25,1\n70,0\n",
    "right censored": "time,right_censored\n12.5,no\n1340.25,yes\n70,no\n",
    "event": "time,event\n12.5,1.0\n1340.25,0.0\n70,1.0\n",
    "failed": "time,Failed?\n12.5,TRUE\n1340.25,FALSE\n70,TRUE\n",
    "T and F": "time,event\n12.5,T\n1340.25,F\n70,T\n",
    "legend": "time,status (0 = failed)\n12.5,0\n1340.25,1\n70,0\n",
    "in the mode": "time,mode\n12.5,seal\n1340.25,censored\n70,shaft\n",
    "pairs on a line": "12.5 F 1340.25 S\n70 F\n",
    "time by its unit": "Unit,Pump [h],Result\n101,12.5,Fail\n107,1340.25,Pass\n103,70,Fail\n",
    "quoted legend": 'time,"status (1=censored, 0=failed)"\n12.5,0\n1340.25,1\n70,0\n',
    "two lists": "failures,suspensions\n12.5,1340.25\n70,\n",
    "minitab": "Months\tCensor\n12.5\tF\n1340.25\tC\n70\tF\n",
    "r write.csv": '"","time","event"\n"1",12.5,1\n"2",1340.25,0\n"3",70,1\n',
    "r write.table": '"time" "event"\n"1" 12.5 1\n"2" 1340.25 0\n"3" 70 1\n',
    "weibull++": "State F or S\tTime to F or S (hr)\tSubset ID 1\nF\t12.5\t\nS\t1340.25\t\nF\t70\t\n",
}


@pytest.mark.parametrize("text", SAME_UNITS.values(), ids=SAME_UNITS)
def test_every_spelling_gives_the_same_units(text):
    assert brief(read(LIFE, text)) == "12.5F 1340.25S 70F"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(encoding):
    imported = read(LIFE, "Durée;état;mode\n12,5;F;fuite à l’arbre\n".encode(encoding))
    assert imported.rows == ((12.5, "F", 1, None, "fuite à l’arbre"),)


@pytest.mark.parametrize(
    "text",
    [
        "time,time_end,status,count\n10,,L,2\n10,20,I,3\n25,,F,1\n30,,S,4\n",
        "10,,L,2\n10,20,I,3\n25,,F,1\n30,,S,4\n",
        "Start,End,Frequency\n*,10,2\n10,20,3\n25,25,1\n30,*,4\n",
        "left,right,n\nNA,10,2\n10,20,3\n25,25,1\n30,Inf,4\n",
        "time,time2,event,weights\n10,1,2,2\n10,20,3,3\n25,1,1,1\n30,1,0,4\n",
        "Number in State,Last Inspected,State F or S,State End Time\n"
        "2,0,F,10\n3,10,F,20\n1,25,F,25\n4,30,S,30\n",
        "lower,upper,event,count\n0,10,Left,2\n10,20,Interval,3\n25,25,Failed,1\n30,30,right-censored,4\n",
    ],
)
def test_intervals_as_each_program_writes_them(text):
    assert brief(read(LIFE, text)) == "10L*2 10-20I*3 25F 30S*4"


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("117 279 128 5\n300 12 44 90\n7\n", "117F 279F 128F 5F 300F 12F 44F 90F 7F"),
        ("117,279,128", "117F 279F 128F"),
        ("10\t20\t30\n40\t50\t60\n", "10F 20F 30F 40F 50F 60F"),
        ("10,\n20,\n30\n", "10F 20F 30F"),
        ("61,6\n70\n78,4\n", "61.6F 70F 78.4F"),
        ("time\n1 234\n987\n12 345\n", "1234F 987F 12345F"),
        ("time\n1,234\n12,345.5\n", "1234F 12345.5F"),
        ("time\n1.234\n2.345\n", "1.234F 2.345F"),
        ("time\n1.234.567\n2.345\n", "1234567F 2345F"),
        ("50,F,2\n80,S,10\n", "50F*2 80S*10"),
        ("time,failures,suspensions\n10,2,0\n20,1,3\n", "10F*2 20F 20S*3"),
        ("time,failed,censored\n10,2,1\n20,0,1\n", "10F*2 10S 20S"),
        ("time,count\n10,2\n20,0\n30,\n", "10F*2 30F"),
        ("12.5 h\n70 h\n", "12.5F 70F"),
    ],
)
def test_lists_numbers_and_counts(text, units):
    assert brief(read(LIFE, text)) == units


@pytest.mark.parametrize(
    ("text", "field", "answer", "units"),
    [
        ("time;status\n1,234;F\n987;S\n", "decimal", "point", "1234F 987S"),
        ("time;status\n1,234;F\n987;S\n", "decimal", "comma", "1.234F 987S"),
        ("time;status\n1.234;F\n", "decimal", "comma", "1234F"),
        ("time\n987\n1.234\n", "decimal", "point", "987F 1.234F"),
        ("50,1\n20,9\n31,1\n", "delimiter", "none", "50.1F 20.9F 31.1F"),
        ("50;2\n20;9\n31;3\n", "arrangement", "columns", "50F*2 20F*9 31F*3"),
        ("50;2\n20;9\n31;3\n", "arrangement", "list", "50F 2F 20F 9F 31F 3F"),
        ("time,status\n5,1\n6,0\n", "one_means", "failed", "5F 6S"),
        ("time,censor\n5,1\n6,0\n", "one_means", "suspended", "5S 6F"),
        ("time,status\n5,1\n6,2\n", "one_means", "suspended", "5S 6F"),
        ("5.5 1\n6 0\n9 1\n", "one_means", "failed", "5.5F 6S 9F"),
        ("time,flag\n5,1\n6,0\n", "columns.status", "none", "5F 6F"),
        ("time,side\n5,L\n7,R\n", "columns.status", "none", "5F 7F"),
        ("time,status,Units tested\n5,F,3\n7,S,12\n", "columns.count", "3", "5F*3 7S*12"),
        ("hours,cycles\n5,100\n6,130\n", "columns.time", "2", "100F 130F"),
        ("n,time\n1,5\n2,9\n3,4\n", "columns.count", "none", "5F 9F 4F"),
        ("2,F,50\n10,S,80\n", "columns.time", "3", "50F 80S"),
        ("start,duration\n5,100\n6,130\n", "columns.start", "none", "100F 130F"),
        ("start,stop,event\n5,20,1\n8,30,0\n", "pair", "service", "15F 22S"),
        ("install date,failure date\n44200,44210\n", "pair", "service", "10F"),
        ("installed,failed\n01/02/2024,03/02/2024\n", "date_order", "dmy", "2F"),
        ("installed,failed\n01/02/2024,03/02/2024\n", "date_order", "mdy", "60F"),
        ("failure date\n2024-01-11\n", "origin", "2024-01-01", "10F"),
        ("start,end\n2024-01-01,2024-01-03\n2024-01-01,\n", "as_of", "2024-02-01", "2F 31S"),
    ],
)
def test_an_ambiguous_file_is_a_question(text, field, answer, units):
    assert brief(answered(LIFE, text, field, answer)) == units


def test_a_question_names_the_file_the_place_the_cause_and_the_flag():
    message = str(question(LIFE, "time;status\n5;F\n1,234;F\n"))
    assert message.startswith("data.csv, row 3, column 1 ('time'): '1,234' is ambiguous")
    assert "--decimal point" in message
    assert "--decimal comma" in message


@pytest.mark.parametrize(
    ("start", "end", "days"),
    [
        ("2024-02-20", "2024-03-01", 10),
        ("2024/2/20", "2024/3/1", 10),
        ("20.02.2024", "01.03.2024", 10),
        ("2/20/24", "3/1/24", 10),
        ("20-Feb-24", "1-Mar-24", 10),
        ("February 20th, 2024", "Mar. 1, 2024", 10),
        ("Tue, 20 Feb 2024", "1. März 2024", 10),
        ("2024年2月20日", "2024年3月1日", 10),
        ("2/20/2024 12:00 AM", "2/20/2024 6:00 PM", 0.75),
        ("2024-02-20T00:00:00+06:00", "2024-02-20T06:00:00.000Z", 0.5),
    ],
)
def test_dates_become_durations(start, end, days):
    text = f"start;end\n{start};{end}\n"
    assert (read(LIFE, text).rows[0][0], read(LIFE, text).unit) == (days, "days")
    assert read(LIFE, text, time_unit="hours").rows[0][0] == days * 24


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,status\n5,F\n\n1O,F\n", "row 4, column 1 ('time'): '1O' is not a number"),
        ("1O\n20\n30\n", "row 1, column 1: '1O' is not a number"),
        ("NaN\n20\n30\n", "row 1, column 1: 'NaN' is not a number"),
        ("1 2 3 4 5\n6 7 x 9 10\n11\n", "row 2, column 3: 'x' is not a number"),
        ("time\n5\n#N/A\n6\n", "row 3, column 1 ('time'): '#N/A' is not a number"),
        ("*\tNA\n*\tNA", "row 1, column 1: '*' is not a number"),
        ("[10, 20, 30]", "row 1, column 1: '[10' is not a number"),
        ("time\n5\n6\nmean\n5.5\n", "row 4, column 1 ('time'): 'mean' is not a number"),
        ("time,count,\n12,5,1\n7,1,\n", "row 2: there are 3 cells, but the header has 2"),
        ("time,kind\n5,F\n7,X\n8,X\n", "row 3, column 2 ('kind'): 'X' is not a status"),
        ("failure date\n44200\n", "the column is named as dates"),
        ("time\n1_000\n", "'1_000' is not a number"),
        ("time\n1e999\n", "'1e999' is not a number"),
        ("time\n5\n-6\n", "row 3, column 1 ('time'): a time cannot be negative"),
        (
            "time;status\n1.5;F\n2,5;F\n",
            "row 3, column 1 ('time'): '2,5' is not a number with a decimal point",
        ),
        ("time (h),n\n5,1\n6 days,1\n", "row 3, column 1 ('time (h)'): '6 days' is in days"),
        ("time (h)\n5\n6 days\n", "row 3, column 2: this row is in days"),
        ("age,unit\n5,h\n6,days\n", "row 3, column 2 ('unit'): this row is in days"),
        ("time,status\n5,F\n6,X\n", "row 3, column 2 ('status'): 'X' is not a status"),
        ("time,event\n5,1\n6,7\n", "row 3, column 2 ('event'): '7' is not a status"),
        ("time,status\n5,F\n6,\n", "row 3, column 2 ('status'): the status is missing"),
        ("time,status\n5+,F\n", "row 2, column 1 ('time'): the + of '5+' marks a suspension"),
        ("time,status\n5,I\n", "an interval needs a column 'time_end'"),
        ("time,time_end,status\n,9,I\n", "row 2, column 1 ('time'): the time is missing"),
        ("time,time_end,status\n5,3,I\n", "row 2, column 2 ('time_end'): the interval ends at 3"),
        ("time,time_end,status\n5,9,F\n", "an interval has status I"),
        ("time,count\n5,1.5\n", "row 2, column 2 ('count'): '1.5' is not a count"),
        ("time,status\n12,5,F\n", "row 2: there are 3 cells, but the header has 2"),
        ('time,mode\n5,"seal\n6,shaft\n', "row 2: a quote is never closed"),
        ("start,end\n2024-02-01,2024-02-30\n", "row 2, column 2 ('end'): '2024-02-30' is not a date"),
        ("start,end\n2024-02-05,2024-02-01\n", "row 2, column 2 ('end'): this is before the start"),
        ("start,end\n13/01/2024,02/14/2024\n", "'02/14/2024' is not a date"),
        ("time,status\n", "there are no rows of data"),
        ("", "there are no rows of data"),
    ],
)
def test_a_bad_cell_is_named(text, message):
    with pytest.raises(InputError, match=re.escape(message)) as caught:
        read(LIFE, text)
    assert str(caught.value).startswith("data.csv")
    assert not isinstance(caught.value, AmbiguityError)


def test_everything_skipped_or_interpreted_is_told():
    imported = read(LIFE, 'Rig 2\nTime (hrs);censored;note\n1,5;0;"two\nlines"\n\n7;1;\n')
    assert (imported.lines, imported.unit) == ((3, 6), "hours")
    assert imported.headers == ("Time (hrs)", "censored", "note")
    assert imported.remarks == (
        "Skipped row 1 above the table, starting 'Rig 2'.",
        "Skipped blank row 5.",
        "In column 2 ('censored'), 1 or true was read as suspended.",
        "Numbers were read with a decimal comma.",
        "Ignored column 3 ('note').",
    )
    settings = imported.settings
    assert (settings.delimiter, settings.decimal, settings.header_row) == ("semicolon", "comma", 2)
    assert settings.columns == {"time": "1", "status": "2"}


def test_two_spellings_of_a_failure_mode_are_told():
    imported = read(LIFE, "time,status,mode\n1,F,seal\n2,F,Seal.\n")
    assert imported.remarks == ("'seal' and 'Seal.' are nearly the same name, and were kept apart.",)


def test_the_user_overrides_what_was_detected():
    text = "time,status,x\nold,junk,\nA,B,C\n5,S,9\n"
    assert brief(read(LIFE, text, header_row=3, columns={"time": "c", "status": "none"})) == "9F"
    with pytest.raises(InputError, match="did you mean 'status'"):
        read(LIFE, text, columns={"staus": "1"})
