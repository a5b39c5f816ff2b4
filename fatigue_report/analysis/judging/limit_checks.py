"""Findings about the endurance limit: how well the tests determine it, and whether they contradict a given one."""

from fatigue_report.analysis.basis.direct_evidence import DirectEvidence
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.limits.plateau import Plateau
from fatigue_report.study import LEVEL_TOLERANCE, Series

# Endurance limits of one batch scatter by a few per cent, so a failure this far under their median is not chance.
_FAR_BELOW = 0.8
# Prot's interval leaves out the error of its exponent, which can be this large.
_PROT_BIAS = 0.1
_DOUBTS = {"implausible_limit", "limit_contradicted", "failures_below_limit", "failures_below_estimate"}


def review_limit(series: Series, limit: EnduranceLimit | None, plateau: Plateau, findings: Findings) -> None:
    for model, fit in plateau.fits.items():
        for name in fit.health.on_bound:
            used = limit is not None and limit.origin == model
            (findings.warn if used else findings.note)(f"{name}_vanishes", "limit", model=model)
    if plateau.bracket and not (limit and limit.origin in plateau.limits):
        report = findings.warn if limit is None and plateau.shown_by else findings.note
        report("limit_bracketed", "limit", lower=plateau.bracket[0], upper=plateau.bracket[1])
    if limit is None:
        findings.note("limit_not_established" if plateau.limits or plateau.bracket else "no_endurance_limit", "limit")
    elif limit.extrapolated:
        findings.warn("limit_extrapolated", "limit", endurance_limit=limit.value)
    elif limit.interval and limit.interval.lower is None:
        findings.warn("limit_open_below", "limit")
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


def in_doubt(findings: Findings) -> bool:
    """Whether the tests speak against the limit that is in use."""
    return any(finding.code in _DOUBTS for finding in findings)


def review_given_limit(
    given: float,
    measured: EnduranceLimit | None,
    accelerated: EnduranceLimit | None,
    evidence: DirectEvidence,
    findings: Findings,
) -> None:
    """One warning at most, on the most direct evidence."""
    if in_doubt(findings):
        return
    pool, lowest = evidence.refutes_limit(given), evidence.lowest_failure
    if lowest < _FAR_BELOW * given:
        pool = pool or evidence.against(given)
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
