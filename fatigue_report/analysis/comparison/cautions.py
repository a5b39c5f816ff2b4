"""What makes series hard to compare. A finding names its series by their ids, in `series`."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from fatigue_report.analysis.basis.direct_evidence import DirectEvidence
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.comparison.common_form import CommonCurve
from fatigue_report.analysis.comparison.footing import RATIO_TOLERANCE, Standing
from fatigue_report.analysis.comparison.limits import Limit
from fatigue_report.analysis.comparison.merging import spellings
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.study import Series, Translations

# Ranges barely overlap when they share less than this part of the shorter one.
LEAST_OVERLAP = 0.25
# A conversion that changes a life by a larger factor is said on the first page.
_ROUGH_CONVERSION = 1.25
# Test bases within this factor of each other give one endurance limit.
_LIKE_BASES = 1.5


def _same_text(first: Any, second: Any) -> bool:
    return bool(spellings(first) & spellings(second))


# For each condition: whether two values are alike, and whether a value is the one that usually goes without saying.
_CONDITIONS: dict[str, tuple[Callable[[Any, Any], bool], Callable[[Any], bool]]] = {
    "stress_measure": (_same_text, lambda measure: measure == "amplitude"),
    "stress_ratio": (lambda first, second: abs(first - second) <= RATIO_TOLERANCE, lambda ratio: ratio == -1),
    "loading": (_same_text, lambda _: True),
    "temperature": (lambda first, second: abs(first - second) <= 10, lambda celsius: 10 <= celsius <= 35),
    "environment": (_same_text, lambda _: True),
}


def review_conditions(series: Sequence[Series], findings: Findings) -> bool:
    """Whether the series are known, or likely, to have been tested under different conditions."""
    clash = False
    unstated: dict[tuple[bool, tuple[str, ...]], list[str]] = defaultdict(list)
    for condition, (alike, usual) in _CONDITIONS.items():
        groups: list[dict[str, Any]] = []
        for one in series:
            if (value := getattr(one.conditions, condition)) is not None:
                group = next((group for group in groups if alike(group["value"], value)), None)
                if group is None:
                    groups.append(group := {"value": value, "series": []})
                group["series"].append(one.id)
        if len(groups) > 1:
            shown = [{**group, "value": _plain(group["value"])} for group in groups]
            findings.warn("conditions_differ", "series", condition=condition, groups=shown)
        silent = [one.id for one in series if getattr(one.conditions, condition) is None]
        doubtful = bool(silent) and not all(usual(group["value"]) for group in groups)
        if groups and silent:
            unstated[doubtful, tuple(silent)].append(condition)
        clash = clash or doubtful or len(groups) > 1
    for (doubtful, names), conditions in unstated.items():
        add = findings.warn if doubtful else findings.note
        add("conditions_unstated", "series", conditions=conditions, series=names)
    return clash


def _plain(value: Any) -> Any:
    return value.model_dump() if isinstance(value, Translations) else value


def barely_overlap(first: Sequence[float], second: Sequence[float]) -> bool:
    shared = min(first[1], second[1]) - max(first[0], second[0])
    return shared < LEAST_OVERLAP * min(first[1] - first[0], second[1] - second[0])


def apart(curves: Mapping[str, CommonCurve], base: str) -> tuple[list[str], list[str]]:
    """The series that barely overlap the base in life, and those that barely do in stress."""
    lives = {name: one.lg_lives for name, one in curves.items() if one.stress_range}
    stresses = {name: [math.log10(end) for end in one.stress_range] for name, one in curves.items() if one.stress_range}
    if base not in lives:
        return [], []
    return (
        [name for name in lives if barely_overlap(lives[name], lives[base])],
        [name for name in stresses if barely_overlap(stresses[name], stresses[base])],
    )


def review_ranges(curves: Mapping[str, CommonCurve], reference: str, findings: Findings) -> None:
    ranged = [name for name, one in curves.items() if one.stress_range]
    if ranged:
        base = reference if reference in ranged else ranged[0]
        for code, names in zip(("lives_apart", "stresses_apart"), apart(curves, base), strict=True):
            if names:
                findings.warn(code, "series", series=names, base=base)


def review_limits(
    series: Sequence[SeriesResults], limits: Mapping[str, Limit], standing: Standing, findings: Findings
) -> None:
    """A series with no limit of its own is in no comparison of limits, though its failures may lie under another's."""
    if not limits:
        return
    base = max(limits, key=lambda name: limits[name].value)
    highest = limits[base].value
    bases = sorted(limit.cycles for limit in limits.values() if limit.cycles)
    if bases and bases[-1] > _LIKE_BASES * bases[0]:
        findings.warn("bases_differ", "series", low=bases[0], high=bases[-1])

    def refutes(one: SeriesResults) -> bool:
        restated = standing.restated.get(one.id)
        return bool(DirectEvidence.of(one.input).refutes_limit(restated.own(highest) if restated else highest))

    if weaker := [one.id for one in series if one.id not in limits and refutes(one)]:
        findings.warn("fails_below_limit_of", "series", series=weaker, base=base, limit=highest)


def review_curves(series: Sequence[SeriesResults], curves: Mapping[str, CommonCurve], findings: Findings) -> None:
    def having(test: Callable[[CommonCurve], object]) -> list[str]:
        return [name for name, one in curves.items() if test(one)]

    fitted = [one for one in series if one.id in curves and curves[one.id].origin == "fitted"]
    warnings = {
        "direction_unknown": having(lambda one: one.direction == "unknown"),
        "direction_not_turned": having(lambda one: one.direction == "stress_on_life"),
        "conversion_rough": having(_roughly_converted),
        "centre_off_curve": having(lambda one: one.centre_off_curve),
        "no_common_curve": [one.id for one in series if one.id not in curves],
    }
    notes = {
        "direction_level_means": having(lambda one: one.direction == "level_means"),
        "range_unknown": having(lambda one: one.stress_range is None),
        "not_straight": [one.id for one in fitted if _curved(one)],
        "no_horizontal_branch": [one.id for one in fitted if one.endurance_limit and not curves[one.id].lg_knee],
    }
    for add, found in ((findings.warn, warnings), (findings.note, notes)):
        for code, names in found.items():
            if names:
                add(code, "curves", series=names)


def _roughly_converted(common: CommonCurve) -> bool:
    factor = 1 + common.converted.max_error_percent / 100 if common.converted else 1
    return not 1 / _ROUGH_CONVERSION <= factor <= _ROUGH_CONVERSION


def _curved(results: SeriesResults) -> bool:
    if results.headline and (fit := results.models.get(results.headline.model)) and not fit.straight:
        return True
    test = results.fits["power"]["life_on_stress"].lack_of_fit
    return not results.counts.runouts and test is not None and test.p < 1 - results.input.options.confidence
