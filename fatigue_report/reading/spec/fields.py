"""The kinds of value in a spec: stresses and lives with their units, loading rates, dates."""

import datetime
import re
from typing import Annotated

from pydantic import BeforeValidator, Field, PlainSerializer

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.spec import stated
from fatigue_report.reading.values import bounds, units
from fatigue_report.reading.values.cells import Cell, Quantity, cell_of, life_in, stress_in, within
from fatigue_report.reading.values.numbers import Number, read_number, scaled


def _cell(value: object, what: str) -> Cell:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise Refusal("not_a_number", what=what, value=str(value))
    return cell_of(value) if isinstance(value, str) or abs(value) <= bounds.LARGEST_NUMBER else "∞"


def _plain(number: Number, typed: Cell, *, whole: bool = False) -> float:
    """A point is a decimal sign, as everywhere in TOML. "72,200", and "10.000" for a count, could be either."""
    if number.ambiguous and ("," in str(typed) or whole):
        raise Refusal("value_ambiguous", value=typed, point=number.point, comma=number.comma)
    return number.value()


def stress(value: object) -> float:
    cell = _cell(value, "stress")
    if not (found := stress_in(cell)):
        raise Refusal("stress_unreadable", value=cell)
    return within(scaled(_plain(found.number, cell), found.factor or 1), bounds.STRESS, "stress", cell)


def _stress_or_zero(value: object) -> float:
    found = stress_in(_cell(value, "stress"))
    return 0.0 if found and found.number.value() == 0 else stress(value)


def marked_life(value: object) -> tuple[float, Quantity]:
    cell = _cell(value, "cycles")
    if not (found := life_in(cell)):
        raise Refusal("not_a_number", what="cycles", value=cell)
    number = _plain(found.number, cell, whole=(found.factor or 1) == 1)
    return within(scaled(number, found.factor or 1), bounds.CYCLES, "cycles", cell), found


def cycles(value: object) -> float:
    life, found = marked_life(value)
    if found.outcome:
        raise Refusal("not_a_number", what="cycles", value=str(value))
    return life


def _rate(value: object) -> float:
    number = read_number(value.strip()) if isinstance(value, str) else None
    factor = number and units.rate_factor(number.rest)
    if not number or not factor:
        raise Refusal("rate_unit", value=str(value))
    return within(scaled(_plain(number, str(value)), factor), bounds.RATE, "rate", str(value))


def _date(value: object) -> datetime.date:
    if isinstance(value, datetime.date):
        return datetime.date(value.year, value.month, value.day)
    text = re.sub(r" ?[рг]\.?$", "", str(value).strip())
    found = re.fullmatch(r"(?P<d>\d\d?)\.(?P<m>\d\d?)\.(?P<y>\d{4})", text)
    found = found or re.fullmatch(r"(?P<y>\d{4})[-./](?P<m>\d\d?)[-./](?P<d>\d\d?)(?:[T ]\d\d:[\d:.+Z-]+)?", text)
    try:
        if found:
            return datetime.date(int(found["y"]), int(found["m"]), int(found["d"]))
    except ValueError:
        pass
    raise Refusal("date", value=str(value))


def listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


Stress = Annotated[float, BeforeValidator(stress, json_schema_input_type=float | str)]
StressOrZero = Annotated[float, BeforeValidator(_stress_or_zero, json_schema_input_type=float | str)]
Cycles = Annotated[float, BeforeValidator(cycles, json_schema_input_type=float | str)]
Rate = Annotated[float, BeforeValidator(_rate, json_schema_input_type=str)]
Date = Annotated[datetime.date, BeforeValidator(_date, json_schema_input_type=str)]
_AS_IT_IS = PlainSerializer(lambda value: value)
Strength = Annotated[Stress, stated.STRENGTH, _AS_IT_IS]
Frequency = Annotated[float, Field(ge=1e-9), stated.FREQUENCY, _AS_IT_IS]
Temperature = Annotated[float, Field(gt=-273.15), stated.TEMPERATURE, _AS_IT_IS]
Humidity = Annotated[float, Field(ge=0, le=100), stated.HUMIDITY, _AS_IT_IS]
