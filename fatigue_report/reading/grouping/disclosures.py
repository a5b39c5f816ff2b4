"""What was taken for granted or left aside in reading a table, for the report and for `check`."""

from collections import Counter
from collections.abc import Iterator

from fatigue_report.reading.grouping.splitting import Split, split_keys
from fatigue_report.reading.sheets.decoding import CODE_PAGES
from fatigue_report.reading.sheets.grid import Grid, letter
from fatigue_report.reading.specimens.records import Records
from fatigue_report.reading.specimens.scales import FEWEST_PLAUSIBLE_CYCLES
from fatigue_report.reading.table.doubts import about_rows, doubt, few
from fatigue_report.reading.table.header_rows import LIFE, SEARCHED_COLUMNS, numbers_the_columns
from fatigue_report.reading.table.headings import measure_in
from fatigue_report.reading.table.layout import Layout, sample, width_of
from fatigue_report.reading.table.parts import ColumnUse, Group, Understanding
from fatigue_report.reading.values.cells import is_number, life_in, text_of
from fatigue_report.reading.values.outcomes import flag, outcome_in
from fatigue_report.study import Assumption, Specimen


def _numbers_above(grid: Grid, layout: Layout) -> list[int]:
    """Rows above the table that might have been results."""
    above = [row for row in grid.rows if row < layout.body[0] and row not in layout.header_rows]
    columns = [column for column in (layout.stress, layout.cycles) if column is not None]
    enough = all if layout.header_rows else any
    plain = (row for row in above if row not in layout.comments and not numbers_the_columns(grid.rows[row]))
    return [row for row in plain if enough(is_number(grid.cell(row, column)) for column in columns)]


def _rows_aside(records: Records) -> Iterator[Assumption]:
    grid, layout, rows = records.grid, records.layout, records.table.rows
    texts = [row for row in rows.notes if row not in layout.comments]
    within = [row for row in texts if row < rows.entries[-1].row and grid.rows[row] not in layout.header(grid)]
    yield from about_rows("rows_left_out", grid, _numbers_above(grid, layout) + rows.totals)
    yield from about_rows("text_within", grid, within)
    yield from about_rows("notes", grid, set(rows.notes) - set(within), affects_numbers=False)
    yield from about_rows("static_tests", grid, records.static)
    if not layout.outcomes:
        said = {row: outcome_in(" ".join(map(text_of, grid.rows[row]))) for row in texts}
        yield from about_rows("note_unused", grid, [row for row in texts if said[row] not in (None, "failure")])


def _columns_aside(records: Records) -> Iterator[Assumption]:
    grid, layout = records.grid, records.layout
    width = min(len(grid.rows[layout.body[0]]), SEARCHED_COLUMNS)
    for column in sorted(set(range(max(width, len(layout.headings)))) - layout.used):
        texts, values = set(sample(grid, layout, column)), {"column": layout.name(column)}
        if layout.heading(column).role == "count" and texts - {"1"} and not grid.origin:
            yield Assumption(code="count_unused", values=values)
        elif not (records.outcomes.columns or layout.heading(column).role) and {flag(text) for text in texts} == {
            True,
            False,
        }:
            yield Assumption(code="flags_unused", values=values)
    if records.unit and (sizes := layout.having("diameter", "width", "thickness", "area")):
        yield doubt("load_not_converted", column=layout.name(sizes[0]))


def _keys_unused(records: Records) -> list[str]:
    """Those of the spec that this table has no use for."""
    keys, layout, book = records.request.keys, records.layout, records.grid.sheet is not None
    idle = {
        "encoding": keys.encoding and book,
        "delimiter": keys.delimiter and book,
        "units.cycles": keys.units.cycles and layout.cycles is None,
        "columns.counter_start": keys.columns.counter_start and layout.counter_start is None,
        "columns.frequency": keys.columns.frequency and not layout.timed,
    }
    return [key for key, unused in idle.items() if unused] + [
        f'outcomes."{one}"' for one in records.outcomes.unused_words
    ]


def of_table(records: Records, found: Split) -> Iterator[Assumption]:
    grid, layout, keys = records.grid, records.layout, records.request.keys
    if grid.encoding in CODE_PAGES and not keys.encoding:
        yield Assumption(code="code_page", values={"file": grid.file, "encoding": grid.encoding}, affects_numbers=False)
    if not layout.header_rows and not keys.columns.stress:
        values = {"stress": letter(layout.stress), "cycles": letter(layout.cycles or 0)}
        yield Assumption(code="no_headings" if layout.cycles is not None else "no_heading", values=values)
    if records.request.bare and (names := [layout.name(factor.column) for factor in found.used]):
        yield Assumption(
            code="split" if len(names) == 1 else "split_by", values={"column": names[0] if len(names) == 1 else names}
        )
    yield from layout.assumptions
    yield from _rows_aside(records)
    yield from _columns_aside(records)
    yield from (*records.stresses.assumptions, *records.lives.assumptions, *records.assumptions)
    if unused := _keys_unused(records):
        yield Assumption(code="keys_unused", values={"keys": few(unused)})


def of_rows(records: Records, rows: list[int]) -> Iterator[Assumption]:
    """Those that concern only these rows of the table."""
    for code, noted in (records.stresses.noted | records.lives.noted).items():
        yield from about_rows(code, records.grid, [row for row in rows if row in noted])
    yield from about_rows("rows_hidden", records.grid, [row for row in rows if row in records.grid.hidden])


def of_compression(records: Records, rows: list[int], group: Group) -> Iterator[Assumption]:
    """Strictly, the maximum of a cycle in compression is its smaller end. Logs often mean the larger."""
    name = records.layout.name(records.layout.stress)
    negative = rows[0] in records.stresses.noted.get("compression", ()) and not records.layout.having("minimum")
    if negative and measure_in(name) == "maximum" and group.conditions.get("stress_ratio", 0) > 1:
        yield doubt("compression_peak", column=name)


def of_ids(specimens: tuple[Specimen, ...]) -> Iterator[Assumption]:
    if repeated := [name for name, count in Counter(one.id for one in specimens).items() if count > 1]:
        yield Assumption(code="ids_repeated", values={"ids": repeated[:10]}, affects_numbers=False)


def columns_of(layout: Layout, others: dict[int, str], records: Records | None = None) -> tuple[ColumnUse, ...]:
    """What each column was taken for. `others` are the roles that the layout does not know."""
    roles = dict.fromkeys(layout.kept, "kept") | others
    roles |= dict.fromkeys(layout.remarks, "remark") | dict.fromkeys(layout.outcomes, "outcome")
    single = {layout.id: "id", layout.runout_cycles: "runout_cycles", layout.stress: "stress", layout.cycles: "cycles"}
    roles |= dict.fromkeys(layout.more_lives, "cycles") | {c: role for c, role in single.items() if c is not None}
    scales = {layout.stress: records.stresses.scale, layout.cycles: records.lives.scale} if records else {}
    return tuple(
        ColumnUse(
            letter(column),
            layout.heading(column).text,
            roles.get(column, "unused"),
            scale.unit if (scale := scales.get(column)) else None,
        )
        for column in sorted({*roles, *(column for column, one in enumerate(layout.headings) if one.text)})
    )


def understanding(records: Records, found: Split, chosen: list[int]) -> Understanding:
    grid, layout, source = records.grid, records.layout, records.table.source
    roles = {factor.column: "condition" for factor in found.factors if factor.numbers or factor.role == "material"}
    roles |= dict.fromkeys([*chosen, *(factor.column for factor in found.used)], "series")
    roles |= dict.fromkeys([*records.marks, *records.outcomes.columns], "outcome")
    columns = columns_of(layout, roles | records.stresses.roles | records.lives.roles, records)
    unknown = set(layout.having(None, *LIFE)) - layout.used
    unused = (c for c in range(min(width_of(grid, layout), SEARCHED_COLUMNS)) if c not in layout.used)
    unexplained = records.request.staircase and any(
        column in unknown or number.number.value() > FEWEST_PLAUSIBLE_CYCLES
        for column in unused
        for text in sample(grid, layout, column)
        if (number := life_in(text))
    )
    first, last = (grid.source(records.entries[end].row, layout.cycles or 0)[0] for end in (0, -1))
    described = (source.file, source.sheet, source.encoding, source.delimiter, first, last, columns)
    return Understanding(*described, tuple(split_keys(records.table, found.advised)), unexplained)
