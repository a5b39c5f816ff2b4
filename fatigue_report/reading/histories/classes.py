"""Counted cycles in a form that a report can carry: each different cycle once or, if they are too many, in classes."""

import math

import numpy as np
from numpy.typing import NDArray

from fatigue_report.reading.histories.nests import Floats
from fatigue_report.reading.histories.rainflow import Cycles
from fatigue_report.study import CountedHistory

MOST_CLASSES = 10_000
# Ranges under this share of the largest make one class.
_SMALLEST = 1e-4
_FINEST_WIDTH = 0.001


def _rounded(values: Floats, digits: int, size: Floats | float) -> Floats:
    """Without the noise that subtraction leaves: 0.3 − 0.1 is 0.2."""
    unit = 10.0 ** (digits - np.ceil(np.log10(size)))
    return np.asarray(np.round(values * unit) / unit + 0.0)


def _distinct(ranges: Floats, means: Floats) -> tuple[NDArray[np.complex128], NDArray[np.intp]] | None:
    """None if they are too many, which the first few often show."""
    for part in (slice(4 * MOST_CLASSES), slice(None)):
        size = ranges[part] + np.abs(means[part])
        pairs = np.maximum(_rounded(ranges[part], 13, size), 1e-300) + 1j * _rounded(means[part], 13, size)
        found, counts = np.unique(pairs, return_counts=True)
        if len(found) > MOST_CLASSES:
            return None
    return found[::-1], counts[::-1]


def _classes(ranges: Floats, means: Floats | None) -> tuple[NDArray[np.intp], float]:
    """Each cycle's class on the finest grid that is small enough, and its width. The largest range stands alone."""
    largest, width = ranges.max(), _FINEST_WIDTH if means is None else 8 * _FINEST_WIDTH
    depth = -np.log(np.maximum(ranges / largest, _SMALLEST))
    while True:
        index = np.ceil(depth / math.log1p(width)).astype(np.intp)
        if means is not None:
            across = ((means - means.min()) / (largest * width)).astype(np.intp)
            index = index * (across.max() + 1) + across
        if np.count_nonzero(np.bincount(index)) <= MOST_CLASSES:
            return index, width
        width *= 1.5


def carried(cycles: Cycles, *, points: int, file: str | None, keep_means: bool) -> CountedHistory:
    """A class stands at the average of its cycles. Without means, classes are of the range alone, and finer."""
    ranges, means, width = cycles.ranges, cycles.means, None
    if distinct := _distinct(ranges, means):
        pairs, counts = distinct
        ranges, means = pairs.real, pairs.imag
    else:
        index, width = _classes(ranges, means if keep_means else None)
        counts = np.bincount(index)
        ranges, means = (np.bincount(index, values)[counts > 0] / counts[counts > 0] for values in (ranges, means))
        order = np.argsort(-ranges, kind="stable")
        counts, ranges = counts[counts > 0][order], _rounded(ranges, 8, ranges)[order]
        means = _rounded(means, 8, ranges[0])[order] if keep_means else means[:0]
    return CountedHistory(
        points=points,
        ranges=ranges.tolist(),
        counts=counts.tolist(),
        means=means.tolist(),
        class_width=width,
        file=file,
    )
