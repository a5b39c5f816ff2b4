"""Exact bounds about the life-on-stress line of a sample without run-outs, with h = 1/n + (x − x̄)²/Sxx."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fatigue_report.analysis.curves import Curve, Floats
from fatigue_report.analysis.least_squares import Moments


@dataclass(frozen=True)
class ExactLine:
    """A `LifeModel` for stresses above the model's shift."""

    curve: Curve
    moments: Moments
    s_lg_life: float
    confidence: float

    def _root_leverage(self, stress: ArrayLike) -> Floats:
        return np.sqrt(self.moments.leverage(self.curve.model.x(stress)))

    def quantile(self, stress: ArrayLike, failure_probability: float) -> Floats:
        return self.curve.lg_life(stress) + self.s_lg_life * float(special.ndtri(failure_probability))

    def lower_bound(self, stress: ArrayLike, survival: float) -> Floats:
        """ŷ − s·√h·t′(confidence; n − 2, z/√h), with t′ the non-central t quantile."""
        root = self._root_leverage(stress)
        factor = special.nctdtrit(self.moments.count - 2, special.ndtri(survival) / root, self.confidence)
        return np.asarray(self.curve.lg_life(stress) - self.s_lg_life * root * factor)

    def band(self, stress: ArrayLike) -> tuple[Floats, Floats]:
        """ŷ ± √(2F(2, n − 2))·s·√h, which holds for the whole line at once."""
        factor = math.sqrt(2 * special.fdtri(2, self.moments.count - 2, self.confidence))
        half, median = factor * self.s_lg_life * self._root_leverage(stress), self.curve.lg_life(stress)
        return median - half, median + half
