"""Chooses the method for a chain's behaviour over time."""

import math

import numpy as np
import scipy

from store_tui.core.errors import LimitError
from store_tui.core.lifetime import Floats
from store_tui.core.markov.solvers.bounds import NEGLIGIBLE, TOLERANCE
from store_tui.core.markov.solvers.graph import Graph
from store_tui.core.markov.solvers.squaring import by_squaring
from store_tui.core.markov.solvers.stationary import long_run_means
from store_tui.core.markov.solvers.uniformisation import by_settling, by_steps, likely_steps

ALWAYS_SQUARED = 100
MAX_SQUARED = 4200
LIKELIEST_STATES = 400
MAX_ENTRIES = 50_000_000
# Work is counted in sparse multiplications, of which about 1e9 take a second.
QUICK_WORK = 1.5e9
MAX_SETTLING_WORK = 3e10
MAX_WORK = 2e11
_STEP_OVERHEAD = 10_000
_DENSE_SPEEDUP = 20


def transient(graph: Graph, times: Floats, weights: Floats | None) -> tuple[Floats, Floats]:
    """A row for each time of the weighted probabilities, and of their means from 0 (given `weights`).

    The times are 0 or more, whole in discrete time, and may be infinite.
    """
    width = graph.size if weights is None else weights.shape[1]
    if len(times) * width > MAX_ENTRIES:
        raise LimitError(
            f"{len(times):,} times by {width:,} states is over {MAX_ENTRIES:,} numbers; ask for fewer"
        )
    points = np.zeros((len(times), width))
    means = np.zeros((len(times), 0 if weights is None else width))
    finite = np.isfinite(times)
    if not finite.all():
        points[~finite] = long_run_means(graph, weights)
        means[~finite] = points[~finite, : means.shape[1]]
    if finite.any() and width:
        states = graph.reachable
        part = graph.part(states)
        if weights is None:
            points[np.ix_(finite, states)] = _solve(part, times[finite], None)[0]
        else:
            points[finite], means[finite] = _solve(part, times[finite], weights[states])
    return points, means


def _solve(graph: Graph, times: Floats, weights: Floats | None) -> tuple[Floats, Floats]:
    size = graph.size
    if size <= ALWAYS_SQUARED:
        return by_squaring(graph, times, weights)
    events = min(float(times.max()) * (1 if graph.discrete else float(graph.exits.max())), 1e300)
    width = len(times) if weights is None else weights.shape[1]
    stepping = likely_steps(events) * (graph.rates.nnz + size * width / 4 + _STEP_OVERHEAD)
    squaring = (math.log2(1 + events) + 10) * size**2 * (size + len(times)) / _DENSE_SPEEDUP
    if size > MAX_SQUARED or len(times) * size > MAX_ENTRIES:
        squaring = math.inf
    work = min(stepping, squaring)
    if work > QUICK_WORK and weights is not None:
        step_work = graph.rates.nnz * (width + 1) + 2 * _STEP_OVERHEAD
        max_steps = int(min(work / 2, MAX_SETTLING_WORK) / step_work)
        if found := by_truncation(graph, times, weights) or by_settling(graph, times, weights, max_steps):
            return found
    if work > MAX_WORK:
        advice = (
            "ask for a few states only" if weights is None else "merge like states, remove the fastest rates"
        )
        raise LimitError(
            f"the chain has {size:,} states and needs about {events:.2g} steps to reach time {times.max():g}, "
            f"and no shorter way could be proved accurate; {advice}, or shorten the time"
        )
    return (by_steps if stepping < squaring else by_squaring)(graph, times, weights)


def by_truncation(graph: Graph, times: Floats, weights: Floats) -> tuple[Floats, Floats] | None:
    """Solve for the likeliest states alone; None unless the chance of ever leaving them is too small to matter.

    This is the finite state projection. Which states are kept affects only whether it succeeds.
    """
    sources, _, rates = graph.edges()
    surprise = graph.rates.copy()
    surprise.data = np.log(graph.exits[sources]) - np.log(rates) + 1e-3
    distance = scipy.sparse.csgraph.dijkstra(surprise, indices=np.flatnonzero(graph.start), min_only=True)
    kept = np.zeros(graph.size, dtype=bool)
    kept[np.argsort(distance, kind="stable")[:LIKELIEST_STATES]] = True
    with_escape = scipy.linalg.block_diag(weights[kept], [[1.0]]).astype(float)
    points, means = by_squaring(graph.stopped_outside(kept), times, with_escape)
    for found in (points, means):
        if (found[:, -1:] * weights.max(axis=0) > TOLERANCE * found[:, :-1] + NEGLIGIBLE).any():
            return None
    return points[:, :-1], means[:, :-1]
