"""The whole table of growth models against pysrat's eleven, and its growth with the number of failures."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
from pysrat.data.nhpp import NHPPData
from pysrat.nhpp import models

from benchmarks.compare import Comparison, best_times
from store_tui.core.growth import MODELS, GrowthData, fit, trend
from store_tui.core.lifetime import Floats
from tests.paths import REFERENCE, WORKED, expected

PEER_MODELS = (
    models.ExponentialNHPP,
    models.GammaNHPP,
    models.Pareto2NHPP,
    models.TruncatedNormalNHPP,
    models.LogNormalNHPP,
    models.TruncatedLogisticNHPP,
    models.LogLogisticNHPP,
    models.TruncatedExtremeValueMaxNHPP,
    models.LogExtremeValueMaxNHPP,
    models.TruncatedExtremeValueMinNHPP,
    models.LogExtremeValueMinNHPP,
)


def our_table(times: Floats, end: float) -> None:
    # Fits are remembered for as long as their data live, so each run builds its own.
    data = GrowthData.from_times(times, end)
    trend(data)
    for name in MODELS:
        fit(data, name)


def their_table(times: Floats, end: float) -> None:
    data = NHPPData.from_intervals(intervals=np.diff(times, prepend=0), te=end - times[-1])
    with warnings.catch_warnings(action="ignore"):
        for model in PEER_MODELS:
            model().fit(data)


def compare() -> Iterator[Comparison]:
    cases = [("sys1", WORKED / "musa-sys1.csv", 91208.0, 1 / 3, 3)]
    if REFERENCE.is_dir():
        cases.append(
            ("sys5", REFERENCE / "growth" / "sys5.csv", expected("growth")["sys5"]["end"], 1 / 10, 1)
        )
    for name, path, end, target, rounds in cases:
        times = np.loadtxt(path, skiprows=1)
        ours, theirs = best_times(
            partial(our_table, times, end), partial(their_table, times, end), rounds=rounds
        )
        yield Comparison(f"{len(MODELS)} growth models on {name}", "pysrat's 11", ours, theirs, target)

    # One Goel-Okumoto history, and ten that are a tenth as long.
    random = np.random.default_rng(0)
    large, *small = (np.sort(-np.log1p(-0.9 * random.random(n))) for n in [100_000] + [10_000] * 10)
    ours, theirs = best_times(
        lambda: our_table(large, 2.31), lambda: [our_table(t, 2.31) for t in small], rounds=3
    )
    yield Comparison(
        "growth models on 100,000 failures", "ten sets of 10,000", ours, theirs, 1.5, "Linear time gives 1."
    )


if __name__ == "__main__":
    for comparison in compare():
        print(comparison)
