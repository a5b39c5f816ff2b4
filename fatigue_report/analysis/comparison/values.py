"""Strength at chosen lives and life at chosen stresses, and the choice of those when the spec makes none."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from fatigue_report.analysis.basis.serialise import NULLABLE
from fatigue_report.analysis.comparison.common_form import CommonCurve

_ROUND_LIVES = [factor * 10.0**decade for decade in range(13) for factor in (1, 2, 3, 5)]
_COLUMNS = 4
# A life more than this many decades outside those tested is given only if it was asked for.
_FARTHEST = 1.0


@dataclass(frozen=True)
class Value:
    """A point of a curve. `cycles` is infinite on the horizontal branch; either is None if it is too far to tell."""

    stress: float | None = field(metadata=NULLABLE)
    cycles: float | None = field(metadata=NULLABLE)
    extrapolated: bool
    at_limit: bool
    ratio: float | None = None
    """To the same value of the reference series."""


def strength_at(common: CommonCurve, cycles: float) -> Value:
    stress, floor = common.curve.strength(cycles), common.horizontal_branch
    if floor and stress <= floor:
        return Value(floor, cycles, False, True)
    return Value(stress if 1e-6 < stress < 1e9 else None, cycles, common.extrapolates(stress), False)


def life_at(common: CommonCurve, stress: float, *, asked: bool) -> Value:
    if common.horizontal_branch and stress <= common.horizontal_branch:
        return Value(stress, math.inf, False, True)
    lg_life, (shortest, longest) = float(common.curve.lg_life(stress)), common.lg_lives
    known = 0 <= lg_life < 100 and (asked or shortest - _FARTHEST <= lg_life <= longest + _FARTHEST)
    return Value(stress, 10**lg_life if known else None, common.extrapolates(stress), False)


def settled(stress: float) -> float:
    """Without the digits in which computers differ, which must decide neither a tie nor the rounding of 285."""
    return float(f"{stress:.9g}")


def ratio(value: float | None, base: float | None) -> float | None:
    return value / base if value and base and math.isfinite(value) and math.isfinite(base) else None


def with_ratios(values: Sequence[Value], bases: Sequence[Value], quantity: str) -> tuple[Value, ...]:
    if not values or not bases:
        return tuple(values)
    pairs = zip(values, bases, strict=True)
    return tuple(replace(one, ratio=ratio(getattr(one, quantity), getattr(base, quantity))) for one, base in pairs)


def comparison_life(curves: Sequence[CommonCurve], asked: Sequence[float]) -> float:
    """The round life that the most series cover, nearest to the middle of their ranges; one asked for if as good.

    It depends on where the series were tested and not on how they differ, so the tests at it stay fair.
    """
    low, high = np.array([curve.lg_lives for curve in curves]).T
    middle = (np.median(low) + np.median(high)) / 2 if low.max() > high.min() else (low.max() + high.min()) / 2

    def merit(cycles: float) -> tuple[int, bool, float]:
        life = math.log10(cycles)
        return int(np.sum((low <= life) & (life < high))), cycles in asked, -abs(life - middle)

    candidates = [*asked, *_ROUND_LIVES]
    best = max(candidates, key=merit)
    # A narrow overlap may hold no round life.
    if merit(finer := float(f"{10 ** min(max(middle, 0), 12):.2g}"))[0] > merit(best)[0]:
        return finer
    # With no life in common, one between the ranges is the fairest.
    return best if merit(best)[0] > 1 else min(candidates, key=lambda cycles: abs(math.log10(cycles) - middle))


def round_lives(curves: Sequence[CommonCurve], cycles: float) -> list[float]:
    """The life of comparison with the nearest decades in the range of the tests."""
    low, high = np.clip([curve.lg_lives for curve in curves], 0, 12).T
    decades = [10.0**decade for decade in range(math.ceil(low.min() - 0.3), math.floor(high.max() + 0.5) + 1)]
    lives = sorted({cycles, *decades}, key=lambda life: (abs(math.log10(life / cycles)), life))
    return sorted(lives[: _COLUMNS + 1])


def round_stresses(curves: Sequence[CommonCurve]) -> list[float]:
    """Each in turn where the most series were tested that have few so far, and far from those already chosen."""
    tested = np.clip([curve.curve.stress_at(np.linspace(*curve.lg_lives, 9)) for curve in curves], 1e-3, 1e6)
    stresses = [settled(stress) for stress in tested.ravel()]
    candidates = np.unique([float(f"{stress:.2g}") for stress in stresses])
    if len(candidates) < _COLUMNS:
        candidates = np.unique([float(f"{stress:.3g}") for stress in stresses])
    covers = (tested[:, -1:] <= candidates * (1 + 1e-9)) & (candidates * (1 - 1e-9) <= tested[:, :1])
    need, distance, chosen = np.ones(len(curves)), np.ones(len(candidates)), set[float]()
    for _ in range(_COLUMNS):
        best = int(np.argmax(np.where(distance > 0, need @ covers, -1) + 1e-6 * distance))
        chosen.add(float(candidates[best]))
        need = np.where(covers[:, best], need / 5, need)
        distance = np.minimum(distance, np.abs(np.log10(candidates / candidates[best])))
    return sorted(chosen, reverse=True)
