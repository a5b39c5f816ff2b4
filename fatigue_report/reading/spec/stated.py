"""Conditions and strengths as a laboratory states them: a range, a tolerance, another unit, or "not determined"."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from pydantic import ValidatorFunctionWrapHandler, WrapValidator

from fatigue_report.reading.values import units
from fatigue_report.reading.values.numbers import read_number, scaled
from fatigue_report.reading.values.words import fold
from fatigue_report.study import Stated


class Unit(NamedTuple):
    """A value in it is `factor`·value + `offset` in the usual unit."""

    pattern: str
    factor: float = 1
    offset: float = 0


# The usual unit of each comes first.
_FREQUENCY = {
    "hz": Unit("hz|гц"),
    "khz": Unit("khz|кгц", 1000),
    "rpm": Unit(r"rpm|(?:об|u|r|rev)\.? ?/ ?(?:хв|мин|min)\.?", 1 / 60),
    "cpm": Unit(r"cpm|(?:1|цикл\w*|ц|cycles?)\.? ?/ ?(?:хв|мин|min)\.?|(?:хв|мин|min)\^?-1", 1 / 60),
}
_TEMPERATURE = {
    "celsius": Unit("[°o]? ?[cс]|°"),
    "kelvin": Unit("[kк]", 1, -273.15),
    "fahrenheit": Unit("°? ?f", 5 / 9, -160 / 9),
}
_HUMIDITY = {"percent": Unit("%(?: ?rh)?")}
_STRESS = {"mpa": Unit("")}

_UNDETERMINED = re.compile(
    r"не ?(?:визнач|вимір|контрол|нормує|определ|измер|відом|извест)\w*|н/[двз]|нема\w* даних|нет данных|-"
    r"|not (?:determined|measured|recorded|controlled|known)|unknown|n/[ad]|n\.[ad]\.|nicht (?:bestimmt|gemessen)"
)
_ROOM = re.compile(r"(?:кімнатна|комнатная|room|ambient)(?: температура| temperature)?|raumtemperatur|rt")
_FORMS = {
    "tolerance": r"\(?(.+?) ?(?:±|\+/?-) ?(.+?)(?:\)(.*))?",
    "range": r"(?:(?:від|от|from|von) |\()?(.+?) ?(?:\.{2,3}|÷|(?<=[^e( ]) ?-| (?:до|to|bis) ) ?(.+?)(?:\)(.*))?",
    "at_least": r"(?:≥|>=|не менше(?: ніж)?|не менее|at least|min\.?) ?(.+)()()",
    "at_most": r"(?:≤|<=|не більше(?: ніж)?|не более|до|at most|up to|max\.?) ?(.+)()()",
    "value": "(.+)()()",
}


def _stated(typed: str, known: Mapping[str, Unit]) -> Stated | None:
    text = fold(typed)
    if _UNDETERMINED.fullmatch(text):
        return Stated(typed=typed, form="undetermined")
    if known is _TEMPERATURE and _ROOM.fullmatch(text):
        return Stated(typed=typed, form="room")
    for form, pattern in _FORMS.items():
        if (found := re.fullmatch(pattern, text)) and (stated := _measured(typed, form, found, known)):
            return stated
    return None


def _measured(typed: str, form: Any, found: re.Match[str], known: Mapping[str, Unit]) -> Stated | None:
    parts = [read_number(part.strip()) for part in found.groups()[:2] if part]
    sound = [part for part in parts if part and not part.ambiguous]
    named = {part.rest for part in sound if part.rest} | {(found[3] or "").strip()} - {""}
    if len(sound) < len(parts) or len(named) > 1:
        return None
    numbers, word = [part.value() for part in sound], next(iter(named), "")
    name = next((name for name, unit in known.items() if not word or re.fullmatch(unit.pattern, word)), None)
    if known is _STRESS and (stress := units.stress_unit(word)):
        name, numbers = "mpa", [scaled(number, stress.factor) for number in numbers]
    if name is None or (form == "range" and numbers[0] >= numbers[1]) or (form == "tolerance" and numbers[1] < 0):
        return None
    middle = sum(numbers) / 2 if form == "range" else numbers[0]
    # One end of an open range is no value to compute with.
    nominal = None if form.startswith("at_") else round(middle * known[name].factor + known[name].offset, 9)
    return Stated(typed=typed, form=form, numbers=tuple(numbers), unit=name, nominal=nominal)


def _or_stated(known: Mapping[str, Unit]) -> WrapValidator:
    def read(value: object, plain: ValidatorFunctionWrapHandler) -> object:
        stated = _stated(value, known) if isinstance(value, str) and len(value) < 100 else None
        if stated is None:
            return plain(value)
        nominal = None if stated.nominal is None else plain(stated.nominal)
        return nominal if stated.form == "value" and stated.unit == next(iter(known)) else stated

    return WrapValidator(read, json_schema_input_type=float | str)


FREQUENCY, TEMPERATURE, HUMIDITY, STRENGTH = map(_or_stated, (_FREQUENCY, _TEMPERATURE, _HUMIDITY, _STRESS))


def separated(values: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Stated]]:
    """Dumped keys with each stated quantity as its nominal value; and those quantities."""
    stated = {key: Stated(**value) for key, value in values.items() if isinstance(value, dict) and "typed" in value}
    return {**values, **{key: one.nominal for key, one in stated.items()}}, stated
