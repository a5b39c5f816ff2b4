"""Fills a catalogue's message with values, as plain text or as HTML.

A message may hold <sub>, <sup>, <i> and <b>, and `~` for a no-break space. Its placeholders say how a value is written:

    {x}           text as it is; a date; a whole number; any other number to six digits
    {x:.2f}       fixed decimals; {x:+.2f} with a sign
    {x:.3g}       significant digits
    {x:stress}    a stress with its unit: as typed if it has up to four digits, and otherwise to three
    {x:bare}      the same without the unit
    {x:cycles}    a life, 2.52·10⁶
    {x:percent}   a fraction, 0.95 as 95 %
    {x:p}         a p-value with its sign, "= 0.03" or "< 0.001"
    {x:rate}      a loading rate in MPa per cycle, written in Pa per cycle
    {x:quote}     text in the language's quotation marks
    {x:@term.a}   the message `term.a.<x>`
    {x:#term.b}   the plural message `term.b`, whose own placeholder is {count}

A list is written item by item, and a `Message` in the same language. In HTML every value is escaped.

The value `load_unit`, such as "kN", rewords a message and those within it for loads in that unit (`loads.py`), and
`shear` writes τ for σ in them. What stands between <fixed> and </fixed> is left as it is.
"""

import datetime
import html
import re
import string
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from fatigue_report.language import catalogue, loads, numbers
from fatigue_report.language.numbers import NO_BREAK, Language

_TAG = re.compile(r"</?(?:sub|sup|i|b)>")
_FIXED = re.compile(r"</?fixed>")
_LONGEST_QUOTE = 60


@dataclass(frozen=True)
class Message:
    """A message that is not yet worded, to be a value of another."""

    key: str
    values: Mapping[str, Any] = field(default_factory=dict)


def say(key: str, language: Language, /, **values: Any) -> str:
    """The message as plain text."""
    return _fill(key, language, values, as_html=False)


def say_html(key: str, language: Language, /, **values: Any) -> str:
    return _fill(key, language, values, as_html=True)


def _fill(key: str, language: Language, values: Mapping[str, Any], *, as_html: bool) -> str:
    parts, unit, shear = [], values.get("load_unit"), values.get("shear", False)
    for literal, name, spec, _ in string.Formatter().parse(catalogue.pattern(key, language, values.get("count"))):
        literal = loads.reworded(literal, unit, language) if unit else loads.in_shear(literal) if shear else literal
        literal = _FIXED.sub("", literal)
        literal = literal.replace(" – ", "~– ").replace("~", NO_BREAK)
        parts.append(literal if as_html else html.unescape(_TAG.sub("", literal)))
        if name is not None:
            parts.append(write(values[name], spec or "", language, as_html=as_html, load_unit=unit, shear=shear))
    return "".join(parts)


def write(
    value: Any,
    spec: str,
    language: Language,
    *,
    as_html: bool = False,
    load_unit: str | None = None,
    shear: bool = False,
) -> str:
    """One value, as a placeholder with this `spec` writes it."""
    if isinstance(value, list | tuple):
        # A comma between decimal commas would be misread.
        separator = "; " if language == "uk" and any(isinstance(item, float) for item in value) else ", "
        items = (write(item, spec, language, as_html=as_html, load_unit=load_unit, shear=shear) for item in value)
        return separator.join(items)
    if spec.startswith("@"):
        value = Message(f"{spec[1:]}.{value}")
    elif spec.startswith("#"):
        value = Message(spec[1:], {"count": value})
    elif spec == "stress":
        value = Message("unit.stress", {"value": value})
    elif spec == "rate" and isinstance(value, int | float):
        value = Message("unit.rate", {"value": value if load_unit else value * 1e6})
    if isinstance(value, Message):
        return _fill(value.key, language, {"load_unit": load_unit, "shear": shear, **value.values}, as_html=as_html)
    text = _plain(value, spec, language)
    return html.escape(text) if as_html else text


def _plain(value: Any, spec: str, language: Language) -> str:
    if hasattr(value, "in_language"):
        value = value.in_language(language)
    if spec == "quote":
        text = str(value)
        text = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
        return f"«{text}»" if language == "uk" else f"“{text}”"
    if isinstance(value, datetime.date):
        return numbers.date(value, language)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number(value, spec, language)
    return str(value)


def _number(value: float, spec: str, language: Language) -> str:
    match spec:
        case "":
            return numbers.significant(value, 15 if value == int(value) else 6, language)
        case "bare":
            return numbers.stress(value, language)
        case "cycles":
            return numbers.cycles(value, language)
        case "percent":
            return f"{numbers.significant(100 * value, 4, language)}{NO_BREAK}%"
        case "p":
            sign, shown = ("<", 0.001) if value < 0.001 else ("=", value)
            return f"{sign}{NO_BREAK}{numbers.fixed(shown, 3 if shown < 0.1 else 2, language)}"
    digits = int(spec.lstrip("+")[1:-1])
    text = (numbers.fixed if spec.endswith("f") else numbers.significant)(value, digits, language)
    return "+" + text if spec.startswith("+") and value > 0 and text.strip("0.,") else text
