"""Life data sorted by kind of observation, as the likelihood wants them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from store_tui.core.life.data import LifeData
from store_tui.core.life.laws import Values
from store_tui.core.lifetime import Floats


class Rows(NamedTuple):
    """Values and their weights. Rows run along the last axis; any axis before it is a batch of samples."""

    at: Values
    weight: Values

    def where(self, keep: Values) -> "Rows":
        return Rows(self.at[keep], self.weight[keep])

    def merged(self) -> "Rows":
        """The distinct values in order, each with its total weight."""
        distinct, index = np.unique(self.at, return_inverse=True)
        return Rows(distinct, np.bincount(index, self.weight, len(distinct)).astype(float))

    def resolution(self) -> float:
        """The step to which the values seem rounded: their smallest gap if any are tied, and otherwise 0."""
        distinct, weight = self.merged()
        return float(np.diff(distinct).min()) if len(distinct) > 1 and weight.max() > 1 else 0.0

    def condensed(self, bins: int = 150) -> "Rows":
        """Few rows with nearly the same sums of any smooth function: each narrow bin's mean ± sd."""
        if len(self.at) <= 4 * bins:
            return self
        ordered = np.sort(self.at)
        edges = np.append(ordered[:: len(ordered) // bins], np.linspace(ordered[0], ordered[-1], bins))
        index = np.searchsorted(np.unique(edges), self.at)
        weight = np.bincount(index, self.weight)
        mean = np.bincount(index, self.weight * self.at) / np.maximum(weight, 1)
        sd = np.sqrt(np.bincount(index, self.weight * (self.at - mean[index]) ** 2) / np.maximum(weight, 1))
        return joined(Rows(mean - sd, weight / 2), Rows(mean + sd, weight / 2)).where(np.tile(weight > 0, 2))


NO_ROWS = Rows(np.empty(0), np.empty(0))


def joined(*parts: Rows) -> Rows:
    return Rows(np.concatenate([p.at for p in parts]), np.concatenate([p.weight for p in parts]))


@dataclass(frozen=True, eq=False)
class Sample:
    """Units that failed at, survived to, failed `before`, or failed between `starts` and `ends`."""

    exact: Rows = NO_ROWS
    survived: Rows = NO_ROWS
    before: Rows = NO_ROWS
    starts: Rows = NO_ROWS
    ends: Rows = NO_ROWS

    @classmethod
    def of(cls, data: LifeData) -> Self:
        def pick(letter: str, times: Floats) -> Rows:
            index = data.rows(letter).nonzero()[0]
            return Rows(times[index], data.count[index].astype(float)) if len(index) else NO_ROWS

        return cls(*(pick(letter, data.time) for letter in "FSLI"), pick("I", data.time_end))

    @property
    def parts(self) -> tuple[Rows, ...]:
        return self.exact, self.survived, self.before, self.starts, self.ends

    @property
    def size(self) -> int:
        """The number of values in one sample."""
        return sum(part.at.shape[-1] for part in self.parts)

    @cached_property
    def first_failed(self) -> float:
        """The earliest time by which some unit is known to have failed."""
        return min((p.at.min() for p in (self.exact, self.before, self.ends) if p.at.size), default=np.inf)

    @cached_property
    def last_working(self) -> float:
        """The latest time that some unit is known to have reached."""
        parts = (self.exact, self.survived, self.starts)
        return max((p.at.max() for p in parts if p.at.size), default=-np.inf)

    def condensed(self) -> "Sample":
        """A stand-in for a large sample, whose likelihood has the same shape near its peak."""
        intervals, weight = Rows(self.starts.at + 1j * self.ends.at, self.starts.weight).merged()
        singles = (part.condensed() for part in (self.exact, self.survived, self.before))
        return Sample(*singles, *(Rows(ends, weight) for ends in (intervals.real, intervals.imag)))

    def logarithms(self, threshold: float = 0.0) -> "Sample":
        """The sample of ln(t − threshold), for a life that cannot end by `threshold`.

        Survival to then says nothing, and an interval that starts by then has only its end.
        """
        exact, survived, before, starts, ends = self.parts
        if exact.at.size and exact.at.min() <= threshold:
            exact = exact.where(exact.at > threshold)
        if survived.at.size and survived.at.min() <= threshold:
            survived = survived.where(survived.at > threshold)
        if starts.at.size and (early := starts.at <= threshold).any():
            before, starts, ends = joined(before, ends.where(early)), starts.where(~early), ends.where(~early)
        parts = (exact, survived, before, starts, ends)
        return Sample(*(Rows(np.log(p.at - threshold), p.weight) if p.at.size else p for p in parts))
