"""Exact bounds about the life-on-stress line of a sample without run-outs, with h = 1/n + (x − x̄)²/Sxx."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fatigue_report.analysis.basis.distributions import LOGNORMAL
from fatigue_report.analysis.basis.equations import Curve, Floats, Model
from fatigue_report.analysis.basis.sample import Sums
from fatigue_report.analysis.lines.least_squares import Moments
from fatigue_report.analysis.lines.likelihood import failure_line
from fatigue_report.analysis.lines.line import Line


def tolerance_factor(freedom: float, leverage: ArrayLike, survival: float, confidence: float) -> Floats:
    """k = √h·t′(confidence; ν, z/√h), with t′ the non-central t quantile and z the normal quantile of `survival`."""
    root = np.sqrt(leverage)
    return np.asarray(root * special.nctdtrit(freedom, special.ndtri(survival) / root, confidence))


@dataclass(frozen=True)
class ExactLine(Line):
    """A `LifeModel` of a least-squares line."""

    moments: Moments
    confidence: float

    def _margin(self, x: Floats, survival: float) -> Floats:
        leverage = self.moments.leverage(x)
        return self.scale * tolerance_factor(self.moments.count - 2, leverage, survival, self.confidence)

    def _half_band(self, x: Floats) -> Floats:
        """√(2F(2, n − 2))·s·√h, which holds for the whole line at once."""
        factor = math.sqrt(2 * special.fdtri(2, self.moments.count - 2, self.confidence))
        return np.asarray(factor * self.scale * np.sqrt(self.moments.leverage(x)))


def exact_bounds(sums: Sums, model: Model, *, confidence: float = 0.95) -> ExactLine:
    """About the life-on-stress line of the failures. Raises `Unsupported` if they have no scatter."""
    moments, scatter = failure_line(sums, model)
    slope = -moments.sxy / moments.sxx
    curve = Curve(model, slope, moments.y_mean + slope * moments.x_mean)
    return ExactLine(curve, scatter * math.sqrt(moments.count / (moments.count - 2)), LOGNORMAL, moments, confidence)
