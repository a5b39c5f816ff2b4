"""Mends a grid as the spec says, so that the log itself need not be touched."""

import re
from dataclasses import replace
from typing import Annotated

from pydantic import Field, model_validator

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.grid import Grid, column_of, trimmed
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.cells import text_of
from fatigue_report.reading.values.typed_keys import Keys
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Text

RowNumber = Annotated[int, Field(ge=1, le=2 * bounds.ROWS)]


class Correction(Keys):
    """Another value for a cell. `was` is what the cell holds, which guards against rows that have moved."""

    cell: str = Field(pattern="^[A-Z]{1,3}[1-9][0-9]{0,6}$")
    was: str = ""
    value: str = Field(default="", max_length=bounds.TEXT)


class Omission(Keys):
    """A row that is not read, or those from `row` to `last`. It may be given as 9 or "12-40"."""

    row: RowNumber
    last: RowNumber | None = None
    was: str | None = None
    reason: Text | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_number(cls, value: object) -> object:
        found = re.fullmatch(r"([0-9]{1,7})(?:-([0-9]{1,7}))?", fold(str(value)))
        return {"row": int(found[1]), "last": found[2] and int(found[2])} if found else value

    def rows_in(self, grid: Grid) -> list[int]:
        if self.last is None:
            return [self.row] if self.row in grid.rows else []
        return [row for row in grid.rows if self.row <= row <= self.last]


def corrected(grid: Grid, corrections: tuple[Correction, ...], omit: tuple[Omission, ...]) -> Grid:
    if not corrections and not omit:
        return grid
    rows, merged = dict(grid.rows), dict(grid.merged)
    for one in corrections:
        letters = one.cell.rstrip("0123456789")
        row, column = int(one.cell[len(letters) :]), column_of(letters)
        held = text_of(grid.cell(row, column))
        if fold(one.was) not in (fold(held), fold(grid.text(row, column))):
            raise Refusal("correction_stale", grid.place(row, column), was=one.was, value=held)
        cells = rows.get(row, [])
        rows[row] = trimmed([*cells[:column], *[""] * (column - len(cells)), one.value.strip(), *cells[column + 1 :]])
        merged.pop((row, column), None)
    for omission in omit:
        found = omission.rows_in(grid)
        if not found or (omission.was is not None and fold(omission.was) != fold(grid.line(omission.row))):
            raise Refusal("omission_stale", grid.place(omission.row))
        for row in found:
            rows[row] = []
    return replace(grid, rows={row: cells for row, cells in sorted(rows.items()) if cells}, merged=merged)
