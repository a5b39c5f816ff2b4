"""Checks of the assumptions behind the design curves."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Floats, Model
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.life_model import LifeModel
from fatigue_report.analysis.basis.sample import Flags, Sample, Sums, level_indices
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.lines.least_squares import fit_least_squares
from fatigue_report.analysis.lines.likelihood import LEAST_SCATTER

SIGNIFICANCE = 0.05
_FEWEST_RESIDUALS = 8


@dataclass(frozen=True)
class Check:
    """Its subject is the message `term.check.<name>`, and its test `term.test.<test>`."""

    name: Literal["lack_of_fit", "equal_scatter", "normality"]
    test: Literal["fisher", "bartlett", "koenker", "anderson_darling"]
    statistic: float
    degrees_of_freedom: tuple[int, ...]
    p: float
    passed: bool
    count: int
    """The specimens that it used."""


@dataclass(frozen=True, eq=False)
class Residuals:
    """Standardised residuals, standard normal if the model holds. A run-out's true one lies above its value."""

    stress: Floats
    value: Floats
    failed: Flags


@dataclass(frozen=True, eq=False)
class ProbabilityPlot:
    """The failures' rising residuals against the normal quantiles of their ranks; the model is the diagonal."""

    residual: Floats
    normal_quantile: Floats


@dataclass(frozen=True)
class Diagnostics:
    model: str
    significance: float
    checks: tuple[Check, ...]
    """Those that the data allow."""
    residuals: Residuals | None = field(metadata=HIDDEN)
    """None, as is the plot, when only level sums were given."""
    probability_plot: ProbabilityPlot | None = field(metadata=HIDDEN)


def lack_of_fit(sums: Sums, model: Model, *, fitted_shift: bool = False) -> Check | None:
    """The scatter of the level means about the line against that within the levels."""
    try:
        fit = fit_least_squares(sums, model)
    except Unsupported:
        return None
    if fit.lack_of_fit is None:
        return None
    levels, within = fit.lack_of_fit.degrees_of_freedom
    between = levels - fitted_shift
    if between < 1:
        return None
    ratio = fit.lack_of_fit.F * levels / between
    p = float(special.fdtrc(between, within, ratio))
    return Check("lack_of_fit", "fisher", ratio, (between, within), p, p >= SIGNIFICANCE, fit.count or 0)


def bartlett(sums: Sums) -> Check | None:
    """[ν·ln s² − Σνᵢ·ln sᵢ²] / [1 + (Σ1/νᵢ − 1/ν)/(3(l − 1))] over the l levels with three lives or more."""
    level = level_indices(sums.stress)
    count, mean = sums.by_level(sums.mean)
    squares = np.bincount(level, sums.squares + sums.count * (sums.mean - mean[level]) ** 2)
    # Identical lives have been rounded or copied, and would decide the test alone.
    kept = (count >= 3) & (squares > count * LEAST_SCATTER**2)
    if kept.sum() < 2 or count[kept].sum() < sums.size / 2:
        return None
    freedom, squares, levels = count[kept] - 1, squares[kept], int(kept.sum())
    spread = freedom.sum() * math.log(squares.sum() / freedom.sum()) - freedom @ np.log(squares / freedom)
    statistic = max(float(spread / (1 + (np.sum(1 / freedom) - 1 / freedom.sum()) / (3 * (levels - 1)))), 0)
    p = float(special.chdtrc(levels - 1, statistic))
    return Check("equal_scatter", "bartlett", statistic, (levels - 1,), p, p >= SIGNIFICANCE, int(count[kept].sum()))


def koenker(stress: Floats, residuals: Floats) -> Check | None:
    """n·r² of the squared residuals against lg σ, for tests with few repeats."""
    squared = residuals**2
    if len(squared) < _FEWEST_RESIDUALS or level_indices(stress).max() == 0 or squared.std() < LEAST_SCATTER:
        return None
    statistic = len(squared) * float(np.corrcoef(np.log10(stress), squared)[0, 1]) ** 2
    p = float(special.chdtrc(1, statistic))
    return Check("equal_scatter", "koenker", statistic, (1,), p, p >= SIGNIFICANCE, len(squared))


def anderson_darling(residuals: Floats) -> Check | None:
    """A² against a normal law of estimated mean and deviation; p by D'Agostino and Stephens (1986)."""
    n = len(residuals)
    if n < _FEWEST_RESIDUALS or residuals.std() < LEAST_SCATTER:
        return None
    z = np.sort(residuals - residuals.mean()) / residuals.std(ddof=1)
    statistic = -n - float(np.arange(1, 2 * n, 2) @ (special.log_ndtr(z) + special.log_ndtr(-z[::-1]))) / n
    a = min(statistic * (1 + 0.75 / n + 2.25 / n**2), 100)
    if a < 0.2:
        p = 1 - math.exp(-13.436 + 101.14 * a - 223.73 * a * a)
    elif a < 0.34:
        p = 1 - math.exp(-8.318 + 42.796 * a - 59.938 * a * a)
    elif a < 0.6:
        p = math.exp(0.9177 - 4.279 * a - 1.38 * a * a)
    else:
        p = math.exp(1.2937 - 5.709 * a + 0.0186 * a * a)
    return Check("normality", "anderson_darling", statistic, (), p, p >= SIGNIFICANCE, n)


def probability_plot(residuals: Residuals) -> ProbabilityPlot:
    """Each failure stands at the middle of its step in the Kaplan–Meier estimate: (i − ½)/n without run-outs."""
    order = np.lexsort((~residuals.failed, residuals.value))
    failed = residuals.failed[order]
    after = np.cumprod(1 - failed / np.arange(len(order), 0, -1))
    middle = 1 - (after + np.concatenate([[1], after[:-1]])) / 2
    return ProbabilityPlot(residuals.value[order][failed], special.ndtri(middle[failed]))


def _on_whole_levels(sample: Sample) -> Flags:
    """The specimens at levels without a run-out. Elsewhere the failures are only the shorter lives."""
    level = level_indices(sample.stress)
    return ~np.isin(level, level[~sample.failed])


def diagnose(
    name: str, life_model: LifeModel, line: Model | None, data: Sample | Sums, *, fitted_shift: bool = False
) -> Diagnostics:
    """`line` is the model's straight line with one scatter; the random-limit model has none to test."""
    if isinstance(data, Sums):
        checks = [lack_of_fit(data, line, fitted_shift=fitted_shift), bartlett(data.above(line.shift))] if line else []
        return Diagnostics(name, SIGNIFICANCE, tuple(check for check in checks if check), None, None)
    sample = data.where(data.stress > (line.shift if line else 0))
    residuals = Residuals(sample.stress, life_model.normal_scores(sample.stress, sample.lg_cycles), sample.failed)
    whole, checks = _on_whole_levels(sample), []
    if line and whole.any():
        sums = sample.where(whole).sums()
        checks.append(lack_of_fit(sums, line, fitted_shift=fitted_shift))
        checks.append(bartlett(sums) or koenker(sample.stress[whole], residuals.value[whole]))
    checks.append(anderson_darling(residuals.value[whole]))
    found = tuple(check for check in checks if check)
    return Diagnostics(name, SIGNIFICANCE, found, residuals, probability_plot(residuals))
