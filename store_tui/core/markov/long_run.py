"""Where a chain settles, and how long it takes to fail."""

import math
from dataclasses import dataclass

import numpy as np

from store_tui.core.markov.chain import Chain
from store_tui.core.markov.over_time import as_shares, measures
from store_tui.core.markov.solvers.stationary import long_run_means, total_before_settling


@dataclass(frozen=True)
class SteadyState:
    """Means over all time, from the start distribution.

    `mean_up_time` and `mean_down_time` are the availability and the unavailability over the
    `failure_frequency`. They are None unless the chain settles into one cycle of failure and repair.
    """

    availability: float
    unavailability: float
    failure_frequency: float
    reward_rate: float
    mean_up_time: float | None
    mean_down_time: float | None


def steady_state(chain: Chain) -> SteadyState:
    """The long-run figures. For each state's probability, ask `state_probabilities` for an infinite time."""
    weights, to_figures = measures(chain)
    up, down, frequency, reward = map(float, as_shares(long_run_means(chain.graph, weights) @ to_figures))
    if frequency < 1e-307 or len(chain.graph.closed_classes) > 1:
        return SteadyState(up, down, frequency, reward, None, None)
    return SteadyState(up, down, frequency, reward, up / frequency, down / frequency)


def mttf(chain: Chain) -> float:
    """The mean time, or number of steps, to the first down state; infinite if that may never be entered."""
    graph = chain.graph.stopped_outside(chain.up)
    if any(states[0] != graph.size - 1 for states in graph.closed_classes):
        return math.inf
    return total_before_settling(graph, np.ones(graph.size))
