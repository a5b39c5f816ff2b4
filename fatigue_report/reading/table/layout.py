"""Where a table lies within a grid: its rows of headings and its first row of data."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from fatigue_report.reading.sheets.grid import Grid, Row, letter
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.headings import Heading, Role, heading
from fatigue_report.reading.table.table_keys import TableKeys
from fatigue_report.reading.values.cells import is_number, text_of
from fatigue_report.reading.values.words import fold
from fatigue_report.study import StressMeasure

SEARCHED_ROWS = 500
SEARCHED_COLUMNS = 200
_COMMENT = re.compile(r"#(?!N/A|[A-ZА-Я/0]+[!?]|Н/Д|NV|##)|//|%")


@dataclass(frozen=True)
class Request:
    """What the spec says of a table."""

    keys: TableKeys
    staircase: bool = False
    test_base: float | None = None
    measure: StressMeasure | None = None
    bare: bool = False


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
    series: int | None = None
    outcomes: list[int] = field(default_factory=list)
    remarks: list[int] = field(default_factory=list)
    comments: set[int] = field(default_factory=set)

    def name(self, column: int) -> str:
        return " ".join(self.heading(column).text.split()) or letter(column)

    def heading(self, column: int) -> Heading:
        return self.headings[column] if column < len(self.headings) else Heading("")

    def header(self, grid: Grid) -> list[Row]:
        return [grid.rows[number] for number in self.header_rows]

    def having(self, role: Role) -> list[int]:
        return [column for column, one in enumerate(self.headings) if one.role == role]

    @property
    def used(self) -> set[int]:
        single = (self.stress, self.cycles, self.runout_cycles, self.id, self.series)
        return {column for column in (*single, *self.outcomes, *self.remarks) if column is not None}


def _comments(grid: Grid) -> set[int]:
    marked = {number for number, row in grid.rows.items() if isinstance(row[0], str) and _COMMENT.match(row[0])}
    numbered = {number for number in marked if re.fullmatch(r"# ?\w*\d+", text_of(grid.rows[number][0]))}
    # Where most rows begin so, "#7" is a specimen's number.
    return marked - numbered if len(numbered) > (len(grid.rows) - len(marked - numbered)) / 2 else marked


def remark_of(grid: Grid, layout: Layout, row: int, column: int) -> str:
    """A remark in the last column runs on to the end of the line, if its commas or spaces were not quoted."""
    if grid.delimiter in ("comma", "space") and column == len(layout.headings) - 1:
        return (", " if grid.delimiter == "comma" else " ").join(filter(None, map(text_of, grid.rows[row][column:])))
    return grid.text(row, column)


def _holds_data(row: Row) -> bool:
    texts = [text_of(cell) for cell in row[:SEARCHED_COLUMNS]]
    numbers = [text for text in texts if is_number(text)]
    if len(numbers) != 1:
        return bool(numbers)
    others = [text for text in texts if text != numbers[0]]
    # A row of units may hold "10³".
    if headings.is_unit(numbers[0]) and ("^" in fold(numbers[0]) or any(map(headings.is_unit, others))):
        return False
    return sum(heading(text).role in ("stress", "cycles") for text in others) < 2


def numbers_the_columns(row: Row) -> bool:
    texts = [text_of(cell) for cell in row if cell != ""]
    return len(texts) > 1 and texts == [str(number) for number in range(1, len(texts) + 1)]


def header_texts(grid: Grid, number: int) -> list[str]:
    texts = [text_of(cell) for cell in grid.rows[number][:SEARCHED_COLUMNS]]
    if _COMMENT.match(texts[0]):
        bare = texts[0].lstrip("#/% ")
        return [bare, *texts[1:]] if bare else texts[1:] if grid.delimiter in ("space", "aligned") else texts
    return texts


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Two rows of headings as one. A group's name stands only over the first of its columns."""
    joined, group = [], ""
    for above, below in itertools.zip_longest(upper, lower, fillvalue=""):
        group = above or group
        own = heading(below)
        if not above and below and not own.role and heading(group).role in ("stress", "cycles"):
            above = group
        both = f"{above}, {below}" if above and below and above != below else above or below
        # A group's name may not hide what a column is, but "Strain" over "amplitude" does make it no stress.
        named = own.role and not headings.is_unit(below) and (own.role, own.rank) != ("stress", 2)
        joined.append(below if named and own.role not in (heading(both).role, heading(above).role) else both)
    return joined


def _header(grid: Grid, block: list[int], keys: TableKeys) -> tuple[list[int], list[str]]:
    """The rows of headings among the last rows above the data, and each column's heading."""
    named = {fold(name) for name in keys.columns.model_dump().values() if isinstance(name, str)}

    def merit(number: int) -> int:
        texts = header_texts(grid, number)
        roles = {heading(text).role for text in texts if not headings.is_unit(text)} - {None}
        return len(roles) + 2 * sum(fold(text) in named for text in texts) + (len(list(filter(None, texts))) > 1)

    def belongs(number: int) -> bool:
        texts = list(filter(None, header_texts(grid, number)))
        if number > main:
            return len(texts) > 1 or any(map(headings.is_unit, texts))
        spreads = len(texts) > 1 or not header_texts(grid, number)[:1] or not header_texts(grid, number)[0]
        return number == main - 1 and spreads and not any(re.search(r"[:=]|^\d", text) for text in texts)

    main = max(reversed(block), key=merit)
    plain = (number for number in block if not _COMMENT.match(text_of(grid.rows[number][0])))
    rows = sorted({main, *(n for n in plain if belongs(n) and (n > main or grid.delimiter != "space"))})
    texts: list[str] = []
    for number in rows:
        texts = _joined(texts, header_texts(grid, number))
    return rows, texts


def candidate_layouts(grid: Grid, keys: TableKeys) -> Iterator[Layout]:
    """A layout for each place where rows with numbers begin."""
    comments, numbers = _comments(grid), list(grid.rows)
    block: list[int] = []
    first = True
    for index, number in enumerate(numbers[:SEARCHED_ROWS]):
        if number in comments or not _holds_data(grid.rows[number]):
            block.append(number)
        elif not numbers_the_columns(grid.rows[number]):
            if block or first:
                rows, texts = _header(grid, block[-5:], keys) if block else ([], [])
                yield Layout([heading(text) for text in texts], rows, numbers[index:], comments=comments)
            block, first = [], False


def sample(grid: Grid, layout: Layout, column: int, size: int = 200) -> list[str]:
    texts = (grid.text(number, column) for number in layout.body if number not in layout.comments)
    return list(itertools.islice(filter(None, texts), size))
