"""The terminal's lines on a fixed slope, a detail category, spectra and mean stress."""

from collections.abc import Iterator

from fatigue_report.analysis.results import StudyResults
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import Language


def service_lines(series: SeriesResults, language: Language) -> Iterator[str]:
    if series.service is None:
        return
    category, fixed = series.service.detail_category, series.service.fixed_slope
    if category:
        yield say(
            "cli.category", language, category=category.category or "–", stress=category.characteristic[category.rule]
        )
    elif fixed:
        yield say("cli.fixed_slope", language, m=fixed.curve.slope, curve=fixed.curve.C)
    for one in (one for one in series.service.spectra or () if one.damaging):
        cycles = one.median.life_cycles["elementary"]
        yield say("cli.spectrum", language, number=one.number, cycles=cycles, sum=one.damage_sum)


def mean_stress_lines(results: StudyResults, language: Language) -> Iterator[str]:
    for material in results.mean_stress:
        if material.walker:
            yield say("cli.walker", language, ids=material.series, gamma=material.walker.gamma)
