"""Which further tests are the most likely to settle an undecided verdict."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.judging.grounds import Claim, Grounds
from fatigue_report.study import Requirement

_COUNTS = (3, 5, 8, 12, 20)


@dataclass(frozen=True)
class FurtherTests:
    """So many specimens at the required stress, which is where each one tells the most."""

    count: int
    stress: float
    to_failure: bool
    """Their lives are wanted. Otherwise they stop at `cycles`, and the requirement conforms if none fails."""
    cycles: float | None = None
    """None also for an endurance limit whose base is not known."""
    promising: bool = True
    """False when the present estimate falls short at the survival that is claimed."""

    @property
    def form(self) -> str:
        """Its sentence is the message `conformity.further.<form>`."""
        if not self.promising:
            return "unpromising"
        return "to_failure" if self.to_failure else "to_cycles" if self.cycles else "to_base"


def further_tests(requirement: Requirement, grounds: Grounds) -> FurtherTests | None:
    claim = grounds.claim(requirement)
    if requirement.kind == "detail_category":
        return _near_life(claim, grounds)
    value = grounds.value(requirement)
    unbroken, promising = _unbroken_run(claim, grounds), not _refuted(claim, grounds)
    if value.on_curve and grounds.design and claim.cycles:
        expected = grounds.design.life_model.quantile(np.array([claim.stress]), 1 - claim.survival)[0]
        promising = promising and bool(expected > math.log10(claim.cycles))
        enough = (count for count in _COUNTS if count < unbroken and _would_settle(count, claim, grounds))
        if promising and (count := next(enough, None)):
            return FurtherTests(count, claim.stress, to_failure=True)
    elif value.estimate and requirement.kind != "life":
        promising = promising and (value.estimate > claim.stress or value.extrapolated)
    return FurtherTests(unbroken, claim.stress, False, claim.cycles, promising)


def _near_life(claim: Claim, grounds: Grounds) -> FurtherTests | None:
    """A level of failures about the claim's life, for a claim that is about a whole curve through it."""
    if grounds.fit is None or claim.cycles is None or (stress := grounds.fit.curve.strength(claim.cycles)) <= 0:
        return None
    return FurtherTests(_COUNTS[1], float(f"{stress:.2g}"), to_failure=True)


def _refuted(claim: Claim, grounds: Grounds) -> bool:
    return grounds.evidence.against(claim.stress, claim.cycles, claim.survival).telling


def _unbroken_run(claim: Claim, grounds: Grounds) -> int:
    """How many more must reach the life for the outcomes alone to prove the claim."""
    pool = grounds.evidence.in_favour(claim.stress, claim.cycles, claim.survival)
    most = math.ceil(math.log(claim.risk) / math.log(claim.survival))
    # Each failure in the pool lengthens the run by less than a run of its own.
    failed = pool.tested - pool.count
    more = np.arange(1, most * (failed + 1) + 1)
    return int(more[np.argmax(special.betainc(pool.count + more, failed + 1, claim.survival) <= claim.risk)])


def _would_settle(count: int, claim: Claim, grounds: Grounds) -> bool:
    """Whether the guarded bound would meet the claim if the new lives came out as the headline curve expects."""
    if grounds.design is None or claim.cycles is None:
        return False
    at, shares = np.array([claim.stress]), (np.arange(count) + 0.5) / count
    lives: Floats = np.concatenate([grounds.design.life_model.quantile(at, share) for share in shares.tolist()])
    # Tests far longer than any so far are no advice.
    if not lives.max() < math.log10(3 * max(grounds.design.design_basis.longest_cycles or math.inf, claim.cycles)):
        return False
    curves = grounds.guard.curves_of(grounds.guard.points.with_failures(claim.stress, lives))
    if curves is None:
        return False
    confidence = grounds.series.options.confidence
    return bool(curves.lower_bound(at, claim.survival, confidence)[0] >= math.log10(claim.cycles))
