"""Verdicts on requirements. Each is a claim that a share of the specimens outlives a life at a stress.

It conforms when the value that its rule names meets it, the tests reach that stress and life, and the specimens do not
speak against it. Where no value can settle it, the specimens' outcomes may.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from fatigue_report.analysis.judging.further_tests import FurtherTests, further_tests
from fatigue_report.analysis.judging.grounds import Claim, Grounds, Value
from fatigue_report.study import LEVEL_TOLERANCE, DecisionRule, Requirement

Decision = Literal["conforms", "does_not_conform", "undecided"]

# A value that equals the requirement meets it, whatever the last digit of a float says.
_EQUAL = 1 - 1e-12


@dataclass(frozen=True)
class Verdict:
    """Values are in cycles for a life, where math.inf is an unlimited one, and otherwise in the series' unit."""

    kind: str
    """The requirement's."""
    rule: DecisionRule
    stress: float
    cycles: float | None
    required: float
    estimate: float | None
    """The median."""
    lower_bound: float | None
    """By the headline model alone: of the median for an endurance limit, and otherwise at the survival probability."""
    compared: float | None
    """`decisive`, except that `lower_bound` stands for the guarded bound where both give the same decision."""
    decision: Decision
    reason: str
    """Its sentence is the message `term.verdict_reason.<reason>`."""
    guarded_bound: float | None = None
    """Under `lower_bound`: the least bound of every shape and scatter that the data leave plausible."""
    decisive: float | None = None
    """The one value that was compared: the estimate or the guarded bound. None when neither could be used."""
    assumed_model: str | None = None
    """The model that the verdict takes on trust, because the spec names it."""
    further_tests: FurtherTests | None = None

    @property
    def decisive_is(self) -> Literal["bound", "given", "median"]:
        return "bound" if "bound" in self.reason else "given" if "given" in self.reason else "median"

    @property
    def unlimited(self) -> bool:
        return self.decisive == math.inf

    @property
    def rule_key(self) -> str:
        """The message that states its rule."""
        return f"term.rule.{self.rule}"


class _Ruling(NamedTuple):
    decision: Decision
    reason: str
    value: float | None = None


def judge(requirement: Requirement, grounds: Grounds) -> Verdict:
    claim, value = grounds.claim(requirement), grounds.value(requirement)
    required = requirement.cycles if requirement.kind == "life" and requirement.cycles else requirement.stress
    ruling = _by_evidence(_by_value(requirement.rule, required, value), claim, value, grounds)
    decision, reason, decisive = ruling
    agreeing = value.lower_bound and (value.lower_bound >= required * _EQUAL) == (decision == "conforms")
    return Verdict(
        requirement.kind,
        requirement.rule,
        requirement.stress,
        requirement.cycles,
        required,
        value.estimate,
        value.lower_bound,
        value.lower_bound if reason in ("bound_meets", "bound_fails") and agreeing else decisive,
        decision,
        reason,
        value.guarded_bound if requirement.rule == "lower_bound" else None,
        decisive,
        value.assumed_model if decisive else None,
    )


def advised(verdict: Verdict, requirement: Requirement, grounds: Grounds) -> Verdict:
    """With the further tests that may settle it, if it is undecided."""
    if verdict.decision != "undecided":
        return verdict
    return replace(verdict, further_tests=further_tests(requirement, grounds))


def _by_value(rule: DecisionRule, required: float, value: Value) -> _Ruling:
    estimate, bound, least = value.estimate, value.guarded_bound, required * _EQUAL
    if estimate is None:
        return _Ruling("undecided", "no_estimate")
    if value.extrapolated:
        return _Ruling("undecided", "extrapolated")
    if value.given and rule == "lower_bound":
        return _Ruling("undecided", "not_measured")
    if estimate < least:
        return _Ruling("does_not_conform", "given_fails" if value.given else "estimate_fails", estimate)
    if rule == "estimate" and not value.rough:
        return _Ruling("conforms", "given_meets" if value.given else "estimate_meets", estimate)
    if bound is None:
        return _Ruling("undecided", "no_bound")
    rough = "rough_" if rule == "estimate" else ""
    if bound < least:
        return _Ruling("undecided", f"{rough}bound_fails", bound)
    return _Ruling("conforms", f"{rough}bound_meets", bound)


def _by_evidence(ruling: _Ruling, claim: Claim, value: Value, grounds: Grounds) -> _Ruling:
    """The specimens block a ruling that they do not support, and may settle a claim that no value could."""
    evidence, stress, cycles = grounds.evidence, claim.stress, claim.cycles
    covered = stress <= evidence.stress_covered(cycles) * (1 + LEVEL_TOLERANCE)
    compared = ruling.value is not None or ruling.reason == "no_bound"
    if compared and value.in_doubt:
        ruling = _Ruling("undecided", "contradicted")
    elif compared and value.measured and ruling.decision != "does_not_conform" and not covered:
        ruling = _Ruling("undecided", "not_reached")
    if ruling.decision != "undecided":
        conforms = ruling.decision == "conforms"
        contrary = evidence.against(stress, cycles, claim.survival) if conforms else evidence.in_favour(stress, cycles)
        # A curve fitted to all the tests outweighs a short run at one level, which happens by chance.
        blocked = contrary.significant if value.on_curve else contrary.telling
        return _Ruling("undecided", "contradicted") if blocked else ruling
    if evidence.against(stress, cycles).significant and not evidence.in_favour(stress, cycles).telling:
        return _Ruling("does_not_conform", "specimens_fail")
    proven = evidence.in_favour(stress, cycles, claim.survival).p <= claim.risk
    if proven and not evidence.against(stress, cycles, claim.survival).telling:
        return _Ruling("conforms", "specimens_meet")
    return ruling
