"""Faults that no single key shows: keys that contradict each other, and data that can give no curve."""

import math
import re
import statistics
from collections import defaultdict

from fatigue_report.errors import Place
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import LANGUAGES
from fatigue_report.reading.problems import Problems, Refusal, under
from fatigue_report.reading.spec.keys import CurveKeys, LevelKeys, SeriesKeys
from fatigue_report.reading.table.doubts import doubt, few
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.outcomes import tells_of_retest
from fatigue_report.study import LEVEL_TOLERANCE, Assumption, Series, Specimen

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


def can_be_worded(assumption: Assumption) -> bool:
    key = assumption.message_key
    try:
        return all(say(key, language, **assumption.values) for language in LANGUAGES)
    except (LookupError, TypeError, ValueError, ArithmeticError):
        return False


def check_keys(keys: SeriesKeys, place: Place, problems: Problems) -> None:
    for index in (index for index, one in enumerate(keys.assumptions) if not can_be_worded(one)):
        problems.add("assumption_unknown", under(place, "assumptions", index))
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


def fault_in_data(series: Series) -> Refusal | None:
    if series.curves or series.staircase or series.tallies:
        return None
    if not (series.specimens or series.levels or series.ramps or series.locati or series.endurance_limit):
        return Refusal("series_empty")
    sums = [(level.stress, level.sum_lg_cycles / level.count, level.count) for level in series.levels]
    counted = [(one, math.log10(one.cycles)) for one in series.specimens if one.counts and one.cycles]
    points = sums + [(one.stress, life, 1) for one, life in counted]
    failures = sums + [(one.stress, life, 1) for one, life in counted if one.outcome == "failure"]
    if not failures:
        return None
    stresses = [one.nominal_stress or one.stress for one, _ in counted] + [stress for stress, _, _ in sums]
    if max(stresses) <= min(stresses) * (1 + LEVEL_TOLERANCE):
        given = series.options.slope or series.options.detail_category
        return None if given else Refusal("one_level", series=series.id, stress=stresses[0])
    return Refusal("life_rises", series=series.id) if _rises(failures) and _rises(points) else None


def _retested(specimens: list[Specimen]) -> list[str]:
    """A run-out's id stands again further down, or a remark says so. Ids that restart at each level tell nothing."""
    if not any(one.outcome == "runout" or one.remark for one in specimens):
        return []
    by_id = defaultdict(list)
    for one in specimens:
        by_id[one.id].append(one.outcome)
    distinct = all(outcomes.count("failure") < 2 for outcomes in by_id.values())
    again = {name for name, outcomes in by_id.items() if len(outcomes) > 1 and "runout" in outcomes and distinct}
    survivors = {name for name, outcomes in by_id.items() if "runout" in outcomes}
    # Specimen 13 comes back as 13a or 13*.
    stems = {name: re.sub(r"(?<=\d)(?:[-/_ ]?[a-zа-яR]|[*'′]+|\(2\))$", "", name) for name in by_id}
    marked = {name for name, stem in stems.items() if stem != name and stem in survivors}
    told = {one.id for one in specimens if isinstance(one.remark, str) and tells_of_retest(one.remark)}
    return [name for name in by_id if name in again or name in marked or name in told]


def doubts_about(series: Series) -> list[Assumption]:
    """Warnings about results that can be analysed, but are unlikely to be what they seem."""
    specimens = [one for one in series.specimens if one.counts]
    stopped, broken = (
        [one.cycles for one in specimens if one.outcome == word and one.cycles] for word in ("runout", "failure")
    )
    found, shortest = [], min(broken, default=0)
    if short := [life for life in stopped if life < shortest]:
        found.append(doubt("runouts_too_short", count=len(short), cycles=max(short), shortest=shortest))
    if names := _retested(specimens):
        found.append(doubt("runouts_retested", ids=few(names)))
    return found
