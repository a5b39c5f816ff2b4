"""A power curve whose slope is given: each specimen tells of lg Cᵢ = lg Nᵢ + m·lg σᵢ, and only C and s are fitted."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fatigue_report.analysis.basis.equations import Curve, Power
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.basis.sample import Sample, Sums
from fatigue_report.analysis.basis.serialise import INLINE
from fatigue_report.analysis.lines.exact_bounds import tolerance_factor
from fatigue_report.analysis.lines.least_squares import fit_least_squares
from fatigue_report.analysis.lines.likelihood import fit_likelihood
from fatigue_report.analysis.service.regression import Regressed, Rows, profile_end, regress

# So many deviations from the estimate of C, an interval is as good as open.
_FAR = 1000


@dataclass(frozen=True)
class FreeSlope:
    """The slope that the same specimens give by themselves, and whether its interval holds the fixed one."""

    m: float
    interval: Interval
    agrees: bool


@dataclass(frozen=True)
class FixedSlope:
    curve: Curve = field(metadata=INLINE)
    method: Literal["life_on_stress", "likelihood"]
    s_lg_life: float
    """Without run-outs its divisor is n − 1."""
    failures: int
    runouts: int
    stress_range: tuple[float, float]
    intervals: Mapping[str, Interval]
    free_slope: FreeSlope | None
    """None where the tests give no slope of their own, as at one level."""

    def margin(self, survival: float, confidence: float) -> float:
        """How far the lower tolerance bound lies under the curve, in lg N. Run-outs do not count towards its n."""
        count = self.failures
        scatter = self.s_lg_life * (math.sqrt(count / (count - 1)) if self.runouts else 1)
        return scatter * float(tolerance_factor(count - 1, 1 / count, survival, confidence))


def fit_fixed_slope(data: Sample | Sums, slope: float, *, confidence: float = 0.95) -> FixedSlope:
    """By least squares or, with run-outs, by maximum likelihood."""
    rows = Rows.of(data)
    count = rows.failures
    if count < 2:
        raise Unsupported("slope_needs_failures")
    offset = -slope * np.log10(rows.stress)
    fit = regress(rows, [np.ones(len(offset))], offset)
    constant = float(fit.coefficients[0])

    def fit_at(value: float) -> Regressed:
        return regress(rows, [], offset + value)

    far = (constant + side * _FAR * fit.scatter for side in (-1, 1))
    return FixedSlope(
        Curve(Power(), slope, constant),
        "likelihood" if rows.runouts else "life_on_stress",
        fit.scatter * (1 if rows.runouts else math.sqrt(count / (count - 1))),
        count,
        rows.runouts,
        (float(rows.stress[0]), float(rows.stress[-1])),
        {"C": Interval(*(profile_end(fit_at, constant, end, count, count - 1, confidence) for end in far))},
        _free_slope(data, slope, confidence),
    )


def _free_slope(data: Sample | Sums, slope: float, confidence: float) -> FreeSlope | None:
    try:
        if isinstance(data, Sample) and data.runouts:
            fit = fit_likelihood(data, confidence=confidence)
        else:
            fit = fit_least_squares(data.sums() if isinstance(data, Sample) else data, Power(), confidence=confidence)
    except Unsupported:
        return None
    interval = fit.intervals.get("m")
    return FreeSlope(fit.curve.slope, interval, interval.contains(slope)) if interval else None
