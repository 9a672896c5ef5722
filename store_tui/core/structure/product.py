"""The "and" or "or" of two large diagrams, a whole level at a time.

The last few operations of a large tree make most of its nodes. Done here they can be paused, and their result
need not be read out of the library node by node, which costs more than making it.
"""

from array import array
from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from store_tui.core.structure.diagram import Rows, merge_equal
from store_tui.core.structure.problem import FAILED, WORKS, Table

Keys = NDArray[np.int64]
"""Pairs of rows, one of each operand, as the two halves of a number."""

Layers = list[tuple[int, slice]]


def combine(first: Table, second: Table, deciding: int) -> Generator[int, None, Table]:
    """The diagram that is `deciding` where either operand is: FAILED for "or", WORKS for "and".

    The operands have one root each and the same order. It yields the number of pairs at each level.
    """
    edges, layers = yield from _pairs(first, second, deciding)
    rows = np.arange(len(edges) // 2, dtype=np.int32)
    terminals = np.array([WORKS, FAILED], np.int32)
    columns, size = [(np.full(2, -1, np.int32), terminals, terminals)], 2
    for level, span in reversed(layers):
        low, high = rows[edges[2 * span.start : 2 * span.stop]].reshape(2, -1)
        rows[span], lows, highs = merge_equal(low, high, size)
        columns.append((np.full(len(lows), level, np.int32), lows, highs))
        size += len(lows)
    level_of, low_of, high_of = (
        array("i", np.concatenate(part).tobytes()) for part in zip(*columns, strict=True)
    )
    return Table(first.order, level_of, low_of, high_of, (int(rows[edges[0]]),))


def _pairs(first: Table, second: Table, deciding: int) -> Generator[int, None, tuple[Rows, Layers]]:
    """Number, from the top down, the pairs of rows that the operands can be in together.

    Edge 0 leads to the root. The pairs numbered from i up to j have their low edges and then their high
    edges at 2i up to 2j.
    """
    (level_a, low_a, high_a), (level_b, low_b, high_b) = (
        [np.frombuffer(column, np.int32) for column in (t.level, t.low, t.high)] for t in (first, second)
    )
    a, b = np.array(first.roots, np.int32), np.array(second.roots, np.int32)
    places = np.zeros(1, np.int32)
    waiting: dict[int, list[tuple[Keys, Rows]]] = {}
    found: list[tuple[Rows, Rows]] = []
    layers: Layers = []
    count = 2
    while True:
        levels = np.maximum(level_a[a], level_b[b]).astype(np.min_scalar_type(-1 - len(first.order)))
        decided = (a == deciding) | (b == deciding)
        levels[decided] = -1
        ends = np.flatnonzero(levels < 0)
        found.append((places[ends], np.where(decided[ends], deciding, 1 - deciding).astype(np.int32)))
        _queue(waiting, levels, a.astype(np.int64) << 32 | b, places)
        if not waiting:
            break
        level = max(waiting)
        keys, sources = (np.concatenate(part) for part in zip(*waiting.pop(level), strict=True))
        keys, numbers = np.unique(keys, return_inverse=True)
        found.append((sources, (numbers + count).astype(np.int32)))
        layers.append((level, slice(count, count + len(keys))))
        places = np.arange(2 * count, 2 * (count + len(keys)), dtype=np.int32)
        count += len(keys)
        a, b = keys >> 32, keys & 0xFFFFFFFF
        tests_a, tests_b = level_a[a] == level, level_b[b] == level
        a = np.concatenate([np.where(tests_a, low_a[a], a), np.where(tests_a, high_a[a], a)])
        b = np.concatenate([np.where(tests_b, low_b[b], b), np.where(tests_b, high_b[b], b)])
        yield len(keys)
    edges = np.zeros(2 * count, np.int32)
    for sources, targets in found:
        edges[sources] = targets
    return edges, layers


def _queue(waiting: dict[int, list[tuple[Keys, Rows]]], levels: Rows, keys: Keys, places: Rows) -> None:
    """File each pair, with the place of the edge that leads to it, under the level at which it is split."""
    order = np.argsort(levels, kind="stable")
    levels, keys, places = levels[order], keys[order], places[order]
    starts = [0, *(np.flatnonzero(levels[1:] != levels[:-1]) + 1).tolist()]
    for level, start, stop in zip(levels[starts].tolist(), starts, [*starts[1:], len(levels)], strict=True):
        if level >= 0:
            waiting.setdefault(level, []).append((keys[start:stop], places[start:stop]))
