"""Tests of whether series differ in scatter, in slope, in position, and in their strength at one life.

Without run-outs the first three are Bartlett's test and the F tests of the analysis of covariance. With run-outs they
are likelihood-ratio tests, corrected for small samples so that they become those same tests as the run-outs vanish.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.comparison.evidence import Evidence
from fatigue_report.analysis.comparison.joint import Joint, Maximum

TestMethod = Literal["bartlett", "fisher", "likelihood_ratio", "welch"]
_GRID = 65


@dataclass(frozen=True)
class Difference:
    """A test. The statistic is χ² if it has one number of degrees of freedom, and F if it has two."""

    method: TestMethod
    statistic: float
    degrees_of_freedom: tuple[float, ...]
    p: float
    p_adjusted: float | None = None
    """With Holm's correction, among pairs."""
    differs: bool = False


def _f_test(method: TestMethod, statistic: float, first: float, second: float, significance: float) -> Difference:
    statistic = max(statistic, 0.0)
    p = float(special.fdtrc(first, second, statistic))
    return Difference(method, statistic, (first, second), p, differs=p < significance)


def line_tests(series: Sequence[Evidence], significance: float) -> dict[str, Difference]:
    """`scatter`, `slope` and `position`. Where the scatter differs, the other two give each series its own."""
    joint, count = Joint([one.rows for one in series]), len(series)
    censored = any(one.censored for one in series)
    one = joint.maximum("one")
    parallel = joint.maximum("parallel", one)
    separate = joint.maximum("separate", parallel)
    scatter = _scatter_test(series, joint.maximum("separate", separate, spent=2 * count), significance)
    if scatter.differs:
        return {"scatter": scatter, **welch_tests(series, significance)}

    def nested(narrow: Maximum, wide: Maximum) -> Difference:
        # In least squares 2Δℓ = n·ln(1 + q·F/(n − p)), which is solved here for F.
        freedom = joint.failures - len(wide.theta) + 1
        gain = math.expm1(min(2 * (wide.log_likelihood - narrow.log_likelihood) / joint.failures, 600))
        method: TestMethod = "likelihood_ratio" if censored else "fisher"
        return _f_test(method, gain * freedom / (count - 1), count - 1, freedom, significance)

    return {"scatter": scatter, "slope": nested(parallel, separate), "position": nested(one, parallel)}


def _scatter_test(series: Sequence[Evidence], common: Maximum, significance: float) -> Difference:
    freedom, count = np.array([one.freedom for one in series]), len(series)
    correction = 1 + float(np.sum(1 / freedom) - 1 / freedom.sum()) / (3 * (count - 1))
    statistic = max(2 * (sum(one.restricted_likelihood for one in series) - common.log_likelihood), 0) / correction
    p = float(special.chdtrc(count - 1, statistic))
    method: TestMethod = "likelihood_ratio" if any(one.censored for one in series) else "bartlett"
    return Difference(method, statistic, (count - 1,), p, differs=p < significance)


def welch_tests(series: Sequence[Evidence], significance: float) -> dict[str, Difference]:
    """Each line gives two independent estimates, its slope and its life at its centre, weighted by their precision."""
    x, slope, of_life, of_slope, freedom = np.array(
        [(one.centre, one.curve.slope, 1 / one.centre_variance, 1 / one.slope_variance, one.freedom) for one in series]
    ).T
    y = np.array([one.curve.C for one in series]) - slope * x
    parallel = float(of_slope @ (slope - np.average(slope, weights=of_slope)) ** 2)
    dx, dy = x - np.average(x, weights=of_life), y - np.average(y, weights=of_life)
    common = (of_slope @ slope - of_life @ (dx * dy)) / (of_slope.sum() + of_life @ dx**2)
    one_line = float(of_life @ (dy + common * dx) ** 2 + of_slope @ (slope - common) ** 2)
    return {
        "slope": _welch(parallel, of_slope, freedom, significance),
        "position": _welch(one_line - parallel, of_life, freedom, significance),
    }


def _welch(squares: float, weight: Floats, freedom: Floats, significance: float) -> Difference:
    count = len(weight)
    spread = float(np.sum((1 - weight / weight.sum()) ** 2 / freedom)) / (count**2 - 1)
    statistic = squares / (count - 1) / (1 + 2 * (count - 2) * spread)
    return _f_test("welch", statistic, count - 1, 1 / (3 * spread), significance)


def strength_test(first: Evidence, second: Evidence, cycles: float, significance: float) -> Difference:
    """Whether one stress could give both series this life: F = min over x of Σ(ŷ(x) − lg N)²/Var ŷ(x).

    It assumes neither equal scatter nor parallel lines, and needs no stress in common. The stress is sought between
    the two strengths, and the degrees of freedom are Satterthwaite's.
    """
    pair, y = (first, second), math.log10(cycles)
    low, high = ((one.curve.C - y) / one.curve.slope for one in pair)
    for _ in range(4):
        x = np.linspace(low, high, _GRID)
        squares = np.sum([(one.curve.C - one.curve.slope * x - y) ** 2 / one.variance(x) for one in pair], axis=0)
        best = int(np.argmin(squares))
        low, high = x[max(best - 1, 0)], x[min(best + 1, _GRID - 1)]
    shares = np.array([one.variance(x[best]) / one.curve.slope**2 for one in pair])
    freedom = float(shares.sum() ** 2 / np.sum(shares**2 / [one.freedom for one in pair]))
    return _f_test("welch", float(squares[best]), 1, freedom, significance)


def holm(p_values: Sequence[float]) -> list[float]:
    """The k-th smallest of n is multiplied by n − k + 1, and none falls below a smaller one's."""
    order, adjusted = np.argsort(p_values, kind="stable"), np.empty(len(p_values))
    scaled = np.asarray(p_values, dtype=float)[order] * np.arange(len(order), 0, -1)
    adjusted[order] = np.minimum(np.maximum.accumulate(scaled), 1)
    return [float(value) for value in adjusted]
