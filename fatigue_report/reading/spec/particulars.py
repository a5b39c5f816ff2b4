"""The particulars that a final test report must give, after ISO/IEC 17025:2017, 7.8."""

import itertools
from operator import attrgetter

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Problems, under
from fatigue_report.study import Particulars, Study, Translations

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
        missing += [f"series[{number}].{key}" for key in _OF_SERIES if _lacks(series, key)]
    return tuple(missing)


def check_report(report: Particulars, place: Place, problems: Problems) -> None:
    dates = [(key, date) for key in ("received", "tested_from", "tested_to", "date") if (date := getattr(report, key))]
    pairs = list(itertools.pairwise(dates))
    if report.amends and report.amends.date and report.date:
        pairs.append((("amends.date", report.amends.date), ("date", report.date)))
    for (earlier_key, earlier), (key, date) in pairs:
        if date < earlier:
            problems.add("dates_order", under(place, key), date=date, other=f"report.{earlier_key}", other_date=earlier)
