"""Turns a column's numbers into MPa, a load, cycles or seconds: its unit, and its decimal sign."""

import itertools
import math
import re
import statistics
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Proposal, Refusal
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.table import headings
from fatigue_report.reading.table.layout import Layout, sample
from fatigue_report.reading.values import column_words as words
from fatigue_report.reading.values import units
from fatigue_report.reading.values.cells import Quantity, life_in, load_in
from fatigue_report.reading.values.numbers import DecimalSign, Number, read_number, scaled
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Assumption

STRONGEST_MPA = 10_000
FEWEST_PLAUSIBLE_CYCLES = 5000
_OTHER_STRESS_UNIT = re.compile(r"/ ?(?:[mcмс][mм]?|in) ?\^?2|\b(?:tsi|tons?|kgf?|кгс?|lbs?|lbf|sq|кв)\b|bar\b|%")
# In "Cycles (run-out at 10⁷)" the power is no unit, and in "N, 100 тис." the word is only a part of one.
_NO_PLAIN_MULTIPLE = re.compile(r"run.*\d|баз|base|[>=≥]|durchl.*\d|max|до \d|\d ?(?:тис|тыс|млн|thous|mill|mio|tsd)")
_BASE = re.compile(
    r"(?<![\d.,])(?:(?:\d ?[·*xх] ?)?10 ?\^ ?[5-9]|\d(?:[.,]\d+)?e\+?0?[5-9]"
    r"|\d{1,3}(?:[ ,.]?000){2,3}|\d00[ ,.]?000)(?!\d)"
)
_OTHER_MULTIPLE = re.compile(r"hundred|\btens\b|сот[ен]|десят|hundert|lakh")


@dataclass(frozen=True)
class Scale:
    """`stated` tells whether the table or the spec names the unit."""

    unit: units.Unit
    stated: bool
    logarithm: Literal["lg", "ln"] | None = None
    decimal: DecimalSign = "."
    load: units.Load | None = None

    def apply(self, quantity: Quantity) -> float:
        value = quantity.number.value(self.decimal)
        if self.logarithm:
            value = (10 if self.logarithm == "lg" else math.e) ** min(value, 99)
        # In "72 cycles" under "thousands of cycles" the cell's own word wins.
        return scaled(value, quantity.factor or self.unit.factor)


def notes_around(grid: Grid, layout: Layout, others: list[int]) -> list[tuple[int, str]]:
    """The text around the table, where a unit may hide."""
    above = itertools.takewhile(lambda number: number < layout.body[0], grid.rows)
    numbers = [number for number in (*above, *others[-100:]) if grid.rows[number] not in layout.header(grid)]
    return [(number, fold(grid.line(number)[:1000])) for number in numbers]


def units_of_stress(*names: str) -> list[Proposal]:
    return [{"units.stress": name} for name in names]


def units_of_life(*names: str) -> list[Proposal]:
    return [{"units.cycles": name} for name in names]


def load_unit_missing(place: Place, name: str) -> Refusal:
    likely = ("N·m", "N·mm", "kgf·cm") if headings.says(words.MOMENT, name) else ("kN", "N", "kgf")
    return Refusal("load_unit_missing", place, heading=name).proposing(*units_of_stress(*likely))


def _load_scale(grid: Grid, layout: Layout, given: str | None) -> Scale | None:
    """That of a column of forces or moments, which stay in their own unit."""
    name, place = layout.heading(layout.stress).text, layout.place(grid, layout.stress)
    in_cells = (found.load for text in sample(grid, layout, layout.stress, 20) if (found := load_in(text)))
    own, stated = units.load_unit_in(name) or next(filter(None, in_cells), None), units.load_unit(given or "")
    if given and (own != stated if own else stated and headings.stress_units(name)):
        raise Refusal("unit_clash", place, heading=name, key="units.stress", value=given)
    if load := own or stated:
        if not given and (units.power_in(name) or units.multiple_in(name)):
            raise Refusal("stress_unit_unclear", place, text=name)
        return Scale(units.Unit(load.symbol, 1), True, headings.logarithm_in(name), load=load)
    if not given and layout.heading(layout.stress).role == "load":
        raise load_unit_missing(place, name)
    return None


def stress_scale(grid: Grid, layout: Layout, given: str | None, notes: list[int]) -> Scale:
    name, place = layout.heading(layout.stress).text, layout.place(grid, layout.stress)
    if scale := _load_scale(grid, layout, given):
        return scale
    found, logarithm = headings.stress_units(name), headings.logarithm_in(name)
    if headings.has_other_unit(name):
        raise Refusal("not_a_stress", place, heading=name)
    if given and (unit := units.stress_unit(given)):
        if found and unit not in found and not units.power_in(name):
            raise Refusal("unit_clash", place, heading=name, key="units.stress", value=given)
        return Scale(unit, True, logarithm)
    strange = not found and _OTHER_STRESS_UNIT.search(fold(name))
    if len(found) > 1 or strange or units.power_in(name) or units.multiple_in(name):
        refusal = Refusal("stress_unit_unclear", place, text=name)
        raise refusal.proposing(*units_of_stress(*map(units.spelling, found if len(found) > 1 else ())))
    for number, text in [] if found else notes_around(grid, layout, notes):
        others = [unit for unit in units.stress_units_in(text) if unit != units.MPA]
        if others and not re.search(r"\d ?(?:[gг][pп][aа]|[pп][aа]\b)", text):
            refusal = Refusal("stress_unit_unclear", grid.place(number), text=text)
            raise refusal.proposing(*units_of_stress(*map(units.spelling, others), "MPa"))
    return Scale(found[0] if found else units.MPA, bool(found), logarithm)


def _without_base(grid: Grid, layout: Layout, column: int) -> str:
    """The heading. Over lives that are plainly in cycles, 10⁶ or 2 000 000 in it is the test base and no unit."""
    name = layout.heading(column).text
    if not _BASE.search(fold(name)):
        return name
    lives = [found.number.value() for text in sample(grid, layout, column) if (found := life_in(text))]
    return _BASE.sub("", fold(name)) if lives and statistics.median(lives) >= FEWEST_PLAUSIBLE_CYCLES else name


def _time_scale(grid: Grid, layout: Layout, column: int, given: str | None) -> Scale:
    name = layout.heading(column).text
    own, stated = units.time_unit_in(name), units.time_unit(given or "")
    if not (unit := own or stated) or (given and unit != stated):
        raise Refusal("unit_clash", layout.place(grid, column), heading=name, key="units.cycles", value=given)
    return Scale(unit, True)


def cycles_scale(grid: Grid, layout: Layout, column: int, given: str | None, notes: list[int]) -> Scale:
    if layout.timed and column == layout.cycles:
        return _time_scale(grid, layout, column, given)
    name, place, typed = _without_base(grid, layout, column), layout.place(grid, column), layout.name(column)
    if headings.has_other_unit(name):
        raise Refusal("not_a_life", place, heading=typed)
    logarithm = headings.logarithm_in(name)
    if given in ("lg", "ln"):
        logarithm, given = "lg" if given == "lg" else "ln", None
    letter = re.search(r"[,(\[] ?([kкmм])[)\]]?$", fold(name))
    power, multiple = units.power_in(name), units.multiple_in(name) or (letter and units.cycles_factor(letter[1]))
    factor = power or multiple
    stray = _NO_PLAIN_MULTIPLE.search(fold(name)) if factor else re.search(r"[·*xх] ?10|(?<![a-z])10\d", fold(name))
    doubtful = (power and multiple) or stray or _OTHER_MULTIPLE.search(fold(name))
    if given:
        if factor and not doubtful and factor != units.cycles_factor(given):
            raise Refusal("unit_clash", place, heading=typed, key="units.cycles", value=given)
        factor = units.cycles_factor(given)
    elif doubtful:
        # Where the heading names a multiple of its own, none of the usual ones is a remedy.
        own = re.search(r"\d ?(?:тис|тыс|млн|thous|mill|mio|tsd)", fold(name)) or _OTHER_MULTIPLE.search(fold(name))
        refusal = Refusal("cycles_unit_unclear", place, text=typed)
        raise refusal.proposing(*() if own else units_of_life("cycles", "thousands", "millions"))
    for number, text in [] if factor else notes_around(grid, layout, notes):
        if named := units.multiple_in(re.sub(r"\d ?\w+\.?", "", text)):
            refusal = Refusal("cycles_unit_unclear", grid.place(number), text=text)
            raise refusal.proposing(*units_of_life("thousands" if named == 1e3 else "millions", "cycles"))
    halved = 0.5 if headings.says(words.REVERSALS, name) else 1
    return Scale(units.Unit("cycles", (factor or 1) * halved), bool(factor), logarithm)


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
            if scale.load:
                return True
            weakest = 1 if scale.unit.factor < 1 else 0
            return all(weakest < value * scale.unit.factor < STRONGEST_MPA for value in values)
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
        # Nobody writes every stress with three zeros for decimals, so "31,000" is what the lives beside it are.
        thousands = elsewhere and all(number.value(elsewhere) % 1000 == 0 for number in doubtful)
        sign = elsewhere if thousands else _sign_by_size(numbers, scale) or elsewhere
    elif not sign and elsewhere and not any(number.decimal for number in numbers):
        # A life of 72.2 cycles is no reading to arrive at by inference.
        sign = elsewhere if scale.unit.factor > 1 or all(n.value(elsewhere) >= 1000 for n in doubtful) else None
    return replace(scale, decimal=sign) if sign else None


def assumptions_of(scale: Scale, column: str, *, life: bool) -> list[Assumption]:
    found = []
    if scale.logarithm:
        found.append(Assumption(code=f"logarithm_{scale.logarithm}", values={"column": column}))
    if scale.unit.factor != 1 and (not life or scale.unit.name == "cycles"):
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


def settled(
    scale: Scale,
    grid: Grid,
    layout: Layout,
    column: int,
    own: dict[int, Quantity],
    other: dict[int, Quantity],
    sign: DecimalSign | None,
) -> tuple[Scale, list[Assumption]]:
    """With the decimal sign of the column's `own` numbers, which the `other` column may have to decide."""
    if sign:
        return replace(scale, decimal=sign), []
    row = next((row for row, quantity in own.items() if quantity.number.ambiguous), None)
    if row is None:
        return scale, []
    life, text, numbers = column == layout.cycles, grid.text(row, column), [one.number for one in own.values()]
    elsewhere = proven_sign([quantity.number for quantity in other.values()])
    if grid.delimiter == "comma" and (
        "." in text or (life and scale.unit.factor == 1) or any(one.number.ambiguous for one in other.values())
    ):
        elsewhere = elsewhere or "."
    found, number = with_decimal(scale, numbers, elsewhere, life=life), own[row].number
    if found is None:
        refusal = Refusal(
            "number_ambiguous", grid.place(row, column), value=text, point=number.point, comma=number.comma
        )
        larger = "." if number.value(".") > number.value(",") else ","
        signs = [larger] if life and scale.unit.factor == 1 else [larger, ".,".replace(larger, "")]
        raise refusal.proposing(*({"decimal": one} for one in signs))
    evident = bool(proven_sign(numbers) or scale.logarithm) or ("." in text and found.decimal == ".")
    values = {"column": layout.name(column), "text": text, "value": number.value(found.decimal)}
    return found, [Assumption(code="decimal", values=values, affects_numbers=not evident)]


def read_aside(number: Number, text: str, place: Place, sign: DecimalSign | None) -> float:
    """A frequency or an area, both of whose readings may be likely. With no `sign`, a point is taken as in a spec."""
    if number.ambiguous and not sign and "," in text:
        refusal = Refusal("number_ambiguous", place, value=text, point=number.point, comma=number.comma)
        raise refusal.proposing({"decimal": "."}, {"decimal": ","})
    return number.value(sign or ".")


def sign_of_column(grid: Grid, rows: Iterable[int], column: int) -> DecimalSign | None:
    return proven_sign([number for row in rows if (number := read_number(grid.text(row, column)))])
