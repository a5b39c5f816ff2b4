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
from fatigue_report.analysis.basis.levels import Level, levels_of, levels_of_sums
from fatigue_report.analysis.basis.ranking import Candidate, rank
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.curved.choice import fit_curved, review_curved
from fatigue_report.analysis.curved.curved_model import CurvedFit
from fatigue_report.analysis.judging import curve_checks, limit_checks
from fatigue_report.analysis.judging.ceiling import strength_ceiling, under_ceiling
from fatigue_report.analysis.judging.conformity import Verdict, advised, judge
from fatigue_report.analysis.judging.diagnostics import Diagnostics, diagnose
from fatigue_report.analysis.judging.grounds import Grounds
from fatigue_report.analysis.judging.guard import Guard
from fatigue_report.analysis.judging.headline import (
    Headline,
    choose_headline,
    choose_method,
    curves_of,
    design_of,
    fitted_shift,
)
from fatigue_report.analysis.judging.influence import review_influence
from fatigue_report.analysis.judging.input_checks import input_findings, level_findings
from fatigue_report.analysis.judging.limit_at_base import LimitAtBase, LimitSources, limit_by_levels
from fatigue_report.analysis.judging.readings import read_curve, review_unused_keys
from fatigue_report.analysis.limits.plateau import Plateau, find_plateau
from fatigue_report.analysis.limits.staircase import Staircase, analyze_staircase
from fatigue_report.analysis.lines.curve_fits import CURVE_MODELS, Fits, Lives, fit_curves, shift_of
from fatigue_report.analysis.lines.shift import Shift
from fatigue_report.analysis.series_results import Counts, SeriesResults
from fatigue_report.analysis.service.wishes import wants_service
from fatigue_report.analysis.studies.pipeline import run_studies
from fatigue_report.study import CurveModel, Method, Requirement, Series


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


@dataclass(frozen=True)
class _Examined:
    """The part of the analysis that verdicts rest on."""

    lives: Lives
    levels: tuple[Level, ...]
    fitted: _Fitted
    curved: dict[str, CurvedFit]
    headline: Headline | None
    grounds: Grounds


def analyze_series(series: Series) -> SeriesResults:
    findings = Findings()
    examined = _examine(series, findings)
    fitted, headline, grounds = examined.fitted, examined.headline, examined.grounds
    fits, design, at_base = fitted.fits, grounds.design, grounds.at_base
    curves, limit = curves_of(fits, fitted.method), fitted.limit.value if fitted.limit else None
    ranking = _ranking(series, examined.lives, fitted)
    diagnostics = _review_headline(series, examined, headline, ranking, findings) if headline else None

    service = None
    if wants_service(series):
        from fatigue_report.analysis.service.pipeline import run_service

        model = {**fitted.plateau.fits, **examined.curved}.get(headline.model) if headline else None
        shown = at_base.value if at_base and (at_base.source or fitted.plateau.shown_by) else None
        service = run_service(series, examined.lives, fits, fitted.method, model, design, shown, findings)
    ramps = analyze_ramps(series, curves, limit, findings)
    studies = run_studies(series, fits, curves, limit, findings)
    review_unused_keys(
        series,
        findings,
        curve=headline is not None,
        design=design is not None,
        shifted=not examined.lives.obstacle,
        converted=bool(studies.conversions),
    )
    verdicts = _judge_all(grounds)
    review_influence(grounds, verdicts, verdicts_of, findings)
    return SeriesResults(
        input=series,
        id=series.id,
        unit=series.unit,
        counts=_counts(series),
        levels=examined.levels,
        endurance_limit=fitted.limit,
        limit_at_base=at_base,
        limit_by_levels=limit_by_levels(grounds.evidence),
        method=fitted.method,
        headline=headline,
        fits=fits,
        curves=curves,
        shift=fitted.shift,
        design=design,
        ramps=ramps,
        ramp_errors=ramp_error_screens(ramps),
        accelerated_limits=fitted.estimates or None,
        studies=studies,
        findings=tuple(findings),
        guard=grounds.guard,
        models=fitted.plateau.fits,
        curved=examined.curved,
        readings=read_curve(grounds.fit, series.options, limit) if grounds.fit and not design else None,
        staircase=fitted.staircase,
        ranking=ranking if len(ranking) > 1 else None,
        diagnostics=diagnostics,
        verdicts=tuple(advised(*pair, grounds) for pair in zip(verdicts, series.requirements, strict=True)) or None,
        service=service,
    )


def verdicts_of(series: Series) -> tuple[Verdict, ...]:
    """The verdicts of `analyze_series`, without their advice or any work that they do not rest on."""
    return _judge_all(_examine(series, Findings(), _models_judged(series)).grounds)


def _models_judged(series: Series) -> tuple[CurveModel, ...]:
    """The power line is the default, and the other equations bear on a verdict only through the spec."""
    return CURVE_MODELS if series.options.model or series.ramps or series.curves else ("power",)


def _judge_all(grounds: Grounds) -> tuple[Verdict, ...]:
    return tuple(_judge(requirement, grounds) for requirement in grounds.series.requirements)


def _judge(requirement: Requirement, grounds: Grounds) -> Verdict:
    if requirement.kind != "detail_category":
        return judge(requirement, grounds)
    from fatigue_report.analysis.judging.category_verdict import judge_category

    return judge_category(requirement, grounds.guard)


def _examine(series: Series, findings: Findings, models: tuple[CurveModel, ...] = CURVE_MODELS) -> _Examined:
    lives, evidence = Lives.of(series), DirectEvidence.of(series)
    levels = (
        levels_of_sums(lives.sums) if series.levels else levels_of(Sample.of_specimens(series.specimens, nominal=True))
    )
    for finding in (*input_findings(series), *level_findings(levels)):
        findings.add(finding)
    if levels and lives.obstacle:
        findings.warn(lives.obstacle.code, "curve", **lives.obstacle.values)
    fitted = _fit(series, lives, evidence, models, findings)
    fits, plateau, limit, measured = fitted.fits, fitted.plateau, fitted.limit, fitted.measured
    curved = fit_curved(series.options, lives, fits, findings)
    headline = choose_headline(series, fits, fitted.method, plateau, findings, curved)
    design, fit, named = None, None, None
    if headline:
        design = design_of(series, lives, headline, fits, plateau, limit, [level.stress for level in levels], curved)
        design = design and under_ceiling(design, strength_ceiling(series))
        fit = fits.get(headline.model, {}).get(headline.method)
        named = headline.model if headline.model == series.options.model else None
    # A curved model that the spec names gives the limit too, in place of a limit model that it did not name.
    displaced = named in curved and measured and measured.origin in plateau.fits
    at_base = LimitSources(series, evidence, None if displaced else measured, limit, plateau.fits).limit_at_base(
        headline, design
    )
    _review_limit(series, evidence, fitted, at_base, findings)
    guard = Guard(series, lives, evidence, bool(plateau.shown_by), named)
    doubted = at_base is not None and limit_checks.in_doubt(at_base.origin, findings)
    grounds = Grounds(guard, design, fit, at_base.source if at_base else None, at_base, doubted, fitted.staircase)
    return _Examined(lives, levels, fitted, curved, headline, grounds)


def _fit(
    series: Series, lives: Lives, evidence: DirectEvidence, models: tuple[CurveModel, ...], findings: Findings
) -> _Fitted:
    """σR is the given one, else the staircase's, else a limit model's, else that of the accelerated tests."""
    shift = shift_of(series, lives, findings) if "weibull_shifted" in models else None
    staircase = analyze_staircase(series, findings)
    given = EnduranceLimit(series.endurance_limit, "given") if series.endurance_limit else None
    measured = staircase.endurance_limit() if staircase else None

    def fits_with(limit: EnduranceLimit | None, findings: Findings) -> Fits:
        return fit_curves(series, lives, shift, limit.value if limit else None, findings, models)

    # What stands in the way of a fit is recorded only once the limit is settled.
    first, noted = given or measured, Findings()
    fits = fits_with(first, noted)
    plateau = find_plateau(series, lives, fits, findings)
    measured = measured or plateau.endurance_limit(series.options.model)
    limit = given or measured
    if limit is not first:
        fits = fits_with(limit, noted := Findings())
    method = choose_method(series.options, lives, fits, plateau)
    estimates = estimate_limits(series, curves_of(fits, method), lives.sums, findings)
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
    if limit and limit.origin not in fitted.plateau.fits and not (lives.sums.stress <= limit.value).any():
        models.insert(2, "weibull")
    for model in models:
        fit = fitted.fits.get(model, {}).get("likelihood")
        if fit and fit.log_likelihood is not None:
            parameters = 3 + (model == "weibull_shifted" and series.shift is None)
            reason = "on_bound" if fit.health and fit.health.on_bound else None
            candidates.append(Candidate.of(model, parameters, fit.log_likelihood, reason))
    return rank([*candidates, *fitted.plateau.candidates.values()])


def _review_headline(
    series: Series, examined: _Examined, headline: Headline, ranking: tuple[Candidate, ...], findings: Findings
) -> Diagnostics | None:
    diagnostics = _diagnose(series, examined, headline, findings)
    review_curved(examined.curved, headline.model, ranking, series.options, examined.lives, findings)
    curve_checks.review_ranking(ranking, headline, findings)
    return diagnostics


def _diagnose(series: Series, examined: _Examined, headline: Headline, findings: Findings) -> Diagnostics | None:
    lives, fitted, design = examined.lives, examined.fitted, examined.grounds.design
    fit = {**fitted.plateau.fits, **examined.curved}.get(headline.model)
    by_method = fitted.fits.get(headline.model, {})
    line = by_method.get(headline.method)
    if fitted.method:
        curve_checks.review_runouts(
            lives, fitted.fits, fitted.method, fitted.plateau, findings, levels_off=fit is not None
        )
    if line:
        curve_checks.review_line(line, by_method.get("life_on_stress"), findings)
        curve_checks.review_reach(line, lives, findings)
    if design is None:
        return None
    curve_checks.review_design(series.options, lives, headline, design, findings)
    model = line.curve.model if line else fit.curve.model if fit and fit.straight else None
    # Least squares has not seen the run-outs, so they are no test of its line.
    unseen = design.design_basis.method != "likelihood" and lives.sample.runouts
    data = lives.sample.where(lives.sample.failed) if unseen else lives.data
    diagnostics = diagnose(headline.model, design.life_model, model, data, fitted_shift=fitted_shift(series, headline))
    curve_checks.review_diagnostics(diagnostics, findings)
    return diagnostics


def _review_limit(
    series: Series, evidence: DirectEvidence, fitted: _Fitted, at_base: LimitAtBase | None, findings: Findings
) -> None:
    limit_checks.review_limit(series, fitted.limit, at_base, fitted.plateau, findings)
    if given := series.endurance_limit:
        limit_checks.review_given_limit(given, fitted.measured, fitted.estimates.best(), evidence, findings)
        limit_checks.review_bracket(given, fitted.plateau, findings)
    if fitted.measured and fitted.measured.origin == "staircase":
        limit_checks.review_staircase_limit(fitted.measured, series, findings)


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
