"""The marks of a report, and the values of its page 1."""

import re
from collections.abc import Iterator
from decimal import Decimal

from fatigue_report.language.messages import Message, say, write
from fatigue_report.language.numbers import LANGUAGES
from fatigue_report.report.main_results import headline_fit, within
from fatigue_report.report.words import printable
from fatigue_report.verification.statements import lexicon
from fatigue_report.verification.statements.facts import Facts, among, not_shown, number_in
from fatigue_report.verification.statements.rows import rows_after
from fatigue_report.verification.statements.text import PageText, numbers_in, shows, shows_in_column, tokens

_LIMITS = ("limit_at_base", "endurance_limit")
_COUNTS = {"count": "specimens", "failures": "failures", "runouts": "runouts"}
_DECISIONS = {"met": "conforms", "failed": "does_not_conform", "undecided": "undecided"}
# How far after the limit its own interval or bound stands.
_SAME_ROW, _VALUE_CELL, _LONGEST_NUMBER = 300, 80, 12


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
    keys = _LIMITS if facts.carried.custom_templates else _LIMITS[:1]
    return [value for key in keys if (value := number_in(within(facts.series[place], key, "value")))]


def _wanted(facts: Facts, place: int) -> dict[str, list[float]]:
    """Each headline value by its symbol, with the numbers that may stand for it."""
    values = {str(name): [value] for name, value in facts.main[place].parameters.items()}
    return values | ({"σR": _limits(facts, place)} if facts.main[place].limit else {})


def _is_right(name: str, shown: Decimal, facts: Facts, place: int) -> bool:
    """Of a placeholder in a series' equation, limit or counts."""
    results, main = facts.series[place], facts.main[place]
    if name in _COUNTS:
        return bool(shown == within(results, "counts", _COUNTS[name]))
    if name == "value":
        return any(shows(shown, value) for value in _limits(facts, place))
    symbols = ("m", "K") if name == "slope" else (name,)
    for value in (value for symbol, value in main.parameters.items() if symbol in symbols):
        return _shows_parameter(shown, value)
    return among(shown, [headline_fit(results), *map(results.get, ("shift", "counts", *_LIMITS))]) or name == "aside"


def _shows_parameter(shown: Decimal, value: float) -> bool:
    return shows(shown, value) or (int(shown.as_tuple().exponent) <= -2 and shows_in_column(shown, value))


def _holes(match: re.Match[str]) -> Iterator[tuple[str, Decimal]]:
    return ((name, number) for name, text in match.groupdict().items() for number in numbers_in(text or ""))


def _misstates(match: re.Match[str], facts: Facts, place: int) -> bool:
    return not all(_is_right(name, shown, facts, place) for name, shown in _holes(match))


def _first(text: str, prefix: str) -> list[re.Match[str]]:
    """In each language: a bilingual page says it twice."""
    firsts = (match for language in LANGUAGES for _, match in lexicon.found(prefix, text, language)[:1])
    return sorted({match.start(): match for match in firsts}.values(), key=lambda match: match.start())


def _of_lone_series(page: PageText, facts: Facts) -> Iterator[re.Match[str]]:
    results, series = facts.series[0], facts.study.series[0]
    limit = _first(page.body, "summary.limit_value")[:1]
    # Where page 1 gives no limit, the first that is named is some model's, further on.
    if limit and not facts.main[0].limit and lexicon.found("summary.no_limit", page.body[: limit[0].start()]):
        limit = []
    leading = limit + (_first(page.body, "page.equation.")[:1] if headline_fit(results) else [])
    yield from (match for match in [*leading, *_first(page.body, "summary.counts")] if _misstates(match, facts, 0))
    end = max((match.end() + _SAME_ROW * len(facts.languages) for match in leading), default=0)
    answer, limits = (0, end), [series.options.confidence, *map(results.get, _LIMITS)]
    beside_limit = (limit[0].end(), end) if limit else (0, 0)
    pools = {
        "summary.bound": (beside_limit, limits),
        "summary.ends.": (beside_limit, within(results, "endurance_limit", "interval")),
        "summary.median_at_base": (beside_limit, limits),
        "summary.base": (answer, series.test_base),
        "summary.scatter_": (answer, headline_fit(results)),
        "summary.ramp_": ((0, len(page.body)), [results.get("ramps"), [1e6 * ramp.rate for ramp in series.ramps]]),
    }
    for prefix, ((start, stop), pool) in pools.items():
        stated = _first(" " * start + page.body[start:stop], prefix) if pool else []
        whole = (match for match in stated if match.end() < stop - _LONGEST_NUMBER)
        yield from (one for one in whole if not all(among(n, pool) or name == "error" for name, n in _holes(one)))


def _under_labels(page: PageText, facts: Facts) -> Iterator[Message]:
    """The rows of the curve and the limit hold their values, however those are worded."""
    labels = {}
    for key in ("summary.curve", "summary.limit"):
        cells = (
            match for pattern in lexicon.patterns(key, facts.languages[0]) for match in pattern.finditer(page.body)
        )
        labels[key] = min(filter(lexicon.fills_its_runs, cells), key=lambda match: match.start(), default=None)
    curve, limit = labels.values()
    # A custom template may have these words as headings, but hardly both, in this order and close together.
    ours = limit and curve and 0 < limit.start() - curve.end() < 3 * _SAME_ROW
    if facts.carried.custom_templates and not ours:
        return
    for name, values in _wanted(facts, 0).items():
        if label := limit if name == "σR" else curve:
            shown = numbers_in(page.body[label.end() : label.end() + _VALUE_CELL])
            if not any(_shows_parameter(one, value) for one in shown for value in values):
                yield page.fault("row_lacks", *label.span(), value=f"{name} = {values[0]:.6g}")


def _restated(page: PageText, facts: Facts) -> Iterator[re.Match[str]]:
    """A full report of many series opens each with its limit, and page 1 counts the verdicts of all."""
    limited = [place for place in range(len(facts.main)) if facts.main[place].limit]
    stated = [match for _, match in lexicon.found("summary.limit_value", page.body)]
    if len(stated) == len(limited) and facts.carried.templates:
        yield from (match for match, place in zip(stated, limited, strict=True) if _misstates(match, facts, place))
    decisions: list[str] = [verdict.decision for main in facts.main for verdict in main.verdicts]
    counts = {name: decisions.count(decision) for name, decision in _DECISIONS.items()} | {"count": len(decisions)}
    counted = _first(page.body, "summary.series_judged")
    yield from (match for match in counted if any(counts.get(name, shown) != shown for name, shown in _holes(match)))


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
            near = shows_in_column if name == "σR" else _shows_parameter
            if (curve or name == "σR") and not any(near(one, value) for one in shown for value in values):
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
        for name, values in _wanted(facts, place).items():
            near = _shows_parameter if name != "σR" else shows if len(facts.main) == 1 else shows_in_column
            if not any(near(shown, value) for value in values for shown in page.near(value)):
                yield not_shown(f"{name} = {values[0]:.6g}")
    wrong = (_of_lone_series if len(facts.main) == 1 else _restated)(page, facts)
    yield from (page.fault("misstated", *match.span()) for match in wrong)
    yield from (_under_labels if len(facts.main) == 1 else _of_table)(page, facts)
