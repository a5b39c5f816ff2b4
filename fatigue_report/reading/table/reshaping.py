"""Brings a table to a row for each specimen, from a column for each or from several lives in a row."""

import re
from dataclasses import replace

from fatigue_report.reading.sheets.grid import Grid, Row, trimmed
from fatigue_report.reading.table.doubts import doubt
from fatigue_report.reading.table.header_rows import LIFE, LOADING, SEARCHED_COLUMNS
from fatigue_report.reading.table.headings import heading
from fatigue_report.reading.table.layout import Layout, width_of
from fatigue_report.reading.values.cells import Cell, is_number, life_in, load_in, text_of
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Assumption

# The lives of one level seldom differ more.
_SCATTER = 30
_MOST_LINES = 500


def _level(cell: Cell) -> str | None:
    """A heading such as "σ = 300 MPa", as the stress alone."""
    text = text_of(cell).rpartition("=")[2].strip()
    return text if (found := load_in(text)) and (found.factor or found.load) else None


def _heads_lives(row: Row, below: list[Row]) -> bool:
    """Whether a row of bare numbers is one of stresses: all that stands below it is far larger."""
    stresses, lives = (
        [load_in(cell) for cell in row],
        [life_in(cell) for cells in below for cell in cells if cell != ""],
    )
    if not (lives and all(stresses) and all(lives)):
        return False
    return min(one.number.value() for one in lives if one) > 10 * max(one.number.value() for one in stresses if one)


def _lines(grid: Grid) -> dict[int, Row]:
    """The rows of a table on its side, each beginning with its heading; nothing if it is no such table."""
    numbers_above = False
    for number, row in list(grid.rows.items())[:20]:
        below = {later: cells for later, cells in grid.rows.items() if later > number}
        values = [cell for cell in row[1:] if cell != ""]
        if len(row) > 1 and (all(map(_level, row)) or (not numbers_above and _heads_lives(row, list(below.values())))):
            lives = {later: ["N", *cells] for later, cells in below.items()}
            return {number: ["S", *(_level(cell) or cell for cell in row)], **lives}
        if heading(text_of(row[0])).role in LOADING and len(values) > 1 and all(map(load_in, values)):
            lines = {line: cells for line, cells in grid.rows.items() if len(cells) > 2 or line > number}
            if any(heading(text_of(cells[0])).role in (*LIFE, "outcome") for cells in lines.values()):
                return lines
            numbered = [line for line, cells in below.items() if re.fullmatch(r"(?:\D*\d\d?)?", text_of(cells[0]))]
            return lines | {line: ["N", *below[line][1:]] for line in numbered}
        numbers_above = numbers_above or any(map(is_number, row))
    return {}


def turned(grid: Grid) -> Grid | None:
    """The table upright, if it has a column for each specimen or for each level. Its titles stay above it."""
    if len(grid.rows) > _MOST_LINES or not (lines := _lines(grid)):
        return None
    numbers, titles = list(lines), {number: row for number, row in grid.rows.items() if number not in lines}
    top = max(titles, default=0) + 1
    # A column of headings may have been supplied.
    shift = len(lines[numbers[0]]) - len(grid.rows[numbers[0]])
    columns = (
        trimmed([row[column] if column < len(row) else "" for row in lines.values()])
        for column in range(max(map(len, lines.values())))
    )

    def origin(row: int, column: int) -> tuple[int, int]:
        return (row, column) if row < top else (numbers[min(column, len(numbers) - 1)], max(row - top - shift, 0))

    rows = titles | {row: cells for row, cells in enumerate(columns, top) if cells}
    return Grid(grid.file, rows, grid.sheet, grid.encoding, origin=origin)


def further_lives(grid: Grid, layout: Layout, lives: list[int]) -> list[int]:
    """The columns after the first of `lives` that go on with its heading, or number it, and hold lives like its own."""
    first = lives[0]

    def stem(column: int) -> str:
        return re.sub(r"[\d\W]+", "", fold(layout.heading(column).text))

    found: list[int] = []
    for column in range(first + 1, min(width_of(grid, layout), SEARCHED_COLUMNS)):
        pairs = [(life_in(grid.cell(row, first)), life_in(grid.cell(row, column))) for row in layout.body[:200]]
        ratios = [b.number.value() / a.number.value() for a, b in pairs if a and b and a.number.value()]
        alike = sum(1 / _SCATTER < ratio < _SCATTER and ratio != 1 for ratio in ratios)
        enough = 1 if found or column in lives else max(2, len(pairs) / 2)
        if stem(column) not in ("", stem(first)) or alike < max(enough, len(ratios) / 2):
            break
        found.append(column)
    return found


def _listed(cell: Cell) -> list[Cell]:
    """The lives in one cell."""
    if not isinstance(cell, str) or len(cell) < 9 or life_in(cell):
        return [cell]
    parts = [part.strip() for part in re.split(r"[;\n]|, ", cell)]
    return list(filter(None, parts)) if all(map(is_number, filter(None, parts))) else [cell]


def stacked(grid: Grid, layout: Layout) -> tuple[Grid, Layout]:
    """With a row for each life, where a row or a cell holds several."""
    if layout.cycles is None or layout.outcomes:
        return grid, layout
    columns, body = [layout.cycles, *layout.more_lives], set(layout.body) - layout.comments
    if not layout.more_lives and all(len(_listed(grid.cell(row, layout.cycles))) == 1 for row in body):
        return grid, layout
    rows: dict[int, Row] = {}
    places: dict[int, tuple[int, int]] = {}
    for number, row in grid.rows.items():
        lives = [(column, life) for column in columns for life in _listed(grid.cell(number, column))]
        lives = [(column, life) for column, life in lives if fold(text_of(life)).strip("-")]
        if number not in body or not any(is_number(life) for _, life in lives):
            rows[len(rows) + 1], places[len(places) + 1] = row, (number, layout.cycles)
            continue
        for ordinal, (column, life) in enumerate(lives, 1):
            cells = ["" if index in columns else cell for index, cell in enumerate(row)]
            cells[layout.cycles] = life
            if layout.id is not None and len(lives) > 1 and (name := grid.text(number, layout.id)):
                cells += [""] * (layout.id + 1 - len(cells))
                cells[layout.id] = f"{name}.{ordinal}"
            rows[len(rows) + 1], places[len(places) + 1] = trimmed(cells), (number, column)

    def origin(row: int, column: int) -> tuple[int, int]:
        return grid.source(places[row][0], places[row][1] if column == layout.cycles else column)

    def moved(old: list[int] | set[int] | frozenset[int]) -> list[int]:
        wanted = set(old)
        return [row for row, (number, _) in places.items() if number in wanted]

    # Two full columns may also be one specimen's first crack and its fracture.
    paired = len(columns) == 2 and all(grid.cell(row, columns[1]) != "" for row in body)
    note = doubt("two_lives_in_a_row") if paired else Assumption(code="several_lives")
    upright = Grid(grid.file, rows, grid.sheet, grid.encoding, hidden=frozenset(moved(grid.hidden)), origin=origin)
    return upright, replace(
        layout,
        header_rows=moved(layout.header_rows),
        body=moved(layout.body),
        comments=set(moved(layout.comments)),
        assumptions=[*layout.assumptions, note],
    )
