"""Rainflow counting of a history that repeats.

The reversals start and end at the largest peak. Of four consecutive ones, the inner pair is a cycle if its range is
no larger than both neighbours'. Every cycle then closes, and the order in which they are taken out does not matter.

Valleys are kept with their signs changed, so that a range is a sum, and the test compares values with no rounding:
of the reversals a, b, c, d, the pair (b, c) closes if c ≤ a and b ≤ d.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.reading.histories.nests import Flags, Floats, Indices, nested_loops

# A stretch of this many reversals stays in the processor's cache. It is even, so each starts at a peak.
_STRETCH = 2**15
# Rounds go on while each takes out this share of the reversals, which keeps their total work linear.
_LEAST_YIELD = 1 / 16


@dataclass(frozen=True, eq=False)
class Cycles:
    """The two ends of each whole cycle."""

    peaks: Floats
    valleys: Floats

    @property
    def ranges(self) -> Floats:
        return self.peaks - self.valleys

    @property
    def means(self) -> Floats:
        return (self.peaks + self.valleys) / 2


def _turning(values: Floats) -> Floats:
    """The first value, the last, and those between at which the direction changes."""
    changed = values[1:] != values[:-1]
    if not changed.all():
        values = values[np.flatnonzero(np.append(True, changed))]
    rising, kept = values[1:] > values[:-1], np.ones(len(values), dtype=bool)
    np.not_equal(rising[1:], rising[:-1], out=kept[1:-1])
    return values if kept.all() else values[np.flatnonzero(kept)]


def _closed(ends: Floats) -> Flags:
    """The first point of each pair that is a cycle."""
    closed = np.zeros(len(ends), dtype=bool)
    np.logical_and(ends[2:-1] <= ends[:-3], ends[1:-2] <= ends[3:], out=closed[1:-2])
    # Equal ranges make pairs that share a point. Those that start at a peak go first.
    closed[1:-1:2] &= ~(closed[:-2:2] | closed[2::2])
    return closed


class _Counter:
    """Each way of counting takes cycles out of reversals that start at a peak, and returns those that are left."""

    def __init__(self, count: int) -> None:
        self.peaks, self.depths, self.filled = np.empty(count), np.empty(count), 0

    def _keep(self, peaks: ArrayLike, depths: ArrayLike) -> None:
        start, self.filled = self.filled, self.filled + np.size(peaks)
        self.peaks[start : self.filled], self.depths[start : self.filled] = peaks, depths

    def _keep_at(self, ends: Floats, first: Indices, second: Indices) -> None:
        swap = (second - first) * (first & 1)
        self._keep(ends[first + swap], ends[second - swap])

    def rounds(self, ends: Floats, fewest: int) -> Floats:
        while len(ends) >= fewest:
            before, closed = len(ends), _closed(ends)
            if 2 * np.count_nonzero(closed) >= _LEAST_YIELD * before:
                ends = self._pairs(ends, closed)
            elif not closed.any() or len(ends := self._nests(ends)) > (1 - _LEAST_YIELD) * before:
                break
        return ends

    def _pairs(self, ends: Floats, closed: Flags) -> Floats:
        first = np.flatnonzero(closed)
        self._keep_at(ends, first, first + 1)
        closed[1:] |= closed[:-1]
        return ends[np.flatnonzero(~closed)]

    def _nests(self, ends: Floats) -> Floats:
        removed, (inner, outer) = nested_loops(ends)
        self._keep_at(ends, inner, outer)
        left = ends[~removed]
        removed[inner], removed[outer] = False, False
        self._keep(ends[::2][removed[::2]], ends[1::2][removed[1::2]])
        return left

    def stack(self, ends: Floats) -> None:
        """One reversal at a time, for whatever the rounds leave. It closes every cycle."""
        stack: list[float] = []
        for start in range(0, len(ends), _STRETCH):
            peaks: list[float] = []
            depths: list[float] = []
            for end in ends[start : start + _STRETCH].tolist():
                # Ranges shrink up the stack from the largest peak, so the other half of the test always holds.
                while len(stack) > 1 and stack[-2] <= end:
                    last, before = stack.pop(), stack.pop()
                    peaks.append(last if len(stack) & 1 else before)
                    depths.append(before if len(stack) & 1 else last)
                stack.append(end)
            self._keep(peaks, depths)


def count_cycles(history: ArrayLike) -> Cycles:
    """The rainflow cycles of a history that repeats: their `ranges` and `means`, each for one whole cycle.

    There are none if it is empty or constant.
    """
    values = np.asarray(history, dtype=float)
    if values.ndim != 1 or not np.isfinite(values).all():
        raise ValueError("a history must be a sequence of finite numbers")
    if not len(values):
        return Cycles(values, values)
    top = int(values.argmax())
    ends = _turning(np.concatenate([values[top:], values[: top + 1]]))
    ends[1::2] *= -1
    counter = _Counter(len(ends) // 2)
    # What is still open piles up at the front, and each stretch is counted together with the top of that pile.
    height = 0
    for start in range(0, len(ends), _STRETCH):
        low = max(height - _STRETCH - _STRETCH // 8, 0)
        left = counter.rounds(np.concatenate([ends[low:height], ends[start : start + _STRETCH]]), 2000)
        height = low + len(left)
        ends[low:height] = left
    counter.stack(counter.rounds(ends[:height], 100))
    return Cycles(counter.peaks, -counter.depths)
