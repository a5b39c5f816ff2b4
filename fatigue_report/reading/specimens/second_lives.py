"""A log may give each life twice, as N and as lg N, and mark a run-out in either column."""

import math

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.specimens import scales
from fatigue_report.reading.table.layout import Layout
from fatigue_report.reading.values.cells import life_in
from fatigue_report.reading.values.outcomes import Word

# Allows for lg N that is rounded to one decimal.
_SAME_LIFE = 0.12


def _marks(grid: Grid, layout: Layout, column: int, lives: dict[int, float]) -> dict[int, Word]:
    found = {row: one for row in lives if (one := life_in(grid.cell(row, column)))}
    marks = {row: one.outcome for row, one in found.items() if one.outcome}
    if not marks:
        return {}
    try:
        scale = scales.cycles_scale(grid, layout, column, None, [])
    except Refusal:
        return {}
    scale = scales.with_decimal(scale, [one.number for one in found.values()], None, life=True) or scale
    same = {row for row, one in found.items() if math.isclose(scale.apply(one), lives[row], rel_tol=_SAME_LIFE)}
    # "≥ 10⁵" in a column of required lives says nothing of the specimen.
    return {row: mark for row, mark in marks.items() if row in same} if len(same) > 0.8 * len(found) else {}


def marks_beside(grid: Grid, layout: Layout, lives: dict[int, float]) -> dict[int, dict[int, Word]]:
    """By column and row, the marks such as ">" in the unused columns that repeat these lives."""
    columns = [column for column in layout.having("cycles") if column not in layout.used]
    return {column: marks for column in columns if (marks := _marks(grid, layout, column, lives))}
