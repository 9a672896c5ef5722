"""A plot as data, in the units of the analysis. Any numbers will do: those that cannot be drawn are not."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Axis:
    """`low` and `high` default to the range of the data. With `paper`, the axis shows probabilities,
    placed at `paper(p)`.
    """

    label: str = ""
    log: bool = False
    paper: "Callable[[ArrayLike], ArrayLike] | None" = None
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True, eq=False)
class Series:
    """A "bound" is a fainter line that does not widen the axes. Series of one `group` share a colour."""

    label: str
    x: "ArrayLike"
    y: "ArrayLike"
    style: Literal["line", "steps", "points", "bound"] = "line"
    group: int = 0


@dataclass(frozen=True, eq=False)
class Plot:
    title: str
    series: Sequence[Series]
    x: Axis = field(default_factory=Axis)
    y: Axis = field(default_factory=Axis)
