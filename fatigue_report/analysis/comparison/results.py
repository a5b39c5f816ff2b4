"""Everything that a comparison found."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fatigue_report.analysis.basis.findings import Finding
from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.basis.serialise import HIDDEN, INLINE
from fatigue_report.analysis.comparison.answer import Lead, LimitLead, Verdict
from fatigue_report.analysis.comparison.audit import Audit
from fatigue_report.analysis.comparison.common_form import CommonCurve
from fatigue_report.analysis.comparison.footing import Footing, Reason, Restated
from fatigue_report.analysis.comparison.limits import Limit
from fatigue_report.analysis.comparison.testing import Tests
from fatigue_report.analysis.comparison.trends import KneeTrend, RampTrend
from fatigue_report.analysis.comparison.values import Value


@dataclass(frozen=True)
class Compared:
    """One series in the common form. Ratios are to the reference series."""

    id: str
    curve: CommonCurve | None
    endurance_limit: float | None
    limit_ratio: float | None = None
    strength: Value | None = None
    """At the life of comparison."""
    strength_interval: Interval | None = None
    verdict: Verdict | None = None
    """On its difference in that strength from the reference."""
    strengths: tuple[Value, ...] = ()
    lives: tuple[Value, ...] = ()
    same_data_as: str | None = None
    restated: Restated | None = None
    """How its stresses were converted. Every value here is then a converted one."""
    not_ranked: Reason | None = None
    """Why its stresses could not be. Its curve and its limit are then in its own terms."""
    limit: Limit | None = field(default=None, metadata=HIDDEN)


@dataclass(frozen=True)
class Comparison:
    reference: str
    significance: float
    footing: Footing = field(metadata=INLINE)
    cycles: float | None
    """The life of comparison."""
    at_cycles: tuple[float, ...]
    at_stresses: tuple[float, ...]
    series: tuple[Compared, ...]
    ranking: tuple[str, ...]
    """The series with a curve, by falling strength at the life of comparison."""
    lead: Lead | None
    limit_lead: LimitLead | None
    conditions_clash: bool
    tests: Tests | None
    audit: tuple[Audit, ...]
    knee_trends: tuple[KneeTrend, ...]
    ramp_trends: Mapping[str, RampTrend]
    findings: tuple[Finding, ...]
