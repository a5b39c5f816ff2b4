"""Where a table lies within a grid: its rows of headings and its first row of data."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Proposal, Refusal
from fatigue_report.reading.sheets.grid import Grid, Row, column_of, letter
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.doubts import doubt
from fatigue_report.reading.table.header_rows import (
    comment_rows,
    header_of,
    header_texts,
    holds_data,
    is_base,
    legend_of,
    numbers_the_columns,
)
from fatigue_report.reading.table.headings import Heading
from fatigue_report.reading.table.table_keys import Column, TableKeys
from fatigue_report.reading.values.cells import text_of
from fatigue_report.reading.values.column_words import Role
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Assumption, StressMeasure

SEARCHED_ROWS = 500


@dataclass(frozen=True)
class Request:
    """What the spec says of a table."""

    keys: TableKeys
    staircase: bool = False
    test_base: float | None = None
    measure: StressMeasure | None = None
    bare: bool = False
    frequency: float | None = None


@dataclass
class Layout:
    """`body` lists the rows from the first of data on. The first of `outcomes` decides; the others may object."""

    headings: list[Heading]
    header_rows: list[int]
    body: list[int]
    stress: int = 0
    cycles: int | None = None
    runout_cycles: int | None = None
    id: int | None = None
    more_lives: list[int] = field(default_factory=list)
    """Further columns of lives, each of another specimen at the row's stress."""
    counter_start: int | None = None
    timed: bool = False
    """Whether the column of lives holds durations."""
    outcomes: list[int] = field(default_factory=list)
    remarks: list[int] = field(default_factory=list)
    comments: set[int] = field(default_factory=set)
    kept: list[int] = field(default_factory=list)
    assumptions: list[Assumption] = field(default_factory=list)

    def name(self, column: int) -> str:
        return " ".join(self.heading(column).text.split()) or letter(column)

    def heading(self, column: int) -> Heading:
        return self.headings[column] if column < len(self.headings) else Heading("")

    def header(self, grid: Grid) -> list[Row]:
        return [grid.rows[number] for number in self.header_rows]

    def having(self, *roles: Role | None) -> list[int]:
        return [column for column, one in enumerate(self.headings) if one.role in roles]

    def place(self, grid: Grid, column: int | None = None) -> Place:
        """That of the headings, or of one of them."""
        return grid.place((self.header_rows or self.body)[0], column)

    def key_for(self, column: int) -> Column:
        """The plainest name that means this column alone, and that any shell leaves as it is."""
        texts, name = [fold(one.text) for one in self.headings], self.heading(column).text
        plain = re.fullmatch(r"[^\"$`\\!%=\n]{1,40}", name) and not re.fullmatch(r"[A-Z]{1,2}|\d+|false|-.*", name)
        if plain and texts.count(fold(name)) == 1:
            return name
        return column + 1 if fold(letter(column)) in texts else letter(column)

    def swapped(self) -> list[Proposal]:
        """The keys that exchange the stress and the life, if their headings are no more than letters."""
        if self.cycles is None or max(len(self.heading(column).text) for column in (self.stress, self.cycles)) > 2:
            return []
        return [{"columns.stress": self.key_for(self.cycles), "columns.cycles": self.key_for(self.stress)}]

    @property
    def used(self) -> set[int]:
        single = (self.stress, self.cycles, self.runout_cycles, self.id, self.counter_start)
        return {column for column in (*single, *self.more_lives, *self.outcomes, *self.remarks) if column is not None}


def remark_of(grid: Grid, layout: Layout, row: int, column: int) -> str:
    """A remark in the last column runs on to the end of the line, if its commas or spaces were not quoted."""
    if grid.delimiter in ("comma", "space") and column == len(layout.headings) - 1:
        return (", " if grid.delimiter == "comma" else " ").join(filter(None, map(text_of, grid.rows[row][column:])))
    return grid.text(row, column)


def candidate_layouts(grid: Grid, keys: TableKeys) -> Iterator[Layout]:
    """A layout for each place where rows with numbers begin."""
    comments, numbers = comment_rows(grid), list(grid.rows)
    block: list[int] = []
    first = True
    for index, number in enumerate(numbers[:SEARCHED_ROWS]):
        if number in comments or not holds_data(grid.rows[number]):
            block.append(number)
        elif not numbers_the_columns(grid.rows[number]) and not (first and block and is_base(grid.rows[number])):
            if block or first:
                rows, texts = legend_of(grid, block) or (header_of(grid, block[-5:], keys) if block else ([], []))
                yield Layout(headings.heading_row(texts), rows, numbers[index:], comments=comments)
            block, first = [], False


def sample(grid: Grid, layout: Layout, column: int, size: int = 200) -> list[str]:
    texts = (grid.text(number, column) for number in layout.body if number not in layout.comments)
    return list(itertools.islice(filter(None, texts), size))


def width_of(grid: Grid, layout: Layout) -> int:
    return max(len(grid.rows[number]) for number in (*layout.header_rows, *layout.body[:SEARCHED_ROWS]))


def heading_names(layout: Layout) -> list[str]:
    return [layout.name(column) for column, one in enumerate(layout.headings) if one.text][:12] or ["A"]


def several_columns(grid: Grid, layout: Layout, columns: list[int], key: str) -> Refusal:
    names = [f"{letter(column)}: {layout.name(column)}" for column in columns[:12]]
    refusal = Refusal("columns_several", layout.place(grid), key=key, names=names)
    return refusal.proposing(
        *({key: layout.key_for(column)} for column in columns if key.startswith(("columns.", "stress_from.")))
    )


def named_column(grid: Grid, layout: Layout, name: Column, key: str) -> int:
    """A column by its heading, its letter or its number."""
    width = width_of(grid, layout)
    lettered = column_of(name) if isinstance(name, str) and re.fullmatch("[A-Z]{1,2}", name) else width
    if isinstance(name, str):
        lines = [[one.text for one in layout.headings], *(header_texts(grid, number) for number in layout.header_rows)]
        for same in (str.strip, fold):
            found = {column for line in lines for column, text in enumerate(line) if same(text) == same(name)}
            if len(found) > 1:
                raise several_columns(grid, layout, sorted(found), key)
            if found:
                column = found.pop()
                warning = doubt("column_or_letter", key=key, name=name, letter=letter(column))
                if (
                    column != lettered < width
                    and sample(grid, layout, lettered, 1)
                    and warning not in layout.assumptions
                ):
                    layout.assumptions.append(warning)
                return column
    column = name - 1 if isinstance(name, int) else lettered
    if not 0 <= column < width:
        raise Refusal("column_unknown", layout.place(grid), name=str(name), key=key, headings=heading_names(layout))
    return column
