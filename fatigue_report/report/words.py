"""An edition's words: each message in its one language, or in both side by side."""

import re
from dataclasses import dataclass, replace
from typing import Any, Literal

from markupsafe import Markup

from fatigue_report.language.messages import say, say_html, write
from fatigue_report.language.numbers import Language

Edition = Literal["uk", "en", "uk+en"]
EDITIONS: dict[Edition, tuple[Language, ...]] = {"uk": ("uk",), "en": ("en",), "uk+en": ("uk", "en")}

# Characters that XML forbids, and those that reorder the text around them.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_SYMBOLS = re.compile(r"(?<![^ ])(?=[^ ]*<(?:i|sub|sup)>)[^ ]+")
_LIMIT_INDEX = re.compile(r"(?:(?<=[στ])|(?<=[FM]</i>))<sub>R</sub>")
# The first language has no element of its own: WeasyPrint breaks words in two inside one that spans a whole line.
_PAIR = Markup('{} <span class="second" lang="en">{}</span>')


def _grouped(run: re.Match[str]) -> str:
    """Symbols that may not be parted, as one element: WeasyPrint otherwise breaks their line far too early."""
    whole = run[0].count("</") * 2 == run[0].count("<")
    return f"<span>{run[0]}</span>" if whole else run[0]


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


@dataclass(frozen=True)
class Words:
    """The `t` of the templates."""

    languages: tuple[Language, ...]
    load_unit: str | None = None
    """Of a series that was tested by a force or a moment; None for stresses in MPa."""
    limit_index: str = "R"
    """Of the endurance limit's symbol."""
    shear: bool = False

    def of(self, load_unit: str | None, limit_index: str = "R") -> "Words":
        """The same words for a series with this `unit`."""
        return replace(self, load_unit=load_unit, limit_index=limit_index)

    @property
    def language(self) -> Language:
        """The one that leads. What a bilingual edition prints once, such as a number in a table, follows it."""
        return self.languages[0]

    @property
    def parallel(self) -> bool:
        return len(self.languages) > 1

    @property
    def voices(self) -> tuple["Words", ...]:
        """One for each language, for a paragraph of several sentences."""
        return tuple(replace(self, languages=(language,)) for language in self.languages)

    @property
    def _notation(self) -> dict[str, Any]:
        return {"load_unit": self.load_unit, "shear": self.shear}

    def __call__(self, key: str, /, **values: Any) -> Markup:
        values = self._notation | values
        return self._paired([say_html(key, language, **values) for language in self.languages])

    def text(self, value: Any, spec: str = "") -> Markup:
        """A user's text, a date or a `Message`, in each language in which it differs."""
        return self._paired(
            [write(value, spec, language, as_html=True, **self._notation) for language in self.languages]
        )

    def number(self, value: float | None, spec: str = "") -> str:
        """A dash where there is no value."""
        return "–" if value is None else write(value, spec, self.language, load_unit=self.load_unit)

    def plain(self, key: str, /, **values: Any) -> str:
        values = self._notation | values
        return " / ".join(dict.fromkeys(printable(say(key, language, **values)) for language in self.languages))

    def lines(self, value: Any) -> list[str]:
        """As `text`, but plain, with a line for each language."""
        texts = (write(value, "", language, **self._notation) for language in self.languages)
        return list(dict.fromkeys(map(printable, texts)))

    def _paired(self, texts: list[str]) -> Markup:
        texts = [_LIMIT_INDEX.sub(f"<sub>{self.limit_index}</sub>", text) for text in texts]
        distinct = [Markup(_SYMBOLS.sub(_grouped, printable(text))) for text in dict.fromkeys(texts)]
        return distinct[0] if len(distinct) == 1 else _PAIR.format(*distinct)
