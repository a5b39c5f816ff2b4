"""A curve by maximum likelihood, with run-outs as right-censored lives (Meeker and Escobar, 1998, chapter 17)."""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.distributions import DISTRIBUTIONS, LN10, LOGNORMAL, Distribution
from fatigue_report.analysis.basis.equations import Curve, Floats, Model, Power
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Fit, Health, Interval
from fatigue_report.analysis.basis.sample import Flags, Sample, Sums
from fatigue_report.analysis.lines.censored import CensoredRows, Maxima, maximise, profile_maxima
from fatigue_report.analysis.lines.least_squares import Moments, usable
from fatigue_report.study import LifeDistribution

# Scatter in lg N under this is the rounding of lives that were read off a curve.
LEAST_SCATTER = 1e-6


def failure_line(sums: Sums, model: Model) -> tuple[Moments, float]:
    """The moments of the failures that the model describes, and their scatter about its line, if they have any."""
    kept = usable(sums, model)
    moments = Moments.of_sums(kept, model)
    residuals = kept.mean - moments.y_mean - moments.sxy / moments.sxx * (model.x(kept.stress) - moments.x_mean)
    scatter = math.sqrt(float(np.sum(kept.count * residuals**2 + kept.squares)) / kept.size)
    if kept.size < 3 or scatter < LEAST_SCATTER:
        raise Unsupported("no_scatter")
    return moments, scatter


@dataclass(frozen=True, eq=False)
class CensoredLine:
    """The maximum of the likelihood. Its x is centred and scaled, and its y is lg N about the failures' own line."""

    model: Model
    moments: Moments
    y_unit: float
    stress: Floats
    rows: CensoredRows
    best: Maxima

    @property
    def x_unit(self) -> float:
        return math.sqrt(self.moments.sxx / self.moments.count)

    def standard(self, x: Floats) -> Floats:
        return (x - self.moments.x_mean) / self.x_unit

    def slope(self, tilt: float) -> float:
        """The curve's slope where b/τ is `tilt`."""
        return -self.moments.sxy / self.moments.sxx - tilt * self.y_unit / self.x_unit

    def lg_life(self, x: float, y: float) -> float:
        return self.moments.y_mean - self.slope(0) * (x - self.moments.x_mean) + y * self.y_unit

    @property
    def curve(self) -> Curve:
        a, b, tau = self.best.theta[0].tolist()
        slope = self.slope(b / tau)
        return Curve(self.model, slope, self.lg_life(self.moments.x_mean, a / tau) + slope * self.moments.x_mean)

    @property
    def scale(self) -> float:
        return self.y_unit / float(self.best.theta[0, 2])

    @property
    def log_likelihood(self) -> float:
        """For the density of ln N."""
        return float(self.best.log_likelihood[0]) - self.moments.count * math.log(self.y_unit * LN10)


class Points(NamedTuple):
    stress: Floats
    lg_cycles: Floats
    failed: Flags
    weight: Floats

    def with_failures(self, stress: float, lg_cycles: Floats) -> "Points":
        ones = np.ones(len(lg_cycles))
        return Points(
            np.append(self.stress, stress * ones),
            np.append(self.lg_cycles, lg_cycles),
            np.append(self.failed, ones > 0),
            np.append(self.weight, ones),
        )


def weighted_points(data: Sample | Sums, above: float = 0) -> Points:
    """Two points stand for a level's sums, which are all that a normal law sees."""
    if isinstance(data, Sample):
        sample = data.where(data.stress > above)
        return Points(sample.stress, sample.lg_cycles, sample.failed, np.ones(sample.size))
    data = data.above(above)
    lg_cycles = (data.mean[:, None] + np.sqrt(data.squares / data.count)[:, None] * np.array([-1, 1])).ravel()
    return Points(np.repeat(data.stress, 2), lg_cycles, np.full(len(lg_cycles), True), np.repeat(data.count / 2, 2))


def censored_line(data: Sample | Sums, model: Model, distribution: Distribution = LOGNORMAL) -> CensoredLine:
    if isinstance(data, Sums) and distribution is not LOGNORMAL:
        raise Unsupported("distribution_needs_specimens")
    moments, _ = failure_line(data.sums() if isinstance(data, Sample) else data, model)
    stress, lg_cycles, failed, weight = weighted_points(data, model.shift)
    x = model.x(stress) - moments.x_mean
    y = lg_cycles - moments.y_mean - moments.sxy / moments.sxx * x
    # A run-out under the line says little about the scatter, however early it was stopped.
    telling = failed | (y > 0)
    y_unit = math.sqrt(np.average(y[telling] ** 2, weights=weight[telling]))
    rows = CensoredRows.of(x / math.sqrt(moments.sxx / moments.count), y / y_unit, failed, weight, distribution)
    best = maximise(rows, np.array([[0, 0, min(1, 3 * y_unit / y.max())]]))
    if not best.converged[0]:
        raise Unsupported("not_converged", model=model.name)
    line = CensoredLine(model, moments, y_unit, stress, rows, best)
    if line.curve.slope <= 0:
        raise Unsupported("runouts_reverse_slope")
    return line


def fit_likelihood(
    data: Sample | Sums,
    model: Model | None = None,
    *,
    life_distribution: LifeDistribution = "lognormal",
    endurance_limit: float | None = None,
    confidence: float = 0.95,
) -> Fit:
    """The curve, power by default, that maximises Π failures f(N) · Π run-outs [1 − F(N)].

    lg N is normal about the median curve, or smallest-extreme-value for a Weibull-distributed life. Specimens at or
    below the model's shift are left out. Intervals hold the values with 2(ℓmax − ℓ) ≤ χ²(confidence; 1), and
    `log_likelihood` is for the density of ln N. Raises `Unsupported` when the failures give no falling line with
    some scatter. See Meeker and Escobar, Statistical Methods for Reliability Data (1998), chapter 17.
    """
    distribution = DISTRIBUTIONS[life_distribution]
    line = censored_line(data, model or Power(), distribution)
    return Fit(
        line.curve,
        count=round(float(line.rows.weight.sum())),
        stress_range=(float(line.stress[0]), float(line.stress[-1])),
        s_lg_life=line.scale * distribution.deviation,
        lg_knee=line.curve.lg_knee(endurance_limit),
        log_likelihood=line.log_likelihood,
        intervals=_intervals(line, endurance_limit, confidence),
        health=Health(),
        weibull_shape=None if distribution is LOGNORMAL else 1 / (line.scale * LN10),
    )


def _intervals(line: CensoredLine, endurance_limit: float | None, confidence: float) -> dict[str, Interval]:
    at = {"C": 0.0}
    if endurance_limit is not None and line.curve.lg_knee(endurance_limit) is not None:
        at["lg_knee"] = float(line.model.x(endurance_limit))
    on_line = [[1, x, 0] for x in line.standard(np.array(list(at.values())))]
    forms = np.array([[0, 1, 0], [0, 0, 1], *on_line], dtype=float)
    deviance = float(special.chdtri(1, 1 - confidence))
    ends = profile_maxima(line.rows, line.best, deviance, np.concatenate([-forms, forms]))
    tilt, scale, *lives = (
        Interval(None if low is None else -low, high) for low, high in zip(ends, ends[len(forms) :], strict=False)
    )
    slope = tilt.reversed().mapped(line.slope)
    intervals = {"m": slope} if line.model.logarithmic else {"K": slope.reversed().mapped(_inverse)}
    for (name, x), life in zip(at.items(), lives, strict=True):
        intervals[name] = life.mapped(partial(line.lg_life, x))
    intervals["s_lg_life"] = scale.mapped(lambda value: value * line.y_unit * line.rows.distribution.deviation)
    return intervals


def _inverse(slope: float) -> float | None:
    return 1 / slope if slope > 0 else None
