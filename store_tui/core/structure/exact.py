"""Building the exact decision diagram of a module."""

from collections.abc import Iterator, Sequence
from math import prod

from store_tui.core.structure.bdd import Building, Forest, Function, size
from store_tui.core.structure.orders import candidate_orders
from store_tui.core.structure.problem import NetworkTables, Problem, Table

SMALL_VARIABLES = 400
SMALL_WORK = 100_000
SMALL_OPERATION = 1_000_000
FIRST_ALLOWANCE = 30_000
EQUAL_ALLOWANCE = 150_000
LEADER_ADVANTAGE = 16


def solve_if_small(problem: Problem, networks: NetworkTables) -> Table | None:
    """The diagram, or None as soon as it might not be quick. This is safe without a child process.

    An operation cannot be interrupted, but it makes no more nodes than the product of its operands' sizes.
    """
    if problem.variables > SMALL_VARIABLES:
        return None
    forest = Forest(next(candidate_orders(problem)))
    building = _build(forest, problem, networks)
    work = 0
    while True:
        try:
            sizes = [size(operand) for operand in next(building)]
        except StopIteration as end:
            return forest.table(end.value)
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
        self.building = _build(self.forest, problem, networks)
        self.operations = self.nodes_made = 0

    def advance(self, nodes: int) -> Table | None:
        """Go on until that many `nodes` have been made in all, or to the end."""
        count = self.forest.node_count()
        while self.nodes_made < nodes:
            try:
                next(self.building)
            except StopIteration as end:
                return self.forest.table(end.value)
            before, count = count, self.forest.node_count()
            self.nodes_made += max(count - before, 1)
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


def _build(forest: Forest, problem: Problem, networks: NetworkTables) -> Building:
    functions: list[Function] = [forest.variables[number] for number in range(problem.variables)]
    for gate in problem.gates:
        inputs = [functions[step] for step in gate.inputs]
        if gate.kind == "network":
            functions.append((yield from forest.compose(networks[gate.k][0], inputs)))
        else:
            functions.append((yield from forest.gate(gate, inputs)))
    return [functions[step] for step in problem.outputs]
