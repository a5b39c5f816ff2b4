"""From a series to its verdicts: the fits, the headline and the endurance limit that they rest on."""

from dataclasses import dataclass

from fatigue_report.analysis.accelerated.estimates import (
    AcceleratedLimits,
    estimate_limits,
)
from fatigue_report.analysis.basis.direct_evidence import DirectEvidence
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.basis.levels import Level, levels_of, levels_of_sums
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.curved.choice import fit_curved
from fatigue_report.analysis.curved.curved_model import CurvedFit
from fatigue_report.analysis.judging import limit_checks
from fatigue_report.analysis.judging.ceiling import strength_ceiling, under_ceiling
from fatigue_report.analysis.judging.conformity import Verdict, judge
from fatigue_report.analysis.judging.grounds import Grounds
from fatigue_report.analysis.judging.guard import Guard
from fatigue_report.analysis.judging.headline import (
    Headline,
    choose_headline,
    choose_method,
    curves_of,
    design_of,
)
from fatigue_report.analysis.judging.input_checks import input_findings, level_findings
from fatigue_report.analysis.judging.limit_at_base import LimitAtBase, LimitSources
from fatigue_report.analysis.limits.plateau import Plateau, find_plateau
from fatigue_report.analysis.limits.staircase import Staircase, analyze_staircase
from fatigue_report.analysis.lines.curve_fits import CURVE_MODELS, Fits, Lives, fit_curves, shift_of
from fatigue_report.analysis.lines.shift import Shift
from fatigue_report.study import CurveModel, Method, Requirement, Series


@dataclass(frozen=True)
class Fitted:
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
class Examined:
    """The part of the analysis that verdicts rest on."""

    lives: Lives
    levels: tuple[Level, ...]
    fitted: Fitted
    curved: dict[str, CurvedFit]
    headline: Headline | None
    grounds: Grounds

    @property
    def model_fit(self) -> ModelFit | None:
        """The headline's, if it is more than a straight line."""
        return {**self.fitted.plateau.fits, **self.curved}.get(self.headline.model) if self.headline else None


def verdicts_of(series: Series) -> tuple[Verdict, ...]:
    """The verdicts of the whole analysis, without their advice or any work that they do not rest on."""
    return judge_all(examine(series, Findings(), _models_judged(series)).grounds)


def _models_judged(series: Series) -> tuple[CurveModel, ...]:
    """The power line is the default, and the other equations bear on a verdict only through the spec."""
    return CURVE_MODELS if series.options.model or series.ramps or series.curves else ("power",)


def judge_all(grounds: Grounds) -> tuple[Verdict, ...]:
    return tuple(_judge(requirement, grounds) for requirement in grounds.series.requirements)


def _judge(requirement: Requirement, grounds: Grounds) -> Verdict:
    if requirement.kind != "detail_category":
        return judge(requirement, grounds)
    from fatigue_report.analysis.judging.category_verdict import judge_category

    return judge_category(requirement, grounds.guard)


def examine(series: Series, findings: Findings, models: tuple[CurveModel, ...] = CURVE_MODELS) -> Examined:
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
    return Examined(lives, levels, fitted, curved, headline, grounds)


def _fit(
    series: Series, lives: Lives, evidence: DirectEvidence, models: tuple[CurveModel, ...], findings: Findings
) -> Fitted:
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
    return Fitted(shift, staircase, plateau, estimates, limit, measured, fits, method)


def _review_limit(
    series: Series, evidence: DirectEvidence, fitted: Fitted, at_base: LimitAtBase | None, findings: Findings
) -> None:
    limit_checks.review_limit(series, fitted.limit, at_base, fitted.plateau, findings)
    if given := series.endurance_limit:
        limit_checks.review_given_limit(given, fitted.measured, fitted.estimates.best(), evidence, findings)
        limit_checks.review_bracket(given, fitted.plateau, findings)
    if fitted.measured and fitted.measured.origin == "staircase":
        limit_checks.review_staircase_limit(fitted.measured, series, findings)
