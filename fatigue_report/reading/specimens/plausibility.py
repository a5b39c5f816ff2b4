"""Tables of stresses and cycles that are no results of fatigue tests: a cycle log, a spectrum, a running counter."""

import itertools
import math
import statistics
from collections import Counter

from fatigue_report.reading.specimens.evident_runouts import Point
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.layout import Layout
from fatigue_report.reading.table.locating import Table
from fatigue_report.reading.values import column_words as words
from fatigue_report.reading.values.trends import correlation

# A fatigue curve's exponent is about 3 for a weld, and higher for all else.
_FLAT = 3.5


def _rising(points: list[Point]) -> bool:
    return all(a.cycles < b.cycles for a, b in itertools.pairwise(points))


def _is_cycle_log(points: list[Point], ids: set[str]) -> bool:
    """The record of one test: the count goes up steadily, or from the first cycles at much the same stress."""
    if len(points) < 6:
        return False
    step, count = Counter(b.cycles - a.cycles for a, b in itertools.pairwise(points)).most_common(1)[0]
    if step > 0 and count >= 0.8 * (len(points) - 1) and (len(points) >= 10 or points[0].cycles <= 1):
        return True
    low, _, high = statistics.quantiles([point.stress for point in points])
    steady = high < 1.1 * low
    one_specimen = len(ids) == 1 and "" not in ids
    return _rising(points) and points[0].cycles <= (1000 if one_specimen else 10) and (steady or one_specimen)


def _is_spectrum(points: list[Point], layout: Layout) -> bool:
    """Few cycles at the top, and counts that hardly grow towards the bottom, where a fatigue curve's grow fastest."""
    if layout.cycles is not None and headings.says(words.SPECTRUM, layout.name(layout.cycles)):
        return True
    ordered = sorted(points, reverse=True)
    if len({point.stress for point in points}) < max(len(points), 4) or ordered[0].cycles >= 1000:
        return False

    def exponent(upper: Point, lower: Point) -> float:
        return math.log(lower.cycles / upper.cycles) / math.log(upper.stress / lower.stress)

    middle = ordered[len(ordered) // 2]
    top, bottom = exponent(ordered[0], middle), exponent(middle, ordered[-1])
    flat = bottom < min(_FLAT, top / 2) or exponent(*ordered[-2:]) < min(_FLAT, top / 5)
    return flat and ordered[0].stress > 2.5 * ordered[-1].stress


def _is_running_count(points: list[Point], layout: Layout) -> bool:
    """A counter that is never reset: it is so headed, or its steps follow the stress better than its readings do."""
    if layout.counter_start is not None or len(points) < 3 or not _rising(points):
        return False
    if layout.cycles in layout.having("counter"):
        return True
    steps = correlation((b.stress, b.cycles - a.cycles) for a, b in itertools.pairwise(points))
    return len(points) >= 6 and steps < -0.8 and steps < correlation(points) - 0.2


def not_results(by_row: dict[int, Point], table: Table, *, outcomes: bool) -> str | None:
    """What the table is instead, if anything. Only a table of specimens has `outcomes`."""
    grid, layout, points = table.grid, table.layout, list(by_row.values())
    if not outcomes and _is_cycle_log(points, {grid.text(row, layout.id) for row in by_row}):
        return "cycle_log"
    if _is_running_count(points, layout):
        return "running_count"
    blocks = [column for column, one in enumerate(layout.headings) if headings.says(words.BLOCK, one.text)]
    stepped = any(len({grid.text(row, column) for row in by_row}) == len(by_row) for column in blocks)
    return "spectrum" if not outcomes and points and (stepped or _is_spectrum(points, layout)) else None
