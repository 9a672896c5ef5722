"""The Anderson-Darling test for censored data, with its null distribution from a parametric bootstrap."""

import math

import numpy as np

from store_tui.core.life.curve import Curve
from store_tui.core.life.estimate import Estimate, estimate
from store_tui.core.life.existence import NoEstimateError
from store_tui.core.life.laws import Law, Values, log1mexp
from store_tui.core.life.resampling import LEAST_FAILURES, censoring_of, mapped, refitted, stopped_at_failure
from store_tui.core.life.sample import Rows, Sample
from store_tui.core.life.verdicts import FitTest
from store_tui.core.progress import checkpoint

NAME = "Anderson-Darling"
LEAST_SAMPLES, MOST_SAMPLES = 999, 19_999
MOST_PLACED = 1_000_000


def statistic(law: Law, z: Sample) -> Values:
    """A² = ∫ m(t)·(F̂ − F)²/(F(1 − F)) dF, for a sample or a batch of them in standardised times.

    F̂ is Kaplan-Meier, and m(t) the units that would be under watch at t had none failed. That is the usual A²
    for complete data, and Pettitt and Stephens' for singly censored data.
    """
    at = np.concatenate([z.exact.at, z.survived.at], axis=-1)
    order = np.argsort(at, axis=-1, kind="stable")
    weight = np.take_along_axis(np.concatenate([z.exact.weight, z.survived.weight], axis=-1), order, -1)
    at_risk = np.cumsum(weight[..., ::-1], axis=-1)[..., ::-1]
    log_kept, failed = np.log1p(-weight / np.maximum(at_risk, 1)), order < z.exact.at.shape[-1]
    log_r_hat = np.cumsum(np.where(failed, log_kept, 0.0), axis=-1)
    units = at_risk[..., :1]
    watched = units * np.exp(np.cumsum(np.where(failed, 0.0, log_kept), axis=-1))
    log_r = np.clip(law.log_sf(np.take_along_axis(at, order, -1)), -1e300, -1e-300)
    log_f, f = log1mexp(log_r), -np.expm1(log_r)
    # The integral in closed form from each time to the next; after the last, F̂ = 1 or nothing is watched.
    pieces = (
        np.expm1(log_r_hat) ** 2 * np.diff(log_f, append=0.0)
        - np.exp(2 * log_r_hat) * np.diff(log_r, append=log_r[..., -1:])
        - np.diff(f, append=1.0)
    )
    return np.vecdot(watched, pieces) - (units * (log_r + f)[..., :1])[..., 0]


def _placed(sample: Sample, curve: Curve, rng: np.random.Generator) -> Sample:
    """Give each failure that is known only by its limits, or by a rounded time, a time drawn from the fit."""
    times, counts = sample.exact.merged()
    half = sample.exact.resolution() / 2
    loose = (counts > 1) & (half > 0) | (times == 0) & curve.logarithmic
    if not half and len(times) > 1:
        half = times[1] / 2
    stop = sample.last_working if (sample.survived.at == sample.last_working).any() else np.inf
    intervals, interval_counts = Rows(sample.starts.at + 1j * sample.ends.at, sample.starts.weight).merged()
    before = sample.before.merged()
    start = np.concatenate([times[loose] - half, np.full(len(before.at), -np.inf), intervals.real])
    end = np.concatenate([np.minimum(times[loose] + half, stop), before.at, intervals.imag])
    repeats = np.concatenate([counts[loose], before.weight, interval_counts]).astype(np.int64)
    if repeats.sum() > MOST_PLACED:
        raise NoEstimateError(f"more than {MOST_PLACED:,} failures have no time of their own")
    low, high = (np.repeat(np.exp(curve.log_unreliability(t)), repeats) for t in (start, end))
    drawn = curve.quantile(low + (high - low) * rng.random(len(low)))
    # Far in a tail the probabilities round to 0 or 1.
    start, end = np.repeat(start, repeats), np.repeat(end, repeats)
    drawn = np.where(np.isfinite(drawn) & (drawn > start) & (high > low), np.minimum(drawn, end), end)
    if curve.logarithmic:
        drawn = np.maximum(drawn, np.nextafter(curve.threshold, np.inf) + 1e-300)
    exact = Rows(np.append(times[~loose], drawn), np.append(counts[~loose], np.ones(len(drawn))))
    survived = sample.survived
    if stopped_at_failure(sample) and not (before.at.size or intervals.size):
        survived = Rows(np.full(len(survived.at), exact.at.max()), survived.weight)
    return Sample(exact, survived)


def _null_statistics(sample: Sample, found: Estimate, size: int, rng: np.random.Generator) -> Values:
    curve, threshold = found.peak.curve, found.profile is not None
    censoring = censoring_of(sample, curve)
    batches: list[Values] = []
    for _ in range(size // 50):
        if (have := sum(map(len, batches))) >= size:
            break
        checkpoint("testing the fit", have / size)
        z = censoring.simulate(curve.law, 250, rng)
        if len(z.exact.at):
            law, standardised, done = refitted(found.peak.surface, curve.spread, z, threshold=threshold)
            values = statistic(law, standardised)
            batches.append(values[done & np.isfinite(values)])
    return np.sort(np.concatenate([[], *batches])[:size])


@np.errstate(all="ignore")
def anderson_darling(sample: Sample, found: Estimate, alpha: float, seed: int) -> FitTest:
    rng = np.random.default_rng(seed)
    surface, inspected = found.peak.surface, bool(sample.before.at.size or sample.starts.at.size)
    least = LEAST_FAILURES + (found.profile is not None)
    if sample.exact.weight.sum() + sample.before.weight.sum() + sample.ends.weight.sum() < least:
        return FitTest(NAME, f"Needs at least {least} failures.")
    note = ""
    if inspected or sample.exact.resolution() or surface.at_zero:
        note = " Tied times are taken as rounded, and spread at random."
        if inspected:
            note = (
                " Failures with no exact time are placed at random by the fit, so the test is slow to reject."
            )
        try:
            sample = _placed(sample, found.peak.curve, rng)
            found = estimate(surface.family, sample, surface.unit if surface.known_spread else None)
        except NoEstimateError as error:
            return FitTest(NAME, f"Needs a fit to distinct failure times, but {error}.")
    curve = found.peak.curve
    z = mapped(sample, curve.standardise(sample.exact.at), curve.standardise(sample.survived.at))
    observed = float(statistic(curve.law, z))
    # Refitting a threshold costs a dozen ordinary fits.
    least_samples = LEAST_SAMPLES // 2 if found.profile else LEAST_SAMPLES
    null = _null_statistics(sample, found, int(np.clip(10 / alpha - 1, least_samples, MOST_SAMPLES)), rng)
    beyond = math.floor(alpha * (len(null) + 1) + 1e-9)
    if not 1 <= beyond <= len(null) or len(null) < 99:
        return FitTest(NAME, f"Only {len(null)} simulated samples have an estimate: too few for this α.")
    return FitTest(
        NAME,
        f"From {len(null)} samples simulated with the same censoring.{note}",
        observed,
        critical=float(null[-beyond]),
        p=(1 + int((null >= observed).sum())) / (len(null) + 1),
    )
