"""A table of specimens, from a file's bytes to one or several series."""

import difflib
from collections import Counter, defaultdict
from dataclasses import dataclass

from fatigue_report.errors import Place
from fatigue_report.reading import headings, limits
from fatigue_report.reading.columns import find_layout
from fatigue_report.reading.decoding import CODE_PAGES
from fatigue_report.reading.delimited import text_grid
from fatigue_report.reading.grid import Grid, letter
from fatigue_report.reading.layout import Layout, Request, sample
from fatigue_report.reading.outcomes import flag
from fatigue_report.reading.problems import Problems, Refusal
from fatigue_report.reading.records import Records
from fatigue_report.reading.rows import is_ditto, row_ranges, sort_rows
from fatigue_report.reading.units import Unit
from fatigue_report.reading.verdicts import Verdicts
from fatigue_report.reading.words import fold
from fatigue_report.reading.workbooks import is_workbook, sheet_grids
from fatigue_report.study import Assumption, Specimen, StressMeasure, Tally

# Room for titles and notes, so that a table far past the limit is refused before its rows are read.
_SPARE_ROWS = 1000


@dataclass(frozen=True)
class ColumnUse:
    letter: str
    heading: str
    role: str
    unit: Unit | None = None


@dataclass(frozen=True)
class Understanding:
    """How a table was read, for `check` to show."""

    file: str
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    first_row: int
    last_row: int
    columns: tuple[ColumnUse, ...]


@dataclass(frozen=True)
class Part:
    """The results of one series. `label` is its value in the column that the table is split by."""

    specimens: tuple[Specimen, ...] = ()
    tallies: tuple[Tally, ...] = ()
    label: str | None = None
    measure: StressMeasure | None = None
    outcomes_stated: bool = True
    assumptions: tuple[Assumption, ...] = ()
    table: Understanding | None = None


def grids_of(data: bytes, name: str, request: Request) -> list[Grid]:
    """The grids in which the table may be."""
    keys = request.keys
    if not is_workbook(data):
        if keys.sheet is not None:
            raise Refusal("sheet_in_text", name=name)
        return [text_grid(data, name, keys.encoding, keys.delimiter)]
    sheets = sheet_grids(data, name)
    if keys.sheet is None:
        return [grid for grid, visible in sheets if visible and grid.rows] or [grid for grid, _ in sheets]
    named = [grid for grid, _ in sheets if grid.sheet == keys.sheet]
    named = named or [grid for grid, _ in sheets if fold(grid.sheet or "") == fold(keys.sheet)]
    if not named:
        raise Refusal("sheet_unknown", Place(name), value=keys.sheet, sheets=[grid.sheet for grid, _ in sheets][:20])
    return named[:1]


def _choose(grids: list[Grid], name: str, request: Request) -> tuple[Grid, Layout]:
    found, refusals = [], []
    for grid in grids:
        try:
            found.append((grid, find_layout(grid, request)))
        except Refusal as refusal:
            refusals.append((grid, refusal))
    found = [(grid, layout) for grid, layout in found if layout.header_rows] or found
    rivals = [grid for grid, _ in found] + [grid for grid, refusal in refusals if refusal.code == "columns_several"]
    if len(rivals) > 1:
        raise Refusal("sheets_several", Place(name), sheets=[grid.sheet for grid in rivals][:20], first=rivals[0].sheet)
    if found:
        return found[0]
    if not refusals:
        raise Refusal("no_rows", Place(name))
    raise max(refusals, key=lambda pair: (pair[0] in rivals, pair[1].code != "no_rows", len(pair[0].rows)))[1]


def _groups(grid: Grid, column: int, rows: list[int]) -> dict[str, list[int]]:
    """The rows by their value in a column, where a blank means "as above"."""
    groups: dict[str, list[int]] = defaultdict(list)
    spellings: dict[str, str] = {}
    label = ""
    for row in rows:
        text = grid.text(row, column)
        label = label if not text or is_ditto(text) else spellings.setdefault(fold(text), text[: limits.TEXT])
        groups[label].append(row)
    return groups


def _series_column(grid: Grid, layout: Layout, rows: list[int]) -> int | None:
    """A column that names several series or materials, unless they are only the stress levels."""
    for column in layout.having("series"):
        groups = _groups(grid, column, rows).values()
        if len(groups) > 1 and any(len({grid.text(row, layout.stress) for row in own} - {""}) > 1 for own in groups):
            return column
    return None


def _split(grid: Grid, layout: Layout, request: Request, rows: list[int]) -> dict[str | None, list[int]]:
    keys = request.keys
    if keys.split_by is None and (column := _series_column(grid, layout, rows)) is not None:
        if not request.bare and keys.select is None:
            raise Refusal("series_several", grid.place(layout.header_rows[0], column), heading=layout.name(column))
        layout.series = column
    if layout.series is None:
        if keys.select is not None:
            raise Refusal("select_alone")
        return {None: rows}
    groups = _groups(grid, layout.series, rows)
    if "" in groups:
        raise Refusal("series_blank", grid.place(groups[""][0], layout.series))
    if keys.select is not None:
        chosen = [own for label, own in groups.items() if fold(label) == fold(keys.select)]
        if not chosen:
            labels = difflib.get_close_matches(keys.select[:100], list(groups)[: limits.SERIES], 12, 0)
            raise Refusal("select_unknown", value=keys.select, labels=labels)
        return {None: chosen[0]}
    if len(groups) > limits.SERIES:
        raise Refusal("too_many_series", grid.place(), limit=limits.SERIES)
    return dict(groups.items())


def _tally_columns(layout: Layout, request: Request) -> tuple[int, int] | None:
    columns = {layout.heading(column).yes: column for column in layout.outcomes}
    if request.staircase and layout.cycles is None and {"failure", "runout"} <= columns.keys():
        return columns["failure"], columns["runout"]
    return None


def _understanding(records: Records, rows: list[int]) -> Understanding:
    grid, layout = records.grid, records.layout
    roles = dict.fromkeys(layout.remarks, "remark") | dict.fromkeys(layout.outcomes, "outcome")
    single = {
        layout.id: "id",
        layout.runout_cycles: "runout_cycles",
        layout.series: "series",
        layout.stress: "stress",
        layout.cycles: "cycles",
    }
    roles |= {column: role for column, role in single.items() if column is not None}
    scales = {layout.stress: records.stress_scale, layout.cycles: records.life_scale}
    columns = tuple(
        ColumnUse(
            letter(column),
            layout.heading(column).text,
            roles.get(column, "unused"),
            scale.unit if (scale := scales.get(column)) else None,
        )
        for column in sorted({*roles, *(column for column, one in enumerate(layout.headings) if one.text)})
    )
    return Understanding(grid.file, grid.sheet, grid.encoding, grid.delimiter, rows[0], rows[-1], columns)


def _about_table(records: Records, request: Request) -> list[Assumption]:
    grid, layout, rows = records.grid, records.layout, records.rows
    found = []
    if grid.encoding in CODE_PAGES and not request.keys.encoding:
        found.append(Assumption(code="code_page", values={"encoding": grid.encoding}, affects_numbers=False))
    if not layout.header_rows and not request.keys.columns.stress:
        values = {"stress": letter(layout.stress), "cycles": letter(layout.cycles or 0)}
        found.append(Assumption(code="no_headings" if layout.cycles is not None else "no_heading", values=values))
    within = [row for row in rows.notes if row < rows.entries[-1].row and row not in layout.comments]
    below = sorted(set(rows.notes) - set(within))
    for code, numbers in (("rows_left_out", rows.totals), ("text_within", within), ("notes", below)):
        if numbers:
            values = {"rows": row_ranges(numbers)}
            found.append(
                Assumption(code=code, values=values | {"count": len(numbers)}, affects_numbers=code != "notes")
            )
    if layout.series is not None and request.keys.split_by is None:
        found.append(Assumption(code="split", values={"column": layout.name(layout.series)}))
    for column in sorted(set(range(len(layout.headings))) - layout.used):
        texts = set(sample(grid, layout, column))
        counts = layout.heading(column).role == "count" and texts - {"1"}
        flags = not layout.outcomes and {flag(text) for text in texts} == {True, False}
        if counts or flags:
            found.append(
                Assumption(code="count_unused" if counts else "flags_unused", values={"column": layout.name(column)})
            )
    return found + records.assumptions


def _about_rows(records: Records, rows: list[int]) -> list[Assumption]:
    found, own = [], set(rows)
    for code, noted in records.noted.items():
        if numbers := [row for row in noted if row in own]:
            found.append(Assumption(code=code, values={"rows": row_ranges(numbers), "count": len(numbers)}))
    for column in records.layout.having("ratio"):
        if len(_groups(records.grid, column, rows)) > 1:
            found.append(Assumption(code="ratios_pooled", values={"column": records.layout.name(column)}))
    return found


def numbered(specimens: list[Specimen]) -> tuple[Specimen, ...]:
    """Gives its ordinal to each specimen that has no id."""
    return tuple(one if one.id else one.model_copy(update={"id": str(n)}) for n, one in enumerate(specimens, 1))


def _repeated_ids(specimens: tuple[Specimen, ...]) -> list[Assumption]:
    repeated = [name for name, count in Counter(one.id for one in specimens).items() if count > 1]
    return [Assumption(code="ids_repeated", values={"ids": repeated[:10]}, affects_numbers=False)] if repeated else []


def read_table(grids: list[Grid], name: str, request: Request, problems: Problems) -> list[Part]:
    """Faults of single rows go to `problems`; one that spoils the whole table is raised."""
    grid, layout = _choose(grids, name, request)
    too_many = Refusal("too_many_specimens", grid.place(), limit=limits.SPECIMENS)
    if layout.series is None and not layout.having("series") and len(layout.body) > limits.SPECIMENS + _SPARE_ROWS:
        raise too_many
    before = problems.count
    rows = sort_rows(grid, layout, problems)
    if not rows.entries:
        if problems.count > before:
            return []
        raise Refusal("no_rows", grid.place())
    groups = _split(grid, layout, request, [entry.row for entry in rows.entries])
    if max(map(len, groups.values())) > limits.SPECIMENS:
        raise too_many
    if request.staircase and not layout.outcomes and not layout.remarks and layout.cycles is None:
        raise Refusal("staircase_without_outcomes", grid.place())
    records = Records(grid, layout, request, rows, problems)
    common = _about_table(records, request)
    if len(grids) > 1:
        common.insert(0, Assumption(code="sheet", values={"sheet": grid.sheet}, affects_numbers=False))
    return _parts(records, groups, common)


def _parts(records: Records, groups: dict[str | None, list[int]], common: list[Assumption]) -> list[Part]:
    grid, layout, request = records.grid, records.layout, records.request
    counts = _tally_columns(layout, request)
    verdicts = Verdicts(grid, layout, request, [entry.row for entry in records.rows.entries])
    tallies, specimens = (records.tallies(*counts), {}) if counts else ({}, records.specimens(verdicts))
    measure = headings.measure_in(layout.heading(layout.stress).text)
    parts = []
    for label, rows in groups.items():
        own = numbered([specimens[row] for row in rows if row in specimens])
        decided = [] if counts else verdicts.assumptions(set(rows))
        notes = (*common, *_about_rows(records, rows), *decided, *_repeated_ids(own))
        counted = tuple(tallies[row] for row in rows if row in tallies)
        parts.append(Part(own, counted, label, measure, verdicts.stated, notes, _understanding(records, rows)))
    return parts
