"""A page's text as one string of words that a pattern can search, and the numbers in it."""

import bisect
import copy
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import accumulate
from typing import Any

from fatigue_report.language.messages import Message

_RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_DIGITS = r"[0-9]+(?:[\u00a0\u202f][0-9]{3}(?![0-9]))*(?:[.,][0-9]+)?"
_TOKEN = re.compile(rf"(?:({_DIGITS})·)?10([{_RAISED}]{{1,3}})|({_DIGITS})|[^\W\d_]+|\S")
_LOWERED = str.maketrans(_RAISED, "-0123456789")
_UNSEEN = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")

NUMBER = r"(?<![\w.-])[0-9]{1,30}(?:\.[0-9]{1,30})?(?:e-?[0-9]{1,3})?(?![\w.])"
"""Without its sign, which is a word of its own."""
_NUMBER = re.compile(NUMBER)


@dataclass(frozen=True, slots=True)
class Run:
    """Text that is set at one go: a cell, or a line of a paragraph. `place` is a line of HTML or a page of a PDF."""

    text: str
    place: int
    aside: bool = False
    """It is out of the flow of the text: in a figure, or in a running header."""


def _token(found: re.Match[str]) -> str:
    mantissa, power, plain = found.groups()
    if not (power or plain):
        return found[0].casefold()
    digits = re.sub(r"\s", "", plain or mantissa or "1").replace(",", ".")
    return f"{digits}e{power.translate(_LOWERED)}" if power else digits


def tokens(text: str) -> list[str]:
    """Words in lower case, single signs, and numbers as Python writes them."""
    return [_token(found) for found in _TOKEN.finditer(_UNSEEN.sub("", unicodedata.normalize("NFC", text)))]


def literal(text: str) -> str:
    """A pattern for this text, wherever its lines are broken."""
    return r"\s?".join(map(re.escape, tokens(text)))


def numbers_in(text: str) -> list[Decimal]:
    return [Decimal(found) for found in _NUMBER.findall(text)]


def shows(shown: Decimal, value: float, digits: int = 3) -> bool:
    """Whether the size of `value` may be printed so: to its last digit, and to no fewer than `digits`."""
    last = int((shown if int(shown.as_tuple().exponent) < 0 else shown.normalize()).as_tuple().exponent)
    return abs(float(shown) - abs(value)) <= 0.5001 * 10.0 ** min(last, shown.adjusted() - digits + 1, 300)


def shows_in_column(shown: Decimal, value: float) -> bool:
    """A column has the decimals of its largest value, so a small one may get few digits."""
    return abs(float(shown) - abs(value)) <= 0.5001 * 10.0 ** min(int(shown.as_tuple().exponent), 0) or shows(
        shown, value
    )


def leaves(value: Any, kind: Any) -> Iterator[Any]:
    """Every value of this type in nested tables and lists."""
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from leaves(item, kind)
    elif isinstance(value, kind) and not isinstance(value, bool):
        yield value


class PageText:
    """In `text` a space parts words, and a line break stands around each run. What is aside comes after `body`."""

    def __init__(self, runs: Sequence[Run], medium: str) -> None:
        ordered = [(run, " ".join(tokens(run.text))) for run in sorted(runs, key=lambda run: run.aside)]
        self._runs, self._medium = [run for run, words in ordered if words], medium
        lines = [words for _, words in ordered if words]
        self._starts = list(accumulate((len(line) + 1 for line in lines), initial=1))
        self.text = "\n".join(["", *lines, ""])
        self._body_end = self._starts[sum(not run.aside for run in self._runs)]

    @property
    def body(self) -> str:
        return self.text[: self._body_end]

    @cached_property
    def _numbers(self) -> tuple[list[Decimal], list[float]]:
        found = sorted(map(Decimal, set(_NUMBER.findall(self.text))))
        return found, [float(number) for number in found]

    def near(self, value: float) -> list[Decimal]:
        """The page's numbers that could be a rounding of it."""
        found, sizes = self._numbers
        size = abs(value)
        return found[bisect.bisect_left(sizes, 0.99 * size - 0.5) : bisect.bisect_right(sizes, 1.01 * size + 0.5)]

    def without(self, texts: Iterable[str]) -> "PageText":
        """With these texts blotted out, and every place as it was."""
        other = copy.copy(self)
        for text in sorted(texts, key=len, reverse=True):
            pattern = rf"(?<![\w.]){literal(text)}(?![\w.])"
            other.text = re.sub(pattern, lambda found: re.sub(r"\S", "_", found[0]), other.text)
        return other

    def _run(self, position: int) -> int:
        return min(max(bisect.bisect_right(self._starts, position) - 1, 0), len(self._runs) - 1)

    def on_one_page(self, start: int, end: int) -> bool:
        """Otherwise the head of a table may lie between them."""
        return self._medium != "pdf" or self._runs[self._run(start)].place == self._runs[self._run(end)].place

    def fault(self, key: str, start: int, end: int, /, **values: Any) -> Message:
        """A message about this stretch, which it quotes as the page has it."""
        runs = self._runs[self._run(start) : self._run(max(end - 1, start)) + 1]
        where = Message(f"verify.place.{self._medium}", {"place": runs[0].place})
        text = " ".join(word for run in runs[:40] for word in run.text.split(" ") if word.strip())
        return Message(f"verify.{key}", {"where": where, "text": " ".join(text.splitlines())[:200], **values})
