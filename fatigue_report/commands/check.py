"""`check`: how the input was understood, and what a final report still lacks."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from fatigue_report.commands import console, options
from fatigue_report.commands.console import word
from fatigue_report.language import catalogue
from fatigue_report.language.messages import write

if TYPE_CHECKING:
    from fatigue_report.reading.table.parts import Understanding
    from fatigue_report.study import Series, Specimen, Study

_SHOWN_ROWS = 200
_WIDEST_CELL = 50
_INDENT = "  "


def run(
    path: options.Input,
    endurance_limit: options.EnduranceLimit = None,
    material: options.Material = None,
    test_base: options.TestBase = None,
    sheet: options.Sheet = None,
    split_by: options.SplitBy = None,
    select: options.Select = None,
    keys: options.Keys = None,
    all_rows: Annotated[bool, typer.Option("--all-rows", help=word("help.all_rows"))] = False,
) -> None:
    from fatigue_report.reading.loading import read

    chosen = options.choices(split_by, select, keys)
    reading = read(path, endurance_limit=endurance_limit, material=material, test_base=test_base, sheet=sheet, **chosen)
    lines = [word("check.files", names=[source.name for source in reading.study.sources])]
    told: list[object] = []
    for series, tables in zip(reading.study.series, reading.tables, strict=True):
        lines += ["", word("check.series", id=series.id)]
        lines += _indented(_series(series, tables, None if all_rows else _SHOWN_ROWS, told))
    lines += ["", *_doubts(reading.study), *_missing(reading.missing)]
    # One line of the user's text must not pass for several of ours.
    console.show("\n".join(re.sub("[\n\t\u2028\u2029]", " ", line).rstrip() for line in lines))


def _indented(lines: Iterator[str] | list[str]) -> list[str]:
    return [_INDENT + line for line in lines]


def _text(value: object) -> str:
    return "" if value is None else write(value, ".10g" if isinstance(value, float) else "", console.language())


def _grid(rows: Sequence[Sequence[object]], *, numeric: tuple[int, ...] = ()) -> list[str]:
    from rich.cells import cell_len

    texts = [[_text(value) for value in row] for row in rows]
    # Spelt for the console before they are measured, since that may change their width.
    cells = [[console.printable(t if len(t) <= _WIDEST_CELL else t[:_WIDEST_CELL] + "…") for t in row] for row in texts]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]

    def padded(cell: str, column: int) -> str:
        gap = " " * (widths[column] - cell_len(cell))
        return gap + cell if column in numeric else cell + gap

    return [_INDENT + "  ".join(padded(cell, column) for column, cell in enumerate(row)) for row in cells]


def _table(table: "Understanding") -> Iterator[str]:
    values = {"file": table.file, "first": table.first_row, "last": table.last_row}
    if table.sheet is None:
        yield word("check.text_table", encoding=table.encoding, delimiter=table.delimiter, **values)
    else:
        yield word("check.sheet_table", sheet=table.sheet, **values)
    rows = []
    for column in table.columns:
        unit, load = None, None
        if column.unit and column.role == "stress":
            load = None if catalogue.has(f"assumption.unit.{column.unit.name}") else column.unit.name
            unit = word(f"assumption.unit.{'mpa' if load else column.unit.name}", load_unit=load)
        elif column.unit and column.unit.name != "cycles":
            unit = word(f"check.unit.{column.unit.name}")
        elif column.unit:
            unit = word("check.cycles" if column.unit.factor == 1 else "check.multiple", factor=column.unit.factor)
        rows.append((column.letter, column.heading, word(f"check.role.{column.role}", load_unit=load), unit))
    yield from _grid([[word(f"check.head.{key}") for key in ("column", "heading", "role", "unit")], *rows])


def _specimens(key: str, specimens: Sequence["Specimen"], limit: int | None, unit: str | None) -> Iterator[str]:
    counted = [one.outcome for one in specimens if one.counts]
    counts = {"failures": counted.count("failure"), "runouts": counted.count("runout")}
    yield word(f"check.{key}", total=len(specimens), unused=len(specimens) - len(counted), **counts)
    abridged = limit is not None and len(specimens) > limit
    shown = [*specimens[:20], *specimens[-20:]] if abridged else specimens
    kept = list(specimens[0].kept)
    rows = [
        (
            one.id,
            one.stress,
            one.cycles,
            word(f"term.outcome.{one.outcome}"),
            word("check.excluded", reason=one.excluded) if one.excluded else one.remark,
            *(one.kept.get(heading) for heading in kept),
        )
        for one in shown
    ]
    heads = [word(f"check.head.{key}", load_unit=unit) for key in ("id", "stress", "cycles", "outcome", "remark")]
    lines = _grid([heads + kept, *rows], numeric=(1, 2))
    if abridged:
        lines.insert(21, _INDENT + word("check.abridged", hidden=len(specimens) - len(shown)))
    yield from lines


def _given(series: "Series") -> Iterator[str]:
    said = partial(word, load_unit=series.unit)
    single = {key: getattr(series, key) for key in ("material", "endurance_limit", "test_base")}
    single |= {key: getattr(series.conditions, key) for key in ("stress_ratio", "temperature")}
    for key, value in (single | {"measure": series.conditions.stress_measure}).items():
        if value is not None:
            yield said(f"check.{key}", value=value)
    yield from (said("check.level", **dict(level)) for level in series.levels)
    yield from (said("check.tally", **dict(tally)) for tally in series.tallies)
    for curve in series.curves:
        parameters = [f"{key} = {_text(value)}" for key in "mKAC" if (value := getattr(curve, key)) is not None]
        yield said("check.curve", model=curve.model, parameters="; ".join(parameters))
    for ramp in series.ramps:
        yield said("check.ramp_results" if ramp.fracture_stress else "check.ramp", **dict(ramp))
    yield from (said("check.locati", steps=len(test.steps)) for test in series.locati)


def _series(
    series: "Series", tables: Sequence["Understanding"], limit: int | None, told: list[object]
) -> Iterator[str]:
    """What was `told` of a table with one of its series is not repeated with the others."""
    from fatigue_report.analysis.judging.input_checks import input_findings

    said, new = partial(word, load_unit=series.unit), [table for table in tables if table not in told]
    if new or not tables:
        told[:] = tables
    yield from itertools.chain(_given(series), *map(_table, new))
    for key in ("specimens", "staircase"):
        if specimens := getattr(series, key):
            yield from _specimens(key, specimens, limit, series.unit)
    fresh = [one for one in series.assumptions if not one.warning and one not in told]
    told += fresh
    lists = {
        "assumptions": [said(f"assumption.{one.code}", **one.values) for one in fresh if one.affects_numbers],
        "notes": [said(f"assumption.{one.code}", **one.values) for one in fresh if not one.affects_numbers],
        "warnings": [said(f"finding.{finding.code}", **finding.values) for finding in input_findings(series)],
    }
    for title, sentences in lists.items():
        if sentences:
            yield word(f"check.{title}")
            yield from _indented([f"- {sentence}" for sentence in sentences])


def _doubts(study: "Study") -> Iterator[str]:
    from fatigue_report.reading.spec.particulars import unsourced_requirements, untranslated_texts

    for code, keys in (("unsourced", unsourced_requirements(study)), ("untranslated", untranslated_texts(study))):
        if keys:
            yield word(f"check.{code}", keys=keys[:12] + ["…"] * (len(keys) > 12))


def _missing(keys: Sequence[str]) -> Iterator[str]:
    tables = defaultdict(list)
    for table, _, key in (key.rpartition(".") for key in keys):
        tables[table].append(key)
    yield word("check.missing" if keys else "check.complete")
    yield from (f"{_INDENT}{table}: {', '.join(own)}" for table, own in tables.items())
