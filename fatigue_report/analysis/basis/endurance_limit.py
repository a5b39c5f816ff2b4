"""The endurance limit that a series' analysis uses, and where it came from."""

from dataclasses import dataclass, field
from typing import Literal

from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.study import HeadlineModel

Origin = Literal["given", "staircase", "prot", "locati", "ramp"] | HeadlineModel


@dataclass(frozen=True)
class EnduranceLimit:
    value: float
    origin: Origin
    interval: Interval | None = None
    lower_bound: float | None = None
    """The one-sided lower confidence bound of the value, which is a median."""
    nominal: bool = False
    """The bounds' confidence is approximate."""
    extrapolated: bool = False
    """It was estimated from tests at constant amplitude, and lies outside their stresses."""
    asymptote: bool = field(default=False, metadata=HIDDEN)
    """The strength at any test base lies above it."""
    rough: bool = field(default=False, metadata=HIDDEN)
    """It rests on a guess that its bounds allow for, and may well be too high."""

    @property
    def estimated(self) -> bool:
        return self.origin != "given"

    @property
    def measured(self) -> bool:
        """By tests at constant amplitude."""
        return self.origin not in ("given", "prot", "locati", "ramp")
