"""The bilinear model: a power curve down to a knee, and flat beyond it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.distributions import LN10, LN_ROOT_2PI, log_density
from fatigue_report.analysis.basis.equations import Curve, Floats, Power, cycles_from
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Fit, Health, Interval
from fatigue_report.analysis.basis.model_fit import Branch
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.limits.likelihood_region import Optimum, find_optimum
from fatigue_report.analysis.limits.limit_model import (
    LEAST_LIMIT_SCATTER,
    Bracketed,
    LimitCurves,
    LimitFit,
    LimitLikelihood,
)

# From 10 % to 90 % of a normal law, in standard deviations.
_DECILE_SPAN = 2 * float(special.ndtri(0.9))


@dataclass(frozen=True)
class Bilinear(LimitFit):
    name = "bilinear"
    straight = True
    fewest_failures = 4
    fewest_levels = 2

    m: float
    C: float
    endurance_limit: float
    """The stress at which half of the specimens never fail."""
    s_lg_life: float
    s_lg_limit: float | None
    """None when it ran to zero: the data do not measure it."""
    lg_knee: float
    knee_cycles: float
    T_N: float
    """The ratio of the lives at 90 % and 10 % failure probability."""
    T_S: float | None
    """The ratio of the endurance limits at 90 % and 10 % failure probability."""
    log_likelihood: float
    count: int
    intervals: Mapping[str, Interval]
    """By parameter: `m`, `C`, `endurance_limit`, `s_lg_life`, `s_lg_limit`, `lg_knee`."""
    health: Health
    life_model: LimitCurves = field(metadata=HIDDEN, repr=False, compare=False)

    @classmethod
    def fit(cls, sample: Sample, *, confidence: float = 0.95) -> Self:
        """The bilinear model by maximum likelihood.

        A specimen can fail with the probability P = Φ((lg σ − lg σR)/s_lg_limit), and then lg N is normal about
        C − m·lg σ. A failure's likelihood is P·f(N) and a run-out's 1 − P·F(N). Intervals are by the likelihood ratio.
        Raises `Unsupported` when the data give no estimate of the limit.
        """
        if not sample.runouts:
            raise Unsupported("limit_needs_runouts")
        likelihood = BilinearLikelihood(sample)
        cls.require_failures(sample)
        optimum = find_optimum(likelihood, may_vanish=("s_lg_limit",))
        _require_located_limit(likelihood, optimum)
        cls.require_estimate(optimum)
        c, m, s, lg_limit, s_limit = optimum.theta.tolist()
        measured, curves = optimum.health.sound, LimitCurves(likelihood, optimum, confidence)
        return cls(
            m=m,
            C=c + m * likelihood.moments.x_mean,
            endurance_limit=likelihood.stress(lg_limit),
            s_lg_life=s,
            s_lg_limit=s_limit if measured else None,
            lg_knee=c - m * lg_limit,
            knee_cycles=cycles_from(c - m * lg_limit),
            T_N=10 ** (_DECILE_SPAN * s),
            T_S=10 ** (_DECILE_SPAN * s_limit) if measured else None,
            log_likelihood=optimum.log_likelihood,
            count=sample.size,
            intervals=_intervals(curves),
            health=optimum.health,
            life_model=curves,
        )

    @property
    def curve(self) -> Curve:
        """The finite-life branch."""
        return Curve(Power(), self.m, self.C)

    def branch(self, sample: Sample) -> Branch:
        """A run-out counts by the probability that it would have failed later, P(1 − F)/(1 − P·F)."""
        x = np.log10(sample.stress)
        z = (x - math.log10(self.endurance_limit)) / (self.s_lg_limit or LEAST_LIMIT_SCATTER)
        later = special.log_ndtr(z) + special.log_ndtr((self.C - self.m * x - sample.lg_cycles) / self.s_lg_life)
        weights = np.where(sample.failed, 1, special.expit(later - special.log_ndtr(-z)))
        return Branch(Fit(self.curve, s_lg_life=self.s_lg_life, intervals=self.intervals), weights)


class BilinearLikelihood(LimitLikelihood):
    def __init__(self, sample: Sample) -> None:
        super().__init__(sample)
        # Failures at one stress count through their sums, and equal run-outs once.
        self.sums = sample.sums()
        self.failure_x = self.centred(self.sums.stress)
        runouts = np.column_stack([self.x, sample.lg_cycles])[~sample.failed]
        distinct, self.repeats = np.unique(runouts, axis=0, return_counts=True)
        self.runout_x, self.runout_y = np.ascontiguousarray(distinct.T)
        spread, y = math.sqrt(self.moments.sxx / self.moments.count), self.moments.y_mean
        self.lowest = np.array([y - 20, 1e-3, self.scatter / 2, self.x[0] - 0.5, LEAST_LIMIT_SCATTER])
        self.highest = np.array([y + 20, 1e3, 20, self.x[-1] + 0.5, 0.5])
        self.scales = np.array([self.scatter, self.scatter / spread, self.scatter, spread, spread])

    def starts(self) -> list[Floats]:
        line = [self.moments.y_mean, -self.moments.sxy / self.moments.sxx, self.scatter]
        starts = [[*line, self.first_guess_of_limit(), self.scales[4] / 2]]
        starts.append([*line, self.x[0] - 0.1, 0.15])
        # With no scatter in the limit, it stands at the lowest failure or anywhere down to the next test.
        starts += [[*line, self.failure_x[0] - depth * LEAST_LIMIT_SCATTER, LEAST_LIMIT_SCATTER] for depth in (0, 6)]
        return [np.array(start) for start in starts]

    def __call__(self, theta: Floats) -> tuple[float, Floats]:
        c, m, s, lg_limit, s_limit = theta.tolist()
        x, count, failures = self.failure_x, self.sums.count, self.moments.count
        residual, z = (self.sums.mean - c + m * x) / s, (x - lg_limit) / s_limit
        log_can_fail = special.log_ndtr(z)
        weighted, ratio = count * residual, count * np.exp(log_density(z) - log_can_fail)
        squares = weighted @ residual + self.sums.squares.sum() / s**2
        value = count @ log_can_fail - squares / 2 - failures * (math.log(s * LN10) + LN_ROOT_2PI)
        of_line = [weighted.sum() / s, -(weighted @ x) / s, (squares - failures) / s]
        gradient = np.array([*of_line, -ratio.sum() / s_limit, -(ratio @ z) / s_limit])
        log_survival, by_runout = self.log_survival(theta, self.runout_x, self.runout_y)
        return float(value + log_survival @ self.repeats), gradient + by_runout @ self.repeats

    def log_survival(self, theta: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """1 − P·F, summed as (1 − P) + P·(1 − F) to keep its digits when it is small."""
        c, m, s, lg_limit, s_limit = theta
        residual, z = (y - c + m * x) / s, (x - lg_limit) / s_limit
        log_can_fail = special.log_ndtr(z)
        value = np.logaddexp(special.log_ndtr(-z), log_can_fail + special.log_ndtr(-residual))
        of_life = np.exp(log_can_fail + log_density(residual) - value) / s
        of_limit = np.exp(special.log_ndtr(residual) + log_density(z) - value) / s_limit
        return value, np.array([of_life, -of_life * x, of_life * residual, of_limit, of_limit * z])

    def quantile(self, theta: Floats, x: Floats, failure_probability: float) -> Floats:
        c, m, s, lg_limit, s_limit = theta
        can_fail = special.ndtr((x - lg_limit) / s_limit)
        return np.asarray(
            c - m * x + s * special.ndtri(failure_probability / np.maximum(can_fail, failure_probability))
        )


def _require_located_limit(likelihood: BilinearLikelihood, optimum: Optimum) -> None:
    """The limit is located only if some failure was in doubt; otherwise the likelihood is flat in it."""
    lg_limit, s_limit = optimum.theta[3:]
    if likelihood.failure_x[0] - lg_limit < 4 * s_limit or not optimum.health.converged:
        return
    below = likelihood.sample.stress[likelihood.x < lg_limit]
    if not len(below):
        raise Unsupported("limit_not_found", model=Bilinear.name)
    raise Bracketed(float(below[-1]), float(likelihood.sums.stress[0]), optimum.log_likelihood)


def _intervals(curves: LimitCurves) -> dict[str, Interval]:
    region = curves.parameter_region

    def knee(theta: Floats) -> tuple[float, Floats]:
        return float(theta[0] - theta[1] * theta[3]), np.array([1, -theta[3], 0, -theta[1], 0])

    return {
        **curves.line_intervals(),
        "endurance_limit": curves.limit_interval,
        "s_lg_life": region.interval_of("s_lg_life"),
        "s_lg_limit": region.interval_of("s_lg_limit"),
        "lg_knee": region.interval(knee, "C", "endurance_limit"),
    }
