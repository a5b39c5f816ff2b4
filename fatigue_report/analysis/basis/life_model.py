"""Design values of the headline curve: lives and strengths at chosen probabilities, with their lower bounds."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, Protocol

from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.study import LifeDistribution


class LifeModel(Protocol):
    """lg N against stress with life as the random variable. It is +inf where that share of specimens never fails."""

    def quantile(self, stress: ArrayLike, failure_probability: float) -> Floats: ...

    def lower_bound(self, stress: ArrayLike, survival: float) -> Floats:
        """The one-sided lower confidence bound of the life that the share `survival` outlives."""

    def band(self, stress: ArrayLike) -> tuple[Floats, Floats]:
        """The confidence band of the median."""

    def strength(self, lg_cycles: Floats, failure_probability: float) -> Floats:
        """The stress at which `quantile` is each life; 0 where there is none."""

    def lower_strength(self, lg_cycles: Floats, survival: float) -> Floats:
        """The stress at which `lower_bound` is each life; 0 where there is none."""

    def normal_scores(self, stress: Floats, lg_cycles: Floats) -> Floats:
        """Φ⁻¹ of the probability of failing by each life: the standardised residual."""


@dataclass(frozen=True)
class LifeRow:
    """Lives at one stress. A life is math.inf where it is unlimited, and None where it cannot be found."""

    stress: float
    median_cycles: float
    lower_cycles: float | None
    cycles: tuple[float, ...]
    """At each of the design's failure probabilities."""
    extrapolated: bool


@dataclass(frozen=True)
class StrengthRow:
    cycles: float
    median_stress: float | None
    lower_stress: float | None
    stresses: tuple[float | None, ...]
    """At each of the design's failure probabilities."""
    extrapolated: bool
    at_limit: bool = False
    """The life lies beyond the knee of a straight line: the median is σR, and the line gives no other value."""


@dataclass(frozen=True, eq=False)
class Traces:
    """lg N of the design curves at rising stresses that span the tests and some way beyond, for drawing.

    A value is +inf where life is unlimited, and a bound is −inf where it is open.
    """

    stress: Floats
    median: Floats
    quantiles: tuple[Floats, ...]
    lower: Floats | None
    band: tuple[Floats, Floats] | None


@dataclass(frozen=True)
class DesignBasis:
    model: str
    method: str
    bound: Literal["exact", "simulated", "nominal"] | None
    """How far the stated confidence can be trusted: exact theory, calibrated by simulation, or approximate."""
    confidence: float
    survival: float
    failure_probabilities: tuple[float, ...]
    stress_range: tuple[float, float]
    """The range of the tests, beyond which a value is extrapolated."""
    longest_cycles: float | None = None
    """The longest test or the test base, beyond which a life is extrapolated."""
    band: Literal["simultaneous", "pointwise"] = "simultaneous"
    """Whether the band of the median holds for the whole curve at once, or at each stress alone."""
    life_distribution: LifeDistribution = "lognormal"


@dataclass(frozen=True)
class Design:
    design_basis: DesignBasis
    design: tuple[LifeRow, ...]
    """At each tested level, by falling stress; at an even choice of them when there are very many."""
    lives: tuple[LifeRow, ...]
    """At the spec's `at_stresses`."""
    strengths: tuple[StrengthRow, ...]
    """At the spec's `at_cycles`, or at round lives."""
    life_model: LifeModel = field(metadata=HIDDEN)
    trace: Callable[[], Traces] = field(metadata=HIDDEN, repr=False)

    @cached_property
    def traces(self) -> Traces:
        """Found when a figure first asks: they cost more than the tables."""
        return self.trace()
