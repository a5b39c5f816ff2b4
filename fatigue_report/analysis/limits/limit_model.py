"""What the models with an endurance limit share: their parameters, and design curves from a likelihood region.

θ = (lg N at x = 0, m, scatter of lg N, lg limit, scatter of lg limit), where x is lg σ less the failures' mean.
A bound of a quantile curve is the envelope of that curve over the region.
"""

import math
from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property, partial
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fatigue_report.analysis.basis.distributions import log_density
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.equations import Floats, Power
from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.basis.sample import Sample, Sums
from fatigue_report.analysis.limits.likelihood_region import (
    Likelihood,
    Optimum,
    Region,
    chi_square_deviance,
    matched_deviance,
)
from fatigue_report.analysis.lines.likelihood import failure_line
from fatigue_report.study import LEVEL_TOLERANCE, Options

# A scatter of the limit under this, in lg σ, is lost in how well a machine repeats its load.
LEAST_LIMIT_SCATTER = math.log10(1 + LEVEL_TOLERANCE) / 2
# The line's two coefficients and the limit.
_MEANS = 3
_KNOTS = 6
# The rows of a table are each searched for; the many points of a drawn curve are read off the envelope.
_MOST_REFINED = 50
# Decades beyond the longest test that stand for an unlimited life.
_FAR = 3


class Bracketed(Unsupported):
    """Every limit between two tested stresses is as likely as any other, so there is a likelihood but no estimate."""

    def __init__(self, lower: float, upper: float, log_likelihood: float) -> None:
        super().__init__("limit_bracketed", lower=lower, upper=upper)
        self.log_likelihood = log_likelihood


class LimitLikelihood(Likelihood):
    """In the methods that take `theta` and arrays, each parameter broadcasts with the arrays."""

    names = ("C", "m", "s_lg_life", "endurance_limit", "s_lg_limit")
    corners: tuple[tuple[str, int], ...] = (("s_lg_limit", 1),)

    def __init__(self, sample: Sample) -> None:
        self.sample, self.count = sample, sample.size
        self.moments, self.scatter = failure_line(sample.sums(), Power())
        self.x = self.centred(sample.stress)

    def centred(self, stress: ArrayLike) -> Floats:
        return np.asarray(np.log10(stress) - self.moments.x_mean)

    def stress(self, x: float) -> float:
        return float(10 ** (x + self.moments.x_mean))

    def first_guess_of_limit(self) -> float:
        """The x that has as many failures below it as run-outs above it."""
        return float(self.x[max(self.sample.runouts - 1, 0) :][:2].mean())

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


class LimitCurves:
    """The `LifeModel` of a limit model. Its bounds are found when they are first asked for."""

    def __init__(self, likelihood: LimitLikelihood, optimum: Optimum, confidence: float) -> None:
        self.likelihood, self.optimum, self.confidence = likelihood, optimum, confidence
        self._tolerance_regions: dict[float, Region] = {}

    def region(self, confidence: float, survival: float = 0.5) -> Region:
        return Region(self.optimum, matched_deviance(self.likelihood.moments.count, _MEANS, confidence, survival))

    @cached_property
    def _two_sided(self) -> Region:
        return self.region((1 + self.confidence) / 2)

    @cached_property
    def limit_interval(self) -> Interval:
        return self._two_sided.interval_of("endurance_limit").mapped(self.likelihood.stress)

    def line_intervals(self, *tied: str) -> dict[str, Interval]:
        """They are open where the range of one of `tied` stops them."""
        region, x_mean = self.parameter_region, self.likelihood.moments.x_mean

        def intercept(theta: Floats) -> tuple[float, Floats]:
            return float(theta[0] + theta[1] * x_mean), np.array([1, x_mean, 0, 0, 0])

        return {"m": region.interval_of("m", *tied), "C": region.interval(intercept, "C", "m", *tied)}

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
        for name in ("m", "s_lg_life", "endurance_limit"):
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
        region = self._two_sided.copy()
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


class LimitFit(ModelFit):
    """The fit of a model with an endurance limit. Unless the model is `straight`, that limit is an asymptote."""

    parameter_count = len(LimitLikelihood.names)
    fewest_failures: ClassVar[int]
    fewest_levels: ClassVar[int]
    life_model: LimitCurves

    @classmethod
    def wanted(cls, options: Options, sample: Sample, telling: bool, findings: Findings) -> bool:
        """Whether to fit it. `telling` says that a run-out outlasted the failures' line."""
        return telling or options.model == cls.name

    @classmethod
    def has_enough_failures(cls, sums: Sums) -> bool:
        return sums.size >= cls.fewest_failures and sums.level_count >= cls.fewest_levels

    @classmethod
    def require_failures(cls, sample: Sample) -> None:
        if not cls.has_enough_failures(sample.sums()):
            needs = {"failures": cls.fewest_failures, "levels": cls.fewest_levels}
            raise Unsupported("limit_needs_failures", model=cls.name, **needs)

    @classmethod
    def require_estimate(cls, optimum: Optimum) -> None:
        """A scatter that ran to zero still leaves estimates. Any other end of the search does not."""
        if not optimum.health.converged:
            raise Unsupported("not_converged", model=cls.name)
        if optimum.likelihood.stops(optimum.theta, ("C", "m", "endurance_limit")):
            raise Unsupported("limit_not_found", model=cls.name)

    @property
    def flaw(self) -> str | None:
        interval = self.intervals["endurance_limit"]
        if interval.lower is None or interval.upper is None:
            return "limit_open"
        # With one level of both outcomes the limit's scatter vanishes, but a straight branch and its limit stand.
        return None if self.straight else super().flaw

    def limit(self) -> EnduranceLimit:
        curves, likelihood = self.life_model, self.life_model.likelihood
        region, lg_limit = curves.region(curves.confidence), float(curves.optimum.theta[3])
        lower = region.end(region.parameter("endurance_limit"), -1, ("endurance_limit",))
        margin = 2 * LEAST_LIMIT_SCATTER
        return EnduranceLimit(
            likelihood.stress(lg_limit),
            self.name,
            curves.limit_interval,
            None if lower is None else likelihood.stress(lower),
            nominal=True,
            extrapolated=not likelihood.x[0] - margin <= lg_limit <= likelihood.x[-1] + margin,
            asymptote=not self.straight,
        )
