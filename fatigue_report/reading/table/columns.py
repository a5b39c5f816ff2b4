"""The columns of stress and life: as the spec names them, by their headings or, failing those, by their values."""

import itertools
import math

from fatigue_report.reading.problems import Proposal, Refusal
from fatigue_report.reading.sheets.grid import Grid, Row
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.header_rows import LIFE, LOADING, SEARCHED_COLUMNS
from fatigue_report.reading.table.layout import (
    SEARCHED_ROWS,
    Layout,
    Request,
    candidate_layouts,
    heading_names,
    named_column,
    sample,
    several_columns,
    width_of,
)
from fatigue_report.reading.table.other_columns import counts_up, find_other_columns
from fatigue_report.reading.table.reshaping import further_lives
from fatigue_report.reading.values import column_words as words
from fatigue_report.reading.values import units
from fatigue_report.reading.values.cells import duration_in, is_number, life_in, load_in, stress_in, text_of
from fatigue_report.reading.values.column_words import Role
from fatigue_report.reading.values.outcomes import flag, is_outcome, outcome_in
from fatigue_report.reading.values.trends import correlation
from fatigue_report.study import Assumption

# Correlations of the logarithms. Below the first, life plainly falls; above the second, it plainly does not.
_FALLS, _LEVEL = -0.5, -0.1
_MEASURES = ("amplitude", "range", "maximum")


def _holding(grid: Grid, layout: Layout, role: Role) -> list[int]:
    """The columns with such a heading that hold such values. "N" and "S" also head the specimens' numbers."""
    samples = {column: sample(grid, layout, column) for column in layout.having(role)}
    reads = duration_in if role == "duration" else is_number
    columns = [column for column, texts in samples.items() if any(map(reads, texts))] or list(samples)
    # Stresses may well be 11, 12, 13, but they do not start from 1.
    doubtful = [c for c in columns if len(layout.name(c)) <= 2 and (role == "cycles" or samples[c][:1] == ["1"])]
    return [column for column in columns if column not in doubtful or not counts_up(samples[column])]


def _trend(grid: Grid, layout: Layout, stress: int, cycles: int) -> float:
    pairs = ((load_in(grid.cell(row, stress)), life_in(grid.cell(row, cycles))) for row in layout.body[:2000])
    return correlation([(abs(a.number.value()), b.number.value()) for a, b in pairs if a and b])


def _numbers_levels(texts: list[str]) -> bool:
    return set(texts) == {str(number) for number in range(1, len(set(texts)) + 1)}


def _distinct(grid: Grid, layout: Layout, columns: list[int]) -> list[int]:
    """Without those that only repeat another of the same measure, wholly or in part."""
    held = {c: {(row, cell) for row in layout.body[:2000] if (cell := grid.cell(row, c)) != ""} for c in columns}
    measures = {column: headings.measure_in(layout.name(column)) for column in columns}
    kept: list[int] = []
    for column in sorted(columns, key=lambda one: (-len(held[one]), -layout.heading(one).rank)):
        if not any(held[column] <= held[other] and measures[column] == measures[other] for other in kept):
            kept.append(column)
    return sorted(kept)


def _top(layout: Layout, columns: list[int]) -> list[int]:
    top = max((layout.heading(column).rank for column in columns), default=0)
    return [column for column in columns if layout.heading(column).rank == top]


def _with_a_trend(trends: dict[int, float]) -> list[int]:
    """Drops the columns with which life does not fall, if it plainly does with another."""
    plain = min(trends.values(), default=0) < _FALLS
    return [column for column, trend in trends.items() if not plain or trend < _LEVEL]


def _loading_columns(grid: Grid, layout: Layout, request: Request) -> list[int]:
    """Stresses rather than loads, unless the stress is to be computed; failing both, a compression's minimum."""
    stresses, loads = _holding(grid, layout, "stress"), _holding(grid, layout, "load")
    named = [c for c in stresses if layout.heading(c).rank > 2 and any(map(is_number, sample(grid, layout, c, 20)))]
    if loads and (request.keys.stress_from or not named):
        return loads
    least = {
        column: list(filter(None, map(load_in, sample(grid, layout, column)))) for column in layout.having("minimum")
    }
    return stresses or [column for column, own in least.items() if own and all(one.number.value() < 0 for one in own)]


def _stress_column(grid: Grid, layout: Layout, request: Request, lives: list[int]) -> int | None:
    measures = {column: headings.measure_in(layout.name(column)) for column in _loading_columns(grid, layout, request)}
    columns = [column for column in measures if request.measure and measures[column] == request.measure] or list(
        measures
    )
    if len(columns) > 1:
        columns = _distinct(
            grid, layout, [c for c in columns if not _numbers_levels(sample(grid, layout, c))] or columns
        )
    if len(columns) > 1 and lives:
        columns = _with_a_trend({column: _trend(grid, layout, column, lives[0]) for column in columns})
    measured = [column for column in columns if measures[column] and layout.heading(column).rank > 2]
    if len({measures[column] for column in measured}) > 1:
        # A spec may hold limits and requirements, whose measure only its author knows.
        if not request.bare:
            raise several_columns(grid, layout, measured, "columns.stress")
        filled = {column: sum(map(is_number, sample(grid, layout, column, len(layout.body)))) for column in measured}
        full = {measures[column] for column in measured if filled[column] >= 0.9 * max(filled.values())}
        measure = next(one for one in _MEASURES if one in full)
        columns = [column for column in measured if measures[column] == measure]
        layout.assumptions.append(Assumption(code="measure_chosen", values={"measure": measure}))
    # The same stress is often given in MPa and in another unit.
    found = {column: headings.stress_units(layout.name(column)) for column in columns}
    if [units.MPA] in found.values() and len({layout.heading(column).rank for column in columns if found[column]}) == 1:
        columns = [column for column in columns if found[column] in ([], [units.MPA])]
    if len(columns := _top(layout, columns)) > 1:
        raise several_columns(grid, layout, columns, "columns.stress")
    return columns[0] if columns else None


def _life_columns(grid: Grid, layout: Layout) -> list[int]:
    """The likeliest. Some logs keep the lives of run-outs in a column of their own, which is noted in the layout."""
    columns = _holding(grid, layout, "cycles")
    if not any(any(map(is_number, sample(grid, layout, column, 20))) for column in columns):
        last = [column for column in _holding(grid, layout, "counter") if layout.heading(column).rank]
        numbered = [c for c in layout.having("id", None) if headings.says(words.NUMBERED_SPECIMEN, layout.name(c))]
        columns = last or _holding(grid, layout, "duration") or (numbered if len(numbered) > 1 else columns)
    survived = [column for column in columns if outcome_in(layout.name(column)) == "runout"]
    if len(columns) == 2 and len(survived) == 1:
        multiples = {
            (units.power_in(layout.name(column)), units.multiple_in(layout.name(column))) for column in columns
        }
        both = any(all(is_number(grid.cell(row, column)) for column in columns) for row in layout.body)
        if len(multiples) == 1 and not both:
            layout.runout_cycles = survived[0]
        if len(multiples) == 1 or both:
            columns.remove(survived[0])
    columns = _top(layout, [c for c in columns if not headings.says(words.END, layout.name(c))] or columns)
    final = [column for column in columns if headings.says(words.TO_FAILURE, layout.name(column))]
    return final or columns


def _read_life_as(grid: Grid, layout: Layout, request: Request, column: int) -> None:
    """Notes whether the lives are durations, and whether they are the last of a counter's two readings."""
    keys, name = request.keys, layout.name(column)
    layout.timed = bool(units.time_unit(keys.units.cycles or "") or units.time_unit_in(name))
    if keys.columns.counter_start:
        layout.counter_start = named_column(grid, layout, keys.columns.counter_start, "columns.counter_start")
    elif keys.columns.counter_start is None and (headings.says(words.END, name) or column in layout.having("counter")):
        starts = [one for one in layout.having("counter") if not layout.heading(one).rank and one != column]
        if len(starts) == 1:
            layout.counter_start = starts[0]


def _by_headings(grid: Grid, layout: Layout, request: Request) -> bool:
    """Sets the columns of stress and life, and tells whether they were found."""
    given = request.keys.columns
    stress = named_column(grid, layout, given.stress, "columns.stress") if given.stress else None
    lives = [named_column(grid, layout, given.cycles, "columns.cycles")] if given.cycles else []
    if not layout.having(*LOADING, *LIFE) and stress is None:
        return False
    if given.cycles is None:
        lives = [column for column in _life_columns(grid, layout) if column != stress]
    stress = _stress_column(grid, layout, request, lives) if stress is None else stress
    if stress is None or stress in lives or not (lives or request.staircase):
        return False
    # Tables may stand side by side.
    if len(lives) > 1 and len(loading := layout.having(*LOADING)) == len(lives) and stress in loading:
        lives = [lives[loading.index(stress)]]
    if lives and given.cycles is None:
        layout.more_lives = further_lives(grid, layout, lives)
        lives = [column for column in lives if column not in layout.more_lives]
    if len(lives) > 1 and len(lives := _with_a_trend({one: _trend(grid, layout, stress, one) for one in lives})) > 1:
        raise several_columns(grid, layout, lives, "columns.cycles")
    layout.stress, layout.cycles = stress, lives[0] if lives else None
    if lives:
        _read_life_as(grid, layout, request, lives[0])
    return any(load_in(text) for text in sample(grid, layout, stress, 20)) or bool(layout.header_rows)


def _likely_columns(grid: Grid, layout: Layout, request: Request) -> list[Proposal]:
    """The pairs of columns that could be a stress and a life, in which the one falls as the other rises."""
    sizes = {}
    for column in range(min(width_of(grid, layout), 40)):
        texts = sample(grid, layout, column)
        numbers = [abs(found.number.value()) for text in texts if (found := life_in(text) or load_in(text))]
        if len(numbers) > len(texts) / 2 and len(set(numbers)) > 1 and not counts_up(texts):
            sizes[column] = numbers
    free = [c for c in sizes if layout.heading(c).role is None and not headings.has_other_unit(layout.name(c))]
    free = [column for column in free if not headings.says(words.OTHER_STRESS, layout.name(column))]
    known = {"stress": layout.having(*LOADING), "cycles": layout.having(*LIFE)}
    for key in known:
        if name := getattr(request.keys.columns, key):
            known[key] = [named_column(grid, layout, name, f"columns.{key}")]
    # A life spreads over far more than its stress does.
    spread = {column: max(numbers) / (min(filter(None, numbers))) for column, numbers in sizes.items()}
    pairs = itertools.product(*([column for column in known[key] if column in sizes] or free for key in known))
    trends = {(a, b): _trend(grid, layout, a, b) for a, b in pairs if spread[b] > spread[a] and max(sizes[b]) > 1}
    return [
        {f"columns.{key}": layout.key_for(one) for key, one in zip(known, pair, strict=True) if known[key] != [one]}
        for pair in sorted(trends, key=trends.__getitem__)[:4]
        if trends[pair] < _FALLS
    ]


def _by_values(grid: Grid, layout: Layout, request: Request) -> bool:
    """With no headings, two columns of numbers must tell by their size and spread which is the life."""
    width = min(max(len(grid.rows[number]) for number in layout.body[:SEARCHED_ROWS]), SEARCHED_COLUMNS)
    values: dict[int, list[float]] = {}
    for column in range(width):
        texts = sample(grid, layout, column)
        numbers = [found.number.value() for text in texts if (found := life_in(text) or stress_in(text))]
        if texts and all(flag(text) is not None for text in texts):
            layout.outcomes += [column] if request.keys.outcomes or request.staircase else []
        elif len(numbers) > len(texts) / 2 and not counts_up(texts):
            values[column] = [number for number in numbers if number > 0] or [1]
    if len(values) == 1 and request.staircase:
        layout.stress = next(iter(values))
        return True
    if len(values) > 2:
        layout.more_lives = further_lives(grid, layout, [*values][1:2])
        values = {column: numbers for column, numbers in values.items() if column not in layout.more_lives}
    if len(values) != 2:
        return False
    layout.stress, layout.cycles = sorted(values, key=lambda column: max(values[column]))
    spread = {column: math.log(max(numbers)) - math.log(min(numbers)) for column, numbers in values.items()}
    far_larger = min(values[layout.cycles]) > 100 * max(values[layout.stress])
    if layout.more_lives:
        return layout.stress < layout.cycles and min(values[layout.cycles]) > 10 * max(values[layout.stress])
    return far_larger or spread[layout.cycles] >= spread[layout.stress]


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
    find_other_columns(grid, layout, request.keys)
    if layout.more_lives and layout.outcomes and layout.cycles is not None:
        raise several_columns(grid, layout, [layout.cycles, *layout.more_lives], "columns.cycles")
    return layout


def _without_headings(grid: Grid, candidates: list[Layout], request: Request) -> Layout:
    if headed := [layout for layout in candidates if not _is_title(grid, layout)]:
        layout = max(headed, key=lambda one: sum(bool(column.role) for column in one.headings))
        role = "cycles" if layout.having(*LOADING) or request.keys.columns.stress else "stress"
        refusal = Refusal(f"no_{role}_column", layout.place(grid), headings=heading_names(layout))
        raise refusal.proposing(*filter(None, _likely_columns(grid, layout, request)))
    named = request.keys.columns.stress or request.keys.columns.cycles
    for candidate in [] if named else candidates:
        body = list(itertools.dropwhile(lambda n: not _begins_data(grid.rows[n]), candidate.body))
        layout = Layout([], [], body, comments=candidate.comments)
        if body and _by_values(grid, layout, request):
            return layout
    refusal = Refusal("no_headings", candidates[0].place(grid))
    raise refusal.proposing(*filter(None, _likely_columns(grid, candidates[0], request)))


def _begins_data(row: Row) -> bool:
    return sum(is_number(cell) or is_outcome(text_of(cell)) for cell in row) > max(1, len(row) / 2 - 1)
