"""What a column's heading says, in Ukrainian, English, Russian or German, or as a symbol."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, cast

from fatigue_report.reading.values import column_words as words
from fatigue_report.reading.values import units
from fatigue_report.reading.values.column_words import Role
from fatigue_report.reading.values.outcomes import outcome_in
from fatigue_report.reading.values.words import fold
from fatigue_report.study import StressMeasure

Flag = Literal["failure", "runout", "invalid", "valid"]


@dataclass(frozen=True)
class Heading:
    """Of several columns in one role, that of the highest `rank` is meant. `yes` is what a 1 in the column says."""

    text: str
    role: Role | None = None
    rank: int = 0
    yes: Flag | None = None


_LONGEST = 200


def _spelt(text: str) -> str:
    """Folded, with the words of StressAmplitude parted."""
    return fold(re.sub(r"(?<=[a-z]{2})(?<!da)(?=[A-Z])", " ", text[:_LONGEST]))


def measure_in(text: str) -> StressMeasure | None:
    spelt = _spelt(text)
    return next((cast("StressMeasure", name) for name, form in words.MEASURES.items() if form.search(spelt)), None)


def logarithm_in(text: str) -> Literal["lg", "ln"] | None:
    found = re.search(r"(?<![^\W\d])(?:(ln)|lg|log(?:10|arithm)?|логарифм\w*)(?=\W|$|n|σ|s\b)", _spelt(text))
    return None if not found else "ln" if found[1] else "lg"


def says(form: re.Pattern[str], text: str) -> bool:
    return bool(form.search(_spelt(text)))


def stress_units(text: str) -> list[units.Unit]:
    return units.stress_units_in(_spelt(text))


def has_other_unit(text: str) -> bool:
    """A force, a length or a time, and so neither a stress nor a number of cycles."""
    spelt = _spelt(text)
    # In "Cycles (N)" and "Stress, S" the letter is the quantity's symbol.
    of_life = words.CYCLES.search(spelt) or words.CYCLES_SYMBOL.match(spelt)
    symbol = r"[,(\[] ?" + ("n" if of_life else "s") + r"(?:[)\]]|$)"
    return not stress_units(text) and bool(words.OTHER_UNIT.search(re.sub(symbol, "", spelt)))


def is_qualified(text: str) -> bool:
    """Whether something stands where a unit would."""
    return bool(re.search(r"[,(\[/%]", text))


def is_unit(text: str) -> bool:
    if not text.strip("()[] "):
        return False
    # N alone is the life, and S the stress.
    other = (len(text) > 1 or text in "Нчh") and (units.load_unit(text) or units.time_unit(text))
    return bool(units.stress_unit(text) or units.cycles_factor(text) or other)


def _loading(text: str, spelt: str) -> Heading | None:
    """A stress, a force or a moment."""
    unit, force = bool(stress_units(text)), units.load_unit_in(spelt)
    named = words.STRESS.search(spelt) or (words.STRESS_SYMBOL.match(spelt) and not spelt.startswith("s/n"))
    vague = words.LOAD.search(spelt)
    of_force = not unit and (
        words.FORCE.search(spelt) or (force and (named or vague or words.FORCE_SYMBOL.match(spelt)))
    )
    if unit and words.FATIGUE_STRENGTH.search(spelt):
        return Heading(text, "stress", 5 if named else 2)
    if words.OTHER_STRESS.search(spelt):
        role = next((role for role, form in words.COMPANIONS.items() if form.search(spelt)), None)
        symbol = re.match(r"(?:σ|s|sigma|[fp]) ?m(?:in|ean)?\b", spelt)
        return Heading(text, role, 1) if role and (named or vague or of_force or unit or symbol) else None
    if of_force:
        return Heading(text, "load", 3 + bool(force))
    if has_other_unit(text):
        return None
    rank = (1 if logarithm_in(text) else 4 + unit) if named else 2 * bool(vague) + unit
    return Heading(text, "stress", rank) if rank else None


def _life(text: str, spelt: str) -> Heading | None:
    """Cycles, a duration, or a counter's reading. Of a counter, the first reading has the rank 0."""
    named = words.CYCLES.search(spelt) or words.CYCLES_SYMBOL.match(spelt)
    time, first = units.time_unit_in(spelt), words.START.search(spelt)
    reading = words.READING.search(spelt) and (first or words.END.search(spelt))
    if (
        words.COUNTER.search(spelt)
        or reading
        or (first and (words.CYCLES.search(spelt) or (time and words.DURATION.search(spelt))))
    ):
        return Heading(text, "counter", 0 if first else 1)
    if words.OTHER_CYCLES.search(spelt):
        return None
    if time and (named or words.DURATION.search(spelt)):
        return Heading(text, "duration", 1 + bool(named or words.TO_FAILURE.search(spelt)))
    if words.REVOLUTIONS.search(spelt) and not named:
        return Heading(text, "cycles", 1)
    if has_other_unit(text) or not (named or units.multiple_in(spelt)):
        return None
    if logarithm_in(text) or words.REVERSALS.search(spelt) or text == "n":
        return Heading(text, "cycles", 1)
    return Heading(text, "cycles", 2 if words.TO_CRACK.search(spelt) else 3 if spelt == "n" else 4)


def _flag(spelt: str) -> Flag | None:
    if words.VALIDITY.fullmatch(spelt):
        return "valid"
    # The key "(1 = yes, 0 = no)" is no part of the name.
    name = re.sub(r"[(,\[].*", "", spelt).strip(" ?")
    word = outcome_in(name) if len(name) > 1 and name not in ("база", "base") else None
    return "failure" if name == "event" else word if word in ("failure", "runout", "invalid") else None


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    spelt, stressed = _spelt(text).removeprefix("# "), bool(stress_units(text))
    if role := next((role for role, form in words.ROLES.items() if form.match(spelt) and not stressed), None):
        return Heading(text, role, 1)
    if words.PROPERTY.match(spelt):
        return Heading(text, "property")
    if units.hertz_factor_in(spelt) and not re.search(r"\d\d", spelt):
        return Heading(text, "frequency", 1)
    if (words.CYCLES.search(spelt) or words.COUNTER.search(spelt)) and not stressed:
        return _life(text, spelt) or Heading(text)
    if words.ID.match(spelt) and not (outcome_in(spelt) or stressed or words.INCIDENTAL.search(spelt)):
        return Heading(text, "id", 2 if words.NAMES_A_SPECIMEN.search(spelt) else 1)
    if found := _loading(text, spelt) or (None if stressed else _life(text, spelt)):
        return found
    if words.REMARK.search(spelt):
        return Heading(text, "remark", 1)
    if size := next((size for size, form in words.SIZES.items() if form.search(spelt) and "%" not in spelt), None):
        return Heading(text, size, 1)
    if words.INCIDENTAL.search(spelt):
        return Heading(text, "incidental")
    stated = _flag(spelt) or words.OUTCOME.search(spelt) or outcome_in(spelt) == "unclear"
    if stated and not (stressed or words.LOAD.search(spelt)):
        return Heading(text, "outcome", 1, _flag(spelt))
    return Heading(text)


def heading_row(texts: list[str]) -> list[Heading]:
    """What each heading says among its neighbours."""
    found = [heading(text) for text in texts]
    if len(words.ELEMENTS.intersection(texts) - {"S", "N"}) < 3:
        return found
    plain = {one.role for one in found if one.text not in words.ELEMENTS}
    kept = {symbol for symbol, role in (("S", "stress"), ("N", "cycles")) if role not in plain}
    return [Heading(one.text, "property") if one.text in words.ELEMENTS - kept else one for one in found]
