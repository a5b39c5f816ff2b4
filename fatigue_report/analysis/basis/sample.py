"""A series' results as arrays, in an order that does not depend on the order of the rows."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.study import LEVEL_TOLERANCE, LevelSums, Specimen

Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


def level_stress(specimen: Specimen) -> float:
    """Stresses from measured sizes differ by about 1 % under one load, and are still one level."""
    return specimen.nominal_stress or specimen.stress


def level_indices(stress: Floats) -> Indices:
    """Each stress's level, counted from the lowest. A level spans at most LEVEL_TOLERANCE above its lowest stress."""
    ordered = np.unique(stress)
    starts, position = [], 0
    while position < len(ordered):
        starts.append(ordered[position])
        position = int(np.searchsorted(ordered, ordered[position] * (1 + LEVEL_TOLERANCE), side="right"))
    return np.searchsorted(starts, stress, side="right") - 1


@dataclass(frozen=True, eq=False)
class Sums:
    """Failures summed at each distinct stress, by rising stress: all that least squares needs."""

    stress: Floats
    count: Floats
    mean: Floats
    """The mean of lg N."""
    squares: Floats
    """Σ(lg N − mean)²"""

    @classmethod
    def of_levels(cls, levels: Iterable[LevelSums]) -> "Sums":
        rows = sorted((row.stress, row.count, row.sum_lg_cycles, row.sum_lg_cycles_squared) for row in levels)
        stress, count, total, squares = np.array(rows, dtype=float).reshape(-1, 4).T
        return cls(stress, count, total / count, np.maximum(squares - total**2 / count, 0))

    @property
    def size(self) -> int:
        return int(self.count.sum())

    @property
    def level_count(self) -> int:
        return len(np.unique(level_indices(self.stress)))

    def above(self, stress: float) -> "Sums":
        kept = self.stress > stress
        return Sums(self.stress[kept], self.count[kept], self.mean[kept], self.squares[kept])

    def by_level(self, values: Floats) -> tuple[Floats, Floats]:
        """Each level's count, and its mean of `values` weighted by the counts."""
        level = level_indices(self.stress)
        count = np.bincount(level, self.count).astype(float)
        return count, np.bincount(level, self.count * values) / count


@dataclass(frozen=True, eq=False)
class Sample:
    """Specimens by rising stress, then life. `failed` is False for a run-out."""

    stress: Floats
    lg_cycles: Floats
    failed: Flags

    @classmethod
    def of(cls, stress: ArrayLike, cycles: ArrayLike, failed: ArrayLike | None = None) -> "Sample":
        stresses, lives = np.asarray(stress, dtype=float), np.asarray(cycles, dtype=float)
        flags = np.ones(stresses.shape, dtype=bool) if failed is None else np.asarray(failed, dtype=bool)
        if not (stresses.ndim == 1 and stresses.shape == lives.shape == flags.shape):
            raise ValueError("stress, cycles and failed must be sequences of one length")
        if not np.all(np.isfinite(stresses) & np.isfinite(lives) & (stresses > 0) & (lives > 0)):
            raise ValueError("every stress and life must be a positive number")
        order = np.lexsort((flags, lives, stresses))
        return cls(stresses[order], np.log10(lives[order]), flags[order])

    @classmethod
    def of_specimens(cls, specimens: Iterable[Specimen], *, nominal: bool = False) -> "Sample":
        """Those that count and have a life; with `nominal`, at the stresses that name their levels."""
        kept = [
            (level_stress(one) if nominal else one.stress, one.cycles, one.outcome == "failure")
            for one in specimens
            if one.counts and one.cycles
        ]
        stress, cycles, failed = np.array(kept, dtype=float).reshape(-1, 3).T
        return cls.of(stress, cycles, failed)

    @property
    def size(self) -> int:
        return len(self.stress)

    @property
    def runouts(self) -> int:
        return int(np.count_nonzero(~self.failed))

    def where(self, kept: Flags) -> "Sample":
        return Sample(self.stress[kept], self.lg_cycles[kept], self.failed[kept])

    def sums(self) -> Sums:
        """The failures alone."""
        lg_cycles = self.lg_cycles[self.failed]
        stress, group = np.unique(self.stress[self.failed], return_inverse=True)
        count = np.bincount(group).astype(float)
        mean = np.bincount(group, lg_cycles) / count
        return Sums(stress, count, mean, np.bincount(group, (lg_cycles - mean[group]) ** 2).astype(float))
