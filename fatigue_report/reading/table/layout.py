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
from fatigue_report.reading.table.headings import Heading, heading
from fatigue_report.reading.table.table_keys import Column, TableKeys
from fatigue_report.reading.values import column_words as words
from fatigue_report.reading.values.cells import is_number, life_in, text_of
from fatigue_report.reading.values.column_words import Role
from fatigue_report.reading.values.outcomes import is_outcome
from fatigue_report.reading.values.trends import significant_digits
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Assumption, StressMeasure

SEARCHED_ROWS = 500
SEARCHED_COLUMNS = 200
LOADING: tuple[Role, ...] = ("stress", "load")
LIFE: tuple[Role, ...] = ("cycles", "duration", "counter")
_COMMENT = re.compile(r"#(?!N/A|[A-ZА-Я/0]+[!?]|Н/Д|NV|##)|//|%")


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
    # Or the test base, under the heading of the lives.
    if any(map(headings.stress_units, filter(headings.is_unit, others))) and not any(map(is_outcome, others)):
        return False
    return sum(heading(text).role in (*LOADING, *LIFE) for text in others) < 2


def numbers_the_columns(row: Row) -> bool:
    texts = [text_of(cell) for cell in row if cell != ""]
    return len(texts) > 1 and texts == [str(number) for number in range(1, len(texts) + 1)]


def _commented_headings(text: str) -> list[str] | None:
    """A comment lists its headings in its own way, whatever parts the columns below it."""
    text = re.sub(r"^(?:[^\W\d]+ ?){1,2}: *(?=\D)", "", text)
    for separator in (r"\t+", ";", r"\|", r",(?![^(\[]*[)\]])", r" {2,}"):
        parts = [re.sub(r"^(?:col\w* ?)?\d+ ?[:.)=] *", "", part.strip()) for part in re.split(separator, text)]
        if {heading(part).role for part in parts} >= {"stress", "cycles"} and not any(map(headings.is_unit, parts[:1])):
            # "Stress, MPa, cycles" has two headings.
            joined: list[str] = []
            for part in parts:
                unit = joined and headings.is_unit(part) and heading(part).role != "cycles"
                joined.append(f"{joined.pop()}, {part}" if unit else part)
            return joined
    return None


def header_texts(grid: Grid, number: int) -> list[str]:
    texts = [text_of(cell) for cell in grid.rows[number][:SEARCHED_COLUMNS]]
    if not _COMMENT.match(texts[0]):
        return texts
    bare = texts[0].lstrip("#/% ")
    if (len(texts) == 1 or grid.delimiter == "space") and (
        listed := _commented_headings(" ".join([bare, *texts[1:]]).strip()[:2000])
    ):
        return listed
    return [bare, *texts[1:]] if bare else texts[1:] if grid.delimiter in ("space", "aligned") else texts


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Two rows of headings as one. A group's name stands only over the first of its columns."""
    joined, group = [], ""
    for above, below in itertools.zip_longest(upper, lower, fillvalue=""):
        group, below = above or group, below if fold(below).strip("-[]") else ""
        own = heading(below)
        if (
            not above
            and below
            and (not own.role or words.START.search(fold(below)))
            and heading(group).role in (*LOADING, *LIFE)
        ):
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


def _legend(grid: Grid, block: list[int]) -> tuple[list[int], list[str]] | None:
    """Headings that comments give one on each line: "# Column 1: stress"."""
    lines = {
        number: re.fullmatch(r"[#/% ]+(?:[^\W\d]+\.? ?)?(\d\d?) ?[-:.)=] *(.+)", grid.line(number)) for number in block
    }
    found = {number: line for number, line in lines.items() if line}
    in_order = [int(line[1]) for line in found.values()] == list(range(1, len(found) + 1))
    texts = [line[2] for line in found.values()]
    return (list(found), texts) if in_order and {"stress", "cycles"} <= {heading(one).role for one in texts} else None


def _is_base(row: Row) -> bool:
    """Whether a row under the headings holds nothing but a round number of cycles."""
    lives = [life_in(cell) for cell in row if fold(text_of(cell)).strip("-[]")]
    base = lives[0].number.value() if len(lives) == 1 and lives[0] and not lives[0].outcome else 0
    return len(row) > 1 and base >= 1e6 and significant_digits(base) == 1


def candidate_layouts(grid: Grid, keys: TableKeys) -> Iterator[Layout]:
    """A layout for each place where rows with numbers begin."""
    comments, numbers = _comments(grid), list(grid.rows)
    block: list[int] = []
    first = True
    for index, number in enumerate(numbers[:SEARCHED_ROWS]):
        if number in comments or not _holds_data(grid.rows[number]):
            block.append(number)
        elif not numbers_the_columns(grid.rows[number]) and not (first and block and _is_base(grid.rows[number])):
            if block or first:
                rows, texts = _legend(grid, block) or (_header(grid, block[-5:], keys) if block else ([], []))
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
