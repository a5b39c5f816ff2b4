"""The base of every table of keys: it takes values as people type them, and blanks as not given."""

from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationInfo, field_validator, model_validator

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.values.numbers import read_number
from fatigue_report.study import Frozen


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
