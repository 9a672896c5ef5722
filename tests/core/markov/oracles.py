"""Chains to test on, and their exact results by methods that the product does not use."""

import mpmath
import numpy as np
import pytest

from store_tui.core.markov import Chain, ChainModel, Transition


def close(expected, tolerance=1e-12):
    """Equal to a relative tolerance, however small the numbers are."""
    return pytest.approx(np.asarray(expected, dtype=float), rel=tolerance, abs=1e-280)


def chain_of(*rows, down=(), discrete=False):
    return ChainModel.from_transitions((Transition(*row) for row in rows), down, discrete=discrete).build()


def random_stiff_chain(seed, discrete):
    """Up to eight states, with rates over 16 orders of magnitude; every other one is irreducible."""
    random = np.random.default_rng(seed)
    size = random.integers(2, 9)
    linked = random.random((size, size)) < random.uniform(0.1, 0.5)
    linked[range(size - 1), range(1, size)] = True
    linked[-1, 0] |= seed % 2 == 0
    np.fill_diagonal(linked, discrete & (random.random(size) < 0.7))
    rates = linked * 10 ** random.uniform(-12, 4, (size, size))
    sources, targets = np.nonzero(linked)
    values = rates[linked] / (rates.sum(axis=1)[sources] if discrete else 1)
    up = np.concatenate([[True], random.random(size - 2) < 0.8, [False]])
    start = random.dirichlet(np.ones(size)) if seed % 3 == 0 else None
    return Chain.from_arrays(
        sources, targets, values, up, start=start, rewards=random.random(size), discrete=discrete
    )


def generator(chain, stop_when_down=False):
    """Q, or P − I, in mpmath."""
    matrix = mpmath.zeros(len(chain.names))
    for i, j, rate in zip(chain.sources.tolist(), chain.targets.tolist(), chain.rates.tolist(), strict=True):
        if i != j and (chain.up[i] or not stop_when_down):
            if chain.discrete:  # Rounded probabilities do not add to exactly 1.
                rate /= mpmath.fsum(chain.rates[chain.sources == i].tolist())
            matrix[i, j] += rate
            matrix[i, i] -= rate
    return matrix


def exact_transient(chain, t, stop_when_down=False):
    """Each state's probability at `t` and its integral, from the exponential of [[Q, 0], [p(0), 0]]."""
    size = len(chain.names)
    with mpmath.workdps(250):
        matrix = mpmath.zeros(size + 1)
        matrix[:size, :size] = generator(chain, stop_when_down)
        matrix[size, :size] = start = mpmath.matrix([chain.start.tolist()])
        whole = (mpmath.eye(size + 1) + matrix) ** int(t) if chain.discrete else mpmath.expm(matrix * t)
        return _floats(start * whole[:size, :size]), _floats(whole[size, :size])


def exact_limit(chain, stop_when_down=False):
    """The long-run distribution and the total time in each state, from p(0)(sI − Q)⁻¹ at s = 1e-400."""
    with mpmath.workdps(900):
        shifted = mpmath.mpf("1e-400") * mpmath.eye(len(chain.names)) - generator(chain, stop_when_down)
        times = mpmath.lu_solve(shifted.T, chain.start.tolist())
        return _floats(times * mpmath.mpf("1e-400")), _floats(times)


def _floats(vector):
    return np.array([float(value) for value in vector])


def independent_units(failure_rates, repair_rates, down_from):
    """Units that fail and are repaired independently. Bit i of a state is set while unit i is failed."""
    states, units = np.arange(2 ** len(failure_rates)), np.arange(len(failure_rates))
    failed = states[:, None] >> units & 1
    return Chain.from_arrays(
        np.repeat(states, len(units)),
        (states[:, None] ^ 1 << units).ravel(),
        np.where(failed, repair_rates, failure_rates).ravel(),
        failed.sum(axis=1) < down_from,
    )


def product_form(failure_rates, repair_rates, down_from, t):
    """The unavailability of `independent_units`, from the closed form for each unit."""
    counts = np.ones(1)
    for failure, repair in zip(failure_rates, repair_rates, strict=True):
        total = failure + repair
        works = (repair + failure * np.exp(-total * t)) / total
        counts = np.convolve(counts, [works, -failure / total * np.expm1(-total * t)])
    return counts[down_from:].sum()
