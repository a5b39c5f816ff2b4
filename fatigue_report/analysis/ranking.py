"""Candidate models on one likelihood scale."""

from dataclasses import dataclass

from fatigue_report.study import HeadlineModel


@dataclass(frozen=True)
class Candidate:
    model: HeadlineModel
    parameters: int
    """How many were estimated, scatter included."""
    log_likelihood: float
    """For the density of ln N."""
    aic: float
    difference: float
    """Its AIC less the smallest."""
    eligible: bool
    """Whether the fit is sound enough to be the headline."""
    reason: str | None = None
    """Why it is not: the message `term.ineligible.<reason>`."""
