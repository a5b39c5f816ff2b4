"""The messages that answer a comparison's question, for page 1 and for the terminal."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from fatigue_report.analysis.comparison.answer import Lead, LimitLead
from fatigue_report.language.messages import Message
from fatigue_report.report.comparison.entries import Entry, phrase
from fatigue_report.report.comparison.view import ComparisonView

# A smaller relative difference is printed as zero.
_EQUAL = 0.0005


def excess(ratio: float) -> float:
    """In per cent. Every percentage of a comparison is one of the reference's value."""
    return 100 * (ratio - 1)


def _percent(view: ComparisonView, ratio: float) -> float:
    return round(excess(ratio), int(view.excess_digits[1:-1]))


def _names(view: ComparisonView, **ids: str) -> dict[str, Any]:
    entries = {role: view.by_id[name] for role, name in ids.items()}
    return {role: one.number for role, one in entries.items()} | {
        f"{role}_label": one.aside for role, one in entries.items()
    }


def _marked(entry: Entry, stress: float | None) -> Message:
    return phrase("restated.value" if entry.compared.restated else "value", stress=stress)


def _strength(entry: Entry) -> Message:
    return _marked(entry, entry.compared.strength.stress if entry.compared.strength else None)


def answer(view: ComparisonView) -> list[Message]:
    """Which series is the stronger, where, by how much, and whether that is more than scatter."""
    found = view.found
    said = [*_lead(view, found.lead), *_where(view, found.lead)] if found.lead else []
    said += _limit_lead(view, found.limit_lead, alone=not said) if found.limit_lead else []
    if not said:
        return [phrase("answer.none" if view.compared else "answer.no_footing")]
    if found.tests and found.tests.pooled:
        said.append(phrase("answer.pooled", series=view.named(found.tests.series)))
    return said


def conversions(view: ComparisonView) -> list[Message]:
    """What the mark of a converted value stands for."""
    footing, groups = view.found.footing, defaultdict(list)
    for entry in view.restated:
        if restated := entry.compared.restated:
            change = restated.change
            own = change.parameter if change and change.rule in ("walker", "linear") else None
            groups[(change.rule, own) if change else (restated.from_measure, None)].append(entry.id)
    said = []
    for (how, parameter), ids in groups.items():
        values = {"series": view.named(ids, "within"), "to": footing.stress_measure, "ratio": footing.stress_ratio}
        if how in ("amplitude", "range", "maximum"):
            said.append(phrase("restated.measure", measure=how, **values))
        else:
            given = "" if parameter is None else phrase(f"restated.{how}", value=parameter)
            said.append(phrase("restated.ratio", rule=how, parameter=given, **values))
    by_rule = any(entry.compared.restated and entry.compared.restated.change for entry in view.restated)
    return [phrase("restated.lead"), *said, *[phrase("restated.caution")] * by_rule] if said else []


def _against(view: ComparisonView, ratios: dict[str, float | None]) -> Iterator[Message]:
    """The first of these series that is not the reference, against the reference."""
    entry, ratio = next((view.by_id[name], ratio) for name, ratio in ratios.items() if name != view.found.reference)
    if ratio and (percent := _percent(view, ratio)):
        key = "answer.above" if percent > 0 else "answer.below"
        yield phrase(key, number=entry.number, excess=abs(percent), reference=view.reference.number)


def _lead(view: ComparisonView, lead: Lead) -> Iterator[Message]:
    first, second, last = (view.by_id[name] for name in (lead.first, lead.second, lead.last))
    values = _names(view, first=lead.first, second=lead.second, last=lead.last) | {
        "cycles": view.found.cycles,
        "stress": _strength(first),
        "second_stress": _strength(second),
        "last_stress": _strength(last),
        "p": lead.p,
    }
    form = "equal" if lead.ratio < 1 + _EQUAL else "two" if lead.second == lead.last else "many"
    yield phrase(f"answer.{form}", **values)
    if form != "equal":
        strengths = {one.id: one.compared.strength for one in (first, second)}
        yield from _against(view, {name: one.ratio if one else None for name, one in strengths.items()})
    if form != "equal" or lead.verdict == "same_data":
        clash = lead.verdict == "more_than_scatter" and lead.conditions_clash
        yield phrase(f"answer.{'unlike' if clash else lead.verdict}", **values)


def _where(view: ComparisonView, lead: Lead) -> Iterator[Message]:
    span, names = lead.span, _names(view, first=lead.first, second=lead.second)
    power = {lead.second: 1, lead.first: -1}.get(view.found.reference)
    if span is None:
        yield phrase("answer.no_span")
    elif span.crossing_cycles:
        short, long = (names["first"], names["second"])[:: 1 if span.ratios[0] > 1 else -1]
        yield phrase("answer.crossing", cycles=_rough(span.crossing_cycles), short=short, long=long)
    elif power and max(abs(ratio - 1) for ratio in span.ratios) >= _EQUAL:
        low, high = map(_rough, span.cycles)
        start, end = (abs(_percent(view, ratio**power)) for ratio in span.ratios)
        yield phrase("answer.span" if start != end else "answer.span_even", low=low, high=high, start=start, end=end)
    if lead.slopes_differ and span and (power or span.crossing_cycles):
        yield phrase("answer.slopes")
    elif lead.slopes_differ is False and span and span.crossing_cycles:
        yield phrase("answer.slopes_alike")
    if lead.overtaken:
        yield phrase("answer.overtaken", cycles=lead.overtaken.cycles, **_names(view, first=lead.overtaken.series))


def _rough(cycles: float) -> float:
    return float(f"{cycles:.2g}")


def _limit_lead(view: ComparisonView, lead: LimitLead, *, alone: bool) -> Iterator[Message]:
    first, second = view.by_id[lead.first], view.by_id[lead.second]
    values = _names(view, first=lead.first, second=lead.second) | {
        "stress": _marked(first, first.compared.endurance_limit),
        "second_stress": _marked(second, second.compared.endurance_limit),
    }
    if lead.ratio < 1 + _EQUAL:
        yield phrase("answer.limit_equal", **values)
        return
    two = sum(bool(entry.compared.endurance_limit) for entry in view.compared) == 2
    rank = phrase("answer.higher" if two else "answer.highest")
    yield phrase("answer.limit_alone" if alone else "answer.limit", rank=rank, **values)
    if alone:
        yield from _against(view, {one.id: one.compared.limit_ratio for one in (first, second)})
    if alone or lead.verdict != "untested":
        yield phrase(f"answer.limit_{lead.verdict}")


def standings(view: ComparisonView) -> Message | None:
    """How many series stand how to the reference."""
    counts = Counter(entry.standing for entry in view.with_curves if not entry.is_reference)
    order = ("stronger", "weaker", "within_scatter", "inconclusive", "extrapolated", "untested", "same_data")
    parts = [phrase("standings.part", standing=name, number=counts[name]) for name in order if counts[name]]
    if not counts.keys() - {"untested", "same_data"}:
        return None
    return phrase("standings", reference=view.reference.number, parts=parts)
