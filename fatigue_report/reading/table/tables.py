"""A table of specimens, from a file's bytes to one or several series."""

import difflib
from dataclasses import dataclass, replace

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Problems, Refusal
from fatigue_report.reading.sheets.grid import Grid, letter
from fatigue_report.reading.table import disclosures, headings
from fatigue_report.reading.table.columns import find_layout
from fatigue_report.reading.table.layout import Layout, Request
from fatigue_report.reading.table.records import Records
from fatigue_report.reading.table.row_outcomes import Verdicts
from fatigue_report.reading.table.rows import sort_rows
from fatigue_report.reading.table.splitting import groups_by, split
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.units import Unit
from fatigue_report.reading.values.words import fold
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


def _tally_columns(layout: Layout, request: Request) -> tuple[int, int] | None:
    columns = {layout.heading(column).yes: column for column in layout.outcomes}
    if request.staircase and layout.cycles is None and {"failure", "runout"} <= columns.keys():
        return columns["failure"], columns["runout"]
    return None


def _understanding(records: Records, rows: list[int]) -> Understanding:
    grid, layout = records.grid, records.layout
    roles = dict.fromkeys(layout.remarks, "remark") | dict.fromkeys([*layout.outcomes, *records.marks], "outcome")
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


def numbered(specimens: list[Specimen]) -> tuple[Specimen, ...]:
    """Gives its ordinal to each specimen that has no id."""
    return tuple(one if one.id else one.model_copy(update={"id": str(n)}) for n, one in enumerate(specimens, 1))


def _surely_too_long(grid: Grid, layout: Layout) -> bool:
    limit = bounds.SPECIMENS + _SPARE_ROWS
    columns = layout.having("series") if layout.series is None else [layout.series]
    return len(layout.body) > limit and all(
        max(map(len, groups_by(grid, column, layout.body).values())) > limit for column in columns
    )


def read_table(grids: list[Grid], name: str, request: Request, problems: Problems) -> list[Part]:
    """Faults of single rows go to `problems`; one that spoils the whole table is raised."""
    grid, layout = _choose(grids, name, request)
    too_many = Refusal("too_many_specimens", grid.place(), limit=bounds.SPECIMENS)
    if _surely_too_long(grid, layout):
        raise too_many
    before = problems.count
    rows = sort_rows(grid, layout, problems)
    if not rows.entries:
        if problems.count > before:
            return []
        raise Refusal("no_rows", grid.place())
    groups = split(grid, layout, request, [entry.row for entry in rows.entries])
    if max(map(len, groups.values())) > bounds.SPECIMENS:
        raise too_many
    if request.staircase and not layout.outcomes and not layout.remarks and layout.cycles is None:
        raise Refusal("staircase_without_outcomes", grid.place())
    records = Records(grid, layout, request, rows, problems)
    common = list(disclosures.of_table(records))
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
        decided = [] if counts else verdicts.assumptions(rows)
        notes = (*common, *disclosures.of_series(records, rows, own), *decided)
        counted = tuple(tallies[row] for row in rows if row in tallies)
        parts.append(Part(own, counted, label, measure, verdicts.stated, notes, _understanding(records, rows)))
    return parts


def selected(parts: list[Part], label: str) -> Part:
    """One series of a table that was split."""
    labels = [part.label for part in parts if part.label]
    if not labels:
        raise Refusal("select_alone")
    for part in parts:
        if fold(part.label or "") == fold(label):
            return replace(part, label=None)
    raise Refusal("select_unknown", value=label, labels=difflib.get_close_matches(label[:100], labels, 12, 0))
