"""Worked, reference and simulated failure data."""

import numpy as np

from store_tui.core.growth import GrowthData
from tests.core.growth.textbook import GAPS, MEAN
from tests.paths import REFERENCE, WORKED, expected

SYS1 = GrowthData.from_times(np.loadtxt(WORKED / "musa-sys1.csv", skiprows=1), end=91208)
NTDS = GrowthData.from_times(np.loadtxt(WORKED / "ntds.csv", skiprows=1), end=250)

# Parameters at which each model has flattened, but not finished, by time 100.
TRUTH = {
    "goel-okumoto": (1, 0.03),
    "delayed-s": (1, 0.05),
    "inflection-s": (1, 0.07, 8),
    "weibull": (1, 0.003, 1.5),
    "rayleigh": (1, 3e-4),
    "duane": (0.1, 0.5),
    "musa-okumoto": (0.3, 0.2),
    "inverse-linear": (0.1, 2),
    "pareto": (1, 8, 1.2),
    "gamma": (1, 0.06, 2.5),
    "lognormal": (1, 3.2, 0.9),
    "log-logistic": (1, 0.04, 2),
    "modified-exponential": (1, 0.4, 0.4, 0.025),
    "yamada-exponential": (1, 1.5, 0.06),
    "yamada-rayleigh": (1, 1.5, 1.2e-3),
    "gompertz": (1, 0.05, 0.95),
    "logistic": (1, 0.07, 8),
}


def reference(name):
    facts = expected("growth")[name]
    table = np.loadtxt(REFERENCE / "growth" / f"{name}.csv", delimiter=",", skiprows=1)
    if facts["kind"] == "times":
        return GrowthData.from_times(table, facts["end"])
    return GrowthData.from_counts(table[:, 0], table[:, 1], facts["end"])


def poisson_times(name, parameters, random, end=100):
    """A Poisson process, by numerical inversion of its mean value."""
    grid = end * np.geomspace(1e-14, 1, 60_000)
    mean = MEAN[name](grid, *parameters)
    levels = np.sort(random.uniform(0, mean[-1], random.poisson(mean[-1])))
    return GrowthData.from_times(np.interp(levels, mean, grid), end)


def gap_times(name, parameters, failures, random):
    """Gaps whose integrated hazards are standard exponential, by bisection."""
    target, i = random.exponential(size=failures), np.arange(1, failures + 1)
    low, high = np.full(failures, -40.0), np.full(failures, 40.0)
    for _ in range(60):
        middle = (low + high) / 2
        short = GAPS[name](i, np.exp(middle), *parameters)[1] < target
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return GrowthData.from_gaps(np.exp(low))


def simulated(name, size, seed=0):
    """Data of about `size` failures from the model, and the parameters they came from."""
    random = np.random.default_rng(seed)
    if name in TRUTH:
        parameters = (TRUTH[name][0] * size, *TRUTH[name][1:])
        return poisson_times(name, parameters, random), parameters
    parameters = {
        "jelinski-moranda": (1.2 * size, 0.02),
        "schick-wolverton": (1.2 * size, 0.02),
        "geometric": (5, np.exp(-3 / size)),
        "littlewood-verrall": (3, 10, 50 / size),
    }[name]
    return gap_times(name, parameters, size, random), parameters


def binned(data, edges):
    return GrowthData.from_counts(edges, np.diff(np.searchsorted(data.times, edges, "right"), prepend=0))


def rescaled(data, factor):
    if data.kind == "times":
        return GrowthData.from_times(data.times * factor, data.end * factor)
    return GrowthData.from_counts(data.times * factor, data.counts)


def awkward(seed):
    """Data that end at time 1 and follow no model: clusters, ties, late starts, silences, uneven bins."""
    random = np.random.default_rng(seed)
    size = int(np.exp(random.uniform(np.log(6), np.log(600))))
    draws = [
        lambda k: random.random(k),
        lambda k: random.exponential(10 ** random.uniform(-2.5, 0), k),
        lambda k: random.weibull(random.uniform(0.4, 4), k) * random.uniform(0.1, 1),
        lambda k: random.lognormal(random.uniform(-3, 0), random.uniform(0.2, 2), k),
        lambda k: np.abs(random.normal(random.random(), random.uniform(0.02, 0.3), k)),
        lambda k: random.random(k) ** random.uniform(0.4, 3),
    ]
    parts = random.multinomial(size, random.dirichlet(np.ones(random.integers(1, 4))))
    times = np.sort(np.concatenate([draws[random.integers(len(draws))](k) for k in parts]))
    times = times[: max(int(size * random.uniform(0.6, 1)), 6)]
    times /= times[-1] * random.choice([1, 1.02, 1.3, 3])
    if seed % 5 == 0:
        times = np.ceil(times * 500) / 500
    data = GrowthData.from_times(times, 1)
    if seed % 3:
        return data
    bins = random.integers(6, 80)
    return binned(
        data, np.append(np.sort(random.random(bins)), 1) if seed % 2 else np.linspace(0, 1, bins)[1:]
    )
