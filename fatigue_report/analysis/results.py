"""The results of a whole study, and their JSON form."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fatigue_report.analysis.basis.serialise import plain
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.progress import track
from fatigue_report.study import Series, Study
from fatigue_report.workers import spread

if TYPE_CHECKING:
    from fatigue_report.analysis.comparison.results import Comparison
    from fatigue_report.analysis.mean_stress import MeanStressResults

FORMAT = 1


@dataclass(frozen=True)
class StudyResults:
    study: Study = field(repr=False)
    series: tuple[SeriesResults, ...]
    comparison: "Comparison | None" = None

    @cached_property
    def mean_stress(self) -> "tuple[MeanStressResults, ...]":
        """One for each material that was tested at several stress ratios."""
        if len({series.conditions.stress_ratio for series in self.study.series} - {None}) < 2:
            return ()
        from fatigue_report.analysis.mean_stress import analyze_mean_stress

        return analyze_mean_stress(self.series)

    def to_dict(self) -> dict[str, Any]:
        compared = {"comparison": plain(self.comparison)} if self.comparison else {}
        ratios = {"mean_stress": plain(self.mean_stress)} if self.mean_stress else {}
        return {"format": FORMAT, "series": plain(self.series), **ratios, **compared}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), ensure_ascii=False, allow_nan=False, indent=1) + "\n"


def _seconds(study: Study) -> float:
    """About how long its analysis takes on one core: run-outs call for simulation and for the limit models."""
    return sum(0.2 if any(one.outcome == "runout" for one in series.specimens) else 0.01 for series in study.series)


def analyze_study(study: Study, analyze: Callable[[Series], SeriesResults] | None = None) -> StudyResults:
    """`analyze` stands in for `analyze_series`, for a caller that remembers results."""
    found = map(analyze, study.series) if analyze else spread(analyze_series, study.series, seconds=_seconds(study))
    results = tuple(track(found, "series", len(study.series)))
    if not study.report.comparison:
        return StudyResults(study, results)
    from fatigue_report.analysis.comparison.pipeline import compare_series

    report = study.report
    return StudyResults(study, results, compare_series(results, report.reference_series, report.common_ratio))
