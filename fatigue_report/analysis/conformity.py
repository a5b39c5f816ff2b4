"""Verdicts on requirements, each under its decision rule."""

from dataclasses import dataclass
from typing import Literal

from fatigue_report.study import DecisionRule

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
