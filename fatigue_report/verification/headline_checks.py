"""What can be checked on pages that cannot be made again: that they show the embedded headline results."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import Any, get_args

from fatigue_report.analysis.judging.conformity import Decision
from fatigue_report.language import catalogue
from fatigue_report.language.messages import Message, say
from fatigue_report.language.numbers import LANGUAGES
from fatigue_report.report.words import EDITIONS, printable
from fatigue_report.verification.carried import Carried
from fatigue_report.verification.wording import Difference, Word, differences, is_rounding, number_in, words_in

_YEARS = range(1800, 2200)


def _table(holder: Any, *keys: Any) -> dict[str, Any]:
    """The results are a stranger's, and may have any shape."""
    for key in keys:
        holder = holder.get(key) if isinstance(holder, dict) and isinstance(key, str) else None
    return holder if isinstance(holder, dict) else {}


def _items(holder: Any, key: str) -> list[Any]:
    return found if isinstance(found := _table(holder).get(key), list) else []


def _headline_values(series: Any) -> dict[str, float]:
    model, method = (_table(series, "headline").get(key) for key in ("model", "method"))
    fit = _table(series, "fits", model, method) or _table(series, model)
    values = {name: fit.get(name) for name in ("m", "K", "C")} | {"σR": _table(series, "endurance_limit").get("value")}
    return {name: value for name, value in values.items() if isinstance(value, int | float)}


def _squeezed(text: str) -> str:
    return "".join(word.text for word in words_in(text, 0)).casefold()


def _phrases(carried: Carried, series: list[Any], *, ours: bool) -> Iterator[str]:
    report, language = carried.study.report, EDITIONS[carried.edition or "en"][0]
    yield from [printable(report.number)] if report.number else []
    yield from [say("page.draft", language)] if report.status == "draft" else []
    if not ours:
        return
    yield from [say("page.simulated", language)] if report.simulated else []
    keys = {f"conformity.decision.{_table(one).get('decision')}" for each in series for one in _items(each, "verdicts")}
    yield from (say(key, language) for key in sorted(keys) if catalogue.has(key))


def missing_headlines(carried: Carried, words: Sequence[Word], *, ours: bool) -> Iterator[Message]:
    """Unless this version made the report, its verdicts and notices are not looked for: their wording may differ."""
    series = _items(carried.results, "series")[: len(carried.study.series)]
    numbers = {number for text in {word.text for word in words} if (number := number_in(text)) is not None}
    for one in series:
        for name, value in _headline_values(one).items():
            near = (number for number in numbers if abs(float(number) - value) <= 0.01 * abs(value))
            if not any(is_rounding(number, value) for number in near):
                yield Message("verify.not_shown", {"text": f"{name} = {value:.6g}"})
    text = "".join(word.text for word in words).casefold()
    for phrase in _phrases(carried, series, ours=ours):
        if _squeezed(phrase) not in text:
            yield Message("verify.not_shown", {"text": phrase})


@cache
def _verdict_swaps() -> list[set[tuple[str, ...]]]:
    """The words by which any two verdicts differ."""
    return [
        {tuple(word.text for word in words) for words in (found.shown, found.expected)}
        for language in LANGUAGES
        for pair in combinations(get_args(Decision), 2)
        for found in differences(*(words_in(say(f"conformity.decision.{one}", language), 0) for one in pair))
    ]


def is_edit(difference: Difference) -> bool:
    """Whether it is a number or a verdict put in the place of another, which no new wording or rounding explains."""
    if not (numbers := difference.numbers):
        changes = {tuple(word.text for word in words) for words in (difference.shown, difference.expected)}
        return difference.isolated and changes in _verdict_swaps()
    # Sections, tables, figures and pages may be numbered otherwise, and a source may have another edition.
    counting = all(number == int(number) and (number < 100 or int(number) in _YEARS) for number in numbers)
    return difference.isolated and not (counting or is_rounding(*numbers) or is_rounding(*reversed(numbers)))
