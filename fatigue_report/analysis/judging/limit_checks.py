"""Findings about the endurance limit: how well the tests determine it, and whether they contradict a given one."""

from fatigue_report.analysis.basis.direct_evidence import DirectEvidence
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.judging.limit_at_base import LimitAtBase
from fatigue_report.analysis.limits.plateau import Plateau
from fatigue_report.study import LEVEL_TOLERANCE, Series

# The interval of Prot's limit leaves out the error of a curve's slope and of the damage sum, which can be this large.
_PROT_BIAS = 0.1
_DOUBTS_OF_GIVEN = {"implausible_limit", "limit_contradicted", "failures_below_limit"}


def review_limit(
    series: Series, limit: EnduranceLimit | None, at_base: LimitAtBase | None, plateau: Plateau, findings: Findings
) -> None:
    """`limit` is the σR of the derived results. Page 1 gives `at_base`, so only what limits that is a warning."""
    shown = at_base.same_as if at_base else None
    for model, fit in plateau.fits.items():
        for name in fit.health.on_bound:
            used = at_base is not None and at_base.origin == model
            (findings.warn if used else findings.note)(f"{name}_vanishes", "limit", model=model)
    if plateau.bracket and not (limit and limit.origin in plateau.fits):
        report = findings.warn if limit is None and plateau.shown_by else findings.note
        report("limit_bracketed", "limit", lower=plateau.bracket[0], upper=plateau.bracket[1])
    if at_base is None:
        findings.note("limit_not_established" if plateau.fits or plateau.bracket else "no_endurance_limit", "limit")
    elif at_base.extrapolated:
        findings.warn("limit_extrapolated", "limit", endurance_limit=at_base.value)
    elif at_base.lower_bound is None if at_base.measured else shown and shown.interval and not shown.interval.lower:
        findings.warn("limit_open_below", "limit")
    if limit and limit.rough:
        findings.warn("prot_exponent_unknown", "limit")
    if limit and limit.origin in ("prot", "ramp") and any(ramp.fracture_stress for ramp in series.ramps):
        findings.note("limit_from_same_ramps", "ramps")
    if limit and limit.origin == "ramp":
        findings.warn("limit_from_curve_alone", "limit")


def credible(estimate: EnduranceLimit | None, evidence: DirectEvidence, findings: Findings) -> EnduranceLimit | None:
    """An estimate from accelerated tests gives way to failures at constant amplitude below it."""
    if estimate and (pool := evidence.refutes_limit(estimate.value)):
        findings.warn("estimate_rejected", "limit", estimate=estimate.value, failed=pool.count, tested=pool.tested)
        return None
    return estimate


def review_staircase_limit(limit: EnduranceLimit, series: Series, findings: Findings) -> None:
    """The series' other specimens are evidence that the staircase has not used."""
    if pool := DirectEvidence.of(series, staircase=False).refutes_limit(limit.value):
        findings.warn("failures_below_estimate", "limit", estimate=limit.value, failed=pool.count, tested=pool.tested)


def in_doubt(origin: str, findings: Findings) -> bool:
    """Whether the tests speak against the limit of that origin."""
    doubts = _DOUBTS_OF_GIVEN if origin == "given" else {"failures_below_estimate"} if origin == "staircase" else set()
    return any(finding.code in doubts for finding in findings)


def review_given_limit(
    given: float,
    measured: EnduranceLimit | None,
    accelerated: EnduranceLimit | None,
    evidence: DirectEvidence,
    findings: Findings,
) -> None:
    """One warning at most, on the most direct evidence."""
    if in_doubt("given", findings):
        return
    pool, lowest = evidence.refutes_limit(given), evidence.lowest_failure
    if measured and _rules_out(measured, given):
        findings.warn("limit_contradicted", "limit", given=given, estimate=measured.value)
    elif pool:
        findings.warn(
            "failures_below_limit", "limit", given=given, failed=pool.count, tested=pool.tested, lowest=lowest
        )
    elif measured:
        findings.note("limit_also_estimated", "limit", given=given, estimate=measured.value)
    elif accelerated and _rules_out(accelerated, given) and abs(accelerated.value / given - 1) > _PROT_BIAS:
        findings.warn("limit_contradicted", "limit", given=given, estimate=accelerated.value)


def _rules_out(measured: EnduranceLimit, given: float) -> bool:
    comparable = not measured.asymptote or given < measured.value
    return comparable and measured.interval is not None and not measured.interval.contains(given)


def review_bracket(given: float, plateau: Plateau, findings: Findings) -> None:
    """Run-outs on a plateau above the given limit say that it is too low, which errs on the safe side."""
    if plateau.shown_by and plateau.bracket and given < plateau.bracket[0] * (1 - LEVEL_TOLERANCE):
        findings.note("runouts_above_limit", "limit", given=given, stress=plateau.bracket[0])
