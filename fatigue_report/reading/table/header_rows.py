"""The rows above the data: which of them are headings, and the one heading that they give each column."""

import itertools
import re

from fatigue_report.reading.sheets.grid import Grid, Row
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.headings import heading
from fatigue_report.reading.table.table_keys import TableKeys
from fatigue_report.reading.values import column_words as words
from fatigue_report.reading.values.cells import is_number, life_in, text_of
from fatigue_report.reading.values.column_words import Role
from fatigue_report.reading.values.outcomes import is_outcome
from fatigue_report.reading.values.trends import significant_digits
from fatigue_report.reading.values.words import fold

SEARCHED_COLUMNS = 200
LOADING: tuple[Role, ...] = ("stress", "load")
LIFE: tuple[Role, ...] = ("cycles", "duration", "counter")
_COMMENT = re.compile(r"#(?!N/A|[A-ZА-Я/0]+[!?]|Н/Д|NV|##)|//|%")


def comment_rows(grid: Grid) -> set[int]:
    marked = {number for number, row in grid.rows.items() if isinstance(row[0], str) and _COMMENT.match(row[0])}
    numbered = {number for number in marked if re.fullmatch(r"# ?\w*\d+", text_of(grid.rows[number][0]))}
    # Where most rows begin so, "#7" is a specimen's number.
    return marked - numbered if len(numbered) > (len(grid.rows) - len(marked - numbered)) / 2 else marked


def holds_data(row: Row) -> bool:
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


def header_of(grid: Grid, block: list[int], keys: TableKeys) -> tuple[list[int], list[str]]:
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


def legend_of(grid: Grid, block: list[int]) -> tuple[list[int], list[str]] | None:
    """Headings that comments give one on each line: "# Column 1: stress"."""
    lines = {
        number: re.fullmatch(r"[#/% ]+(?:[^\W\d]+\.? ?)?(\d\d?) ?[-:.)=] *(.+)", grid.line(number)) for number in block
    }
    found = {number: line for number, line in lines.items() if line}
    in_order = [int(line[1]) for line in found.values()] == list(range(1, len(found) + 1))
    texts = [line[2] for line in found.values()]
    return (list(found), texts) if in_order and {"stress", "cycles"} <= {heading(one).role for one in texts} else None


def is_base(row: Row) -> bool:
    """Whether a row under the headings holds nothing but a round number of cycles."""
    lives = [life_in(cell) for cell in row if fold(text_of(cell)).strip("-[]")]
    base = lives[0].number.value() if len(lives) == 1 and lives[0] and not lives[0].outcome else 0
    return len(row) > 1 and base >= 1e6 and significant_digits(base) == 1
