"""What a curve meets in service: a mean stress, a load spectrum, the category of a welded detail."""

from typing import Annotated, Literal

from pydantic import Field

from fatigue_report.study.values import Frozen, Positive, Text

MeanStressRuleName = Literal["goodman", "gerber", "swt", "walker", "linear"]
CategoryRule = Literal["prediction", "tolerance", "two_deviations"]


class MeanStress(Frozen):
    """The rule that allows for a mean stress. Walker's takes `gamma`, and the linear one `psi`."""

    rule: MeanStressRuleName
    gamma: Annotated[float, Field(gt=0, le=1)] | None = None
    psi: Annotated[float, Field(ge=0, le=1)] | None = None


class Block(Frozen):
    """Cycles of one size, in the series' measure. Without a `mean` they are at the series' stress ratio."""

    stress: Positive
    cycles: Positive
    mean: float | None = None


class CountedHistory(Frozen):
    """The rainflow cycles of a history of `points` values, by falling range."""

    points: int = Field(ge=2)
    ranges: tuple[Positive, ...] = Field(min_length=1)
    counts: tuple[Positive, ...]
    means: tuple[float, ...] = ()
    """Empty where the cycles were put into classes by their range alone."""
    class_width: Positive | None = None
    """Set where too many different cycles were put into classes: the share by which the ranges in one may differ."""
    file: str | None = None


class SpectrumTest(Frozen):
    """A specimen tested under the spectrum, scaled so that its largest cycle is `stress` if that is given."""

    id: str | None = None
    stress: Positive | None = None
    cycles: Positive
    outcome: Literal["failure", "runout"] = "failure"


class Spectrum(Frozen):
    """One block of loading that repeats until failure: `blocks`, or a history that has been `counted`."""

    name: Text | None = None
    blocks: tuple[Block, ...] = ()
    counted: CountedHistory | None = None
    damage_sum: Positive | None = None
    """That at which failure is assumed; None stands for 1."""
    tests: tuple[SpectrumTest, ...] = ()
