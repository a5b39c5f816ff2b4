"""Run-outs that a log does not name, but that its numbers show: tests stop at a round base, and fractures do not."""

import math
import statistics
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from fatigue_report.reading.values.trends import significant_digits

_SHORTEST_BASE = 1e5
# How far past its base a machine may stop. One life alone must lie closer, since chance puts one there more often.
_PAST, _PAST_ALONE = 0.02, 0.001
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
    if longest < _SHORTEST_BASE or longest > (base := _base(longest)) * (1 + _PAST):
        return {}
    stopped = {row: point for row, point in points.items() if point.cycles >= base}
    others = [point for point in points.values() if point.cycles < base]
    if not others or min(point.stress for point in stopped.values()) > statistics.median(one.stress for one in others):
        return {}
    digits = statistics.median_high(significant_digits(point.cycles) for point in others)
    usual = significant_digits(base) == 1 and int(f"{base:e}"[0]) in _USUAL
    close = sum(point.cycles <= base * (1 + _PAST_ALONE) for point in stopped.values())
    # Among lives of two digits, one in ten is round by chance, but few of those are ten million.
    alone = usual and close and len(others) > 2 and (digits > 2 or (digits > 1 and base >= 1e7))
    several = len(stopped) > 1 and digits > 1 and (usual or close > 1)
    return dict.fromkeys(stopped, base) if alone or several else {}


def at_round_base(points: Mapping[int, Point]) -> dict[int, float]:
    """By row, the base at or just past which the longest lives lie, where the other lives are not round."""
    found = _at_the_top(points)
    # The base may have been raised during the series.
    lower = _at_the_top({row: point for row, point in points.items() if row not in found}) if found else {}
    return found | lower if len(lower) > 1 and min(lower.values()) >= 1e6 else found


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
    longer = len(broken) > 2 and sum(life >= typical for life in broken) <= len(broken) / 10
    longer = longer and typical > 3 * statistics.median(broken)
    stresses = [statistics.median(point.stress for point in groups[one]) for one in (mark, other)]
    if not longer or stresses[0] > stresses[1]:
        return None
    at_base = sum(life >= _SHORTEST_BASE and life <= _base(life) * (1 + _PAST) for life in stopped)
    return mark if (headed and len(stopped) <= len(broken)) or at_base > max(0.8 * len(stopped), not headed) else None
