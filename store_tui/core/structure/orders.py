"""Variable orders. The order decides the size of a decision diagram, and no one rule suits every tree."""

from collections import Counter
from collections.abc import Callable, Iterator

from store_tui.core.structure.problem import Problem, post_order


def candidate_orders(problem: Problem) -> Iterator[list[int]]:
    """Different orders worth trying, the most promising first. Each ends with the variable tested first."""
    tried = []
    for order in _orders(problem):
        if order not in tried:
            tried.append(order)
            yield order


def _orders(problem: Problem) -> Iterator[list[int]]:
    sizes = problem.sizes()
    yield _depth_first(problem, lambda step: (-sizes[step],))
    yield _depth_first(problem, lambda step: (sizes[step],))
    uses = Counter(step for gate in problem.gates for step in gate.inputs)
    yield _depth_first(problem, lambda step: (-uses[step], -sizes[step]))


def _depth_first(problem: Problem, key: Callable[[int], tuple[int, ...]]) -> list[int]:
    """The variables as a walk meets them that takes the inputs of each gate by rising `key`."""

    def inputs(step: int) -> list[int]:
        if step < problem.variables:
            return []
        gate = problem.gates[step - problem.variables]
        # The links of a network are in a good order already.
        return list(gate.inputs) if gate.kind == "network" else sorted(gate.inputs, key=key)

    return [step for step in reversed(post_order(problem.outputs[-1:], inputs)) if step < problem.variables]
