"""Runs every method that a series' data support. One that cannot run leaves a finding, and the rest go on."""

from collections import Counter
from dataclasses import dataclass

from fatigue_report.analysis.accelerated.estimates import (
    AcceleratedLimits,
    analyze_ramps,
    estimate_limits,
    ramp_error_screens,
)
from fatigue_report.analysis.basis.direct_evidence import DirectEvidence
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.basis.levels import levels_of, levels_of_sums
from fatigue_report.analysis.basis.life_model import Design
from fatigue_report.analysis.basis.ranking import Candidate, rank
from fatigue_report.analysis.judging import curve_checks, limit_checks
from fatigue_report.analysis.judging.conformity import Grounds, Verdict, judge
from fatigue_report.analysis.judging.diagnostics import Diagnostics, diagnose
from fatigue_report.analysis.judging.headline import (
    Headline,
    choose_headline,
    choose_method,
    curves_of,
    design_of,
    fitted_shift,
)
from fatigue_report.analysis.judging.input_checks import input_findings, level_findings
from fatigue_report.analysis.limits.plateau import Plateau, find_plateau
from fatigue_report.analysis.limits.staircase import Staircase, analyze_staircase
from fatigue_report.analysis.lines.curve_fits import Fits, Lives, fit_curves, shift_of
from fatigue_report.analysis.lines.shift import Shift
from fatigue_report.analysis.series_results import Counts, SeriesResults
from fatigue_report.analysis.studies.pipeline import run_studies
from fatigue_report.study import CurveModel, Method, Series


@dataclass(frozen=True)
class _Fitted:
    """The curves, and the endurance limit that they rest on."""

    shift: Shift | None
    staircase: Staircase | None
    plateau: Plateau
    estimates: AcceleratedLimits
    limit: EnduranceLimit | None
    measured: EnduranceLimit | None
    """The limit that the tests at constant amplitude give, whether or not one was given."""
    fits: Fits
    method: Method | None


def analyze_series(series: Series) -> SeriesResults:
    findings, lives, evidence = Findings(), Lives.of(series), DirectEvidence.of(series)
    levels = levels_of_sums(lives.sums) if series.levels else levels_of(lives.sample)
    for finding in (*input_findings(series), *level_findings(levels)):
        findings.add(finding)
    if levels and lives.obstacle:
        findings.warn(lives.obstacle.code, "curve", **lives.obstacle.values)
    fitted = _fit(series, lives, evidence, findings)
    fits, plateau, limit = fitted.fits, fitted.plateau, fitted.limit
    curves, value = curves_of(fits, fitted.method), limit.value if limit else None

    headline = choose_headline(series, fits, fitted.method, plateau, findings)
    ranking = _ranking(series, lives, fitted)
    design, diagnostics = None, None
    if headline:
        design = design_of(series, lives, headline, fits, plateau, limit, [level.stress for level in levels])
        diagnostics = _review_headline(series, lives, fitted, headline, design, findings)
        curve_checks.review_ranking(ranking, headline, findings)
    _review_limit(series, evidence, fitted, findings)

    ramps = analyze_ramps(series, curves, value, findings)
    return SeriesResults(
        input=series,
        id=series.id,
        counts=_counts(series),
        levels=levels,
        endurance_limit=limit,
        method=fitted.method,
        headline=headline,
        fits=fits,
        curves=curves,
        shift=fitted.shift,
        design=design,
        ramps=ramps,
        ramp_errors=ramp_error_screens(ramps),
        accelerated_limits=fitted.estimates or None,
        studies=run_studies(series, fits, curves, value, findings),
        findings=tuple(findings),
        models=plateau.fits,
        staircase=fitted.staircase,
        ranking=ranking if len(ranking) > 1 else None,
        diagnostics=diagnostics,
        verdicts=_verdicts(series, fitted, headline, design, evidence, findings) or None,
    )


def _fit(series: Series, lives: Lives, evidence: DirectEvidence, findings: Findings) -> _Fitted:
    """σR is the given one, else the staircase's, else a limit model's, else that of the accelerated tests."""
    shift, staircase = shift_of(series, lives, findings), analyze_staircase(series, findings)
    given = EnduranceLimit(series.endurance_limit, "given") if series.endurance_limit else None
    measured = staircase.endurance_limit() if staircase else None

    def fits_with(limit: EnduranceLimit | None, findings: Findings) -> Fits:
        return fit_curves(series, lives, shift, limit.value if limit else None, findings)

    # What stands in the way of a fit is recorded only once the limit is settled.
    first, noted = given or measured, Findings()
    fits = fits_with(first, noted)
    plateau = find_plateau(series, lives, fits, findings)
    measured = measured or plateau.endurance_limit(series.options.model)
    limit = given or measured
    if limit is not first:
        fits = fits_with(limit, noted := Findings())
    method = choose_method(series.options, lives, fits, plateau)
    estimates = estimate_limits(series, curves_of(fits, method), findings)
    if limit is None and (limit := limit_checks.credible(estimates.best(), evidence, findings)):
        fits = fits_with(limit, noted := Findings())
        method = choose_method(series.options, lives, fits, plateau)
    for finding in noted:
        findings.add(finding)
    return _Fitted(shift, staircase, plateau, estimates, limit, measured, fits, method)


def _ranking(series: Series, lives: Lives, fitted: _Fitted) -> tuple[Candidate, ...]:
    """The Weibull equation takes part only with a σR from elsewhere, and if it describes every failure."""
    limit, candidates = fitted.limit, []
    models: list[CurveModel] = ["power", "exponential", "weibull_shifted"]
    if limit and limit.origin not in fitted.plateau.limits and not (lives.sums.stress <= limit.value).any():
        models.insert(2, "weibull")
    for model in models:
        fit = fitted.fits.get(model, {}).get("likelihood")
        if fit and fit.log_likelihood is not None:
            parameters = 3 + (model == "weibull_shifted" and series.shift is None)
            reason = "on_bound" if fit.health and fit.health.on_bound else None
            candidates.append(Candidate.of(model, parameters, fit.log_likelihood, reason))
    return rank([*candidates, *fitted.plateau.candidates.values()])


def _review_headline(
    series: Series, lives: Lives, fitted: _Fitted, headline: Headline, design: Design | None, findings: Findings
) -> Diagnostics | None:
    by_method = fitted.fits.get(headline.model, {})
    line = by_method.get(headline.method)
    if fitted.method:
        curve_checks.review_runouts(lives, fitted.fits, fitted.method, headline, fitted.plateau, findings)
    if line:
        curve_checks.review_line(line, by_method.get("life_on_stress"), findings)
        curve_checks.review_reach(line, lives, findings)
    if design is None:
        return None
    curve_checks.review_design(series.options, lives, headline, design, findings)
    fit = fitted.plateau.fits.get(headline.model)
    model = line.curve.model if line else fit.curve.model if fit and fit.straight else None
    # Least squares has not seen the run-outs, so they are no test of its line.
    unseen = design.design_basis.method != "likelihood" and lives.sample.runouts
    data = lives.sample.where(lives.sample.failed) if unseen else lives.data
    diagnostics = diagnose(headline.model, design.life_model, model, data, fitted_shift=fitted_shift(series, headline))
    curve_checks.review_diagnostics(diagnostics, findings)
    return diagnostics


def _review_limit(series: Series, evidence: DirectEvidence, fitted: _Fitted, findings: Findings) -> None:
    limit_checks.review_limit(series, fitted.limit, fitted.plateau, findings)
    if given := series.endurance_limit:
        limit_checks.review_given_limit(given, fitted.measured, fitted.estimates.best(), evidence, findings)
        limit_checks.review_bracket(given, fitted.plateau, findings)
    elif fitted.limit and fitted.limit.origin == "staircase":
        limit_checks.review_staircase_limit(fitted.limit, series, findings)


def _verdicts(
    series: Series,
    fitted: _Fitted,
    headline: Headline | None,
    design: Design | None,
    evidence: DirectEvidence,
    findings: Findings,
) -> tuple[Verdict, ...]:
    """A limit that these tests measured is judged in preference to a given one."""
    fit = fitted.fits.get(headline.model, {}).get(headline.method) if headline else None
    limit = fitted.measured if fitted.measured and not fitted.measured.extrapolated else fitted.limit
    doubted = limit is fitted.limit and limit_checks.in_doubt(findings)
    grounds = Grounds(series, design, fit, limit, doubted, fitted.staircase, evidence)
    return tuple(judge(requirement, grounds) for requirement in series.requirements)


def _counts(series: Series) -> Counts:
    """Of the tests behind the curve, or of the staircase when there are none."""
    if series.levels:
        total = sum(level.count for level in series.levels)
        return Counts(total, total, 0)
    outcomes = Counter[str](
        one.outcome if one.excluded is None else "excluded" for one in series.specimens or series.staircase
    )
    for tally in () if series.specimens else series.tallies:
        outcomes.update(failure=tally.failures, runout=tally.runouts)
    return Counts(outcomes.total(), *(outcomes[kind] for kind in ("failure", "runout", "invalid", "excluded")))
