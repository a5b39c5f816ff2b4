"""The wording of each statement in every release, as patterns over a `PageText`.

templates/locale/released.json keeps the wordings, and only ever grows; tools/keep_wording.py adds today's to it.
"""

import json
import re
import string
from collections.abc import Iterator
from functools import cache

from fatigue_report.language import catalogue
from fatigue_report.language.numbers import LANGUAGES, Language
from fatigue_report.resources import TEMPLATES
from fatigue_report.verification.statements.text import NUMBER, literal

RELEASED = TEMPLATES / "locale" / "released.json"
Wordings = dict[str, dict[str, list[str]]]
"""By key, and then by language."""

_KEYS = re.compile(
    r"conformity\.(decision|requirement|rule)\.\w+|term\.outcome\.\w+|specimens\.excluded"
    r"|page\.(draft|simulated|equation\.\w+)|category\.(name|detail)|spectrum\.(title\w*|detail_design)"
    r"|summary\.(curve|limit|no_limit|limit_value|bound|median_at_base|ends\.\w+|base|counts\w*|scatter_(value|r2))"
    r"|summary\.(ramp_(computed|measured)|series_table|series_judged)"
    r"|comparison\.(answer\.\w+|standing\.\w+|summary\.strength)"
)
_DOMAINS = ("conformity", "term", "specimens", "page", "category", "spectrum", "summary", "comparison")
_TEXTS = re.compile(r"\w*label|rank|series")
_UNIT = r"[^\W\d]{1,3}(?:\s?·\s?[^\W\d]{1,3})?"
_AFTER = {"percent": r"\s%", "stress": rf"\s{_UNIT}", "rate": r"\s\D{1,20}?"}
# What a series' unit, its loading and its stress ratio reword.
_VARIABLE = {
    r"σ<sub>R</sub>": r"(?<!\w)[στfm]\s?(?:r|−\s?1|0(?:\.[0-9]+)?)",
    r"σ": r"[στfm]",
    r"\b(?:MPa|МПа)\b": _UNIT,
    r"\b[Ss]tress\b": r"(?:stress|load)",
    r"[Нн]апружен": r"(?:напружен|навантажен)",
}
_VARIABLES = re.compile("|".join(f"({one})" for one in _VARIABLE))


def current() -> Wordings:
    entries = {key: entry for name in _DOMAINS for key, entry in catalogue.domain(name).items() if _KEYS.fullmatch(key)}
    return {key: {"uk": list(entry.uk), "en": list(entry.en)} for key, entry in entries.items()}


def merged(*several: Wordings) -> Wordings:
    return {
        key: {
            language: list(dict.fromkeys(text for one in several for text in one.get(key, {}).get(language, ())))
            for language in LANGUAGES
        }
        for key in sorted({key for one in several for key in one})
    }


@cache
def known() -> Wordings:
    return merged(json.loads(RELEASED.read_bytes()), current())


def _words(text: str) -> Iterator[str]:
    for place, part in enumerate(_VARIABLES.split(text)):
        variable = place % (len(_VARIABLE) + 1)
        if part and variable:
            yield list(_VARIABLE.values())[variable - 1]
        elif part and (words := literal(re.sub(r"<[^<>]*>|~", " ", part))):
            yield words


def _hole(name: str, spec: str, *, last: bool) -> str:
    if spec == "quote":
        return r"[«“][\s\S]{0,200}?[»”]"
    if _TEXTS.fullmatch(name) or spec.startswith("@"):
        return rf"(?P<{name}>[^\n;]{{0,80}})" if last else rf"(?P<{name}>[\s\S]{{0,400}}?)"
    # A comparison hands over its stresses with their unit, and with a mark if they were converted.
    whole = rf"(?:\s{_UNIT})?(?:\s§)?" if name.endswith("stress") else ""
    after = r"\s\w+" if "#" in spec else _AFTER.get(spec, whole)
    return rf"(?:[=<−+]\s)?(?P<{name}>{NUMBER}){after}"


def _pattern(wording: str) -> str:
    parts, named, fields = list[str](), set[str](), list(string.Formatter().parse(wording))
    for place, (text, name, spec, _) in enumerate(fields, 1):
        parts += _words(text)
        if name:
            hole = _hole(name, spec or "", last=place == len(fields))
            parts.append(hole.replace(f"?P<{name}>", "?:") if name in named else hole)
            named.add(name)
    return r"\s?".join(parts)


@cache
def patterns(key: str, *languages: Language) -> list[re.Pattern[str]]:
    """Each placeholder is a group of its name. In both languages, unless one is named."""
    wordings = (text for language in languages or LANGUAGES for text in known().get(key, {}).get(language, ()))
    return [re.compile(rf"(?<![\w.]){_pattern(text)}(?![\w.])") for text in dict.fromkeys(wordings)]


def names(prefix: str) -> list[str]:
    """The ends of the keys that begin so."""
    return [key.removeprefix(prefix) for key in known() if key.startswith(prefix)]


def found(prefix: str, text: str, *languages: Language) -> list[tuple[str, re.Match[str]]]:
    """Every statement under this prefix with the end of its key, in order. Of two that overlap the first is taken."""
    every = [
        (name, match)
        for name in names(prefix)
        for pattern in patterns(prefix + name, *languages)
        for match in pattern.finditer(text)
    ]
    kept: list[tuple[str, re.Match[str]]] = []
    for name, match in sorted(every, key=lambda one: (one[1].start(), -one[1].end())):
        if not kept or match.start() >= kept[-1][1].end():
            kept.append((name, match))
    return kept


def fills_its_runs(match: re.Match[str]) -> bool:
    """As a cell's text does, and no word of a sentence. A stroke parts the languages of a bilingual cell."""
    before, after = match.string[max(match.start() - 2, 0) : match.start()], match.string[match.end() : match.end() + 2]
    return (before.endswith("\n") or before == "/ ") and (after.startswith("\n") or after == " /")
