"""Findings about the headline curve: what limits its use."""

import numpy as np

from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.basis.fit import Fit
from fatigue_report.analysis.basis.life_model import Design
from fatigue_report.analysis.basis.ranking import BETTER_AIC, FAR_BETTER_AIC, Candidate
from fatigue_report.analysis.judging.diagnostics import Diagnostics
from fatigue_report.analysis.judging.headline import Headline
from fatigue_report.analysis.limits.plateau import Plateau, has_long_runouts
from fatigue_report.analysis.lines.curve_fits import Fits, Lives
from fatigue_report.study import Method, Options

_TOO_FEW_FAILURES = 6
_FEW_FAILURES = 12
_LOW_R2 = 0.5
# A factor of two in life.
_LG_FAR_OFF = 0.3
# Three checks at 5 % would put a false warning on every seventh first page.
_STRONG_EVIDENCE = 0.01


def review_runouts(
    lives: Lives, fits: Fits, method: Method, plateau: Plateau, findings: Findings, *, levels_off: bool
) -> None:
    """Says which curves have not used the run-outs, or have been drawn through a plateau.

    `levels_off` says that the headline is more than a straight line, and has used them.
    """
    count = lives.sample.runouts
    if not count or method == "published":
        return
    if method == "likelihood":
        if plateau.shown_by:
            report = findings.note if levels_off else findings.warn
            report("line_through_plateau", "curve")
    elif levels_off:
        findings.note("methods_use_failures", "models", method=method)
    else:
        lost = has_long_runouts(lives, fits) and not plateau.shown_by
        (findings.warn if lost else findings.note)("runouts_left_out", "curve", count=count)


def review_line(fit: Fit, life_on_stress: Fit | None, findings: Findings) -> None:
    """`fit` is the headline, and `life_on_stress` the same model's line through the failures."""
    if fit.count is None or life_on_stress is None:
        return
    if not life_on_stress.intervals:
        findings.warn("no_scatter", "curve")
        return
    intervals = fit.intervals or life_on_stress.intervals
    doubtful = (intervals["m"].lower or 0) <= 0 if "m" in intervals else intervals["K"].upper is None
    if doubtful:
        findings.warn("slope_not_significant", "curve")
    elif fit.r2 is not None and life_on_stress.r2 is not None and life_on_stress.r2 < _LOW_R2:
        findings.note("weak_correlation", "curve", r2=life_on_stress.r2)


def review_reach(fit: Fit, lives: Lives, findings: Findings) -> None:
    """Whether the headline line describes the failures at all: one that was not fitted to them may not."""
    curve, described = fit.curve, lives.sums.above(fit.curve.model.shift)
    if count := lives.sums.size - described.size:
        findings.warn("failures_under_asymptote", "curve", count=count, stress=curve.model.shift)
    if fit.count is None and described.size:
        excess = float(np.average(curve.lg_life(described.stress) - described.mean, weights=described.count))
        if abs(excess) > _LG_FAR_OFF:
            factor = 10 ** min(abs(excess), 100)
            findings.warn("published_too_long" if excess > 0 else "published_too_short", "curve", factor=factor)


def review_design(options: Options, lives: Lives, headline: Headline, design: Design, findings: Findings) -> None:
    basis, failures = design.design_basis, lives.sums.size
    if failures < _FEW_FAILURES:
        report = findings.warn if failures < _TOO_FEW_FAILURES else findings.note
        report("few_failures", "diagnostics", count=failures, wanted=_FEW_FAILURES)
    if lives.sums.level_count == 2:
        findings.note("two_levels", "diagnostics")
    if basis.life_distribution != options.life_distribution:
        findings.warn("distribution_not_used", "design")
    if basis.method != headline.method and headline.method != "likelihood":
        findings.note("design_on_other_line", "design", method=headline.method)


def review_diagnostics(diagnostics: Diagnostics, findings: Findings) -> None:
    codes = {"lack_of_fit": "lack_of_fit", "equal_scatter": "unequal_scatter", "normality": "not_normal"}
    failed = [check for check in diagnostics.checks if not check.passed]
    for check in failed:
        # A wrong shape or a changing scatter also spoils the residuals' law, so that is not a second warning.
        strong = check.p < _STRONG_EVIDENCE and (check.name != "normality" or len(failed) == 1)
        (findings.warn if strong else findings.note)(codes[check.name], "diagnostics", p=check.p)


def review_ranking(ranking: tuple[Candidate, ...], headline: Headline, findings: Findings) -> None:
    """The finite-life branch is not the line that was ranked, which runs through the run-outs too."""
    shown = next((one for one in ranking if one.model == headline.model), None)
    said = {finding.code for finding in findings if finding.severity == "warning"}
    explained = {"runouts_left_out", "curved_better"} & {finding.code for finding in findings}
    if shown is None or shown.difference <= BETTER_AIC or explained:
        return
    best = ranking[0]
    strong = shown.difference > FAR_BETTER_AIC and not said & {"lack_of_fit", "line_through_plateau"}
    code = "better_model" if best.eligible else "better_model_unsound"
    (findings.warn if strong else findings.note)(code, "models", model=best.model, difference=shown.difference)
