"""The models as the literature writes them, and a brute-force fit. It shares no code with the product."""

import numpy as np
from scipy import optimize, special

E = np.exp


def rise(x):
    return -np.expm1(-x)


MEAN = {
    "goel-okumoto": lambda t, a, b: a * rise(b * t),
    "rayleigh": lambda t, a, b: a * rise(b * t**2),
    "weibull": lambda t, a, b, c: a * rise(b * t**c),
    "delayed-s": lambda t, a, b: a * (rise(b * t) - b * t * E(-b * t)),
    "inflection-s": lambda t, a, b, c: a * rise(b * t) / (1 + c * E(-b * t)),
    "duane": lambda t, a, b: a * t**b,
    "musa-okumoto": lambda t, a, b: a * np.log(1 + b * t),
    "inverse-linear": lambda t, a, b: a * (np.sqrt(b + t) - np.sqrt(b)),
    "pareto": lambda t, a, b, c: a * rise(c * np.log(1 + t / b)),
    "modified-exponential": lambda t, a, p, b1, b2: a * (p * rise(b1 * t) + (1 - p) * rise(b2 * t)),
    "yamada-exponential": lambda t, a, r, b: a * rise(r * rise(b * t)),
    "yamada-rayleigh": lambda t, a, r, b: a * rise(r * rise(b * t**2 / 2)),
    "gompertz": lambda t, a, b, c: a * b ** (c**t) * rise(-np.log(b) * rise(-np.log(c) * t)),
    "logistic": lambda t, a, b, c: a / (1 + c * E(-b * t)) - a / (1 + c),
    "gamma": lambda t, a, b, c: a * special.gammainc(c, b * t),
    "lognormal": lambda t, a, mu, sigma: a * special.ndtr((np.log(t) - mu) / sigma),
    "log-logistic": lambda t, a, b, c: a * (b * t) ** c / (1 + (b * t) ** c),
}

# The hazard, and its integral, at x into gap i.
GAPS = {
    "jelinski-moranda": lambda i, x, n, phi: (phi * (n - i + 1) + 0 * x, phi * (n - i + 1) * x),
    "schick-wolverton": lambda i, x, n, phi: (phi * (n - i + 1) * x, phi * (n - i + 1) * x**2 / 2),
    "geometric": lambda i, x, d, k: (d * k ** (i - 1) + 0 * x, d * k ** (i - 1) * x),
    "littlewood-verrall": lambda i, x, alpha, b0, b1: (
        alpha / (x + b0 + b1 * i),
        alpha * np.log1p(x / (b0 + b1 * i)),
    ),
}


def intensity(name, t, *parameters):
    """dm/dt, by complex-step differentiation where the functions take complex numbers."""
    if name == "gamma":
        a, b, c = parameters
        return a * b * E((c - 1) * np.log(b * t) - b * t - special.gammaln(c))
    if name == "lognormal":
        a, mu, sigma = parameters
        return a * E(-(((np.log(t) - mu) / sigma) ** 2) / 2) / (t * sigma * np.sqrt(2 * np.pi))
    return MEAN[name](t + 1e-30j, *parameters).imag * 1e30


@np.errstate(all="ignore")
def terms(name, data, *parameters):
    """The log-likelihood without its exposure term, and the exposure."""
    if name in GAPS:
        gaps = np.diff(data.times, prepend=0, append=data.end)
        hazard, integral = GAPS[name](np.arange(1, gaps.size + 1), gaps, *parameters)
        return np.log(hazard[..., :-1]).sum(-1), integral.sum(-1)
    total = MEAN[name](np.array([data.end]), *parameters)[..., 0]
    if data.kind == "times":
        return np.log(intensity(name, data.times, *parameters)).sum(-1), total
    means = np.diff(MEAN[name](data.times, *parameters), prepend=0)
    return (special.xlogy(data.counts, means) - special.gammaln(data.counts + 1)).sum(-1), total


def loglik(name, data, *parameters):
    score, exposure = terms(name, data, *parameters)
    return score - exposure


def boxes(n):
    """For data that end at time 1: a search box, and its map to parameters with a scale of 1.

    The boxes stop where the plain formulas above would lose their digits.
    """
    rate, power = (-7, 16), (-4, 4)

    def logs(*x):
        return 1, *map(E, x)

    return {
        **dict.fromkeys(["goel-okumoto", "musa-okumoto", "delayed-s"], ([rate], logs)),
        "rayleigh": ([(-7, 25)], logs),
        "duane": ([power], logs),
        "inverse-linear": ([(-30, 7)], logs),
        **dict.fromkeys(["weibull", "gamma", "log-logistic"], ([(-12, 16), power], logs)),
        **dict.fromkeys(["inflection-s", "logistic"], ([(-5, 12), (-8, 30)], logs)),
        "pareto": ([(-18, 8), (-8, 8)], logs),
        **dict.fromkeys(["yamada-exponential", "yamada-rayleigh"], ([(-6, 6), (-9, 20)], logs)),
        "lognormal": ([(-15, 60), (-4, 3)], lambda mu, s: (1, mu, E(s))),
        "gompertz": ([(-8, 6), (-6, 6)], lambda k, r: (1, E(-E(k)), E(-E(r)))),
        "modified-exponential": (
            [(-14, 8), (-1, 16), (-7, 8)],
            lambda p, x, y: (1, special.expit(p), E(x), E(y)),
        ),
        **dict.fromkeys(["jelinski-moranda", "schick-wolverton"], ([(-12, 16)], lambda x: (n + E(x), 1))),
        "geometric": ([(-20, 20)], lambda x: (1, E(x / n))),
        "littlewood-verrall": ([(-14, 8), (-16, 8)], lambda x, y: (1, E(x) - E(y), E(y))),
    }


@np.errstate(all="ignore")
def brute_force(name, data, seed=0):
    """The highest log-likelihood that differential evolution finds, for data that end at time 1."""
    n = data.failures
    box, unpack = boxes(n)[name]

    def loss(x):
        score, exposure = terms(name, data, *unpack(*x[..., None]))
        value = score + n * np.log(n / exposure) - n
        return np.where(np.isfinite(value) & (exposure > 1e-200), -value, 1e12)

    found = optimize.differential_evolution(
        loss, box, strategy="rand1bin", popsize=25, maxiter=200, tol=0, atol=1e-6, recombination=0.9,
        rng=seed, polish=False, vectorized=True, updating="deferred",
    )  # fmt: skip
    return -found.fun
