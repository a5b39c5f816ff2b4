"""Every table of an input as it was understood, even where it is refused: what an editor shows beside the faults."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fatigue_report.errors import Place, Problem
from fatigue_report.reading.files import Files
from fatigue_report.reading.loading import Reading, attempt
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.spec.context import Context
from fatigue_report.reading.table.parts import ColumnUse, Glimpse
from fatigue_report.reading.table.table_keys import Column
from fatigue_report.study import Specimen


@dataclass(frozen=True)
class TableView:
    """The table under `key` of the [[series]] whose index is `series`. Rows and columns are the file's."""

    series: int
    key: str
    grid: Grid | None
    sheets: tuple[str, ...]
    header_rows: tuple[int, ...]
    columns: tuple[ColumnUse, ...]
    specimens: list[tuple[int, int, str, Specimen]]
    """Each with its row, the column of its life, and the id of its series."""
    split_by: tuple[Column, ...]
    """The columns that split the table when it is bare."""
    selections: dict[str, dict[str, str]]
    """By the id of a series, the value of `select` that picks its rows."""
    suggested: dict[tuple[str, ...], Any]
    """The keys under which a spec reads the table as it is read bare."""


@dataclass(frozen=True)
class Survey:
    """There is a `reading` if nothing is wrong, or only that a final report lacks particulars."""

    reading: Reading | None
    problems: tuple[Problem, ...]
    tables: tuple[TableView, ...]


def _view(place: Place, seen: Glimpse, reading: Reading | None) -> TableView | None:
    stairs = reading and any(part is pair[1] for part in seen.parts[:5] for pair in reading.parts)
    key = re.fullmatch(
        r"series\[(\d+)]\.(specimens|staircase)", place.key or f"series[1].{'staircase' if stairs else 'specimens'}"
    )
    if not key:
        return None
    read = zip(reading.study.series, reading.parts, strict=True) if reading else ()
    owners = {id(part): series for series, pair in read for part in pair}
    specimens, selections = [], {}
    for part in seen.parts:
        series = owners.get(id(part))
        name = series.id if series else part.group.label or ""
        own = getattr(series, key[2]) if series else part.specimens
        specimens += [(row, column, name, one) for (row, column), one in zip(part.places, own, strict=True)]
        selections[name] = part.group.selection
    split_by = next((part.table.split_by for part in seen.parts if part.table), ())
    suggested: dict[tuple[str, ...], Any] = {(key[2], "split_by"): list(split_by)} if split_by else {}
    if any(one.code == "measure_chosen" for part in seen.parts[:1] for one in part.assumptions):
        suggested["conditions", "stress_measure"] = seen.parts[0].measure
    shown = (seen.grid, seen.sheets, seen.header_rows, seen.columns)
    return TableView(int(key[1]) - 1, key[2], *shown, specimens, split_by, selections, suggested)


def survey(path: str | Path, *, within: Path | None = None) -> Survey:
    context = Context(Path(path), Files(within))
    reading = attempt(context, {})
    views = (_view(place, seen, reading) for place, seen in context.glimpses.items())
    problems = context.problems.error().problems if context.problems.count else ()
    usable = not problems or context.problems.only({"not_final"})
    return Survey(reading if usable else None, problems, tuple(filter(None, views)))
