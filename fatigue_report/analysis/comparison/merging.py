"""Several inputs as one study that asks for a comparison."""

from collections import defaultdict
from collections.abc import Sequence

from fatigue_report.errors import InputError, Place, Problem
from fatigue_report.study import Assumption, Laboratory, MeanStress, Particulars, Series, Study, Text, Translations

STEM = "comparison"
# Marks the series that came from a simulated input, when others did not.
SIMULATED = Assumption(code="simulated_input")
_MOST_NAMED = 20


def merge(
    studies: Sequence[Study], reference: str | None = None, ratio: float | None = None, rule: MeanStress | None = None
) -> Study:
    """`reference` is a series' id, after repeated ids have been numbered: `steel`, `steel-2`.

    `rule` replaces each series' own, and brings them to R = −1 unless a ratio is given here or in an input.
    """
    owned = [(study, series) for study in studies for series in study.series]
    require_two(len(owned))
    ids = _distinct_ids([series.id for _, series in owned])
    if reference is not None and reference not in ids:
        values = {"value": reference, "ids": ids[:_MOST_NAMED] + ["…"] * (len(ids) > _MOST_NAMED)}
        raise InputError(Problem("comparison.error.reference", Place(key="--reference"), values))
    stated = (new for new, (study, one) in zip(ids, owned, strict=True) if one.id == study.report.reference_series)
    ratios = (ratio, *(study.report.common_ratio for study in studies), -1.0 if rule else None)
    if ratio is not None and not rule and not any(one.options.mean_stress for _, one in owned):
        raise InputError(Problem("comparison.error.no_rule", Place(key="--common-ratio")))
    asked = {
        "comparison": True,
        "reference_series": reference or next(stated, None),
        "common_ratio": next((one for one in ratios if one is not None), None),
    }
    mixed = len({study.report.simulated for study in studies}) > 1
    series = [
        one.model_copy(
            update={
                "id": new,
                "name": name,
                "options": one.options.model_copy(update={"mean_stress": rule}) if rule else one.options,
                "assumptions": one.assumptions + (SIMULATED,) * (mixed and study.report.simulated),
            }
        )
        for new, name, (study, one) in zip(ids, _distinct_names(owned), owned, strict=True)
    ]
    laboratory = studies[0].laboratory
    return Study(
        stem=STEM,
        series=tuple(series),
        report=_particulars(studies).model_copy(update=asked),
        laboratory=laboratory if all(study.laboratory == laboratory for study in studies) else Laboratory(),
        sources=tuple(dict.fromkeys(source for study in studies for source in study.sources)),
    )


def require_two(count: int) -> None:
    if count < 2:
        raise InputError(Problem("comparison.error.too_few"))


def _particulars(studies: Sequence[Study]) -> Particulars:
    """A comparison of several reports is a new draft: it has neither their numbers nor their approval."""
    if len(studies) == 1:
        return studies[0].report
    dates = [study.report.date for study in studies if study.report.date]
    return Particulars(date=max(dates, default=None), simulated=any(study.report.simulated for study in studies))


def _distinct_ids(ids: list[str]) -> list[str]:
    taken, last, distinct = set(ids), dict[str, int](), []
    for stated in ids:
        name = stated
        while stated in last and name in taken:
            last[stated] += 1
            name = f"{stated}-{last[stated]}"
        last.setdefault(stated, 1)
        taken.add(name)
        distinct.append(name)
    return distinct


def _distinct_names(owned: list[tuple[Study, Series]]) -> list[Text | None]:
    """A label that several inputs share gets each input's name."""
    stems = defaultdict(set)
    for study, series in owned:
        for key in spellings(series.label):
            stems[key].add(study.stem)
    return [
        qualified(series.label, study.stem)
        if any(len(stems[key]) > 1 for key in spellings(series.label))
        else series.name
        for study, series in owned
    ]


def spellings(text: Text) -> set[str]:
    """The text in each of its languages, without regard to case or spacing."""
    versions = (text,) if isinstance(text, str) else (text.uk, text.en)
    return {" ".join(version.casefold().split()) for version in versions if version}


def qualified(label: Text, mark: str) -> Text:
    if isinstance(label, str):
        return label if label == mark else f"{label} ({mark})"
    return Translations(uk=f"{label.in_language('uk')} ({mark})", en=f"{label.in_language('en')} ({mark})")
