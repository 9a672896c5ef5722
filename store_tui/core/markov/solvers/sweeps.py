"""The steady state of a large chain by Gauss-Seidel sweeps that enclose the answer."""

import numpy as np
import scipy

from store_tui.core.lifetime import Floats
from store_tui.core.markov.solvers.bounds import NEGLIGIBLE, enclosed_ratios
from store_tui.core.markov.solvers.graph import Graph
from store_tui.core.progress import checkpoint

# Keeping a little of the previous sweep stops the iteration from cycling.
_KEPT = 0.05


def by_sweeps(graph: Graph, weights: Floats, max_sweeps: int) -> Floats | None:
    """The stationary means of `weights` in an irreducible chain; None unless they are provably found.

    Order the states by distance from the start, and split the generator as Q = N − M, with N the moves away
    from the start (failures, as a rule). H = M⁻¹N is the chain seen just after each such move, so fast
    repairs cost it no steps. With ν its stationary distribution, π ∝ νM⁻¹ = νHᵏM⁻¹. Hence π·w lies between
    the least and the greatest entry of HᵏM⁻¹w / HᵏM⁻¹1, for every k.
    """
    size = graph.size
    order = scipy.sparse.csgraph.breadth_first_order(
        graph.rates, int(graph.start.argmax()), return_predecessors=False
    )
    places = np.argsort(order).astype(np.int32)
    sources, targets, rates = graph.edges()
    rows, columns, chances = places[sources], places[targets], rates / graph.exits[sources]
    away = columns > rows
    outward = scipy.sparse.csr_array((chances[away], (rows[away], columns[away])), shape=(size, size))
    homeward = scipy.sparse.csc_array((chances[~away], (rows[~away], columns[~away])), shape=(size, size))
    # The matrix is triangular, so its factors are itself, and solving with it only ever adds.
    triangle = scipy.sparse.linalg.splu(
        scipy.sparse.eye_array(size, format="csc") - homeward,
        permc_spec="NATURAL",
        diag_pivot_thresh=0,
        relax=1,
        panel_size=1,
        options={"Equil": False},
    )
    holding = graph.exits.min() / graph.exits
    values = triangle.solve((np.column_stack([np.ones(size), weights]) * holding[:, None])[order])
    for sweep in range(max_sweeps):
        if sweep % 4 == 0:
            checkpoint("solving the chain")
            if not (np.isfinite(values).all() and values[:, 0].min() > NEGLIGIBLE):
                return None
            if (means := enclosed_ratios(values)) is not None:
                return means[1:]
        values = _KEPT * values + (1 - _KEPT) * triangle.solve(outward @ values)
    return None
