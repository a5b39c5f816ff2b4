"""The endurance limit from run-outs and from a staircase."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.tallies import LevelTally, tally_levels
from fatigue_report.analysis.limits import bilinear, random_limit
from fatigue_report.analysis.limits import dixon_mood as _dixon_mood
from fatigue_report.analysis.limits import probit as _probit
from fatigue_report.methods.arguments import sample_of
from fatigue_report.study import Tally


def fit_bilinear(
    stress: ArrayLike, cycles: ArrayLike, failed: ArrayLike, *, confidence: float = 0.95
) -> bilinear.Bilinear:
    """A power curve with a horizontal branch, by maximum likelihood."""
    return bilinear.Bilinear.fit(sample_of(stress, cycles, failed), confidence=confidence)


def fit_random_limit(
    stress: ArrayLike, cycles: ArrayLike, failed: ArrayLike, *, confidence: float = 0.95
) -> random_limit.RandomLimit:
    """The Weibull equation in which each specimen has its own limit (Pascual and Meeker, 1999)."""
    return random_limit.RandomLimit.fit(sample_of(stress, cycles, failed), confidence=confidence)


def _tallies(stress: Sequence[float], failed: Sequence[bool]) -> tuple[LevelTally, ...]:
    rows = (
        Tally(stress=one, failures=int(broke), runouts=1 - int(broke))
        for one, broke in zip(stress, failed, strict=True)
    )
    return tally_levels((row.stress, row.failures, row.runouts) for row in rows)


def dixon_mood(stress: Sequence[float], failed: Sequence[bool]) -> _dixon_mood.DixonMood:
    """The mean and the deviation of the endurance limit from a staircase test with even steps."""
    return _dixon_mood.dixon_mood(_tallies(stress, failed))


def fit_probit(
    stress: Sequence[float], failed: Sequence[bool], *, confidence: float = 0.95, survival: float = 0.9
) -> _probit.Probit:
    """The same by maximum likelihood, for any steps and any order."""
    return _probit.fit_probit(_tallies(stress, failed), confidence=confidence, survival=survival)
