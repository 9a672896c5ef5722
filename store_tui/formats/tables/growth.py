"""Reliability growth data: failure times, the gaps between them, or counts by interval."""

from datetime import datetime
from decimal import Decimal
from itertools import accumulate, pairwise
from math import isfinite
from typing import cast

from store_tui.formats.tables.bare import (
    is_counts_by_period,
    is_row_number,
    is_whole,
    time_columns,
    unfold_list,
    values_in,
)
from store_tui.formats.tables.dates import Calendar, holds_dates, spelt
from store_tui.formats.tables.layout import Layout, Row
from store_tui.formats.tables.options import BY_FIELD, Choice
from store_tui.formats.tables.roles import require, take
from store_tui.formats.tables.status import STATUS_NAMES, read_status
from store_tui.formats.tables.table import Table

_ROLES = {
    "time": "t, times, ft, failure time, failure times, cumulative time, cum time, cumulative failure time, "
    "cumulative test time, time to event, test time, total time, elapsed time, execution time, cpu time, "
    "time of failure, time to failure, hours, hrs, seconds, minutes, cycles, km, miles, day, days, week, "
    "weeks, month, months, period, interval, interval end, end time, time at end of interval, date, "
    "failure date, timestamp, datetime, zeit, datum, temps, tiempo",
    "gap": "gaps, if, tbf, time between failures, times between failures, time between failure, "
    "hours between failures, days between failures, interfailure, interfailure time, interfailure times, "
    "interarrival, interarrival time, interarrival times, time since last failure, interval length",
    "count": "counts, fc, failures, faults, defects, bugs, errors, failure count, fault count, defect count, "
    "number of failures, number of faults, failures in interval, n, frequency, anzahl",
    "cumulative": "cfc, cumulative failures, cumulative faults, cumulative defects, cumulative count, "
    "cumulative failure count, cumulative number of failures, cum failures, total failures",
    "number": "fn, failure number, failure no, no, id",
    "status": STATUS_NAMES,
}


def _build(table: Table) -> list[Row]:
    unfold_list(table)
    table.roles.pop("number", None)
    _settle_roles(table)
    counted = next((role for role in ("count", "cumulative") if role in table.roles), None)
    rows = _counts(table, counted) if counted else _failure_times(table)
    if table.options.end is not None:
        if table.end not in (None, table.options.end):
            table.remark(f"Observation ends at {table.options.end:g} as given; the file says {table.end:g}.")
        table.end = table.options.end
    return rows


def _settle_roles(table: Table) -> None:
    roles, form, chosen = table.roles, table.options.form, table.options.columns
    if "status" in roles and "status" not in chosen and is_row_number(table, roles["status"]):
        del roles["status"]
    _keep_one(table, "count", "cumulative", second_wanted=form == "cumulative")
    if "time" in roles and "gap" in roles and not roles.keys() & {"count", "cumulative"}:
        # "Interval" may only number the gaps beside it.
        _keep_one(table, "time", "gap", second_wanted=form == "gaps" or is_row_number(table, roles["time"]))
    _keep_one(table, "time", "gap", second_wanted=form == "gaps")
    if form not in ("counts", "cumulative") and roles.keys() & {"time", "gap"}:
        # Beside failure times, a total of 1, 2, 3, … only numbers the failures.
        role = "count" if table.header("count").casefold() == "n" else "cumulative"
        if role in roles and role not in chosen and is_row_number(table, roles[role]):
            del roles[role]
    if roles.keys() == {"count"} and not chosen and not table.unused():
        _settle_lone_column(table)
    if form == "times" and "count" in roles and "count" not in chosen:
        raise table.error(None, "count", "these are counts; to ignore them, add --column count=none")
    _find_unnamed(table)


def _settle_lone_column(table: Table) -> None:
    """A single column headed "failures" may list their times as well as count them."""
    values = values_in(table, table.roles["count"])
    if table.options.form in ("times", "gaps"):
        table.roles["time"] = table.roles.pop("count")
    elif table.options.form is None and values and 0 not in values:
        raise table.question("there is one column, and no times. What does it hold?", "form", role="count")


def _keep_one(table: Table, first: str, second: str, second_wanted: bool) -> None:
    if first in table.roles and second in table.roles:
        chosen = table.options.columns
        del table.roles[first if first not in chosen and (second_wanted or second in chosen) else second]


def _find_unnamed(table: Table) -> None:
    counted = bool(table.roles.keys() & {"count", "cumulative"})
    if not table.roles.keys() & {"time", "gap"}:
        columns = time_columns(table) or ([0] if table.width == 1 and not counted else [])
        if len(columns) == 1 and table.options.form in ("counts", "cumulative") and not counted:
            take(table, "count", columns[0])
        elif columns:
            _take_unnamed(table, columns)
        elif not counted:
            require(table, "time")
    if not table.roles.keys() & {"count", "cumulative"}:
        _find_counts(table)


def _take_unnamed(table: Table, columns: list[int]) -> None:
    form = table.options.form
    numbered = len(columns) > 1 and is_row_number(table, columns[0])
    if numbered and (form in ("times", "gaps") or not is_whole(table, columns[1])):
        columns = columns[1:]
    if len(columns) == 2 and form is None and table.is_open("count") and "cumulative" not in table.roles:
        if not numbered and is_counts_by_period(table, *columns):
            take(table, "count", columns[1])
        elif is_whole(table, columns[1]):
            raise table.question("two columns have no known names. What does the second hold?", "form")
    if len(columns) > 1 + (form in ("counts", "cumulative") or "count" in table.roles):
        raise table.which_column("no column is named 'time'. Which one holds the times?", "time", columns)
    take(table, "time", columns[0])


def _find_counts(table: Table) -> None:
    """Look for counts under an unknown name, since to ignore them would turn each interval into a failure."""
    form = table.options.form
    if form in ("times", "gaps") or not table.is_open("count"):
        return
    whole = [c for c in table.unused() if is_whole(table, c) and not is_row_number(table, c)]
    if form and len(whole) == 1:
        take(table, "count", whole[0])
    elif form:
        require(table, "count")
    elif whole and "time" in table.roles:
        steps = {round(b - a, 9) for a, b in pairwise(values_in(table, table.roles["time"]))}
        if len(steps) == 1 or table.width == 2:
            text = "no column is named 'count', but one looks like it. Which holds the failures per interval?"
            raise table.which_column(text, "count", whole, optional=True)


def _running_total(table: Table, role: str, gaps: list[float]) -> list[float]:
    # In decimal, so that 0.1 and 0.2 make 0.3.
    times = list(map(float, accumulate(Decimal(repr(gap)) for gap in gaps)))
    if not isfinite(times[-1]):
        raise table.error(None, role, "the sum of the gaps is too large")
    return times


def _first_fall(values: list[float] | list[int]) -> int | None:
    return next((index for index, (a, b) in enumerate(pairwise(values), 1) if b < a), None)


def _failure_times(table: Table) -> list[Row]:
    role = "time" if "time" in table.roles else "gap"
    statuses = read_status(table, role)
    if holds_dates(table, role):
        form, times = "times", _dates_as_times(table, role, counted=False)
        order = sorted(range(len(times)), key=times.__getitem__)[table.options.origin == "first" :]
    else:
        form, times = _numbers_as_times(table, role, statuses)
        order = sorted(range(len(times)), key=times.__getitem__)
    if order != sorted(order):
        table.remark("The failures were sorted by time.")
    if order and statuses[order[-1]] == "S":
        last = order.pop()
        table.end = times[last]
        table.remark(f"Row {table.lines[last]} is no failure: it ends the observation at {table.end:g}.")
    for index in order:
        if statuses[index] not in (None, "F"):
            raise table.error(
                index, role, "only the last row can be other than a failure: the end of observation"
            )
    if not order:
        raise table.error(None, None, "there are no failures")
    table.form, table.found["form"] = "times", form
    table.lines = [table.lines[index] for index in order]
    return [(times[index], None) for index in order]


def _numbers_as_times(table: Table, role: str, statuses: list[str | None]) -> tuple[str, list[float]]:
    values = table.complete(role, table.times(role, signed=True))
    form = table.options.form or ("gaps" if role == "gap" else None)
    if form == "gaps" and values[-1] < 0:  # Musa's data sets give the time after the last failure so
        values[-1], statuses[-1] = -values[-1], "S"
    if min(values) < 0:
        raise table.error(values.index(min(values)), role, "a time cannot be negative")
    if form is None and (fall := _first_fall(values)) is not None:
        text = (
            f"{values[fall]:g} follows {values[fall - 1]:g}. "
            "Are these gaps between failures, or failure times out of order?"
        )
        raise table.question(text, "form", BY_FIELD["form"].choices[1::-1], index=fall, role=role)
    if form == "gaps":
        table.remark("The gaps between failures were added up to failure times.")
        return form, _running_total(table, role, values)
    if form is None and not table.headers:
        table.remark("The values never fall, so they were read as times since the start (see --gaps).")
    return "times", values


def _dates_as_times(table: Table, role: str, counted: bool) -> list[float]:
    calendar = Calendar(table, (role,))
    dates = cast(list[datetime], calendar.dates(role))
    steps = {later - earlier for earlier, later in pairwise(dates)}
    if table.options.origin == "first" and not counted:
        origin: datetime | None = min(dates)
        table.remark(f"Row {table.lines[dates.index(min(dates))]} was read as the start, not as a failure.")
    elif (
        counted and table.options.origin is None and len(steps) == 1 and dates[0] - datetime.min > max(steps)
    ):
        origin = dates[0] - abs(steps.pop())
    else:
        origin = calendar.option("origin")
    if origin is None:
        first = [] if counted else [Choice("first", "the earliest row is the start, not a failure")]
        raise table.question("these are dates. When did observation start?", "origin", first, role=role)
    if min(dates) < origin:
        raise table.error(dates.index(min(dates)), role, f"this is before the start, {spelt(origin)}")
    if as_of := calendar.option("as_of"):
        table.end = calendar.between(origin, as_of)
    table.remark(f"Dates became {calendar.unit} since {spelt(origin)}.")
    return [calendar.between(origin, date) for date in dates]


def _counts(table: Table, counted: str) -> list[Row]:
    form = table.options.form
    if form not in ("counts", "cumulative"):
        form = "counts" if counted == "count" else "cumulative"
    counts, times = table.counts(counted), _interval_ends(table)
    if form == "cumulative":
        if (fall := _first_fall(counts)) is not None:
            raise table.error(fall, counted, f"the total falls from {counts[fall - 1]} to {counts[fall]}")
        counts = [total - before for before, total in pairwise([0, *counts])]
        table.remark("The running totals became the failures in each interval.")
    if len(times) > 1 and times[0] == counts[0] == 0:
        table.remark(f"Row {table.lines[0]}, with no failures at time 0, was read as the start.")
        times, counts, table.lines = times[1:], counts[1:], table.lines[1:]
    for index, (before, time) in enumerate(pairwise([0.0, *times])):
        if time <= before:
            cause = f"an interval must end after it starts, but {time:g} follows {before:g}"
            raise table.error(index, "time" if "time" in table.roles else "gap", cause)
    if "status" in table.roles and "S" in read_status(table, counted):
        raise table.error(None, "status", "growth data have no suspensions; are these life data?")
    table.form, table.found["form"] = "counts", form if table.options.form != "gaps" else "gaps"
    return list(zip(times, counts, strict=True))


def _interval_ends(table: Table) -> list[float]:
    role = next((role for role in ("time", "gap") if role in table.roles), None)
    if role is None:
        table.remark("There is no time column, so the intervals were numbered 1, 2, 3, …")
        return [float(number) for number in range(1, len(table.rows) + 1)]
    if holds_dates(table, role):
        return _dates_as_times(table, role, counted=True)
    values = table.complete(role, table.times(role))
    if role == "gap" or table.options.form == "gaps":
        table.remark("The lengths of the intervals were added up to their ends.")
        return _running_total(table, role, values)
    return values


GROWTH = Layout("growth", "growth data", ("time", "count"), _ROLES, _build, timed=True)
