"""Everything that the analysis of a study found."""

from collections.abc import Mapping
from dataclasses import dataclass, field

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
from fatigue_report.analysis.judging.conformity import Verdict
from fatigue_report.analysis.judging.diagnostics import Diagnostics
from fatigue_report.analysis.judging.headline import Headline
from fatigue_report.analysis.limits.staircase import Staircase
from fatigue_report.analysis.lines.shift import Shift
from fatigue_report.analysis.studies.pipeline import Studies
from fatigue_report.study import Method, Series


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
    counts: Counts
    levels: tuple[Level, ...]
    endurance_limit: EnduranceLimit | None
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
    models: Mapping[str, ModelFit] = field(default_factory=dict, metadata=INLINE)
    """The fits that are more than a straight line, by model."""
    staircase: Staircase | None = None
    ranking: tuple[Candidate, ...] | None = None
    """Best first; None unless there are two candidates or more."""
    diagnostics: Diagnostics | None = None
    verdicts: tuple[Verdict, ...] | None = None
    """In the order of the series' requirements."""
