"""The bilinear model: a power curve down to a knee, and flat beyond it."""

from collections.abc import Mapping
from dataclasses import dataclass

from fatigue_report.analysis.curves import Curve, Power
from fatigue_report.analysis.fit import Health, Interval


@dataclass(frozen=True)
class Bilinear:
    m: float
    C: float
    endurance_limit: float
    """The stress at which half of the specimens never fail."""
    s_lg_life: float
    s_lg_limit: float | None
    """None when it ran to zero: the data do not measure it."""
    lg_knee: float
    knee_cycles: float
    T_N: float
    """The ratio of the lives at 90 % and 10 % failure probability."""
    T_S: float | None
    """The ratio of the endurance limits at 90 % and 10 % failure probability."""
    log_likelihood: float
    count: int
    intervals: Mapping[str, Interval]
    """By parameter: `m`, `C`, `endurance_limit`, `s_lg_life`, `s_lg_limit`, `lg_knee`."""
    health: Health

    @property
    def curve(self) -> Curve:
        """The finite-life branch."""
        return Curve(Power(), self.m, self.C)
