"""A series: its tests, its published curves, its requirements, and how it is to be analysed."""

from typing import Annotated, Any, Literal

from pydantic import Field

from fatigue_report.study.service import CategoryRule, MeanStress, Spectrum
from fatigue_report.study.testing import Conditions, Item, LevelSums, LocatiTest, Ramp, Specimen, Tally
from fatigue_report.study.values import Frozen, Image, Positive, Probability, Stated, Text

CurveModel = Literal["power", "exponential", "weibull", "weibull_shifted"]
HeadlineModel = Literal[
    "power", "exponential", "weibull", "weibull_shifted", "bilinear", "random_limit", "nishijima", "box_cox"
]
Regression = Literal["life_on_stress", "stress_on_life", "level_means"]
Method = Literal["life_on_stress", "stress_on_life", "level_means", "likelihood", "published"]
LifeDistribution = Literal["lognormal", "weibull"]
DecisionRule = Literal["estimate", "lower_bound"]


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


class Requirement(Frozen):
    """The least endurance limit or detail category (`stress`), life (`cycles` at `stress`) or strength at `cycles`."""

    kind: Literal["endurance_limit", "life", "strength", "detail_category"]
    stress: Positive
    cycles: Positive | None = None
    rule: DecisionRule
    reference: Text | None = None
    """The document that sets the requirement."""


class Options(Frozen):
    """How a series is analysed. What is left as None is chosen from the data."""

    model: HeadlineModel | None = None
    method: Method | None = None
    confidence: Annotated[float, Field(gt=0.5, le=0.999)] = 0.95
    survival: Annotated[float, Field(ge=0.5, le=0.9999)] = 0.9
    conversion_steps: int = Field(default=1000, ge=2, le=1_000_000)
    random_limit: bool | None = None
    curved: bool | None = None
    life_distribution: LifeDistribution = "lognormal"
    failure_probabilities: tuple[Probability, ...] = Field(default=(0.1, 0.5, 0.9), min_length=1, max_length=5)
    at_stresses: tuple[Positive, ...] = Field(default=(), max_length=50)
    at_cycles: tuple[Positive, ...] = Field(default=(), max_length=50)
    slope: Positive | None = None
    detail_category: CategoryRule | None = None
    mean_stress: MeanStress | None = None


class Assumption(Frozen):
    """Something that reading took for granted. Its message is `assumption.<code>`."""

    code: str
    values: dict[str, Any] = Field(default_factory=dict)
    affects_numbers: bool = True
    warning: bool = False
    """A doubt for page 1: the analysis makes a warning of it, whose message is `finding.<code>`."""

    @property
    def message_key(self) -> str:
        return f"{'finding' if self.warning else 'assumption'}.{self.code}"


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
    spectra: tuple[Spectrum, ...] = ()
    ratio_group: str | None = None
    """Shared by series of one material at several stress ratios, where `material` does not say so."""
    requirements: tuple[Requirement, ...] = ()
    photographs: tuple[Image, ...] = ()
    assumptions: tuple[Assumption, ...] = ()
    unit: str | None = None
    """That of every "stress" of a part that was tested under a force or a moment: kN, N·m. None stands for MPa."""
    stated: dict[str, Stated] = Field(default_factory=dict)
    """How the strengths and the conditions were given, by key, where their numbers do not say it all."""

    @property
    def label(self) -> Text:
        return self.name or self.material or self.id
