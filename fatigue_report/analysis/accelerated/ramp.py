"""Tests under a stress that rises by α a cycle, with linear damage summation (Konoplev, Hryhoriev et al., 2025).

Damage grows from σ1 = max(start stress, σR) as a(σ) = [F(σ) − F(σ1)]/α, with F = ∫dσ/N, and the specimen breaks at 1.
For every model lg F is a straight line in its x, which keeps the work in logarithms: σ^(m+1) overflows for flat curves.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import fmean, stdev

import numpy as np

from fatigue_report.analysis.basis.equations import Curve
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.roots import root
from fatigue_report.analysis.basis.serialise import INLINE
from fatigue_report.analysis.basis.smirnov import Smirnov, smirnov
from fatigue_report.study import Ramp

_LN10 = math.log(10)

# Damage sums outside this range are unusual under a rising or a falling load.
USUAL_DAMAGE = (0.25, 4.0)


@dataclass(frozen=True)
class RampPrediction:
    """`error_percent` and `damage_sum` are for the mean measured fracture stress; the tuples, for each specimen."""

    fracture_stress: float
    error_percent: float | None = None
    damage_sum: float | None = None
    errors_percent: tuple[float, ...] | None = None
    damage_sums: tuple[float, ...] | None = None


@dataclass(frozen=True)
class RampResult:
    rate: float
    start_stress: float
    measured: tuple[float, ...]
    measured_mean: float | None
    measured_sd: float | None
    smirnov: Smirnov | None
    models: Mapping[str, RampPrediction] = field(metadata=INLINE)


def _line(curve: Curve) -> tuple[float, float]:
    """The slope and the intercept of lg F against x."""
    if curve.model.logarithmic:
        return curve.slope + 1, -curve.C - math.log10(curve.slope + 1)
    return curve.slope, -curve.C - math.log10(curve.slope * _LN10)


def _lg_integral(curve: Curve, stress: float) -> float:
    slope, intercept = _line(curve)
    return slope * float(curve.model.x(stress)) + intercept


def _stress_of(curve: Curve, lg_integral: float) -> float:
    slope, intercept = _line(curve)
    return float(curve.model.stress((lg_integral - intercept) / slope))


def _lg_difference(larger: float, smaller: float) -> float:
    return larger + math.log10(-math.expm1((smaller - larger) * _LN10))


def _check(rate: float) -> None:
    if not 0 < rate < math.inf:
        raise ValueError("the rate must be a positive number of MPa per cycle")


def fracture_stress(curve: Curve, *, rate: float, endurance_limit: float, start_stress: float = 0) -> float:
    """The stress at which the damage reaches 1. `rate` is in MPa per cycle."""
    _check(rate)
    at_start = _lg_integral(curve, max(start_stress, endurance_limit))
    stress = _stress_of(curve, float(np.logaddexp(at_start * _LN10, math.log(rate))) / _LN10)
    if stress > 1e100:
        raise OverflowError
    return stress


def damage_sum(curve: Curve, stress: float, *, rate: float, endurance_limit: float, start_stress: float = 0) -> float:
    """The damage done by the time that the load reaches `stress`."""
    _check(rate)
    at_start, at_end = (_lg_integral(curve, value) for value in (max(start_stress, endurance_limit), stress))
    return math.pow(10, _lg_difference(at_end, at_start) - math.log10(rate)) if at_end > at_start else 0.0


def limit_from_fracture(curve: Curve, stress: float, *, rate: float, start_stress: float = 0) -> float:
    """The endurance limit at which a curve of known m (or K) and C gives this fracture stress.

    A Weibull curve moves with its limit. The others stay, and the limit only says where damage begins.
    """
    _check(rate)
    if curve.model.name == "weibull":
        return _weibull_limit(curve, stress, rate, start_stress)
    at_end = _lg_integral(curve, stress)
    limit = _stress_of(curve, _lg_difference(at_end, math.log10(rate))) if at_end > math.log10(rate) else 0.0
    if limit <= start_stress:
        raise Unsupported("no_limit_from_fracture", model=curve.model.name, stress=stress)
    return limit


def _weibull_limit(curve: Curve, stress: float, rate: float, start_stress: float) -> float:
    def excess(limit: float) -> float:
        moved = Curve(type(curve.model)(limit), curve.slope, curve.C)
        return fracture_stress(moved, rate=rate, endurance_limit=limit, start_stress=start_stress) - stress

    if excess(0) >= 0 or stress <= start_stress:
        raise Unsupported("no_limit_from_fracture", model=curve.model.name, stress=stress)
    return root(excess, 0, stress)


def predict_ramp(curve: Curve, ramp: Ramp, endurance_limit: float) -> RampPrediction:
    loading = {"rate": ramp.rate, "endurance_limit": endurance_limit, "start_stress": ramp.start_stress}
    computed = fracture_stress(curve, **loading)
    if not ramp.fracture_stress:
        return RampPrediction(computed)
    measured = (fmean(ramp.fracture_stress), *ramp.fracture_stress)
    errors = tuple(100 * (computed - stress) / stress for stress in measured)
    damages = tuple(damage_sum(curve, stress, **loading) for stress in measured)
    return RampPrediction(computed, errors[0], damages[0], errors[1:], damages[1:])


def ramp_result(ramp: Ramp, models: Mapping[str, RampPrediction]) -> RampResult:
    measured = ramp.fracture_stress
    return RampResult(
        ramp.rate,
        ramp.start_stress,
        measured,
        fmean(measured) if measured else None,
        stdev(measured) if len(measured) > 1 else None,
        smirnov(measured) if len(measured) > 2 else None,
        models,
    )
