"""Prot's method when no Weibull curve gives its exponent n = 1/(m + 1).

The usual ½ is right only for m = 1. With a greater m the limit comes out too high, by far more than its interval.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from fatigue_report.analysis.accelerated.prot import Prot, prot
from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.basis.sample import Sums
from fatigue_report.analysis.limits.likelihood_region import matched_deviance

# The m that is allowed for when nothing measures it. The papers' steels have 1.6 to 2.1.
_USUAL_SLOPES = (1.0, 3.0)
_SLOPES = np.arange(25, 801, 5) / 100
_LIMITS = 2000
_TINY = 1e-12


def _ramp_deviance(rates: Floats, stresses: Floats, limits: Floats | None = None) -> Floats:
    """n·ln SSE about Prot's line for each m (rows): at each limit (columns), or at the best one."""
    x, y = rates ** (1 / (_SLOPES[:, None] + 1)), stresses[:, None] - (stresses.mean() if limits is None else limits)
    x = x - x.mean(axis=1, keepdims=True) if limits is None else x
    squares = np.sum(y**2, axis=0) - (x @ y) ** 2 / np.sum(x**2, axis=1, keepdims=True)
    return np.asarray(len(rates) * np.log(np.maximum(squares, _TINY)))


def _life_deviance(sums: Sums, limits: Floats) -> Floats:
    """n·ln SSE about the Weibull curve for each m (rows) and limit (columns)."""
    (count, stress), (_, mean) = sums.by_level(sums.stress), sums.by_level(sums.mean)
    x, centre, m = np.log10(stress[:, None] - limits), count @ mean / sums.size, _SLOPES[:, None]
    x, syy = x - count @ x / sums.size, sums.count @ (sums.mean - centre) ** 2 + sums.squares.sum()
    squares = syy + 2 * m * ((count * (mean - centre)) @ x) + m**2 * (count @ x**2)
    return np.asarray(sums.size * np.log(np.maximum(squares, _TINY)))


def _over(line: Prot, slopes: Floats, rates: Sequence[float], stresses: Sequence[float], confidence: float) -> Prot:
    """The line, with the bounds that hold for all of the slopes. A greater slope gives a lower limit."""
    if line.interval is None:
        return line
    lower, one_sided, upper = None, None, line.interval.upper
    with suppress(Unsupported):
        low = prot(rates, stresses, exponent=min(1 / (slopes.max() + 1), line.exponent), confidence=confidence)
        lower, one_sided = low.interval.lower if low.interval else None, low.lower_bound
    with suppress(Unsupported):
        high = prot(rates, stresses, exponent=max(1 / (slopes.min() + 1), line.exponent), confidence=confidence)
        upper = high.interval.upper if high.interval else None
    return replace(line, interval=Interval(lower, upper), lower_bound=one_sided)


def _slopes_of_ramps(rates: Sequence[float], stresses: Sequence[float], confidence: float) -> Floats:
    """The usual slopes that the fracture stresses do not reject; if they reject all, the ones that they call for."""
    fitting = _SLOPES
    if len(set(rates)) > 2 and len(rates) > 3:
        deviance = _ramp_deviance(np.array(rates), np.array(stresses))[:, 0]
        fitting = _SLOPES[deviance <= deviance.min() + matched_deviance(len(rates), 3, (1 + confidence) / 2)]
    usual = fitting[(fitting >= _USUAL_SLOPES[0]) & (fitting <= _USUAL_SLOPES[1])]
    return usual if usual.size else fitting


def prot_without_curve(
    rates: Sequence[float], stresses: Sequence[float], failures: Sums, *, confidence: float
) -> dict[str, Prot]:
    """Prot's lines by the name of their exponent. The one to be used is bounded over every plausible slope.

    The series' lives give the slope at which their Weibull curve and Prot's line, with one limit, fit best.
    Lives far above the limit fit a power line as well, and then call for a slope that is no guide to the estimate.
    """
    usual, slopes = prot(rates, stresses, confidence=confidence), _slopes_of_ramps(rates, stresses, confidence)
    if failures.level_count > 1 and failures.size > 3:
        limits = np.linspace(0, failures.stress[0], _LIMITS, endpoint=False)
        joint = _ramp_deviance(np.array(rates), np.array(stresses), limits) + _life_deviance(failures, limits)
        deviance = joint.min(axis=1) - joint.min()
        plausible = _SLOPES[deviance <= matched_deviance((len(rates) + failures.size) / 2, 2, confidence)]
        if (best := float(_SLOPES[np.argmin(deviance)])) <= max(slopes.max(), _USUAL_SLOPES[1]):
            with suppress(Unsupported):
                line = prot(rates, stresses, exponent=1 / (best + 1), confidence=confidence)
                return {"square_root": usual, "weibull": _over(line, plausible, rates, stresses, confidence)}
        slopes = np.union1d(slopes, plausible)
    return {"square_root": _over(usual, slopes, rates, stresses, confidence)}
