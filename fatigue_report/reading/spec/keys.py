"""The keys of a spec. Each table is the study's model of that name, taking values as people type them."""

import datetime
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Discriminator, Field, Tag, WithJsonSchema, model_validator

from fatigue_report import study
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.spec.fields import (
    Cycles,
    Date,
    Frequency,
    Humidity,
    Rate,
    Strength,
    Stress,
    StressOrZero,
    Temperature,
    listed,
)
from fatigue_report.reading.spec.service_keys import DetailCategory, MeanStress, Slope, SpectrumKeys
from fatigue_report.reading.table.table_keys import TableKeys
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.outcomes import is_outcome
from fatigue_report.reading.values.typed_keys import Keys
from fatigue_report.study import Text

FORMAT = 1

Exponent = Annotated[float, Field(ge=0.001, le=1000)]
Label = Annotated[str, WithJsonSchema({"type": ["string", "integer"]})]
Count = Annotated[int, Field(ge=0, le=bounds.SPECIMENS)]


def _one_or_list(kind: Any) -> BeforeValidator:
    return BeforeValidator(listed, json_schema_input_type=list[kind] | kind)


class SourceKeys(Keys, study.Source):
    year: Annotated[int, Field(ge=1800, le=2999)] | None = None


class CurveKeys(Keys, study.PublishedCurve):
    C: Annotated[float, Field(ge=-10_000, le=10_000)]
    m: Exponent | None = None
    K: Stress | None = None
    A: StressOrZero | None = None
    centre_stress: Stress | None = None
    centre_cycles: Cycles | None = None
    stress_range: tuple[Stress, Stress] | None = None
    source: SourceKeys | None = None


class LevelKeys(Keys, study.LevelSums):
    stress: Stress
    count: int = Field(ge=1, le=bounds.SPECIMENS)


class ExcludedFractureKeys(Keys, study.ExcludedFracture):
    fracture_stress: Stress


class RampKeys(Keys):
    """Tests under a stress that rises at one rate, such as "100 Pa/cycle"."""

    rate: Rate
    start_stress: StressOrZero = 0
    fracture_stress: Annotated[tuple[Stress, ...], Field(max_length=1000), _one_or_list(Stress)] = ()
    exclude: Annotated[
        tuple[ExcludedFractureKeys, ...], Field(max_length=1000), _one_or_list(ExcludedFractureKeys)
    ] = ()


class StepKeys(Keys, study.LoadStep):
    stress: Stress
    cycles: Cycles


class LocatiKeys(Keys, study.LocatiTest):
    steps: tuple[StepKeys, ...] = Field(min_length=1, max_length=1000)
    m: Exponent | None = None
    knee_cycles: Cycles | None = None


class RequirementKeys(Keys, study.Requirement):
    stress: Stress
    cycles: Cycles | None = None
    rule: study.DecisionRule = "lower_bound"


class ItemKeys(Keys, study.Item):
    """What was tested."""


def _dated(value: object) -> object:
    return {"uk": f"{value:%d.%m.%Y}", "en": f"{value:%Y-%m-%d}"} if isinstance(value, datetime.date) else value


class EquipmentKeys(Keys, study.Equipment):
    serial: Label | None = None
    calibration: Annotated[Text | None, BeforeValidator(_dated)] = None


class ConditionsKeys(Keys, study.Conditions):
    frequency: Frequency | None = None
    temperature: Temperature | None = None
    humidity: Humidity | None = None
    equipment: Annotated[tuple[EquipmentKeys, ...], Field(max_length=20), _one_or_list(EquipmentKeys)] = ()


class AnalysisKeys(Keys, study.Options):
    failure_probabilities: tuple[Annotated[float, Field(ge=1e-9, le=1 - 1e-9)], ...] = Field(
        default=study.Options.model_fields["failure_probabilities"].default, min_length=1, max_length=5
    )
    at_stresses: Annotated[tuple[Stress, ...], Field(max_length=50), _one_or_list(Stress)] = ()
    at_cycles: Annotated[tuple[Cycles, ...], Field(max_length=50), _one_or_list(Cycles)] = ()
    slope: Slope | None = None
    detail_category: DetailCategory = None  # type: ignore[assignment]
    mean_stress: MeanStress | None = None


class ImageKeys(Keys):
    """A PNG or JPEG file. `name` is what the image is called, by default the file's name."""

    file: str
    caption: Text | None = None
    name: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: object) -> object:
        return {"file": value} if isinstance(value, str) else value


class PhotographKeys(ImageKeys):
    """A photograph of the series, or of the specimen with this id."""

    specimen: Label | None = None


class ExclusionKeys(Keys):
    """A specimen that is listed, with the reason, but kept out of the analysis.

    `stress` and `cycles` pin the result that is meant, where an id is only a row's ordinal and may move to another.
    """

    specimen: Label
    stress: Stress | None = None
    cycles: Cycles | None = None
    reason: Text


def _or_path(kind: Any) -> BeforeValidator:
    return BeforeValidator(lambda value: value, json_schema_input_type=kind | str)


class RowKeys(Keys):
    """A specimen or, with `failures` and `runouts`, a level of a staircase."""

    id: Label | None = None
    stress: Stress
    cycles: Annotated[Any, BeforeValidator(lambda value: value, json_schema_input_type=float | str)] = None
    outcome: str | None = None
    remark: Text | None = None
    excluded: Text | None = None
    photographs: tuple[Annotated[ImageKeys, _or_path(ImageKeys)], ...] = Field(default=(), max_length=100)
    nominal_stress: Stress | None = None
    kept: dict[str, str] = Field(default_factory=dict, max_length=50)
    failures: Count | None = None
    runouts: Count | None = None


def _row(value: object) -> object:
    if not isinstance(value, list):
        return value
    if not 2 <= len(value) <= 3:
        raise Refusal("row_shape")
    lifeless = len(value) == 2 and isinstance(value[1], str) and is_outcome(value[1])
    return dict(zip(("stress", "outcome") if lifeless else ("stress", "cycles", "outcome"), value, strict=False))


Row = Annotated[RowKeys, BeforeValidator(_row, json_schema_input_type=RowKeys | list[float | str])]
Results = Annotated[
    Annotated[TableKeys, _or_path(TableKeys), Tag("<table>")] | Annotated[tuple[Row, ...], Tag("<rows>")],
    Discriminator(lambda value: "<rows>" if isinstance(value, list | tuple) else "<table>"),
]


class SeriesKeys(AnalysisKeys):
    """One material in one shape under one kind of loading. It may override any key of [analysis]."""

    id: Annotated[Label, Field(max_length=200)] | None = None
    name: Text | None = None
    material: Text | None = None
    source: SourceKeys | None = None
    item: ItemKeys = ItemKeys()
    conditions: ConditionsKeys = ConditionsKeys()
    analysis: AnalysisKeys = AnalysisKeys()
    tensile_strength: Strength | None = None
    yield_strength: Strength | None = None
    endurance_limit: Stress | None = None
    endurance_limit_method: Text | None = None
    test_base: Cycles | None = None
    upper_stress: Stress | None = None
    shift: StressOrZero | None = None
    unit: str | None = None
    assumptions: tuple[study.Assumption, ...] = Field(default=(), max_length=200)
    specimens: Results | None = None
    staircase: Results | None = None
    levels: tuple[LevelKeys, ...] = Field(default=(), max_length=1000)
    curve: Annotated[tuple[CurveKeys, ...], Field(max_length=20), _one_or_list(CurveKeys)] = ()
    ramp: Annotated[tuple[RampKeys, ...], Field(max_length=200), _one_or_list(RampKeys)] = ()
    locati: Annotated[tuple[LocatiKeys, ...], Field(max_length=200), _one_or_list(LocatiKeys)] = ()
    spectrum: Annotated[tuple[SpectrumKeys, ...], Field(max_length=20), _one_or_list(SpectrumKeys)] = ()
    ratio_group: Annotated[Label, Field(max_length=200)] | None = None
    requirements: Annotated[tuple[RequirementKeys, ...], Field(max_length=50), _one_or_list(RequirementKeys)] = ()
    exclude: Annotated[tuple[ExclusionKeys, ...], _one_or_list(ExclusionKeys)] = ()
    photographs: Annotated[tuple[PhotographKeys, ...], Field(max_length=500), _one_or_list(PhotographKeys | str)] = ()


class SignatoryKeys(Keys, study.Signatory):
    """Who signs the report."""


class LaboratoryKeys(Keys):
    """The laboratory's details. They may stand in a file of their own, which its specs share."""

    name: Text | None = None
    address: Text | None = None
    contacts: Text | None = None
    accreditation: Text | None = None
    logo: Annotated[ImageKeys, _or_path(ImageKeys)] | None = None
    signatories: Annotated[tuple[SignatoryKeys, ...], Field(max_length=20), _one_or_list(SignatoryKeys)] = ()


class AmendmentKeys(Keys, study.Amendment):
    number: Label
    date: Date | None = None


class ReportKeys(Keys, study.Particulars):
    number: Annotated[Label, Field(max_length=200)] | None = None
    date: Date | None = None
    received: Date | None = None
    tested_from: Date | None = None
    tested_to: Date | None = None
    amends: AmendmentKeys | None = None


class Spec(Keys):
    """A fatigue-report spec: what was tested, the results, and the particulars of the report."""

    format: Literal[1] = 1
    report: ReportKeys = ReportKeys()
    laboratory: Annotated[LaboratoryKeys, _or_path(LaboratoryKeys)] = LaboratoryKeys()
    analysis: AnalysisKeys = AnalysisKeys()
    conditions: ConditionsKeys = ConditionsKeys()
    series: Annotated[tuple[SeriesKeys, ...], _one_or_list(SeriesKeys)] = ()


def json_schema() -> dict[str, Any]:
    """For editors that complete and check TOML."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Spec.model_json_schema()}
