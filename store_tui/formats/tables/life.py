"""Life data: times to failure, with suspensions, intervals, counts and failure modes."""

import re
from statistics import median
from typing import cast

from store_tui.formats.tables.bare import is_row_number, is_whole, time_columns, unfold_list, values_in
from store_tui.formats.tables.dates import holds_dates
from store_tui.formats.tables.grid import listed
from store_tui.formats.tables.layout import Layout, Row
from store_tui.formats.tables.life_times import Observations, read_observations
from store_tui.formats.tables.roles import require, take
from store_tui.formats.tables.status import STATUS_NAMES, find_status, status_of
from store_tui.formats.tables.table import Table

_ROLES = {
    "time": "t, times, ttf, tbf, life, lifetime, lifetimes, age, duration, hours, hrs, days, weeks, months, "
    "years, minutes, seconds, cycles, km, miles, mileage, distance, time to failure, times to failure, "
    "failure time, failure times, fail time, time failed, time to f or s, state end time, event time, "
    "survival time, futime, time1, operating time, operating hours, run time, running hours, "
    "time in service, hours to failure, cycles to failure, zeit, ausfallzeit, laufzeit, lebensdauer, "
    "stunden, temps, duree, tiempo",
    "status": STATUS_NAMES,
    "count": "counts, n, number, number in state, number in group, number of units, number of events, "
    "quantity, qty, freq, frequency, weight, weights, wt, anzahl, nombre, cantidad",
    "time_end": "end, end time, time2, stop, tstop, right, upper, upper bound, interval end, to, end date, "
    "date end, date, failure date, date failed, date of failure, failed on, removal date, removed, "
    "date removed, return date, event date",
    "mode": "failure mode, failure modes, cause, failure cause, subset id, subset id 1",
    "start": "start time, time start, tstart, entry, left, lower, lower bound, interval start, from, "
    "last inspected, last inspection, start date, date start, install date, installation date, installed, "
    "date installed, installed on, in service, in service date, date in service, commissioned",
    "failures": "failed, failure, number failed, number of failures, failure count",
    "suspensions": "right censored, number censored, number suspended, number of suspensions, "
    "suspension times, suspension time, survivors",
}


def _build(table: Table) -> list[Row]:
    unfold_list(table)
    _settle_roles(table)
    if "suspensions" in table.roles or "failures" in table.roles:
        return _without_empty_groups(table, _two_columns(table))
    times, statuses, ends = _with_modes(table, read_observations(table))
    counts = table.counts("count", blank=1) if "count" in table.roles else [1] * len(times)
    rows: list[Row] = list(zip(times, statuses, counts, ends, table.texts("mode"), strict=True))
    return _without_empty_groups(table, rows) if 0 in counts else rows


def _settle_roles(table: Table) -> None:
    roles = table.roles
    if "time" in roles and not holds_dates(table, "time"):
        for role in ("start", "time_end"):
            if role in roles and role not in table.options.columns and holds_dates(table, role):
                del roles[role]
    if "failures" in roles and "suspensions" not in roles and "failures" not in table.options.columns:
        _place_failures(table)
    if "suspensions" in roles and not roles.keys() & {"failures", "status"}:
        flags = set(values_in(table, roles["suspensions"])) <= {0, 1}
        if flags and "time" in roles and not time_columns(table):
            roles["status"] = roles.pop("suspensions")
    find_status(table)
    if not roles.keys() & {"time", "time_end", "suspensions"}:
        _find_times(table)
    if "count" in roles and "count" not in table.options.columns and is_row_number(table, roles["count"]):
        text = f"{table.label(roles['count'])} runs 1, 2, 3, … Does it count units, or only number the rows?"
        raise table.which_column(text, "count", [roles["count"]], optional=True)


def _place_failures(table: Table) -> None:
    """A column of "failures" may hold dates, times, a status or counts."""
    roles = table.roles
    values = values_in(table, roles["failures"])
    censored = "status" in roles and re.search("censored|suspen|survived", table.header("status").casefold())
    if values and censored and values_in(table, roles["status"]):
        roles["suspensions"] = roles.pop("status")
        return
    if holds_dates(table, "failures"):
        role = "time_end" if "time" not in roles else None
    elif set(values) <= {0, 1}:
        role = "status"
    else:
        role = "count" if roles.keys() & {"time", "time_end"} or time_columns(table) else "time"
    column = roles.pop("failures")
    if role and table.is_open(role):
        take(table, role, column)


def _find_times(table: Table) -> None:
    columns = time_columns(table)
    if len(columns) > 1 and _only_numbers_rows(table, columns):
        columns = columns[1:]
    if len(columns) > 1 and not any(table.headers[1:]):
        _guess_bare_columns(table, columns)
    if len(columns) == 1 or (not columns and table.width == 1):
        take(table, "time", columns[0] if columns else 0)
    elif columns and "time" not in table.roles:
        raise table.which_column("no column is named 'time'. Which one holds the times?", "time", columns)
    require(table, "time")


def _only_numbers_rows(table: Table, columns: list[int]) -> bool:
    """Whether a first column of 1, 2, 3, … is no time. Beside whole numbers, which may be counts, it can be."""
    header = "".join(table.headers[columns[0] : columns[0] + 1])
    named = table.headers and re.fullmatch(r"\W*(id|no|nr|unit|item|rank|index|i|sample)?\W*", header, re.I)
    return is_row_number(table, columns[0]) and bool(named or not is_whole(table, columns[-1]))


def _guess_bare_columns(table: Table, columns: list[int]) -> None:
    """The usual orders: time, status, count; time, end, status, count; and time, count."""
    status = table.roles.get("status", columns[0])
    before = [column for column in columns if column <= status]
    after = [column for column in columns if column > status]
    if len(after) > 1 or not before or (after and not is_whole(table, after[0])):
        return
    has_intervals = "I" in map(status_of, table.sample(status))
    if len(before) != 1 + has_intervals or is_row_number(table, before[0]):
        return
    if after and median(values_in(table, after[0])) > median(values_in(table, before[0]) or [0]):
        return
    for role, column in (
        *zip(("time", "time_end"), before, strict=False),
        *zip(["count"], after, strict=False),
    ):
        if table.is_open(role):
            take(table, role, column)


def _with_modes(table: Table, observations: Observations) -> Observations:
    """Without a status column, a failure mode such as "censored" marks a suspension."""
    if "mode" in table.roles and "status" not in table.roles:
        modes = table.cells("mode")
        suspended = {mode for mode in set(modes) if len(mode) > 1 and status_of(mode) == "S"}
        times, statuses, ends = observations
        if suspended:
            table.remark("Rows whose failure mode says that they did not fail were read as suspensions.")
            statuses = [
                "S" if m in suspended and s == "F" else s for m, s in zip(modes, statuses, strict=True)
            ]
        elif statuses.count("F") == len(statuses):
            table.remark("There is no status column, so every row was read as a failure.")
        return times, statuses, ends
    return observations


def _two_columns(table: Table) -> list[Row]:
    """Failures beside suspensions: counts at each time, or with no time column, two lists of times."""
    roles = table.roles
    if "failures" not in roles and "time" in roles and "fail" in table.header("time").casefold():
        roles["failures"] = roles.pop("time")
    require(table, "failures", "suspensions")
    if extra := [role for role in roles if role not in ("time", "failures", "suspensions")]:
        cause = f"beside a column of suspensions this must be left out, with --column {extra[0]}=none"
        raise table.error(None, extra[0], cause)
    found: list[tuple[int, Row]] = []
    for role, status in (("failures", "F"), ("suspensions", "S")):
        if "time" in roles:
            times, counts = table.complete("time", table.times("time")), table.counts(role, blank=0)
            found += [(i, (times[i], status, n, None, None)) for i, n in enumerate(counts) if n]
        else:
            found += [
                (i, (t, status, 1, None, None)) for i, t in enumerate(table.times(role)) if t is not None
            ]
    found.sort(key=lambda pair: pair[0])
    table.remark(f"The failures and suspensions were read as {'counts' if 'time' in roles else 'times'}.")
    table.lines = [table.lines[index] for index, _ in found]
    return [row for _, row in found]


def _without_empty_groups(table: Table, rows: list[Row]) -> list[Row]:
    counts = [cast(int, row[2]) for row in rows]
    if not any(counts):
        raise table.error(None, None, "every count is 0")
    if empty := [line for line, count in zip(table.lines, counts, strict=True) if not count]:
        table.remark(f"Skipped {listed(empty)} with a count of 0.")
        table.lines = [line for line, count in zip(table.lines, counts, strict=True) if count]
    return [row for row in rows if row[2]]


LIFE = Layout(
    "life", "life data", ("time", "status", "count", "time_end", "mode"), _ROLES, _build, timed=True
)
