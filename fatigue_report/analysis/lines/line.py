"""What every straight-line `LifeModel` shares. A subclass says only how wide its bounds are."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.distributions import Distribution
from fatigue_report.analysis.basis.equations import Curve, Floats

# How many decades of life above the wanted one the median may lie where its lower bound meets it.
_DECADES = np.concatenate([[0], np.geomspace(1e-3, 30, 24)])
_HALVINGS = 3
_MOST_STEPS = 36
# In lg N.
_CLOSE = 1e-9


@dataclass(frozen=True)
class Line(ABC):
    """lg N = the curve + scale·z, with z from the distribution."""

    curve: Curve
    scale: float
    distribution: Distribution

    @abstractmethod
    def _margin(self, x: Floats, survival: float) -> Floats:
        """How far the lower tolerance bound lies under the median, in lg N."""

    @abstractmethod
    def _half_band(self, x: Floats) -> Floats: ...

    def _width(self, stress: ArrayLike, of_x: Callable[[Floats], Floats]) -> Floats:
        """Zero at and below the model's shift, where life is unlimited."""
        x = self.curve.model.x(stress)
        finite, width = np.isfinite(x), np.zeros(x.shape)
        width[finite] = of_x(x[finite])
        return width

    def quantile(self, stress: ArrayLike, failure_probability: float) -> Floats:
        return self.curve.lg_life(stress) + self.scale * self.distribution.quantile(failure_probability)

    def lower_bound(self, stress: ArrayLike, survival: float) -> Floats:
        return self.curve.lg_life(stress) - self._width(stress, lambda x: self._margin(x, survival))

    def band(self, stress: ArrayLike) -> tuple[Floats, Floats]:
        median, half = self.curve.lg_life(stress), self._width(stress, self._half_band)
        return median - half, median + half

    def strength(self, lg_cycles: Floats, failure_probability: float) -> Floats:
        shifted = lg_cycles - self.scale * self.distribution.quantile(failure_probability)
        return np.maximum(self.curve.stress_at(shifted), 0)

    def lower_strength(self, lg_cycles: Floats, survival: float) -> Floats:
        """The highest such stress: the bound of a poorly known line turns back at low stresses."""

        def reaches(decades: Floats) -> Floats:
            x = (self.curve.C - lg_cycles - decades) / self.curve.slope
            return decades - self._margin(x.ravel(), survival).reshape(x.shape)

        gaps = reaches(_DECADES[:, None])
        reached = gaps >= 0
        ends = np.array([np.maximum(reached.argmax(axis=0) - 1, 0), reached.argmax(axis=0)])
        (short, enough), (under, over) = _DECADES[ends], np.take_along_axis(gaps, ends, axis=0)
        found = enough
        # False position, with halving at first and wherever an open bound leaves an end infinite.
        for step in range(_MOST_STEPS):
            smooth = (step >= _HALVINGS) & np.isfinite(under) & (over > under)
            share = np.divide(over, over - np.where(smooth, under, 0), out=np.full(over.shape, 0.5), where=smooth)
            middle = enough - share * (enough - short)
            gap = reaches(middle)
            met, close = gap >= 0, np.abs(gap) < _CLOSE
            short, enough = np.where(met, short, middle), np.where(met, middle, enough)
            under, over = np.where(met, under, gap), np.where(met, gap, over)
            found = np.where(close | smooth, middle, enough)
            if (close | (ends[1] == 0)).all():
                break
        return np.where(reached.any(axis=0), np.maximum(self.curve.stress_at(lg_cycles + found), 0), 0)

    def normal_scores(self, stress: Floats, lg_cycles: Floats) -> Floats:
        return self.distribution.normal_score((lg_cycles - self.curve.lg_life(stress)) / self.scale)
