"""Findings about the endurance limit: how well the tests determine it, and whether they contradict a given one."""

import numpy as np
from scipy import special

from fatigue_report.analysis.curve_fits import Lives
from fatigue_report.analysis.curves import Floats
from fatigue_report.analysis.findings import Findings
from fatigue_report.analysis.limit import EnduranceLimit
from fatigue_report.analysis.plateau import Plateau
from fatigue_report.analysis.staircase import Staircase
from fatigue_report.study import LEVEL_TOLERANCE, Series

# Endurance limits of one batch scatter by a few per cent, so a failure this far under their median is not chance.
_FAR_BELOW = 0.8
_SIGNIFICANCE = 0.05


def review_limit(series: Series, limit: EnduranceLimit | None, plateau: Plateau, findings: Findings) -> None:
    for model in plateau.limits:
        fit = plateau.fit(model)
        for name in fit.health.on_bound if fit else ():
            used = limit is not None and limit.origin == model
            (findings.warn if used else findings.note)(f"{name}_vanishes", "limit", model=model)
    if plateau.bracket and not (limit and limit.origin in plateau.limits):
        report = findings.warn if limit is None and plateau.shown_by else findings.note
        report("limit_bracketed", "limit", lower=plateau.bracket[0], upper=plateau.bracket[1])
    if limit is None:
        findings.note("no_endurance_limit", "limit")
    elif limit.extrapolated:
        findings.warn("limit_extrapolated", "limit", endurance_limit=limit.value)
    elif limit.interval and limit.interval.lower is None:
        findings.warn("limit_open_below", "limit")
    if limit and limit.origin in ("prot", "ramp") and any(ramp.fracture_stress for ramp in series.ramps):
        findings.note("limit_from_same_ramps", "ramps")


def review_given_limit(
    given: float, measured: EnduranceLimit | None, lives: Lives, staircase: Staircase | None, findings: Findings
) -> None:
    """One warning at most, on the most direct evidence."""
    if any(finding.code == "implausible_limit" for finding in findings):
        return
    if measured and _rules_out(measured, given):
        findings.warn("limit_contradicted", "limit", given=given, estimate=measured.value)
        return
    stress, failures, runouts = _outcomes(lives, staircase)
    below = stress <= given * (1 + LEVEL_TOLERANCE)
    failed, tested = int(failures[below].sum()), int((failures + runouts)[below].sum())
    # At or under a median limit a specimen fails with the probability ½ at most.
    too_many = failed > 0 and special.bdtrc(failed - 1, tested, 0.5) < _SIGNIFICANCE
    if too_many or failures[stress < _FAR_BELOW * given].any():
        lowest = float(stress[failures > 0].min())
        findings.warn("failures_below_limit", "limit", given=given, failed=failed, tested=tested, lowest=lowest)
    elif measured:
        findings.note("limit_also_estimated", "limit", given=given, estimate=measured.value)


def _rules_out(measured: EnduranceLimit, given: float) -> bool:
    # The random limit is an asymptote: the strength at any test base lies above it.
    comparable = measured.origin != "random_limit" or given < measured.value
    return comparable and measured.interval is not None and not measured.interval.contains(given)


def review_bracket(given: float, plateau: Plateau, findings: Findings) -> None:
    """Run-outs on a plateau above the given limit say that it is too low, which errs on the safe side."""
    if plateau.shown_by and plateau.bracket and given < plateau.bracket[0] * (1 - LEVEL_TOLERANCE):
        findings.note("runouts_above_limit", "limit", given=given, stress=plateau.bracket[0])


def _outcomes(lives: Lives, staircase: Staircase | None) -> Floats:
    """Rows of stress, failures and run-outs."""
    runouts = lives.sample.stress[~lives.sample.failed].tolist()
    rows = [
        (stress, count, 0) for stress, count in zip(lives.sums.stress.tolist(), lives.sums.count.tolist(), strict=True)
    ]
    rows += [(stress, 0, 1) for stress in runouts]
    rows += [(tally.stress, tally.failures, tally.runouts) for tally in (staircase.tallies if staircase else ())]
    return np.array(rows, dtype=float).reshape(-1, 3).T
