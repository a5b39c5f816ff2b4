"""A [[series]] of the spec, with its tables and images, to the study's series."""

import itertools
from collections import defaultdict
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from fatigue_report import study
from fatigue_report.errors import Place
from fatigue_report.reading.files import public_name
from fatigue_report.reading.problems import Problems, under
from fatigue_report.reading.spec.context import Context, as_study, given
from fatigue_report.reading.spec.inline import read_rows
from fatigue_report.reading.spec.keys import RampKeys, SeriesKeys, Spec
from fatigue_report.reading.spec.soundness import check_data, check_keys
from fatigue_report.reading.spec.spectra import with_spectra
from fatigue_report.reading.spec.stated import separated
from fatigue_report.reading.table.layout import Request
from fatigue_report.reading.table.table_keys import TableKeys
from fatigue_report.reading.table.tables import Part, Understanding

_AS_THEY_ARE = {
    "name",
    "material",
    "source",
    "item",
    "tensile_strength",
    "yield_strength",
    "endurance_limit",
    "endurance_limit_method",
    "test_base",
    "upper_stress",
    "shift",
    "levels",
    "locati",
    "requirements",
    "ratio_group",
    "unit",
}
_OF_ONE_SERIES = ("staircase", "curve", "ramp", "locati", "exclude", "photographs")


@dataclass(frozen=True)
class ReadSeries:
    """`named` is False where the id is only a default, which may be changed to keep the ids apart."""

    series: study.Series
    place: Place
    named: bool
    tables: tuple[Understanding, ...]


def _ramp(keys: RampKeys, place: Place, problems: Problems) -> study.Ramp:
    stresses = list(keys.fracture_stress)
    if stresses and min(stresses) < keys.start_stress:
        problems.add(
            "fracture_below_start", under(place, "fracture_stress"), stress=min(stresses), start=keys.start_stress
        )
    for index, exclusion in enumerate(keys.exclude):
        # The last of equal values goes, so that those before it keep their order.
        if exclusion.fracture_stress in stresses:
            del stresses[-1 - stresses[::-1].index(exclusion.fracture_stress)]
        else:
            problems.add("fracture_unknown", under(place, "exclude", index), stress=exclusion.fracture_stress)
    # TOML reads [299,22] as two numbers.
    for whole, fraction in itertools.pairwise(stresses):
        if whole % 1 == fraction % 1 == 0 and fraction < min(100, whole / 3):
            problems.add("comma_in_list", under(place, "fracture_stress"), whole=int(whole), fraction=int(fraction))
    excluded = tuple(as_study(exclusion, study.ExcludedFracture) for exclusion in keys.exclude)
    return study.Ramp(
        rate=keys.rate, start_stress=keys.start_stress, fracture_stress=tuple(stresses), excluded=excluded
    )


def _annotated(series: study.Series, keys: SeriesKeys, place: Place, context: Context, *, sound: bool) -> study.Series:
    """With the spec's exclusions and photographs. Unless the tables are `sound`, an unknown id proves nothing."""
    specimens = [*series.specimens, *series.staircase]
    positions = defaultdict(list)
    for position, specimen in enumerate(specimens):
        positions[specimen.id].append(position)

    def find(name: str, at: Place) -> list[int]:
        if len(found := positions.get(name, [])) != 1 and sound:
            context.problems.add("specimen_several" if found else "specimen_unknown", under(at, "specimen"), id=name)
        return found[:1]

    for index, exclusion in enumerate(keys.exclude):
        for position in find(exclusion.specimen, under(place, "exclude", index)):
            specimens[position] = specimens[position].model_copy(update={"excluded": exclusion.reason})
    general: tuple[study.Image, ...] = ()
    for index, photograph in enumerate(keys.photographs):
        at = under(place, "photographs", index)
        image = context.image(photograph, at)
        if photograph.specimen is None:
            general += image
            continue
        for position in find(photograph.specimen, at):
            one = specimens[position]
            specimens[position] = one.model_copy(update={"photographs": one.photographs + image})
    split = len(series.specimens)
    parts = {"specimens": tuple(specimens[:split]), "staircase": tuple(specimens[split:]), "photographs": general}
    return series.model_copy(update=parts)


def _results(keys: SeriesKeys, key: str, measure: Any, place: Place, context: Context, *, bare: bool) -> list[Part]:
    source, place, staircase = getattr(keys, key), place if bare else under(place, key), key == "staircase"
    if source is None:
        return [Part()]
    if isinstance(source, TableKeys):
        parts = context.table(Request(source, staircase, keys.test_base, measure, bare), place) or [Part()]
    else:
        parts = [read_rows(source, keys.test_base, place, context, staircase=staircase)]
    if staircase and not parts[0].outcomes_stated:
        context.problems.add("staircase_without_outcomes", place)
    return parts


def _conditions(stated: dict[str, Any], parts: tuple[Part, ...], place: Place, problems: Problems) -> study.Conditions:
    measure = stated.get("stress_measure")
    for part in parts:
        if part.measure and measure and part.measure != measure and part.table:
            at = under(place, "conditions", "stress_measure")
            problems.add("measure_clash", at, file=part.table.file, table=part.measure, spec=measure)
        measure = measure or part.measure
    return study.Conditions(**stated | {"stress_measure": measure})


def _default_id(keys: SeriesKeys, ordinal: int) -> str:
    tables = [source for source in (keys.specimens, keys.staircase) if isinstance(source, TableKeys)]
    named = tables and (tables[0].select or tables[0].sheet or PurePosixPath(public_name(tables[0].file)).stem)
    return (named or "").strip()[:190] or f"series-{ordinal}"


def _labelled(keys: SeriesKeys, label: str) -> dict[str, Any]:
    """The id and the name of one of the series that a table is split into."""
    name = keys.name or keys.material
    if isinstance(name, study.Translations):
        name = study.Translations(**{language: f"{text}, {label}" for language, text in name if text})
    else:
        name = f"{name}, {label}" if name else label
    return {"id": (f"{keys.id}-{label}" if keys.id else label)[:200], "name": name}


def read_series(
    keys: SeriesKeys,
    spec: Spec,
    ordinal: int,
    place: Place,
    context: Context,
    *,
    sound: bool = True,
    bare: bool = False,
) -> list[ReadSeries]:
    """One series, or several if its table is split. `sound` is False if faulty keys have been dropped."""
    problems, before = context.problems, context.problems.count
    check_keys(keys, place, problems)
    typed = given(spec.conditions, study.Conditions) | given(keys.conditions, study.Conditions)
    (conditions, stated), (own, strengths) = separated(typed), separated(keys.model_dump(include=_AS_THEY_ARE))
    options = given(spec.analysis, study.Options) | given(keys.analysis, study.Options) | given(keys, study.Options)
    common = own | {
        "stated": stated | strengths,
        "id": keys.id or _default_id(keys, ordinal),
        "options": options,
        "curves": [curve.model_dump() for curve in keys.curve],
        "ramps": [_ramp(ramp, under(place, "ramp", index), problems) for index, ramp in enumerate(keys.ramp)],
    }
    measure = conditions.get("stress_measure")
    tests = _results(keys, "specimens", measure, place, context, bare=bare)
    stairs = _results(keys, "staircase", measure, place, context, bare=bare)
    if len(tests) > 1 or len(stairs) > 1:
        shared = ("specimens", "levels", *_OF_ONE_SERIES[1:]) if len(stairs) > 1 else _OF_ONE_SERIES
        for key in (key for key in shared if getattr(keys, key)):
            problems.add("split_shares", under(place, key))
    sound = sound and problems.count == before
    found = []
    for test, stair in [(tests[0], stair) for stair in stairs] if len(stairs) > 1 else [(t, stairs[0]) for t in tests]:
        label = test.label or stair.label
        series = study.Series(
            **common | (_labelled(keys, label) if label else {}),
            conditions=_conditions(conditions, (test, stair), place, problems),
            specimens=test.specimens,
            outcomes_stated=test.outcomes_stated,
            staircase=stair.specimens,
            tallies=stair.tallies,
            assumptions=test.assumptions + stair.assumptions,
        )
        series = _annotated(series, keys, place, context, sound=sound)
        series = with_spectra(series, keys.spectrum, under(place, "spectrum"), context)
        if sound:
            check_data(series, place, problems)
        found.append(
            ReadSeries(series, place, bool(keys.id), tuple(part.table for part in (test, stair) if part.table))
        )
    return found
