"""Warns when leaving out one specimen changes a verdict.

A whole analysis for each specimen would be slow. So the guard's quick bounds pick the likeliest few, and only those are
analysed again: a warning is always true, though one may be missed.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from fatigue_report.analysis.basis.direct_evidence import DirectEvidence
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.judging.conformity import Verdict
from fatigue_report.analysis.judging.grounds import Claim, Grounds
from fatigue_report.analysis.judging.guard import Guard
from fatigue_report.analysis.judging.outcome_bound import Outcomes
from fatigue_report.analysis.lines.curve_fits import Lives
from fatigue_report.study import Series, Specimen

# Among more specimens than this, one decides only what is a toss-up anyway.
_MOST_SPECIMENS = 100
_MOST_TRIED = 4
# The share of a verdict's margin that a specimen must seem to take for it to be tried.
_SUSPECT = 0.6
# The deviance that stands for the estimate itself where the likelihood is flat at its top.
_AT_THE_TOP = 0.05


def review_influence(
    grounds: Grounds, verdicts: Sequence[Verdict], judge_all: Callable[[Series], Sequence[Verdict]], findings: Findings
) -> None:
    series = grounds.series
    tests = [one for one in (*series.specimens, *series.staircase) if one.counts]
    if not verdicts or not 1 < len(tests) <= _MOST_SPECIMENS:
        return
    claims = [grounds.claim(requirement) for requirement in series.requirements]
    margins, risks = _margins(grounds.guard, claims, verdicts), []
    for specimen in _extremes(tests):
        rest = _without(series, specimen)
        guard = replace(grounds.guard, series=rest, lives=Lives.of(rest), evidence=DirectEvidence.of(rest))
        with np.errstate(divide="ignore", invalid="ignore"):
            taken = np.nan_to_num(1 - _margins(guard, claims, verdicts) / margins)
        risks.append((round(float(taken.max()), 6), specimen, rest))
    suspects = sorted((one for one in risks if one[0] > _SUSPECT), key=lambda one: -one[0])
    unchanged = dict(enumerate(verdicts))
    for _, specimen, rest in suspects[:_MOST_TRIED]:
        for index, other in enumerate(judge_all(rest) if unchanged else ()):
            if index in unchanged and other.decision != unchanged[index].decision:
                del unchanged[index]
                values = {"number": index + 1, "specimen": specimen.id, "stress": specimen.stress}
                findings.warn("verdict_hangs_on_one", "conformity", **values, decision=other.decision)


def _extremes(tests: Sequence[Specimen]) -> list[Specimen]:
    """The shortest and the longest test at each stress. The others move a verdict less."""
    ordered = sorted(tests, key=lambda one: (one.stress, one.outcome, one.cycles or 0, one.id))
    chosen = []
    for _, same in groupby(ordered, lambda one: one.stress):
        first, *others = same
        alike = not others or (others[-1].outcome, others[-1].cycles) == (first.outcome, first.cycles)
        chosen += [first] if alike else [first, others[-1]]
    return chosen


def _without(series: Series, specimen: Specimen) -> Series:
    kept = {
        name: tuple(one for one in getattr(series, name) if one is not specimen) for name in ("specimens", "staircase")
    }
    return series.model_copy(update=kept)


def _margins(guard: Guard, claims: Sequence[Claim], verdicts: Sequence[Verdict]) -> np.ndarray:
    """Quick measures of how far each claim is from another verdict. A change of sign suggests one."""
    evidence, confidence, margins = guard.evidence, guard.series.options.confidence, []
    for claim, verdict in zip(claims, verdicts, strict=True):
        at, on_curve, by_outcomes = np.array([claim.stress]), [-1.0, -1.0], [-1.0, -1.0]
        if verdict.kind != "endurance_limit" and claim.cycles and guard.curves:
            bound = guard.curves.lower_bound(at, claim.survival, confidence) if verdict.rule == "lower_bound" else at
            on_curve = [float(lg_life[0]) - math.log10(claim.cycles) for lg_life in (guard.curves.median(at), bound)]
        tallies = evidence.tallies(claim.cycles)
        near_base = verdict.kind == "endurance_limit" or (claim.cycles or 0) * 10 > (evidence.base or math.inf)
        if near_base and any(tally.runouts for tally in tallies):
            ends = Outcomes(tallies, 0.5).least(_AT_THE_TOP), Outcomes(tallies, claim.survival).lower_bound(confidence)
            by_outcomes = [(end or 0) / claim.stress - 1 for end in ends]
        pools = [pool(claim.stress, claim.cycles, claim.survival) for pool in (evidence.against, evidence.in_favour)]
        flags = [
            *(flag for pool in pools for flag in (pool.significant, pool.telling)),
            evidence.stress_covered(claim.cycles) >= claim.stress,
            bool((evidence.stress <= claim.stress).any()),
            bool(verdict.kind != "life" and verdict.estimate and evidence.refutes_limit(verdict.estimate)),
        ]
        margins += [*on_curve, *by_outcomes, *(1 if flag else -1 for flag in flags)]
    return np.maximum(margins, -10)
