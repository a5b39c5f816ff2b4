"""Verdicts on requirements, each under its decision rule."""

import math
from dataclasses import dataclass
from typing import Literal

from fatigue_report.analysis.basis.direct_evidence import DirectEvidence, Pool
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.fit import Fit
from fatigue_report.analysis.basis.life_model import Design
from fatigue_report.analysis.judging.design_values import (
    beyond_tests,
    horizontal_branch,
    life_rows,
    outside,
    strength_rows,
)
from fatigue_report.analysis.limits.staircase import Staircase
from fatigue_report.study import LEVEL_TOLERANCE, DecisionRule, Requirement, Series

Decision = Literal["conforms", "does_not_conform", "undecided"]


@dataclass(frozen=True)
class Verdict:
    """Values are in cycles for a life, where math.inf is an unlimited one, and otherwise in MPa."""

    kind: Literal["endurance_limit", "life", "strength"]
    rule: DecisionRule
    """Its sentence is the message `term.rule.<rule>`."""
    stress: float
    cycles: float | None
    required: float
    estimate: float | None
    """The median."""
    lower_bound: float | None
    """Of the median for an endurance limit; of the value at the survival probability for a life or a strength."""
    compared: float | None
    """The one of the two that the decision rests on; None when neither could be used."""
    decision: Decision
    reason: str
    """Its sentence is the message `term.verdict_reason.<reason>`."""


@dataclass(frozen=True)
class _Evidence:
    estimate: float | None = None
    lower_bound: float | None = None
    extrapolated: bool = False
    given: bool = False
    """It rests on a value or a curve that was not measured in these tests."""


@dataclass(frozen=True)
class Grounds:
    """All that a verdict may rest on."""

    series: Series
    design: Design | None
    fit: Fit | None
    """The headline curve, which serves only where there is no design."""
    limit: EnduranceLimit | None
    limit_in_doubt: bool
    staircase: Staircase | None
    evidence: DirectEvidence


def judge(requirement: Requirement, grounds: Grounds) -> Verdict:
    stress, cycles = requirement.stress, requirement.cycles
    required = cycles if requirement.kind == "life" and cycles else stress
    evidence = _evidence(requirement, grounds)
    decision, reason, compared = _decide(requirement.rule, required, evidence)
    on_limit = requirement.kind != "life" and grounds.limit is not None and evidence.estimate == grounds.limit.value
    if decision != "undecided" and on_limit and grounds.limit_in_doubt:
        decision, reason, compared = "undecided", "contradicted", None
    if overruled := _by_specimens(requirement, decision, grounds):
        (decision, reason), compared = overruled, None
    return Verdict(
        requirement.kind,
        requirement.rule,
        stress,
        cycles,
        required,
        evidence.estimate,
        evidence.lower_bound,
        compared,
        decision,
        reason,
    )


def _evidence(requirement: Requirement, grounds: Grounds) -> _Evidence:
    stress, cycles, limit, base = requirement.stress, requirement.cycles, grounds.limit, grounds.series.test_base
    if requirement.kind == "endurance_limit":
        return _of_limit(limit)
    if cycles is None:
        raise ValueError("a required life or strength needs its cycles")
    at_base = requirement.kind == "strength" and base is not None and math.isclose(cycles, base)
    if at_base and grounds.staircase and limit and limit.origin == "staircase":
        # The strength at its base is just what a staircase measures.
        probit = grounds.staircase.probit
        return _Evidence(limit.value, probit.lower_tolerance if probit else None, limit.extrapolated)
    if grounds.design:
        return (_life if requirement.kind == "life" else _strength)(grounds.design, stress, cycles, limit)
    return _of_curve(grounds.fit, stress, cycles if requirement.kind == "strength" else None, limit)


def _by_specimens(requirement: Requirement, decision: Decision, grounds: Grounds) -> tuple[Decision, str] | None:
    """The specimens' own outcomes block a verdict that they contradict, and may settle one that no model could."""
    cycles = None if requirement.kind == "endurance_limit" else requirement.cycles
    against = grounds.evidence.against(requirement.stress, cycles)
    in_favour = grounds.evidence.in_favour(requirement.stress, cycles) if cycles else Pool()
    if decision != "undecided":
        contrary = against if decision == "conforms" else in_favour
        # A model fitted to all the tests outweighs a short run at one level, which happens by chance.
        blocked = contrary.significant if grounds.design and cycles else contrary.telling
        return ("undecided", "contradicted") if blocked else None
    if against.significant and not in_favour.telling:
        return "does_not_conform", "specimens_fail"
    options = grounds.series.options
    unbroken_run = in_favour.count == in_favour.tested and options.survival**in_favour.count <= 1 - options.confidence
    enough = in_favour.significant if requirement.rule == "estimate" else unbroken_run
    return ("conforms", "specimens_meet") if enough and not against.telling else None


def _decide(rule: DecisionRule, required: float, evidence: _Evidence) -> tuple[Decision, str, float | None]:
    estimate, bound = evidence.estimate, evidence.lower_bound
    # A value that equals the requirement meets it, whatever the last digit of a float says.
    least = required * (1 - 1e-12)
    if estimate is None:
        return "undecided", "no_estimate", None
    if evidence.extrapolated:
        return "undecided", "extrapolated", None
    if evidence.given and rule == "lower_bound":
        return "undecided", "not_measured", None
    if estimate < least:
        return "does_not_conform", "given_fails" if evidence.given else "estimate_fails", estimate
    if rule == "estimate":
        return "conforms", "given_meets" if evidence.given else "estimate_meets", estimate
    if bound is None:
        return "undecided", "no_bound", None
    return ("conforms", "bound_meets", bound) if bound >= least else ("undecided", "bound_fails", bound)


def _of_limit(limit: EnduranceLimit | None) -> _Evidence:
    if limit is None:
        return _Evidence()
    return _Evidence(limit.value, limit.lower_bound, limit.extrapolated, given=not limit.estimated)


def _life(design: Design, stress: float, cycles: float, limit: EnduranceLimit | None) -> _Evidence:
    model, basis, value = design.life_model, design.design_basis, limit.value if limit else None
    (row,) = life_rows(model, basis, [stress], value)
    # At σR itself half of the specimens never fail, which a sloping line does not describe.
    off_line = stress <= horizontal_branch(model, value) * (1 + LEVEL_TOLERANCE)
    untested_life = beyond_tests(min(cycles, row.median_cycles), basis)
    return _Evidence(
        row.median_cycles, row.lower_cycles, outside(stress, basis.stress_range) or off_line or untested_life
    )


def _strength(design: Design, stress: float, cycles: float, limit: EnduranceLimit | None) -> _Evidence:
    basis = design.design_basis
    (row,) = strength_rows(design.life_model, basis, [cycles], limit.value if limit else None)
    if row.at_limit and limit:
        # The limit's own bound is of its median, not of the stress that the wanted share survives.
        return _Evidence(limit.value, None, row.extrapolated or limit.extrapolated, given=not limit.estimated)
    # At a tested stress the question is that of the life there, wherever the median strength lies.
    untested = outside(stress, basis.stress_range) or beyond_tests(cycles, basis)
    return _Evidence(row.median_stress, row.lower_stress, row.extrapolated and untested)


def _of_curve(fit: Fit | None, stress: float, cycles: float | None, limit: EnduranceLimit | None) -> _Evidence:
    """The life at `stress`, or the strength at `cycles` if they are given, from a curve without scatter."""
    if fit is None:
        return _Evidence()
    floor, published = limit.value if limit else 0, fit.count is None
    if cycles is not None:
        stress = fit.curve.strength(cycles)
        if limit and stress < floor:
            return _Evidence(floor, given=published or not limit.estimated)
    extrapolated = stress < floor or (fit.stress_range is not None and outside(stress, fit.stress_range))
    estimate = fit.curve.life(stress) if cycles is None else stress
    return _Evidence(estimate if estimate > 0 else None, None, extrapolated, given=published)
