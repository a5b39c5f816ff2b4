"""The endurance limit that a series' analysis uses, and where it came from."""

from dataclasses import dataclass
from typing import Literal

from fatigue_report.analysis.fit import Interval

Origin = Literal["given", "staircase", "bilinear", "random_limit", "prot", "locati", "ramp"]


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

    @property
    def estimated(self) -> bool:
        return self.origin != "given"
