"""The Box–Cox curve with changing scatter: lg N = C − b·((σ/σ0)^λ − 1)/λ + s·(σ/σ0)^g·ε.

λ = 0 and g = 0 give the power line. After Meeker, Escobar, Pascual and others (arXiv 2212.04550).
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fatigue_report.analysis.basis.distributions import LN10
from fatigue_report.analysis.basis.equations import Curve, Floats, Model
from fatigue_report.analysis.basis.fit import Health, Interval
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.curved.curved_model import CurvedFit, CurvedLikelihood, Score
from fatigue_report.analysis.limits.region_curves import RegionCurves
from fatigue_report.study import HeadlineModel

# Over the tested range, ln of the most by which the slope and the scatter may change.
_MOST_BEND = 12
_MOST_SPREAD = math.log(1000)
_GRID = 120


@dataclass(frozen=True)
class Transformed(Model):
    """x = ((σ/σ0)^λ − 1)/λ"""

    name: ClassVar[HeadlineModel] = "box_cox"
    has_knee = False
    power: float = 0.0
    centre: float = 1.0

    def x(self, stress: ArrayLike) -> Floats:
        ratio = np.log(np.maximum(stress, 1e-9) / self.centre)
        return np.asarray(ratio * special.exprel(self.power * ratio))

    def stress(self, x: ArrayLike) -> Floats:
        """0 or infinite for a life that the curve never reaches."""
        found = special.inv_boxcox(np.asarray(x, dtype=float), self.power)
        return np.asarray(self.centre * np.where(np.isnan(found), 0 if self.power > 0 else np.inf, found))

    def parameters(self, slope: float) -> dict[str, float]:
        return {"b": slope, "power": self.power, "centre_stress": self.centre}

    def curve(self, parameters: Mapping[str, float]) -> Curve:
        # The printed equation divides by λ, so one that is rounded to 0 gives no curve.
        slope = parameters["b"] if parameters["power"] else 0
        return Curve(
            replace(self, power=parameters["power"], centre=parameters["centre_stress"]), slope, parameters["C"]
        )


class BoxCoxLikelihood(CurvedLikelihood):
    """θ = (lg N, its slope m and ln of its scatter, all at x = 0; λ; g)"""

    names = ("C", "m", "s_lg_life", "power", "scatter_power")
    corners = (("power", -1), ("scatter_power", -1))
    spanning = ("m", "s_lg_life", "power", "scatter_power")

    def __init__(self, sample: Sample) -> None:
        super().__init__(sample)
        spread, y = math.sqrt(self.moments.sxx / self.moments.count), self.moments.y_mean
        span, ln_s = LN10 * float(self.x[-1] - self.x[0]), math.log(self.scatter)
        self.lowest = np.array([y - 20, 1e-3, ln_s - 4, -_MOST_BEND / span, -_MOST_SPREAD / span])
        self.highest = np.array([y + 20, 1e3, ln_s + 4, _MOST_BEND / span, _MOST_SPREAD / span])
        self.scales = np.array([self.scatter, self.scatter / spread, 1, 2 / span, 2 / span])

    def starts(self) -> list[Floats]:
        line = [self.moments.y_mean, -self.moments.sxy / self.moments.sxx, math.log(self.scatter)]
        return [np.array([*line, 0, 0]), np.array([*line, *(self.lowest[3:] / 5)])]

    def score(self, theta: Floats, x: Floats, y: Floats) -> Score:
        c, m, ln_s, power, scatter_power = theta
        u = LN10 * x
        turn, ln_scatter = power * u, ln_s + scatter_power * u
        bent, scatter = special.exprel(turn), np.exp(ln_scatter)
        flat = np.abs(turn) < 1e-5
        by_turn = np.where(flat, 0.5 + turn / 3, (np.exp(turn) - bent) / np.where(flat, 1, turn))
        z = (y - c + m * x * bent) / scatter
        gradient = np.array([-1 / scatter, x * bent / scatter, -z, m * x * u * by_turn / scatter, -z * u])
        return Score(z, gradient, -ln_scatter, np.array(np.broadcast_arrays(0, 0, -1, 0, -u)))

    def quantile(self, theta: Floats, x: Floats, failure_probability: float) -> Floats:
        c, m, ln_s, power, scatter_power = theta
        median = c - m * x * special.exprel(power * LN10 * x)
        return np.asarray(median + np.exp(ln_s + scatter_power * LN10 * x) * special.ndtri(failure_probability))

    def strength(self, theta: Floats, y: Floats, failure_probability: float) -> Floats:
        """The highest such x: a growing scatter turns a low quantile back at stresses far under the tests."""

        def excess(x: Floats, y: Floats, *theta: Floats) -> Floats:
            return y - self.quantile(np.array(theta), x, failure_probability)

        grid = np.linspace(self.x[-1] + 0.5, self.x[0] - 0.5, _GRID)
        reached = self.quantile(theta[..., None], grid, failure_probability) >= y[:, None]
        first = np.where(reached.any(axis=-1), np.maximum(reached.argmax(axis=-1), 1), _GRID - 1)
        return self.solve(excess, (grid[first], grid[first - 1]), y, *theta)


@dataclass(frozen=True)
class BoxCox(CurvedFit):
    name = "box_cox"
    likelihood = BoxCoxLikelihood

    C: float
    b: float
    power: float
    """λ"""
    centre_stress: float
    """σ0: a round stress near the middle of the failures."""
    s_lg_life_at_centre: float
    scatter_power: float
    """g"""
    log_likelihood: float
    aic: float
    count: int
    intervals: Mapping[str, Interval]
    """By parameter: `power`, `scatter_power`."""
    health: Health
    life_model: RegionCurves = field(metadata=HIDDEN, repr=False, compare=False)

    @classmethod
    def of(cls, curves: RegionCurves) -> Self:
        theta, likelihood = curves.optimum.theta, curves.likelihood
        _, m, ln_s, power, scatter_power = theta.tolist()
        centre = float(f"{likelihood.stress(0):.2g}")
        ratio = centre / likelihood.stress(0)
        return cls(
            C=float(likelihood.quantile(theta, likelihood.centred(centre), 0.5)),
            b=m * ratio**power / LN10,
            power=power,
            centre_stress=centre,
            s_lg_life_at_centre=math.exp(ln_s) * ratio**scatter_power,
            scatter_power=scatter_power,
            intervals={name: curves.parameter_region.interval_of(name) for name in ("power", "scatter_power")},
            **cls.common(curves),
        )

    @property
    def curve(self) -> Curve:
        return Curve(Transformed(power=self.power, centre=self.centre_stress), self.b, self.C)

    @property
    def statistics(self) -> dict[str, float]:
        return {"s_lg_life_at_centre": self.s_lg_life_at_centre, "scatter_power": self.scatter_power}
