"""The category of a welded detail: its characteristic stress range at 2·10⁶ cycles, rounded down on a grid.

With the slope fixed, Δσc = (10^(C − k·s)/2·10⁶)^(1/m) over the failures. The rule for k can change the category.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.sample import Sums
from fatigue_report.analysis.basis.serialise import HIDDEN, INLINE, NULLABLE
from fatigue_report.analysis.basis.stress_cycle import measure_factor
from fatigue_report.analysis.lines.exact_bounds import tolerance_factor
from fatigue_report.analysis.service.fixed_slope import FixedSlope, fit_fixed_slope
from fatigue_report.study import CategoryRule, Series

CATEGORIES = (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)
REFERENCE_CYCLES = 2e6
USUAL_SLOPE = 3.0
SURVIVAL = 0.95
FEWEST_FAILURES = 3
LG_KNEE, LG_CUT_OFF, _SECOND_SLOPE = math.log10(5e6), 8, 5


@dataclass(frozen=True)
class DetailCategory:
    """Every stress is a range."""

    category: int | None = field(metadata=NULLABLE)
    """None below the lowest of the grid."""
    rule: CategoryRule
    mean_strength: float
    characteristic: Mapping[str, float]
    """By rule, as are `k` and `categories`."""
    k: Mapping[str, float]
    categories: Mapping[str, int | None]
    line: FixedSlope = field(metadata=INLINE)
    to_range: float = field(metadata=HIDDEN)
    """What the tests' stresses were multiplied by."""

    def strength(self, margin: float) -> float:
        """At 2·10⁶ cycles, on a line that lies `margin` under the mean in lg N."""
        return float(self.mean_strength * 10 ** (-margin / self.line.curve.slope))


def _factors(count: int) -> dict[str, float]:
    return {
        "prediction": float(special.stdtrit(count - 1, SURVIVAL)) * math.sqrt(1 + 1 / count),
        "tolerance": float(tolerance_factor(count - 1, 1 / count, SURVIVAL, 0.75)),
        "two_deviations": 2.0,
    }


def find_category(
    failures: Sums,
    *,
    slope: float = USUAL_SLOPE,
    rule: CategoryRule = "prediction",
    to_range: float = 1.0,
    confidence: float = 0.95,
) -> DetailCategory:
    """`to_range` turns the failures' stresses into ranges."""
    if failures.size < FEWEST_FAILURES:
        raise Unsupported("category_needs_failures", least=FEWEST_FAILURES)
    line = fit_fixed_slope(replace(failures, stress=failures.stress * to_range), slope, confidence=confidence)
    mean, factors = line.curve.strength(REFERENCE_CYCLES), _factors(failures.size)
    characteristic = {name: mean * 10 ** (-k * line.s_lg_life / slope) for name, k in factors.items()}
    categories = {
        name: next((one for one in CATEGORIES if one <= value), None) for name, value in characteristic.items()
    }
    return DetailCategory(categories[rule], rule, mean, characteristic, factors, categories, line, to_range)


def category_of(series: Series, failures: Sums) -> DetailCategory:
    """By the series' options, if its stresses are ranges or can be made so."""
    options, measure = series.options, series.conditions.stress_measure
    if series.unit:
        raise Unsupported("category_needs_stress")
    if (factor := measure_factor(measure, "range", series.conditions.stress_ratio)) is None:
        raise Unsupported("category_needs_ratio" if measure else "category_needs_range")
    slope, rule = options.slope or USUAL_SLOPE, options.detail_category or "prediction"
    return find_category(failures, slope=slope, rule=rule, to_range=factor, confidence=options.confidence)


def category_curve(category: float, slope: float, lg_cycles: ArrayLike) -> Floats:
    """The stress range at each life. The usual slope holds to 5·10⁶ cycles, and then 5 to 10⁸; another has no knee."""
    lives = np.minimum(np.asarray(lg_cycles, dtype=float), LG_CUT_OFF)
    beyond = np.maximum(lives - LG_KNEE, 0) if slope == USUAL_SLOPE else 0
    return np.asarray(
        category * 10 ** ((math.log10(REFERENCE_CYCLES) - lives + beyond) / slope - beyond / _SECOND_SLOPE)
    )
