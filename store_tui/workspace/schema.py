"""Frozen dataclasses to TOML values and back, led by their type annotations.

A field may be a str, bool, int, float, Literal, tuple, FrozenMap, Table, another such dataclass, or a union
of plain types and None. A field at its default is left out of the file.
"""

import math
import re
from dataclasses import MISSING, Field, field, fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from store_tui.core.errors import InputError, suggestion
from store_tui.workspace.frozen import FrozenMap
from store_tui.workspace.sheet import Sheet
from store_tui.workspace.table import Cell, Row, Table

T = TypeVar("T")
Key = tuple[str, ...]

_WANTED = {str: "text in quotes", bool: "true or false", int: "a whole number", float: "a finite number"}
_LARGEST_INTEGER = 2**63


def table_field(sheet: Sheet) -> Table:
    """Declare a field that holds a table with the columns of `sheet`."""
    return field(default=Table(), metadata={"sheet": sheet})


def dotted(key: Key) -> str:
    """`key` as it is written in TOML."""
    return ".".join(
        part if re.fullmatch(r"[\w-]+", part, re.ASCII) else '"' + re.sub(r'(["\\])', r"\\\1", part) + '"'
        for part in key
    )


@cache
def shapes(record: type) -> dict[str, Any]:
    """What each field of a dataclass holds: its type, or for a table its Sheet."""
    hints = get_type_hints(record)
    return {each.name: each.metadata.get("sheet", hints[each.name]) for each in fields(record)}


def unknown_key(key: Key, known: Any) -> InputError:
    return InputError(f"{dotted(key)}: unknown key{suggestion(key[-1], known)}")


def dump(value: Any, shape: Any = None) -> Any:
    """The TOML value for `value`."""
    if isinstance(value, Table):
        return [_dump_row(row, shape) for row in value]
    if is_dataclass(value):
        held = ((each, getattr(value, each.name)) for each in fields(value))
        return {
            each.name: dump(inner, each.metadata.get("sheet"))
            for each, inner in held
            if inner != _default(each)
        }
    if isinstance(value, FrozenMap):
        return {name: dump(inner) for name, inner in value.items()}
    return [dump(inner) for inner in value] if isinstance(value, tuple) else value


def load(raw: Any, shape: Any, key: Key) -> Any:
    """The value of type `shape` for the TOML value `raw`. Errors name `key`."""
    origin, arguments = get_origin(shape), get_args(shape)
    if isinstance(shape, Sheet):
        return Table(load_row(row, shape, (*key, str(n))) for n, row in enumerate(_expect(raw, list, key), 1))
    if isinstance(shape, type) and is_dataclass(shape):
        return _load_record(_expect(raw, dict, key), shape, key)
    if origin is FrozenMap:
        pairs = _expect(raw, dict, key).items()
        return FrozenMap((name, load(inner, arguments[0], (*key, name))) for name, inner in pairs)
    if origin is tuple:
        entries = enumerate(_expect(raw, list, key), 1)
        return tuple(load(inner, arguments[0], (*key, str(n))) for n, inner in entries)
    if origin is Literal:
        if raw not in arguments:
            raise InputError(f"{dotted(key)}: {raw!r} is not one of {', '.join(arguments)}")
        return raw
    options = (
        [each for each in arguments if each is not NoneType] if origin in (Union, UnionType) else [shape]
    )
    if options[0] not in _WANTED:
        return load(raw, options[0], key)
    if not any(_is_a(raw, option) for option in options):
        raise InputError(
            f"{dotted(key)}: expected {' or '.join(map(_WANTED.__getitem__, options))}, not {raw!r}"
        )
    return raw


def load_row(raw: Any, sheet: Sheet, key: Key) -> Row:
    """A row is a table of cells by column, or just the cell of its first column."""
    cells: dict[int, Cell] = {}
    for name, cell in raw.items() if isinstance(raw, dict) else [(sheet.keys[0], raw)]:
        if name not in sheet.keys:
            raise unknown_key((*key, name), sheet.keys)
        if not isinstance(cell, str | int | float):
            raise InputError(f"{dotted((*key, name))}: expected a number or text, not {cell!r}")
        cells[sheet.keys.index(name)] = str(cell).lower() if isinstance(cell, bool) else cell
    return sheet.entered(sheet.blank, cells)


def _dump_row(row: Row, sheet: Sheet) -> Any:
    if row[0] is not None and row[1:] == sheet.blank[1:]:
        return row[0]
    return {name: cell for name, cell in zip(sheet.keys, row, strict=True) if cell is not None}


def _load_record(raw: dict[str, Any], record: type, key: Key) -> Any:
    known = shapes(record)
    for name in raw:
        if name not in known:
            raise unknown_key((*key, name), known)
    for each in fields(record):
        if each.name not in raw and _default(each) is MISSING:
            raise InputError(f"{dotted((*key, each.name))}: this key is needed")
    values = {name: load(inner, known[name], (*key, name)) for name, inner in raw.items()}
    try:
        return record(**values)
    except InputError as error:
        raise InputError(f"{dotted(key)}: {error}" if key else str(error)) from None


def _default(declared: Field[Any]) -> Any:
    return declared.default if declared.default_factory is MISSING else declared.default_factory()


def _expect(raw: Any, kind: type[T], key: Key) -> T:
    if not isinstance(raw, kind):
        raise InputError(f"{dotted(key)}: expected {'a list' if kind is list else 'a table'}")
    return raw


def _is_a(raw: Any, kind: type) -> bool:
    if type(raw) is int:
        return kind in (int, float) and abs(raw) < _LARGEST_INTEGER
    return type(raw) is kind and not (isinstance(raw, float) and not math.isfinite(raw))
