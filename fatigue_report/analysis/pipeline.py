"""Runs every method that a series' data support. One that cannot run leaves a finding, and the rest go on."""

from dataclasses import replace
from typing import get_args

from fatigue_report.analysis import accelerated
from fatigue_report.analysis.checks import input_findings
from fatigue_report.analysis.curves import model_named, published_curve
from fatigue_report.analysis.design import Design, DesignBasis
from fatigue_report.analysis.design_values import design_values
from fatigue_report.analysis.distributions import LOGNORMAL
from fatigue_report.analysis.exact_bounds import ExactLine
from fatigue_report.analysis.findings import Findings
from fatigue_report.analysis.fit import Fit
from fatigue_report.analysis.least_squares import Moments, fit_least_squares
from fatigue_report.analysis.levels import Level, levels_of, levels_of_sums
from fatigue_report.analysis.limit import EnduranceLimit
from fatigue_report.analysis.results import Counts, Headline, SeriesResults
from fatigue_report.analysis.sample import Sample, Sums
from fatigue_report.analysis.shift import Shift, find_shift
from fatigue_report.analysis.studies import run_studies
from fatigue_report.study import CurveModel, Method, Regression, Series


def analyze_series(series: Series) -> SeriesResults:
    findings = Findings()
    for finding in input_findings(series):
        findings.add(finding)
    sample = Sample.of_specimens(series.specimens)
    sums = Sums.of_levels(series.levels) if series.levels else sample.sums()
    levels = levels_of_sums(sums) if series.levels else levels_of(sample)
    _flag_outliers(levels, findings)
    method: Method | None = series.options.method or ("life_on_stress" if levels else "published")
    shift = None
    if levels:
        with findings.attempt("shifted"):
            shift = find_shift(sums, series.shift)

    limit = EnduranceLimit(series.endurance_limit, "given") if series.endurance_limit else None
    fits = _fits(series, sums, shift, series.endurance_limit, findings)
    curves = {name: fits[name][method].curve for name in fits if method in fits[name]}
    estimates = accelerated.estimate_limits(series, curves, findings)
    if limit is None and (limit := estimates.best()):
        fits = _fits(series, sums, shift, limit.value, findings)
        curves = {name: fits[name][method].curve for name in fits if method in fits[name]}
    value = limit.value if limit else None
    if limit is None:
        findings.warn("no_endurance_limit", "limit")
    ramps = accelerated.analyze_ramps(series, curves, value, findings)
    return SeriesResults(
        input=series,
        id=series.id,
        counts=_counts(series),
        levels=levels,
        endurance_limit=limit,
        method=method if curves else None,
        headline=Headline("power", method, "default") if "power" in curves and method else None,
        fits=fits,
        curves=curves,
        shift=shift,
        design=_design(series, sample, sums, levels, fits, value),
        ramps=ramps,
        ramp_errors=accelerated.ramp_error_screens(ramps),
        accelerated_limits=estimates or None,
        studies=run_studies(series, fits, curves, value, findings),
        findings=tuple(findings),
    )


def _counts(series: Series) -> Counts:
    if series.levels:
        total = sum(level.count for level in series.levels)
        return Counts(total, total, 0)
    outcomes = [one.outcome if one.excluded is None else "excluded" for one in series.specimens]
    return Counts(len(outcomes), *(outcomes.count(kind) for kind in ("failure", "runout", "invalid", "excluded")))


def _flag_outliers(levels: tuple[Level, ...], findings: Findings) -> None:
    for level in levels:
        if (test := level.smirnov) and test.outlier:
            findings.note(
                "life_outlier",
                "specimens",
                stress=level.stress,
                cycles=10**test.value,
                u=test.u,
                critical=test.critical,
            )


def _fits(
    series: Series, sums: Sums, shift: Shift | None, limit: float | None, findings: Findings
) -> dict[str, dict[str, Fit]]:
    fits: dict[str, dict[str, Fit]] = {}
    for name in get_args(CurveModel):
        if not sums.size or (name == "weibull" and limit is None) or (name == "weibull_shifted" and shift is None):
            continue
        model = model_named(name, endurance_limit=limit, shift=shift.A if shift else None)
        for method in get_args(Regression):
            with findings.attempt("models"):
                fit = fit_least_squares(
                    sums, model, method, endurance_limit=limit, confidence=series.options.confidence
                )
                fits.setdefault(name, {})[method] = (
                    replace(fit, health=shift.health) if shift and name == "weibull_shifted" else fit
                )
    for published in series.curves:
        with findings.attempt("models"):
            curve = published_curve(published, limit)
            fit = Fit(curve, stress_range=published.stress_range, r2=published.r2, lg_knee=curve.lg_knee(limit))
            fits.setdefault(published.model, {}).setdefault("published", fit)
    return fits


def _design(
    series: Series,
    sample: Sample,
    sums: Sums,
    levels: tuple[Level, ...],
    fits: dict[str, dict[str, Fit]],
    limit: float | None,
) -> Design | None:
    fit, options = fits.get("power", {}).get("life_on_stress"), series.options
    if not (fit and fit.intervals and fit.s_lg_life and fit.stress_range):
        return None
    line = ExactLine(fit.curve, fit.s_lg_life, LOGNORMAL, Moments.of_sums(sums, fit.curve.model), options.confidence)
    basis = DesignBasis(
        "power",
        "life_on_stress",
        "nominal" if sample.runouts else "exact",
        options.confidence,
        options.survival,
        options.failure_probabilities,
        fit.stress_range,
        10 ** float(sample.lg_cycles.max()) if sample.size else None,
    )
    stresses = [level.stress for level in levels]
    return design_values(
        line, basis, stresses, at_stresses=options.at_stresses, at_cycles=options.at_cycles, endurance_limit=limit
    )
