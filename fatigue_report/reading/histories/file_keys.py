"""The keys of a spec that say where a history or a table of blocks is."""

from pydantic import model_validator

from fatigue_report.reading.table.table_keys import ColumnKey
from fatigue_report.reading.values.numbers import DecimalSign
from fatigue_report.reading.values.typed_keys import Keys


class ColumnsKeys(Keys):
    """Numbers in a file. `column` is that of the stresses: a heading, a letter, or a number counted from 1."""

    file: str
    sheet: str | None = None
    column: ColumnKey | None = None
    decimal: DecimalSign | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: object) -> object:
        return {"file": value} if isinstance(value, str) else value
