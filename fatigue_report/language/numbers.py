"""Numbers and dates as each language writes them. A value is rounded once, so both languages show the same digits."""

import datetime
import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import groupby
from typing import Literal

Language = Literal["uk", "en"]
LANGUAGES: tuple[Language, ...] = ("uk", "en")

NO_BREAK = "\u00a0"
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)


def _written(value: Decimal, language: Language) -> str:
    # Digits are grouped by a space in both languages, as in the SI, so that a comma is only ever a decimal sign.
    whole = abs(value)
    text = f"{whole:,f}".replace(",", NO_BREAK) if whole >= 10_000 else f"{whole:f}"
    return ("−" if value < 0 else "") + (text.replace(".", ",") if language == "uk" else text)


def _decimal(value: float) -> Decimal:
    if not math.isfinite(value):
        raise ValueError(f"{value} cannot be printed as a result")
    return Decimal(repr(float(value)))


def _to_digits(value: float, digits: int) -> Decimal:
    return Context(prec=digits, rounding=ROUND_HALF_UP).plus(_decimal(value))


def fixed(value: float, decimals: int, language: Language) -> str:
    return _written(_decimal(value).quantize(Decimal(1).scaleb(-decimals), context=_WIDE), language)


def significant(value: float, digits: int, language: Language) -> str:
    """At most `digits` significant digits, with no trailing zeros."""
    rounded = _to_digits(value, digits).normalize(_WIDE)
    if rounded and not -6 <= rounded.adjusted() < 12:
        return scientific(value, digits, language)
    return _written(rounded, language)


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPT)


def scientific(value: float, digits: int, language: Language, *, trim: bool = False) -> str:
    """2.50·10⁶ or, trimmed, 2.5·10⁶ and 10⁷."""
    rounded = _to_digits(value, digits)
    exponent = rounded.adjusted()
    mantissa = rounded.scaleb(-exponent).quantize(Decimal(1).scaleb(1 - digits))
    power = power_of_ten(exponent)
    if trim and mantissa == 1:
        return power
    return f"{_written(mantissa.normalize() if trim else mantissa, language)}·{power}"


def cycles(value: float, language: Language) -> str:
    """A life to three digits. A round one, such as a test base, loses its zeros."""
    if value < 1000:
        return significant(value, 3, language)
    return scientific(value, 3, language, trim=_to_digits(value, 2) == _decimal(value))


def stress(value: float, language: Language) -> str:
    """Fatigue tests support three digits of a computed stress. One that was typed, such as 282.5, keeps its fourth."""
    typed = math.isclose(_to_digits(value, 4), value, rel_tol=1e-12)
    if typed or abs(value) >= 1000:
        return significant(value, 4, language)
    return _written(_to_digits(value, 3), language)


def date(value: datetime.date, language: Language) -> str:
    return f"{value.day:02}.{value.month:02}.{value.year:04}" if language == "uk" else value.isoformat()


def spans(values: Iterable[int], least: int = 2) -> list[str]:
    """Such as 3–5 and 9. Fewer than `least` in a row are named one by one."""
    runs = [[value for _, value in run] for _, run in groupby(enumerate(sorted(values)), lambda at: at[1] - at[0])]
    return [part for run in runs for part in ([f"{run[0]}–{run[-1]}"] if len(run) >= least else map(str, run))]
