"""Units of stress, life and loading rate, in Ukrainian, English, Russian and German."""

import re
from typing import NamedTuple, TypeVar

from fatigue_report.reading.values.numbers import read_number, scaled
from fatigue_report.reading.values.words import fold

Meaning = TypeVar("Meaning")


class Unit(NamedTuple):
    """`name` picks the message `assumption.unit.<name>`; `factor` gives MPa or cycles."""

    name: str
    factor: float


MPA = Unit("mpa", 1)
CYCLES = Unit("cycles", 1)

_KGF = "(?:kgf?|kp|кгс?)"
_PA = "[pп][aа]"


def _per(force: str, length: str) -> str:
    return rf"{force} ?(?:/ ?(?:{length} ?\^?2|кв\.? ?{length})|[·* ] ?{length}\^?-2)"


_MM = "(?:mm|мм)"
_STRESS = {
    MPA: f"[mм]{_PA}|мра|megapascals?|мегапаскал\\w*|{_per('[nн]', _MM)}|{_per('(?:mn|мн)', '[mм]')}",
    Unit("gpa", 1000): f"[gг]{_PA}|{_per('(?:kn|кн)', _MM)}",
    Unit("kpa", 1e-3): f"[kк]{_PA}",
    Unit("pa", 1e-6): f"{_PA}|{_per('[nн]', '[mм]')}",
    Unit("ksi", 6.894757293168361): f"ksi|kpsi|{_per('kips?', 'in')}",
    Unit("psi", 6.894757293168361e-3): f"psi|{_per('lbf?', 'in')}",
    Unit("kgf_mm2", 9.80665): _per(_KGF, _MM),
    Unit("kgf_cm2", 0.0980665): _per(_KGF, "(?:cm|см)"),
    Unit("dan_mm2", 10): _per("(?:dan|дан)", _MM),
}
_STRESS_PATTERNS = {unit: re.compile(rf"(?<![^\W\d])(?:{form})(?!\w)") for unit, form in _STRESS.items()}

_CYCLE = r"(?:cycles?|cyc|цикл\w*|ц|zykl\w+|lastwechsel|lastspiele?|schwingspiele?|lw|ssp)\.?"
_MULTIPLES = {
    1e3: rf"thousands?|тис\.?|тисяч\w*|тыс\.?|тысяч\w*|tsd\.?|tausend|(?:kilo|k|кіло|кило|к) ?{_CYCLE}|kc|'?000s",
    1e6: rf"millions?|millionen|млн\.?|мільйон\w*|миллион\w*|mio\.?|mill?\.?|mln\.?|(?:mega|m|мега|м) ?{_CYCLE}|mc",
    1e9: r"billions?|млрд\.?|mrd\.?",
}
_MULTIPLE_PATTERNS = {factor: re.compile(rf"(?<!\w)(?:{form})(?!\w)") for factor, form in _MULTIPLES.items()}
_LETTERS = {"k": 1e3, "к": 1e3, "m": 1e6, "м": 1e6}
# The sign of the power is not looked at: N·10⁻³ and N, 10³ both mean thousands, since no life is kept in thousandths.
_POWER = re.compile(
    r"(?<![0-9])(?:10 ?(?:\^|\*\*) ?[({]?[-+]?|10 ?-|1?(?<![a-zа-я])e[-+]?0?|(?<=[·*xх])\ ?10(?=[1-9]))([1-9])(?![0-9])"
    r"|(?<![0-9])1((?:[ ,.]?000){1,3})(?![0-9])"
)
_FREQUENCIES = {
    1.0: r"hz|гц|герц\w*|hertz|cps|1/[sс]|(?:s|с)\^-1",
    1e3: r"khz|кгц",
    1 / 60: r"rpm|cpm|(?:об|цикл\w*|ц|1|r|rev|u|cycles)\.? ?/ ?(?:хв|мин|min)\w*|(?:хв|мин|min)\^?-1|upm",
}
_PER_CYCLE = re.compile(rf"(.+?) ?(?:/|per |за |на |pro |je ) ?{_CYCLE}|(.+?) ?[·* ] ?{_CYCLE}\^?-1")


def stress_unit(text: str) -> Unit | None:
    """The unit that the whole text names."""
    text = fold(text).strip(" .()[]")
    return next((unit for unit, pattern in _STRESS_PATTERNS.items() if pattern.fullmatch(text)), None)


def stress_units_in(text: str) -> list[Unit]:
    text = fold(text)
    return [unit for unit, pattern in _STRESS_PATTERNS.items() if pattern.search(text)]


def power_in(text: str) -> float | None:
    """The power of ten in a heading such as N·10⁻³ or N (×1000)."""
    found = _POWER.search(fold(text))
    return 10.0 ** (int(found[1]) if found[1] else found[2].count("0")) if found else None


def multiple_in(text: str) -> float | None:
    """Thousands or millions, named in words."""
    text = fold(text)
    return next((factor for factor, pattern in _MULTIPLE_PATTERNS.items() if pattern.search(text)), None)


def cycles_factor(text: str) -> float | None:
    """How many cycles the unit that the whole text names holds."""
    text = fold(text).strip(" ()[]")
    bare = re.sub(rf"(?:^| )(?:of )?{_CYCLE}$", "", text)
    if not bare:
        return 1
    if bare in _LETTERS:
        return _LETTERS[bare]
    if _POWER.fullmatch(bare.lstrip("·*xх ")):
        return power_in(bare)
    return next((factor for factor, pattern in _MULTIPLE_PATTERNS.items() if pattern.fullmatch(bare)), None)


def rate_factor(text: str) -> float | None:
    """MPa per cycle in the unit that the whole text names."""
    found = _PER_CYCLE.fullmatch(fold(text))
    unit = found and stress_unit(found[1] or found[2])
    return unit.factor if unit else None


def _named(forms: dict[Meaning, str], text: str) -> Meaning | None:
    """The unit that the whole text names."""
    text = fold(text).strip(" .()[]")
    return next((meaning for meaning, form in forms.items() if re.fullmatch(form, text)), None)


def hertz(text: str) -> float | None:
    """A frequency or a speed of rotation that is typed with its unit."""
    number = read_number(text.strip())
    factor = number and _named(_FREQUENCIES, number.rest)
    if not number or not factor:
        return None
    # No machine turns three times a minute, so "3,000 rpm" is three thousand.
    value = max(number.value("."), number.value(",")) if factor < 1 else number.value()
    return None if number.ambiguous and factor >= 1 and "," in text else scaled(value, factor)
