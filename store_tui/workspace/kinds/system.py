"""A system: components and sub-systems in a structure."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

from store_tui.core import structure
from store_tui.core.errors import InputError
from store_tui.core.structure.expression import parse, unparse
from store_tui.core.structure.nodes import Node, names, with_names
from store_tui.workspace.cache import remembered
from store_tui.workspace.item import Context, Item, NoEstimateError
from store_tui.workspace.part import Part

_parsed = lru_cache(maxsize=4096)(parse)


@dataclass(frozen=True, kw_only=True)
class SystemModel(Item):
    section = "systems"
    noun = "block diagram"

    diagram: str = ""

    def top(self) -> Node:
        if not self.diagram.strip():
            raise NoEstimateError("it has no blocks yet")
        try:
            return _parsed(self.diagram)
        except InputError as error:
            raise InputError(f"diagram, {error}") from None

    def references(self) -> tuple[str, ...]:
        try:
            return names(self.top())
        except (InputError, NoEstimateError):
            return ()

    def following(self, renames: Mapping[str, str]) -> Self:
        if renames.keys().isdisjoint(self.references()):
            return self
        return replace(self, diagram=unparse(with_names(self.top(), renames)))

    def evaluate(self, context: Context) -> "SystemResult":
        top = self.top()
        definitions: dict[str, Node] = {}
        parts: dict[str, Part] = {}
        for name, result in context.results.items():
            if isinstance(result, SystemResult):
                definitions |= {**result.definitions, name: result.top}
                parts |= result.parts
            elif isinstance(result, Part):
                parts[name] = result
            else:
                raise InputError(f"{name!r} is not a component or a system; make a component from it first")
        solution = context.cached(_solved, top, tuple(definitions.items()))
        system = structure.System(solution, {name: part.lifetime for name, part in parts.items()})
        return SystemResult(top, definitions, parts, system)


def _solved(top: Node, definitions: tuple[tuple[str, Node], ...]) -> structure.Solution:
    return structure.solve(top, dict(definitions))


@dataclass(frozen=True, eq=False)
class SystemResult:
    """Sub-systems are solved as part of the whole, so a component that two of them share counts once."""

    top: Node
    definitions: Mapping[str, Node]
    parts: Mapping[str, Part]
    system: structure.System

    @remembered
    def probabilities(self, time: float) -> tuple[float, float]:
        reliability, unreliability = self.system.probabilities(time)
        return float(reliability), float(unreliability)
