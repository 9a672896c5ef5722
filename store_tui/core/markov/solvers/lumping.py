"""Merges the states that no result can tell apart, as when they differ in which like unit has failed."""

import numpy as np
import scipy
from numpy.typing import NDArray

from store_tui.core.lifetime import Floats
from store_tui.core.markov.solvers.graph import Graph, Indices
from store_tui.core.progress import checkpoint

_MAX_ROUNDS = 64


def lumped(graph: Graph, weights: Floats) -> tuple[Graph, Floats] | None:
    """A chain of at most half the size with the same results, and its weights; None if none is found.

    States start in groups of equal weights. A group is split until its states all have the same rates into
    each group, which is ordinary lumpability. Hashes find the groups, and the rates themselves confirm them.
    """
    sources, targets, rates = graph.edges()
    _, leaders, groups = np.unique(weights, axis=0, return_index=True, return_inverse=True)
    groups = groups.ravel()
    initial, rate_hashes = groups, _scrambled(rates.view(np.uint64))
    for _ in range(_MAX_ROUNDS):
        checkpoint("solving the chain")
        group_hashes = _scrambled(groups.astype(np.uint64))
        signatures = _scrambled(group_hashes)
        np.add.at(signatures, sources, _scrambled(rate_hashes + group_hashes[targets]))
        count = len(leaders)
        _, leaders, groups = np.unique(signatures, return_index=True, return_inverse=True)
        if 2 * len(leaders) > graph.size:
            return None
        if len(leaders) == count:
            break
    into_groups = scipy.sparse.csr_array(
        (rates, (sources, groups[targets])), shape=(graph.size, len(leaders))
    )
    mismatch = abs(into_groups - into_groups[leaders[groups]]) - 1e-14 * into_groups
    if (mismatch.data > 0).any() or (initial != initial[leaders[groups]]).any():
        return None
    return _merged(graph, groups, leaders), weights[leaders]


def _merged(graph: Graph, groups: Indices, leaders: Indices) -> Graph:
    """The chain in which each group moves as its leader does."""
    rows = graph.rates[leaders].tocoo()
    sources, targets, rates = rows.row, groups[rows.col], rows.data
    if graph.stay is not None:
        own = np.arange(len(leaders))
        sources, targets = np.append(sources, own), np.append(targets, own)
        rates = np.append(rates, graph.stay[leaders])
    return Graph.from_edges(
        sources, targets, rates, np.bincount(groups, graph.start).astype(float), graph.discrete
    )


def _scrambled(values: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """The mixing function of SplitMix64."""
    values = values + np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ values >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ values >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return values ^ values >> np.uint64(31)
