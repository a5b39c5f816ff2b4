"""Units of stress, load, life, size and loading rate, in Ukrainian, English, Russian and German."""

import re
from typing import NamedTuple, TypeVar

from fatigue_report.reading.values.numbers import scaled
from fatigue_report.reading.values.words import fold

Meaning = TypeVar("Meaning")


class Unit(NamedTuple):
    """`name` picks the message `assumption.unit.<name>`; `factor` gives MPa or cycles."""

    name: str
    factor: float


class Load(NamedTuple):
    """A unit of force, whose `factor` gives N, or of moment, whose factor gives N·mm."""

    symbol: str
    factor: float
    moment: bool = False


MPA = Unit("mpa", 1)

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

_G, _LBF = 9.80665, 4.4482216152605
_BY = r"\.? ?[-·*x]? ?"
# Moments stand first, since each begins with a force.
_LOADS = {
    Load("N·mm", 1, True): f"[nн]{_BY}{_MM}",
    Load("N·m", 1e3, True): f"[nн]{_BY}[mм]",
    Load("kN·m", 1e6, True): f"(?:kn|кн){_BY}[mм]",
    Load("kgf·mm", _G, True): f"{_KGF}{_BY}{_MM}",
    Load("kgf·cm", 10 * _G, True): f"{_KGF}{_BY}(?:cm|см)",
    Load("kgf·m", 1e3 * _G, True): f"{_KGF}{_BY}[mм]",
    Load("lbf·in", 25.4 * _LBF, True): f"lb[fs]?{_BY}in|in{_BY}lb[fs]?",
    Load("lbf·ft", 304.8 * _LBF, True): f"lb[fs]?{_BY}ft|ft{_BY}lb[fs]?",
    Load("kN", 1e3): "k ?n|к ?н|kilonewtons?",
    Load("MN", 1e6): "mn|мн",
    Load("kgf", _G): _KGF,
    Load("tf", 1e3 * _G): "tf|тс",
    Load("lbf", _LBF): "lb[fs]?|pounds?",
    Load("kip", 1e3 * _LBF): "kips?",
    Load("N", 1): r"[nн]|newtons?|ньютон\w*",
}
_TIMES = {
    Unit("hours", 3600): r"h|hrs?|hours?|год(?:ин\w*)?|ч|час(?:ов|ы|ах)|std|stunden?",
    Unit("minutes", 60): r"min|mins|minute[sn]?|хв(?:илин\w*)?|мин(?:ут\w*)?",
    Unit("seconds", 1): r"s|secs?|seconds?|с|сек(?:унд\w*)?|sek(?:unden)?",
}
_LENGTHS = {1.0: _MM, 10.0: "cm|см", 1e3: "[mм]", 25.4: 'in|inch(?:es)?|"'}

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
    if re.search(r"[·*xх] ?100(?![0-9]| ?0)", fold(text)):
        return 100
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
    if bare.lstrip("·*xх ") == "100":
        return 100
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


def _ending(forms: dict[Meaning, str], heading: str) -> Meaning | None:
    """The unit that follows a quantity's name in a heading."""
    text = fold(heading)
    parts = (rf"(?<=.)(?:[,(\[/] ?| (?:in |[ув] )?)(?:{form})\.?(?: ?[,)\](]|$)" for form in forms.values())
    return next((meaning for meaning, part in zip(forms, parts, strict=True) if re.search(part, text)), None)


def load_unit(text: str) -> Load | None:
    return _named(_LOADS, text)


def load_unit_in(heading: str) -> Load | None:
    return None if stress_units_in(heading) else _ending(_LOADS, heading)


def time_unit(text: str) -> Unit | None:
    return _named(_TIMES, text)


def time_unit_in(heading: str) -> Unit | None:
    hours = Unit("hours", 3600) if re.match(r"hours|години|часы|stunden", fold(heading)) else None
    return None if hertz_factor_in(heading) and not re.search(r"\d", heading) else hours or _ending(_TIMES, heading)


def length_factor(text: str) -> float | None:
    """Millimetres in the unit that the whole text names."""
    return _named(_LENGTHS, text)


def length_factor_in(heading: str) -> float | None:
    return _ending(_LENGTHS, re.sub(r"\^?2(?=\W*$)", "", fold(heading)))


def hertz_factor(text: str) -> float | None:
    return _named(_FREQUENCIES, text)


def hertz_factor_in(heading: str) -> float | None:
    return hertz_factor(heading) or _ending(_FREQUENCIES, heading)


def frequencies_in(text: str) -> set[float]:
    """In Hz, those that a title or a note gives with their unit, before the number or after it."""
    number, found = r"(\d{1,3}(?: \d{3})+|\d+(?:[.,]\d\d?)?)", set()
    for factor, form in _FREQUENCIES.items():
        for pair in re.findall(
            rf"(?<![\d.,-]){number} ?(?:{form})(?!\w)|(?<!\w)(?:{form})[)\]:]* {number}$", fold(text)
        ):
            found.add(scaled(float("".join(pair).replace(" ", "").replace(",", ".")), factor))
    return found - {0}


def spelling(unit: Unit) -> str:
    """A unit of stress as a spec would name it."""
    special = {"mpa": "MPa", "gpa": "GPa", "kpa": "kPa", "pa": "Pa", "dan_mm2": "daN/mm2"}
    return special.get(unit.name, unit.name.replace("_", "/"))
