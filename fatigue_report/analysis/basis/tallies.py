"""Counts of failures and run-outs at each stress level."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.sample import level_indices

# Steps within this fraction of their mean are equal: stresses are rounded when they are written down.
_STEP_TOLERANCE = 0.05


@dataclass(frozen=True)
class LevelTally:
    stress: float
    failures: int
    runouts: int


def tally_levels(rows: Iterable[tuple[float, int, int]]) -> tuple[LevelTally, ...]:
    """Rows of stress, failures and run-outs, summed by level, by falling stress."""
    table = np.array(sorted(row for row in rows if row[1] or row[2]), dtype=float).reshape(-1, 3)
    levels = np.split(table, np.flatnonzero(np.diff(level_indices(table[:, 0]))) + 1) if len(table) else []
    return tuple(
        LevelTally(float(np.median(level[:, 0])), int(level[:, 1].sum()), int(level[:, 2].sum()))
        for level in reversed(levels)
    )


def even_step(tallies: Sequence[LevelTally]) -> float | None:
    gaps = np.diff(sorted(tally.stress for tally in tallies))
    even = len(gaps) > 0 and np.abs(gaps - gaps.mean()).max() <= _STEP_TOLERANCE * gaps.mean()
    return float(gaps.mean()) if even else None


def require_both_outcomes(tallies: Sequence[LevelTally]) -> None:
    """Both outcomes on two levels or more, with the failures at the higher stresses."""
    failures, runouts = sum(tally.failures for tally in tallies), sum(tally.runouts for tally in tallies)
    if not failures or not runouts:
        raise Unsupported("staircase_one_outcome")
    if len(tallies) < 2:
        raise Unsupported("staircase_one_level")
    lean = sum(tally.stress * (tally.failures / failures - tally.runouts / runouts) for tally in tallies)
    if lean <= 1e-9 * tallies[0].stress:
        raise Unsupported("staircase_no_trend")
