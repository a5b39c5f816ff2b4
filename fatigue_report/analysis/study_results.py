"""The results of a whole study, and their JSON form."""

import json
from dataclasses import dataclass, field
from typing import Any

from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.analysis.results import SeriesResults
from fatigue_report.analysis.serialise import plain
from fatigue_report.study import Study

FORMAT = 1


@dataclass(frozen=True)
class StudyResults:
    study: Study = field(repr=False)
    series: tuple[SeriesResults, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"format": FORMAT, "series": plain(self.series)}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), ensure_ascii=False, allow_nan=False, indent=1) + "\n"


def analyze_study(study: Study) -> StudyResults:
    return StudyResults(study, tuple(analyze_series(series) for series in study.series))
