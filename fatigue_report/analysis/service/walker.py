"""Walker's fit of several stress ratios: lg N = c₀ + c₁·lg σmax + c₂·lg((1 − R)/2), with γ = c₂/c₁.

It is one power curve in the equivalent amplitude σmax·((1 − R)/2)^γ. Against a line for each ratio it is tested by F.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Curve, Floats, Power
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.basis.sample import Flags
from fatigue_report.analysis.service.regression import Regressed, Rows, f_ratio, profile_end, regress

_SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Pooling:
    """With run-outs, `F` comes from the likelihood ratio and `p` is approximate."""

    F: float
    degrees_of_freedom: tuple[int, int]
    likelihood_ratio: float
    p: float
    pooled: bool


@dataclass(frozen=True)
class Walker:
    gamma: float
    interval: Interval
    stress_ratios: tuple[float, ...]
    failures: int
    runouts: int
    pooling: Pooling | None
    """None where the separate lines leave no degree of freedom to test against."""
    curve: Curve | None
    """In the equivalent amplitude. Like the scatter about it, it is given only if the ratios may be pooled."""
    s_lg_life: float | None


def fit_walker(by_ratio: Mapping[float, Rows], *, confidence: float = 0.95) -> Walker:
    """Stresses are maxima. Every ratio must be below 1, and have failures at two levels."""
    if len(by_ratio) < 2:
        raise Unsupported("walker_needs_two_ratios")
    ratios = sorted(by_ratio)
    rows = Rows.joined([by_ratio[ratio] for ratio in ratios])
    ratio = np.repeat(ratios, [len(by_ratio[one].stress) for one in ratios])
    x, swing, ones = np.log10(rows.stress), np.log10((1 - ratio) / 2), np.ones(len(ratio))
    fit = regress(rows, [ones, x - x.mean(), swing])
    constant, of_stress, of_swing = fit.coefficients.tolist()
    if of_stress >= 0:
        raise Unsupported("life_does_not_fall")
    gamma, freedom = of_swing / of_stress, rows.failures - 3

    # By its angle, γ can be followed out to infinity.
    def fit_at(angle: float) -> Regressed:
        return regress(rows, [ones, math.cos(angle) * (x - x.mean()) + math.sin(angle) * swing])

    ends = (profile_end(fit_at, math.atan(gamma), far, rows.failures, freedom, confidence) for far in (-1.57, 1.57))
    pooling = _pooling(rows, fit, x, [ratio == one for one in ratios])
    curve, scatter = None, None
    if pooling and pooling.pooled:
        curve = Curve(Power(), -of_stress, constant - of_stress * float(x.mean()))
        scatter = fit.scatter * (1 if rows.runouts else math.sqrt(rows.failures / freedom))
    interval = Interval(*ends).mapped(math.tan)
    return Walker(gamma, interval, tuple(ratios), rows.failures, rows.runouts, pooling, curve, scatter)


def _pooling(rows: Rows, joint: Regressed, x: Floats, groups: list[Flags]) -> Pooling | None:
    freedom = (2 * len(groups) - 3, rows.failures - 2 * len(groups))
    if freedom[1] < 1:
        return None
    ones = np.ones(len(x))
    separate = regress(rows, [column for own in groups for column in (ones * own, (x - x.mean()) * own)])
    deviance = max(2 * (separate.log_likelihood - joint.log_likelihood), 0)
    ratio = f_ratio(deviance, rows.failures, freedom)
    p = float(special.fdtrc(*freedom, ratio))
    return Pooling(ratio, freedom, deviance, p, p >= _SIGNIFICANCE)
