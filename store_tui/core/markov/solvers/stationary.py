"""Long-run questions, each reduced to the steady state of an irreducible chain."""

import math

import numpy as np

from store_tui.core.errors import LimitError
from store_tui.core.lifetime import Floats
from store_tui.core.markov.solvers.elimination import by_elimination, narrow_band
from store_tui.core.markov.solvers.graph import Graph, Indices
from store_tui.core.markov.solvers.sweeps import by_sweeps

# Work is counted in multiplications, of which about 1e9 take a second.
QUICK_WORK = 2e8
FIRST_SWEEPS = 200
MAX_SWEEPING_WORK = 2e10
MAX_ELIMINATION_WORK = 5e10
MAX_ELIMINATION_CELLS = 6e7
_SWEEP_OVERHEAD = 30_000


def long_run_means(graph: Graph, weights: Floats | None) -> Floats:
    """The mean of each weight over all time, from the start distribution."""
    classes = graph.closed_classes
    within = [_within(graph, states, None if weights is None else weights[states]) for states in classes]
    if weights is not None:
        return within[0] if len(classes) == 1 else _final_means(graph, np.array(within))
    shares = np.ones(1) if len(classes) == 1 else _final_means(graph, None)
    probabilities = np.zeros(graph.size)
    for states, share, distribution in zip(classes, shares, within, strict=True):
        probabilities[states] = share * distribution
    return probabilities


def mean_time_to_absorption(graph: Graph) -> float:
    """The mean time until a closed class is entered: time outside them per restart, if each restarts the chain."""
    cycle, passing = _restarting(graph)
    weights = np.zeros((cycle.size, 2))
    weights[:passing, 0] = weights[-1, 1] = 1
    outside, restarts = map(float, _stationary(cycle, weights))
    return outside / restarts if restarts > 1e-307 else math.inf


def _final_means(graph: Graph, values: Floats | None) -> Floats:
    """The mean of `values`, a row for each closed class, by the chance of ending there; or those chances."""
    cycle, passing = _restarting(graph)
    if values is None:
        means = _stationary(cycle, None)[passing:]
    else:
        weights = np.zeros((cycle.size, values.shape[1] + 1))
        weights[passing:-1, :-1], weights[-1, -1] = values, 1
        means = _stationary(cycle, weights)
    if means[-1] < 1e-250:
        raise LimitError("the chain takes over 1e250 units of time to settle, too long to tell where it ends")
    return np.asarray(means[:-1] / means[-1])


def _restarting(graph: Graph) -> tuple[Graph, int]:
    """An irreducible chain that runs `graph` again and again, and its number of transient states.

    These come first, then one state for each closed class, then one that leads to the start. Each of the
    added states is held for a mean time of 1, so its probability is the frequency of its visits.
    """
    classes = graph.closed_classes
    passing = np.setdiff1d(graph.reachable, np.concatenate(classes))
    restart = len(passing) + len(classes)
    position = np.full(graph.size, -1)
    position[passing] = np.arange(len(passing))
    for place, states in enumerate(classes, len(passing)):
        position[states] = place
    sources, targets, rates = graph.edges()
    rows = position[sources] >= 0
    origins = np.flatnonzero(graph.start)
    cycle = Graph.from_edges(
        np.concatenate(
            [position[sources[rows]], np.arange(len(passing), restart), np.full(len(origins), restart)]
        ),
        np.concatenate([position[targets[rows]], np.full(len(classes), restart), position[origins]]),
        np.concatenate([rates[rows], np.ones(len(classes)), graph.start[origins]]),
        np.bincount(position[origins], graph.start[origins], restart + 1).astype(float),
    )
    return cycle, len(passing)


def _within(graph: Graph, closed_class: Indices, weights: Floats | None) -> Floats:
    if len(closed_class) == 1:
        return np.ones(1) if weights is None else weights[0]
    return _stationary(graph.part(closed_class), weights)


def _stationary(graph: Graph, weights: Floats | None) -> Floats:
    band = narrow_band(graph)
    feasible = band.work <= MAX_ELIMINATION_WORK and graph.size * band.row_length <= MAX_ELIMINATION_CELLS
    if weights is not None and (band.work > QUICK_WORK or not feasible):
        work = min(band.work, MAX_SWEEPING_WORK) if feasible else MAX_SWEEPING_WORK
        sweep_work = 2 * graph.rates.nnz * (weights.shape[1] + 1) + _SWEEP_OVERHEAD
        if (means := by_sweeps(graph, weights, max(int(work / sweep_work), FIRST_SWEEPS))) is not None:
            return means
    if not feasible:
        cause = "ask for a few states only" if weights is None else "iteration did not provably converge"
        raise LimitError(f"{graph.size:,} states, linked this widely, are too many to eliminate; {cause}")
    distribution = by_elimination(graph, band)
    return distribution if weights is None else distribution @ weights
