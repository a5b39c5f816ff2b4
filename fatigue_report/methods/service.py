"""A curve in service: mean stress, a fixed slope with its detail category, and spectra."""

import math
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Curve, Floats, Power
from fatigue_report.analysis.basis.stress_cycle import MeanStressRule, measure_factor
from fatigue_report.analysis.lines.least_squares import usable
from fatigue_report.analysis.service import damage, fixed_slope, walker
from fatigue_report.analysis.service.detail_category import USUAL_SLOPE, DetailCategory, find_category
from fatigue_report.analysis.service.regression import Rows
from fatigue_report.methods.arguments import one_of, sample_of
from fatigue_report.study import CategoryRule, MeanStressRuleName, StressMeasure


def _positive(**values: float | None) -> None:
    for name, value in values.items():
        if value is not None and not 0 < value < math.inf:
            raise ValueError(f"{name} must be a positive number")


def equivalent_amplitude(
    amplitude: ArrayLike,
    mean: ArrayLike,
    rule: MeanStressRuleName,
    *,
    tensile_strength: float | None = None,
    gamma: float | None = None,
    psi: float | None = None,
) -> Floats:
    """The amplitude at R = −1 that matches each cycle: 0 if the rule holds it harmless, inf if the mean reaches σu.

    `goodman` and `gerber` take `tensile_strength`, `walker` takes `gamma`, `linear` takes `psi`, and `swt` nothing.
    """
    one_of("rule", rule, get_args(MeanStressRuleName))
    _positive(tensile_strength=tensile_strength)
    if not np.all((np.asarray(amplitude, dtype=float) >= 0) & np.isfinite(np.add(amplitude, mean))):
        raise ValueError("every amplitude and mean must be a number, and no amplitude negative")
    parameters = {"goodman": tensile_strength, "gerber": tensile_strength, "walker": gamma, "linear": psi}
    return MeanStressRule(rule, parameters.get(rule)).equivalent(amplitude, mean)[()]


def fit_walker(
    stress: ArrayLike,
    cycles: ArrayLike,
    stress_ratio: ArrayLike,
    failed: ArrayLike | None = None,
    *,
    measure: StressMeasure,
    confidence: float = 0.95,
) -> walker.Walker:
    """Walker's γ from each specimen's stress in `measure` and its ratio, and one curve if the ratios may be pooled."""
    one_of("measure", measure, get_args(StressMeasure))
    ratios = np.asarray(stress_ratio, dtype=float)
    sample_of(stress, cycles, failed)
    if ratios.shape != np.shape(stress) or not np.all(np.isfinite(ratios) & (ratios < 1)):
        raise ValueError("stress_ratio must hold a number below 1 for each specimen")
    by_ratio = {}
    for ratio in np.unique(ratios).tolist():
        own, factor = ratios == ratio, measure_factor(measure, "maximum", ratio)
        flags = None if failed is None else np.asarray(failed)[own]
        sample = sample_of(np.asarray(stress)[own] * factor, np.asarray(cycles)[own], flags)
        usable(sample.sums(), Power())
        by_ratio[ratio] = Rows.of(sample)
    return walker.fit_walker(by_ratio, confidence=confidence)


def fit_fixed_slope(
    stress: ArrayLike, cycles: ArrayLike, failed: ArrayLike | None = None, *, m: float, confidence: float = 0.95
) -> fixed_slope.FixedSlope:
    """A power curve with the given m: by least squares or, with run-outs, by maximum likelihood."""
    _positive(m=m)
    return fixed_slope.fit_fixed_slope(sample_of(stress, cycles, failed), m, confidence=confidence)


def detail_category(
    stress_range: ArrayLike,
    cycles: ArrayLike,
    failed: ArrayLike | None = None,
    *,
    m: float = USUAL_SLOPE,
    rule: CategoryRule = "prediction",
    confidence: float = 0.95,
) -> DetailCategory:
    """The characteristic stress range at 2·10⁶ cycles and its category, from the failures. Their fit is `line`."""
    one_of("rule", rule, get_args(CategoryRule))
    _positive(m=m)
    return find_category(sample_of(stress_range, cycles, failed).sums(), slope=m, rule=rule, confidence=confidence)


def spectrum_life(
    stress: ArrayLike, cycles: ArrayLike, curve: Curve, *, endurance_limit: float | None = None, damage_sum: float = 1
) -> damage.SpectrumLife:
    """The damage of one block by the three rules, and the life at `damage_sum`, on a power curve.

    `stress` is in the curve's own measure, and `cycles` is a count for each stress or one for them all.
    """
    _positive(endurance_limit=endurance_limit, damage_sum=damage_sum)
    if curve.model != Power():
        raise ValueError("curve must be a power curve")
    stresses, counts = np.broadcast_arrays(np.atleast_1d(stress).astype(float), np.asarray(cycles, dtype=float))
    if not (
        stresses.ndim == 1 and np.all((stresses >= 0) & (counts >= 0) & np.isfinite(stresses + counts)) and counts.any()
    ):
        raise ValueError("stress and cycles must be sequences of numbers that are not negative, with some cycles")
    return damage.spectrum_life(damage.KneeCurve(curve, endurance_limit), stresses, counts, damage_sum)
