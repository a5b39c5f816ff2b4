"""What the specimens say by themselves, with no curve, of the claim that a share of them outlives N cycles at a stress.

A specimen that failed at a stress would have failed at a higher one, and one that survived would have at a lower.
So the tests are pooled from the claimed stress outwards, and each pool is set against the share that is claimed.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.sample import level_stress
from fatigue_report.analysis.basis.tallies import LevelTally, tally_levels
from fatigue_report.study import LEVEL_TOLERANCE, Series

SIGNIFICANCE = 0.05
# So many alike are too few for significance, and too many to pass over.
_UNANIMOUS = 3
# In lg σ: the endurance limits of one batch seldom scatter by more than these 9 %.
_WIDE_SCATTER = 0.0375
# A counter that was stopped this close to the base has reached it.
_NEARLY = 0.99


@dataclass(frozen=True)
class Pool:
    """Of `tested` specimens, `count` went one way. So many would with the probability `p` if the claim just held."""

    count: int = 0
    tested: int = 0
    p: float = 1.0

    @property
    def significant(self) -> bool:
        return self.p < SIGNIFICANCE

    @property
    def telling(self) -> bool:
        return self.significant or self.count == self.tested >= _UNANIMOUS


def _strongest(distance: Floats, one_way: Floats, other_way: Floats, chance: Floats | float) -> Pool:
    """The least likely of the pools that grow with the distance. `chance` is a specimen's of going the one way."""
    if not one_way.any():
        return Pool()
    _, level = np.unique(distance, return_inverse=True)
    weights = (one_way, one_way + other_way, (one_way + other_way) * chance)
    count, tested, expected = (np.bincount(level, each).cumsum() for each in weights)
    tail = special.betainc(np.maximum(count, 1), tested - count + 1, expected / np.maximum(tested, 1))
    p = np.where(count > 0, tail, 1)
    best = int(np.argmin(p))
    return Pool(int(count[best]), int(tested[best]), float(p[best]))


def _base_reached(stated: float | None, runouts: list[float | None], longest_failure: float) -> float | None:
    """The stated base, unless every run-out fell short of it. Otherwise the run-outs' usual life, to two digits."""
    lives = sorted(life for life in runouts if life)
    if not lives or len(lives) < len(runouts) or (stated and lives[-1] >= _NEARLY * stated):
        return stated
    lives = [life for life in lives if life >= longest_failure] or lives
    usual = lives[len(lives) // 2] / _NEARLY
    digit = 10.0 ** (math.floor(math.log10(usual)) - 1)
    return math.floor(usual / digit) * digit


@dataclass(frozen=True, eq=False)
class DirectEvidence:
    """Each row's specimens are known to have outlived `survived` cycles, and to have failed by `failed`.

    Where a method's `cycles` is None, the life is unlimited: every run-out has reached it, and no failure.
    """

    stress: Floats
    count: Floats
    survived: Floats
    failed: Floats
    """NaN for run-outs; infinite for failures whose lives are not known."""
    base: float | None
    """The life at which the tests were stopped."""
    longest_failure: float
    """Infinite for sums per level, which hold lives without telling them."""

    @classmethod
    def of(cls, series: Series, *, staircase: bool = True) -> "DirectEvidence":
        stated = series.test_base
        steps, tallies = (series.staircase, series.tallies) if staircase else ((), ())
        tests = [one for one in (*series.specimens, *steps) if one.counts]
        failures = [one for one in tests if one.outcome == "failure"]
        runouts = [(level_stress(one), 1, one.cycles) for one in tests if one.outcome == "runout"]
        runouts += [(tally.stress, tally.runouts, None) for tally in tallies if tally.runouts]
        longest = max((one.cycles or 0 for one in failures), default=0)
        base = _base_reached(stated, [row[2] for row in runouts], longest)
        rows = [(level_stress(one), 1, one.cycles or 0, one.cycles or stated or math.inf) for one in failures]
        rows += [(tally.stress, tally.failures, 0, stated or math.inf) for tally in tallies if tally.failures]
        rows += [(level.stress, level.count, 0, math.inf) for level in series.levels]
        for stress, count, cycles in runouts:
            life = cycles or stated or 0
            rows.append((stress, count, max(life, base) if base and life >= _NEARLY * base else life, math.nan))
        stresses, counts, survived, failed = np.array(rows, dtype=float).reshape(-1, 4).T
        return cls(stresses, counts, survived, failed, base, math.inf if series.levels else longest)

    def outcomes(self, cycles: float | None) -> tuple[Floats, Floats]:
        """How many of each row fell short of the life, and how many reached it."""
        runout = np.isnan(self.failed)
        if cycles is None:
            return self.count * ~runout, self.count * runout
        reached = self.survived >= cycles
        return self.count * (~reached & (self.failed <= cycles)), self.count * reached

    def tallies(self, cycles: float | None) -> tuple[LevelTally, ...]:
        """The outcomes at that life, by falling level."""
        short, reached = (counts.astype(int).tolist() for counts in self.outcomes(cycles))
        return tally_levels(zip(self.stress.tolist(), short, reached, strict=True))

    def against(self, stress: float, cycles: float | None = None, survival: float = 0.5) -> Pool:
        """The failures short of the life, at or below the stress."""
        kept = self.stress <= stress * (1 + LEVEL_TOLERANCE)
        short, reached = self.outcomes(cycles)
        return _strongest(-self.stress[kept], short[kept], reached[kept], 1 - survival)

    def in_favour(self, stress: float, cycles: float | None, survival: float = 0.5) -> Pool:
        """The specimens that reached the life, at or above the stress."""
        kept = self.stress >= stress * (1 - 1e-12)
        short, reached = self.outcomes(cycles)
        return _strongest(self.stress[kept], reached[kept], short[kept], survival)

    def refutes_limit(self, limit: float) -> Pool | None:
        """The failures that a median limit cannot explain even with a wide scatter: many near it, or one far below."""
        kept = self.stress <= limit * (1 + LEVEL_TOLERANCE)
        stress, reached = self.stress[kept], self.outcomes(self.base)[1]
        short = self.outcomes(None)[0] * (reached == 0)
        chance = special.ndtr(np.minimum(np.log10(stress / limit), 0) / _WIDE_SCATTER)
        pools = (_strongest(sign * stress, short[kept], reached[kept], chance) for sign in (-1, 1))
        return next((pool for pool in pools if pool.significant), None)

    def life_covered(self, stress: float) -> float:
        """The longest life that the tests can speak for at a stress.

        A curve interpolates between failures. Beyond them, a run-out vouches only for its own stress and lower ones.
        """
        above = self.stress >= stress / (1 + LEVEL_TOLERANCE)
        return max(float(self.survived[above].max()), self.longest_failure) if above.any() else 0

    def stress_covered(self, cycles: float | None) -> float:
        """The highest stress at which the tests can speak for a life."""
        between_failures = cycles is not None and cycles <= self.longest_failure
        return float(self.stress[between_failures | (self.outcomes(cycles)[1] > 0)].max(initial=0))

    @property
    def lowest_failure(self) -> float:
        return float(self.stress[~np.isnan(self.failed)].min(initial=math.inf))
