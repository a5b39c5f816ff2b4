"""The keys of a mean-stress rule, a detail category and a load spectrum."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from fatigue_report import study
from fatigue_report.reading.histories.file_keys import ColumnsKeys
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.spec.fields import Cycles, Stress
from fatigue_report.reading.table.table_keys import TableKeys
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.typed_keys import Keys
from fatigue_report.study import Text

_PARAMETERS = {"walker": "gamma", "linear": "psi"}

Signed = Annotated[float, Field(ge=-bounds.STRESS[1], le=bounds.STRESS[1])]
Repeats = Annotated[float, Field(gt=0, le=bounds.CYCLES[1])]


def _also(forms: Any) -> BeforeValidator:
    """Tells the schema of the short forms that a table takes."""
    return BeforeValidator(lambda value: value, json_schema_input_type=forms)


class MeanStressKeys(Keys, study.MeanStress):
    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: object) -> object:
        return {"rule": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _with_its_parameter(self) -> Self:
        for name in _PARAMETERS.values():
            if (getattr(self, name) is None) == (_PARAMETERS.get(self.rule) == name):
                raise Refusal("mean_rule_parameter")
        return self


def _category_rule(value: object) -> object:
    if isinstance(value, bool):
        return "prediction" if value else None
    if value not in (None, *get_args(study.CategoryRule)):
        raise Refusal("category_rule", value=str(value), choices=list(get_args(study.CategoryRule)))
    return value


MeanStress = Annotated[MeanStressKeys, _also(MeanStressKeys | Literal["goodman", "gerber", "swt"])]
Slope = Annotated[float, Field(ge=0.5, le=100)]
DetailCategory = Annotated[study.CategoryRule | bool | None, BeforeValidator(_category_rule)]


class BlockKeys(Keys, study.Block):
    stress: Stress
    cycles: Cycles
    mean: Signed | None = None


class CountedKeys(Keys, study.CountedHistory):
    """A history as a report carries it. `extract` writes this table."""

    ranges: tuple[Annotated[float, Field(gt=0, le=2 * bounds.STRESS[1])], ...] = Field(
        min_length=1, max_length=bounds.SPECIMENS
    )
    counts: tuple[Repeats, ...]
    means: tuple[Signed, ...] = ()

    @model_validator(mode="after")
    def _of_one_length(self) -> Self:
        if len(self.counts) != len(self.ranges) or len(self.means) not in (0, len(self.ranges)):
            raise Refusal("counted_lengths")
        return self


class SpectrumTestKeys(Keys, study.SpectrumTest):
    stress: Stress | None = None
    cycles: Cycles


_FILE_OR_LIST = Discriminator(lambda value: "<rows>" if isinstance(value, list | tuple) else "<table>")
_MANY = Field(max_length=bounds.SPECIMENS)
_Columns = Annotated[ColumnsKeys, _also(ColumnsKeys | str), Tag("<table>")]
_Table = Annotated[TableKeys, _also(TableKeys | str), Tag("<table>")]
Blocks = Annotated[_Columns | Annotated[tuple[BlockKeys, ...], _MANY, Tag("<rows>")], _FILE_OR_LIST]
History = Annotated[_Columns | Annotated[tuple[Signed, ...], _MANY, Tag("<rows>")], _FILE_OR_LIST]
Tests = Annotated[_Table | Annotated[tuple[SpectrumTestKeys, ...], _MANY, Tag("<rows>")], _FILE_OR_LIST]


class SpectrumKeys(Keys):
    """One block of loading that repeats: `blocks` of cycles, or a `history` of stresses to be counted."""

    name: Text | None = None
    blocks: Blocks | None = None
    history: History | None = None
    counted: CountedKeys | None = None
    scale: Annotated[float, Field(ge=1e-9, le=1e9)] | None = None
    damage_sum: Annotated[float, Field(ge=0.001, le=100)] | None = None
    tests: Tests | None = None
