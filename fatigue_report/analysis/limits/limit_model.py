"""What the models with an endurance limit share.

θ = (lg N at x = 0, m, scatter of lg N, lg limit, scatter of lg limit), where x is lg σ less the failures' mean.
"""

import math
from functools import cached_property
from typing import ClassVar

import numpy as np

from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.basis.sample import Sample, Sums
from fatigue_report.analysis.limits.likelihood_region import (
    Optimum,
)
from fatigue_report.analysis.limits.region_curves import LifeLikelihood, RegionCurves
from fatigue_report.study import LEVEL_TOLERANCE, Options

# A scatter of the limit under this, in lg σ, is lost in how well a machine repeats its load.
LEAST_LIMIT_SCATTER = math.log10(1 + LEVEL_TOLERANCE) / 2


class Bracketed(Unsupported):
    """Every limit between two tested stresses is as likely as any other, so there is a likelihood but no estimate."""

    def __init__(self, lower: float, upper: float, log_likelihood: float) -> None:
        super().__init__("limit_bracketed", lower=lower, upper=upper)
        self.log_likelihood = log_likelihood


class LimitLikelihood(LifeLikelihood):
    names = ("C", "m", "s_lg_life", "endurance_limit", "s_lg_limit")
    corners: tuple[tuple[str, int], ...] = (("s_lg_limit", 1),)
    spanning = ("m", "s_lg_life", "endurance_limit")

    def first_guess_of_limit(self) -> float:
        """The x that has as many failures below it as run-outs above it."""
        return float(self.x[max(self.sample.runouts - 1, 0) :][:2].mean())


class LimitCurves(RegionCurves):
    @cached_property
    def limit_interval(self) -> Interval:
        return self.two_sided.interval_of("endurance_limit").mapped(self.likelihood.stress)

    def line_intervals(self, *tied: str) -> dict[str, Interval]:
        """They are open where the range of one of `tied` stops them."""
        region, x_mean = self.parameter_region, self.likelihood.moments.x_mean

        def intercept(theta: Floats) -> tuple[float, Floats]:
            return float(theta[0] + theta[1] * x_mean), np.array([1, x_mean, 0, 0, 0])

        return {"m": region.interval_of("m", *tied), "C": region.interval(intercept, "C", "m", *tied)}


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

    @property
    def among_tests(self) -> bool:
        """Whether the limit lies among the tested stresses."""
        x, margin = self.life_model.likelihood.x, 2 * LEAST_LIMIT_SCATTER
        return bool(x[0] - margin <= self.life_model.optimum.theta[3] <= x[-1] + margin)

    def limit(self) -> EnduranceLimit:
        curves, likelihood = self.life_model, self.life_model.likelihood
        region, lg_limit = curves.region(curves.confidence), float(curves.optimum.theta[3])
        lower = region.end(region.parameter("endurance_limit"), -1, ("endurance_limit",))
        return EnduranceLimit(
            likelihood.stress(lg_limit),
            self.name,
            curves.limit_interval,
            None if lower is None else likelihood.stress(lower),
            nominal=True,
            extrapolated=not self.among_tests,
            asymptote=not self.straight,
        )
