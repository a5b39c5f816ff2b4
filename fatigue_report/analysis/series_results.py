"""Everything that the analysis of a study found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from fatigue_report.analysis.accelerated.estimates import AcceleratedLimits, ErrorScreen
from fatigue_report.analysis.accelerated.ramp import RampResult
from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.equations import Curve
from fatigue_report.analysis.basis.findings import Finding
from fatigue_report.analysis.basis.fit import Fit
from fatigue_report.analysis.basis.levels import Level
from fatigue_report.analysis.basis.life_model import Design
from fatigue_report.analysis.basis.model_fit import ModelFit
from fatigue_report.analysis.basis.ranking import Candidate
from fatigue_report.analysis.basis.serialise import HIDDEN, INLINE
from fatigue_report.analysis.curved.curved_model import CurvedFit
from fatigue_report.analysis.judging.conformity import Verdict
from fatigue_report.analysis.judging.diagnostics import Diagnostics
from fatigue_report.analysis.judging.guard import Guard
from fatigue_report.analysis.judging.headline import Headline
from fatigue_report.analysis.judging.limit_at_base import LimitAtBase
from fatigue_report.analysis.judging.readings import Readings
from fatigue_report.analysis.limits.staircase import Staircase
from fatigue_report.analysis.lines.shift import Shift
from fatigue_report.analysis.studies.pipeline import Studies
from fatigue_report.study import Method, Series

if TYPE_CHECKING:
    from fatigue_report.analysis.service.pipeline import Service


@dataclass(frozen=True)
class Counts:
    """`specimens` is every one that is listed; the invalid and the excluded are neither failures nor run-outs."""

    specimens: int
    failures: int
    runouts: int
    invalid: int = 0
    excluded: int = 0


@dataclass(frozen=True)
class SeriesResults:
    input: Series = field(metadata=HIDDEN)
    id: str
    unit: str | None
    """None for a stress in MPa."""
    counts: Counts
    levels: tuple[Level, ...]
    endurance_limit: EnduranceLimit | None
    """The σR that the derived results use. It may be given, or a model's asymptote."""
    limit_at_base: LimitAtBase | None
    """The one that a report gives and a verdict judges."""
    limit_by_levels: float | None
    method: Method | None
    """The method whose curves the derived results use."""
    headline: Headline | None
    fits: Mapping[str, Mapping[str, Fit]]
    curves: Mapping[str, Curve] = field(metadata=HIDDEN)
    """The curves of `method`, by model."""
    shift: Shift | None
    design: Design | None = field(metadata=INLINE)
    ramps: tuple[RampResult, ...]
    ramp_errors: Mapping[str, ErrorScreen]
    accelerated_limits: AcceleratedLimits | None
    studies: Studies = field(metadata=INLINE)
    findings: tuple[Finding, ...]
    guard: Guard = field(metadata=HIDDEN, repr=False, compare=False)
    models: Mapping[str, ModelFit] = field(default_factory=dict, metadata=INLINE)
    """The fits that are more than a straight line, by model."""
    curved: Mapping[str, CurvedFit] = field(default_factory=dict)
    readings: Readings | None = field(default=None, metadata=INLINE)
    """What the spec asks to be read off a curve that has no design values."""
    staircase: Staircase | None = None
    ranking: tuple[Candidate, ...] | None = None
    """Best first; None unless there are two candidates or more."""
    diagnostics: Diagnostics | None = None
    verdicts: tuple[Verdict, ...] | None = None
    """In the order of the series' requirements."""
    service: "Service | None" = field(default=None, metadata=INLINE)

    @property
    def model_fits(self) -> dict[str, ModelFit]:
        return {**self.models, **self.curved}
