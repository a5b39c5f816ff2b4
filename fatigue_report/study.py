"""The validated, immutable input. Stresses are in MPa, lives in cycles, loading rates in MPa per cycle."""

import datetime
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

Positive = Annotated[float, Field(gt=0)]
Probability = Annotated[float, Field(gt=0, lt=1)]

CurveModel = Literal["power", "exponential", "weibull", "weibull_shifted"]
HeadlineModel = Literal["power", "exponential", "weibull", "weibull_shifted", "bilinear", "random_limit"]
Regression = Literal["life_on_stress", "stress_on_life", "level_means"]
Method = Literal["life_on_stress", "stress_on_life", "level_means", "likelihood", "published"]
LifeDistribution = Literal["lognormal", "weibull"]
Outcome = Literal["failure", "runout", "invalid"]
StressMeasure = Literal["amplitude", "range", "maximum"]
DecisionRule = Literal["estimate", "lower_bound"]
Appendix = Literal["regressions", "shifted", "composite", "conversions", "predictions", "diagnostics"]

# Kinds of loading that the report words itself; any other is printed as typed.
LOADINGS = ("rotating_bending", "plane_bending", "axial", "torsion")

# Stresses within this fraction of each other are one level: a machine does not repeat its load exactly.
LEVEL_TOLERANCE = 0.003


class Frozen(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
        ser_json_bytes="base64",
        val_json_bytes="base64",
    )


class Translations(Frozen):
    """A text in each language. Where one is missing, the other is printed."""

    uk: str | None = None
    en: str | None = None

    def in_language(self, language: str) -> str:
        return ((self.uk or self.en) if language == "uk" else (self.en or self.uk)) or ""


Text = str | Translations


class Image(Frozen):
    """A logo or a photograph, known to be a PNG or a JPEG."""

    name: str
    media_type: Literal["image/png", "image/jpeg"]
    data: bytes = Field(repr=False)
    caption: Text | None = None


class Specimen(Frozen):
    """One test at constant amplitude. Only in a staircase, or when it is invalid, may it have no life."""

    id: str
    stress: Positive
    cycles: Positive | None = None
    outcome: Outcome = "failure"
    remark: Text | None = None
    excluded: Text | None = None
    """The reason for which the spec keeps this result out of the analysis."""
    photographs: tuple[Image, ...] = ()

    @property
    def counts(self) -> bool:
        return self.outcome != "invalid" and self.excluded is None


class LevelSums(Frozen):
    """The failures at one stress, known only by their sums."""

    stress: Positive
    count: int = Field(ge=1)
    sum_lg_cycles: float
    sum_lg_cycles_squared: float


class Tally(Frozen):
    """How many specimens failed and how many ran out at one stress."""

    stress: Positive
    failures: int = Field(ge=0)
    runouts: int = Field(ge=0)


class Source(Frozen):
    """The publication that data or a curve come from."""

    authors: Text | None = None
    year: int | None = None
    title: Text | None = None
    publication: Text | None = None
    doi: str | None = None


class PublishedCurve(Frozen):
    """A curve given by its parameters: K for the exponential model, m for the others, A for the shifted one."""

    model: CurveModel
    C: float
    m: Positive | None = None
    K: Positive | None = None
    A: Annotated[float, Field(ge=0)] | None = None
    method: Regression | None = None
    """The direction in which the author fitted it, if known."""
    r2: Annotated[float, Field(gt=0, le=1)] | None = None
    centre_stress: Positive | None = None
    """The stress at the centre of the author's data, where the conjugate lines cross."""
    centre_cycles: Positive | None = None
    stress_range: tuple[Positive, Positive] | None = None
    source: Source | None = None


class ExcludedFracture(Frozen):
    fracture_stress: Positive
    reason: Text


class Ramp(Frozen):
    """Tests under a stress that rises at one rate. `fracture_stress` holds the results that count."""

    rate: Positive
    start_stress: Annotated[float, Field(ge=0)] = 0
    fracture_stress: tuple[Positive, ...] = ()
    excluded: tuple[ExcludedFracture, ...] = ()


class LoadStep(Frozen):
    stress: Positive
    cycles: Positive


class LocatiTest(Frozen):
    """One specimen loaded in steps until it broke. The slope and knee default to the series' power curve."""

    steps: tuple[LoadStep, ...] = Field(min_length=1)
    m: Positive | None = None
    knee_cycles: Positive | None = None


class Requirement(Frozen):
    """The least endurance limit (`stress`), life (`cycles` at `stress`) or strength (`stress` at `cycles`)."""

    kind: Literal["endurance_limit", "life", "strength"]
    stress: Positive
    cycles: Positive | None = None
    rule: DecisionRule
    reference: Text | None = None
    """The document that sets the requirement."""


class Item(Frozen):
    """What was tested."""

    description: Text | None = None
    condition: Text | None = None
    heat: Text | None = None
    treatment: Text | None = None
    shape: Text | None = None
    size: Text | None = None
    kt: Annotated[float, Field(ge=1)] | None = None
    finish: Text | None = None


class Conditions(Frozen):
    """How it was tested. Frequency is in Hz and temperature in °C."""

    machine: Text | None = None
    loading: Text | None = None
    stress_ratio: float | None = None
    stress_measure: StressMeasure | None = None
    frequency: Positive | None = None
    temperature: Annotated[float, Field(gt=-273.15)] | None = None
    environment: Text | None = None
    failure_criterion: Text | None = None


class Options(Frozen):
    """How a series is analysed. What is left as None is chosen from the data."""

    model: HeadlineModel | None = None
    method: Method | None = None
    confidence: Annotated[float, Field(gt=0.5, le=0.999)] = 0.95
    survival: Annotated[float, Field(ge=0.5, le=0.9999)] = 0.9
    conversion_steps: int = Field(default=1000, ge=2, le=1_000_000)
    random_limit: bool | None = None
    life_distribution: LifeDistribution = "lognormal"
    failure_probabilities: tuple[Probability, ...] = Field(default=(0.1, 0.5, 0.9), min_length=1, max_length=5)
    at_stresses: tuple[Positive, ...] = Field(default=(), max_length=50)
    at_cycles: tuple[Positive, ...] = Field(default=(), max_length=50)


class Assumption(Frozen):
    """Something that reading took for granted. Its message is `assumption.<code>`."""

    code: str
    values: dict[str, Any] = {}
    affects_numbers: bool = True


class Series(Frozen):
    """One material in one shape under one kind of loading."""

    id: str
    name: Text | None = None
    material: Text | None = None
    source: Source | None = None
    item: Item = Item()
    conditions: Conditions = Conditions()
    options: Options = Options()
    tensile_strength: Positive | None = None
    yield_strength: Positive | None = None
    endurance_limit: Positive | None = None
    endurance_limit_method: Text | None = None
    """How the given endurance limit was found."""
    test_base: Positive | None = None
    upper_stress: Positive | None = None
    shift: Annotated[float, Field(ge=0)] | None = None
    specimens: tuple[Specimen, ...] = ()
    outcomes_stated: bool = True
    """False when the input said nothing of outcomes, so that every specimen was taken for a failure."""
    levels: tuple[LevelSums, ...] = ()
    curves: tuple[PublishedCurve, ...] = ()
    staircase: tuple[Specimen, ...] = ()
    tallies: tuple[Tally, ...] = ()
    ramps: tuple[Ramp, ...] = ()
    locati: tuple[LocatiTest, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    photographs: tuple[Image, ...] = ()
    assumptions: tuple[Assumption, ...] = ()

    @property
    def label(self) -> Text:
        return self.name or self.material or self.id


class Signatory(Frozen):
    role: Literal["approved", "checked", "tested"]
    name: Text
    position: Text | None = None


class Laboratory(Frozen):
    name: Text | None = None
    address: Text | None = None
    contacts: Text | None = None
    logo: Image | None = None
    signatories: tuple[Signatory, ...] = ()


class Amendment(Frozen):
    """The report that this one replaces, and why."""

    number: str
    reason: Text
    date: datetime.date | None = None


class Particulars(Frozen):
    """The report's own details: the spec's [report] table."""

    number: str | None = None
    date: datetime.date | None = None
    title: Text | None = None
    status: Literal["draft", "final"] = "draft"
    customer: Text | None = None
    method: Text | None = None
    place: Text | None = None
    received: datetime.date | None = None
    tested_from: datetime.date | None = None
    tested_to: datetime.date | None = None
    sampling: Text | None = None
    deviations: Text | None = None
    external_data: Text | None = None
    """Which results or data came from others."""
    remarks: Text | None = None
    simulated: bool = False
    amends: Amendment | None = None
    sections: tuple[Appendix, ...] | None = None
    """The appendices to print; None leaves the choice to the report."""
    comparison: bool = False
    reference_series: str | None = None


class SourceFile(Frozen):
    """A file that the study was read from. `name` is its path as the spec gives it, or the spec's own file name."""

    name: str
    sha256: str
    size: int
    path: str | None = Field(default=None, exclude=True, repr=False)
    """Where it lies on this machine, which is never written out."""


class Study(Frozen):
    """Everything that one input says. `stem` names the output files."""

    stem: str
    series: tuple[Series, ...] = Field(min_length=1)
    report: Particulars = Particulars()
    laboratory: Laboratory = Laboratory()
    sources: tuple[SourceFile, ...] = ()
