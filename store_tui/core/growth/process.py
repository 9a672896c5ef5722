"""What the search, the forecasts and the intervals need from a growth model.

Every model's intensity is a scale A times a shape. With n failures its log-likelihood is
n ln A − A·E + S, where the exposure E and the score S depend on the shape alone, so A = n/E and only the
shape is searched for. Time is s = t/T, with T the end of observation.

The search runs over unconstrained coordinates θ. A `chart` turns them into the shape, and puts each limit
of the model (b → 0, c → ∞) at a finite θ about which it is even. A supremum at a limit is then an
ordinary maximum that Newton's method reaches in a few steps, not an endless plateau to get lost on.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from store_tui.core.growth.sample import Sample, Spread
from store_tui.core.lifetime import Floats

Shape = tuple[Floats, ...]
"""Shape parameters, or coordinates θ. Each broadcasts against the times, to try many at once."""

Parameters = Mapping[str, Floats | float]

TINY = 1e-30
"""Stands for 0 at a limit, where the formulas would give 0/0."""


class State(NamedTuple):
    """A process at s = 1: its shape and ln A, the failures so far and the time since the last."""

    shape: Shape
    log_scale: Floats
    failures: int
    idle: float


@dataclass(frozen=True)
class Process(ABC):
    """A family of failure processes. Instances of one class are equal."""

    name: ClassVar[str]
    title: ClassVar[str]
    formula: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()
    symbols: ClassVar[tuple[str, ...]]
    dimension: ClassVar[int]
    finite: ClassVar[bool] = True
    """Whether the failures ever to come are finitely many."""
    limits: ClassVar[tuple["Process", ...]] = ()
    """The processes at the edges of the parameter space."""
    takes_time_zero: ClassVar[bool] = False
    narrows: ClassVar[bool] = False
    """Whether the curve can narrow to a step at any time."""
    counts_only: ClassVar[bool] = False
    approximate: ClassVar[bool] = False
    """Whether `rate` and `expected` are approximations."""
    same_family_as: ClassVar[str | None] = None

    @abstractmethod
    def chart(self, theta: Shape, spread: Spread) -> Shape:
        """The shape at coordinates θ."""

    def starts(self, spread: Spread) -> Floats:
        """Coordinates of shape (groups, members, dimension). The best of each group is climbed from."""
        return np.zeros((1, 1, self.dimension))

    @abstractmethod
    def terms(self, shape: Shape, sample: Sample) -> tuple[Floats, Floats]:
        """S and ln E, each with a last axis of length 1."""

    @abstractmethod
    def parameters(self, state: State, unit: float) -> Parameters:
        """The parameters of `formula`, where s = 1 is the time `unit`."""

    def attained(self, limit: "Process", values: Mapping[str, float]) -> dict[str, float] | None:
        """Our parameters for a `limit` with parameters `values`, if it belongs to this family."""
        return None

    def objection(self, sample: Sample) -> str | None:
        """Why this process cannot be fitted to `sample`, if so."""
        if sample.starts is None and sample.points[0] == 0 and not self.takes_time_zero:
            return "a failure at time 0 makes its likelihood zero or infinite; start the clock earlier"
        return None

    def caveat(self, state: State, sample: Sample) -> str | None:
        """What a reader of this estimate should know."""
        return None

    def thinned(self, sample: Sample, bins: int) -> Sample:
        """A cheaper sample with nearly the same likelihood."""
        return sample

    @abstractmethod
    def rate(self, state: State, s: Floats) -> Floats:
        """The failure intensity at s ≥ 1."""

    @abstractmethod
    def expected(self, state: State, s: Floats, length: Floats) -> Floats:
        """The failures expected from s ≥ 1 to s + length."""

    @abstractmethod
    def remaining(self, state: State) -> Floats:
        """The failures expected after s = 1, where they are `finite`."""

    def hazard(self, state: State, s: Floats, length: Floats) -> Floats:
        """−ln of the probability of no failure from s ≥ 1 to s + length."""
        return self.expected(state, s, length)

    def hazard_rate(self, state: State, length: Floats) -> Floats:
        """The derivative of `hazard` from s = 1, by its length."""
        return self.rate(state, 1 + length)

    @abstractmethod
    def along(self, state: State, failures: Floats, s: Floats) -> tuple[Floats, Floats]:
        """The integrated intensity and the intensity at `s`, given the failure times before it."""

    @abstractmethod
    def steps(self, state: State, first: int, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
        """The integrated intensity over each of successive gaps, and the log intensity at its end.

        `first` failures came before the first of them.
        """


def positive(theta: Floats) -> Floats:
    """sinh²θ: reaches 0 at θ = 0, and grows exponentially."""
    return np.asarray(np.sinh(theta) ** 2 + TINY)


def at_positive(value: ArrayLike) -> Floats:
    """The inverse of `positive`."""
    return np.asarray(np.arcsinh(np.sqrt(np.asarray(value, dtype=float))))


def shares(theta: Floats) -> tuple[Floats, Floats]:
    """sin²θ and cos²θ: a fraction that reaches 0 and 1, and the rest."""
    return np.sin(theta) ** 2 + TINY, np.cos(theta) ** 2 + TINY


def grid(*axes: ArrayLike, grouped: bool = False) -> Floats:
    """Every combination of coordinates, as one group of starts or as a group for each of the first axis."""
    points = np.stack(np.meshgrid(*(np.asarray(axis, float) for axis in axes), indexing="ij"), axis=-1)
    return points.reshape(len(points) if grouped else 1, -1, len(axes))


def rates(spread: Spread, count: int = 12) -> Floats:
    """Coordinates of decay rates, from hardly any to one that is over by the first failure."""
    return np.linspace(0.3, float(at_positive((3 + np.log(spread.failures)) / spread.first)), count)


def log_rise(x: Floats) -> Floats:
    """ln(1 − e^(−x))."""
    return np.log(-np.expm1(-x))


def log_rise_of_log(log_x: Floats) -> Floats:
    """ln(1 − e^(−x)) from ln x, which may be too small to exponentiate."""
    return np.where(log_x < -40, log_x, log_rise(np.exp(log_x)))


def softplus(x: Floats) -> Floats:
    """ln(1 + eˣ), several times faster than `numpy.logaddexp`."""
    return np.maximum(x, 0) + np.log1p(np.exp(-np.abs(x)))
