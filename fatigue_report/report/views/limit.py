"""The one endurance limit that a report states, with its one bound."""

from dataclasses import dataclass

from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.report.digits import Judged
from fatigue_report.report.views.witnesses import Witnesses


@dataclass(frozen=True)
class StatedLimit:
    value: float
    origin: str
    """The message `summary.origin.<origin>`."""
    cycles: float | None
    """The base at which it holds."""
    bound: float | None
    """The one-sided lower confidence bound of the median."""
    required: tuple[float, ...]
    """The requirements that it is judged against."""
    broken_below: tuple[float, ...]
    """The stresses of the specimens that broke at or under it."""

    @property
    def given(self) -> bool:
        return self.origin == "given"

    @property
    def accelerated(self) -> bool:
        return self.origin in ("prot", "locati", "ramp")

    def printed(self, value: float) -> Judged:
        """The limit or its bound, to the digits that the conclusion gives it."""
        return Judged(value, min(self.required, key=lambda one: abs(one - value), default=0))


def stated_limit(results: SeriesResults, witnesses: Witnesses) -> StatedLimit | None:
    limit = results.limit_at_base
    if limit is None:
        return None
    required = tuple(one.required for one in results.verdicts or () if one.kind == "endurance_limit")
    # A reader counts from the value as it is printed.
    broken = witnesses.broken_below(max(limit.value, float(f"{limit.value:.3g}")))
    return StatedLimit(limit.value, limit.origin, limit.cycles, limit.lower_bound, required, tuple(broken))
