"""Each requirement on a page, with the verdict and the values that stand beside it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import cycle, pairwise
from typing import Any

from fatigue_report.language.messages import Message, say, write
from fatigue_report.language.numbers import LANGUAGES, Language
from fatigue_report.report.main_results import Judged
from fatigue_report.verification.statements import lexicon
from fatigue_report.verification.statements.facts import Facts, among, not_shown
from fatigue_report.verification.statements.text import NUMBER, PageText, numbers_in, shows, tokens

# In letters: a requirement's source, value and rule, and at a page break the running header.
_FARTHEST = 2500
# A number that a stop follows is that of a row.
_VALUE_CELL = re.compile(rf"\n(?:[>≥]\s)?({NUMBER})(?!\s\.)")
_NEXT_CELLS = re.compile(rf"(?:\s[^\W\d_]+){{0,4}}?(?:\n(?:{NUMBER}|[–∞])(?=\n)){{2}}")

_Said = tuple[str, re.Match[str]]


@dataclass(frozen=True)
class _Expected:
    verdict: Judged
    values: Any
    """Whatever may be printed beside it."""


def _worded(decision: str) -> Message:
    return Message("verify.decision", {"decision": decision})


def _stands_alone(match: re.Match[str]) -> bool:
    """Neither a word of a sentence nor a quotation."""
    before, after = match.string[max(match.start() - 2, 0) : match.start()], match.string[match.end() : match.end() + 2]
    return not re.search(r"\w |[“«\"]\s", before) and not re.match(r" [^\W\d]|\s[”»\"]", after)


def _asks(kind: str, match: re.Match[str], verdict: Judged) -> bool:
    holes = {name: Decimal(text) for name, text in match.groupdict().items()}
    values = {name: getattr(verdict, name, None) for name in holes}
    return kind == verdict.kind and all(value is None or shows(holes[name], value) for name, value in values.items())


def _paired(requirements: list[_Said], verdicts: list[_Said]) -> tuple[list[_Said | None], list[_Said]]:
    """The verdict of each requirement: the next one, unless a free one stands just before it. And those left over."""
    pairs, free = list[_Said | None](), list[_Said]()
    waiting = verdicts[::-1]
    for (_, asked), after in pairwise([*requirements, None]):  # type: ignore[misc]
        while waiting and waiting[-1][1].start() < asked.end():
            free.append(waiting.pop())
        end = min(after[1].start() if after else len(asked.string), asked.end() + _FARTHEST)
        if free and asked.start() - free[-1][1].end() < 8 and lexicon.fills_its_runs(free[-1][1]):
            pairs.append(free.pop())
        else:
            pairs.append(waiting.pop() if waiting and waiting[-1][1].start() < end else None)
    return pairs, free + waiting[::-1]


def _foreign_values(page: PageText, asked: re.Match[str], said: re.Match[str], values: Any) -> bool:
    """In the cells between a requirement and its verdict, and just after it."""
    if said.start() < asked.end() or not page.on_one_page(asked.start(), said.end()):
        return False
    between = page.text[asked.end() : said.start()]
    shown = [Decimal(number) for number in _VALUE_CELL.findall(between)]
    # Version 0.1.0 put the rule before the verdict, and the estimate and the bound after it.
    if not shown and lexicon.found("conformity.rule.", between) and (after := _NEXT_CELLS.match(page.text, said.end())):
        shown = numbers_in(after[0])
    # A small whole number is that of a row or a section.
    return not all(among(one, values) or (one < 100 and int(one.as_tuple().exponent) == 0) for one in shown)


def _expected(facts: Facts) -> list[_Expected]:
    found = []
    for series, main, results in zip(facts.study.series, facts.main, facts.series, strict=True):
        texts = [series.label, *(one.reference for one in series.requirements if one.reference)]
        typed = [" ".join(tokens(write(text, "", language))) for text in texts for language in LANGUAGES]
        known = [[float(number) for text in typed for number in numbers_in(text)], series.test_base, len(facts.main)]
        found += [
            _Expected(one, [stored, known])
            for one, stored in zip(main.verdicts, results.get("verdicts") or (), strict=True)
        ]
    return found


def _in_language(page: PageText, facts: Facts, expected: list[_Expected], language: Language) -> Iterator[Message]:
    every = lexicon.found("conformity.decision.", page.text, language)
    requirements = lexicon.found("conformity.requirement.", page.text, language)
    pairs, free = _paired(requirements, [said for said in every if _stands_alone(said[1])])
    alike = defaultdict[Any, list[_Expected]](list)
    for one in expected:
        alike[one.verdict.asked].append(one)
    # Several series may be held to one requirement; a page then goes through them in order, once or more.
    turns, met = {asked: cycle(group) for asked, group in alike.items()}, Counter[Any]()
    for (kind, asked), said in zip(requirements, pairs, strict=True):
        fitting = [key for key, group in alike.items() if _asks(kind, asked, group[0].verdict)]
        if not fitting:
            yield page.fault("misstated", *asked.span())
            continue
        key = min(fitting, key=lambda key: met[key] / len(alike[key]))
        wanted = next(turns[key])
        met[key] += 1
        if said is None or said[0] != wanted.verdict.decision:
            shown = _worded(said[0]) if said else Message("verify.no_verdict")
            yield page.fault("verdict_differs", *asked.span(), shown=shown, expected=_worded(wanted.verdict.decision))
        elif _foreign_values(page, asked, said[1], wanted.values):
            yield page.fault("value_differs", *asked.span())
    if len({met[key] / len(group) for key, group in alike.items()}) > 1:
        yield Message("verify.requirement_lost")
    decisions = [one.verdict.decision for one in expected]
    typed = {" ".join(tokens(text)) for text in facts.typed}
    for decision, match in free:
        if decision not in decisions and lexicon.fills_its_runs(match) and " ".join(match[0].split()) not in typed:
            yield page.fault("misstated", *match.span())
    if language == facts.languages[0] and not facts.study.report.comparison:
        yield from (
            not_shown(say(f"conformity.decision.{one}", language))
            for one in dict.fromkeys(decisions)
            if all(one != said for said, _ in every)
        )


def faults(page: PageText, facts: Facts) -> Iterator[Message]:
    """In both languages, whatever edition the report claims."""
    expected = _expected(facts)
    for language in LANGUAGES:
        yield from _in_language(page, facts, expected, language)
