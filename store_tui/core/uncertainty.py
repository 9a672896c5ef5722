"""The sampling error of fitted components, carried through to a system's reliability."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from contextlib import AbstractContextManager
from contextvars import copy_context
from dataclasses import dataclass

import numpy as np

from store_tui.core.errors import InputError, LimitError, StoreError
from store_tui.core.lifetime import Fixed, Floats, Lifetime
from store_tui.core.progress import checkpoint, watch
from store_tui.core.structure import System

__all__ = ["Contribution", "Interval", "Sampled", "Uncertainty", "propagate"]

MOST_DRAWS = 100_000
_VALUES_AT_ONCE = 1_000_000


@dataclass(frozen=True)
class Sampled:
    """A component fitted to `data_set`. `draw(size, generator)` gives lifetimes that the data leave possible.

    Components with the same `fit` get generators in the same state, so they share their draws.
    """

    data_set: str
    fit: Hashable
    draw: Callable[[int, np.random.Generator], Sequence[Lifetime]]


@dataclass(frozen=True)
class Interval:
    worst: Fixed
    best: Fixed

    @property
    def width(self) -> float:
        worst, best = self.worst, self.best
        return worst.fails - best.fails if worst.fails < 0.5 else best.works - worst.works


@dataclass(frozen=True)
class Contribution:
    """The interval if this data set `alone` were uncertain, and `without` its uncertainty."""

    data_set: str
    components: tuple[str, ...]
    alone: Interval
    without: Interval


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """`contributions` starts with the data set whose certainty would narrow the interval most."""

    estimate: Fixed
    interval: Interval
    contributions: tuple[Contribution, ...]
    unreliabilities: Floats
    """One for each draw."""


def propagate(
    system: System,
    t: float,
    sampled: Mapping[str, Sampled],
    confidence: float = 0.9,
    draws: int = 2000,
    seed: int = 0,
) -> Uncertainty:
    """The equal-tailed interval of the system's reliability at `t` over draws of its `sampled` components."""
    if not 0 < confidence < 1:
        raise InputError(f"the confidence must be between 0 and 1, not {confidence}")
    if draws > MOST_DRAWS:
        raise LimitError(f"the number of draws is limited to {MOST_DRAWS:,}, not {draws:,}")
    if draws * (1 - confidence) < 10 - 1e-9:
        raise InputError(f"{draws:,} draws are too few to find the ends of a {100 * confidence:g}% interval")
    if seed < 0:
        raise InputError(f"the seed must be 0 or more, not {seed}")
    drawn = _drawn(system, t, sampled, draws, seed)
    rows = {name: row for row, name in enumerate(system.solution.components)}
    fixed = system.component_values(t)
    batch = max(_VALUES_AT_ONCE // max(len(rows), 1), 1)

    def outcomes(varying: Collection[str]) -> Floats:
        found = np.empty((2, draws))
        for start in range(0, draws, batch):
            cases = slice(start, min(start + batch, draws))
            values = np.repeat(fixed, cases.stop - start, axis=2)
            for name in varying:
                values[rows[name]] = drawn[name][:, cases]
            found[:, cases] = system.solution.probabilities(values[:, 0], values[:, 1])
        return found

    def interval(chances: Floats) -> Interval:
        works, fails = np.quantile(chances, [(1 - confidence) / 2, (1 + confidence) / 2], axis=1).T.tolist()
        return Interval(Fixed(works[0], fails[1]), Fixed(works[1], fails[0]))

    contributions = []
    data_sets = dict.fromkeys(each.data_set for each in sampled.values())
    for index, data_set in enumerate(data_sets):
        checkpoint("ranking the data sets", index / len(data_sets))
        own = tuple(name for name, each in sampled.items() if each.data_set == data_set)
        alone, without = (interval(outcomes(names)) for names in (own, sampled.keys() - set(own)))
        contributions.append(Contribution(data_set, own, alone, without))
    contributions.sort(key=lambda each: (each.without.width, -each.alone.width))
    together = outcomes(sampled)
    estimate = Fixed(*map(float, system.probabilities(t)))
    return Uncertainty(estimate, interval(together), tuple(contributions), together[1])


def _drawn(
    system: System, t: float, sampled: Mapping[str, Sampled], draws: int, seed: int
) -> dict[str, Floats]:
    """For each component, a row of reliabilities and one of unreliabilities."""
    streams = {fit: index for index, fit in enumerate(dict.fromkeys(each.fit for each in sampled.values()))}
    for name in sampled.keys() - system.lifetimes.keys():
        raise InputError(f"there is no component {name!r}")
    kinds = {(each.fit, system.lifetimes[name]): name for name, each in sampled.items()}
    found = {}
    for index, (kind, name) in enumerate(kinds.items()):
        values = found[kind] = np.empty((2, draws))
        try:
            lifetimes = sampled[name].draw(draws, np.random.default_rng([seed, streams[kind[0]]]))
            for case, lifetime in enumerate(lifetimes):
                with _reported_as("drawing from the fits", (index + case / draws) / len(kinds)):
                    values[:, case] = lifetime.reliability(t), lifetime.unreliability(t)
        except StoreError as error:
            raise InputError(f"{name}: {error}") from None
    return {name: found[each.fit, system.lifetimes[name]] for name, each in sampled.items()}


def _reported_as(task: str, fraction: float) -> AbstractContextManager[None]:
    """A lifetime with checkpoints of its own can still be cancelled, but does not hide the progress."""
    checkpoint(task, fraction)
    outer = copy_context()
    return watch(lambda *_: outer.run(checkpoint, task, fraction))
