"""Park's methods on a failure history, whose population is the faults that the program began with."""

from collections.abc import Callable, Iterator
from typing import Any

from store_tui.core.errors import InputError
from store_tui.views.blocks import Block, Heading, Note
from store_tui.views.growth.answers import GrowthSubject, rate_label
from store_tui.views.numbers import counted, number
from store_tui.views.piecewise import s_curves, weibull

CURVE_METHODS = {"least-squares": "least squares", "classical": "the classical hand methods"}


def cautions(subject: GrowthSubject) -> list[str]:
    assumed = f"No population is set, so the {subject.result.data.failures:,} faults found count as all."
    return [assumed] * (subject.item.population is None)


def piecewise_blocks(subject: GrowthSubject, plot: str | None = None) -> Iterator[Block]:
    """Without a `plot`, only the regions."""
    try:
        fit = subject.result.piecewise()
    except InputError as error:
        yield Note(f"There is no piecewise Weibull: {error}.", "warning")
        return
    yield weibull.headline(subject, fit, "fault")
    if left := fit.points.survivors:
        rate = number(left * float(fit.model.hazard_rate(fit.points.end)), 3)
        unit = f" {rate_label(subject.unit)}" if subject.unit else ""
        yield Note(f"With {counted(left, 'fault')} left, the program's intensity is now {rate}{unit}.")
    yield from (Note(text, "warning") for text in fit.notes)
    yield from weibull.workings(subject, fit, plot) if plot else [weibull.region_table(fit)]


def s_curve_blocks(subject: GrowthSubject, rank: int | None = None) -> Iterator[Block]:
    """With a `rank`, from 0, also the workings of that curve."""
    item, result = subject.item, subject.result
    try:
        curves = result.s_curves()
    except InputError as error:
        yield Note(f"There are no S-curves: {error}.", "warning")
        return
    smoothed = f", smoothed over {item.smoothing} points" if item.smoothing > 1 else ""
    yield Heading(f"S-curves by {CURVE_METHODS[item.curve_method]}{smoothed}, best first")
    if rank is None:
        yield s_curves.ranking_table(curves)
    else:
        population = result.hazard_points().population
        yield from s_curves.workings(curves, curves[rank % len(curves)], result.data.failures, population)


def as_json(subject: GrowthSubject) -> dict[str, Any]:
    result = subject.result
    parts: dict[str, Callable[[], dict[str, Any]]] = {
        "piecewise": lambda: weibull.as_json(result.piecewise(), subject.mission),
        "s_curves": lambda: {"fits": s_curves.as_json(result.s_curves())},
    }
    document = {}
    for key, part in parts.items():
        try:
            document[key] = {"status": "ok", **part()}
        except InputError as error:
            document[key] = {"status": "no-estimate", "reason": str(error)}
    return document
