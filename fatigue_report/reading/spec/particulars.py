"""The particulars that a final test report must give, after ISO/IEC 17025:2017, 7.8."""

import itertools
import re
from collections.abc import Iterator
from operator import attrgetter

from pydantic import BaseModel

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Problems, under
from fatigue_report.reading.values.typed_keys import kinds_in
from fatigue_report.study import LOADINGS, Particulars, Study, Translations

_OF_STUDY = (
    *(f"report.{key}" for key in ("number", "date", "customer", "method", "place")),
    *(f"report.{key}" for key in ("received", "tested_from", "tested_to", "deviations")),
    "laboratory.name",
    "laboratory.address",
)
_OF_SERIES = (
    "material",
    *(f"item.{key}" for key in ("description", "condition", "heat", "treatment", "shape", "size", "kt", "finish")),
    "tensile_strength",
    *(f"conditions.{key}" for key in ("machine", "loading", "stress_ratio", "stress_measure", "frequency")),
    *(f"conditions.{key}" for key in ("temperature", "environment", "failure_criterion")),
    "test_base",
)
# A log's remarks and a publication's title are quoted, and a mark such as 40Х or M12 is in no language.
_AS_THEY_ARE = {"specimens", "staircase", "source", "sources", "contacts"}
_WORD = re.compile("[a-zа-яіїєґ]{3}")


def _lacks(holder: object, key: str) -> bool:
    value = attrgetter(key)(holder)
    value = value.in_language("en") if isinstance(value, Translations) else value
    return value is None or (isinstance(value, str) and not value.strip())


def missing_particulars(study: Study) -> tuple[str, ...]:
    """The spec keys that a final report still needs. Series are counted from 1."""
    missing = [key for key in _OF_STUDY if _lacks(study, key)]
    if not any(signatory.role == "approved" for signatory in study.laboratory.signatories):
        missing.append('laboratory.signatories (role = "approved")')
    for number, series in enumerate(study.series, 1):
        answered = {*series.stated, *(["machine"] if series.conditions.equipment else [])}
        wanted = [key for key in _OF_SERIES if key.rpartition(".")[2] not in answered]
        missing += [f"series[{number}].{key}" for key in wanted if _lacks(series, key)]
    return tuple(missing)


def unsourced_requirements(study: Study) -> list[str]:
    """The requirements that name no document."""
    return [
        f"series[{number}].requirements[{place}]"
        for number, series in enumerate(study.series, 1)
        for place, requirement in enumerate(series.requirements, 1)
        if _lacks(requirement, "reference")
    ]


def _in_one_language(value: object, key: str) -> Iterator[str]:
    if isinstance(value, Translations):
        yield from () if value.uk and value.en else (key,)
    elif isinstance(value, str):
        yield from (key,) if value not in LOADINGS and _WORD.search(value) else ()
    elif isinstance(value, tuple):
        for place, item in enumerate(value, 1):
            yield from _in_one_language(item, f"{key}[{place}]")
    elif isinstance(value, BaseModel):
        for name, field in type(value).model_fields.items():
            kinds = list(kinds_in(field.annotation))
            if name not in _AS_THEY_ARE and any(
                isinstance(kind, type) and issubclass(kind, BaseModel) for kind in kinds
            ):
                yield from _in_one_language(getattr(value, name), f"{key}.{name}".lstrip("."))


def untranslated_texts(study: Study) -> list[str]:
    """The keys whose text both editions would print in the same language."""
    return list(_in_one_language(study, ""))


def check_report(report: Particulars, place: Place, problems: Problems) -> None:
    dates = [(key, date) for key in ("received", "tested_from", "tested_to", "date") if (date := getattr(report, key))]
    pairs = list(itertools.pairwise(dates))
    if report.amends and report.amends.date and report.date:
        pairs.append((("amends.date", report.amends.date), ("date", report.date)))
    for (earlier_key, earlier), (key, date) in pairs:
        if date < earlier:
            problems.add("dates_order", under(place, key), date=date, other=f"report.{earlier_key}", other_date=earlier)
