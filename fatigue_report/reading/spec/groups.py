"""Joins what the spec says of a series with what its table's columns say, and sets aside groups with no curve."""

import math
from collections import defaultdict
from typing import Any

from fatigue_report import study
from fatigue_report.errors import Place
from fatigue_report.reading.problems import Problems, under
from fatigue_report.reading.spec.keys import SeriesKeys
from fatigue_report.reading.spec.soundness import fault_in_data
from fatigue_report.reading.table.doubts import LISTED, doubt, few
from fatigue_report.reading.table.parts import Group, Part

_FEWEST_SPECIMENS = 3
_SAME = {"stress_ratio": 0.03, "temperature": 15}


def _joined(first: study.Text | None, second: study.Text) -> study.Text:
    if first is None:
        return second
    if isinstance(first, str) and isinstance(second, str):
        return f"{first}, {second}"
    texts = [study.Translations(en=text) if isinstance(text, str) else text for text in (first, second)]
    languages = [language for language, text in first if text] if not isinstance(first, str) else ["uk", "en"]
    return study.Translations(**{one: ", ".join(text.in_language(one) for text in texts) for one in languages})


def _measure(stated: Any, parts: tuple[Part, ...], place: Place, problems: Problems) -> Any:
    for part in parts:
        if part.measure and stated and part.measure != stated and part.table:
            at = under(place, "conditions", "stress_measure")
            problems.add("measure_clash", at, file=part.table.file, table=part.measure, spec=stated)
        stated = stated or part.measure
    return stated


def described(
    keys: SeriesKeys, common: dict[str, Any], parts: tuple[Part, Part], place: Place, problems: Problems
) -> dict[str, Any]:
    """The fields of a series that depend on its table. Where that is split, its conditions overrule the spec's."""
    group: Group = parts[1].group if parts[1].group.label or not parts[0].table else parts[0].group
    conditions, stated, notes = dict(common["conditions"]), dict(common["stated"]), []
    for key, value in group.conditions.items():
        given = conditions.get(key)
        differs = given is not None and not math.isclose(given, value, abs_tol=_SAME[key])
        if differs:
            code = "condition_from_table" if group.label else "condition_from_spec"
            notes.append(doubt(code, condition=key, table=value, spec=given))
        if (given is None and key not in stated) or (differs and group.label):
            conditions[key] = value
            stated.pop(key, None)
    conditions["stress_measure"] = _measure(conditions.get("stress_measure"), parts, place, problems)
    fields = {
        "conditions": conditions,
        "stated": stated,
        "material": keys.material or group.material,
        "assumptions": (*keys.assumptions, *parts[0].assumptions, *parts[1].assumptions, *notes),
    }
    if group.label and group.name:
        fields["id"] = (f"{keys.id}-{group.label}" if keys.id else group.label)[:200]
        fields["name"] = _joined(keys.name or keys.material, group.name)
        if group.description:
            fields["item"] = common["item"] | {"description": _joined(keys.item.description, group.description)}
        if group.apart_from_ratio is not None and not keys.ratio_group:
            fields["ratio_group"] = f"{common['id']} {group.apart_from_ratio}".strip()[:200]
    return fields


def usable(groups: list[study.Series]) -> tuple[list[int], list[study.Assumption]]:
    """The positions of the groups that can be series, and the others listed by reason. If none can, all stay."""
    reasons = {}
    for index, series in enumerate(groups):
        count = sum(one.counts for one in (*series.specimens, *series.staircase)) + len(series.tallies)
        fault = fault_in_data(series)
        reasons[index] = "too_few" if not count else fault.code if fault else "too_few" * (count < _FEWEST_SPECIMENS)
    if all(reasons.values()):
        reasons = {index: reason if fault_in_data(groups[index]) else "" for index, reason in reasons.items()}
    if all(reasons.values()) or not any(reasons.values()):
        return list(reasons), []
    aside = defaultdict(list)
    for index, reason in reasons.items():
        aside[reason].append(groups[index].id)
    kept = [index for index, reason in reasons.items() if not reason]
    names = [groups[index].id for index, reason in reasons.items() if reason]
    notes = [
        study.Assumption(code="groups_unused", values={"reason": reason, "names": few(ids, LISTED)})
        for reason, ids in aside.items()
        if reason
    ]
    return kept, [doubt("groups_set_aside", count=len(names), names=few(names, 4)), *notes]
