"""The keys of a spec that say where a table is and how to read it."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, PlainValidator, model_validator

from fatigue_report.reading.problems import Refusal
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
    if not units.stress_unit(text):
        raise Refusal("stress_unit_unknown", value=text)
    return text


def _cycles_unit(text: str) -> str:
    if not units.cycles_factor(text):
        raise Refusal("cycles_unit_unknown", value=text)
    return text


ColumnKey = Annotated[Column | Literal[False], PlainValidator(_column, json_schema_input_type=Column | Literal[False])]


class Columns(Keys):
    """Each is a heading, a letter or a number counted from 1; or false, for no such column."""

    id: ColumnKey | None = None
    stress: ColumnKey | None = None
    cycles: ColumnKey | None = None
    outcome: ColumnKey | None = None
    remark: ColumnKey | None = None
    failures: ColumnKey | None = None
    runouts: ColumnKey | None = None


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
    split_by: ColumnKey | None = None
    select: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: object) -> object:
        return {"file": value} if isinstance(value, str) else value
