"""The cells of one sheet or one text table."""

from collections.abc import Callable
from dataclasses import dataclass, field

from fatigue_report.errors import Place
from fatigue_report.reading.values.cells import Cell, text_of

Row = list[Cell]


def letter(column: int) -> str:
    """A spreadsheet's name for a column, counted from 0."""
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_of(letters: str) -> int:
    number = 0
    for sign in letters:
        number = 26 * number + ord(sign) - ord("A") + 1
    return number - 1


@dataclass(frozen=True)
class Grid:
    """`rows` holds the rows that are not blank, by their number in the file."""

    file: str
    rows: dict[int, Row]
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    merged: dict[tuple[int, int], int] = field(default_factory=dict)
    """For a (row, column) that a cell above spreads over, that cell's row."""
    hidden: frozenset[int] = frozenset()
    """The rows that a workbook does not show."""
    origin: Callable[[int, int], tuple[int, int]] | None = None
    """Where a table was reshaped to a row for each specimen: from a (row, column) here to that of the file."""

    def cell(self, row: int, column: int | None) -> Cell:
        cells = self.rows.get(row, ())
        return cells[column] if column is not None and column < len(cells) else ""

    def text(self, row: int, column: int | None) -> str:
        """What a person sees there, a merged cell included."""
        if self.merged and column is not None:
            row = self.merged.get((row, column), row)
        return text_of(self.cell(row, column))

    def line(self, row: int) -> str:
        """The whole row as one text."""
        return " ".join(text_of(cell) for cell in self.rows.get(row, ()) if cell != "")

    def source(self, row: int, column: int) -> tuple[int, int]:
        return self.origin(row, column) if self.origin else (row, column)

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        if self.origin and row is not None:
            row, column = self.origin(row, column or 0)
        cell = None if row is None or column is None else f"{letter(column)}{row}"
        if self.sheet is None:
            return Place(self.file, line=row, cell=cell)
        return Place(self.file, self.sheet, row=None if cell else row, cell=cell)


def trimmed(cells: Row) -> Row:
    while cells and cells[-1] == "":
        cells.pop()
    return cells
