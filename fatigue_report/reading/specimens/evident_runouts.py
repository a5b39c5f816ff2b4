"""Run-outs that a log does not name, but that its numbers show: tests stop at a round base, and fractures do not."""

import itertools
import math
import statistics
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from fatigue_report.reading.values.trends import significant_digits

_SHORTEST_BASE, _USUAL_BASE = 1e5, 1e6
# How far past its base a machine may stop. One life alone must lie closer, since chance puts one there more often.
_PAST_MANY, _PAST, _PAST_ALONE = 0.05, 0.02, 0.001
_USUAL = (1, 2, 3, 5)


class Point(NamedTuple):
    stress: float
    cycles: float


def _base(life: float) -> float:
    """The round number at or below a life: one digit, or 1.5 or 2.5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(life))
    return power * max(one for one in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9) if one * power <= life * (1 + 1e-12))


def _at_the_top(points: Mapping[int, Point]) -> dict[int, float]:
    longest = max((point.cycles for point in points.values()), default=0)
    if longest < _SHORTEST_BASE or longest > (base := _base(longest)) * (1 + _PAST_MANY):
        return {}
    stopped = {row: point for row, point in points.items() if point.cycles >= base}
    others = [point for point in points.values() if point.cycles < base]
    if longest > base * (1 + _PAST) and len(stopped) < (2 if base >= 1e7 else 3):
        return {}
    if not others or min(point.stress for point in stopped.values()) > statistics.median(one.stress for one in others):
        return {}
    digits = statistics.median_high(significant_digits(point.cycles) for point in others)
    usual = significant_digits(base) == 1 and int(f"{base:e}"[0]) in _USUAL
    close = sum(point.cycles <= base * (1 + _PAST_ALONE) for point in stopped.values())
    # Among lives of two digits, one in ten is round by chance, but few of those are ten million.
    alone = usual and close and (len(others) > 1 and digits > 1 if base >= 1e7 else len(others) > 2 and digits > 2)
    several = digits > 1 and (
        (usual and close > 1) or (base >= _USUAL_BASE and (close > 1 or (usual and len(stopped) > 1)))
    )
    alone = alone and base >= _USUAL_BASE
    return dict.fromkeys(stopped, base) if alone or several else {}


def at_round_base(points: Mapping[int, Point]) -> dict[int, float]:
    """By row, the base at or just past which the longest lives lie, where the other lives are not round."""
    found = _at_the_top(points)
    # The base may have been raised during the series.
    lower = _at_the_top({row: point for row, point in points.items() if row not in found}) if found else {}
    return found | lower if len(lower) > 1 and min(lower.values()) >= _USUAL_BASE else found


def mark_of_runouts(marks: Mapping[int, str], points: Mapping[int, Point], *, headed: bool) -> str | None:
    """Of a column's two marks, the one that stands at the longest lives and the lower stresses, if that is plain.

    Unless it is `headed` as an outcome, the column may part two materials, so these lives must also stop at one base.
    """
    groups: dict[str, list[Point]] = defaultdict(list)
    for row, point in points.items():
        groups[marks[row]].append(point)
    if len(groups) != 2 or "" in groups:
        return None
    other, mark = sorted(groups, key=lambda one: statistics.median(point.cycles for point in groups[one]))
    stopped, broken = ([point.cycles for point in groups[one]] for one in (mark, other))
    typical = statistics.median(stopped)
    stresses = [statistics.median(point.stress for point in groups[one]) for one in (mark, other)]
    if len(broken) < 3 or typical < 3 * statistics.median(broken) or stresses[0] > stresses[1]:
        return None
    # Read the other way round, most specimens would be run-outs, and many of them shorter than every failure.
    shortest = min(stopped)
    if headed and len(stopped) <= len(broken) and sum(life < shortest for life in broken) >= max(3, len(broken) / 3):
        return mark
    nearly = [life * (1 + _PAST_ALONE) for life in stopped]
    at_base = sum(_SHORTEST_BASE <= life <= _base(life) * (1 + _PAST) for life in nearly)
    longest = sum(life >= typical for life in broken) <= len(broken) / 10
    return mark if longest and at_base > max(0.8 * len(stopped), not headed) else None


def mark_of_steps_up(marks: Mapping[int, str], stresses: Mapping[int, float]) -> str | None:
    """Of a staircase's two marks, the one after which the stress always rises, while it falls after the other."""
    steps = {(marks[row], stresses[after] > stresses[row]) for row, after in itertools.pairwise(stresses)}
    plain = len(stresses) > 5 and len(steps) == 2 == len({mark for mark, _ in steps}) == len({up for _, up in steps})
    return next((mark for mark, up in steps if up), None) if plain else None
