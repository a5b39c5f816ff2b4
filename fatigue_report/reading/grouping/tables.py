"""A table of specimens, from a file's sheets to one or several series."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from fatigue_report.errors import Place
from fatigue_report.reading.grouping import disclosures
from fatigue_report.reading.grouping.naming import group_of
from fatigue_report.reading.grouping.splitting import (
    Split,
    captioned,
    other_splits,
    pooled,
    select_rows,
    split,
    unexplained,
)
from fatigue_report.reading.problems import Problems, Refusal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.specimens.records import Records
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.doubts import LISTED, about_rows
from fatigue_report.reading.table.layout import Layout, Request, candidate_layouts
from fatigue_report.reading.table.locating import Table
from fatigue_report.reading.table.parts import Glimpse, Part, numbered
from fatigue_report.reading.values import bounds
from fatigue_report.study import Assumption

Faults = list[tuple[int, Refusal]]

_FEW_GROUPS = 3
_NO_RESULTS = ("cycle_log", "spectrum")
_REASONS = {
    "life_missing": "no_life",
    "runout_life_missing": "no_life",
    "stress_missing": "no_stress",
    "not_a_number": "number",
    "not_positive": "impossible",
    "absurd": "impossible",
    "stress_too_high": "impossible",
}


def _holds_results(table: Table, request: Request) -> bool:
    try:
        return bool(table.rows.entries and Records(table, request, table.rows.entries))
    except Refusal as refusal:
        return refusal.code not in _NO_RESULTS


def _choose(grids: list[Grid], name: str, request: Request, locate: Callable[[Grid], Table], seen: Glimpse) -> Table:
    """The only sheet with a table of results."""
    found: list[Table] = []
    refusals: list[tuple[Grid, Refusal]] = []
    for grid in grids:
        try:
            found.append(locate(grid))
        except Refusal as refusal:
            refusals.append((grid, refusal))
    found = [table for table in found if table.layout.header_rows] or found
    doubtful = [grid for grid, refusal in refusals if refusal.code in ("columns_several", "second_table")]
    if len(found) + len(refusals) > 1:
        found = [table for table in found if _holds_results(table, request)] or ([] if refusals else found[:1])
    rivals = [table.source for table in found] + doubtful
    if len(rivals) > 1:
        seen.grid = rivals[0]
        raise Refusal("sheets_several", Place(name), sheets=[grid.sheet for grid in rivals][:20])
    if found:
        return found[0]
    if not refusals:
        raise Refusal("no_rows", Place(name))
    seen.grid, likeliest = max(
        refusals,
        key=lambda pair: (pair[0] in rivals, bool(pair[1].proposals), pair[1].code != "no_rows", len(pair[0].rows)),
    )
    if layout := next(candidate_layouts(seen.grid, request.keys), None):
        seen.header_rows = tuple(layout.header_rows)
        seen.columns = tuple(replace(one, role="unused") for one in disclosures.columns_of(layout, {}))
    proposals = [{"sheet": seen.grid.sheet} | one if len(grids) > 1 else one for one in likeliest.proposals]
    raise Refusal(likeliest.code, likeliest.place, **likeliest.values).proposing(*proposals)


def _tally_columns(layout: Layout, request: Request) -> tuple[int, int] | None:
    columns = {layout.heading(column).yes: column for column in layout.outcomes}
    if request.staircase and layout.cycles is None and {"failure", "runout"} <= columns.keys():
        return columns["failure"], columns["runout"]
    return None


def _report(faults: Faults, table: Table, total: int, problems: Problems) -> None:
    """Each cause once. If few rows are at fault, leaving them out is a remedy."""
    told, omitted = set(), sorted({row for row, refusal in faults if not refusal.proposals})
    for row, refusal in sorted(faults, key=lambda fault: fault[0]):
        cause = (refusal.code, refusal.values.get("value"))
        if refusal.proposals and cause in told:
            continue
        told.add(cause)
        if omitted[:1] == [row] and len(omitted) <= min(max(1, total / 4), 50) and not table.grid.origin:
            refusal = Refusal(refusal.code, refusal.place, **refusal.values).proposing({"omit": omitted})
            omitted = []
        problems.refuse(refusal, table.grid.place(row))


def _set_aside(faults: Faults, grid: Grid, found: Split, total: int) -> list[Assumption] | None:
    """In a database, a row that cannot be read is listed. None where the faults are too many to be accidents."""
    rows = {row for row, _ in faults}
    coded = {row for row, refusal in faults if refusal.code.startswith("outcome_")}
    if len(found.groups) < 2 or len(rows) > 2 * total / 3 or len(coded) > max(1, total / 20):
        return None
    by_reason = defaultdict(list)
    for row, refusal in faults:
        by_reason["outcome" if row in coded else _REASONS.get(refusal.code, "other")].append(row)
    listed = (
        note
        for reason, own in by_reason.items()
        for note in about_rows("row_unread", grid, own, most=LISTED, reason=reason)
    )
    return [*about_rows("rows_unread", grid, rows, warning=True), *listed]


def _of_rows(records: Records, rows: list[int], tallied: bool) -> list[Assumption]:
    return [*disclosures.of_rows(records, rows), *([] if tallied else records.outcomes.assumptions(rows))]


def _parts(records: Records, found: Split, chosen: list[int], common: list[Assumption]) -> list[Part]:
    table, grid, layout, request = records.table, records.grid, records.layout, records.request
    counts = _tally_columns(layout, request)
    tallies, specimens = (
        (records.tallies(found.groups, *counts), {}) if counts else ({}, records.specimens(found.groups))
    )
    common = [*common, *disclosures.of_table(records, found)]
    # A note that each of many series would repeat with its own rows is given for the whole table.
    if database := len(found.groups) > _FEW_GROUPS:
        every = [entry.row for entry in records.entries]
        common += [one for one in _of_rows(records, every, bool(counts)) if not one.warning]
    varying = [factor for factor in found.factors if len(set(factor.labels.values())) > 1]
    whole = Part(
        measure=headings.measure_in(layout.heading(layout.stress).text),
        unit=records.unit,
        outcomes_stated=records.outcomes.stated,
        shared=tuple(one for one in common if one.warning),
        table=disclosures.understanding(records, found, chosen),
        proposals=tuple(other_splits(table, found)),
    )
    parts, column = [], layout.stress if layout.cycles is None else layout.cycles
    for rows in found.groups:
        own = numbered([specimens[row] for row in rows if row in specimens])
        notes = [one for one in common if not one.warning]
        notes += [one for one in _of_rows(records, rows, bool(counts)) if one.warning or not database]
        notes += disclosures.of_ids(own)
        group = group_of(table, found, rows, varying, named=bool(request.keys.split_by))
        notes += disclosures.of_compression(records, rows, group)
        read = {row: specimens[row] for row in rows if row in specimens}
        notes += pooled(table, found, rows, records.stresses.by_row) or unexplained(table, read)
        notes += captioned(table, rows, records.stresses.by_row)
        parts.append(
            replace(
                whole,
                specimens=own,
                tallies=tuple(tallies[row] for row in rows if row in tallies),
                group=group,
                assumptions=tuple(notes),
                places=tuple(grid.source(row, column) for row in rows if row in specimens),
            )
        )
    return parts


def _read(table: Table, request: Request, common: list[Assumption], problems: Problems) -> list[Part]:
    grid, layout = table.grid, table.layout
    every = sorted({*(entry.row for entry in table.rows.entries), *table.rows.faults})
    rows, chosen = select_rows(table, request, every)
    wanted = set(rows)
    faults = [(row, refusal) for row, refusal in table.rows.faults.items() if row in wanted]
    if not (entries := [entry for entry in table.rows.entries if entry.row in wanted]):
        if not faults:
            raise Refusal("no_rows", grid.place())
        _report(faults, table, 0, problems)
        return []
    too_many = Refusal("too_many_specimens", grid.place(), limit=bounds.SPECIMENS)
    if len(entries) > bounds.SPECIMENS and not (request.keys.split_by or request.bare):
        raise too_many
    if request.staircase and not layout.outcomes and not layout.remarks and layout.cycles is None:
        raise Refusal("staircase_without_outcomes", grid.place())
    records = Records(table, request, entries)
    found = split(table, request, [entry.row for entry in records.entries], records.stresses.by_row, chosen)
    if max(map(len, found.groups)) > bounds.SPECIMENS:
        raise too_many
    parts = _parts(records, found, chosen, common)
    if not (faults := faults + records.faults):
        return parts
    if (aside := _set_aside(faults, grid, found, len(rows))) is None:
        _report(faults, table, len(rows), problems)
    return [replace(part, shared=(*part.shared, *(aside or ()))) for part in parts]


def read_table(
    grids: list[Grid], name: str, request: Request, locate: Callable[[Grid], Table], problems: Problems, seen: Glimpse
) -> list[Part]:
    """Faults of single rows go to `problems`; one that spoils the whole table is raised."""
    try:
        table = _choose(grids, name, request, locate, seen)
        seen.grid, seen.columns = table.source, disclosures.columns_of(table.layout, {})
        seen.header_rows = () if table.grid.origin else tuple(table.layout.header_rows)
        only = Assumption(code="sheet", values={"sheet": table.source.sheet}, affects_numbers=False)
        seen.parts = _read(table, request, [only] * (len(grids) > 1), problems)
    except Refusal as refusal:
        if len(grids) > 1 and not refusal.proposals:
            refusal.proposing(*({"sheet": grid.sheet} for grid in grids[:20]))
        raise
    seen.columns = next((part.table.columns for part in seen.parts if part.table), seen.columns)
    return seen.parts
