"""Outcomes as people type them, alone in a cell or within a remark."""

import re
from functools import lru_cache
from typing import Literal

from fatigue_report.reading.values.words import fold

# A stopped test may be a run-out or a spoilt one. "unclear" is a text that says two things.
Word = Literal["failure", "runout", "invalid", "stopped", "unclear"]

_ALONE: dict[Word, str] = {
    "failure": r"f|fr|frac|р|разр|руйн|зруйн|n\.? ?i\.? ?o|nicht (?:i\. ?o|in ordnung)",
    "runout": r"r ?[/.]? ?o|dnf|nf|dl|н ?[/.]? ?р|база|base|ціл(?:ий|і)|цел(?:ый|ые)?|intact|pass(?:ed)?|cens|→|->|>|≥"
    r"|i\.? ?o|in ordnung|o\. ?b",
    "invalid": r"void|grips?|excluded?|rejected|ignored?|omit(?:ted)?|захват|einspannung",
}
_FAILURE = (
    r"(?:з|по)?руйн\w*|з?лам\w*|злом\w*|поломк\w*|тріщин\w*|тріснув|разруш\w*|разр|излом\w*|слома\w*|трещин\w*"
    r"|fail(?:s|ed|ures?)?|fractur\w*|broken?|break(?:age)?|crack(?:s|ed)?|ruptured?"
    r"|bruch|brueche|(?:dauer|ermuedungs|schwing)bruch|gebrochen|ausfall|ausfaelle|ausgefallen|anriss|riss|versag\w*"
)
_RUNOUT = (
    r"run ?-?outs?|ran out|r/o|ro|dnf|н/р|surviv\w*|censored|durchlae?ufer|durchgelaufen"
    r"|вистоя\w*|витрима\w*|выстоя\w*|выдержа\w*|(?:пройшов|досяг(?:нуто)?|прошел|достиг) баз\w+"
)
_GRIP = r"(?:захват|захоплен|затискач|зажим)\w*"
_INVALID = (
    rf"брак|з?абракован\w*|бракован\w*|недійсн\w*|недействител\w*|(?:[ув]|по|біля|возле|около) {_GRIP}"
    r"|не ?(?:зарахов|врахов|залік|засчит|зачт|зачет|учит|учт)\w*|(?:вилуч|виключ|исключ|анульов|аннулиров)[еа]н\w*"
    r"|invalid\w*|not valid|disregard\w*|discard\w*|(?:not|don't|do not) (?:be )?(?:count|us|includ)(?:ed?)?"
    r"|(?:test|result|specimen) (?:void|excluded|rejected)|excluded from \w+"
    r"|grip(?:ping)? ?(?:fail\w*|fracture|break\w*)|(?:in|at|inside|within) (?:the )?(?:\w+ )?(?:grip|clamp|jaw)s?"
    r"|ungueltig|einspannbruch|(?:in|an) (?:der )?einspann\w+|im einspannbereich|verworfen"
    r"|nicht (?:(?:ge|be|ausge)wertet|(?:be)?werten|beruecksichtig\w+|gueltig)"
)
_STOPPED = (
    r"знят\w*|зупин\w*|триває|снят\w*|останов\w*|stop(?:ped)?|suspen\w+|aborted|interrupted|running|in progress"
    r"|abbruch|abgebrochen"
)
_OF_THE_RIG = r"(?:power|machine|pump|sensor) failure|(?:поломк|злам)\w* (?:машин|установ|привод)\w+"
# The run-out of a shaft, and «брак» in its other sense, a lack.
_OTHER_SENSE = (
    r"(?:radial|axial|spindle|total) run ?-?out|run ?-?out (?:of )?[\d.,]+ ?(?:mm|[uμµ]m)"
    r"|брак (?:мастил|змащ|охолодж|живлен|електро|часу|даних)\w*"
)
_AGAIN = re.compile(r"re-?test|previous|повторн|erneut|hochgesetzt")
_RETESTED = re.compile(r"re-?(?:tested|loaded|used)|retest of|повторно|донавантаж|догруж|erneut|hochgesetzt|wiederverw")
_NOT = r"(?:(?:не|без|немає|нет|no|not|non|without|didn't|never|kein\w*|ohne|nicht)[ -](?:\w+ ){0,1}?|не|un|non)"
_ABSENT = r" (?:не (?:вияв|відбу|бу|обнаруж|произош|бы|зафікс|наста)\w*|немає|нема|нет|відсутн\w*|отсутств\w*|not \w+)"


def _pattern(form: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{form})(?!\w)")


# Each phrase is taken out of the text once it is found, so negations stand first.
_PHRASES: tuple[tuple[re.Pattern[str], Word | None], ...] = (
    (_pattern(rf"(?:не|not|nicht|no) (?:{_INVALID})|{_OF_THE_RIG}|{_OTHER_SENSE}"), None),
    (_pattern(_INVALID), "invalid"),
    (_pattern(rf"{_NOT}(?:{_RUNOUT})"), "failure"),
    (_pattern(rf"{_NOT}(?:{_FAILURE})|(?:{_FAILURE}){_ABSENT}"), "runout"),
    (_pattern(_RUNOUT), "runout"),
    (_pattern(_FAILURE), "failure"),
    (_pattern(_STOPPED), "stopped"),
)
_YES = re.compile(r"1|y(?:es)?|true|так|да|ja?|[+xх·✓✔]|істина|истина|wahr")
_NO = re.compile(r"0|no?|false|ні|нет|nein|-|хибність|ложь|falsch")
_STATIC = re.compile(
    r"(?:quasi[- ]?|квазі|квази)?(?:static|statisch\w*|статик\w|статич\w+|monotonic)(?: \w+){0,2}"
    r"|tensile(?: test)?|zugversuch|uts|ucs"
)
_LONGEST, _LONGEST_ALONE = 500, 16


def _alone(text: str) -> Word | None:
    if len(text) > _LONGEST_ALONE:
        return None
    return next((word for word, form in _ALONE.items() if re.fullmatch(form, text.strip(" .!()"))), None)


@lru_cache(maxsize=4096)
def outcome_in(text: str) -> Word | None:
    text = fold(text[:_LONGEST])
    if word := _alone(text):
        return word
    found = {_alone(re.split("[,;:(]", text)[0])}
    for pattern, word in _PHRASES:
        text, count = pattern.subn("|", text)
        if count:
            found.add(word)
    if "invalid" in found:
        return "invalid"
    # "Retest of a run-out" tells of an earlier test.
    if "runout" in found and ("failure" in found or _AGAIN.search(text)):
        return "unclear"
    order: tuple[Word, ...] = ("runout", "failure", "stopped")
    return next((word for word in order if word in found), None)


def is_outcome(text: str) -> bool:
    """Whether the text is an outcome and little else."""
    return len(text) < 30 and text.count(" ") < 3 and not re.search(r"[\d,;\t|]", text) and bool(outcome_in(text))


def is_static(text: str) -> bool:
    return len(text) < 40 and bool(_STATIC.fullmatch(fold(text)))


def tells_of_retest(text: str) -> bool:
    return bool(_RETESTED.search(fold(text[:_LONGEST])))


def flag(text: str) -> bool | None:
    """Yes or no, which only a column's heading can turn into an outcome."""
    text = fold(text).rstrip(".")
    text = re.sub(r"(?<=^[01])[.,]0+(?:e\+?0+)?$", "", text)
    return True if _YES.fullmatch(text) else False if _NO.fullmatch(text) else None
