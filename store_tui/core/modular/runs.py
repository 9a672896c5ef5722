"""The reliability of one run of a program (Cheung's model), and of a stream of runs."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from store_tui.core.errors import LimitError
from store_tui.core.lifetime import Fixed, Floats
from store_tui.core.markov import Field
from store_tui.core.modular.program import Program
from store_tui.core.progress import checkpoint

_RUN_RATE = Field("run_rate", "Run rate", 1.0, "Runs per unit of time.")


@dataclass(frozen=True)
class ModuleResult:
    """One module's part in a run.

    `visits` is its expected number of executions, given that a failure ends the run. `sensitivity` is
    ∂R/∂Rᵢ. `failure_probability` is the chance that the run fails in it; these add to the unreliability.
    `gain` is how much the program's reliability would rise if this module never failed.
    """

    name: str
    visits: float
    sensitivity: float
    failure_probability: float
    gain: float


@dataclass(frozen=True)
class RepeatedRuns:
    """A `Lifetime`: runs arrive at random, and the first that fails ends it. R(t) = exp(−failure_rate·t)."""

    failure_rate: float

    def reliability(self, t: ArrayLike) -> Floats:
        return np.asarray(np.exp(-self._expected_failures(t)))

    def unreliability(self, t: ArrayLike) -> Floats:
        return np.asarray(-np.expm1(-self._expected_failures(t)))

    def density(self, t: ArrayLike) -> Floats:
        return np.where(np.less(t, 0), 0, self.failure_rate * self.reliability(t))

    def _expected_failures(self, t: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(self.failure_rate * np.clip(np.asarray(t, dtype=float), 0, np.finfo(float).max))


@dataclass(frozen=True)
class RunReliability:
    """The chance that one run is correct. `test_next` names the module of most `gain`, if any has some."""

    reliability: float
    unreliability: float
    modules: tuple[ModuleResult, ...]
    test_next: str | None

    def single_run(self) -> Fixed:
        """The program as a component that is run once in a mission."""
        return Fixed(self.reliability, self.unreliability)

    def repeated_runs(self, run_rate: float) -> RepeatedRuns:
        """The program as a component that is run `run_rate` times per unit of time."""
        return RepeatedRuns(_RUN_RATE.check(run_rate) * self.unreliability)


def cheung(program: Program) -> RunReliability:
    """R = N[entry, exit]·R_exit, where N = (I − P)⁻¹ counts the visits and P[i, j] = Rᵢpᵢⱼ.

    With Sᵢ the chance of a correct end once module i has worked, ∂R/∂Rᵢ = N[entry, i]·Sᵢ.
    """
    flow = program.flow()
    leaks = flow.fails.copy()
    leaks[flow.exit] = 1
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            counts = _visit_counts(flow.works[:, None] * flow.branches, leaks)
    except FloatingPointError:
        raise LimitError("a loop of the program is expected to run more than 1e308 times") from None
    visits = counts[flow.entry]
    successes = counts[:, flow.exit] * flow.works[flow.exit]
    onward = flow.branches @ successes
    onward[flow.exit] = 1
    failures = visits * flow.fails
    # Made perfect, a module's runs that failed in it go on, and end well or fail in another.
    before = flow.branches @ counts
    elsewhere = before * flow.fails
    np.fill_diagonal(elsewhere, 0)
    outcomes = onward + elsewhere.sum(axis=1)
    gains = failures * np.divide(onward, outcomes, out=np.zeros(len(onward)), where=outcomes > 0)
    rows = np.column_stack([visits, visits * onward, failures, gains]).tolist()
    works, fails = float(successes[flow.entry]), float(failures.sum())
    return RunReliability(
        works / (works + fails),
        fails / (works + fails),
        tuple(ModuleResult(name, *row) for name, row in zip(flow.names, rows, strict=True)),
        flow.names[int(gains.argmax())] if gains.any() else None,
    )


def _visit_counts(moves: Floats, leaks: Floats) -> Floats:
    """(I − moves)⁻¹, where `leaks` is what each row of `moves` lacks of 1.

    This is Gauss-Jordan elimination with each pivot taken as the sum of what leaves the state, not as 1 less
    what stays. Nothing is subtracted, so a loop that runs a billion times costs no digits.
    """
    size = len(leaks)
    table = np.column_stack([moves, leaks, np.eye(size)])
    for state in range(size):
        checkpoint("solving the program", state / size)
        row = table[state]
        row[state] = 0
        row /= row[: size + 1].sum()
        if len(callers := np.flatnonzero(table[:, state])):
            # Outside these columns the row holds only zeros.
            columns = slice(state, size + state + 2)
            block = table[callers[0] : callers[-1] + 1, columns]
            block += np.outer(block[:, 0], row[columns])
            block[:, 0] = 0
    return table[:, size + 1 :]
