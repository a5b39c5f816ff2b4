"""Numbers as people type them: 1 234,5 and 1,234.5, 1,2E+06 and 3·10⁶."""

import re
from typing import Literal, NamedTuple

from fatigue_report.reading.values.words import fold

DecimalSign = Literal[".", ","]

_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?(?:
        10\ ?(?:\^|\*\*)\ ?[({]?(?P<alone>[-+]?[0-9]{1,3})[)}]?
      | (?P<digits>(?:[0-9]{1,3}(?:[ '][0-9]{3})+(?![0-9])|[0-9]+|(?=[.,][0-9]))(?:[.,][0-9]+)*\.?)
        (?:[eе](?P<exponent>[-+]?[0-9]{1,3})|\ ?[·*xх]\ ?10\ ?(?:\^|\*\*)\ ?[({]?(?P<power>[-+]?[0-9]{1,3})[)}]?)?
    )(?![0-9])\ ?(?P<rest>.*)""",
    re.VERBOSE,
)
_FORMS = {
    ".": re.compile(r"([0-9]*|[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]{1,3}(?:[ '][0-9]{3})+)(?:\.([0-9]*))?"),
    ",": re.compile(r"([0-9]*|[1-9][0-9]{0,2}(?:\.[0-9]{3})+|[0-9]{1,3}(?:[ '][0-9]{3})+)(?:,([0-9]*))?"),
}
# The commonest case after whole numbers, taken apart for speed.
_SIMPLE = re.compile(r"[0-9]+([.,])(?:[0-9]{1,2}|[0-9]{4,})")
_LONGEST = 100


class Number(NamedTuple):
    """Its value if the decimal sign is a point, and if it is a comma; and the folded text that follows it."""

    point: float | None
    comma: float | None
    rest: str = ""

    @property
    def ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma

    @property
    def decimal(self) -> DecimalSign | None:
        """The decimal sign that this number proves, if it does."""
        return "," if self.point is None else "." if self.comma is None else None

    def value(self, decimal: DecimalSign = ".") -> float:
        first, second = (self.point, self.comma) if decimal == "." else (self.comma, self.point)
        return first if first is not None else second or 0.0


def _value(sign: str, digits: str, exponent: str | None, decimal: str) -> float | None:
    form = _FORMS[decimal].fullmatch(digits)
    # Nobody groups the digits of a mantissa, so 1,234E+06 has a decimal comma.
    if not form or (exponent and not form[1].isdigit() and form[1] and not form[2]):
        return None
    return float(f"{sign}0{re.sub('[^0-9]', '', form[1])}.{form[2] or 0}e{exponent or 0}")


def read_number(text: str) -> Number | None:
    """The number at the start of the text."""
    if len(text) > _LONGEST:
        return None
    if text.isascii() and text.isdigit():
        return Number(float(text), float(text))
    if simple := _SIMPLE.fullmatch(text):
        value = float(text.replace(",", "."))
        return Number(value, None) if simple[1] == "." else Number(None, value)
    found = _NUMBER.fullmatch(fold(text))
    if not found:
        return None
    digits, exponent = found["digits"] or "1", found["alone"] or found["exponent"] or found["power"]
    point, comma = (_value(found["sign"], digits, exponent, decimal) for decimal in ".,")
    return None if point is None and comma is None else Number(point, comma, found["rest"])


def scaled(value: float, factor: float) -> float:
    """The product without binary noise: 34.2 thousands are 34200, not 34200.000000000004."""
    return value if factor == 1 else float(f"{value * factor:.15g}")
