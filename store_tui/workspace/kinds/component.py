"""A component: one block of a diagram, or one basic event of a fault tree."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Self

from store_tui.core.errors import InputError, suggestion
from store_tui.core.lifetime import Fixed
from store_tui.workspace.frozen import FrozenMap
from store_tui.workspace.item import Context, Item
from store_tui.workspace.part import Part, SourceResult

if TYPE_CHECKING:
    from store_tui.core.life import Distribution

_WAYS = ("reliability", "unreliability", "distribution", "source")
SOURCE_KEYS = ("model", "mode", "state")
"""The keys that say what to take from a source."""


@dataclass(frozen=True, kw_only=True)
class Component(Item):
    """Given in just one way: by a fixed probability, by a distribution, or by another item."""

    section = "components"
    noun = "component"

    reliability: float | None = None
    unreliability: float | None = None
    distribution: str | None = None
    parameters: FrozenMap[float] = field(default_factory=FrozenMap)
    source: str | None = None
    model: str = ""
    mode: str = ""
    state: str = ""
    repair_time: float | None = None
    cost: float | None = None

    def references(self) -> tuple[str, ...]:
        return () if self.source is None else (self.source,)

    def following(self, renames: Mapping[str, str]) -> Self:
        return self if self.source is None else replace(self, source=renames.get(self.source, self.source))

    def evaluate(self, context: Context) -> Part:
        self._check_keys()
        if self.source is None:
            return self.own_part()
        result: SourceResult = context.results[self.source]
        if not hasattr(result, "part"):
            raise InputError(f"source: {self.source!r} is not a data set or a model that a component can use")
        return result.part(self)

    def own_part(self) -> Part:
        """The part of a component that has no source."""
        if self.reliability is not None:
            return Part(Fixed.from_reliability(self.reliability), "fixed")
        if self.unreliability is not None:
            return Part(Fixed.from_unreliability(self.unreliability), "fixed")
        return _typed_distribution(self.distribution or "", self.parameters)

    def check_choices(self, choices: Mapping[str, Mapping[str, str]]) -> None:
        """Refuse a key or a value that the source, which offers `choices`, would not use."""
        for key in SOURCE_KEYS:
            value, known = getattr(self, key), choices.get(key, {})
            if value and value not in known:
                raise InputError(f"{key}: {self.source} has no {key} {value!r}{suggestion(value, known)}")

    def _check_keys(self) -> None:
        given = [key for key in _WAYS if getattr(self, key) is not None]
        if len(given) != 1:
            found = f"; it has {' and '.join(given)}" if given else ""
            raise InputError(f"give just one of {', '.join(_WAYS)}{found}")
        for key, needs in {"parameters": "distribution", **dict.fromkeys(SOURCE_KEYS, "source")}.items():
            if getattr(self, key) and needs not in given:
                raise InputError(f"{key}: has no effect without a {needs}")
        for key in ("repair_time", "cost"):
            if (value := getattr(self, key)) is not None and value < 0:
                raise InputError(f"{key}: must be 0 or more, not {value}")


def _typed_distribution(name: str, parameters: Mapping[str, float]) -> Part:
    from store_tui.core.life import DISTRIBUTIONS

    if name not in DISTRIBUTIONS:
        hint = suggestion(name, DISTRIBUTIONS) or f"; there are {', '.join(DISTRIBUTIONS)}"
        raise InputError(f"distribution: there is none named {name!r}{hint}")
    family = DISTRIBUTIONS[name]
    if set(parameters) != set(family.symbols):
        given = ", ".join(parameters) or "nothing"
        raise InputError(f"parameters: {family.title} takes {', '.join(family.symbols)}, not {given}")
    distribution = family(**parameters)
    values = ", ".join(f"{key} {parameters[key]:.6g}" for key in family.symbols)
    return Part(
        distribution, f"{family.title}, {values}", lambda mission: negative_lives(distribution, mission)
    )


def negative_lives(distribution: "Distribution", mission: float) -> list[str]:
    """A caution if much of the unreliability comes from the tail of a distribution below time 0."""
    at_start, at_mission = distribution.unreliability([0, mission])
    if at_start <= 0.05 * at_mission:
        return []
    return [f"The {distribution.title} model has {100 * at_start:.2g}% of units failed before time 0."]
