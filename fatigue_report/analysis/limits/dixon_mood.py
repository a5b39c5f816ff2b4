"""The mean and the deviation of the endurance limit from an up-and-down test, by Dixon and Mood's sums."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.tallies import LevelTally, even_step, require_both_outcomes


@dataclass(frozen=True)
class DixonMood:
    mean: float
    sd: float
    approximate: bool
    """D ≤ 0.3, where the deviation is only taken as 0.53 of the step."""
    outcome: Literal["failure", "runout"]
    """The rarer outcome, which the sums count."""
    lowest_stress: float
    """S0, its lowest level."""
    step: float
    count: int
    """Σn"""
    A: int
    """Σi·n"""
    B: int
    """Σi²·n"""
    D: float
    """(B·Σn − A²)/(Σn)²"""


def dixon_mood(tallies: Sequence[LevelTally]) -> DixonMood:
    """Dixon and Mood, Journal of the American Statistical Association 43 (241), 1948.

    The levels of the rarer outcome (failures on a tie) are numbered i from its lowest, S0, with the step d.
    The mean is S0 + d(A/Σn − ½) for failures and S0 + d(A/Σn + ½) for run-outs. The deviation is 1.62·d·(D + 0.029)
    if D > 0.3, and otherwise 0.53·d. Raises `Unsupported` unless the counts are those of an up-and-down test.
    """
    rising = sorted(tallies, key=lambda tally: tally.stress)
    require_both_outcomes(rising)
    step = even_step(rising)
    if step is None:
        raise Unsupported("staircase_uneven_steps")
    failures, runouts = [tally.failures for tally in rising], [tally.runouts for tally in rising]
    # Each way down between two levels is a failure and each way up a run-out, so their counts go together.
    crossings = pairwise([(0, 0), *zip(failures, runouts, strict=True), (0, 0)])
    if any(abs(down - up) > 1 for (_, up), (down, _) in crossings):
        raise Unsupported("staircase_not_up_and_down")
    by_failures = sum(failures) <= sum(runouts)
    counts = failures if by_failures else runouts
    first = next(index for index, count in enumerate(counts) if count)
    total, a, b = (sum(i**power * count for i, count in enumerate(counts[first:])) for power in range(3))
    variance = (b * total - a * a) / total**2
    return DixonMood(
        mean=rising[first].stress + step * (a / total + (-0.5 if by_failures else 0.5)),
        sd=1.62 * step * (variance + 0.029) if variance > 0.3 else 0.53 * step,
        approximate=variance <= 0.3,
        outcome="failure" if by_failures else "runout",
        lowest_stress=rising[first].stress,
        step=step,
        count=total,
        A=a,
        B=b,
        D=variance,
    )
