"""A lifetime that is costly to evaluate, as piecewise Chebyshev series."""

from collections.abc import Callable
from threading import Lock
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from store_tui.core.errors import LimitError
from store_tui.core.lifetime import Floats
from store_tui.core.progress import checkpoint

Chances = Callable[[Floats], tuple[Floats, Floats]]
"""Times to (reliability, unreliability)."""

FLOOR = 1e-110
"""A probability below this may be given as 0, and one near it has fewer digits."""

_DEGREE = 16
_NODES = chebyshev.chebpts2(_DEGREE + 1)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE))
_STRETCHES = np.array([-700, -400, -200, -100, -50, -25, -12, -4, 4, 12, 25, 50, 100, 200, 400, 700.0])
_TOLERANCE = 1e-11
_NARROWEST = 1e-9
_MOST_PANELS = 600
# ln H where F, and where R, is at the floor.
_LOWEST, _HIGHEST = np.log(FLOOR), np.log(-np.log(FLOOR))


class _Panels(NamedTuple):
    starts: Floats
    widths: Floats
    series: Floats


class Tabulated:
    """Holds ln H against ln t, where H = −ln R. That is nearly straight, and gives R, F and f with their
    digits in both tails. Each stretch of time is worked out when it is first asked for.
    """

    def __init__(self, chances: Chances) -> None:
        self._chances = chances
        self._built: set[int] = set()
        self._panels = _Panels(np.empty(0), np.empty(0), np.empty((0, _DEGREE + 1)))
        self._lock = Lock()

    def chances(self, times: Floats) -> tuple[Floats, Floats]:
        level = self._level(times)
        hazard = np.where(level < _LOWEST, 0, np.where(level > _HIGHEST, np.inf, np.exp(level)))
        return np.exp(-hazard), -np.expm1(-hazard)

    def density(self, times: Floats) -> Floats:
        """f = H·R·(d ln H / d ln t) / t."""
        level, slope = self._level(times), self._level(times, slope=True)
        moves = (level >= _LOWEST) & (level <= _HIGHEST) & (times > np.exp(_STRETCHES[0]))
        weight = np.exp(level - np.exp(level)) * np.maximum(slope, 0)
        return np.asarray(np.divide(weight, times, out=np.zeros(times.shape), where=moves))

    def _level(self, times: Floats, *, slope: bool = False) -> Floats:
        logs = np.log(np.clip(times, *np.exp(_STRETCHES[[0, -1]] * (1 - 1e-12))))
        starts, widths, series = self._covering(logs)
        if slope:
            series = chebyshev.chebder(series, axis=1) * (2 / widths[:, None])
        panel = np.searchsorted(starts, logs, side="right") - 1
        x = 2 * (logs - starts[panel]) / widths[panel] - 1
        level: Floats = chebyshev.chebval(x, series.T[:, panel], tensor=False)
        return level if slope else np.clip(level, _LOWEST - 1, _HIGHEST + 1)

    def _covering(self, logs: Floats) -> _Panels:
        counts = np.bincount(np.searchsorted(_STRETCHES, logs.ravel(), side="right") - 1)
        with self._lock:
            if missing := sorted(set(np.flatnonzero(counts).tolist()) - self._built):
                fitted = self._fit(_STRETCHES[missing], np.diff(_STRETCHES)[missing])
                starts, widths, series = map(np.concatenate, zip(self._panels, *fitted, strict=True))
                order = np.argsort(starts)
                self._panels = _Panels(starts[order], widths[order], series[order])
                self._built.update(missing)
            return self._panels

    def _fit(self, starts: Floats, widths: Floats) -> list[_Panels]:
        """Halve each panel until its last terms vanish, or all of it lies past the floor."""
        fitted = []
        while len(starts):
            checkpoint("adding up the lives of the spares")
            if len(starts) > _MOST_PANELS or widths.min() < _NARROWEST:
                raise LimitError("its reliability changes too abruptly to add up the lives of spares")
            works, fails = self._chances(np.exp(starts[:, None] + widths[:, None] * (_NODES + 1) / 2))
            with np.errstate(divide="ignore"):
                levels = np.log(np.where(fails < 0.5, -np.log1p(-fails), -np.log(works)))
            levels = np.clip(levels, 2 * _LOWEST, _HIGHEST + 0.5)
            below, above = levels.max(axis=1) < _LOWEST, levels.min(axis=1) > _HIGHEST
            series = levels @ _TO_SERIES.T
            series[below | above] = 0
            series[below, 0], series[above, 0] = _LOWEST - 1, _HIGHEST + 1
            blur = 1000 * FLOOR / np.maximum(np.minimum(works, fails).max(axis=1), FLOOR)
            blur = np.minimum(blur, 0.1) / np.exp(np.maximum(levels.max(axis=1), 0))
            allowed = _TOLERANCE * (1 + abs(series[:, 0])) + blur
            done = abs(series[:, -3:]).max(axis=1) <= allowed
            fitted.append(_Panels(starts[done], widths[done], series[done]))
            starts, halves = starts[~done], widths[~done] / 2
            starts, widths = np.concatenate([starts, starts + halves]), np.tile(halves, 2)
        return fitted
