"""Variable orders. The order decides the size of a decision diagram, and no one rule suits every tree."""

from collections import Counter
from collections.abc import Callable, Iterator

from store_tui.core.structure.problem import Problem, post_order

MOST_WEIGHING = 4_000_000


def candidate_orders(problem: Problem) -> Iterator[list[int]]:
    """Different orders worth trying, the most promising first. Each ends with the variable tested first."""
    tried = []
    for order in _orders(problem):
        if order not in tried:
            tried.append(order)
            yield order


def _orders(problem: Problem) -> Iterator[list[int]]:
    leaves = [1] * problem.variables
    for gate in problem.gates:
        leaves.append(sum(leaves[step] for step in gate.inputs))
    yield _depth_first(problem, lambda step: (-leaves[step],))
    yield _depth_first(problem, lambda step: (leaves[step],))
    uses = Counter(step for gate in problem.gates for step in gate.inputs)
    yield _depth_first(problem, lambda step: (-uses[step], -leaves[step]))
    if problem.variables * uses.total() <= MOST_WEIGHING:
        yield _heaviest_first(problem)


def _depth_first(problem: Problem, key: Callable[[int], tuple[int, ...]]) -> list[int]:
    """The variables as a walk meets them that takes the inputs of each gate by rising `key`."""

    def inputs(step: int) -> list[int]:
        if step < problem.variables:
            return []
        gate = problem.gates[step - problem.variables]
        # The links of a network are in a good order already.
        return list(gate.inputs) if gate.kind == "network" else sorted(gate.inputs, key=key)

    return [step for step in reversed(post_order(problem.outputs[-1:], inputs)) if step < problem.variables]


def _heaviest_first(problem: Problem) -> list[int]:
    """Share a weight down from the top, take the heaviest variable out, and repeat (Minato's rule)."""
    inputs = {step: list(gate.inputs) for step, gate in enumerate(problem.gates, problem.variables)}
    users: list[list[int]] = [[] for _ in range(problem.variables + len(inputs))]
    for step, children in inputs.items():
        for child in children:
            users[child].append(step)
    order: list[int] = []
    while len(order) < problem.variables:
        weights = [0.0] * (len(users) - 1) + [1.0]
        for step, children in reversed(inputs.items()):
            share = weights[step] / (len(children) or 1)
            for child in children:
                weights[child] += share
        order.append(max((i for i in range(problem.variables) if users[i]), key=weights.__getitem__))
        spent = [order[-1]]
        for child in spent:
            for step in users[child]:
                inputs[step].remove(child)
                if not inputs[step]:
                    del inputs[step]
                    spent.append(step)
            users[child] = []
    return order[::-1]
