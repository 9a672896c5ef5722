"""Simulates Lilliefors' statistic. Run alone, it prints the table of `store_tui.core.life.kolmogorov`."""

import numpy as np
from scipy import special

SIZES = (4, 5, 6, 7, 8, 10, 14, 20, 40, 100, 1000)
PROBITS = np.arange(-3.0, 3.6, 0.5)


def simulate(n, samples, seed):
    rng = np.random.default_rng(seed)
    batch = 200_000 // n
    distances = []
    for _ in range(-(-samples // batch)):
        x = np.sort(rng.standard_normal((batch, n)))
        cdf = special.ndtr((x - x.mean(1, keepdims=True)) / x.std(1, ddof=1, keepdims=True))
        distances.append(np.abs(cdf - (np.arange(n) + 0.5) / n).max(1) + 0.5 / n)
    return np.concatenate(distances)


if __name__ == "__main__":
    for size in SIZES:
        simulated = simulate(
            size, min(2_000_000, 400_000_000 // size, 100_000_000 // min(size, 100)), seed=size
        )
        quantiles = np.quantile(simulated * np.sqrt(size), special.ndtr(PROBITS))
        print(f"    {size}: ({', '.join(str(round(1e4 * value)) for value in quantiles)}),")
