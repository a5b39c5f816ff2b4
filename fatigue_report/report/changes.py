"""What an amendment changes in the main results of the report that it replaces."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from fatigue_report.language import catalogue, numbers
from fatigue_report.language.messages import Message
from fatigue_report.report.main_results import Judged, MainResults, Plain
from fatigue_report.study import Text


class Earlier(Plain):
    """The report that is replaced. The amendment carries this, and so can be made again without it."""

    series: tuple[MainResults, ...]


@dataclass(frozen=True)
class SeriesChanges:
    label: Text
    said: list[Message]


def _printed(limit: float | None) -> str | None:
    """A difference that neither page shows is no change."""
    return None if limit is None else numbers.stress(limit, "en")


def _change(what: str, before: Any, after: Any, unit: str | None, /, **values: Any) -> Message:
    was, now = (Message("changes.none") if value is None else value for value in (before, after))
    named = Message(f"changes.{what}", values)
    return Message("changes.change", {"what": named, "before": was, "after": now, "load_unit": unit})


def _verdict(key: str, verdict: Judged, unit: str | None, **values: Any) -> Message:
    kind = verdict.kind if catalogue.has(f"changes.requirement.{verdict.kind}") else "other"
    asked = Message(f"changes.requirement.{kind}", {"stress": verdict.stress, "cycles": verdict.cycles})
    return Message(f"changes.{key}", {"requirement": asked, "decision": verdict.decision, "load_unit": unit, **values})


def _verdicts(before: MainResults, after: MainResults) -> Iterator[Message]:
    earlier = list(before.verdicts)
    for verdict in after.verdicts:
        if (old := next((one for one in earlier if one.asked == verdict.asked), None)) is None:
            yield _verdict("required", verdict, after.unit)
            continue
        earlier.remove(old)
        if old.decision != verdict.decision:
            yield _verdict("verdict", verdict, after.unit, before=old.decision)
    yield from (_verdict("withdrawn", old, before.unit) for old in earlier)


def _model(series: MainResults) -> Message | str | None:
    key = f"term.model.{series.model}"
    return Message(key) if catalogue.has(key) else series.model


def _of_series(before: MainResults, after: MainResults) -> Iterator[Message]:
    yield from _verdicts(before, after)
    if _printed(before.limit) != _printed(after.limit):
        was, now = (
            one.limit and Message("changes.stress", {"value": one.limit, "load_unit": one.unit})
            for one in (before, after)
        )
        yield _change("limit", was, now, after.unit)
    if before.model != after.model:
        yield _change("model", _model(before), _model(after), after.unit)
    else:
        for name, value in after.parameters.items():
            old = before.parameters.get(name)
            if old is not None and numbers.fixed(old, 2, "en") != numbers.fixed(value, 2, "en"):
                was, now = (Message("changes.number", {"value": one}) for one in (old, value))
                yield _change("parameter", was, now, after.unit, name=name)
    for count in ("failures", "runouts"):
        if getattr(before, count) != getattr(after, count):
            yield _change(count, getattr(before, count), getattr(after, count), after.unit)


def changes_from(earlier: Earlier, series: Sequence[MainResults]) -> list[SeriesChanges]:
    """Only of the series that differ. A lone series is the same one whatever its name."""
    lone = len(earlier.series) == len(series) == 1
    before = {series[0].id if lone else one.id: one for one in earlier.series}
    found = [
        SeriesChanges(
            one.label, list(_of_series(before.pop(one.id), one)) if one.id in before else [Message("changes.added")]
        )
        for one in series
    ]
    found += [SeriesChanges(one.label, [Message("changes.removed")]) for one in before.values()]
    return [one for one in found if one.said]
