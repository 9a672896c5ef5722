"""The arithmetic of a failure mode and effects analysis."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from itertools import accumulate

from store_tui.core.errors import InputError

__all__ = ["SCALE", "Ranked", "Ratings", "pareto", "risk_matrix"]

SCALE = range(1, 11)
"""The values of a rating. 10 is the worst: the gravest, the most frequent, the hardest to detect."""


@dataclass(frozen=True)
class Ratings:
    """The ratings of one failure mode. None is one that has not been given yet."""

    severity: int | None = None
    occurrence: int | None = None
    detection: int | None = None

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            if (rating := getattr(self, name)) is not None and rating not in SCALE:
                raise InputError(f"{name} must be a whole number from 1 to 10, not {rating!r}")

    @property
    def rpn(self) -> int | None:
        """The risk priority number, severity × occurrence × detection, once all three are given."""
        if self.severity and self.occurrence and self.detection:
            return self.severity * self.occurrence * self.detection
        return None

    def revised(self, changes: "Ratings") -> "Ratings":
        """The ratings after an action. Those that `changes` leaves out stay as they were."""
        return Ratings(
            changes.severity or self.severity,
            changes.occurrence or self.occurrence,
            changes.detection or self.detection,
        )


@dataclass(frozen=True)
class Ranked:
    """One bar of a Pareto chart. `cumulative` is the share of the total in this bar and the larger ones."""

    index: int
    value: float
    cumulative: float


def pareto(values: Sequence[float]) -> tuple[Ranked, ...]:
    """Positive `values` from the largest down; equal ones keep their order."""
    for value in values:
        if not 0 < value < float("inf"):
            raise InputError(f"a Pareto chart takes finite values above 0, not {value!r}")
    order = sorted(range(len(values)), key=lambda index: -values[index])
    totals = list(accumulate(values[index] for index in order))
    return tuple(
        Ranked(index, values[index], total / totals[-1]) for index, total in zip(order, totals, strict=True)
    )


def risk_matrix(ratings: Iterable[Ratings]) -> tuple[tuple[int, ...], ...]:
    """How many failure modes have each pair of ratings, as `counts[severity - 1][occurrence - 1]`.

    Those that lack either rating are left out.
    """
    counts = [[0] * len(SCALE) for _ in SCALE]
    for each in ratings:
        if each.severity and each.occurrence:
            counts[SCALE.index(each.severity)][SCALE.index(each.occurrence)] += 1
    return tuple(map(tuple, counts))
