"""Runs the methods of service that a series asks for, and says what limits their results."""

from dataclasses import dataclass, replace

from fatigue_report.analysis.basis.findings import Findings, Unsupported
from fatigue_report.analysis.basis.fit import Fit
from fatigue_report.analysis.basis.life_model import Design
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.lines.curve_fits import Fits, Lives
from fatigue_report.analysis.service.curves import fitted_curves, fixed_curves
from fatigue_report.analysis.service.detail_category import CATEGORIES, USUAL_SLOPE, DetailCategory, category_of
from fatigue_report.analysis.service.fixed_slope import FixedSlope, fit_fixed_slope
from fatigue_report.analysis.service.loading import Loading
from fatigue_report.analysis.service.spectra import ServiceCurves, SpectrumResult, analyze_spectrum
from fatigue_report.analysis.service.wishes import wants_category
from fatigue_report.study import Method, Series

# A life that owes more of its damage than this to stresses that were not tested is an extrapolation.
_MOST_UNTESTED = 0.5
_FEW_FAILURES = 10


@dataclass(frozen=True)
class Service:
    fixed_slope: FixedSlope | None
    detail_category: DetailCategory | None
    spectra: tuple[SpectrumResult, ...] | None


def run_service(
    series: Series,
    lives: Lives,
    fits: Fits,
    method: Method | None,
    model: ModelFit | None,
    design: Design | None,
    limit: float | None,
    findings: Findings,
) -> Service:
    """`model` is the headline if that is more than a line, and `limit` the endurance limit that the report gives."""
    options, fixed, category = series.options, None, None
    slope = options.slope or (USUAL_SLOPE if wants_category(series) else None)
    if slope:
        # As with a free slope, a spec that names least squares leaves the run-outs out.
        data = lives.data if options.method in (None, "likelihood", "published") else lives.sums
        with findings.attempt("service", "warning"):
            fixed = fit_fixed_slope(data, slope, confidence=options.confidence)
    if wants_category(series):
        with findings.attempt("service", "warning"):
            category = category_of(series, lives.sums)
            _review_category(category, findings)
    if fixed:
        _review_slope(category.line if category else fixed, findings)
    curves = None
    if series.spectra and fixed:
        failures = fit_fixed_slope(lives.sums, fixed.curve.slope) if category else fixed
        curves = fixed_curves(failures, options, design, limit)
    elif series.spectra and (power := _power_line(lives, fits, method, model)):
        curves = fitted_curves(power, lives, options, design, limit)
    elif series.spectra:
        findings.warn("spectrum_needs_power_curve", "service")
    return Service(fixed, category, (curves and _spectra(series, curves, findings)) or None)


def _power_line(lives: Lives, fits: Fits, method: Method | None, model: ModelFit | None) -> Fit | None:
    """The straight branch of the headline; else the line by the series' method, or a published one."""
    by_method = fits.get("power", {})
    line = by_method.get(method or "published") or by_method.get("published")
    branch = model.branch(lives.sample) if model else None
    return replace(line, curve=branch.fit.curve) if line and branch else line


def _review_category(found: DetailCategory, findings: Findings) -> None:
    rule = found.rule
    if found.category is None:
        findings.warn("category_below_grid", "service", stress=found.characteristic[rule], lowest=CATEGORIES[-1])
    if rule == "two_deviations" and found.line.failures < _FEW_FAILURES:
        findings.warn("category_few_failures", "service", count=found.line.failures)


def _review_slope(line: FixedSlope, findings: Findings) -> None:
    if line.free_slope is None:
        findings.warn("slope_untested", "service", m=line.curve.slope)
    elif not line.free_slope.agrees:
        findings.warn("slope_rejected", "service", m=line.curve.slope, free=line.free_slope.m)


def _spectra(series: Series, curves: ServiceCurves, findings: Findings) -> tuple[SpectrumResult, ...]:
    found = []
    for number, spectrum in enumerate(series.spectra, 1):
        try:
            loading = Loading.of(spectrum, series)
            if series.tensile_strength and not series.unit and loading.peak >= series.tensile_strength:
                raise Unsupported("spectrum_breaks", stress=loading.peak)
            found.append(analyze_spectrum(number, spectrum, loading, curves))
        except Unsupported as reason:
            findings.warn("spectrum_left_out", "service", number=number)
            findings.warn(reason.code, "service", **reason.values)
        else:
            _review_spectrum(found[-1], findings)
    return tuple(found)


def _review_spectrum(result: SpectrumResult, findings: Findings) -> None:
    number, tested, sums = result.number, result.curves.stress_range, result.sums_at_failure
    if (result.untested_share or 0) > _MOST_UNTESTED:
        findings.warn("spectrum_untested", "service", number=number, share=round(result.untested_share or 0, 2))
    elif tested and result.largest_stress > 1.1 * tested[1]:
        findings.warn("spectrum_above_tests", "service", number=number, stress=result.largest_stress, highest=tested[1])
    if result.median.life_blocks["elementary"] < 1:
        findings.warn("spectrum_within_block", "service", number=number)
    if sums and (measured := sums.geometric_mean["elementary"]) < result.damage_sum:
        findings.warn("damage_sum_unsafe", "service", number=number, assumed=result.damage_sum, measured=measured)
