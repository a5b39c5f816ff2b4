"""The messages that answer a comparison's question, for page 1 and for the terminal."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from fatigue_report.analysis.comparison.answer import Lead, LimitLead
from fatigue_report.language.messages import Message
from fatigue_report.report.comparison.view import ComparisonView, phrase

# A smaller relative difference is printed as zero.
_EQUAL = 0.0005


def excess(ratio: float) -> float:
    """In per cent."""
    return 100 * (ratio - 1)


def _percent(ratio: float) -> float:
    """To a tenth of a per cent below ten, and whole above."""
    return round(excess(ratio), 1 if abs(excess(ratio)) < 10 else 0)


def _names(view: ComparisonView, **ids: str) -> dict[str, Any]:
    entries = {role: view.by_id[name] for role, name in ids.items()}
    return {role: one.number for role, one in entries.items()} | {
        f"{role}_label": one.label for role, one in entries.items()
    }


def answer(view: ComparisonView) -> list[Message]:
    """Which series is the stronger, where, by how much, and whether that is more than scatter."""
    found = view.found
    said = [*_lead(view, found.lead), *_where(view, found.lead)] if found.lead else []
    said += _limit_lead(view, found.limit_lead, alone=not said) if found.limit_lead else []
    if not said:
        return [phrase("answer.none")]
    if found.tests and found.tests.pooled:
        said.append(phrase("answer.pooled", series=view.named(found.tests.series)))
    return said


def _lead(view: ComparisonView, lead: Lead) -> Iterator[Message]:
    strength = view.by_id[lead.first].compared.strength
    values = _names(view, first=lead.first, second=lead.second, last=lead.last) | {
        "cycles": view.found.cycles,
        "stress": strength.stress if strength else None,
        "excess": _percent(lead.ratio),
        "over_last": _percent(lead.ratio_to_last),
        "p": lead.p,
    }
    form = "equal" if lead.ratio < 1 + _EQUAL else "two" if lead.second == lead.last else "many"
    yield phrase(f"answer.{form}", **values)
    if form != "equal" or lead.verdict == "same_data":
        clash = lead.verdict == "more_than_scatter" and lead.conditions_clash
        yield phrase(f"answer.{'unlike' if clash else lead.verdict}", **values)


def _where(view: ComparisonView, lead: Lead) -> Iterator[Message]:
    span, names = lead.span, _names(view, first=lead.first, second=lead.second)
    if span is None:
        yield phrase("answer.no_span")
    elif span.crossing_cycles:
        short, long = (names["first"], names["second"])[:: 1 if span.ratios[0] > 1 else -1]
        yield phrase("answer.crossing", cycles=_rough(span.crossing_cycles), short=short, long=long)
    elif max(abs(ratio - 1) for ratio in span.ratios) >= _EQUAL:
        start, end = map(_percent, span.ratios)
        low, high = map(_rough, span.cycles)
        yield phrase("answer.span" if start != end else "answer.span_even", low=low, high=high, start=start, end=end)
    if lead.slopes_differ:
        yield phrase("answer.slopes")
    elif lead.slopes_differ is not None and span and span.crossing_cycles:
        yield phrase("answer.slopes_alike")
    if lead.overtaken:
        yield phrase("answer.overtaken", cycles=lead.overtaken.cycles, **_names(view, first=lead.overtaken.series))


def _rough(cycles: float) -> float:
    return float(f"{cycles:.2g}")


def _limit_lead(view: ComparisonView, lead: LimitLead, *, alone: bool) -> Iterator[Message]:
    values = _names(view, first=lead.first, second=lead.second) | {
        "stress": view.by_id[lead.first].compared.endurance_limit,
        "excess": _percent(lead.ratio),
    }
    if lead.ratio < 1 + _EQUAL:
        yield phrase("answer.limit_equal", **values)
        return
    two = sum(bool(entry.compared.endurance_limit) for entry in view.entries) == 2
    rank = phrase("answer.higher" if two else "answer.highest")
    yield phrase("answer.limit_alone" if alone else "answer.limit", rank=rank, **values)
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
