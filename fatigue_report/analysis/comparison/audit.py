"""Which method, applied to a series' own specimens, gives back a curve that was published for them.

A method reproduces a curve if some line within the allowance of its own would be printed with the published digits.
The allowance, for the slope and for the life at the centre of the data, is the larger of:

- two standard deviations of what rounding every logarithm to three decimals does to it;
- what moves a life by 1 % within the tested range.

Logarithms of two decimals can move a slope by a tenth, as far as the conjugate line lies. They are not allowed for,
but where they explain a curve the audit says so.
"""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np

from fatigue_report.analysis.basis.equations import Curve, Floats, Model, cycles_from, published_curve
from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.basis.sample import Sums
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.lines.curve_fits import Lives
from fatigue_report.analysis.lines.least_squares import Moments, fit_least_squares, usable
from fatigue_report.analysis.lines.likelihood import censored_line
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.study import CurveModel, PublishedCurve, Regression

# The standard deviation of the error of a number rounded to three decimals.
_ROUNDING = 0.001 / math.sqrt(12)
_ONE_PERCENT = math.log10(1.01)

Cause = Literal["coarse_logarithms", "constant"]


@dataclass(frozen=True)
class Refit:
    curve: Curve
    life_error_percent: float
    """100·(N published/N refitted − 1) at the tested stress where they differ most."""
    reproduces: bool
    slope_agrees: bool


@dataclass(frozen=True)
class Audit:
    series: str
    model: CurveModel
    published: Curve
    stated_method: Regression | None
    refits: dict[str, Refit]
    reproduced_by: tuple[str, ...]
    """Nearest first. Several, where the printed digits cannot tell them apart."""
    nearest: str
    """The method that reproduces it, or that `cause` is about, or else the one with the nearest slope."""
    contradicts_stated: bool
    cause: Cause | None
    """What would explain a curve that no method reproduces: lg σ of two decimals, or a wrong C beside a right slope."""
    input: PublishedCurve = field(metadata=HIDDEN)


def audit_series(results: SeriesResults, lives: Lives) -> list[Audit]:
    """Every published curve that the series' failures can be refitted to."""
    audits, limit = [], results.endurance_limit.value if results.endurance_limit else None
    for published in results.input.curves:
        with Findings().attempt("audit"):
            audits.append(_audit(results.id, published, published_curve(published, limit), lives))
    return audits


def _audit(series: str, published: PublishedCurve, curve: Curve, lives: Lives) -> Audit:
    sums = usable(lives.sums, curve.model)
    refits = {method: _compared(curve, line, sums) for method, line in _lines(lives, curve.model).items()}
    # The slope tells the methods apart; an error in C is the same for all of them.
    ranked = sorted(refits, key=lambda method: round(abs(refits[method].curve.slope / curve.slope - 1), 9))
    matches = tuple(method for method in ranked if refits[method].reproduces)
    nearest, cause = matches[0] if matches else ranked[0], None
    if not matches:
        nearest, cause = _explained(curve, sums, refits, nearest)
    contradicts = bool(matches and published.method and published.method not in matches)
    return Audit(
        series, published.model, curve, published.method, refits, matches, nearest, contradicts, cause, published
    )


def _lines(lives: Lives, model: Model) -> dict[str, Curve]:
    lines = {}
    for method in get_args(Regression):
        # With a specimen to a level, or with two levels, the line of the level means repeats one of the others.
        if method != "level_means" or 2 < lives.sums.level_count < lives.sums.size:
            with Findings().attempt("audit"):
                lines[method] = fit_least_squares(lives.sums, model, method).curve
    if lives.sample.runouts:
        with Findings().attempt("audit"):
            lines["likelihood"] = censored_line(lives.sample, model).curve
    if not lines:
        raise Unsupported("life_does_not_fall")
    return lines


def half_digit(value: float) -> float:
    """Half the last printed digit. A trailing zero is lost in reading, so 24 counts as 24.0 and 7.70 as 7.7."""
    decimals = next((digits for digits in range(1, 10) if round(value, digits) == value), 10)
    return 0.5 * 10.0**-decimals


def _printed_slopes(curve: Curve) -> tuple[float, float]:
    if curve.model.logarithmic:
        return curve.slope - half_digit(curve.slope), curve.slope + half_digit(curve.slope)
    k = float(f"{1 / curve.slope:.12g}")
    return 1 / (k + half_digit(k)), 1 / max(k - half_digit(k), k / 2)


def _allowances(line: Curve, sums: Sums, moments: Moments, dx: Floats) -> tuple[float, float]:
    """For the slope and for lg N at the centre. One rounded lg σ serves all the specimens at its stress."""
    of_x = line.slope * _ROUNDING * line.model.logarithmic
    slope = math.sqrt(np.sum((of_x * sums.count * dx) ** 2) + _ROUNDING**2 * moments.sxx) / moments.sxx
    centre = math.sqrt(np.sum((of_x * sums.count) ** 2) + _ROUNDING**2 * moments.count) / moments.count
    return max(2 * slope, _ONE_PERCENT / float(np.abs(dx).max())), max(2 * centre, _ONE_PERCENT)


def _agreement(published: Curve, line: Curve, x_mean: float, slope: float, centre: float) -> tuple[bool, bool]:
    """Whether the whole curve agrees within the allowances, and whether its slope does."""
    printed = _printed_slopes(published)
    low, high = max(printed[0], line.slope - slope), min(printed[1], line.slope + slope)
    constants = sorted(line.C + (end - line.slope) * x_mean for end in (low, high))
    room = centre + half_digit(published.C)
    return low <= high and constants[0] - room <= published.C <= constants[1] + room, low <= high


def _compared(published: Curve, line: Curve, sums: Sums) -> Refit:
    moments = Moments.of_sums(sums, line.model)
    allowances = _allowances(line, sums, moments, line.model.x(sums.stress) - moments.x_mean)
    errors = published.lg_life(sums.stress) - line.lg_life(sums.stress)
    worst = min(float(errors[np.argmax(np.abs(errors))]), 100)
    return Refit(line, 100 * (cycles_from(worst) - 1), *_agreement(published, line, moments.x_mean, *allowances))


def _explained(curve: Curve, sums: Sums, refits: dict[str, Refit], nearest: str) -> tuple[str, Cause | None]:
    """The method that the author seems to have used, and what went wrong with it."""
    if curve.model.logarithmic:
        coarse = Sums(curve.model.stress(curve.model.x(sums.stress).round(2)), sums.count, sums.mean, sums.squares)
        x_mean = Moments.of_sums(coarse, curve.model).x_mean
        for method in (method for method in get_args(Regression) if method in refits):
            with Findings().attempt("audit"):
                line = fit_least_squares(coarse, curve.model, method).curve
                # A narrow allowance, or the explanation would fit by chance.
                if _agreement(curve, line, x_mean, 0.002 * line.slope, _ONE_PERCENT)[0]:
                    return method, "coarse_logarithms"
    return nearest, "constant" if refits[nearest].slope_agrees else None
