"""Timing and reporting shared by the benchmarks."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """Our time beside a peer's. `target` is the largest ratio of ours to theirs that we aim for."""

    case: str
    peer: str
    ours: float
    theirs: float
    target: float
    remark: str = ""

    @property
    def is_met(self) -> bool:
        return self.ours <= self.target * self.theirs

    def __str__(self) -> str:
        ratio = self.ours / self.theirs
        verdict = "met" if self.is_met else "MISSED"
        return (
            f"{self.case}: {self.ours:.3g} s against {self.theirs:.3g} s for {self.peer}; "
            f"ratio {ratio:.3g}, target {self.target:.3g}, {verdict}. {self.remark}"
        ).rstrip()


def best_times(*rivals: Callable[[], object], rounds: int = 5) -> list[float]:
    """The shortest wall time of each rival. They take turns, so a busy machine slows them alike."""
    best = [float("inf")] * len(rivals)
    for _ in range(rounds):
        for index, rival in enumerate(rivals):
            start = time.perf_counter()
            rival()
            best[index] = min(best[index], time.perf_counter() - start)
    return best
