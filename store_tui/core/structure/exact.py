"""Building the exact decision diagram of a module."""

from collections import defaultdict
from collections.abc import Generator, Iterator, Mapping, Sequence
from math import prod
from typing import Any, cast

from store_tui.core.structure.bdd import Forest, Function, both, either, level, size
from store_tui.core.structure.orders import candidate_orders
from store_tui.core.structure.problem import FAILED, WORKS, NetworkTables, Problem, Table

Operands = tuple[Function, ...]
Steps = Generator[Operands | int, None, Any]
"""Yields the operands before each operation, and during a large product the number of pairs just made."""

DECIDING = {"or": FAILED, "and": WORKS}
SMALL_VARIABLES = 400
SMALL_WORK = 100_000
SMALL_OPERATION = 1_000_000
FIRST_ALLOWANCE = 30_000
EQUAL_ALLOWANCE = 150_000
LEADER_ADVANTAGE = 16
CROWN_OPERATIONS = 6
LARGE_OPERAND = 3000
PAIRS_PER_NODE = 4


def solve_if_small(problem: Problem, networks: NetworkTables) -> Table | None:
    """The diagram, or None as soon as it might not be quick. This is safe without a child process.

    An operation cannot be interrupted, but it makes no more nodes than the product of its operands' sizes.
    """
    if problem.variables > SMALL_VARIABLES:
        return None
    forest = Forest(next(candidate_orders(problem)))
    building = _build(forest, problem, networks, {})
    work = 0
    while True:
        try:
            sizes = [size(operand) for operand in cast(Operands, next(building))]
        except StopIteration as end:
            return cast(Table, end.value)
        work += sum(sizes)
        if work > SMALL_WORK or prod(sizes) > SMALL_OPERATION:
            return None


def solve_each(problems: Sequence[Problem], networks: NetworkTables) -> Iterator[Table]:
    """The job of a child process."""
    for problem in problems:
        yield _race(problem, networks)


class _Attempt:
    """The building of a problem under one order, which can be paused."""

    def __init__(self, problem: Problem, networks: NetworkTables, order: list[int]) -> None:
        self.forest = Forest(order)
        self.building = _build(self.forest, problem, networks, _crown(problem))
        self.operations = self.effort = 0

    def advance(self, effort: int) -> Table | None:
        """Go on until the `effort` of making that many nodes has been spent in all, or to the end."""
        count = self.forest.node_count()
        while self.effort < effort:
            try:
                step = next(self.building)
            except StopIteration as end:
                return cast(Table, end.value)
            before, count = count, self.forest.node_count()
            self.effort += max(count - before, 1)
            if isinstance(step, int):
                self.effort += step // PAIRS_PER_NODE
            else:
                self.operations += 1
        return None


def _race(problem: Problem, networks: NetworkTables) -> Table:
    """Build under several orders by turns, with a growing allowance. Whichever is furthest on gets the most.

    Effort is counted in nodes, not seconds, so the winner and the last digit are the same on every run.
    """
    attempts = []
    for order in candidate_orders(problem):
        attempts.append(_Attempt(problem, networks, order))
        if table := attempts[-1].advance(FIRST_ALLOWANCE):
            return table
    allowance = FIRST_ALLOWANCE
    while True:
        allowance += allowance // 2
        attempts.sort(key=lambda attempt: -attempt.operations)
        for rank, attempt in enumerate(attempts):
            share = allowance // (LEADER_ADVANTAGE * rank or 1)
            if table := attempt.advance(max(min(allowance, EQUAL_ALLOWANCE), share)):
                return table


def _crown(problem: Problem) -> dict[int, int]:
    """The top "and" and "or" gates that feed only each other, each with the operations above it."""
    crown: dict[int, int] = {}
    needed_below: set[int] = set()
    above: defaultdict[int, int] = defaultdict(int)
    for step, gate in reversed(list(enumerate(problem.gates, problem.variables))):
        if gate.kind in DECIDING and step not in needed_below and above[step] <= CROWN_OPERATIONS:
            crown[step] = above[step]
            for child in gate.inputs:
                above[child] += above[step] + len(gate.inputs) - 1
        else:
            needed_below.update(gate.inputs)
    return crown if len(problem.outputs) == 1 else {}


def _build(forest: Forest, problem: Problem, networks: NetworkTables, crown: Mapping[int, int]) -> Steps:
    functions: list[Function] = [forest.variables[number] for number in range(problem.variables)]
    for step, gate in enumerate(problem.gates, problem.variables):
        inputs = [functions[child] for child in gate.inputs]
        if gate.kind == "network":
            functions.append((yield from forest.compose(networks[gate.k][0], inputs)))
        elif step in crown and inputs:
            functions.append((yield from _crown_gate(forest, DECIDING[gate.kind], inputs, crown[step])))
        else:
            functions.append((yield from forest.gate(gate, inputs)))
    outputs = [functions[step] for step in problem.outputs]
    return outputs[0] if isinstance(outputs[0], Table) else forest.table(outputs)


def _crown_gate(forest: Forest, deciding: int, inputs: Sequence[Function | Table], above: int) -> Steps:
    """As `Forest.gate`, but a large product near the end is made outside the library, as a table."""
    result, *others = sorted(inputs, key=lambda x: len(forest.order) if isinstance(x, Table) else level(x))
    for done, other in enumerate(others):
        pair = result, other
        yield pair
        near_end = above + len(others) - done <= CROWN_OPERATIONS
        if any(isinstance(x, Table) for x in pair) or (near_end and min(map(size, pair)) > LARGE_OPERAND):
            from store_tui.core.structure.product import combine

            first, second = (x if isinstance(x, Table) else forest.table([x]) for x in pair)
            result = yield from combine(first, second, deciding)
        else:
            result = (either if deciding == FAILED else both)(*pair)
    return result
