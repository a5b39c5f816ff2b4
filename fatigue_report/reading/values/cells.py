"""A stress or a life, as one cell or one key of the spec gives it."""

import datetime
import math
import re
from functools import lru_cache
from typing import NamedTuple

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.values import units
from fatigue_report.reading.values.numbers import Number, read_number
from fatigue_report.reading.values.outcomes import Word, is_outcome, outcome_in
from fatigue_report.reading.values.words import fold

# A float is a number that a workbook holds as such. All else is text.
Cell = str | float

_MORE = re.compile(r"^(?:>=?|≥|⩾|понад|більше|более|свыше|over|ueber) ?| ?(?:\+|→|->|↗)$")


class Quantity(NamedTuple):
    """`factor` is that of a unit typed in the cell itself; `outcome` is what a mark such as ">" says."""

    number: Number
    factor: float | None = None
    outcome: Word | None = None
    load: units.Load | None = None


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def cell_of(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return str(value).strip()


def stress_in(cell: Cell) -> Quantity | None:
    if not isinstance(cell, str):
        return Quantity(Number(cell, cell))
    number = read_number(cell.removeprefix("±").removeprefix("+/-").lstrip("' "))
    if number is None or not number.rest:
        return number and Quantity(number)
    unit = units.stress_unit(number.rest)
    return unit and Quantity(number, unit.factor)


@lru_cache(maxsize=4096)
def load_in(cell: Cell) -> Quantity | None:
    """A stress or, where the cell's own unit says so, a force or a moment."""
    if (found := stress_in(cell)) or not isinstance(cell, str):
        return found
    number = read_number(cell.removeprefix("±"))
    load = number and units.load_unit(number.rest)
    return number and load and Quantity(number, load=load)


def duration_in(cell: Cell) -> Quantity | None:
    """A time as a plain number, with its own unit, or as a clock shows it. Its factor gives seconds."""
    text, marks = _MORE.subn("", fold(text_of(cell)))
    mark: Word | None = "runout" if marks else None
    if clock := re.fullmatch(r"(?:(\d{1,4}) days?, )?(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", text):
        days, hours, minutes, seconds = (float(part or 0) for part in clock.groups())
        total = ((24 * days + hours) * 60 + minutes) * 60 + seconds
        # With two parts only the heading tells hours and minutes from minutes and seconds.
        return Quantity(Number(total, total), 1, mark) if clock[4] else Quantity(Number(total / 3600, None), None, mark)
    if (number := read_number(text)) and (unit := units.time_unit(number.rest)):
        return Quantity(number, unit.factor, mark)
    return found if (found := life_in(cell)) and found.factor is None else None


def life_in(cell: Cell) -> Quantity | None:
    if not isinstance(cell, str):
        return Quantity(Number(cell, cell))
    text, marks = (cell, 0) if cell.isdigit() else _MORE.subn("", fold(cell).lstrip("'"))
    # 2Nf, the number of reversals, is a heading.
    number = read_number(text) if text and text != "2nf" else None
    mark: Word | None = "runout" if marks else None
    if number is None or not number.rest:
        return number and Quantity(number, None, mark)
    words = number.rest.split()
    for count in range(len(words), -1, -1):
        unit, ending = " ".join(words[:count]), " ".join(words[count:])
        factor = units.cycles_factor(unit) if unit and not re.search(r"\d", unit) else None
        if unit and not factor:
            continue
        if not ending:
            return Quantity(number, factor, mark)
        if is_outcome(ending) and mark in (None, outcome_in(ending)) and not units.multiple_in(ending):
            return Quantity(number, factor, outcome_in(ending))
    return None


def is_number(cell: Cell) -> bool:
    return cell != "" and bool(life_in(cell) or load_in(cell))


def within(value: float, bounds: tuple[float, float], what: str, typed: Cell) -> float:
    """`what` names the quantity in the message."""
    if value <= 0:
        raise Refusal("not_positive", what=what, value=text_of(typed))
    if not bounds[0] <= value <= bounds[1]:
        raise Refusal("absurd", what=what, value=text_of(typed))
    return value
