"""The report as it stands. An edit to a particular moves no number and no line, so both are kept between edits."""

import hashlib
import pickle
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar, cast

from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.analysis.results import StudyResults, analyze_study
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.building import document_of
from fatigue_report.report.amendment import amended
from fatigue_report.report.changes import Earlier
from fatigue_report.report.charts.chart import Chart
from fatigue_report.report.document import Renderer
from fatigue_report.report.figures import drawing
from fatigue_report.report.words import Edition, Words
from fatigue_report.study import Conditions, Series, Study
from fatigue_report.workbench.jobs import BUILDING

_Kept = TypeVar("_Kept")
_MOST_KEPT = 1000

# What the analysis of a series does not read.
_DESCRIPTIVE: dict[str, Any] = {
    **dict.fromkeys(("name", "material", "source", "item", "photographs"), True),
    "conditions": Conditions.model_fields.keys() - {"loading", "stress_ratio", "stress_measure"},
}


class Previews:
    def __init__(self) -> None:
        self._kept: OrderedDict[bytes, object] = OrderedDict()

    def results(self, study: Study) -> StudyResults:
        with BUILDING:
            return analyze_study(study, self._analyze)

    def page(self, results: StudyResults, edition: Edition, earlier: Earlier | None = None) -> str:
        with BUILDING:
            return Renderer(amended(document_of(results), earlier), edition, draw=self._draw).markup()

    def _analyze(self, series: Series) -> SeriesResults:
        key = series.model_dump_json(exclude=_DESCRIPTIVE).encode()
        return replace(self._once(key, lambda: analyze_series(series)), input=series)

    def _draw(self, chart: Chart, words: Words) -> bytes:
        return self._once(pickle.dumps((chart, words)), lambda: drawing.draw(chart, words))

    def _once(self, key: bytes, make: Callable[[], _Kept]) -> _Kept:
        key = hashlib.sha256(key).digest()
        if key not in self._kept:
            self._kept[key] = make()
            if len(self._kept) > _MOST_KEPT:
                self._kept.popitem(last=False)
        self._kept.move_to_end(key)
        return cast("_Kept", self._kept[key])
