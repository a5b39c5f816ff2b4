"""What each stress level shows on its own."""

import math
from dataclasses import dataclass

import numpy as np

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.sample import Sample, Sums, level_indices
from fatigue_report.analysis.basis.smirnov import Smirnov, smirnov


@dataclass(frozen=True)
class Level:
    """The mean, the deviation and Smirnov's criterion are of lg N of the failures."""

    stress: float
    failures: int
    runouts: int = 0
    mean_lg_cycles: float | None = None
    sd_lg_cycles: float | None = None
    geometric_mean_cycles: float | None = None
    smirnov: Smirnov | None = None


def _level(stress: Floats, lg_cycles: Floats) -> Level:
    count = len(lg_cycles)
    mean = float(lg_cycles.mean()) if count else None
    runouts = len(stress) - count
    return Level(
        float(np.median(stress)),
        count,
        runouts,
        mean,
        float(lg_cycles.std(ddof=1)) if count > 1 else None,
        None if mean is None else 10**mean,
        # Run-outs cut the sample short, and the criterion holds for a whole one.
        smirnov(lg_cycles.tolist()) if count >= 3 and not runouts else None,
    )


def levels_of(sample: Sample) -> tuple[Level, ...]:
    """By falling stress."""
    if not sample.size:
        return ()
    starts = np.flatnonzero(np.diff(level_indices(sample.stress))) + 1
    parts = zip(*(np.split(array, starts) for array in (sample.stress, sample.lg_cycles, sample.failed)), strict=True)
    return tuple(_level(stress, lg_cycles[failed.astype(bool)]) for stress, lg_cycles, failed in parts)[::-1]


def levels_of_sums(sums: Sums) -> tuple[Level, ...]:
    rows = zip(sums.stress.tolist(), sums.count.tolist(), sums.mean.tolist(), sums.squares.tolist(), strict=True)
    return tuple(
        Level(stress, int(count), 0, mean, math.sqrt(squares / (count - 1)) if count > 1 else None, 10**mean)
        for stress, count, mean, squares in rows
    )[::-1]
