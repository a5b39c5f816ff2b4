"""Everything that a comparison found."""

from collections.abc import Mapping
from dataclasses import dataclass

from fatigue_report.analysis.basis.findings import Finding
from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.comparison.answer import Lead, LimitLead, Verdict
from fatigue_report.analysis.comparison.audit import Audit
from fatigue_report.analysis.comparison.common_form import CommonCurve
from fatigue_report.analysis.comparison.testing import Tests
from fatigue_report.analysis.comparison.trends import KneeTrend, RampTrend
from fatigue_report.analysis.comparison.values import Value


@dataclass(frozen=True)
class Compared:
    """One series in the common form. Ratios are to the reference series."""

    id: str
    curve: CommonCurve | None
    endurance_limit: float | None
    limit_ratio: float | None
    strength: Value | None
    """At the life of comparison."""
    strength_interval: Interval | None
    verdict: Verdict | None
    """On its difference in that strength from the reference."""
    strengths: tuple[Value, ...]
    lives: tuple[Value, ...]
    same_data_as: str | None


@dataclass(frozen=True)
class Comparison:
    reference: str
    significance: float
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
