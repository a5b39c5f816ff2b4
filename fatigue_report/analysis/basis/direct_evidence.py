"""What the specimens say by themselves, with no model, of the claim that half of them outlive N cycles at a stress.

A specimen that failed at a stress would have failed at a higher one, and one that survived would have at a lower.
So the tests are pooled from the claimed stress outwards, and each pool is set against a probability of one half.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.study import LEVEL_TOLERANCE, Series

_SIGNIFICANCE = 0.05
# So many alike are too few for significance, and too many to pass over.
_UNANIMOUS = 3
# The limits of one batch scatter by a few per cent.
_WELL_BELOW = 0.97


@dataclass(frozen=True)
class Pool:
    """Of `tested` specimens, `count` went one way, with the probability `p` if either way were as likely."""

    count: int = 0
    tested: int = 0
    p: float = 1.0

    @property
    def significant(self) -> bool:
        return self.p < _SIGNIFICANCE

    @property
    def telling(self) -> bool:
        return self.significant or self.count == self.tested >= _UNANIMOUS


def _strongest(distance: Floats, one_way: Floats, other_way: Floats) -> Pool:
    _, level = np.unique(distance, return_inverse=True)
    count, tested = (np.bincount(level, weights).cumsum().astype(int) for weights in (one_way, one_way + other_way))
    if not count.any():
        return Pool()
    p = np.where(count > 0, special.betainc(np.maximum(count, 1), tested - count + 1, 0.5), 1)
    best = int(np.argmin(p))
    return Pool(int(count[best]), int(tested[best]), float(p[best]))


@dataclass(frozen=True, eq=False)
class DirectEvidence:
    """Each row's specimens are known to have outlived `survived` cycles, and to have failed by `failed`."""

    stress: Floats
    count: Floats
    survived: Floats
    failed: Floats
    """NaN for run-outs; infinite for failures whose lives are not known."""

    @classmethod
    def of(cls, series: Series, *, staircase: bool = True) -> "DirectEvidence":
        base, rows = series.test_base, []
        steps, tallies = (series.staircase, series.tallies) if staircase else ((), ())
        for one in (one for one in (*series.specimens, *steps) if one.counts):
            if one.outcome == "failure":
                rows.append((one.stress, 1, one.cycles or 0, one.cycles or base or math.inf))
            else:
                rows.append((one.stress, 1, one.cycles or base or 0, math.nan))
        rows += [(level.stress, level.count, 0, math.inf) for level in series.levels]
        rows += [(tally.stress, tally.failures, 0, base or math.inf) for tally in tallies]
        rows += [(tally.stress, tally.runouts, base or 0, math.nan) for tally in tallies]
        return cls(*np.array([row for row in rows if row[1]], dtype=float).reshape(-1, 4).T)

    def _outcomes(self, cycles: float | None) -> tuple[Floats, Floats]:
        """How many fell short of the life and how many reached it. None is an unlimited life."""
        runout = np.isnan(self.failed)
        if cycles is None:
            return self.count * ~runout, self.count * runout
        reached = self.survived >= cycles
        return self.count * (~reached & (self.failed <= cycles)), self.count * reached

    def against(self, stress: float, cycles: float | None = None) -> Pool:
        """The failures short of the life, at or below the stress."""
        kept = self.stress <= stress * (1 + LEVEL_TOLERANCE)
        short, reached = self._outcomes(cycles)
        return _strongest(-self.stress[kept], short[kept], reached[kept])

    def in_favour(self, stress: float, cycles: float) -> Pool:
        """The specimens that reached the life, at or above the stress."""
        kept = self.stress >= stress * (1 - 1e-12)
        short, reached = self._outcomes(cycles)
        return _strongest(self.stress[kept], reached[kept], short[kept])

    def refutes_limit(self, limit: float) -> Pool | None:
        """Near a median limit a few failures in a row are no surprise, so there they must be significant."""
        at, below = self.against(limit), self.against(limit * _WELL_BELOW)
        return at if at.significant else below if below.telling else None

    @property
    def lowest_failure(self) -> float:
        return float(self.stress[~np.isnan(self.failed)].min(initial=math.inf))
