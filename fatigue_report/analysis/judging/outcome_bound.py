"""A lower bound of the strength at one life from the outcomes alone: which specimens reached it, and at what stress.

The strength is lognormal, and every scatter that metals show is allowed for. The bound is the least quantile within
a likelihood region. A fit to a few outcomes often finds no scatter at all, and its own bound is then too near.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.tallies import LevelTally
from fatigue_report.analysis.limits.likelihood_region import matched_deviance

# Of lg σ: from 1 % to 26 %.
_SCATTERS = np.geomspace(0.0045, 0.1, 18)[:, None, None]
# How much of a measured strength each of the rarer outcomes is worth, set by simulating staircases.
_WORTH = 2 / 3
_REACH = 0.5
_ZOOMS = 4
_POINTS = 13


class Outcomes:
    def __init__(self, tallies: Sequence[LevelTally], survival: float) -> None:
        """For the stress at which the share `survival` reaches the life. Some specimen must have reached it."""
        rows = np.array([(tally.stress, tally.failures, tally.runouts) for tally in tallies], dtype=float)
        self.x, self.short, self.reached = np.log10(rows[:, 0]), rows[:, 1], rows[:, 2]
        self.survival = survival

    def _profile(self, quantiles: Floats) -> Floats:
        z = (self.x - quantiles[:, None]) / _SCATTERS - special.ndtri(self.survival)
        some_short, some_reached = self.short > 0, self.reached > 0
        failing = special.log_ndtr(z[..., some_short]) @ self.short[some_short]
        return np.asarray((failing + special.log_ndtr(-z[..., some_reached]) @ self.reached[some_reached]).max(axis=0))

    @cached_property
    def _summit(self) -> tuple[float, float]:
        """The likeliest quantile and its log-likelihood. The profile has one peak, so a grid can close in on it."""
        low, high = self.x.min() - _REACH, self.x.max() + _REACH
        for _ in range(_ZOOMS + 1):
            grid = np.linspace(low, high, _POINTS)
            profile = self._profile(grid)
            best = int(np.argmax(profile))
            low, high = grid[max(best - 1, 0)], grid[min(best + 1, _POINTS - 1)]
        return float(grid[best]), float(profile[best])

    def least(self, deviance: float) -> float | None:
        """The lowest stress within that deviance of the maximum; None if the outcomes do not bound it."""
        (high, summit), low = self._summit, self.x.min() - _REACH
        for _ in range(_ZOOMS):
            grid = np.linspace(low, high, _POINTS)
            excess = self._profile(grid) - summit + deviance / 2
            if not (first := int(np.argmax(excess >= 0))):
                return None
            low, high = grid[first - 1], grid[first]
        return float(10 ** np.interp(0, excess[first - 1 : first + 1], [low, high]))

    def lower_bound(self, confidence: float) -> float | None:
        """As in Dixon and Mood's method, the rarer outcome says how many results the bound rests on."""
        results = _WORTH * min(self.short.sum(), self.reached.sum())
        return self.least(matched_deviance(results, 1, confidence, self.survival))


def outcome_bound(tallies: Sequence[LevelTally], survival: float, confidence: float) -> float | None:
    """It is never above the highest stress at which a specimen reached the life."""
    highest = max((tally.stress for tally in tallies if tally.runouts), default=None)
    bound = highest and Outcomes(tallies, survival).lower_bound(confidence)
    return min(bound, highest) if bound and highest else None
