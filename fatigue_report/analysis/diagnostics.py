"""Checks of the assumptions behind the design curves."""

from dataclasses import dataclass, field
from typing import Literal

from fatigue_report.analysis.curves import Floats
from fatigue_report.analysis.sample import Flags
from fatigue_report.analysis.serialise import HIDDEN


@dataclass(frozen=True)
class Check:
    """Its subject is the message `term.check.<name>`, and its test `term.test.<test>`."""

    name: Literal["lack_of_fit", "equal_scatter", "normality"]
    test: Literal["fisher", "bartlett", "koenker", "anderson_darling"]
    statistic: float
    degrees_of_freedom: tuple[int, ...]
    p: float
    passed: bool
    count: int
    """The specimens that it used."""


@dataclass(frozen=True, eq=False)
class Residuals:
    """Standardised residuals, standard normal if the model holds. A run-out's true one lies above its value."""

    stress: Floats
    value: Floats
    failed: Flags


@dataclass(frozen=True, eq=False)
class ProbabilityPlot:
    """The failures' rising residuals against the normal quantiles of their ranks; the model is the diagonal."""

    residual: Floats
    normal_quantile: Floats


@dataclass(frozen=True)
class Diagnostics:
    model: str
    significance: float
    checks: tuple[Check, ...]
    """Those that the data allow."""
    residuals: Residuals | None = field(metadata=HIDDEN)
    """None, as is the plot, when only level sums were given."""
    probability_plot: ProbabilityPlot | None = field(metadata=HIDDEN)
