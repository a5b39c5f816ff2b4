"""Design curves of any life model from its likelihood region, with x = lg σ less the failures' mean and y = lg N.

A bound of a quantile curve is the envelope of that curve over the region.
"""

import math
from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fatigue_report.analysis.basis.distributions import log_density
from fatigue_report.analysis.basis.equations import Floats, Power
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.limits.likelihood_region import (
    Likelihood,
    Optimum,
    Region,
    chi_square_deviance,
    matched_deviance,
)
from fatigue_report.analysis.lines.likelihood import failure_line

_KNOTS = 6
# The rows of a table are each searched for; the many points of a drawn curve are read off the envelope.
_MOST_REFINED = 50
# Decades beyond the longest test that stand for an unlimited life.
_FAR = 3


class LifeLikelihood(Likelihood):
    """In the methods that take `theta` and arrays, each parameter broadcasts with the arrays."""

    means = 3
    """How many parameters place the median curve."""
    spanning: tuple[str, ...]
    """The parameters whose extremes give the searches of a region their starting points."""

    def __init__(self, sample: Sample) -> None:
        self.sample, self.count = sample, sample.size
        self.moments, self.scatter = failure_line(sample.sums(), Power())
        self.x = self.centred(sample.stress)

    def centred(self, stress: ArrayLike) -> Floats:
        return np.asarray(np.log10(stress) - self.moments.x_mean)

    def stress(self, x: float) -> float:
        return float(10 ** (x + self.moments.x_mean))

    @abstractmethod
    def log_survival(self, theta: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """ln of the probability of outliving lg N = y, and its gradient along the first axis."""

    @abstractmethod
    def quantile(self, theta: Floats, x: Floats, failure_probability: float) -> Floats: ...

    def solve(self, excess: Callable[..., Floats], bracket: tuple[Floats, Floats], *arrays: Floats) -> Floats:
        """Where a rising `excess` is zero: −inf or +inf if that lies below or above the bracket."""
        from scipy.optimize.elementwise import find_root

        found = find_root(excess, bracket, args=arrays, tolerances={"xatol": 1e-9, "xrtol": 0})
        return np.where(found.status == -1, np.where(found.f_bracket[0] > 0, -np.inf, np.inf), found.x)

    def excess(self, theta: Floats, x: Floats, y: Floats, failure_probability: float) -> Floats:
        """The probability of failing by y, less the wanted one."""
        return np.asarray(-np.expm1(self.log_survival(theta, x, y)[0]) - failure_probability)

    def strength(self, theta: Floats, y: Floats, failure_probability: float) -> Floats:
        """The x at which that share fails by y."""

        def excess(x: Floats, y: Floats, *theta: Floats) -> Floats:
            return self.excess(np.array(theta), x, y, failure_probability)

        return self.solve(excess, (self.x[:1] - 2, self.x[-1:] + 2), y, *theta)


def _columns(region: Region) -> Floats:
    return np.transpose(region.points)[:, :, None]


class RegionCurves:
    """The `LifeModel` of a fitted likelihood. Its bounds are found when they are first asked for."""

    def __init__(self, likelihood: LifeLikelihood, optimum: Optimum, confidence: float) -> None:
        self.likelihood, self.optimum, self.confidence = likelihood, optimum, confidence
        self._tolerance_regions: dict[float, Region] = {}

    def region(self, confidence: float, survival: float = 0.5) -> Region:
        return Region(
            self.optimum, matched_deviance(self.likelihood.moments.count, self.likelihood.means, confidence, survival)
        )

    @cached_property
    def two_sided(self) -> Region:
        return self.region((1 + self.confidence) / 2)

    @cached_property
    def parameter_region(self) -> Region:
        return Region(self.optimum, chi_square_deviance(self.confidence))

    def _score(self, x: float, y: float, sign: int, theta: Floats) -> tuple[float, Floats]:
        """±Φ⁻¹ of the probability of failing by y, which is nearer to linear in θ than the probability is."""
        log_survival, gradient = self.likelihood.log_survival(theta, np.array([x]), np.array([y]))
        value = np.clip(log_survival, -600, -1e-14)
        score = -special.ndtri_exp(value)
        return sign * float(score[0]), -sign * gradient[:, 0] * np.exp(value - log_density(score))

    def _envelope(self, region: Region, failure_probability: float, sign: int) -> None:
        """Adds to the region's points those whose quantile curves touch the lower (+1) or upper (−1) envelope."""
        lives = self.likelihood.sample.lg_cycles
        top = float(self.likelihood.quantile(self.optimum.theta, self.likelihood.x[-1:] + 0.03, 0.01)[0])
        knots = np.append(np.linspace(min(top, lives.min()), lives.max() + 0.3, 2 * _KNOTS - 1), lives.max() + _FAR)
        for name in self.likelihood.spanning:
            region.interval_of(name)
        # The second round stands between the first one's knots, on the envelope as it then is.
        for ys in (knots[1::2], knots[::2]):
            found = self.likelihood.strength(_columns(region), ys, failure_probability)
            for x, y in zip(sign * np.min(sign * found, axis=0), ys, strict=True):
                if math.isfinite(x):
                    region.greatest(partial(self._score, x, y, sign))

    def _tolerance(self, survival: float) -> Region:
        if survival not in self._tolerance_regions:
            self._tolerance_regions[survival] = region = self.region(self.confidence, survival)
            self._envelope(region, 1 - survival, 1)
        return self._tolerance_regions[survival]

    def _touching(self, region: Region, x: Floats, y: Floats) -> Floats:
        """For each point near the lower envelope, the parameters (a column) whose curve touches the envelope there.

        Each search has its own copy of the region, so a value does not depend on which others were asked for.
        """
        y = np.minimum(y, self.likelihood.sample.lg_cycles.max() + _FAR)
        found = (
            region.copy().greatest(partial(self._score, *point, 1)) if np.isfinite(point).all() else None
            for point in zip(x, y, strict=True)
        )
        return np.transpose([self.optimum.theta if theta is None else theta for theta in found])

    @cached_property
    def _band_points(self) -> Floats:
        region = self.two_sided.copy()
        for sign in (1, -1):
            self._envelope(region, 0.5, sign)
        return _columns(region)

    def quantile(self, stress: ArrayLike, failure_probability: float) -> Floats:
        return self.likelihood.quantile(self.optimum.theta, self.likelihood.centred(stress), failure_probability)

    def lower_bound(self, stress: ArrayLike, survival: float) -> Floats:
        region, x = self._tolerance(survival), self.likelihood.centred(stress)
        y = np.asarray(self.likelihood.quantile(_columns(region), x, 1 - survival).min(axis=0))
        if len(x) > _MOST_REFINED:
            return y
        return np.asarray(np.minimum(y, self.likelihood.quantile(self._touching(region, x, y), x, 1 - survival)))

    def band(self, stress: ArrayLike) -> tuple[Floats, Floats]:
        medians = self.likelihood.quantile(self._band_points, self.likelihood.centred(stress), 0.5)
        return medians.min(axis=0), medians.max(axis=0)

    def strength(self, lg_cycles: Floats, failure_probability: float) -> Floats:
        x = self.likelihood.strength(self.optimum.theta, lg_cycles, failure_probability)
        return 10 ** (x + self.likelihood.moments.x_mean)

    def lower_strength(self, lg_cycles: Floats, survival: float) -> Floats:
        region = self._tolerance(survival)
        x = self.likelihood.strength(_columns(region), lg_cycles, 1 - survival).min(axis=0)
        x = np.minimum(x, self.likelihood.strength(self._touching(region, x, lg_cycles), lg_cycles, 1 - survival))
        return np.asarray(10 ** (x + self.likelihood.moments.x_mean))

    def normal_scores(self, stress: Floats, lg_cycles: Floats) -> Floats:
        log_survival = self.likelihood.log_survival(self.optimum.theta, self.likelihood.centred(stress), lg_cycles)[0]
        return np.asarray(-special.ndtri_exp(np.minimum(log_survival, -1e-14)))
