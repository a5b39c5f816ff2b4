"""The kinds of value in a spec: stresses and lives with their units, loading rates, dates."""

import datetime
import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationInfo, field_validator, model_validator

from fatigue_report.reading import limits, units
from fatigue_report.reading.cells import Cell, Quantity, cell_of, life_in, stress_in, within
from fatigue_report.reading.numbers import Number, read_number, scaled
from fatigue_report.reading.problems import Refusal
from fatigue_report.study import Frozen


def _cell(value: object, what: str) -> Cell:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise Refusal("not_a_number", what=what, value=str(value))
    return cell_of(value) if isinstance(value, str) or abs(value) <= limits.LARGEST_NUMBER else "∞"


def _plain(number: Number, typed: Cell, *, whole: bool = False) -> float:
    """A point is a decimal sign, as everywhere in TOML. "72,200", and "10.000" for a count, could be either."""
    if number.ambiguous and ("," in str(typed) or whole):
        raise Refusal("value_ambiguous", value=typed, point=number.point, comma=number.comma)
    return number.value()


def stress(value: object) -> float:
    cell = _cell(value, "stress")
    if not (found := stress_in(cell)):
        raise Refusal("stress_unreadable", value=cell)
    return within(scaled(_plain(found.number, cell), found.factor or 1), limits.STRESS, "stress", cell)


def _stress_or_zero(value: object) -> float:
    found = stress_in(_cell(value, "stress"))
    return 0.0 if found and found.number.value() == 0 else stress(value)


def marked_life(value: object) -> tuple[float, Quantity]:
    cell = _cell(value, "cycles")
    if not (found := life_in(cell)):
        raise Refusal("not_a_number", what="cycles", value=cell)
    number = _plain(found.number, cell, whole=(found.factor or 1) == 1)
    return within(scaled(number, found.factor or 1), limits.CYCLES, "cycles", cell), found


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
    return within(scaled(_plain(number, str(value)), factor), limits.RATE, "rate", str(value))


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


def _with_unit(pattern: str) -> Callable[[object], object]:
    def read(value: object) -> object:
        number = read_number(value) if isinstance(value, str) else None
        return _plain(number, str(value)) if number and re.fullmatch(pattern, number.rest) else value

    return read


def listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


Stress = Annotated[float, BeforeValidator(stress, json_schema_input_type=float | str)]
StressOrZero = Annotated[float, BeforeValidator(_stress_or_zero, json_schema_input_type=float | str)]
Cycles = Annotated[float, BeforeValidator(cycles, json_schema_input_type=float | str)]
Rate = Annotated[float, BeforeValidator(_rate, json_schema_input_type=str)]
Date = Annotated[datetime.date, BeforeValidator(_date, json_schema_input_type=str)]
HERTZ = BeforeValidator(_with_unit("hz|гц"), json_schema_input_type=float | str)
CELSIUS = BeforeValidator(_with_unit("[°o]? ?[cс]"), json_schema_input_type=float | str)


def kinds_in(annotation: Any) -> Iterator[Any]:
    """The classes, and the literal values, that an annotation is made of."""
    parts = get_args(annotation)
    for part in parts[:1] if get_origin(annotation) is Annotated else parts:
        yield from kinds_in(part)
    if not parts:
        yield annotation


def _blank(value: object) -> bool:
    if isinstance(value, dict) and value.keys() <= {"uk", "en"} and value:
        return all(map(_blank, value.values()))
    return isinstance(value, str) and not value.strip()


class Keys(Frozen):
    """A table of the spec."""

    model_config = ConfigDict(coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, table: object) -> object:
        """A key left empty, as in a form, is not given."""
        if not isinstance(table, dict):
            return table
        return {key: value for key, value in table.items() if key not in cls.model_fields or not _blank(value)}

    @field_validator("*", mode="before")
    @classmethod
    def _as_typed(cls, value: object, info: ValidationInfo) -> object:
        kinds = _field_kinds(cls, info.field_name or "")
        if isinstance(value, bool) and not kinds & {bool, False}:
            raise Refusal("not_a_switch")
        if isinstance(value, str) and str not in kinds and kinds & {float, int} and info.field_name != "rate":
            number = read_number(value)
            if number and not number.rest and not number.ambiguous:
                return number.value()
        return value


@cache
def _field_kinds(model: type[BaseModel], name: str) -> frozenset[Any]:
    return frozenset(kinds_in(model.model_fields[name].annotation))
