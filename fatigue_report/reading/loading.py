"""A spec, or a bare table, to a study."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fatigue_report.errors import Place
from fatigue_report.reading.files import Files, is_spec, locate, public_name, repaired, typed_name
from fatigue_report.reading.options import as_keys, merged, steps_of
from fatigue_report.reading.problems import Problems, Refusal, under
from fatigue_report.reading.remedies import with_remedies
from fatigue_report.reading.spec.context import Context, as_study
from fatigue_report.reading.spec.example_rows import check_example_rows
from fatigue_report.reading.spec.fields import cycles, listed, stress
from fatigue_report.reading.spec.images import read_image
from fatigue_report.reading.spec.keys import FORMAT, LaboratoryKeys, SeriesKeys, Spec
from fatigue_report.reading.spec.loads import without_load_units
from fatigue_report.reading.spec.particulars import check_report, missing_particulars
from fatigue_report.reading.spec.series import ReadSeries, read_series
from fatigue_report.reading.spec.validation import validated
from fatigue_report.reading.table.parts import Part, Understanding
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.cells import load_in
from fatigue_report.study import Assumption, Laboratory, Particulars, Series, Study


def _text(value: object) -> str:
    text = repaired(str(value))
    if len(text) > bounds.TEXT:
        raise Refusal("text_too_long", limit=bounds.TEXT)
    return text


def _load(value: object) -> float:
    """A stress, or a load in the unit of the table."""
    found = load_in(value) if isinstance(value, str) else None
    return stress(found.number.value() if found and found.load else value)


_LISTED_PARTICULARS = 80
_LIFELESS = {"life_missing", "runout_life_missing", "no_cycles_column", "no_headings"}
_CHECKED: dict[str, Callable[[Any], object]] = {"endurance_limit": _load, "test_base": cycles, "material": _text}


@dataclass(frozen=True)
class Reading:
    """The study and, for each of its series, how its tables were understood."""

    study: Study
    tables: tuple[tuple[Understanding, ...], ...]
    missing: tuple[str, ...]
    """The keys that a final report still needs, by their place in the spec."""
    parts: tuple[tuple[Part, Part], ...] = ()


def _laboratory(value: object, place: Place, context: Context) -> Laboratory:
    folder, within = context.path.parent, ""
    with context.problems.at(place):
        if isinstance(value, str) and value.strip():
            path, within = locate(folder, value), public_name(value)
            value = context.toml(path, within)
            folder, place = path.parent, Place(within)
            if "laboratory" in value and value.keys() <= {"laboratory", "format"}:
                value, place = value["laboratory"], under(place, "laboratory")
        keys, _ = validated(LaboratoryKeys, {} if isinstance(value, str) else value, place, context.problems)
        logo = None
        with context.problems.at(under(place, "logo")):
            logo = read_image(keys.logo, folder, context.files, within) if keys.logo else None
        return Laboratory(**keys.model_dump(exclude={"logo"}), logo=logo)
    return Laboratory()


def _with_distinct_ids(found: list[ReadSeries], problems: Problems) -> tuple[Series, ...]:
    taken: set[str] = set()
    for one in (one for one in found if one.named):
        if one.series.id in taken:
            problems.add("id_repeated", under(one.place, "id"), id=one.series.id)
        taken.add(one.series.id)
    distinct = []
    for one in found:
        name, number = one.series.id, 1
        while not one.named and name in taken:
            number += 1
            name = f"{one.series.id}-{number}"
        taken.add(name)
        distinct.append(one.series.model_copy(update={"id": name}))
    return tuple(distinct)


def _series(
    table: Any, spec: Spec, index: int, place: Place, context: Context, *, bare: bool = False
) -> tuple[list[ReadSeries], bool]:
    """What one [[series]] gives, and whether any of its keys was faulty."""
    table, typed = without_load_units(table)
    keys, faulty = validated(SeriesKeys, table, place, context.problems)

    def read(keys: SeriesKeys, context: Context) -> list[ReadSeries]:
        if not bare:
            return read_series(keys, spec, index + 1, place, context, sound=not faulty)
        first = context.afresh()
        found = read_series(keys, spec, 1, place, first, sound=not faulty, bare=True)
        if not first.problems.count:
            context.glimpses |= first.glimpses
            return found
        staircase = _as_staircase(keys, place, context) if first.problems.only(_LIFELESS) else None
        return staircase or read_series(keys, spec, 1, place, context, sound=not faulty, bare=True)

    before = context.problems.count
    found = with_remedies(read, keys, index, context, bare=bare)
    if len(units := typed | {found[0].series.unit or "MPa"}) > 1 and context.problems.count == before:
        context.problems.add("units_differ", place, units=sorted(units))
    return found, bool(faulty)


def _all_series(tables: Any, spec: Spec, file: Place, context: Context) -> tuple[list[ReadSeries], bool]:
    """The series, and whether all their keys were sound."""
    found: list[ReadSeries] = []
    sound = True
    for index, table in enumerate(tables):
        if max(len(tables), len(found)) > bounds.SERIES:
            break
        own, faulty = _series(table, spec, index, under(file, "series", index), context)
        found, sound = found + own, sound and not faulty
    if max(len(tables), len(found)) > bounds.SERIES:
        raise Refusal("too_many_series", under(file, "series"), limit=bounds.SERIES)
    if not found:
        raise Refusal("no_series", file)
    return found, sound


def _read_spec(name: str, context: Context) -> Reading:
    file, problems = Place(name), context.problems
    table = context.toml(context.path, name)
    if type(table.get("format")) is int and table["format"] > FORMAT:
        raise Refusal("format_newer", under(file, "format"), value=table["format"], known=FORMAT)
    if table.get("format") == str(FORMAT):
        del table["format"]
    tables, laboratory_keys = listed(table.pop("series", [])), table.pop("laboratory", {})
    spec, _ = validated(Spec, table, file, problems)
    laboratory = _laboratory(laboratory_keys, under(file, "laboratory"), context)
    complete = not problems.count
    report = as_study(spec.report, Particulars)
    check_report(report, under(file, "report"), problems)
    found, sound = _all_series(tables, spec, file, context)
    reading = _reading(found, context, report=report, laboratory=laboratory)
    check_example_rows(reading.study, under(file, "report", "status"), problems)
    ids = [series.id for series in reading.study.series]
    if report.reference_series not in (None, *ids) and not problems.count:
        problems.add("reference_unknown", under(file, "report", "reference_series"), ids=ids[:20])
    # A key that was dropped for its own fault would be listed as missing too.
    if report.status == "final" and complete and sound and (missing := list(reading.missing)):
        shown = missing[:_LISTED_PARTICULARS] + ["…"] * (len(missing) > _LISTED_PARTICULARS)
        problems.add("not_final", under(file, "report", "status"), keys=shown)
    return reading


def _missing_keys(study: Study, found: list[ReadSeries]) -> list[str]:
    """By their place in the spec, where one [[series]] may have given several."""
    keys = missing_particulars(study)
    moved = (re.sub(r"^series\[(\d+)]", lambda at: found[int(at[1]) - 1].place.key or "series", key) for key in keys)
    return list(dict.fromkeys(moved))


def _reading(found: list[ReadSeries], context: Context, **parts: Any) -> Reading:
    stem = Path(
        typed_name(context.path).removesuffix(".txt") if is_spec(context.path) else typed_name(context.path)
    ).stem
    series = _with_distinct_ids(found, context.problems)
    first = series[0].model_copy(update={"assumptions": (*context.assumptions, *series[0].assumptions)})
    series = (first, *series[1:])
    study = Study(stem=stem, series=series, sources=context.files.sources, **parts)
    return Reading(
        study, tuple(one.tables for one in found), tuple(_missing_keys(study, found)), tuple(one.parts for one in found)
    )


def _option(key: str) -> str:
    return "--set" if key == "keys" else "--" + key.replace("_", "-")


def _as_staircase(keys: SeriesKeys, place: Place, context: Context) -> list[ReadSeries] | None:
    """A bare table of stresses and outcomes with no lives at all can only be a staircase test."""
    again, moved = context.afresh(), keys.model_copy(update={"specimens": None, "staircase": keys.specimens})
    found = read_series(moved, Spec(), 1, place, again, bare=True)
    lives = any(specimen.cycles for one in found for specimen in one.series.staircase)
    if lives or any(problem.code == "input.staircase_without_outcomes" for problem in again.problems.kept):
        return None
    if not any(one.tables for one in found) or any(table.unexplained for one in found for table in one.tables):
        return None
    context.assumptions.append(Assumption(code="staircase"))
    return read_series(moved, Spec(), 1, place, context, bare=True)


def _read_bare(name: str, options: dict[str, Any], context: Context) -> Reading:
    table: dict[str, Any] = {}
    for option, value in options.items():
        with context.problems.at(Place(key=_option(option))):
            if option in _CHECKED:
                _CHECKED[option](value)
            for key, one in (
                [(option, value)] if option in _CHECKED and not isinstance(value, str) else as_keys(option, value)
            ):
                table = merged(table, steps_of(key, "specimens"), one)
    found, _ = _series(merged(table, ("specimens", "file"), name), Spec(), 0, Place(name), context, bare=True)
    if len(found) > bounds.SERIES:
        raise Refusal("too_many_series", Place(name), limit=bounds.SERIES)
    return _reading(found, context)


def attempt(context: Context, options: dict[str, Any]) -> Reading | None:
    """As much as can be read. The faults are in the context."""
    name = typed_name(context.path) or str(context.path)
    stated = {key: value for key, value in options.items() if value is not None}
    with context.problems.at(Place()):
        if not is_spec(context.path):
            return _read_bare(name, stated, context)
        for option in stated:
            key = "specimens" if option == "keys" else ".".join(steps_of(option, "specimens"))
            context.problems.add("option_with_spec", Place(name), option=_option(option), key=key)
        return _read_spec(name, context)
    return None


def read(path: str | Path, *, within: Path | None = None, **options: Any) -> Reading:
    """As `load`, together with how the tables were understood. With `within`, no file outside that folder is read."""
    context = Context(Path(path), Files(within))
    reading = attempt(context, options)
    if reading is None or context.problems.count:
        raise context.problems.error()
    return reading
