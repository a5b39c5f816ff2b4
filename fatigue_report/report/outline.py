"""Numbers the sections, tables, figures, equations and sources of a document.

A document is rendered twice. The first pass gathers the numbers, so that the second can refer ahead and list them.
"""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass

from markupsafe import Markup

from fatigue_report.report.phrases import own_source
from fatigue_report.report.words import Words

# Ukrainian appendices skip Ґ, Є, З, І, Ї, Й, О, Ч and Ь.
_UKRAINIAN_LETTERS = "АБВГДЕЖИКЛМНПРСТУФХЦШЩЮЯ"
_LATIN_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"


@dataclass(frozen=True)
class Heading:
    anchor: str
    number: str
    title: Markup
    level: int
    appendix: bool
    first_appendix: bool


class Outline:
    def __init__(self, words: Words, earlier: "Outline | None" = None) -> None:
        self._letters = _UKRAINIAN_LETTERS if words.languages == ("uk",) else _LATIN_LETTERS
        self._earlier = earlier or self
        self._headings: list[Heading] = []
        self._labels: dict[tuple[Hashable, str], str] = {}
        self._sources: list[Hashable] = []
        self._counts: Counter[str] = Counter()
        self._section = self._appendix = ""
        self._scope: Hashable = None

    @property
    def headings(self) -> list[Heading]:
        return self._earlier._headings

    @property
    def sources(self) -> list[Hashable]:
        """In the order of their first citation."""
        return self._earlier._sources

    def enter(self, scope: Hashable) -> str:
        """Names that follow belong to this scope, such as one series of several; None is the whole document."""
        self._scope = scope
        return ""

    def heading(self, title: Markup, level: int = 1, *, appendix: bool = False, name: str = "") -> Heading:
        if appendix:
            self._section = self._appendix = number = self._letters[self._next("appendix") - 1]
        elif level == 1:
            self._section = number = str(self._next("section"))
        else:
            number = f"{self._section}.{self._next('under ' + self._section)}"
        self._labels[self._scope, name] = number
        first = appendix and number == self._letters[0]
        self._headings.append(Heading(f"section-{len(self._headings) + 1}", number, title, level, appendix, first))
        return self._headings[-1]

    def label(self, kind: str, name: str) -> str:
        """The next number of a table, a figure or an equation. An appendix counts its own."""
        count = self._next(kind + self._appendix)
        number = f"{self._appendix}.{count}" if self._appendix else str(count)
        self._labels[self._scope, name] = number
        return number

    def ref(self, name: str) -> str:
        """The number of something in this scope or in the whole document; empty if there is no such thing."""
        labels = self._earlier._labels
        return labels.get((self._scope, name)) or labels.get((None, name), "")

    def cite(self, source: Hashable) -> str:
        """`source` is the key of a `source.*` message, or a study's `Source`."""
        source = own_source(source) or source
        if source not in self._sources:
            self._sources.append(source)
        return f"[{self._sources.index(source) + 1}]"

    def _next(self, counter: str) -> int:
        self._counts[counter] += 1
        return self._counts[counter]
