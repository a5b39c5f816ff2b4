"""What was taken for granted or left aside in reading a table, as assumptions for the report."""

from collections import Counter
from collections.abc import Iterator

from fatigue_report.reading.sheets.decoding import CODE_PAGES
from fatigue_report.reading.sheets.grid import Grid, letter
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.layout import SEARCHED_COLUMNS, Layout, numbers_the_columns, sample
from fatigue_report.reading.table.records import Records
from fatigue_report.reading.table.rows import about_rows
from fatigue_report.reading.table.splitting import groups_by
from fatigue_report.reading.values.cells import is_number, text_of
from fatigue_report.reading.values.numbers import read_number
from fatigue_report.reading.values.outcomes import flag, outcome_in
from fatigue_report.study import Assumption, Specimen

# A log may give measured values, which wander this much under one setting.
_SAME_CONDITIONS: dict[headings.Role, float] = {"ratio": 0.05, "temperature": 25}


def _numbers_above(grid: Grid, layout: Layout) -> list[int]:
    """Rows above the table that might have been results."""
    above = [row for row in grid.rows if row < layout.body[0] and row not in layout.header_rows]
    columns = [column for column in (layout.stress, layout.cycles) if column is not None]
    enough = all if layout.header_rows else any
    plain = (row for row in above if row not in layout.comments and not numbers_the_columns(grid.rows[row]))
    return [row for row in plain if enough(is_number(grid.cell(row, column)) for column in columns)]


def _rows_aside(records: Records) -> Iterator[Assumption]:
    grid, layout, rows = records.grid, records.layout, records.rows
    texts = [row for row in rows.notes if row not in layout.comments]
    within = [row for row in texts if row < rows.entries[-1].row and grid.rows[row] not in layout.header(grid)]
    yield from about_rows("rows_left_out", _numbers_above(grid, layout) + rows.totals)
    yield from about_rows("text_within", within)
    yield from about_rows("notes", list(set(rows.notes) - set(within)), affects_numbers=False)
    if not layout.outcomes:
        said = {row: outcome_in(" ".join(map(text_of, grid.rows[row]))) for row in texts}
        yield from about_rows("note_unused", [row for row in texts if said[row] not in (None, "failure")])


def _columns_aside(grid: Grid, layout: Layout) -> Iterator[Assumption]:
    width = min(len(grid.rows[layout.body[0]]), SEARCHED_COLUMNS)
    for column in sorted(set(range(max(width, len(layout.headings)))) - layout.used):
        texts, values = set(sample(grid, layout, column)), {"column": layout.name(column)}
        if layout.heading(column).role == "count" and texts - {"1"}:
            yield Assumption(code="count_unused", values=values)
        elif not layout.outcomes and {flag(text) for text in texts} == {True, False}:
            yield Assumption(code="flags_unused", values=values)


def of_table(records: Records) -> Iterator[Assumption]:
    grid, layout, keys = records.grid, records.layout, records.request.keys
    if grid.encoding in CODE_PAGES and not keys.encoding:
        yield Assumption(code="code_page", values={"file": grid.file, "encoding": grid.encoding}, affects_numbers=False)
    if not layout.header_rows and not keys.columns.stress:
        values = {"stress": letter(layout.stress), "cycles": letter(layout.cycles or 0)}
        yield Assumption(code="no_headings" if layout.cycles is not None else "no_heading", values=values)
    if layout.series is not None and records.request.bare:
        yield Assumption(code="split", values={"column": layout.name(layout.series)})
    yield from _rows_aside(records)
    yield from _columns_aside(grid, layout)
    yield from records.assumptions


def of_series(records: Records, rows: list[int], specimens: tuple[Specimen, ...]) -> Iterator[Assumption]:
    """Those that concern only these rows of the table."""
    for code, noted in records.noted.items():
        yield from about_rows(code, [row for row in rows if row in noted])
    yield from about_rows("rows_hidden", [row for row in rows if row in records.grid.hidden])
    for role, tolerance in _SAME_CONDITIONS.items():
        for column in records.layout.having(role):
            values = [found.value() for text in groups_by(records.grid, column, rows) if (found := read_number(text))]
            if values and max(values) - min(values) > tolerance:
                yield Assumption(code="conditions_pooled", values={"column": records.layout.name(column)})
    if repeated := [name for name, count in Counter(one.id for one in specimens).items() if count > 1]:
        yield Assumption(code="ids_repeated", values={"ids": repeated[:10]}, affects_numbers=False)
