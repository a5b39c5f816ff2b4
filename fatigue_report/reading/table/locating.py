"""Finds the table on a sheet, with a row for each specimen, before any value of it is judged."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.corrections import corrected
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.table.columns import find_layout
from fatigue_report.reading.table.doubts import about_rows, doubt, few
from fatigue_report.reading.table.layout import Layout, Request
from fatigue_report.reading.table.reshaping import stacked, turned
from fatigue_report.reading.table.rows import Rows, sort_rows
from fatigue_report.reading.table.table_keys import TableKeys
from fatigue_report.study import Assumption, Translations


@dataclass
class Table:
    """`source` is the sheet as the file has it, and `grid` the same when corrected and reshaped."""

    source: Grid
    grid: Grid
    layout: Layout
    rows: Rows
    labels: dict[int, dict[int, str]] = field(default_factory=dict)
    """By column and row, the values that group the rows, kept for the many series that may select from one table."""


def _upright(grid: Grid, request: Request) -> tuple[Grid, Layout]:
    try:
        layout = find_layout(grid, request)
    except Refusal:
        if not (other := turned(grid)):
            raise
    else:
        if layout.header_rows or not (other := turned(grid)):
            return grid, layout
    layout = find_layout(other, request)
    layout.assumptions.append(Assumption(code="turned"))
    return other, layout


def _mendings(source: Grid, keys: TableKeys) -> list[Assumption]:
    """What the spec changed in the log: a warning that it did, and a note of each change."""
    notes = [Assumption(code="cell_corrected", values=one.model_dump()) for one in keys.corrections]
    if keys.corrections:
        notes.append(doubt("cells_corrected", cells=few(one.cell for one in keys.corrections)))
    for one in (one for one in keys.omit if one.reason):
        # An assumption's values are plain data, so a reason in two languages is given in both.
        reason = (
            " / ".join(text for _, text in one.reason if text) if isinstance(one.reason, Translations) else one.reason
        )
        notes += about_rows("row_omitted", source, one.rows_in(source), reason=reason)
    omitted = {row for one in keys.omit for row in one.rows_in(source)}
    return notes + about_rows("rows_omitted", source, omitted, warning=True)


def locate_table(source: Grid, request: Request) -> Table:
    mended = corrected(source, request.keys.corrections, request.keys.omit)
    try:
        grid, layout = stacked(*_upright(mended, request))
    except Refusal as refusal:
        if refusal.code == "no_cycles_column" and not request.bare and not refusal.proposals:
            with suppress(Refusal):
                if find_layout(mended, replace(request, staircase=True)).outcomes:
                    refusal = Refusal("lives_absent", refusal.place)
        raise refusal from None
    layout.assumptions += _mendings(source, request.keys)
    return Table(source, grid, layout, sort_rows(grid, layout))
