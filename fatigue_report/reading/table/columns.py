"""Which column is which: as the spec names them, by their headings or, failing those, by their values."""

import itertools
import math
import re
from dataclasses import replace

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.grid import Grid, Row, column_of, letter
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.headings import Flag, Heading, Role
from fatigue_report.reading.table.layout import (
    SEARCHED_COLUMNS,
    SEARCHED_ROWS,
    Layout,
    Request,
    candidate_layouts,
    header_texts,
    sample,
)
from fatigue_report.reading.table.table_keys import Column, Columns, TableKeys
from fatigue_report.reading.values.cells import is_number, life_in, stress_in, text_of
from fatigue_report.reading.values.outcomes import flag, is_outcome, outcome_in
from fatigue_report.reading.values.units import MPA, multiple_in, power_in
from fatigue_report.reading.values.words import fold
from fatigue_report.study import StressMeasure

_COUNTED: dict[str, Flag] = {"failures": "failure", "runouts": "runout"}


def _counts_up(texts: list[str]) -> bool:
    """Whether the column holds specimens' numbers: 1, 2, 3, perhaps with a gap or a fresh start."""
    values = [int(text) for text in texts if text.isascii() and text.isdigit() and len(text) < 7]
    steps = [after - before for before, after in itertools.pairwise(values)]
    return bool(steps) and steps.count(1) >= 0.6 * len(steps) and (values[0] < 3 or len(steps) > 2)


def named_column(grid: Grid, layout: Layout, name: Column, key: str) -> int:
    """A column by its heading, its letter or its number."""
    width = max(len(grid.rows[number]) for number in (*layout.header_rows, *layout.body[:SEARCHED_ROWS]))
    if isinstance(name, str):
        lines = [[one.text for one in layout.headings], *(header_texts(grid, number) for number in layout.header_rows)]
        for same in (str.strip, fold):
            found = {column for line in lines for column, text in enumerate(line) if same(text) == same(name)}
            if len(found) == 1:
                return found.pop()
            if found:
                raise _several(grid, layout, sorted(found), key)
    column = name - 1 if isinstance(name, int) else column_of(name) if re.fullmatch("[A-Z]{1,2}", name) else width
    if not 0 <= column < width:
        raise Refusal("column_unknown", _place(grid, layout), name=str(name), key=key, headings=_names(layout))
    return column


def _place(grid: Grid, layout: Layout) -> Place:
    return grid.place((layout.header_rows or layout.body)[0])


def _names(layout: Layout) -> list[str]:
    return [layout.name(column) for column, one in enumerate(layout.headings) if one.text][:12] or ["A"]


def _several(grid: Grid, layout: Layout, columns: list[int], key: str) -> Refusal:
    names = [f"{letter(column)}: {layout.name(column)}" for column in columns[:12]]
    return Refusal("columns_several", _place(grid, layout), key=key, names=names, letter=letter(columns[0]))


def _holding(grid: Grid, layout: Layout, role: Role) -> list[int]:
    """The columns with such a heading that hold such values. "N" and "S" also head the specimens' numbers."""
    samples = {column: sample(grid, layout, column) for column in layout.having(role)}
    columns = [column for column, texts in samples.items() if any(map(is_number, texts))] or list(samples)
    # Stresses may well be 11, 12, 13, but they do not start from 1.
    doubtful = [c for c in columns if len(layout.name(c)) <= 2 and (role == "cycles" or samples[c][:1] == ["1"])]
    return [column for column in columns if column not in doubtful or not _counts_up(samples[column])]


def _best(grid: Grid, layout: Layout, columns: list[int], key: str) -> int | None:
    top = max((layout.heading(column).rank for column in columns), default=0)
    columns = [column for column in columns if layout.heading(column).rank == top]
    if len(columns) > 1:
        raise _several(grid, layout, columns, key)
    return columns[0] if columns else None


def _stress_column(grid: Grid, layout: Layout, measure: StressMeasure | None) -> int | None:
    measures = {column: headings.measure_in(layout.name(column)) for column in _holding(grid, layout, "stress")}
    columns = [column for column in measures if measure and measures[column] == measure] or list(measures)
    measured = [column for column in columns if measures[column] and layout.heading(column).rank > 2]
    if len({measures[column] for column in measured}) > 1:
        raise _several(grid, layout, measured, "columns.stress")
    # The same stress is often given in MPa and in another unit.
    found = {column: headings.stress_units(layout.name(column)) for column in columns}
    if [MPA] in found.values() and len({layout.heading(column).rank for column in columns if found[column]}) == 1:
        columns = [column for column in columns if found[column] in ([], [MPA])]
    return _best(grid, layout, columns, "columns.stress")


def _cycles_column(grid: Grid, layout: Layout) -> int | None:
    """Some logs keep the lives of run-outs in a column of their own, which is then noted in the layout."""
    columns = _holding(grid, layout, "cycles")
    starts = [column for column, one in enumerate(layout.headings) if headings.is_counter_start(one.text)]
    if starts and len(columns) == 1 and re.search(r"end|stop|final|кін[цеч]|кон[цеч]", fold(layout.name(columns[0]))):
        # The life may be the difference of a counter's two readings.
        raise _several(grid, layout, sorted([*starts, *columns]), "columns.cycles")
    survived = [column for column in columns if outcome_in(layout.name(column)) == "runout"]
    if len(columns) == 2 and len(survived) == 1:
        multiples = {(power_in(layout.name(column)), multiple_in(layout.name(column))) for column in columns}
        both = any(all(is_number(grid.cell(row, column)) for column in columns) for row in layout.body)
        if len(multiples) == 1 and not both:
            layout.runout_cycles = survived[0]
            columns.remove(survived[0])
    return _best(grid, layout, columns, "columns.cycles")


def _by_headings(grid: Grid, layout: Layout, request: Request) -> bool:
    """Sets the columns of stress and life, and tells whether they were found."""
    given = request.keys.columns
    stress = named_column(grid, layout, given.stress, "columns.stress") if given.stress else None
    cycles = named_column(grid, layout, given.cycles, "columns.cycles") if given.cycles else None
    if not any(one.role in ("stress", "cycles") for one in layout.headings) and stress is None:
        return False
    stress = _stress_column(grid, layout, request.measure) if stress is None else stress
    if given.cycles is None:
        cycles = _cycles_column(grid, layout)
    if stress is None or stress == cycles or (cycles is None and not request.staircase):
        return False
    layout.stress, layout.cycles = stress, cycles
    return any(stress_in(text) for text in sample(grid, layout, stress, 20)) or bool(layout.header_rows)


def _by_values(grid: Grid, layout: Layout, request: Request) -> bool:
    """With no headings, two columns of numbers must tell by their size and spread which is the life."""
    width = min(max(len(grid.rows[number]) for number in layout.body[:SEARCHED_ROWS]), SEARCHED_COLUMNS)
    values: dict[int, list[float]] = {}
    for column in range(width):
        texts = sample(grid, layout, column)
        numbers = [found.number.value() for text in texts if (found := life_in(text) or stress_in(text))]
        if len(numbers) > len(texts) / 2 and not _counts_up(texts):
            values[column] = [number for number in numbers if number > 0] or [1]
            if request.keys.outcomes and all(flag(text) is not None for text in texts):
                layout.outcomes.append(column)
                del values[column]
    if len(values) == 1 and request.staircase:
        layout.stress = next(iter(values))
        return True
    if len(values) != 2:
        return False
    layout.stress, layout.cycles = sorted(values, key=lambda column: max(values[column]))
    spread = {column: math.log(max(numbers)) - math.log(min(numbers)) for column, numbers in values.items()}
    far_larger = min(values[layout.cycles]) > 100 * max(values[layout.stress])
    return far_larger or spread[layout.cycles] >= spread[layout.stress]


def _other_columns(grid: Grid, layout: Layout, keys: TableKeys) -> None:
    given = keys.columns
    if keys.split_by:
        layout.series = named_column(grid, layout, keys.split_by, "split_by")
    named = {key: named_column(grid, layout, name, f"columns.{key}") for key, name in given if name}
    taken = layout.used | set(named.values())

    def columns(role: Role) -> list[int]:
        if getattr(given, role) is not None:
            return [named[role]] if role in named else []
        return [column for column in layout.having(role) if column not in taken]

    def recognised(column: int) -> float:
        texts = sample(grid, layout, column)
        known = (outcome_in(text) in ("failure", "runout") or flag(text) is not None for text in texts)
        return sum(known) / max(len(texts), 1) - (layout.heading(column).yes in ("valid", "invalid"))

    layout.id = max(columns("id"), key=lambda column: layout.heading(column).rank, default=None)
    layout.remarks = columns("remark")
    stated = [column for column in columns("outcome") if sample(grid, layout, column, 1)]
    layout.outcomes += sorted(stated, key=recognised, reverse=True)
    for key, yes in _COUNTED.items():
        if key in named:
            layout.outcomes.append(named[key])
            layout.headings += [Heading("")] * (named[key] + 1 - len(layout.headings))
            layout.headings[named[key]] = replace(layout.heading(named[key]), yes=yes)
    _unnamed_columns(grid, layout, given)


def _unnamed_columns(grid: Grid, layout: Layout, given: Columns) -> None:
    """Outcomes and specimens' numbers are known by their look, whatever stands above them."""
    width = min(max(len(grid.rows[number]) for number in layout.body), SEARCHED_COLUMNS)
    for column in sorted(set(range(width)) - layout.used):
        if layout.heading(column).role in ("series", "id"):
            continue
        texts = sample(grid, layout, column, len(layout.body))
        words = [outcome_in(text) for text in texts if is_outcome(text)]
        unheaded = not layout.heading(column).text
        coded = not layout.outcomes and 1 < len(set(texts)) <= 3 and all(len(text) < 8 for text in texts)
        if words and (unheaded or coded or set(words) != {"failure"}) and given.outcome is None:
            decides = not layout.outcomes and (coded or len(words) > len(texts) / 2)
            (layout.outcomes if decides else layout.remarks).append(column)
        elif layout.id is None and given.id is None and column < layout.stress and texts:
            labels = not layout.header_rows and len(set(texts)) == len(texts) and not all(map(is_number, texts))
            if labels or ((unheaded or len(layout.name(column)) < 3) and _counts_up(texts[:200])):
                layout.id = column


def _check_one_life(grid: Grid, layout: Layout, column: int) -> None:
    """One heading may spread over several columns of lives, of which all but the first would be lost."""
    if layout.heading(column + 1).text or column + 1 in layout.used:
        return
    pairs = [(life_in(grid.cell(row, column)), life_in(grid.cell(row, column + 1))) for row in layout.body[:200]]
    alike = sum(a.number.value() / 30 < b.number.value() < a.number.value() * 30 for a, b in pairs if a and b)
    if alike >= max(2, len(pairs) / 2):
        raise _several(grid, layout, [column, column + 1], "columns.cycles")


def _is_title(grid: Grid, layout: Layout) -> bool:
    """Whether the text above the numbers is no attempt at headings."""
    named = sum(bool(one.text) for one in layout.headings)
    width = max(len(grid.rows[number]) for number in layout.body[:20])
    if grid.delimiter == "space" and named > width + 1:
        return True
    labelled = any(one.text.endswith(":") for one in layout.headings)
    return named < 2 or labelled or all(n in layout.comments for n in layout.header_rows)


def find_layout(grid: Grid, request: Request) -> Layout:
    candidates = list(candidate_layouts(grid, request.keys))
    if not candidates:
        raise Refusal("no_rows", grid.place())
    refusals = []
    for layout in candidates:
        try:
            if _by_headings(grid, layout, request):
                break
        except Refusal as refusal:
            if refusal.code != "column_unknown":
                raise
            refusals.append((len(layout.headings), refusal))
    else:
        if refusals:
            raise max(refusals, key=lambda pair: pair[0])[1]
        layout = _without_headings(grid, candidates, request)
    _other_columns(grid, layout, request.keys)
    if request.keys.columns.cycles is None and layout.header_rows and layout.cycles is not None:
        _check_one_life(grid, layout, layout.cycles)
    return layout


def _without_headings(grid: Grid, candidates: list[Layout], request: Request) -> Layout:
    beside = [(number, row) for number, row in list(grid.rows.items())[:20] if len(row) > 2 and is_number(row[1])]
    if {"stress", "cycles"} <= {headings.heading(text_of(row[0])).role for _, row in beside}:
        raise Refusal("transposed", grid.place(beside[0][0]))
    if headed := [layout for layout in candidates if not _is_title(grid, layout)]:
        layout = max(headed, key=lambda one: sum(bool(column.role) for column in one.headings))
        role = "cycles" if layout.having("stress") else "stress"
        raise Refusal(f"no_{role}_column", _place(grid, layout), headings=_names(layout))
    named = request.keys.columns.stress or request.keys.columns.cycles
    for candidate in [] if named else candidates:
        body = list(itertools.dropwhile(lambda n: not _begins_data(grid.rows[n]), candidate.body))
        layout = Layout([], [], body, comments=candidate.comments)
        if body and _by_values(grid, layout, request):
            return layout
    raise Refusal("no_headings", _place(grid, candidates[0]))


def _begins_data(row: Row) -> bool:
    return sum(is_number(cell) or is_outcome(text_of(cell)) for cell in row) > max(1, len(row) / 2 - 1)
