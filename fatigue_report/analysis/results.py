"""The results of a whole study, and their JSON form."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from fatigue_report.analysis.basis.serialise import plain
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.progress import track
from fatigue_report.study import Series, Study
from fatigue_report.workers import spread

if TYPE_CHECKING:
    from fatigue_report.analysis.comparison.results import Comparison

FORMAT = 1


@dataclass(frozen=True)
class StudyResults:
    study: Study = field(repr=False)
    series: tuple[SeriesResults, ...]
    comparison: "Comparison | None" = None

    def to_dict(self) -> dict[str, Any]:
        compared = {"comparison": plain(self.comparison)} if self.comparison else {}
        return {"format": FORMAT, "series": plain(self.series), **compared}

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
