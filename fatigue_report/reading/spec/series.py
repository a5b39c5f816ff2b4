"""A [[series]] of the spec, with its tables and images, to the study's series."""

import itertools
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from fatigue_report import study
from fatigue_report.errors import Place
from fatigue_report.reading.files import public_name
from fatigue_report.reading.problems import Problems, under
from fatigue_report.reading.spec.annotations import annotated
from fatigue_report.reading.spec.context import Context, as_study, given
from fatigue_report.reading.spec.groups import described, usable
from fatigue_report.reading.spec.inline import read_rows
from fatigue_report.reading.spec.keys import RampKeys, SeriesKeys, Spec
from fatigue_report.reading.spec.loads import unit_of
from fatigue_report.reading.spec.soundness import check_keys, doubts_about, fault_in_data
from fatigue_report.reading.spec.spectra import with_spectra
from fatigue_report.reading.spec.stated import separated
from fatigue_report.reading.table.layout import Request
from fatigue_report.reading.table.parts import Part, Understanding
from fatigue_report.reading.table.table_keys import TableKeys
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.units import load_unit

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
}
_OF_ONE_SERIES = ("staircase", "curve", "ramp", "locati")


@dataclass(frozen=True)
class ReadSeries:
    """`named` is False where the id is only a default, which may be changed to keep the ids apart."""

    series: study.Series
    place: Place
    named: bool
    parts: tuple[Part, Part]
    """Its tests and its staircase, as they were read."""

    @property
    def tables(self) -> tuple[Understanding, ...]:
        return tuple(part.table for part in self.parts if part.table)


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


def _results(
    keys: SeriesKeys, key: str, conditions: dict[str, Any], place: Place, context: Context, *, bare: bool
) -> list[Part]:
    source, place, staircase = getattr(keys, key), place if bare else under(place, key), key == "staircase"
    if source is None:
        return [Part()]
    if isinstance(source, TableKeys):
        if keys.unit and not source.units.stress and not source.stress_from and load_unit(keys.unit):
            source = source.model_copy(update={"units": source.units.model_copy(update={"stress": keys.unit})})
        measure, frequency = conditions.get("stress_measure"), conditions.get("frequency")
        parts = context.table(Request(source, staircase, keys.test_base, measure, bare, frequency), place) or [Part()]
    else:
        parts = [read_rows(source, keys.test_base, place, context, staircase=staircase)]
    if staircase and not parts[0].outcomes_stated:
        context.problems.add("staircase_without_outcomes", place)
    return parts


def _default_id(keys: SeriesKeys, ordinal: int) -> str:
    for table in (source for source in (keys.specimens, keys.staircase) if isinstance(source, TableKeys)):
        chosen = table.select
        if isinstance(chosen, dict):
            chosen = ", ".join(value for values in chosen.values() for value in values)
        if name := (chosen or table.sheet or PurePosixPath(public_name(table.file)).stem).strip():
            return name[:190]
    return f"series-{ordinal}"


def _common(keys: SeriesKeys, spec: Spec, ordinal: int, place: Place, problems: Problems) -> dict[str, Any]:
    """The fields that the spec alone decides."""
    typed = given(spec.conditions, study.Conditions) | given(keys.conditions, study.Conditions)
    (conditions, stated), (own, strengths) = separated(typed), separated(keys.model_dump(include=_AS_THEY_ARE))
    options = given(spec.analysis, study.Options) | given(keys.analysis, study.Options) | given(keys, study.Options)
    return own | {
        "conditions": conditions,
        "stated": stated | strengths,
        "id": keys.id or _default_id(keys, ordinal),
        "options": options,
        "curves": [curve.model_dump() for curve in keys.curve],
        "ramps": [_ramp(ramp, under(place, "ramp", index), problems) for index, ramp in enumerate(keys.ramp)],
    }


def _pairs(
    keys: SeriesKeys, conditions: dict[str, Any], place: Place, context: Context, *, bare: bool
) -> list[tuple[Part, Part]]:
    """For each series, its tests and its staircase."""
    tests, stairs = (_results(keys, key, conditions, place, context, bare=bare) for key in ("specimens", "staircase"))
    if len(tests) > 1 or len(stairs) > 1:
        shared = ("specimens", "levels", *_OF_ONE_SERIES[1:]) if len(stairs) > 1 else _OF_ONE_SERIES
        for key in (key for key in shared if getattr(keys, key)):
            context.problems.add("split_shares", under(place, key))
    return [(tests[0], stair) for stair in stairs] if len(stairs) > 1 else [(test, stairs[0]) for test in tests]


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
    common = _common(keys, spec, ordinal, place, problems)
    pairs = _pairs(keys, common["conditions"], place, context, bare=bare)
    found = [
        study.Series(
            **common | described(keys, common, (test, stair), place, problems),
            unit=unit_of(keys, (test, stair), place, problems),
            specimens=test.specimens,
            outcomes_stated=test.outcomes_stated,
            staircase=stair.specimens,
            tallies=stair.tallies,
        )
        for test, stair in pairs
    ]
    sound = sound and problems.count == before
    found = annotated(found, keys, place, context, sound=sound)
    kept, aside = usable(found) if sound and len(found) > 1 else (list(range(len(found))), [])
    once = [*pairs[0][0].shared, *pairs[0][1].shared, *aside]
    read = []
    for index in kept[: bounds.SERIES + 1]:
        series = with_spectra(found[index], keys.spectrum, under(place, "spectrum"), context)
        if sound and (fault := fault_in_data(series)):
            problems.refuse(fault.proposing(*pairs[index][0].proposals if index == kept[0] else ()), place)
        notes = [*once, *series.assumptions]
        notes += [one for one in doubts_about(series) if one not in notes]
        read.append(
            ReadSeries(series.model_copy(update={"assumptions": tuple(notes)}), place, bool(keys.id), pairs[index])
        )
        once = []
    return read
