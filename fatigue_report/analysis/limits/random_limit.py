"""The random-limit model: the Weibull equation in which each specimen has its own endurance limit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.distributions import LN10, LN_ROOT_2PI, log_density
from fatigue_report.analysis.basis.equations import Curve, Floats, Weibull
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.basis.fit import Health, Interval
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.limits.likelihood_region import find_optimum
from fatigue_report.analysis.limits.limit_model import (
    LEAST_LIMIT_SCATTER,
    LimitCurves,
    LimitFit,
    LimitLikelihood,
)
from fatigue_report.study import Options

# Unless it is asked for, the model is not fitted to more specimens: each needs an integral.
_MOST_SPECIMENS = 2000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(40)
# The integral is taken out to where its Gaussian factors have fallen by e^(−this/2).
_REACH = 40
_WIDEST = 200
_CHUNK = 2000


@dataclass(frozen=True)
class RandomLimit(LimitFit):
    name = "random_limit"
    source = "random_limit"
    fewest_failures = 8
    fewest_levels = 3

    m: float
    C: float
    s_lg_life: float | None
    """The scatter of life at a given limit. This or `s_lg_limit` is None when it ran to zero."""
    mean_lg_limit: float
    s_lg_limit: float | None
    endurance_limit: float
    """The median limit, 10^mean_lg_limit."""
    log_likelihood: float
    count: int
    intervals: Mapping[str, Interval]
    """By parameter: `m`, `C`, `s_lg_life`, `endurance_limit`, `s_lg_limit`."""
    health: Health
    life_model: LimitCurves = field(metadata=HIDDEN, repr=False, compare=False)

    @classmethod
    def wanted(cls, options: Options, sample: Sample, telling: bool, findings: Findings) -> bool:
        if options.model == cls.name or options.random_limit is not None:
            return options.model == cls.name or bool(options.random_limit)
        if not (telling and cls.has_enough_failures(sample.sums())):
            return False
        if sample.size > _MOST_SPECIMENS:
            findings.note("random_limit_skipped", "models", most=_MOST_SPECIMENS)
        return sample.size <= _MOST_SPECIMENS

    @classmethod
    def fit(cls, sample: Sample, *, confidence: float = 0.95) -> Self:
        """The random-limit model by maximum likelihood (Pascual and Meeker, Technometrics 41 (4), 1999).

        lg σR is normal over the specimens; given σR, lg N is normal about C − m·lg(σ − σR), and a specimen with σR ≥ σ
        never fails. Intervals are by the likelihood ratio. Raises `Unsupported` when the data give no estimate.
        """
        likelihood = RandomLimitLikelihood(sample)
        cls.require_failures(sample)
        optimum = find_optimum(likelihood, may_vanish=("s_lg_life", "s_lg_limit"))
        cls.require_estimate(optimum)
        c, m, s, lg_limit, s_limit = optimum.theta.tolist()
        x_mean, curves = likelihood.moments.x_mean, LimitCurves(likelihood, optimum, confidence)
        return cls(
            m=m,
            C=c + m * x_mean,
            s_lg_life=None if "s_lg_life" in optimum.health.on_bound else s,
            mean_lg_limit=lg_limit + x_mean,
            s_lg_limit=None if "s_lg_limit" in optimum.health.on_bound else s_limit,
            endurance_limit=likelihood.stress(lg_limit),
            log_likelihood=optimum.log_likelihood,
            count=sample.size,
            intervals=_intervals(curves),
            health=optimum.health,
            life_model=curves,
        )

    @property
    def curve(self) -> Curve:
        """That of a specimen with the median limit."""
        return Curve(Weibull(self.endurance_limit), self.m, self.C)


def _lg_share(t: Floats) -> Floats:
    """lg(γ/σ) for the limit γ at t = ln(γ/(σ − γ)). At −t it is lg((σ − γ)/σ)."""
    return np.asarray((np.minimum(t, 0) - np.log1p(np.exp(-np.abs(t)))) / LN10)


def _t(lg_share: Floats) -> Floats:
    """The inverse of `_lg_share`, kept finite."""
    ln_share = np.minimum(np.maximum(lg_share * LN10, -_WIDEST), -math.exp(-_WIDEST))
    return np.asarray(ln_share - np.log(-np.expm1(ln_share)))


def _nodes(theta: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
    """Nodes in t and their weights, over where neither normal density is negligible; and the upper end.

    Either density may be far narrower than the other, so fixed nodes would miss it. The arrays are small, so each
    step is taken for both densities at once.
    """
    c, m, s, lg_limit, s_limit = theta
    lg_excess = (c - y) / m - x
    lg_share = lg_limit - x + 0 * lg_excess
    at_limit, at_life = _t(np.array([lg_share, lg_excess]))
    trials = np.array([at_limit, -at_life, (at_limit - at_life) / 2, 0 * at_life])
    share = _lg_share(trials)
    distances = ((share - lg_share) / s_limit) ** 2 + ((share - trials / LN10 - lg_excess) * (m / s)) ** 2
    reach = np.sqrt(distances.min(axis=0) + _REACH)
    of_limit, of_life = reach * s_limit, reach * (s / m)
    ends = _t(np.array([lg_share - of_limit, lg_excess + of_life, lg_share + of_limit, lg_excess - of_life]))
    low, high = np.maximum(ends[0], -ends[1]), np.minimum(ends[2], -ends[3])
    # Far from t = 0 the integrand changes slowly, so the nodes are spread through sinh.
    start, end = np.arcsinh(low / 2)[..., None], np.arcsinh(high / 2)[..., None]
    half = np.maximum(end - start, 1e-12) / 2
    grown = np.exp(end + half * (_NODES - 1))
    shrunk = 1 / grown
    return grown - shrunk, half * _WEIGHTS * (grown + shrunk), high


def _integral(theta: Floats, x: Floats, y: Floats, failures: int = 0) -> tuple[Floats, Floats]:
    """Over all limits: ln of the density of lg N at the first `failures` points, and of the survival at the others.

    With it goes its gradient, the mean of the scores.
    """
    t, weights, high = _nodes(theta, x, y)
    c, m, s, lg_limit, s_limit = theta[..., None] if theta.ndim > 1 else theta
    share, x = _lg_share(t), x[..., None]
    rest = share - t / LN10
    z, residual = (share + (x - lg_limit)) / s_limit, (y[..., None] - c + m * (x + rest)) / s
    of_life, pull = log_density(residual), residual.copy()
    surviving = special.log_ndtr(-residual[failures:])
    pull[failures:], of_life[failures:] = np.exp(of_life[failures:] - surviving), surviving
    squares = z * z
    terms = of_life - squares / 2 + rest * LN10
    peak = terms.max(axis=-1, keepdims=True)
    mass = weights * np.exp(terms - peak)
    total = mass.sum(axis=-1, keepdims=True)
    value = (np.log(total / (s_limit * LN10)) + peak - LN_ROOT_2PI)[..., 0]
    pull /= s
    scores = np.array([pull, -pull * (x + rest), pull * residual, z / s_limit, (squares - 1) / s_limit])
    gradient = np.vecdot(scores, mass / total)
    if failures:
        value[:failures] -= math.log(s)
        gradient[2, :failures] -= 1 / s
    # Every specimen with a limit beyond the last node survives.
    z = ((x[..., 0] + _lg_share(high) - theta[3]) / theta[4])[failures:]
    whole = np.logaddexp(value[failures:], special.log_ndtr(-z))
    gradient[:, failures:] *= np.exp(value[failures:] - whole)
    edge = np.exp(log_density(z) - whole) / theta[4]
    gradient[3, failures:] += edge
    gradient[4, failures:] += edge * z
    value[failures:] = np.minimum(whole, 0)
    return value, gradient


class RandomLimitLikelihood(LimitLikelihood):
    corners = (("s_lg_limit", 1), ("s_lg_life", -1), ("m", 1))

    def __init__(self, sample: Sample) -> None:
        super().__init__(sample)
        # Equal results count once, and a large sample goes in parts to bound the memory.
        rows = np.column_stack([~sample.failed, self.x, sample.lg_cycles])
        rows = np.column_stack(np.unique(rows, axis=0, return_counts=True))
        parts = (rows[start : start + _CHUNK].T.copy() for start in range(0, len(rows), _CHUNK))
        self.parts = [(x, y, repeats, int((ran_out == 0).sum())) for ran_out, x, y, repeats in parts]
        spread, y = math.sqrt(self.moments.sxx / self.moments.count), self.moments.y_mean
        self.lowest = np.array([y - 50, 0.1, self.scatter / 100, self.x[0] - 1, LEAST_LIMIT_SCATTER])
        self.highest = np.array([y + 20, 200, 20, self.x[-1] + 0.5, 0.5])
        self.scales = np.array([2, 2, self.scatter, spread, spread / 2])

    def starts(self) -> list[Floats]:
        x, y = self.x[self.sample.failed], self.sample.lg_cycles[self.sample.failed]
        starts = []
        for share, lg_limit in ((0.7, x[0] + math.log10(0.7)), (0.95, min(self.first_guess_of_limit(), x[-1] - 0.01))):
            slope, c = np.polyfit(np.log10(10**x - share * 10 ** x[0]), y, 1)
            starts.append(np.array([c, -slope, self.scatter * 0.7, lg_limit, self.scales[4] / 2]))
        # A limit far under the tests is the straight line, which a maximum elsewhere must beat.
        line = [self.moments.y_mean, -self.moments.sxy / self.moments.sxx, self.scatter]
        return [*starts, np.array([*line, self.lowest[3], 0.2])]

    def is_sharp_at(self, theta: Floats) -> bool:
        return False

    def __call__(self, theta: Floats) -> tuple[float, Floats]:
        total, gradient = -self.moments.count * math.log(LN10), np.zeros(len(theta))
        for x, y, repeats, failures in self.parts:
            values, gradients = _integral(theta, x, y, failures)
            total, gradient = total + float(values @ repeats), gradient + gradients @ repeats
        return total, gradient

    def log_survival(self, theta: Floats, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return _integral(theta, x, y)

    def quantile(self, theta: Floats, x: Floats, failure_probability: float) -> Floats:
        def excess(y: Floats, x: Floats, *theta: Floats) -> Floats:
            return self.excess(np.array(theta), x, y, failure_probability)

        # With no scatter in life the quantile would be this; the scatter moves it by a few deviations at most.
        c, m, s, lg_limit, s_limit = theta
        own_limit = lg_limit + s_limit * special.ndtri(failure_probability)
        centre = c - m * (x + _lg_share(-_t(own_limit - x)))
        lives = self.solve(excess, (centre - 10 * s, centre + 10 * s), x, *theta)
        return np.where(x > own_limit, lives, np.inf)


def _intervals(curves: LimitCurves) -> dict[str, Interval]:
    region = curves.parameter_region
    return {
        **curves.line_intervals("endurance_limit"),
        "s_lg_life": region.interval_of("s_lg_life"),
        "endurance_limit": curves.limit_interval,
        "s_lg_limit": region.interval_of("s_lg_limit"),
    }
