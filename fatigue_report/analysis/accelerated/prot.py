"""Prot's method: fracture stress σp = σR + k·α^n over several rates, extrapolated to α = 0."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.lines.least_squares import Moments


@dataclass(frozen=True)
class Prot:
    endurance_limit: float
    k: float
    """For α in MPa per cycle."""
    exponent: float
    count: int
    r2: float
    interval: Interval | None = None
    lower_bound: float | None = None
    """One-sided, at the same confidence as the interval."""


def prot(
    rates: Sequence[float], fracture_stresses: Sequence[float], *, exponent: float = 0.5, confidence: float = 0.95
) -> Prot:
    """One rate, in MPa per cycle, for each fracture stress. The exponent is ½, or 1/(m + 1) of a Weibull curve."""
    rate, stress = np.array(sorted(zip(rates, fracture_stresses, strict=True)), dtype=float).reshape(-1, 2).T
    if not np.all((rate > 0) & (stress > 0) & np.isfinite(rate + stress)):
        raise ValueError("every rate and fracture stress must be a positive number")
    if not len(rate) or rate[-1] <= rate[0] * (1 + 1e-9):
        raise Unsupported("prot_needs_two_rates")
    moments = Moments.of(rate**exponent, stress, np.ones(len(rate)))
    k = moments.sxy / moments.sxx
    limit = moments.y_mean - k * moments.x_mean
    if k <= 0 or limit <= 0 or np.ptp(stress) == 0:
        raise Unsupported("prot_no_trend")
    freedom = moments.count - 2
    if freedom < 1:
        return Prot(limit, k, exponent, moments.count, moments.r2)
    error = math.sqrt(np.sum((stress - limit - k * rate**exponent) ** 2) / freedom * moments.leverage(0))
    half, one_sided = (error * float(special.stdtrit(freedom, p)) for p in ((1 + confidence) / 2, confidence))
    interval = Interval(limit - half if half < limit else None, limit + half)
    return Prot(
        limit, k, exponent, moments.count, moments.r2, interval, limit - one_sided if one_sided < limit else None
    )
