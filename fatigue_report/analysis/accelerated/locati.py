"""Locati's method: the σR at which the damage of a stepped load sums to 1, on the curve N = N_G·(σR/σ)^m above σR."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Locati:
    endurance_limit: float
    m: float
    knee_cycles: float
    damages: tuple[float, ...]
    """Each step's share, at the limit found."""
    at_step: bool
    """The sum jumps past 1 as the limit crosses a step's stress, so the limit is that stress."""


def locati_damages(steps: Sequence[tuple[float, float]], limit: float, m: float, knee_cycles: float) -> list[float]:
    return [cycles / knee_cycles * math.pow(stress / limit, m) if stress > limit else 0.0 for stress, cycles in steps]


def locati(steps: Sequence[tuple[float, float]], *, m: float, knee_cycles: float) -> Locati:
    """`steps` are (stress, cycles), the last one ending in fracture."""
    if not len(steps) or not all(0 < value < math.inf for value in (m, knee_cycles, *np.ravel(steps))):
        raise ValueError("m, knee_cycles and the stress and cycles of at least one step must be positive numbers")
    stress, cycles = np.array(sorted(map(tuple, steps), reverse=True), dtype=float).T
    # With the highest j steps doing damage, the sum is 1 at σR^m = Σ n·σ^m/N_G. That holds if σR lies under step j.
    roots = np.exp((np.logaddexp.accumulate(np.log(cycles) + m * np.log(stress)) - math.log(knee_cycles)) / m)
    j = int(np.argmax(roots >= np.append(stress[1:], 0)))
    limit = float(min(roots[j], stress[j]))
    return Locati(
        limit, m, knee_cycles, tuple(locati_damages(steps, limit, m, knee_cycles)), bool(roots[j] >= stress[j])
    )
