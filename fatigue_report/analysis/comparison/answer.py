"""Which series is the stronger, where, by how much, and whether that is more than scatter."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from fatigue_report.analysis.comparison.common_form import CommonCurve
from fatigue_report.analysis.comparison.limits import Limit
from fatigue_report.analysis.comparison.testing import Pair, Tester, Tests
from fatigue_report.analysis.comparison.values import Value, strength_at

# `extrapolated`: the test finds a difference, but at a life that one of the two series did not reach.
# `inconclusive`: it finds none, but the test of position, which takes the curves as parallel, does.
Verdict = Literal["more_than_scatter", "within_scatter", "inconclusive", "extrapolated", "untested", "same_data"]


@dataclass(frozen=True)
class Span:
    """The lives that two series both cover, and the ratio of their strengths at each end."""

    cycles: tuple[float, float]
    ratios: tuple[float, float]
    crossing_cycles: float | None


@dataclass(frozen=True)
class Overtaken:
    """A third series that is stronger still at another of the chosen lives, within its tests."""

    series: str
    cycles: float | None


@dataclass(frozen=True)
class Lead:
    """The strongest series against the next, at the life of comparison."""

    first: str
    second: str
    last: str
    ratio: float
    ratio_to_last: float
    verdict: Verdict
    p: float | None
    span: Span | None
    slopes_differ: bool | None
    """None if they were not tested."""
    conditions_clash: bool
    overtaken: Overtaken | None


@dataclass(frozen=True)
class LimitLead:
    """The highest endurance limit against the next. Limits differ by more than scatter if their intervals part."""

    first: str
    second: str
    ratio: float
    verdict: Verdict


def verdict_of(pair: Pair | None, values: Sequence[Value]) -> Verdict:
    if pair is None or "strength" not in pair.tests:
        return "untested"
    if not pair.tests["strength"].differs:
        offset = pair.tests["position"].differs and not pair.tests["slope"].differs
        return "inconclusive" if offset else "within_scatter"
    return "extrapolated" if any(value.extrapolated for value in values) else "more_than_scatter"


def _span(first: CommonCurve, second: CommonCurve) -> Span | None:
    low, high = max(first.lg_lives[0], second.lg_lives[0], 0), min(first.lg_lives[1], second.lg_lives[1], 12)
    if low >= high:
        return None
    start, end = (first.curve.strength(10**life) / second.curve.strength(10**life) for life in (low, high))
    # The logarithm of the ratio is linear in lg N.
    crosses = min(start, end) < 1 - 1e-9 and max(start, end) > 1 + 1e-9
    crossing = 10 ** (low + (high - low) * math.log(start) / math.log(start / end)) if crosses else None
    return Span((10**low, 10**high), (start, end), crossing)


def _leading_pair(first: str, second: str, tester: Tester, tests: Tests | None) -> Pair | None:
    if tests is None or not {first, second} <= set(tests.series):
        return None
    if tests.all_pairs:
        return tests.between(first, second)
    # These two were picked out of all the pairs by their results, so Bonferroni's correction counts all of them.
    found, pairs = tester.pair(first, second).tests, math.comb(len(tests.series), 2)
    return Pair(first, second, {kind: tester.adjusted(one, min(one.p * pairs, 1)) for kind, one in found.items()})


def _overtaken(ranking: Sequence[str], strengths: Mapping[str, Sequence[Value]]) -> Overtaken | None:
    for column, leading in enumerate(strengths[ranking[0]]):
        rivals = [(strengths[name][column], name) for name in ranking[1:] if not strengths[name][column].extrapolated]
        best = max(rivals, key=lambda rival: rival[0].stress or 0, default=None)
        if best and best[1] != ranking[1] and (best[0].stress or 0) > (leading.stress or math.inf):
            return Overtaken(best[1], leading.cycles)
    return None


def find_lead(
    ranking: Sequence[str],
    strengths: Mapping[str, Sequence[Value]],
    tester: Tester,
    tests: Tests | None,
    repeats: Mapping[str, str],
) -> Lead | None:
    """`ranking` is by falling strength."""
    independent = [name for name in ranking if name not in repeats]
    ranking = independent if len(independent) > 1 else ranking
    if len(ranking) < 2:
        return None
    first, second, last = ranking[0], ranking[1], ranking[-1]
    values = [strength_at(tester.curves[name], tester.cycles) for name in (first, second, last)]
    top, following, bottom = (value.stress or math.nan for value in values)
    pair = _leading_pair(first, second, tester, tests)
    found = pair.tests if pair else {}
    return Lead(
        first,
        second,
        last,
        top / following,
        top / bottom,
        "same_data" if first in repeats or second in repeats else verdict_of(pair, values[:2]),
        found["strength"].p_adjusted if "strength" in found else None,
        _span(tester.curves[first], tester.curves[second]),
        found["slope"].differs if found else None,
        tester.clash([first, second]),
        _overtaken(ranking, strengths),
    )


def find_limit_lead(limits: Mapping[str, Limit]) -> LimitLead | None:
    if len(limits) < 2:
        return None
    first, second = sorted(limits, key=lambda name: -limits[name].value)[:2]
    high, low = limits[first], limits[second]
    verdict: Verdict = "untested"
    if high.interval and low.interval:
        parted = (high.interval.lower or 0) > (low.interval.upper or math.inf)
        verdict = "more_than_scatter" if parted else "within_scatter"
    return LimitLead(first, second, high.value / low.value, verdict)
