"""What was tested and how, and what each test gave."""

from typing import Annotated, Literal

from pydantic import Field

from fatigue_report.study.values import Frozen, Image, Positive, Text

Outcome = Literal["failure", "runout", "invalid"]
StressMeasure = Literal["amplitude", "range", "maximum"]

# Kinds of loading that the report words itself; any other is printed as typed.
LOADINGS = ("rotating_bending", "plane_bending", "axial", "torsion")

# Stresses within this fraction of each other are one level: a machine does not repeat its load exactly.
LEVEL_TOLERANCE = 0.003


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
    nominal_stress: Positive | None = None
    """Where the stress follows from measured sizes: that of the same load on the mean size. It names the level."""
    kept: dict[str, str] = Field(default_factory=dict)
    """The log's own columns that the spec asks to print, by heading."""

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


class Equipment(Frozen):
    """A machine or an instrument, with its calibration as the laboratory states it."""

    name: Text
    serial: str | None = None
    calibration: Text | None = None


class Conditions(Frozen):
    """How it was tested. Frequency is in Hz, temperature in °C and humidity in per cent."""

    machine: Text | None = None
    loading: Text | None = None
    stress_ratio: float | None = None
    stress_measure: StressMeasure | None = None
    frequency: Positive | None = None
    temperature: Annotated[float, Field(gt=-273.15)] | None = None
    environment: Text | None = None
    failure_criterion: Text | None = None
    humidity: Annotated[float, Field(ge=0, le=100)] | None = None
    equipment: tuple[Equipment, ...] = ()
    uncertainty: Text | None = None
    """Of measurement, as the laboratory states it."""
