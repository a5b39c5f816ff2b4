"""One table that holds several series."""

from collections import defaultdict

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.table.layout import Layout, Request
from fatigue_report.reading.table.rows import is_ditto
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.words import fold


def groups_by(grid: Grid, column: int, rows: list[int]) -> dict[str, list[int]]:
    """The rows by their value in a column, where a blank means "as above"."""
    groups: dict[str, list[int]] = defaultdict(list)
    spellings: dict[str, str] = {}
    label = ""
    for row in rows:
        text = grid.text(row, column)
        label = label if not text or is_ditto(text) else spellings.setdefault(fold(text), text[: bounds.TEXT])
        groups[label].append(row)
    return groups


def _series_column(grid: Grid, layout: Layout, rows: list[int]) -> int | None:
    """A column that names several series or materials, unless they are only the stress levels."""
    for column in layout.having("series"):
        groups = groups_by(grid, column, rows).values()
        if len(groups) > 1 and any(len({grid.text(row, layout.stress) for row in own} - {""}) > 1 for own in groups):
            return column
    return None


def split(grid: Grid, layout: Layout, request: Request, rows: list[int]) -> dict[str | None, list[int]]:
    """The rows of each series by its label, or all of them under None."""
    if request.keys.split_by is None and (column := _series_column(grid, layout, rows)) is not None:
        if not request.bare and request.keys.select is None:
            raise Refusal("series_several", grid.place(layout.header_rows[0], column), heading=layout.name(column))
        layout.series = column
    if layout.series is None:
        return {None: rows}
    groups = groups_by(grid, layout.series, rows)
    if "" in groups:
        raise Refusal("series_blank", grid.place(groups[""][0], layout.series))
    if len(groups) > bounds.SERIES:
        raise Refusal("too_many_series", grid.place(), limit=bounds.SERIES)
    return dict(groups.items())
