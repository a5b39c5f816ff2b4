"""Turns a column's numbers into MPa or cycles: its unit, and its decimal sign."""

import math
import re
import statistics
from dataclasses import dataclass, replace
from typing import Literal

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.layout import Layout
from fatigue_report.reading.values import units
from fatigue_report.reading.values.cells import Quantity, text_of
from fatigue_report.reading.values.numbers import DecimalSign, Number, scaled
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Assumption

_STRONGEST_MPA = 10_000
_OTHER_STRESS_UNIT = re.compile(r"/ ?(?:[mcмс][mм]?|in) ?\^?2|\b(?:tsi|tons?|kgf?|кгс?|lbs?|lbf|sq|кв)\b|bar\b|%")
# In "Cycles (run-out at 10⁷)" the power is no unit, and in "N, 100 тис." the word is only a part of one.
_NO_PLAIN_MULTIPLE = re.compile(r"run.*\d|баз|base|[>=≥]|durchl.*\d|max|до \d|\d ?(?:тис|тыс|млн|thous|mill|mio|tsd)")
_OTHER_MULTIPLE = re.compile(r"hundred|\btens\b|сот[ен]|десят|hundert|lakh")


@dataclass(frozen=True)
class Scale:
    """`stated` tells whether the table or the spec names the unit."""

    unit: units.Unit
    stated: bool
    logarithm: Literal["lg", "ln"] | None = None
    decimal: DecimalSign = "."

    def apply(self, quantity: Quantity) -> float:
        value = quantity.number.value(self.decimal)
        if self.logarithm:
            value = (10 if self.logarithm == "lg" else math.e) ** min(value, 99)
        # In "72 cycles" under "thousands of cycles" the cell's own word wins.
        return scaled(value, quantity.factor or self.unit.factor)


def _notes(grid: Grid, layout: Layout, others: list[int]) -> list[tuple[int, str]]:
    """The text around the table, where a unit may hide."""
    above = [number for number in grid.rows if number < layout.body[0]]
    numbers = [number for number in above + others[-100:] if grid.rows[number] not in layout.header(grid)]
    return [(number, fold(" ".join(map(text_of, grid.rows[number]))[:1000])) for number in numbers]


def stress_scale(grid: Grid, layout: Layout, given: str | None, notes: list[int]) -> Scale:
    name = layout.heading(layout.stress).text
    place = grid.place((layout.header_rows or layout.body)[0], layout.stress)
    found, logarithm = headings.stress_units(name), headings.logarithm_in(name)
    if headings.has_other_unit(name):
        raise Refusal("not_a_stress", place, heading=name)
    if given and (unit := units.stress_unit(given)):
        if found and unit not in found and not units.power_in(name):
            raise Refusal("unit_clash", place, heading=name, key="units.stress", value=given)
        return Scale(unit, True, logarithm)
    strange = not found and _OTHER_STRESS_UNIT.search(fold(name))
    if len(found) > 1 or strange or units.power_in(name) or units.multiple_in(name):
        raise Refusal("stress_unit_unclear", place, text=name)
    for number, text in [] if found else _notes(grid, layout, notes):
        if set(units.stress_units_in(text)) - {units.MPA} and not re.search(r"\d ?(?:[gг][pп][aа]|[pп][aа]\b)", text):
            raise Refusal("stress_unit_unclear", grid.place(number), text=text)
    return Scale(found[0] if found else units.MPA, bool(found), logarithm)


def cycles_scale(grid: Grid, layout: Layout, column: int, given: str | None, notes: list[int]) -> Scale:
    name = layout.heading(column).text
    place = grid.place((layout.header_rows or layout.body)[0], column)
    if headings.has_other_unit(name):
        raise Refusal("not_a_life", place, heading=name)
    letter = re.search(r"[,(\[] ?([kкmм])[)\]]?$", fold(name))
    power, multiple = units.power_in(name), units.multiple_in(name) or (letter and units.cycles_factor(letter[1]))
    factor = power or multiple
    stray = _NO_PLAIN_MULTIPLE.search(fold(name)) if factor else re.search(r"[·*xх] ?10|(?<![a-z])10\d", fold(name))
    doubtful = (power and multiple) or stray or _OTHER_MULTIPLE.search(fold(name))
    if given:
        if factor and not doubtful and factor != units.cycles_factor(given):
            raise Refusal("unit_clash", place, heading=name, key="units.cycles", value=given)
        factor = units.cycles_factor(given)
    elif doubtful:
        raise Refusal("cycles_unit_unclear", place, text=name)
    for number, text in [] if factor else _notes(grid, layout, notes):
        if units.multiple_in(re.sub(r"\d ?\w+\.?", "", text)):
            raise Refusal("cycles_unit_unclear", grid.place(number), text=text)
    halved = 0.5 if headings.counts_reversals(name) else 1
    return Scale(units.Unit("cycles", (factor or 1) * halved), bool(factor), headings.logarithm_in(name))


def proven_sign(numbers: list[Number]) -> DecimalSign | None:
    signs = {number.decimal for number in numbers} - {None}
    return signs.pop() if len(signs) == 1 else None


def _sign_by_size(numbers: list[Number], scale: Scale) -> DecimalSign | None:
    """The two readings of a stress differ a thousandfold, so the rest of the column or common sense may decide."""
    plain = [number.value() for number in numbers if not number.ambiguous]
    centre = statistics.median(plain) if plain else None

    def fits(sign: DecimalSign) -> bool:
        values = (number.value(sign) for number in numbers if number.ambiguous)
        if centre is None:
            weakest = 1 if scale.unit.factor < 1 else 0
            return all(weakest < value * scale.unit.factor < _STRONGEST_MPA for value in values)
        return all(centre / 20 < value < centre * 20 for value in values)

    signs: tuple[DecimalSign, ...] = (".", ",")
    fitting = [sign for sign in signs if fits(sign)]
    return fitting[0] if len(fitting) == 1 else None


def with_decimal(scale: Scale, numbers: list[Number], elsewhere: DecimalSign | None, *, life: bool) -> Scale | None:
    """Settles what "72,200" means in this column. `elsewhere` is the sign that the rest of the file suggests."""
    doubtful = [number for number in numbers if number.ambiguous]
    if not doubtful:
        return scale
    sign = proven_sign(numbers)
    if scale.logarithm:
        sign = "." if doubtful[0].value(".") < doubtful[0].value(",") else ","
    elif not sign and not life:
        sign = _sign_by_size(numbers, scale) or elsewhere
    elif not sign and elsewhere and not any(number.decimal for number in numbers):
        # A life of 72.2 cycles is no reading to arrive at by inference.
        sign = elsewhere if scale.unit.factor > 1 or all(n.value(elsewhere) >= 1000 for n in doubtful) else None
    return replace(scale, decimal=sign) if sign else None


def assumptions_of(scale: Scale, column: str, *, life: bool) -> list[Assumption]:
    found = []
    if scale.logarithm:
        found.append(Assumption(code=f"logarithm_{scale.logarithm}", values={"column": column}))
    if scale.unit.factor != 1:
        values = {"column": column, "factor": scale.unit.factor}
        found.append(
            Assumption(code="cycles_scaled", values=values)
            if life
            else Assumption(code="stress_converted", values=values | {"unit": scale.unit.name})
        )
    elif not life and not scale.stated:
        # "Stress" alone is MPa by the documented rule; "Load" might have been a force.
        plain = headings.heading(column).rank >= 4 and not headings.is_qualified(column)
        found.append(Assumption(code="stress_in_mpa", values={"column": column}, affects_numbers=not plain))
    return found
