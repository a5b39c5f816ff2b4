"""The bilinear model: a power curve down to a knee, and flat beyond it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from fatigue_report.analysis.curves import Curve, Floats, Power, cycles_from
from fatigue_report.analysis.distributions import LN10, LN_ROOT_2PI, log_density
from fatigue_report.analysis.findings import Unsupported
from fatigue_report.analysis.fit import Health, Interval
from fatigue_report.analysis.limit_model import LEAST_LIMIT_SCATTER, LimitCurves, LimitLikelihood, require_estimate
from fatigue_report.analysis.region import Optimum, Region, chi_square_deviance, find_optimum
from fatigue_report.analysis.sample import Sample
from fatigue_report.analysis.serialise import HIDDEN

# From 10 % to 90 % of a normal law, in standard deviations.
_DECILE_SPAN = 2 * float(special.ndtri(0.9))
_FEWEST_FAILURES = 4


@dataclass(frozen=True)
class Bilinear:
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

    @property
    def curve(self) -> Curve:
        """The finite-life branch."""
        return Curve(Power(), self.m, self.C)


class Bracketed(Unsupported):
    """Every limit between two tested stresses is as likely as any other, so there is a likelihood but no estimate."""

    def __init__(self, lower: float, upper: float, log_likelihood: float) -> None:
        super().__init__("limit_bracketed", lower=lower, upper=upper)
        self.log_likelihood = log_likelihood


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


def fit_bilinear(sample: Sample, *, confidence: float = 0.95) -> Bilinear:
    """The bilinear model by maximum likelihood.

    A specimen can fail with the probability P = Φ((lg σ − lg σR)/s_lg_limit), and then lg N is normal about
    C − m·lg σ. A failure's likelihood is P·f(N) and a run-out's 1 − P·F(N). Intervals are by the likelihood ratio.
    Raises `Unsupported` when the data give no estimate of the limit.
    """
    if not sample.runouts:
        raise Unsupported("limit_needs_runouts")
    likelihood = BilinearLikelihood(sample)
    if likelihood.moments.count < _FEWEST_FAILURES:
        raise Unsupported("limit_needs_failures", model="bilinear", failures=_FEWEST_FAILURES, levels=2)
    optimum = find_optimum(likelihood, may_vanish=("s_lg_limit",))
    _require_located_limit(likelihood, optimum)
    require_estimate(optimum, "bilinear")
    c, m, s, lg_limit, s_limit = optimum.theta.tolist()
    measured, curves = optimum.health.sound, LimitCurves(likelihood, optimum, confidence)
    return Bilinear(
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
        intervals=_intervals(curves, confidence),
        health=optimum.health,
        life_model=curves,
    )


def _require_located_limit(likelihood: BilinearLikelihood, optimum: Optimum) -> None:
    """The limit is located only if some failure was in doubt; otherwise the likelihood is flat in it."""
    lg_limit, s_limit = optimum.theta[3:]
    if likelihood.failure_x[0] - lg_limit < 4 * s_limit or not optimum.health.converged:
        return
    below = likelihood.sample.stress[likelihood.x < lg_limit]
    if not len(below):
        raise Unsupported("limit_not_found", model="bilinear")
    raise Bracketed(float(below[-1]), float(likelihood.sums.stress[0]), optimum.log_likelihood)


def _intervals(curves: LimitCurves, confidence: float) -> dict[str, Interval]:
    region, x_mean = Region(curves.optimum, chi_square_deviance(confidence)), curves.likelihood.moments.x_mean

    def intercept(theta: Floats) -> tuple[float, Floats]:
        return float(theta[0] + theta[1] * x_mean), np.array([1, x_mean, 0, 0, 0])

    def knee(theta: Floats) -> tuple[float, Floats]:
        return float(theta[0] - theta[1] * theta[3]), np.array([1, -theta[3], 0, -theta[1], 0])

    return {
        "m": region.interval_of("m"),
        "C": region.interval(intercept, "C", "m"),
        "endurance_limit": curves.limit_interval,
        "s_lg_life": region.interval_of("s_lg_life"),
        "s_lg_limit": region.interval_of("s_lg_limit"),
        "lg_knee": region.interval(knee, "C", "endurance_limit"),
    }
