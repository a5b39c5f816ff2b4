"""Nishijima's curve: lg N = C − m·v + k/v with v = lg(σ/σ∞), about which lg strength has one scatter.

It is a hyperbola between a sloping asymptote and a level one, so life scatters more where the curve is flat. With
m = 0 the sloping asymptote stands upright. After Meeker, Escobar, Pascual and others (arXiv 2212.04550).
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fatigue_report.analysis.basis.equations import Curve, Floats, Model
from fatigue_report.analysis.basis.fit import Health, Interval
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.curved.curved_model import CurvedFit, CurvedLikelihood, Score
from fatigue_report.analysis.limits.limit_model import LEAST_LIMIT_SCATTER
from fatigue_report.analysis.limits.region_curves import RegionCurves
from fatigue_report.study import HeadlineModel

# An m of exactly 0 would make every life under 10^C impossible, which a search cannot climb out of.
_LEAST_SHARE = 1e-6


def _height(excess: Floats, m: Floats | float, k: Floats | float) -> tuple[Floats, Floats]:
    """v where lg N − C is `excess`, in the form that keeps its digits; and D, for which dv/d lg N = −v/D."""
    root = np.sqrt(excess**2 + 4 * m * k)
    with np.errstate(divide="ignore"):
        return np.where(excess > 0, 2 * k / (root + np.abs(excess)), (root + np.abs(excess)) / (2 * m)), root


def _fall(height: Floats, m: Floats | float, k: Floats | float) -> Floats:
    """C − lg N, which is −inf at and below the level asymptote."""
    return np.where(height > 0, m * height - k / np.maximum(height, 1e-100), -np.inf)


@dataclass(frozen=True)
class Hyperbolic(Model):
    """x = m·v − k/v, where the shift is σ∞. The slope of its curve is 1."""

    name: ClassVar[HeadlineModel] = "nishijima"
    has_knee = False
    m: float = 0.0
    k: float = 0.0

    def x(self, stress: ArrayLike) -> Floats:
        return _fall(np.log10(np.maximum(stress, 1e-9) / self.shift), self.m, self.k)

    def stress(self, x: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(self.shift * 10 ** _height(-np.asarray(x, dtype=float), self.m, self.k)[0])

    def parameters(self, slope: float) -> dict[str, float]:
        return ({"m": self.m} if self.m else {}) | {"k": self.k}

    def curve(self, parameters: Mapping[str, float]) -> Curve:
        return Curve(replace(self, m=parameters.get("m", 0), k=parameters["k"]), 1, parameters["C"])

    @property
    def form(self) -> str:
        return self.name if self.m else "hyperbola"


def _coefficients(theta: Floats) -> tuple[Floats, Floats, Floats]:
    """C, m and k."""
    life, slope, share, depth, _ = theta
    return life + (2 * share - 1) * slope * depth, share * slope, (1 - share) * slope * depth**2


class NishijimaLikelihood(CurvedLikelihood):
    """θ = (lg N and its slope at x = 0, the share of m in that slope, v at x = 0, the scatter of lg σ).

    The curve's own coefficients run off together where it is nearly straight; these do not.
    """

    names = ("life", "slope", "share", "depth", "s_lg_strength")
    corners = (("depth", 1), ("share", 1))
    spanning = ("slope", "depth", "s_lg_strength")
    means = 4

    def __init__(self, sample: Sample) -> None:
        super().__init__(sample)
        spread, y = math.sqrt(self.moments.sxx / self.moments.count), self.moments.y_mean
        self.slope = -self.moments.sxy / self.moments.sxx
        # The likelihood of strength has no bound where the curve may turn upright, so its slope has one.
        self.lowest = np.array([y - 5, self.slope / 5, _LEAST_SHARE, spread / 10, LEAST_LIMIT_SCATTER])
        self.highest = np.array([y + 10, self.slope * 50, 1 - 1e-4, 1 - self.x[0], 1])
        self.scales = np.array([self.scatter, self.scatter / spread, 1, 2 * spread, self.scatter / self.slope])

    def starts(self) -> list[Floats]:
        lowest, scatter = -float(self.x[self.sample.failed][0]), self.scatter / self.slope
        shapes = ((0.3, 1.2 * lowest), (0.9, lowest), (0.3, 2.5 * lowest), (0.5, self.highest[3]))
        return [np.array([self.moments.y_mean, self.slope, *shape, scatter]) for shape in shapes]

    def score(self, theta: Floats, x: Floats, y: Floats) -> Score:
        _, slope, share, depth, s = theta
        c, m, k = _coefficients(theta)
        height, root = _height(y - c, m, k)
        # How C, m and k, in columns, change with each parameter.
        chain = np.array(
            [
                [1, 0, 0],
                [(2 * share - 1) * depth, share, (1 - share) * depth**2],
                [2 * slope * depth, slope, -slope * depth**2],
                [(2 * share - 1) * slope, 0, 2 * (1 - share) * slope * depth],
                [0, 0, 0],
            ]
        )
        of_height = chain @ (np.array([height, -(height**2), np.ones_like(root)]) / root)
        of_root = chain @ (np.array(np.broadcast_arrays(c - y, 2 * k, 2 * m)) / root)
        z = (x + depth - height) / s
        z_gradient, rate_gradient = -of_height / s, of_height / height - of_root / root
        z_gradient[3] += 1 / s
        z_gradient[4], rate_gradient[4] = -z / s, -1 / s
        return Score(z, z_gradient, np.log(height / (root * s)), rate_gradient)

    def quantile(self, theta: Floats, x: Floats, failure_probability: float) -> Floats:
        c, m, k = _coefficients(theta)
        return c - _fall(x + theta[3] - theta[4] * special.ndtri(failure_probability), m, k)

    def strength(self, theta: Floats, y: Floats, failure_probability: float) -> Floats:
        c, m, k = _coefficients(theta)
        x = _height(y - c, m, k)[0] - theta[3] + theta[4] * special.ndtri(failure_probability)
        return np.where(x < self.x[-1] + 2, x, np.inf)


@dataclass(frozen=True)
class Nishijima(CurvedFit):
    name = "nishijima"
    likelihood = NishijimaLikelihood

    C: float
    m: float
    """0 where the fit ends as the plain hyperbola (lg N − C)·v = k."""
    k: float
    asymptote: float
    """σ∞"""
    s_lg_strength: float
    log_likelihood: float
    aic: float
    count: int
    intervals: Mapping[str, Interval]
    """Of `s_lg_strength`. The coefficients are too closely tied for theirs to say anything."""
    health: Health
    life_model: RegionCurves = field(metadata=HIDDEN, repr=False, compare=False)

    @classmethod
    def of(cls, curves: RegionCurves) -> Self:
        theta, health = curves.optimum.theta, curves.optimum.health
        c, m, k = map(float, _coefficients(theta))
        # The plain hyperbola is a curve like any other, and no failure of the search.
        if "share" in health.on_bound and theta[2] < 0.5:
            m, health = 0, replace(health, on_bound=tuple(name for name in health.on_bound if name != "share"))
        return cls(
            C=c,
            m=m,
            k=k,
            asymptote=curves.likelihood.stress(-theta[3]),
            s_lg_strength=float(theta[4]),
            intervals={"s_lg_strength": curves.parameter_region.interval_of("s_lg_strength")},
            **cls.common(curves, health),
        )

    @property
    def curve(self) -> Curve:
        return Curve(Hyperbolic(self.asymptote, self.m, self.k), 1, self.C)

    @property
    def statistics(self) -> dict[str, float]:
        return {"asymptote": self.asymptote, "s_lg_strength": self.s_lg_strength}
