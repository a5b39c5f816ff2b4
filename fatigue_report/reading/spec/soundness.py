"""Faults that no single key shows: keys that contradict each other, and data that can give no curve."""

import math
import statistics

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Problems, under
from fatigue_report.reading.spec.keys import CurveKeys, LevelKeys, SeriesKeys
from fatigue_report.reading.values import bounds
from fatigue_report.study import LEVEL_TOLERANCE, Series

_PARAMETERS = {"power": {"m"}, "exponential": {"K"}, "weibull": {"m"}, "weibull_shifted": {"m", "A"}}
_NOISE = 1e-12


def _check_curve(curve: CurveKeys, place: Place, problems: Problems) -> None:
    needed, present = _PARAMETERS[curve.model], {key for key in "mKA" if getattr(curve, key) is not None}
    if needed != present:
        problems.add("curve_parameters", place, model=curve.model, parameters=[*sorted(needed, reverse=True), "C"])
    if curve.stress_range and curve.stress_range[0] >= curve.stress_range[1]:
        problems.add("range_order", under(place, "stress_range"))


def _half_step(value: float) -> float:
    """How far rounding may have moved a number that was typed with these decimals."""
    decimals = next((digits for digits in range(10) if round(value, digits) == value), 10)
    return 0.5 * 10.0**-decimals


def _check_level(level: LevelKeys, place: Place, problems: Problems) -> None:
    total, squares, count = level.sum_lg_cycles, level.sum_lg_cycles_squared, level.count
    lowest, highest = map(math.log10, bounds.CYCLES)
    slack = _half_step(squares) + 2 * abs(total) / count * _half_step(total) + 1e-9 * abs(squares)
    excess = squares - total**2 / count
    if not lowest <= total / count <= highest or squares > count * highest**2:
        problems.add("sums_absurd", place)
    elif excess < -slack or (count == 1 and excess > slack):
        problems.add("sums_impossible", place, least=total**2 / count)


def check_keys(keys: SeriesKeys, place: Place, problems: Problems) -> None:
    origins = [(curve.model, curve.method, curve.source) for curve in keys.curve]
    for index, curve in enumerate(keys.curve):
        _check_curve(curve, under(place, "curve", index), problems)
        if origins[index] in origins[:index]:
            problems.add("curve_repeated", under(place, "curve", index), model=curve.model)
    for index, level in enumerate(keys.levels):
        _check_level(level, under(place, "levels", index), problems)
    if keys.levels and keys.specimens:
        problems.add("levels_and_specimens", under(place, "levels"))
    for index, requirement in enumerate(keys.requirements):
        if (requirement.cycles is None) != (requirement.kind in ("endurance_limit", "detail_category")):
            code = "requirement_cycles" if requirement.cycles is None else "requirement_no_cycles"
            problems.add(code, under(place, "requirements", index, "cycles"))
    for key in sorted(keys.model_fields_set & keys.analysis.model_fields_set):
        problems.add("key_twice", under(place, key))


def _rises(points: list[tuple[float, float, int]]) -> bool:
    """Whether lg N grows with lg σ, over points of a stress, a mean lg N and a count."""
    weights = [count for _, _, count in points]
    x, y = [math.log10(stress) for stress, _, _ in points], [life for _, life, _ in points]
    centre_x, centre_y = statistics.fmean(x, weights), statistics.fmean(y, weights)
    return statistics.fmean([(a - centre_x) * (b - centre_y) for a, b in zip(x, y, strict=True)], weights) > _NOISE


def check_data(series: Series, place: Place, problems: Problems) -> None:
    if series.curves or series.staircase or series.tallies:
        return
    if not (series.specimens or series.levels or series.ramps or series.locati or series.endurance_limit):
        problems.add("series_empty", place)
    sums = [(level.stress, level.sum_lg_cycles / level.count, level.count) for level in series.levels]
    counted = [(one, math.log10(one.cycles)) for one in series.specimens if one.counts and one.cycles]
    points = sums + [(one.stress, life, 1) for one, life in counted]
    failures = sums + [(one.stress, life, 1) for one, life in counted if one.outcome == "failure"]
    if not failures:
        return
    stresses = [stress for stress, _, _ in points]
    if max(stresses) <= min(stresses) * (1 + LEVEL_TOLERANCE):
        if not (series.options.slope or series.options.detail_category):
            problems.add("one_level", place, series=series.id, stress=stresses[0])
    elif _rises(failures) and _rises(points):
        problems.add("life_rises", place, series=series.id)
