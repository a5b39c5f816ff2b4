"""The keys of a spec that say where a table is and how to read it."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer, PlainValidator, model_validator

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.corrections import Correction, Omission
from fatigue_report.reading.values import units
from fatigue_report.reading.values.numbers import DecimalSign
from fatigue_report.reading.values.typed_keys import Keys
from fatigue_report.study import Outcome

Column = str | int


def _column(value: object) -> object:
    if isinstance(value, str) or value is False or (type(value) is int and value > 0):
        return value
    raise Refusal("column_key")


def _stress_unit(text: str) -> str:
    if not (units.stress_unit(text) or units.load_unit(text)):
        raise Refusal("stress_unit_unknown", value=text)
    return text


def _cycles_unit(text: str) -> str:
    if not (units.cycles_factor(text) or units.time_unit(text) or text in ("lg", "ln")):
        raise Refusal("cycles_unit_unknown", value=text)
    return text


ColumnKey = Annotated[Column | Literal[False], PlainValidator(_column, json_schema_input_type=Column | Literal[False])]


def _several(kind: Any) -> BeforeValidator:
    def listed(value: object) -> object:
        return value if isinstance(value, list | tuple) else [value]

    return BeforeValidator(listed, json_schema_input_type=list[kind] | kind)


def _split_by(value: object) -> object:
    if value is False or not isinstance(value, list | tuple):
        return _column(value)
    if not 0 < len(value) <= 20 or False in value:
        raise Refusal("column_key")
    return tuple(map(_column, value))


def _select(value: object) -> object:
    def text(one: object) -> str:
        if not isinstance(one, str | int | float):
            raise Refusal("wrong_kind", expected="text")
        return str(one)

    if not isinstance(value, dict):
        return text(value)
    return {name: tuple(map(text, one if isinstance(one, list | tuple) else [one])) for name, one in value.items()}


_Value = str | float
SplitBy = Annotated[
    Column | tuple[Column, ...] | Literal[False],
    PlainValidator(_split_by, json_schema_input_type=Column | list[Column] | Literal[False]),
    PlainSerializer(lambda value: value),
]
Select = Annotated[Any, PlainValidator(_select, json_schema_input_type=_Value | dict[str, _Value | list[_Value]])]
Size = Annotated[str, Field(max_length=200), BeforeValidator(lambda value: value, json_schema_input_type=_Value)]


class StressFrom(Keys):
    """How the stress follows from the load. A size is a length, in mm unless it has a unit, or a column's name."""

    scheme: Literal["axial", "bending", "cantilever", "four_point", "torsion"]
    arm: Size | None = None
    diameter: Size | None = None
    width: Size | None = None
    thickness: Size | None = None
    area: Size | None = None


class Columns(Keys):
    """Each is a heading, a letter or a number counted from 1; or false, for no such column."""

    id: ColumnKey | None = None
    stress: ColumnKey | None = None
    cycles: ColumnKey | None = None
    outcome: ColumnKey | None = None
    remark: ColumnKey | None = None
    failures: ColumnKey | None = None
    runouts: ColumnKey | None = None
    counter_start: ColumnKey | None = None
    frequency: ColumnKey | None = None


class Units(Keys):
    """The units of a table whose headings do not give them."""

    stress: Annotated[str, AfterValidator(_stress_unit)] | None = None
    cycles: Annotated[str, AfterValidator(_cycles_unit)] | None = None


class TableKeys(Keys):
    """A table in a file. Only `file` is needed, unless the table is ambiguous."""

    file: str
    sheet: str | None = None
    columns: Columns = Columns()
    units: Units = Units()
    encoding: str | None = None
    delimiter: Literal["comma", "semicolon", "tab", "bar", "aligned", "space"] | None = None
    decimal: DecimalSign | None = None
    outcomes: dict[str, Outcome] = Field(default_factory=dict)
    split_by: SplitBy | None = None
    select: Select | None = None
    stress_from: StressFrom | None = None
    keep: Annotated[tuple[ColumnKey, ...], Field(max_length=8), _several(Column)] = ()
    corrections: Annotated[tuple[Correction, ...], Field(max_length=1000), _several(Correction)] = ()
    omit: Annotated[tuple[Omission, ...], Field(max_length=1000), _several(Omission | int | str)] = ()

    @property
    def splitting(self) -> tuple[Column, ...]:
        return self.split_by if isinstance(self.split_by, tuple) else (self.split_by,) if self.split_by else ()

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: object) -> object:
        return {"file": value} if isinstance(value, str) else value
