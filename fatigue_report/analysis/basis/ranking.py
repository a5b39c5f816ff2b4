"""Candidate models on one likelihood scale."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from fatigue_report.study import HeadlineModel

# By how much less AIC another model is worth a note, and a warning.
BETTER_AIC, FAR_BETTER_AIC = 4, 10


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

    @classmethod
    def of(cls, model: HeadlineModel, parameters: int, log_likelihood: float, reason: str | None = None) -> "Candidate":
        return cls(model, parameters, log_likelihood, 2 * parameters - 2 * log_likelihood, 0, reason is None, reason)


def rank(candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    """By rising AIC = 2·parameters − 2·ℓ. All must have been fitted to the same specimens."""
    # Rounding keeps the given order of models that fit equally well, as every line does through two levels.
    ordered = sorted(candidates, key=lambda one: round(one.aic, 6))
    return tuple(replace(one, difference=max(one.aic - ordered[0].aic, 0)) for one in ordered)
