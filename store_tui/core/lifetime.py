"""What every model offers so that it can stand as a component of a system."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Protocol, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from store_tui.core.errors import InputError

__all__ = ["Fixed", "Lifetime"]

Floats = NDArray[np.float64]


class Lifetime(Protocol):
    """The chance of working until a time. Each method returns an array of the shape of `t`.

    Neither probability is found by subtracting the other from 1, so both keep their digits when small.
    Implementations are immutable and hashable, because results are cached by them.
    """

    def reliability(self, t: ArrayLike) -> Floats:
        """R(t), the probability of no failure up to `t`."""

    def unreliability(self, t: ArrayLike) -> Floats:
        """F(t) = 1 − R(t)."""

    def density(self, t: ArrayLike) -> Floats:
        """f(t) = dF/dt."""


@dataclass(frozen=True)
class Fixed:
    """A part that works or fails with a probability that does not depend on time."""

    works: float
    fails: float

    @classmethod
    def from_reliability(cls, reliability: float) -> Self:
        return cls(reliability, _complement("reliability", reliability))

    @classmethod
    def from_unreliability(cls, unreliability: float) -> Self:
        return cls(_complement("unreliability", unreliability), unreliability)

    def reliability(self, t: ArrayLike) -> Floats:
        return np.full(np.shape(t), self.works, dtype=float)

    def unreliability(self, t: ArrayLike) -> Floats:
        return np.full(np.shape(t), self.fails, dtype=float)

    def density(self, t: ArrayLike) -> Floats:
        return np.zeros(np.shape(t))


def _complement(name: str, probability: float) -> float:
    if not 0 <= probability <= 1:
        raise InputError(f"{name} must be from 0 to 1, not {probability}")
    # In decimal, so that a typed 0.999999999999 leaves 1e-12 and not 9.99978e-13.
    return float(1 - Decimal(repr(float(probability))))
