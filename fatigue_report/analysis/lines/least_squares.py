"""Least squares in both directions, and on the level means.

With y = lg N and centred sums Sxx, Sxy, Syy, every line passes through (x̄, ȳ) and has the slope
−Sxy/Sxx (life on stress), −Syy/Sxy (stress on life) or −B/Sxy (level means, B = Σ q(ȳ_level − ȳ)²).
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fatigue_report.analysis.basis.equations import Curve, Floats, Model
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Fit, Interval, LackOfFit, Point
from fatigue_report.analysis.basis.sample import Sums
from fatigue_report.study import Regression

# Scatter in lg N below this is the rounding of floats, not the specimens'.
NO_SCATTER = 1e-9


@dataclass(frozen=True)
class Moments:
    count: int
    x_mean: float
    y_mean: float
    sxx: float
    sxy: float
    syy: float

    @classmethod
    def of(cls, x: Floats, y: Floats, weight: Floats, within: float = 0.0) -> "Moments":
        """Of weighted points; `within` is the scatter of y that their means hide."""
        total = float(weight.sum())
        x_mean, y_mean = float((x * weight).sum()) / total, float((y * weight).sum()) / total
        dx, dy = x - x_mean, y - y_mean
        sxx, sxy, syy = (float((weight * product).sum()) for product in (dx * dx, dx * dy, dy * dy))
        return cls(round(total), x_mean, y_mean, sxx, sxy, syy + within)

    @classmethod
    def of_sums(cls, sums: Sums, model: Model) -> "Moments":
        return cls.of(model.x(sums.stress), sums.mean, sums.count, float(sums.squares.sum()))

    @property
    def r2(self) -> float:
        return min(self.sxy**2 / (self.sxx * self.syy), 1.0)

    def leverage(self, x: ArrayLike) -> Floats:
        """h = 1/n + (x − x̄)²/Sxx"""
        return np.asarray(1 / self.count + (np.asarray(x, dtype=float) - self.x_mean) ** 2 / self.sxx)


def usable(sums: Sums, model: Model) -> Sums:
    """The failures that the model can describe, if they define a falling line."""
    kept = sums.above(model.shift)
    if sums.size == 0:
        raise Unsupported("no_failures")
    if sums.level_count < 2:
        raise Unsupported("one_failure_level")
    if kept.level_count < 2:
        raise Unsupported("too_few_above_shift", model=model.name, stress=model.shift)
    moments = Moments.of_sums(kept, model)
    if -moments.sxy / math.sqrt(moments.sxx) < NO_SCATTER:
        raise Unsupported("life_does_not_fall")
    return kept


def fit_least_squares(
    sums: Sums,
    model: Model,
    method: Regression = "life_on_stress",
    *,
    endurance_limit: float | None = None,
    confidence: float = 0.95,
) -> Fit:
    """The line through the failures above the model's shift. Intervals belong to `life_on_stress` alone."""
    sums = usable(sums, model)
    moments = Moments.of_sums(sums, model)
    if method == "level_means":
        count, x = sums.by_level(model.x(sums.stress))
        moments = Moments.of(x, sums.by_level(sums.mean)[1], count)
        if moments.sxy >= 0:
            raise Unsupported("life_does_not_fall")
    slope = -moments.sxy / moments.sxx if method == "life_on_stress" else -moments.syy / moments.sxy
    curve = Curve(model, slope, moments.y_mean + slope * moments.x_mean)
    residuals = sums.mean - curve.lg_life(sums.stress)
    squares = float(np.sum(sums.count * residuals**2 + sums.squares))
    scatter = math.sqrt(squares / (sums.size - 2)) if sums.size > 2 else None
    intervals, lack_of_fit = {}, None
    if method == "life_on_stress" and scatter and scatter > NO_SCATTER:
        intervals = _intervals(curve, moments, scatter, endurance_limit, confidence)
        lack_of_fit = _lack_of_fit(sums, residuals, squares)
    return Fit(
        curve,
        count=sums.size,
        stress_range=(float(sums.stress[0]), float(sums.stress[-1])),
        r2=moments.r2,
        s_lg_life=scatter,
        lg_knee=curve.lg_knee(endurance_limit),
        centre=Point(float(model.stress(moments.x_mean)), 10**moments.y_mean),
        lack_of_fit=lack_of_fit,
        intervals=intervals,
    )


def _intervals(
    curve: Curve, moments: Moments, scatter: float, endurance_limit: float | None, confidence: float
) -> dict[str, Interval]:
    freedom, tail = moments.count - 2, (1 - confidence) / 2
    t = float(special.stdtrit(freedom, 1 - tail))

    def on_line(x: float) -> Interval:
        half = t * scatter * math.sqrt(moments.leverage(x))
        return Interval(curve.C - curve.slope * x - half, curve.C - curve.slope * x + half)

    half = t * scatter / math.sqrt(moments.sxx)
    low, high = curve.slope - half, curve.slope + half
    intervals = (
        {"m": Interval(low, high)}
        if curve.model.logarithmic
        else {"K": Interval(1 / high, 1 / low if low > 0 else None)}
    )
    intervals["C"] = on_line(0)
    intervals["s_lg_life"] = Interval(
        *(scatter * math.sqrt(freedom / special.chdtri(freedom, p)) for p in (tail, 1 - tail))
    )
    if endurance_limit is not None and curve.lg_knee(endurance_limit) is not None:
        intervals["lg_knee"] = on_line(float(curve.model.x(endurance_limit)))
    return intervals


def _lack_of_fit(sums: Sums, residuals: Floats, squares: float) -> LackOfFit | None:
    """F = [Σq(ŷ − ȳ)²/(l − 2)] / [ΣΣ(y − ȳ)²/(n − l)] over l levels."""
    count, level_residuals = sums.by_level(residuals)
    between = float(np.sum(count * level_residuals**2))
    freedom = (len(count) - 2, sums.size - len(count))
    if min(freedom) < 1 or squares - between < NO_SCATTER * squares:
        return None
    ratio = (between / freedom[0]) / ((squares - between) / freedom[1])
    return LackOfFit(ratio, freedom, float(special.fdtrc(*freedom, ratio)))
