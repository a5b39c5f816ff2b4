"""What a column's heading says, in Ukrainian, English, Russian or German, or as a symbol."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from fatigue_report.reading.values import units
from fatigue_report.reading.values.outcomes import outcome_in
from fatigue_report.reading.values.words import fold
from fatigue_report.study import StressMeasure

Role = Literal["id", "stress", "cycles", "outcome", "remark", "series", "ratio", "temperature", "count"]
Flag = Literal["failure", "runout", "invalid", "valid"]


@dataclass(frozen=True)
class Heading:
    """Of several columns in one role, that of the highest `rank` is meant. `yes` is what a 1 in the column says."""

    text: str
    role: Role | None = None
    rank: int = 0
    yes: Flag | None = None


def _words(form: str) -> re.Pattern[str]:
    """Matches where no letter stands before; a form that must end there too says so with \\b."""
    return re.compile(rf"(?<![^\W\d])(?:{form})")


_SIGMA = r"(?:σ|sigma|sig|сигма|s|τ|tau)"
_STRESS_SYMBOL = re.compile(
    rf"(?:(?:δ|delta|d|lg|log|ln)(?:10)?[ (]?)?(?:{_SIGMA}|\?) ?(?:a|а|amp|max|макс|o|i|і|nom|ном|n)?(?!\w| ?-1)"
)
_STRESS = re.compile("stress|напруж|напряж|напруг|spannung")
_LOAD = _words(r"load|навантаж|нагруз|last\b|belastung|ampl|амплітуд|амплитуд|розмах|размах|range|schwingbreite")
_OTHER_STRESS = _words(
    r"mean|average|min\b|minim|ratio|limit|strength|ultimate|yield|concentr|intens|residual|strain|modul|step|increm"
    r"|normali[sz]|relative|відносн|относит|bezogen"
    r"|середн|средн|мін\b|мінім|мин\b|миним|коеф|коэф|границ|межа|предел|міцн|прочн|деформ|модул|залишк|остаточ|крок"
    rf"|mittel|unter|verhaeltnis|festigkeit|grenze|dehnung|ε|{_SIGMA} ?(?:m|min|r|в|b|u|т|y|-1|0[.,]2)\b|r[mpe]\b|e\b"
)
_MEASURES: dict[StressMeasure, re.Pattern[str]] = {
    "range": re.compile(rf"range|розмах|размах|schwingbreite|(?<!\w)(?:(?:δ|delta ?|d){_SIGMA}|2 ?{_SIGMA} ?[aа])\b"),
    "amplitude": re.compile(
        rf"ampl|амплітуд|амплитуд|ausschlag|alternating|±|(?<!\w)(?:{_SIGMA}|stress) ?(?:[aа]|amp)\b"
    ),
    "maximum": re.compile(rf"max|макс|найбільш|наибольш|peak|oberspannung|(?<!\w){_SIGMA} ?o\b"),
}
_CYCLES = re.compile(
    r"cycles|цикл(?:ів|ов|и|ы|ах)\b|довговічн|долговечн|напрацюв|наработк|(?<![a-z])(?:life(?:time)?|lives|reversals)\b"
    r"|spiel|zyklen|lastwechsel|lebensdauer"
)
_CYCLES_SYMBOL = re.compile(
    r"(?:(?:lg|log|ln) ?(?:10)?[ (]?|2 ?)?(?:n ?(?:f|i|і|p|р|b|ц)?|cycle|цикл|cyc)(?![^\W\dxх])"
)
_OTHER_CYCLES = _words(
    r"base\b|баз[аиыо]|limit|mean|average|median|середн|средн|mittel|grenz|predict|calc|розрах|расч|freq|частот"
    r"|per\b|planned|target|start|початк|начал|counter|лічильн|счетчик|r\b"
)
_OTHER_UNIT = re.compile(
    r"[,(\[/] ?(?:k?n|к?н|k?n ?[·*]? ?m|к?н ?[·*]? ?м|kgf?|кгс?|lbf?|kips?|%|mm|мм|bar|h|hrs?|hours|год|ч|s|sec|с|min"
    r"|хв|мин|blocks?|блок\w*|days?|km|км|hz|гц|rpm|v|в)\.?(?:[)\]]|$)| (?:kn|кн|hours)$"
)
_ID = re.compile(
    r"(?:#|no\b|nr\b|n°|n ?[пз]/п|[пз]/п|id\b|номер|ном\.|num(?:ber)?$|nummer|lfd|index|шифр|маркув|маркир|познач|код"
    r"|(?:specimen|sample|coupon|spec|test)(?:$| ?(?:id|no|nr|num|name|code|label|#))"
    r"|зразок|образец|probe(?:$| |-|nn|nb|n-)|versuch(?:$|sn))"
)
_OUTCOME = _words(
    r"outcome|status|result|censor(?:ing)?\b|cens\b|результат|статус|підсумок|исход|ergebnis|ausgang|befund"
)
_REMARK = _words(
    r"remark|comment|notes?\b|observ|приміт|примеч|комент|коммент|зауваж|bemerk|anmerk|kommentar|notiz"
    r"|(?:failure|fracture) (?:loc|mode|site|origin|type)"
    r"|(?:місце|место|характер|вид) (?:руйн|разр|злам|излом)|bruch(?:ort|lage)"
)
_OTHER_ROLES: dict[Role, re.Pattern[str]] = {
    "series": re.compile(
        r"(?:(?:no|номер) )?(?:series|serie|сері[яї]|сери[яи])\b|material$|матері?и?ал$|марка|werkstoff|reihe|data ?set"
    ),
    "ratio": re.compile(r"r(?: ?ratio| ?value)?$|(?:stress|load) ?ratio|(?:коеф|коэф).* асимм?етр|spannungsverh"),
    "temperature": re.compile(r"(?:test )?temp|темп|t\W*°"),
    "count": re.compile(
        r"(?:count|qty|quantity|weight|anzahl|(?:кількість|количество|число)(?: зразків| образцов)?)$"
        r"|(?:number|no\.?) of spec"
    ),
}
_LONGEST = 200


def _spelt(text: str) -> str:
    """Folded, with the words of StressAmplitude parted."""
    return fold(re.sub(r"(?<=[a-z]{2})(?<!da)(?=[A-Z])", " ", text[:_LONGEST]))


def measure_in(text: str) -> StressMeasure | None:
    text = _spelt(text)
    if re.search("double ampl|подвійна ампл|двойная ампл|doppelampl", text):
        return "range"
    return next((measure for measure, pattern in _MEASURES.items() if pattern.search(text)), None)


def logarithm_in(text: str) -> Literal["lg", "ln"] | None:
    found = re.search(r"(?<![^\W\d])(?:(ln)|lg|log(?:10|arithm)?|логарифм\w*)(?=\W|$|n|σ|s\b)", _spelt(text))
    return None if not found else "ln" if found[1] else "lg"


def counts_reversals(text: str) -> bool:
    return bool(re.search(r"reversals|півцикл|полуцикл|(?<!\w)2 ?nf?\b", _spelt(text)))


def stress_units(text: str) -> list[units.Unit]:
    return units.stress_units_in(_spelt(text))


def has_other_unit(text: str) -> bool:
    """A force, a length or a time: no stress or life can be had from it."""
    spelt = _spelt(text)
    # In "Cycles (N)" and "Stress, S" the letter is the quantity's symbol.
    symbol = r"[,(\[] ?" + ("n" if _CYCLES.search(spelt) or _CYCLES_SYMBOL.match(spelt) else "s") + r"(?:[)\]]|$)"
    return not stress_units(text) and bool(_OTHER_UNIT.search(re.sub(symbol, "", spelt)))


def is_counter_start(text: str) -> bool:
    spelt = _spelt(text)
    return bool(_CYCLES.search(spelt) and re.search("start|initial|початк|начал|anfang", spelt))


def is_qualified(text: str) -> bool:
    """Whether something stands where a unit would."""
    return bool(re.search(r"[,(\[/%]", text))


def is_unit(text: str) -> bool:
    return bool(units.stress_unit(text) or (text.strip("()[] ") and units.cycles_factor(text)))


def _stress_rank(text: str, spelt: str) -> int:
    unit = bool(stress_units(text))
    if _OTHER_STRESS.search(spelt) or has_other_unit(text):
        return 0
    if _STRESS.search(spelt) or (_STRESS_SYMBOL.match(spelt) and not spelt.startswith("s/n")):
        return 1 if logarithm_in(text) else 4 + unit
    return 2 * bool(_LOAD.search(spelt)) + unit


def _cycles_rank(text: str, spelt: str) -> int:
    if _OTHER_CYCLES.search(spelt) or has_other_unit(text):
        return 0
    if _CYCLES.search(spelt) or _CYCLES_SYMBOL.match(spelt) or units.multiple_in(spelt):
        if logarithm_in(text) or counts_reversals(text) or text == "n":
            return 1
        if re.search("initiat|зародж|зарожд|появ", spelt):
            return 2
        return 3 if spelt == "n" else 4
    return 0


def _flag(spelt: str) -> Flag | None:
    if re.fullmatch(
        r"(?:is )?(?:valid|validity|included?|used?|врахов\w+|учит\w+|дійсний|действителен|gueltig|залік|зачет)\W*",
        spelt,
    ):
        return "valid"
    # The key "(1 = yes, 0 = no)" is no part of the name.
    name = re.sub(r"[(,\[].*", "", spelt).strip(" ?")
    word = outcome_in(name) if len(name) > 1 and name not in ("база", "base") else None
    return "failure" if name == "event" else word if word in ("failure", "runout", "invalid") else None


@lru_cache(maxsize=4096)
def heading(text: str) -> Heading:
    spelt = _spelt(text).removeprefix("# ")
    for role, pattern in _OTHER_ROLES.items():
        if pattern.match(spelt):
            return Heading(text, role, 1)
    of_cycles = _CYCLES.search(spelt) and not stress_units(text)
    if of_cycles:
        rank = _cycles_rank(text, spelt)
        return Heading(text, "cycles" if rank else None, rank)
    if _ID.match(spelt) and not outcome_in(spelt) and not stress_units(text):
        return Heading(text, "id", 2 if re.search("spec|sample|зраз|образ|probe|id|шифр|марк", spelt) else 1)
    if rank := _stress_rank(text, spelt):
        return Heading(text, "stress", rank)
    if not stress_units(text) and (rank := _cycles_rank(text, spelt)):
        return Heading(text, "cycles", rank)
    if _REMARK.search(spelt):
        return Heading(text, "remark", 1)
    if re.search(r"date|time|дата|час\b|время|datum|zeit|load|force|зусилля", spelt):
        return Heading(text)
    if _flag(spelt) or _OUTCOME.search(spelt) or outcome_in(spelt) == "unclear":
        return Heading(text, "outcome", 1, _flag(spelt))
    return Heading(text)
