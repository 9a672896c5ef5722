"""The steady state by state elimination (Grassmann, Taksar and Heyman), within the band of the matrix."""

from typing import NamedTuple

import numpy as np
import scipy
from numpy.lib.stride_tricks import as_strided

from store_tui.core.lifetime import Floats
from store_tui.core.markov.solvers.graph import Graph, Indices
from store_tui.core.progress import checkpoint


class Band(NamedTuple):
    """A place for each state, such that no transition spans more than `width` places."""

    places: Indices
    width: int

    @property
    def work(self) -> float:
        return self.width**2 * (len(self.places) - 2 * self.width / 3)

    @property
    def row_length(self) -> int:
        return min(2 * self.width, len(self.places))


def narrow_band(graph: Graph) -> Band:
    """The states in their own order or in reverse Cuthill-McKee order, whichever is narrower."""
    sources, targets, _ = graph.edges()
    reordered = np.argsort(scipy.sparse.csgraph.reverse_cuthill_mckee(graph.rates))
    bands = [Band(at, int(abs(at[sources] - at[targets]).max())) for at in (np.arange(graph.size), reordered)]
    return min(bands, key=lambda band: band.width)


def by_elimination(graph: Graph, band: Band) -> Floats:
    """The stationary distribution of an irreducible chain."""
    try:
        with np.errstate(all="raise"):
            masses = _eliminate(graph, band, logarithms=False)
            total = masses.sum()
    except FloatingPointError:
        # The probabilities span more than floating point does.
        logs = _eliminate(graph, band, logarithms=True)
        masses = np.exp(logs - logs.max())
        total = masses.sum()
    return np.asarray(masses[band.places] / total)


def _eliminate(graph: Graph, band: Band, logarithms: bool) -> Floats:
    """Remove the states from the last, passing each one's inflow on to where it leads; then put them back."""
    add, multiply, divide = (
        (np.logaddexp, np.add, np.subtract) if logarithms else (np.add, np.multiply, np.divide)
    )
    zero, one = (-np.inf, 0.0) if logarithms else (0.0, 1.0)
    size = graph.size
    # Rows overlap in memory outside the band, where nothing is read or written.
    cells = np.full(size * (band.row_length + 1), zero)
    matrix = as_strided(cells, (size, size), (band.row_length * cells.itemsize, cells.itemsize))
    sources, targets, rates = graph.edges()
    matrix[band.places[sources], band.places[targets]] = np.log(rates) if logarithms else rates
    exits = np.empty(size)
    for state in range(size - 1, 0, -1):
        if state % 32 == 0:
            checkpoint("solving the chain", 1 - state / size)
        near = slice(max(state - band.width, 0), state)
        exits[state] = add.reduce(matrix[state, near])
        detours = multiply(matrix[near, state, None], divide(matrix[state, near], exits[state]))
        add(matrix[near, near], detours, out=matrix[near, near])
    masses = np.full(size, one)
    for state in range(1, size):
        near = slice(max(state - band.width, 0), state)
        masses[state] = divide(add.reduce(multiply(masses[near], matrix[near, state])), exits[state])
    return masses
