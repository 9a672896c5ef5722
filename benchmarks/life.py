"""A censored Weibull fit with standard errors, beside surpyval (`pip install surpyval`)."""

import math
import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.compare import Comparison, best_times
from store_tui.core.life import Fit, LifeData, fit

ROUNDS = {100: 50, 10_000: 10, 1_000_000: 2}
MEMORY_LIMIT_MB = 500


def _ours(time: np.ndarray, status: np.ndarray) -> Fit:
    return fit(LifeData(time, status), "weibull")


def _peak_megabytes(time: np.ndarray, status: np.ndarray) -> float:
    tracemalloc.start()
    try:
        _ours(time, status)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def compare() -> Iterator[Comparison]:
    import surpyval

    rng = np.random.default_rng(0)
    for rows, rounds in ROUNDS.items():
        life, stop = 1000 * rng.weibull(1.8, rows), rng.uniform(0, 3000, rows)
        time, suspended = np.minimum(life, stop), life > stop
        status = np.where(suspended, "S", "F")
        ours = partial(_ours, time, status)
        theirs = partial(surpyval.Weibull.fit, x=time, c=suspended.astype(int))
        mine, peer = ours(), theirs()
        if not math.isclose(mine.distribution.shape, peer.beta, rel_tol=1e-3):
            raise AssertionError(f"the shapes differ: {mine.distribution.shape} and {peer.beta}")
        megabytes = _peak_megabytes(time, status)
        memory = "met" if megabytes < MEMORY_LIMIT_MB else "MISSED"
        yield Comparison(
            f"censored Weibull fit, {rows:,} rows",
            "surpyval",
            *best_times(ours, theirs, rounds=rounds),
            target=1 / 20,
            remark=f"Peak allocation {megabytes:.3g} MB, limit {MEMORY_LIMIT_MB} MB, {memory}.",
        )


if __name__ == "__main__":
    for comparison in compare():
        print(comparison)
