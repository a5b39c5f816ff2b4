"""The nominal stress from a load and the sizes of a section, by the strength of materials."""

import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.specimens import scales
from fatigue_report.reading.specimens.quantities import Values
from fatigue_report.reading.table.layout import named_column, several_columns
from fatigue_report.reading.table.locating import Table
from fatigue_report.reading.table.rows import is_ditto
from fatigue_report.reading.table.table_keys import StressFrom
from fatigue_report.reading.values import units
from fatigue_report.reading.values.column_words import Size
from fatigue_report.reading.values.numbers import DecimalSign, read_number
from fatigue_report.study import Assumption

_SYMBOLS: dict[Size, str] = {"diameter": "d", "width": "b", "thickness": "t", "area": "A", "arm": "l"}
# Measured sizes of one nominal section change the stress less than this.
_SAME_SECTION = 0.05


@dataclass(frozen=True)
class _Formula:
    """`per_load` gives MPa for 1 N, or for 1 N·mm of a `moment`, from the sizes in mm."""

    text: str
    sizes: tuple[Size, ...]
    per_load: Callable[..., float]
    moment: bool = False


_FORMULAS = {
    "axial": (
        _Formula("σ = 4F/(πd²)", ("diameter",), lambda d: 4 / (math.pi * d**2)),
        _Formula("σ = F/(b·t)", ("width", "thickness"), lambda b, t: 1 / (b * t)),
        _Formula("σ = F/A", ("area",), lambda area: 1 / area),
    ),
    "bending": (
        _Formula("σ = 32M/(πd³)", ("diameter",), lambda d: 32 / (math.pi * d**3), True),
        _Formula("σ = 6M/(b·t²)", ("width", "thickness"), lambda b, t: 6 / (b * t**2), True),
    ),
    "cantilever": (
        _Formula("σ = 32F·l/(πd³)", ("diameter", "arm"), lambda d, arm: 32 * arm / (math.pi * d**3)),
        _Formula("σ = 6F·l/(b·t²)", ("width", "thickness", "arm"), lambda b, t, arm: 6 * arm / (b * t**2)),
    ),
    "four_point": (
        _Formula("σ = 16F·l/(πd³)", ("diameter", "arm"), lambda d, arm: 16 * arm / (math.pi * d**3)),
        _Formula("σ = 3F·l/(b·t²)", ("width", "thickness", "arm"), lambda b, t, arm: 3 * arm / (b * t**2)),
    ),
    "torsion": (
        _Formula("τ = 16T/(πd³)", ("diameter",), lambda d: 16 / (math.pi * d**3), True),
        _Formula("τ = 16F·l/(πd³)", ("diameter", "arm"), lambda d, arm: 16 * arm / (math.pi * d**3)),
    ),
}


def _millimetres(text: str, size: Size, place: Place, sign: DecimalSign | None, factor: float = 1) -> float | None:
    """A length, or an area in mm². No length has four digits before its comma, so "7,512" has a decimal comma."""
    if not (number := read_number(text.lstrip("Øø⌀ "))):
        return None
    own = units.length_factor(number.rest.removesuffix("2").removesuffix("^")) if number.rest else factor
    if size == "area":
        value = scales.read_aside(number, text, place, sign) * (own or 0) ** 2
    else:
        value = min(number.value("."), number.value(",")) * (own or 0)
    return value if 1e-4 < value < 1e7 else None


def _formula(table: Table, keys: StressFrom, load: units.Load) -> _Formula:
    """The one that takes this load, uses every size that the spec gives, and lacks none."""
    place = table.layout.place(table.grid, table.layout.stress)
    fitting = [one for one in _FORMULAS[keys.scheme] if one.moment == load.moment]
    if not fitting:
        raise Refusal("scheme_takes_force" if load.moment else "scheme_takes_moment", place, scheme=keys.scheme)
    given = {size for size in _SYMBOLS if getattr(keys, size)}
    if not (using := [one for one in fitting if given <= set(one.sizes)]):
        raise Refusal("sizes_unused", place, scheme=keys.scheme, sizes=[", ".join(one.sizes) for one in fitting])
    lacking = [[size for size in one.sizes if size not in given and not table.layout.having(size)] for one in using]
    if missing := min(lacking, key=len):
        refusal = Refusal("size_missing", place, sizes=missing)
        raise refusal.proposing({f"stress_from.{size}": None for size in missing})
    return using[lacking.index([])]


def _sizes(table: Table, size: Size, typed: str | None, sign: DecimalSign | None, stresses: Values) -> dict[int, float]:
    """By row. In a column, a blank is the size above."""
    grid, layout, values = table.grid, table.layout, {"size": size, "symbol": _SYMBOLS[size]}
    if typed and (number := read_number(typed)):
        if size == "area" and number.ambiguous and "," in typed:
            raise Refusal("value_ambiguous", value=typed, point=number.point, comma=number.comma)
        if not (value := _millimetres(typed, size, Place(), None)):
            raise Refusal("not_a_size", value=typed)
        code = "stress_from_area" if size == "area" else "stress_from_size"
        stresses.assumptions.append(Assumption(code=code, values=values | {"value": value}))
        return dict.fromkeys(stresses.by_row, value)
    columns = [named_column(grid, layout, typed, f"stress_from.{size}")] if typed else layout.having(size)
    if len(columns) > 1:
        raise several_columns(grid, layout, columns, f"stress_from.{size}")
    name, found, above = layout.name(columns[0]), {}, None
    factor = units.length_factor_in(name) or 1
    stresses.roles[columns[0]] = "size"
    stresses.assumptions.append(Assumption(code="stress_from_column", values=values | {"column": name}))
    rows = [entry.row for entry in table.rows.entries]
    sign = sign or scales.sign_of_column(grid, rows, columns[0])
    for row in rows:
        if (text := grid.text(row, columns[0])) and not is_ditto(text):
            above = _millimetres(text, size, grid.place(row, columns[0]), sign, factor)
        elif above and row in stresses.by_row:
            stresses.note("size_as_above", row)
        if above:
            found[row] = above
        elif row in stresses.by_row:
            stresses.faults[row] = Refusal("not_a_size", grid.place(row, columns[0]), value=text)
    return found


def stresses_per_load(
    table: Table, keys: StressFrom, load: units.Load, sign: DecimalSign | None, stresses: Values
) -> dict[int, float]:
    """By row, the MPa that one unit of the load gives."""
    formula = _formula(table, keys, load)
    values = {"formula": formula.text, "scheme": keys.scheme, "column": table.layout.name(table.layout.stress)}
    stresses.assumptions.append(Assumption(code="stress_from", values=values))
    sizes = [_sizes(table, size, getattr(keys, size), sign, stresses) for size in formula.sizes]
    rows = (row for row in stresses.by_row if row not in stresses.faults)
    return {row: load.factor * formula.per_load(*(size[row] for size in sizes)) for row in rows}


def nominal(per_load: dict[int, float]) -> dict[int, float]:
    """By row, that of the median section, for the rows that differ from it only by their measured sizes."""
    if len(set(per_load.values())) < 2:
        return {}
    median = statistics.median(per_load.values())
    return {row: median for row, own in per_load.items() if abs(own / median - 1) < _SAME_SECTION}
