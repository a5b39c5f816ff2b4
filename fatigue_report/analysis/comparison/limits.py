"""The endurance limit that a comparison takes for a series: the one that its own report gives on page 1."""

from dataclasses import dataclass

from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.series_results import SeriesResults


@dataclass(frozen=True)
class Limit:
    value: float
    origin: str
    cycles: float | None
    """The base at which it holds."""
    interval: Interval | None
    nominal: bool
    """The interval's confidence is approximate."""

    @property
    def estimated(self) -> bool:
        return self.origin != "given"


def compared_limit(results: SeriesResults) -> Limit | None:
    if (limit := results.limit_at_base) is None:
        return None
    return Limit(limit.value, limit.origin, limit.cycles, limit.interval, bool(limit.same_as and limit.same_as.nominal))


def flat_at(results: SeriesResults) -> float | None:
    """Where a sloping line turns flat. A limit that was read from that very line is only one of its points."""
    limit = results.limit_at_base
    return limit.value if limit and (results.endurance_limit or limit.origin == "levels") else None
