"""Sixteen independent repairable units (65,536 states) against the Storm model checker. Needs `stormpy` 2."""

import math
import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.compare import Comparison, best_times
from store_tui.core.markov import Chain, availability, steady_state

UNITS = np.arange(16)
FAILURE_RATES = 0.001 * (UNITS + 1)
REPAIR_RATES = 0.1 * (1 + UNITS % 3)
DOWN_FROM = 3
MISSION = 100
ROUNDS = 3


def our_chain(label: int) -> Chain:
    """Chains with different labels are not equal, so none is answered from a cache."""
    states = np.arange(2 ** len(UNITS))
    failed = states[:, None] >> UNITS & 1
    return Chain.from_arrays(
        np.repeat(states, len(UNITS)),
        (states[:, None] ^ 1 << UNITS).ravel(),
        np.where(failed, REPAIR_RATES, FAILURE_RATES).ravel(),
        failed.sum(axis=1) < DOWN_FROM,
        names=[f"{label}.{state}" for state in states],
    )


def storm_checks() -> list[Callable[[], float]]:
    """Storm's transient and steady-state checks, on a model that is already built."""
    import stormpy

    modules = "".join(
        f"module u{i} x{i}:[0..1] init 0;"
        f" <> x{i}=0 -> {FAILURE_RATES[i]:.3f}:(x{i}'=1);"
        f" <> x{i}=1 -> {REPAIR_RATES[i]:.1f}:(x{i}'=0); endmodule\n"
        for i in UNITS
    )
    failed = "+".join(f"x{i}" for i in UNITS)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "units.sm"
        path.write_text(f'ctmc\n{modules}label "down" = {failed}>={DOWN_FROM};\n', encoding="utf-8")
        program = stormpy.parse_prism_program(str(path))
    text = f'P=? [F[{MISSION},{MISSION}] "down"]; S=? ["down"]'
    questions = stormpy.parse_properties(text, program)
    model = stormpy.build_model(program, questions)

    def check(question: Any) -> float:
        return float(stormpy.model_checking(model, question).get_value(model.initial_states[0]))

    return [partial(check, question) for question in questions]


def exact(t: float) -> float:
    """The unavailability, from the closed form for each unit."""
    totals = FAILURE_RATES + REPAIR_RATES
    counts = np.ones(1)
    for down in -FAILURE_RATES / totals * np.expm1(-totals * t):
        counts = np.convolve(counts, [1 - down, down])
    return float(counts[DOWN_FROM:].sum())


def measure(case: str, t: float, ours: Callable[[Chain], float], theirs: Callable[[], float]) -> Comparison:
    tracemalloc.start()
    error = abs(ours(our_chain(0)) / exact(t) - 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    chains = [our_chain(label + 1) for label in range(ROUNDS)]
    our_time, their_time = best_times(lambda: ours(chains.pop()), theirs, rounds=ROUNDS)
    remark = (
        f"Relative error {error:.1g} against {abs(theirs() / exact(t) - 1):.1g}; "
        f"our arrays peak at {peak / 1e6:.0f} MB."
    )
    return Comparison(f"65,536 states, {case}", "stormpy", our_time, their_time, 1.0, remark)


def compare() -> Iterator[Comparison]:
    at_mission, in_the_limit = storm_checks()
    yield measure(
        f"t = {MISSION}", MISSION, lambda c: float(availability(c, MISSION).unavailability), at_mission
    )
    yield measure("steady state", math.inf, lambda c: steady_state(c).unavailability, in_the_limit)


if __name__ == "__main__":
    for comparison in compare():
        print(comparison)
