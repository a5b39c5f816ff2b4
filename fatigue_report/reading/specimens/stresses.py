"""Each row's stress in MPa, or its load in the column's own unit. A compression keeps its sign here."""

import itertools
import statistics

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.specimens import scales
from fatigue_report.reading.specimens.quantities import Values
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.doubts import doubt
from fatigue_report.reading.table.layout import Request
from fatigue_report.reading.table.locating import Table
from fatigue_report.reading.table.rows import Entry, is_ditto, is_void
from fatigue_report.reading.values import units
from fatigue_report.reading.values.cells import Quantity, load_in, text_of
from fatigue_report.reading.values.column_words import Role

# Above this, numbers with no unit are more likely newtons or psi; below the other, a strain or a share of the strength.
_LIKELY_MPA = (1.5, 3000)


def companion(table: Table, role: Role) -> int | None:
    """The column of the minimum or the mean that is in the same unit as the stress."""

    def unit(column: int) -> object:
        name = table.layout.name(column)
        return units.load_unit_in(name) or headings.stress_units(name) or None

    own = unit(table.layout.stress)
    others = [column for column in table.layout.having(role) if column != table.layout.stress]
    plain = own in (None, [units.MPA])
    return next((column for column in others if unit(column) == own or (plain and not unit(column))), None)


def _peaks(table: Table, entries: list[Entry]) -> dict[int, Quantity]:
    """By row. A cycle that never rises above zero is as large as its minimum."""
    found = {entry.row: entry.stress for entry in entries if entry.stress}
    column = companion(table, "minimum")
    if column is None or headings.measure_in(table.layout.name(table.layout.stress)) != "maximum":
        return found
    for entry in entries:
        least = load_in(table.grid.cell(entry.row, column))
        blank = is_void(table.grid.text(entry.row, table.layout.stress))
        if least and least.number.value() < 0 and (blank or (entry.stress and entry.stress.number.value() <= 0)):
            found[entry.row] = min(least, entry.stress or least, key=lambda one: one.number.value())
    return found


def _check_size(table: Table, request: Request, stresses: Values, scale: scales.Scale) -> None:
    """No material bears ten gigapascals."""
    sizes, grid, layout = {row: abs(value) for row, value in stresses.by_row.items()}, table.grid, table.layout
    if scale.load or not sizes:
        return
    median, name = statistics.median(sizes.values()), layout.name(layout.stress)
    beyond = [row for row, size in sizes.items() if size > scales.STRONGEST_MPA]
    if request.keys.units.stress or not beyond:
        if beyond or not (scale.stated or _LIKELY_MPA[0] < median < _LIKELY_MPA[1]):
            stresses.assumptions.append(doubt("stress_unlikely", column=name, value=median))
        return
    for row in beyond:
        refusal = Refusal("stress_too_high", grid.place(row, layout.stress), value=grid.text(row, layout.stress))
        if median > _LIKELY_MPA[1]:
            likely = ("Pa",) if median > 1e6 else ("N", "psi", "lbf", "kPa")
            raise refusal.proposing(*layout.swapped(), *scales.units_of_stress(*likely))
        stresses.faults[row] = refusal
        del stresses.by_row[row]


def read_stresses(table: Table, request: Request, entries: list[Entry]) -> Values:
    """A blank is the stress above, unless the table's habit is to repeat its stresses."""
    grid, layout, column, stresses = table.grid, table.layout, table.layout.stress, Values()
    own, lives = _peaks(table, entries), {entry.row: entry.life for entry in entries if entry.life}
    scale = scales.stress_scale(grid, layout, request.keys.units.stress, table.rows.notes)
    scale = stresses.settle(scale, (grid, layout, column), request, own, lives)
    blanks = sum(grid.cell(entry.row, column) == "" for entry in entries)
    repeats = sum(bool(a.stress) and a.stress == b.stress for a, b in itertools.pairwise(entries))
    # "As above" does not reach across rows that were left out.
    before = {b.row: a.row for a, b in itertools.pairwise(table.rows.entries)} if len(own) < len(entries) else {}
    for row in (entry.row for entry in entries):
        cell, quantity, above = grid.cell(row, column), own.get(row), before.get(row, 0)
        if quantity and (quantity.load or quantity.factor) and quantity.load != scale.load:
            stresses.faults[row] = Refusal("unit_in_cell", grid.place(row, column), value=text_of(cell))
        elif quantity:
            stresses.by_row[row] = scale.apply(quantity)
        elif cell != "" and not is_ditto(text_of(cell)):
            stresses.faults[row] = Refusal("not_a_number", grid.place(row, column), what="stress", value=text_of(cell))
        elif above in stresses.by_row and (
            is_ditto(text_of(cell)) or (cell == "" and (blanks >= repeats or (row, column) in grid.merged))
        ):
            stresses.by_row[row] = stresses.by_row[above]
            stresses.note("stress_as_above", row)
        else:
            stresses.faults[row] = Refusal("stress_missing", grid.place(row, column))
    _check_size(table, request, stresses, scale)
    return stresses
