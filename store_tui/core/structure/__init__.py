"""Block diagrams, networks and fault trees, solved exactly by decision diagrams.

Names load on first use, so that the solver's child process and the file readers start without numpy.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from store_tui.core.structure.budget import Budget
    from store_tui.core.structure.common_cause import CommonCause
    from store_tui.core.structure.minimal_sets import MinimalSet, MinimalSets
    from store_tui.core.structure.nodes import Const, Gate, Link, Network, Node, Ref
    from store_tui.core.structure.ranking import Importance, importance
    from store_tui.core.structure.repair import Availability, availability
    from store_tui.core.structure.solution import Bounds, Solution, solve
    from store_tui.core.structure.system import System
    from store_tui.core.structure.textbook import (
        InclusionExclusion,
        inclusion_exclusion,
        reliability_expression,
    )

__all__ = [
    "Availability",
    "Bounds",
    "Budget",
    "CommonCause",
    "Const",
    "Gate",
    "Importance",
    "InclusionExclusion",
    "Link",
    "MinimalSet",
    "MinimalSets",
    "Network",
    "Node",
    "Ref",
    "Solution",
    "System",
    "availability",
    "importance",
    "inclusion_exclusion",
    "reliability_expression",
    "solve",
]

_HOMES = {
    "budget": ("Budget",),
    "common_cause": ("CommonCause",),
    "nodes": ("Const", "Gate", "Link", "Network", "Node", "Ref"),
    "minimal_sets": ("MinimalSet", "MinimalSets"),
    "ranking": ("Importance", "importance"),
    "repair": ("Availability", "availability"),
    "solution": ("Bounds", "Solution", "solve"),
    "system": ("System",),
    "textbook": ("InclusionExclusion", "inclusion_exclusion", "reliability_expression"),
}

if not TYPE_CHECKING:

    def __getattr__(name):
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return __all__
