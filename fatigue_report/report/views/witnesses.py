"""The specimens as witnesses: a page prints no bound or limit that they plainly contradict."""

import math
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from fatigue_report.study import LEVEL_TOLERANCE, Series


class _Test(NamedTuple):
    stress: float
    number: int
    broke_at: float | None
    """None for a run-out, and infinite for a failure whose life was not recorded."""


@dataclass(frozen=True)
class Witnesses:
    tests: tuple[_Test, ...]
    """Every test at constant amplitude that counts, by falling stress."""

    @classmethod
    def of(cls, series: Series) -> "Witnesses":
        tests = [
            _Test(one.stress, 1, (one.cycles or math.inf) if one.outcome == "failure" else None)
            for one in (*series.specimens, *series.staircase)
            if one.counts
        ]
        tests += [_Test(row.stress, row.count, math.inf) for row in series.levels]
        for row in series.tallies:
            tests += [_Test(row.stress, row.failures, math.inf), _Test(row.stress, row.runouts, None)]
        return cls(tuple(sorted((one for one in tests if one.number), key=lambda one: -one.stress)))

    def at(self, stress: float) -> tuple[int, int]:
        """How many broke at this level, and how many were tested."""
        level = [one for one in self.tests if math.isclose(one.stress, stress, rel_tol=LEVEL_TOLERANCE)]
        return sum(one.number for one in level if one.broke_at), sum(one.number for one in level)

    def broken_below(self, stress: float) -> list[float]:
        """The stress of each specimen that broke at or under this one."""
        return [one.stress for one in self.tests if one.broke_at and one.stress <= stress for _ in range(one.number)]

    def contradict(self, stress: float, cycles: float, share: float) -> bool:
        """Whether more than `share` of the specimens tested at or under `stress` broke before `cycles`.

        They are counted from that stress down to each level in turn, so that easier tests do not outvote a failure,
        but over a tenth of the series at least: among hundreds, some must fall under any bound.
        """
        under = [one for one in self.tests if one.stress <= stress * (1 + LEVEL_TOLERANCE)]
        fewest = min(sum(one.number for one in self.tests) / 10, sum(one.number for one in under))
        tested = early = 0
        for _, level in groupby(under, key=lambda one: one.stress):
            for one in level:
                tested += one.number
                early += one.number if one.broke_at and (one.broke_at < cycles or math.isinf(cycles)) else 0
            allowed = round(share * max(tested, fewest), 9)
            # Where a share of the specimens is expected under a bound, a part of one counts as a whole.
            if early > (math.ceil(allowed) if allowed > 1 and math.isfinite(cycles) else allowed):
                return True
        return False
