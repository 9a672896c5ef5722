"""Building the exact decision diagram of a module."""

from collections.abc import Iterator, Sequence
from math import prod

from store_tui.core.structure.bdd import Building, Forest, Function, size
from store_tui.core.structure.orders import candidate_orders
from store_tui.core.structure.problem import NetworkTables, Problem, Table

SMALL_VARIABLES = 400
SMALL_WORK = 100_000
SMALL_OPERATION = 1_000_000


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


def _race(problem: Problem, networks: NetworkTables) -> Table:
    forests = [Forest(order) for order in candidate_orders(problem)]
    runs = [(forest, _build(forest, problem, networks)) for forest in forests]
    while True:
        forest, building = min(runs, key=lambda run: run[0].node_count())
        try:
            next(building)
        except StopIteration as end:
            return forest.table(end.value)


def _build(forest: Forest, problem: Problem, networks: NetworkTables) -> Building:
    functions: list[Function] = [forest.variables[number] for number in range(problem.variables)]
    for gate in problem.gates:
        inputs = [functions[step] for step in gate.inputs]
        if gate.kind == "network":
            functions.append((yield from forest.compose(networks[gate.k][0], inputs)))
        else:
            functions.append((yield from forest.gate(gate, inputs)))
    return [functions[step] for step in problem.outputs]
