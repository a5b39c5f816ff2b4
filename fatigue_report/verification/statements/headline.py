"""The marks of a report, and the values of its page 1."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from fatigue_report.language.messages import Message, say, write
from fatigue_report.report.main_results import headline_fit, within
from fatigue_report.report.words import printable
from fatigue_report.verification.statements import lexicon
from fatigue_report.verification.statements.facts import Facts, among, not_shown, number_in
from fatigue_report.verification.statements.rows import rows_after
from fatigue_report.verification.statements.text import PageText, numbers_in, shows, shows_in_column, tokens

_LIMITS = ("limit_at_base", "endurance_limit")
_COUNTS = {"count": "specimens", "failures": "failures", "runouts": "runouts"}
# How far after the limit its own interval or bound stands.
_SAME_ROW = 400


def marks(page: PageText, facts: Facts) -> Iterator[Message]:
    report = facts.study.report
    if report.comparison and facts.carried.custom_templates:
        return
    if report.number and "".join(tokens(printable(report.number))) not in re.sub(r"\s", "", page.text):
        yield not_shown(report.number)
    for key, wanted in (("page.draft", report.status == "draft"), ("page.simulated", report.simulated)):
        partly = key == "page.simulated" and report.comparison
        if wanted and not partly and not any(pattern.search(page.text) for pattern in lexicon.patterns(key)):
            yield not_shown(say(key, facts.languages[0]))


def _limits(facts: Facts, place: int) -> list[float]:
    """A custom template may go on printing the limit that an earlier version gave on page 1."""
    values = [number_in(within(facts.series[place], key, "value")) for key in _LIMITS]
    return [value for value in values if value][: 2 if facts.carried.custom_templates else 1]


def _wanted(facts: Facts, place: int) -> dict[str, list[float]]:
    """Each headline value by its symbol, with the numbers that may stand for it."""
    values = {str(name): [value] for name, value in facts.main[place].parameters.items()}
    return values | ({"σR": limits} if (limits := _limits(facts, place)) else {})


def _is_right(name: str, shown: Decimal, facts: Facts) -> bool:
    """Of a placeholder in the first equation, limit or count of a lone series."""
    results, parameters = facts.series[0], facts.main[0].parameters
    if name in _COUNTS:
        counts = within(results, "counts") or {}
        counted = facts.main[0].failures + facts.main[0].runouts
        return shown == counts.get(_COUNTS[name]) or (name == "count" and shown == counted)
    if name == "value":
        return any(shows(shown, value) for value in _limits(facts, 0))
    if name in ("slope", "C"):
        value = parameters.get("C") if name == "C" else parameters.get("m", parameters.get("K"))
        return value is not None and shows_in_column(shown, value) and (shown < 10 or shows(shown, value))
    return among(shown, [headline_fit(results), results.get("shift"), *map(results.get, _LIMITS)])


def _first(page: PageText, prefix: str, start: int = 0, end: int | None = None) -> list[re.Match[str]]:
    """The first in each language: a bilingual page says it twice."""
    firsts = (
        next((match for _, match in lexicon.found(prefix, page.body[:end], language) if match.start() >= start), None)
        for language in ("uk", "en")
    )
    return list({match.start(): match for match in firsts if match}.values())


def _holes(match: re.Match[str]) -> Iterator[tuple[str, Decimal]]:
    return ((name, number) for name, text in match.groupdict().items() for number in numbers_in(text or ""))


def _of_lone_series(page: PageText, facts: Facts) -> Iterator[Message]:
    results, main = facts.series[0], facts.main[0]
    limit = sorted(_first(page, "summary.limit_value"), key=re.Match.start)[:1]
    strict = [*limit, *_first(page, "summary.counts")]
    strict += [*_first(page, "page.equation."), *_first(page, "summary.scatter_")] if main.parameters else []
    wrong = [match for match in strict if not all(_is_right(*hole, facts) for hole in _holes(match))]
    options = facts.study.series[0].options.model_dump()
    ramps = [results.get("ramps"), [1e6 * ramp.rate for ramp in facts.study.series[0].ramps]]
    loose: list[tuple[re.Match[str], Any]] = [(match, ramps) for _, match in lexicon.found("summary.ramp_", page.body)]
    for prefix, near in ((prefix, near) for prefix in ("summary.interval", "summary.limit_bound") for near in limit):
        bounds = [options, results.get("verdicts"), *map(results.get, _LIMITS)]
        loose += [(match, bounds) for match in _first(page, prefix, near.end(), near.end() + _SAME_ROW)]
    wrong += [
        match
        for match, pool in loose
        if not all(among(shown, pool) or name == "error" for name, shown in _holes(match))
    ]
    yield from (page.fault("misstated", *match.span()) for match in wrong)


def _of_table(page: PageText, facts: Facts) -> Iterator[Message]:
    """The table of many series, if the page has it."""
    captions = (
        match for _, match in lexicon.found("summary.series_table", page.body) if page.body[match.end()] == "\n"
    )
    if (caption := next(captions, None)) is None or not (rows := rows_after(page.body, caption.end(), facts)):
        return
    for place in sorted(set(range(len(facts.main))) - {row.series for row in rows}):
        yield not_shown(f"{place + 1}. {write(facts.main[place].label, '', facts.languages[0])}")
    for row in rows:
        cells = page.body[row.cells : row.end]
        shown, curve = numbers_in(cells), bool(lexicon.found("page.equation.", cells))
        for name, values in _wanted(facts, row.series).items():
            if (curve or name == "σR") and not any(shows_in_column(one, value) for one in shown for value in values):
                yield page.fault("row_lacks", row.start, row.cells, value=f"{name} = {values[0]:.6g}")
        for language in facts.languages:
            said = [name for name, match in lexicon.found("conformity.decision.", cells, language)]
            decisions = [verdict.decision for verdict in facts.main[row.series].verdicts]
            if decisions != said[: len(decisions) if row is rows[-1] else None]:
                wording = [Message(f"conformity.decision.{decision}") for decision in decisions]
                yield page.fault("row_lacks", row.start, row.cells, value=wording or "–")
                break


def faults(page: PageText, facts: Facts) -> Iterator[Message]:
    for place in range(len(facts.main)):
        near = shows if len(facts.main) == 1 else shows_in_column
        for name, values in _wanted(facts, place).items():
            if not any(near(shown, value) for value in values for shown in page.near(value)):
                yield not_shown(f"{name} = {values[0]:.6g}")
    yield from _of_lone_series(page, facts) if len(facts.main) == 1 else _of_table(page, facts)
