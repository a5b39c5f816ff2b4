"""The words and numbers of a page against those that it should have."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from difflib import SequenceMatcher
from itertools import islice

from fatigue_report.language.messages import Message
from fatigue_report.verification.checks import MOST_DIFFERENCES

_NUMBER = r"−?[0-9]+(?:\u00a0[0-9]{3}(?![0-9]))*(?:[.,][0-9]+)*"
_WORD = re.compile(rf"[0-9a-f]{{64}}|{_NUMBER}|[^\W\d_]+|\S")
_DECIMAL = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]{1,20})?")
_LONGEST_DIFF = 20_000
_CONTEXT = 2

Excuse = Callable[[Decimal, Decimal], bool]


@dataclass(frozen=True, slots=True)
class Word:
    """`place` is its line in an HTML file or its page in a PDF, and `line` the text around it."""

    text: str
    place: int
    line: str


def words_in(line: str, place: int) -> list[Word]:
    return [Word(text, place, line) for text in _WORD.findall(line)]


def number_in(text: str) -> Decimal | None:
    plain = text.replace("\u00a0", "").replace("−", "-").replace(",", ".")
    return Decimal(plain) if _DECIMAL.fullmatch(plain) else None


def is_rounding(shown: Decimal, value: float | Decimal) -> bool:
    """Whether `value` may be printed as `shown`: to its last digit, and to no fewer than three."""
    exponent = min(int(shown.as_tuple().exponent), shown.adjusted() - 2)
    return abs(shown - Decimal(value)) <= Decimal("0.5001").scaleb(exponent)


@dataclass(frozen=True)
class Difference:
    shown: Sequence[Word]
    expected: Sequence[Word]
    near: Word
    """The word of the page at which it is."""
    isolated: bool
    """Whether the words on both sides of it agree."""

    @property
    def numbers(self) -> tuple[Decimal, Decimal] | None:
        """If one number stands in the place of another."""
        if len(self.shown) != 1 or len(self.expected) != 1:
            return None
        shown, expected = number_in(self.shown[0].text), number_in(self.expected[0].text)
        return None if shown is None or expected is None else (shown, expected)

    def message(self, medium: str) -> Message:
        shown, expected = (" ".join(word.text for word in words[:40]) for words in (self.shown, self.expected))
        key = "verify.replaced" if shown and expected else "verify.inserted" if shown else "verify.removed"
        where = Message(f"verify.place.{medium}", {"place": self.near.place})
        line = " ".join(self.near.line.split())
        start = max(line.find(self.near.text) - 28, 0)
        return Message(key, {"where": where, "line": line[start : start + 200], "shown": shown, "expected": expected})


def _blocks(shown: list[str], expected: list[str]) -> Iterator[tuple[int, int, int, int]]:
    """The spans that differ. Aligning takes quadratic time, so a very long stretch is given as one span."""
    if len(shown) == len(expected):
        unlike = [place for place, pair in enumerate(zip(shown, expected, strict=True)) if pair[0] != pair[1]]
        if all(number_in(shown[at]) is not None and number_in(expected[at]) is not None for at in unlike):
            yield from ((at, at + 1, at, at + 1) for at in unlike)
            return
    shortest = min(len(shown), len(expected))
    start = next((at for at in range(shortest) if shown[at] != expected[at]), shortest)
    tail = next((at for at in range(shortest - start) if shown[-1 - at] != expected[-1 - at]), shortest - start)
    one, other = shown[start : len(shown) - tail], expected[start : len(expected) - tail]
    if max(len(one), len(other)) > _LONGEST_DIFF:
        yield start, start + len(one), start, start + len(other)
        return
    for kind, a, b, c, d in SequenceMatcher(None, one, other).get_opcodes():
        if kind != "equal":
            yield start + a, start + b, start + c, start + d


def differences(shown: Sequence[Word], expected: Sequence[Word]) -> Iterator[Difference]:
    one, other = [word.text for word in shown], [word.text for word in expected]
    for a, b, c, d in _blocks(one, other):
        joined = "".join(one[a:b])
        # A long name or a digest may be broken between two lines.
        if joined == "".join(other[c:d]) and any(map(str.isalpha, joined)):
            continue
        sides = (one[max(a - _CONTEXT, 0) : a], one[b : b + _CONTEXT])
        isolated = sides == (other[max(c - _CONTEXT, 0) : c], other[d : d + _CONTEXT])
        near = shown[min(a, len(shown) - 1)] if shown else expected[c]
        yield Difference(shown[a:b], expected[c:d], near, isolated)


def sorted_out(found: Iterator[Difference], excuse: Excuse) -> tuple[list[Difference], list[Difference]]:
    """The real differences, and those that are another machine's rounding."""
    real, rounded = list[Difference](), list[Difference]()
    for difference in islice(found, 10 * MOST_DIFFERENCES):
        numbers = difference.numbers
        (rounded if numbers and excuse(*numbers) else real).append(difference)
    return real + list(islice(found, 1)), rounded
