"""What it means that a report's results are, or are not, those that this version computes."""

import re
from collections.abc import Iterator
from typing import Any

from fatigue_report.language.messages import Message
from fatigue_report.report.embedded import PROGRAM, installed_versions
from fatigue_report.report.main_results import AT_BASE, main_results, with_former_limit, within
from fatigue_report.verification.carried import Carried
from fatigue_report.verification.checks import Check, check
from fatigue_report.verification.recomputed import ResultDifferences


def completed(stored: Any, fresh: Any) -> Any:
    """The stored results with what only ours have, so that leaving one out does not free the page from it."""
    if isinstance(stored, list) and isinstance(fresh, list) and len(stored) == len(fresh):
        return list(map(completed, stored, fresh))
    if not (isinstance(stored, dict) and isinstance(fresh, dict)):
        return stored
    own = with_former_limit(stored) if AT_BASE in fresh else stored
    return fresh | {key: completed(value, fresh.get(key)) if key in stored else value for key, value in own.items()}


def within_reach(carried: Carried, fresh: dict[str, Any]) -> dict[str, Any]:
    """Our results, less what version 0.1.0 could not compare: a limit that only the tested levels give."""
    if carried.templates or "comparison" not in fresh:
        return fresh
    comparison = dict(fresh["comparison"])
    unlimited = {one["id"] for one in fresh["series"] if "endurance_limit" not in one}
    comparison["series"] = [
        {key: value for key, value in one.items() if key != "endurance_limit" or one["id"] not in unlimited}
        for one in comparison["series"]
    ]
    if unlimited and not within(carried.results, "comparison", "limit_lead"):
        comparison.pop("limit_lead", None)
    return fresh | {"comparison": comparison}


def _answer(carried: Carried, results: dict[str, Any]) -> dict[str, Any]:
    """What page 1 rests on, with a key even for what is absent."""
    main = [
        one.model_dump(include={"model", "limit", "verdicts"}) | dict.fromkeys("mKC") | one.parameters
        for one in main_results(carried.study, results)
    ]
    comparison = results.get("comparison")
    leads = {
        lead: {key: within(comparison, lead, key) for key in ("first", "second", "ratio", "verdict")}
        for lead in ("lead", "limit_lead")
    }
    listed = within(comparison, "series")
    rows = [
        {"strength": within(one, "strength", "stress"), "ratio": within(one, "strength", "ratio")}
        | {key: within(one, key) for key in ("endurance_limit", "verdict")}
        for one in (listed if isinstance(listed, list) else ())
    ]
    return {"series": main, "comparison": leads | {"series": rows}}


def _answer_differences(carried: Carried, fresh: dict[str, Any]) -> list[Message]:
    """A result that is left out, or made up, is no mere key of another version if page 1 rests on it."""
    pairs = [
        (theirs, ours)
        if AT_BASE in theirs
        else (with_former_limit(theirs), with_former_limit({key: ours[key] for key in ours.keys() - {AT_BASE}}))
        for theirs, ours in zip(carried.results["series"], fresh["series"], strict=True)
    ]
    stored, computed = map(list, zip(*pairs, strict=True))
    found = ResultDifferences()
    found.compare(
        _answer(carried, carried.results | {"series": stored}), _answer(carried, fresh | {"series": computed}), ""
    )
    return found.changed


def _verdicts(carried: Carried, fresh: dict[str, Any]) -> Iterator[Message]:
    for theirs, ours in zip(*(main_results(carried.study, one) for one in (carried.results, fresh)), strict=True):
        for number, (one, other) in enumerate(zip(theirs.verdicts, ours.verdicts, strict=False), 1):
            if one.decision != other.decision:
                values = {"series": ours.label, "number": number, "stored": one.decision, "fresh": other.decision}
                yield Message("verify.verdict_now", values)


def _is_explanation(change: Message, results: dict[str, Any]) -> bool:
    """A finding, the reason of a verdict, or which of its own values it was compared by."""
    key = change.values["key"]
    if not (found := re.fullmatch(r"series\[(\d+)\]\.verdicts\[(\d+)\]\.(reason|compared)", key)):
        return ".findings." in key
    verdict = results["series"][int(found[1])]["verdicts"][int(found[2])]
    return found[3] == "reason" or verdict["compared"] in map(verdict.get, ("estimate", "lower_bound", "guarded_bound"))


def result_checks(carried: Carried, fresh: dict[str, Any], found: ResultDifferences, *, ours: bool) -> Iterator[Check]:
    """`ours` says that the report claims the very code that is running."""
    versions = {"theirs": carried.versions[PROGRAM], "ours": installed_versions()[PROGRAM]}
    if ours and (unlike := found.changed + found.dropped + found.added):
        yield check("failed", "results_differ", unlike)
        return
    if verdicts := list(_verdicts(carried, fresh)):
        yield check("changed", "verdicts_corrected", verdicts, **versions)
    explained = [change for change in found.changed if _is_explanation(change, carried.results)]
    if changed := [one for one in found.changed if one not in explained] or _answer_differences(carried, fresh):
        yield check("changed", "results_corrected", changed, **versions)
    else:
        yield check("passed", "results", count=found.equal)
    if explained and not changed:
        yield check("open", "results_explained", explained, **versions)
    if found.dropped:
        yield check("open", "results_dropped", found.dropped, **versions)
    if found.added:
        yield check("note", "results_added", found.added, **versions)
