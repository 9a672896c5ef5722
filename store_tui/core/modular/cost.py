"""The cost of failures over time, after Akhtar: its expectation, and its distribution by simulation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from store_tui.core.errors import InputError, LimitError
from store_tui.core.lifetime import Floats, Lifetime
from store_tui.core.markov import Field, ModelError
from store_tui.core.markov.chain import LARGEST
from store_tui.core.markov.solvers.graph import Indices
from store_tui.core.modular.holding import step_masses
from store_tui.core.modular.semi_markov import MAX_STEPS, SemiMarkov, state_in_row
from store_tui.core.progress import checkpoint

MAX_SAMPLES = 20_000_000

_STEPS = Field("steps", "Steps", 100, "The last step whose costs count.", 1, MAX_STEPS, integer=True)
_RUNS = Field("runs", "Runs", 10_000, "How many histories to simulate.", 2, 1e6, integer=True)
_SEED = Field("seed", "Seed", 0, "Fixes the random numbers.", 0, 2**53, integer=True)


@dataclass(frozen=True)
class ModuleCost:
    """A failure of `module` costs `cost`, and falls at a time whose distribution is `timing`."""

    module: str
    cost: float
    timing: Lifetime


@dataclass(frozen=True, eq=False)
class ExpectedCost:
    """Costs per unit of time at the steps `times`, from 1; the other axes follow `modules`.

    `by_module[t, i]` is Yᵢ = Cᵢgᵢ(t). `by_transfer[t, i, k]` is Yᵢₖ = (Yᵢ + Yₖ)Φᵢₖ(t), and 0 where i = k.
    `total` is the sum of both, and `accumulated` is its integral from 0.
    """

    modules: tuple[str, ...]
    times: Floats
    by_module: Floats
    by_transfer: Floats
    total: Floats
    accumulated: Floats


@dataclass(frozen=True, eq=False)
class SimulatedCost:
    """The accumulated cost of each simulated history, in ascending order, and its mean."""

    samples: Floats
    mean: float
    standard_error: float

    def quantile(self, probability: float) -> float:
        """The least simulated cost that this share of the histories do not exceed."""
        if not 0 <= probability <= 1:
            raise InputError(f"the probability must be from 0 to 1, not {probability}")
        return float(np.quantile(self.samples, probability, method="inverted_cdf"))


def expected_cost(model: SemiMarkov, costs: Sequence[ModuleCost], steps: int) -> ExpectedCost:
    """The expected cost by module, by transfer and in total. Only the states in `costs` take part."""
    steps = int(_STEPS.check(steps))
    states = _costed_states(model, costs)
    size = len(model.chain.names)
    intervals = model.expectations((np.arange(size)[:, None] == states).astype(float), steps)[:, states]
    intervals *= 1 - np.eye(len(states))
    times = np.arange(1.0, steps + 1)
    by_module = np.column_stack([each.cost * each.timing.density(times) for each in costs])
    by_transfer = (by_module[:, :, None] + by_module[:, None, :]) * intervals[1:]
    # Φ is constant within a step, so the integral is exact.
    spent = np.column_stack([each.cost * step_masses(each.timing, steps) for each in costs])
    charges = 1 + intervals[:-1].sum(axis=1) + intervals[:-1].sum(axis=2)
    return ExpectedCost(
        tuple(each.module for each in costs),
        times,
        by_module,
        by_transfer,
        by_module.sum(axis=1) + by_transfer.sum(axis=(1, 2)),
        np.cumsum((spent * charges).sum(axis=1)),
    )


def simulate_cost(
    model: SemiMarkov, costs: Sequence[ModuleCost], steps: int, runs: int = 10_000, seed: int = 0
) -> SimulatedCost:
    """The distribution of the cost accumulated over `steps`, whose mean `expected_cost` gives.

    In each history every module i fails once, at a time drawn from its timing, and one walk of the model
    starts from each module. The failure costs Cᵢ, again if the walk from i is then in another costed module,
    and again for each other walk that is then in i. The times and the walks are independent.
    """
    steps, runs = int(_STEPS.check(steps)), int(_RUNS.check(runs))
    states = _costed_states(model, costs)
    if runs * len(states) > MAX_SAMPLES:
        raise LimitError(
            f"with {len(states):,} modules, at most {MAX_SAMPLES // len(states):,} runs can be made"
        )
    random = np.random.default_rng(int(_SEED.check(seed)))
    due = np.column_stack(
        [
            np.cumsum(step_masses(each.timing, steps)).searchsorted(random.random(runs), "right")
            for each in costs
        ]
    )
    charges = np.ones(due.shape)
    walker = _Walker(model, steps, random)
    columns = np.full(len(model.chain.names), -1)
    columns[states] = np.arange(len(states))
    for origin, first in enumerate(states):
        rows, state, entered = np.arange(runs), np.full(runs, first), np.zeros(runs, dtype=int)
        while len(rows):
            checkpoint("simulating", (origin + float(entered.min()) / steps) / len(states))
            following, left = walker.move(state, entered)
            here = columns[state]
            for column in (here, np.full(len(rows), origin)):
                time = due[rows, column]
                charges[rows, column] += (here >= 0) & (here != origin) & (entered <= time) & (time < left)
            going = left < steps
            rows, state, entered = rows[going], following[going], left[going]
    samples = np.sort((charges * (due < steps)) @ np.array([each.cost for each in costs], dtype=float))
    return SimulatedCost(samples, float(samples.mean()), float(samples.std(ddof=1) / np.sqrt(runs)))


class _Walker:
    """Draws the moves of many walks of a semi-Markov model at once."""

    def __init__(self, model: SemiMarkov, steps: int, random: np.random.Generator) -> None:
        kernel = model.kernel()
        self.random, self.steps = random, steps
        self.absorbing = model.chain.graph.exits == 0
        self.durations = [np.cumsum(holding.mass(steps)) for holding in kernel]
        self.kinds = np.argmax(list(kernel.values()), axis=0)
        self.thresholds = np.cumsum(np.sum(list(kernel.values()), axis=0), axis=1)
        self.thresholds /= self.thresholds[:, -1:]

    def move(self, state: Indices, entered: Indices) -> tuple[Indices, Indices]:
        """The next state of each walk, and the step at which it gets there: the end if it never moves."""
        following, left = state.copy(), entered.copy()
        for source in np.unique(state):
            rows = np.flatnonzero(state == source)
            following[rows] = self.thresholds[source].searchsorted(self.random.random(len(rows)), "right")
        kinds = self.kinds[state, following]
        for kind in np.unique(kinds):
            rows = np.flatnonzero(kinds == kind)
            left[rows] += self.durations[kind].searchsorted(self.random.random(len(rows)), "right")
        left[self.absorbing[state]] = self.steps
        return following, left


def _costed_states(model: SemiMarkov, costs: Sequence[ModuleCost]) -> Indices:
    if not costs:
        raise ModelError("no module has a cost", "cost")
    rows: dict[int, int] = {}
    for row, each in enumerate(costs, 1):
        state = state_in_row(model.chain, each.module, "cost", row, "module")
        if rows.setdefault(state, row) != row:
            raise ModelError(
                f"it already has a cost in row {rows[state]}", "cost", row, "module", each.module
            )
        if not 0 <= each.cost <= LARGEST:
            reason = f"the cost must be from 0 to {LARGEST:g}, not {each.cost}"
            raise ModelError(reason, "cost", row, "cost", each.module)
    return np.array(list(rows))
