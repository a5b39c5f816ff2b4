"""The words and symbols of columns' headings in Ukrainian, English, Russian and German, as folded text."""

import re
from typing import Literal

Size = Literal["diameter", "width", "thickness", "area", "arm"]
Condition = Literal["series", "material", "type", "property", "ratio", "temperature"]
Role = (
    Literal["id", "stress", "load", "minimum", "mean", "cycles", "duration", "counter", "frequency"]
    | Literal["outcome", "remark", "count", "incidental"]
    | Size
    | Condition
)


def _words(form: str) -> re.Pattern[str]:
    """Matches where no letter stands before; a form that must end there too says so with \\b."""
    return re.compile(rf"(?<![^\W\d])(?:{form})")


_SIGMA = r"(?:σ|sigma|sig|сигма|s|τ|tau)"
_END = r"(?: ?[,(\[].*)?$"
_NUMBER = r"(?:no|nr|id|number|code|name|type|#)\.?"

STRESS_SYMBOL = re.compile(
    rf"(?:(?:δ|delta|d|lg|log|ln)(?:10)?[ (]?)?(?:{_SIGMA}|\?) ?(?:a|а|amp|max|макс|o|i|і|nom|ном|n|eq)?(?!\w| ?-1)"
)
STRESS = re.compile("stress|напруж|напряж|напруг|spannung")
LOAD = _words(
    r"load|навантаж|нагруз|last\b|oberlast|belastung|ampl|амплітуд|амплитуд|розмах|размах|range|schwingbreite"
)
FORCE = re.compile(r"force|kraft|moment|torque|зусилл|усили|\bсил[аи]\b|момент|вантаж\b|вантажу|\bгруз")
MOMENT = re.compile("moment|torque|момент")
FORCE_SYMBOL = re.compile(r"(?:δ|d|delta ?)?[fpрmмtq] ?(?:a|а|amp|max|макс|o|b|t|кр|зг)?(?!\w)")
FATIGUE_STRENGTH = re.compile(r"fatigue (?:stress\W*)?strength|zeitfestigkeit|втомна міцн|усталостная прочн")
OTHER_STRESS = _words(
    r"mean|average|min\b|minim|ratio|limit|strength|ultimate|yield|concentr|intens|residual|strain|modul|step|increm"
    r"|normali[sz]|relative|відносн|относит|bezogen|cluster|relie[fv]|proof|static|^uts|index|(?:number|no|nr|id)\W*$|номер"
    r"|середн|средн|мін\b|мінім|мин\b|миним|коеф|коэф|границ|межа|предел|міцн|прочн|деформ|модул|залишк|остаточ|крок"
    r"|mittel|unter|verhaeltnis|\w*festigkeit|\w*grenze|dehnung"
    rf"|ε|{_SIGMA} ?(?:m|min|r|в|b|u|т|y|-1|0[.,]2)\b|r[mpe]\b|e\b"
)
# The other end of the cycle, and its middle, from which the stress ratio follows.
COMPANIONS: dict[Role, re.Pattern[str]] = {
    "minimum": _words(rf"min\b|minim|мін\b|мінім|мин\b|миним|unter(?:spann|last)|(?:{_SIGMA}|[fp]) ?(?:min|мін|мин)\b"),
    "mean": _words(rf"mean|середн|средн|mittel(?:spann|last)|{_SIGMA} ?m\b"),
}
MEASURES = {
    "range": re.compile(
        rf"range|розмах|размах|schwingbreite|(?<!\w)(?:(?:δ|delta ?|d)(?:{_SIGMA}|[fp])|2 ?{_SIGMA} ?[aа])\b"
        "|double ampl|подвійна ампл|двойная ампл|doppelampl"
    ),
    "amplitude": re.compile(
        rf"ampl|амплітуд|амплитуд|ausschlag|alternating|±|(?<!\w)(?:{_SIGMA}|stress|[fpm]) ?(?:[aа]|amp)\b"
    ),
    "maximum": re.compile(rf"max|макс|найбільш|наибольш|peak|oberspannung|oberlast|(?<!\w){_SIGMA} ?o\b"),
}
# Where these differ from one block of rows to another, so does the material.
PROPERTY = re.compile(
    r"[uy]ts\b|ys\b|(?:ultimate|tensile|yield)(?: tensile)? str|.*proof stress|r ?m\b|r ?p ?0|zugfestigkeit"
    r"|streckgrenze|σ ?[вbт]\b|(?:границя|межа|предел) (?:міцн|плинн|прочн|текуч)"
)
# Beside their like, S, Si, Sn, N, Ni and Nb are a composition.
ELEMENTS = {"Al", "C", "Co", "Cr", "Cu", "Fe", "Mg", "Mn", "Mo", "N", "Nb", "Ni", "S", "Si", "Sn", "Ti", "V", "W", "Zn"}

CYCLES = re.compile(
    r"cycles|цикл(?:ів|ов|и|ы|ах)\b|довговічн|долговечн|напрацюв|наработк|(?<![a-z])(?:life(?:time)?|lives|reversals)\b"
    r"|spiel|zyklen|lastwechsel|lebensdauer"
)
CYCLES_SYMBOL = re.compile(r"(?:(?:lg|log|ln) ?(?:10)?[ (]?|2 ?)?(?:n ?(?:f|i|і|p|р|b|ц)?|cycle|цикл|cyc)(?![^\W\dxх])")
OTHER_CYCLES = _words(
    r"base\b|баз[аиыо]|limit|mean|average|median|середн|средн|mittel|grenz|predict|calc|розрах|расч|freq|частот"
    r"|per\b|planned|target|start|початк|начал|r\b"
)
# In rotating bending a turn is a cycle, but "число обертів" is also said of the speed.
REVOLUTIONS = re.compile(r"revolutions|(?:число|кількість|количество) об(?:ерт|орот)|umdrehungen|umlaeufe")
TO_FAILURE = re.compile("fail|fractur|руйн|разруш|bruch")
TO_CRACK = re.compile("initiat|зародж|зарожд|появ|anriss|first crack")
REVERSALS = re.compile(r"reversals|півцикл|полуцикл|(?<!\w)2 ?nf?\b")
DURATION = _words(r"duration|time|hours|тривал|час|годин|продолжит|длительн|время|\w*dauer|\w*zeit|stunden|t\b")
COUNTER = re.compile("counter|лічильн|счетчик|zaehler|cumulat|accumul|kumul|накопич|накоплен|наростаюч|нарастающ")
# These name a counter only together with a word for the start or the end.
READING = re.compile(
    r"\bcount\b|reading|показ|\bstand\b|^(?:start|end|anfang|ende)$"
    r"|^(?:на |[ув] )?(?:почат(?:ок|ку)|кін(?:ець|ці)|начал[ое]|кон(?:ец|це))$"
)
START = _words(r"start|initial|begin|before|поча|начал|anfang|до (?:випр|испыт)|vor(?:her)?\b")
END = _words(r"end|stop|final|finish|after|кін[цеч]|кон[цеч]|після|после|nach(?:her)?\b")
BLOCK = re.compile(r"^(?:no\.? |номер )?(?:block|step|блок[уа]?)(?: (?:no|nr|number|#)\.?)?$")
SPECTRUM = re.compile(
    r"per block|in (?:a |the )?block|[ув] блоці|в блоке|occurr?ence|exceedance|spectrum|спектр|kollektiv|haeufigkeit"
)
OTHER_UNIT = re.compile(
    r"[,(\[/] ?(?:k?n|к?н|k?n ?[·*]? ?m|к?н ?[·*]? ?м|kgf?|кгс?|lbf?|kips?|%|mm|мм|bar|h|hrs?|hours|год|ч|s|sec|с|min"
    r"|хв|мин|blocks?|блок\w*|days?|km|км|hz|гц|rpm|v|в)\.?(?:[)\]]|$)| (?:kn|кн|hours)$"
)

ID = re.compile(
    r"(?:#|no\b|nr\b|n°|n ?[пз]/п|[пз]/п|id\b|номер|ном\.|num(?:ber)?$|nummer|lfd|index|шифр|маркув|маркир|познач|код"
    r"|(?:specimen|sample|coupon|spec|test)(?:$| ?(?:id|no|nr|num|name|code|label|#))"
    r"|зразок|образец|probe(?:$| |-|nn|nb|n-)|versuch(?:$|sn))"
)
NUMBERED_SPECIMEN = re.compile(r"^(?:specimen|sample|test|зразок|образец|probe|versuch|no)\W*(?:no\W*)?\d+$")
NAMES_A_SPECIMEN = re.compile("spec|sample|coupon|зраз|образ|probe|id|шифр|марк")
OUTCOME = _words(
    r"outcome|status|result|censor(?:ing)?\b|cens\b|результат|статус|підсумок|исход|ergebnis|ausgang|befund"
    r"|цензур|zensier"
)
VALIDITY = re.compile(
    r"(?:is )?(?:valid|validity|included?|used?|врахов\w+|учит\w+|дійсний|действителен|gueltig|залік|зачет)\W*"
)
REMARK = _words(
    r"remark|comment|notes?\b|observ|приміт|примеч|комент|коммент|зауваж|bemerk|anmerk|kommentar|notiz"
    r"|(?:failure|fracture|crack) (?:loc|mode|site|origin|type|position|initiation (?:site|loc))"
    r"|(?:type|mode|location) of (?:fail|fract)"
    r"|(?:місце|место|характер|вид|тип) (?:руйн|разр|злам|излом)|bruch(?:ort|lage|art|stelle)"
)
# What varies from test to test and makes no group.
INCIDENTAL = _words(
    r"date|time|дата|час\b|время|datum|zeit|operator|tester|technician|tested by|оператор|виконав|исполнит|лаборант"
    r"|випробува[вч]|pruefer|bearbeiter|level|cluster|рівень|рівня|уров|\w*stufe|horizont|niveau"
)
# A heading that begins so has this role, whatever else it says.
ROLES: dict[Role, re.Pattern[str]] = {
    "series": re.compile(
        r"(?:(?:no\.?|номер|test|s-?n|fatigue) )?(?:series|serie|сері[яї]|сери[яи]|curve|крив(?:а|ої|ая|ой)"
        rf"|kurve|data ?set|group|груп[аи]|групп[аы]|gruppe|set|(?:versuchs)?reihe)(?:[- ]?{_NUMBER})?{_END}"
        r"|(?:series|serie|сері[яї]|сери[яи]|data ?set)\b|(?:kurven|serien|gruppen)(?:nummer|nr)"
    ),
    "material": re.compile(
        r"(?:(?:base|parent|name of(?: the)?) )?(?:material|матері?и?ал|alloy|сплав|legierung|steel|сталь|stahl"
        rf"|grade|laminate)(?: ?(?:{_NUMBER}|grade|designation|зразк\w+|образц\w+))?{_END}"
        r"|марка|werkstoff|mat$"
    ),
    "ratio": re.compile(
        rf"r ?(?:-? ?(?:ratio|value|wert) ?1?|σ|s)?(?: ?[,(\[=][^a-zа-я]*(?:(?:{_SIGMA}|[fp]) ?min.*)?)?$"
        r"|(?:stress|load) ?ratio|ratio(?: r)?$|(?:коеф|коэф).* асимм?етр|асимм?етр|(?:spannungs|last)verh"
    ),
    "temperature": re.compile(
        r"(?:(?:test(?:ing)?|fatigue) |pruef|versuchs)?temp(?!er(?:ing|ed|\b))|темп(?!.*(?:відпус|отпус|гарт|закал))"
        r"|[tт]\W*°|[tт] ?[,(\[] ?(?:deg ?)?[cсkк][)\]]?$"
    ),
    "type": re.compile(
        r"(?!.*(?:fail|fract|crack|defect|break|run ?-?out|censor|outcome|result|stop|end |final))(?:[a-z-]+ ){0,2}"
        r"(?:type|kind|geometry|shape|condition|state|treatment|finish|orientation|direction|coating|process|variant"
        rf"|category|class|group|configuration|lay-?up|environment|medium|detail|technique)s?{_END}"
        rf"|(?:surface|notch(?:ed)?|joint|loading){_END}"
        r"|type of (?!fail|fract)|k ?t\b|stress concentration|formzahl|kerb|(?:коеф|коэф).* концентр"
        r"|α ?[σk]\b|k ?α|(?:стан|состояние|режим|authors?|source|reference|автори?|джерело|источник|quelle)$"
        r"|(?:тип|вид)\b(?! (?:руйн|разр|злам|излом))|(?:термо)?(?:оброб|обработ)|покрит|покрыт|середовищ|среда|варіант"
        r"|вариант|орієнтац|ориентац|форма|(?:стан|состояние) (?:матер|поверх)|поверхн[яо](?:сть)?$|надр[іе]з"
        r"|(?:proben|naht)?(?:typ|form|art|zustand)\b|(?:waerme)?behandlung|oberflaeche$|variante|belastungsart|umgebung$"
    ),
    "count": re.compile(
        r"(?:count|qty|quantity|weight|anzahl|(?:кількість|количество|число)(?: зразків| образцов)?)$"
        r"|(?:number|no\.?) of spec"
    ),
    "frequency": re.compile(
        r"(?:test(?:ing)? |load(?:ing)? |pruef)?freq|частот|drehzahl|(?:rotation\w* )?speed|оберт|оборот"
    ),
}
SIZES: dict[Size, re.Pattern[str]] = {
    "diameter": _words(rf"diam|dia\b|діаметр|диаметр|\w*durchmesser|[ø⌀]|^d0?{_END}"),
    "width": _words(rf"width|ширин|(?:proben)?breite|^[bw]{_END}"),
    "thickness": _words(r"thick|товщин|толщин|\w*dicke|^[th] ?[,(\[] ?(?:mm|мм)"),
    "area": _words(r"(?:cross.section\w* )?area\b|площ|querschnitt"),
    "arm": _words(r"arm\b|lever|плеч|hebel"),
}
ROOM_TEMPERATURE = re.compile(r"rt|room.*|ambient|кімн.*|комн.*|raum.*")
