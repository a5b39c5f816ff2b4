"""Tells an edit from another wording, where a page differs from what the built-in templates make of its results."""

from functools import cache
from itertools import combinations
from typing import Any, get_args

from fatigue_report.analysis.judging.conformity import Decision
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import LANGUAGES
from fatigue_report.verification.statements.facts import among
from fatigue_report.verification.wording import Difference, differences, is_rounding, words_in

_YEARS = range(1800, 2200)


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
    rounded = is_rounding(*numbers) or is_rounding(*reversed(numbers))
    return difference.isolated and not (counting or rounded)


def is_made_up(difference: Difference, data: Any) -> bool:
    """Whether a number that is nowhere in `data` stands in the place of one that is."""
    numbers = difference.numbers
    return numbers is not None and among(abs(numbers[1]), data) and not among(abs(numbers[0]), data)
