"""The random-limit model: the Weibull equation in which each specimen has its own endurance limit."""

from collections.abc import Mapping
from dataclasses import dataclass

from fatigue_report.analysis.fit import Health, Interval


@dataclass(frozen=True)
class RandomLimit:
    m: float
    C: float
    s_lg_life: float | None
    """The scatter of life at a given limit. This or `s_lg_limit` is None when it ran to zero."""
    mean_lg_limit: float
    s_lg_limit: float | None
    endurance_limit: float
    """The median limit, 10^mean_lg_limit."""
    log_likelihood: float
    count: int
    intervals: Mapping[str, Interval]
    """By parameter: `m`, `C`, `s_lg_life`, `endurance_limit`, `s_lg_limit`."""
    health: Health
