"""Smirnov's (Grubbs') criterion for the value farthest from the mean. It flags a value and never drops it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import special

from fatigue_report.analysis.basis.findings import Unsupported


@dataclass(frozen=True)
class Smirnov:
    count: int
    value: float
    """The value farthest from the mean."""
    u: float
    critical: float
    outlier: bool


def smirnov(values: Sequence[float], *, significance: float = 0.05, sides: Literal[1, 2] = 1) -> Smirnov:
    """u = max|x − x̄|/s against (n − 1)/√n·√(t²/(n − 2 + t²)), with t at the tail significance/(sides·n)."""
    ordered, count = np.sort(np.asarray(values, dtype=float)), len(values)
    if count < 3:
        raise Unsupported("smirnov_needs_three")
    deviations, spread = np.abs(ordered - ordered.mean()), float(ordered.std(ddof=1))
    farthest = int(np.argmax(deviations))
    u = float(deviations[farthest] / spread) if spread > 1e-12 * np.abs(ordered).max() else 0.0
    t = float(special.stdtrit(count - 2, significance / (sides * count)))
    critical = (count - 1) / math.sqrt(count) * math.sqrt(t**2 / (count - 2 + t**2))
    return Smirnov(count, float(ordered[farthest]), u, critical, u > critical)
