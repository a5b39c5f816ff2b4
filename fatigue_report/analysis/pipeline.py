"""Runs every method that a series' data support. One that cannot run leaves a finding, and the rest go on."""

from collections import Counter

from fatigue_report.analysis.accelerated.estimates import (
    analyze_ramps,
    ramp_error_screens,
)
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.basis.ranking import Candidate, rank
from fatigue_report.analysis.curved.choice import review_curved
from fatigue_report.analysis.judging import curve_checks
from fatigue_report.analysis.judging.conformity import advised
from fatigue_report.analysis.judging.diagnostics import Diagnostics, diagnose
from fatigue_report.analysis.judging.examination import Examined, Fitted, examine, judge_all, verdicts_of
from fatigue_report.analysis.judging.headline import (
    Headline,
    curves_of,
    fitted_shift,
)
from fatigue_report.analysis.judging.influence import review_influence
from fatigue_report.analysis.judging.limit_at_base import limit_by_levels
from fatigue_report.analysis.judging.readings import read_curve, review_unused_keys
from fatigue_report.analysis.lines.curve_fits import Lives
from fatigue_report.analysis.series_results import Counts, SeriesResults
from fatigue_report.analysis.service.wishes import wants_service
from fatigue_report.analysis.studies.pipeline import run_studies
from fatigue_report.study import CurveModel, Series


def analyze_series(series: Series) -> SeriesResults:
    findings = Findings()
    examined = examine(series, findings)
    fitted, headline, grounds = examined.fitted, examined.headline, examined.grounds
    fits, design, at_base = fitted.fits, grounds.design, grounds.at_base
    curves, limit = curves_of(fits, fitted.method), fitted.limit.value if fitted.limit else None
    ranking = _ranking(series, examined.lives, fitted)
    diagnostics = _review_headline(series, examined, headline, ranking, findings) if headline else None

    service = None
    if wants_service(series):
        from fatigue_report.analysis.service.pipeline import run_service

        # A line's strength at the base is no limit to damage.
        shown = at_base.value if at_base and (at_base.source or fitted.plateau.shown_by) else None
        service = run_service(series, examined.lives, fits, fitted.method, examined.model_fit, design, shown, findings)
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
    verdicts = judge_all(grounds)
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
        readings=read_curve(grounds.fit, series, limit) if grounds.fit and not design else None,
        staircase=fitted.staircase,
        ranking=ranking if len(ranking) > 1 else None,
        diagnostics=diagnostics,
        verdicts=tuple(advised(*pair, grounds) for pair in zip(verdicts, series.requirements, strict=True)) or None,
        service=service,
    )


def _ranking(series: Series, lives: Lives, fitted: Fitted) -> tuple[Candidate, ...]:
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
    series: Series, examined: Examined, headline: Headline, ranking: tuple[Candidate, ...], findings: Findings
) -> Diagnostics | None:
    diagnostics = _diagnose(series, examined, headline, findings)
    review_curved(examined.curved, headline.model, ranking, series.options, examined.lives, findings)
    curve_checks.review_ranking(ranking, headline, findings)
    return diagnostics


def _diagnose(series: Series, examined: Examined, headline: Headline, findings: Findings) -> Diagnostics | None:
    lives, fitted, design = examined.lives, examined.fitted, examined.grounds.design
    fit, by_method = examined.model_fit, fitted.fits.get(headline.model, {})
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
