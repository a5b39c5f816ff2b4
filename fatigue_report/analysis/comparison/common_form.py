"""Every series in one form: the power equation, with life as the random variable."""

import math
from dataclasses import dataclass, field, replace
from typing import Literal

from fatigue_report.analysis.basis.equations import Curve, Power, published_curve
from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.basis.fit import Fit, Interval
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.basis.serialise import HIDDEN, INLINE
from fatigue_report.analysis.comparison.evidence import rows_of_sample, rows_of_sums
from fatigue_report.analysis.comparison.joint import Rows
from fatigue_report.analysis.comparison.limits import flat_at
from fatigue_report.analysis.limits.plateau import find_plateau
from fatigue_report.analysis.lines.curve_fits import Lives
from fatigue_report.analysis.lines.likelihood import fit_likelihood
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.analysis.studies.conversion import UPPER_CYCLES, convert_over
from fatigue_report.study import LEVEL_TOLERANCE, CurveModel, HeadlineModel, PublishedCurve, Source

Origin = Literal["fitted", "published", "turned", "converted"]
Direction = Literal["life_on_stress", "stress_on_life", "level_means", "unknown"]
Fitting = Literal["least_squares", "likelihood", "failures"] | HeadlineModel

# The lives, in lg N, that a published curve is taken to describe when its author gives no range.
HIGH_CYCLE = (5.0, 7.0)
# Nearest to the power equation first: these lose least in conversion.
_MODELS = ("power", "exponential", "weibull_shifted", "weibull")
# In lg N: a published line may miss the centre of its data by this much through the rounding of its parameters.
_CENTRE_TOLERANCE = 0.1
# Scatter in lg N under this, 1 % in life, is that of points read off a curve.
_LEAST_SCATTER = math.log10(1.01)


@dataclass(frozen=True)
class Converted:
    model: CurveModel
    stress_range: tuple[float, float]
    max_error_percent: float
    turned: bool


@dataclass(frozen=True)
class CommonCurve:
    curve: Curve = field(metadata=INLINE)
    origin: Origin
    direction: Direction
    """Anything but `life_on_stress` could not be brought to the common form."""
    stress_range: tuple[float, float] | None
    """Of the failures, or as published."""
    fitting: Fitting | None = None
    s_lg_life: float | None = None
    m_interval: Interval | None = None
    converted: Converted | None = None
    horizontal_branch: float | None = None
    """The stress at which the curve turns flat."""
    lg_knee: float | None = None
    model: ModelFit | None = field(default=None, metadata=HIDDEN, repr=False)
    """The model whose finite-life branch it is."""
    centre_off_curve: bool = field(default=False, metadata=HIDDEN)
    rows: Rows | None = field(default=None, metadata=HIDDEN, repr=False)
    source: Source | None = field(default=None, metadata=HIDDEN)

    @property
    def shows_scatter(self) -> bool:
        return self.rows is not None and self.rows.failures > 2 and (self.s_lg_life or 0) > _LEAST_SCATTER

    @property
    def lg_lives(self) -> tuple[float, float]:
        """The lives on the sloping branch that its data cover."""
        ends = self.curve.lg_life(self.stress_range).tolist()[::-1] if self.stress_range else HIGH_CYCLE
        longest = min(ends[1], math.inf if self.lg_knee is None else self.lg_knee)
        return min(ends[0], longest), longest

    def extrapolates(self, stress: float) -> bool:
        if self.stress_range is None:
            return False
        low, high = self.stress_range
        return not low * (1 - LEVEL_TOLERANCE) <= stress <= high * (1 + LEVEL_TOLERANCE)


def common_curve(results: SeriesResults, lives: Lives) -> CommonCurve | None:
    """Fitted to the series' own tests if they give a line, and otherwise from its published curve."""
    found = _fitted(results, lives) or _published(results)
    limit = results.limit_at_base
    if found is None or limit is None or not flat_at(results):
        return found
    # Half of the specimens may fail under a measured median limit; a given one is contradicted by a failure below it.
    if found.origin == "fitted" and not limit.measured and limit.value > lives.sums.stress[0]:
        return found
    return replace(found, horizontal_branch=limit.value, lg_knee=found.curve.lg_knee(limit.value))


def _shows_plateau(results: SeriesResults, lives: Lives) -> bool:
    reason = results.headline.reason if results.headline else None
    if reason in ("plateau", "plateau_simpler", "finite_life_branch", "runouts_on_line"):
        return reason != "runouts_on_line"
    # The spec chose the headline, so it does not tell.
    fits = {model: dict(by_method) for model, by_method in results.fits.items()}
    return bool(find_plateau(results.input, lives, fits, Findings()).shown_by)


def _fitted(results: SeriesResults, lives: Lives) -> CommonCurve | None:
    line = results.fits.get("power", {}).get("life_on_stress")
    if line is None:
        return None

    def common(fit: Fit, fitting: Fitting, rows: Rows) -> CommonCurve:
        statistics = (fitting, fit.s_lg_life, fit.intervals.get("m"))
        return CommonCurve(fit.curve, "fitted", "life_on_stress", line.stress_range, *statistics, rows=rows)

    if not lives.sample.runouts:
        return common(line, "least_squares", rows_of_sums(lives.sums))
    if not _shows_plateau(results, lives):
        try:
            fit = fit_likelihood(lives.sample, confidence=results.input.options.confidence)
        except Unsupported:
            return common(line, "failures", rows_of_sums(lives.sums))
        return common(fit, "likelihood", rows_of_sample(lives.sample))
    for model in results.models.values():
        if branch := model.branch(lives.sample):
            return replace(common(branch.fit, model.name, rows_of_sample(lives.sample, branch.weights)), model=model)
    return common(line, "failures", rows_of_sums(lives.sums))


def turn(curve: Curve, published: PublishedCurve) -> Curve | None:
    """The conjugate of a line of stress on life: r² times its slope, through the same centre.

    The published line passes through the centre too, so either of its coordinates gives the other.
    """
    stress, cycles = published.centre_stress, published.centre_cycles
    if stress is None and cycles is not None:
        stress = curve.strength(cycles)
    if published.method != "stress_on_life" or not published.r2 or stress is None or stress <= curve.model.shift:
        return None
    slope, y = published.r2 * curve.slope, math.log10(cycles) if cycles else float(curve.lg_life(stress))
    return Curve(curve.model, slope, y + slope * float(curve.model.x(stress)))


def _published(results: SeriesResults) -> CommonCurve | None:
    found: list[tuple[int, bool, int, CommonCurve]] = []
    for published in results.input.curves:
        with Findings().attempt("comparison"):
            one = _from_published(published, results)
            found.append((_MODELS.index(published.model), one.direction != "life_on_stress", len(found), one))
    return min(found)[-1] if found else None


def _from_published(published: PublishedCurve, results: SeriesResults) -> CommonCurve:
    limit = results.endurance_limit.value if results.endurance_limit else None
    stated = published_curve(published, limit)
    turned = turn(stated, published)
    curve, direction = turned or stated, "life_on_stress" if turned else published.method or "unknown"
    common = CommonCurve(
        curve, "turned" if turned else "published", direction, published.stress_range, source=published.source
    )
    if turned and (centre := published.centre_stress):
        missed = abs(float(turned.lg_life(centre) - stated.lg_life(centre)))
        common = replace(common, centre_off_curve=missed > _CENTRE_TOLERANCE)
    if published.model != "power":
        span = _conversion_range(curve, published, limit, results.input.upper_stress)
        conversion = convert_over(curve, Power(), span)
        converted = Converted(published.model, span, conversion.max_error_percent, turned is not None)
        common = replace(common, curve=conversion.curve, origin="converted", stress_range=span, converted=converted)
    if not all(1e-3 < common.curve.strength(10**life) < 1e6 for life in HIGH_CYCLE):
        raise OverflowError
    return common


def _conversion_range(
    curve: Curve, published: PublishedCurve, limit: float | None, upper_stress: float | None
) -> tuple[float, float]:
    """The author's range; or from σb down to σR + 1 MPa, but to no longer a life than 10⁷ cycles."""
    low, high = published.stress_range or (
        max(curve.strength(10 ** HIGH_CYCLE[1]), (limit or 0) + 1),
        upper_stress or curve.strength(UPPER_CYCLES),
    )
    low = max(low, curve.model.shift + 1) if curve.model.shift else low
    if not 0 < low < high < 1e12:
        raise OverflowError
    return low, high
