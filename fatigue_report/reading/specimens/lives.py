"""Each row's life in cycles: as it is written, from a counter's two readings, or from a duration."""

import statistics

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.specimens import scales
from fatigue_report.reading.specimens.quantities import Values
from fatigue_report.reading.table.doubts import doubt
from fatigue_report.reading.table.layout import Request, named_column
from fatigue_report.reading.table.locating import Table
from fatigue_report.reading.table.rows import Entry, is_ditto, life_at
from fatigue_report.reading.values import units
from fatigue_report.reading.values.numbers import DecimalSign, read_number, scaled
from fatigue_report.study import Assumption

# A static test is logged as one cycle, or as the part of a cycle that it took.
STATIC_LIVES = (0.25, 0.5, 1)
# Even at 20 kHz this takes six days.
_LONGEST_LIKELY = 1e10


def _check_whole(table: Table, lives: Values, scale: scales.Scale) -> None:
    """Small lives with fractions are thousands, millions or logarithms that nobody labelled."""
    if scale.stated or scale.logarithm or scale.unit.factor != 1:
        return
    values = {row: value for row, value in lives.by_row.items() if value not in STATIC_LIVES}
    row = next((row for row, value in values.items() if 0 < value < 1000 and value % 1), None)
    if row is not None and statistics.median(values.values()) < scales.FEWEST_PLAUSIBLE_CYCLES:
        longest, column = max(values.values()), table.layout.cycles
        likely = {"lg": longest < 11 and min(values.values()) > 1, "thousands": True, "millions": longest < 2000}
        refusal = Refusal("life_fractional", table.grid.place(row, column), value=table.grid.text(row, column))
        raise refusal.proposing(*scales.units_of_life(*(name for name, fits in likely.items() if fits)))


def _subtract_starts(table: Table, lives: Values, scale: scales.Scale, column: int) -> None:
    grid, layout = table.grid, table.layout
    for row, last in list(lives.by_row.items()):
        first = life_at(grid, layout, row, column)
        if first and (life := last - scale.apply(first)) > 0:
            lives.by_row[row] = float(f"{life:.12g}")
        else:
            lives.faults[row] = Refusal("counter_order", grid.place(row, column))
    lives.roles[column] = "counter_start"
    names = {"first": layout.name(column), "last": layout.name(layout.cycles or 0)}
    lives.assumptions.append(Assumption(code="life_from_counter", values=names))


def _frequencies(table: Table, lives: Values, column: int, sign: DecimalSign | None) -> dict[int, float]:
    """By row, in Hz. A blank is the frequency above."""
    grid, name = table.grid, table.layout.name(column)
    factor, found, above = units.hertz_factor_in(name), {}, None
    rows = [entry.row for entry in table.rows.entries]
    sign = sign or scales.sign_of_column(grid, rows, column)
    for row in rows:
        if (text := grid.text(row, column)) and not is_ditto(text):
            number = read_number(text)
            own = number and (units.hertz_factor(number.rest) if number.rest else factor)
            if number and not own and not number.rest:
                raise Refusal("frequency_unit_missing", table.layout.place(grid, column), heading=name)
            if not (number and own):
                above = None
            elif own < 1:
                # No machine turns three times a minute, so "3,000 rpm" is three thousand.
                above = scaled(max(number.value("."), number.value(",")), own)
            else:
                above = scaled(scales.read_aside(number, text, grid.place(row, column), sign), own)
        if above and above > 0:
            found[row] = above
        elif row in lives.by_row:
            lives.faults[row] = Refusal("not_a_frequency", grid.place(row, column), value=text)
    return found


def _count_cycles(table: Table, request: Request, lives: Values) -> None:
    """From seconds, at the frequency of the row, or else of the spec, or else of the table's title."""
    grid, layout, key = table.grid, table.layout, request.keys.columns.frequency
    named = [named_column(grid, layout, key, "columns.frequency")] if key else []
    columns = layout.having("frequency") if key is None else named
    values: dict[str, object] = {"column": layout.name(layout.cycles or 0)}
    unitless = columns and not units.hertz_factor_in(layout.name(columns[0]))
    if columns and not (unitless and request.frequency and not key):
        by_row = _frequencies(table, lives, columns[0], request.keys.decimal)
        lives.roles[columns[0]] = "frequency"
        lives.assumptions.append(Assumption(code="life_from_times", values=values | {"other": layout.name(columns[0])}))
    else:
        texts = [*(text for _, text in scales.notes_around(grid, layout, table.rows.notes)), str(values["column"])]
        noted = {hertz for text in texts for hertz in units.frequencies_in(text)}
        if not (frequency := request.frequency or (noted.pop() if len(noted) == 1 else None)):
            refusal = Refusal("frequency_missing", layout.place(grid, layout.cycles), heading=values["column"])
            raise refusal.proposing({"conditions.frequency": None})
        by_row = dict.fromkeys(lives.by_row, frequency)
        lives.assumptions.append(Assumption(code="life_from_time", values=values | {"frequency": frequency}))
    lives.by_row = {
        row: float(round(max(-1, min(1e30, life * by_row[row])))) for row, life in lives.by_row.items() if row in by_row
    }


def read_lives(table: Table, request: Request, entries: list[Entry]) -> Values:
    grid, layout, lives = table.grid, table.layout, Values()
    if layout.cycles is None:
        return lives
    own = {entry.row: entry.life for entry in entries if entry.life}
    stresses = {entry.row: entry.stress for entry in entries if entry.stress}
    scale = scales.cycles_scale(grid, layout, layout.cycles, request.keys.units.cycles, table.rows.notes)
    scale = lives.settle(scale, (grid, layout, layout.cycles), request, own, stresses)
    lives.by_row = {row: scale.apply(life) for row, life in own.items()}
    _check_whole(table, lives, scale)
    if layout.counter_start is not None:
        _subtract_starts(table, lives, scale, layout.counter_start)
    if layout.timed:
        _count_cycles(table, request, lives)
    if lives.by_row and (median := statistics.median(lives.by_row.values())) > _LONGEST_LIKELY:
        lives.assumptions.append(doubt("life_unlikely", column=layout.name(layout.cycles), cycles=min(median, 1e99)))
    return lives
