"""The form of the particulars: which fields of the schema stand where, and what they hold."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from fatigue_report.errors import Problem
from fatigue_report.language.numbers import Language
from fatigue_report.reading.spec.particulars import missing_particulars
from fatigue_report.study import Series, Study
from fatigue_report.workbench.actions import Action
from fatigue_report.workbench.schema import Field, field_at, shown, spec_fields
from fatigue_report.workbench.spec_file import Steps
from fatigue_report.workbench.work import Work, steps_of_missing

TABLE_KEYS = ("specimens", "staircase")
# The step of the log has controls of its own for these.
_OF_THE_GRID = {"split_by", "select", "corrections", "omit"}
# These stand in sight beside those that a final report needs. The rest are a click away.
_IN_SIGHT = {"accreditation", "contacts", "logo", "equipment", "humidity", "uncertainty", "item", "requirements"}
_WIDE = ("choices", "rows", "table")
_FIRST = ("number", "date", "material")


@dataclass(frozen=True)
class Entry:
    """A field at its place in a spec. Rows have an entry for each row, and a last, `spare` one to be filled in."""

    field: Field
    steps: Steps
    value: Any
    boxes: list[str]
    problems: list[Problem]
    entries: list["Entry"]
    needed: bool = False
    spare: bool = False

    @property
    def keys(self) -> Steps:
        return _keys(self.steps)

    @property
    def faulty(self) -> bool:
        return bool(self.problems) or any(one.faulty for one in self.entries)

    @property
    def edit(self) -> Action:
        return Action(self.steps, asks=(self.steps,))

    @property
    def removal(self) -> Action:
        return Action.removing(self.steps)


@dataclass(frozen=True)
class Section:
    key: str
    in_sight: list[Entry]
    folded: list[Entry]


def anchor(steps: Steps) -> str:
    """The id of a key's field on its page."""
    return "-".join(str(step + 1) if isinstance(step, int) else step for step in steps)


def _keys(steps: Steps) -> Steps:
    return tuple(step for step in steps if isinstance(step, str))


@cache
def _needed() -> set[Steps]:
    blank = Study(stem="", series=(Series(id=""),))
    return {_keys(steps_of_missing(key)) for key in missing_particulars(blank)}


class Form:
    def __init__(self, work: Work, language: Language) -> None:
        self._work, self._language = work, language
        self._faults = work.faults

    def entry(self, one: Field, steps: Steps, *, spare: bool = False) -> Entry:
        value, inner = self._work.value(steps), list[Entry]()
        if one.kind == "rows":
            count, row = self._work.count(steps), replace(one, kind="table")
            inner = [self.entry(row, (*steps, place), spare=place == count) for place in range(count + 1)]
        elif one.kind == "table":
            inner = list(self._entries(one, steps))
        elif one.kind == "map":
            words = value if isinstance(value, dict) else ()
            inner = [self.entry(replace(one, kind="choice", word=word), (*steps, word)) for word in words]
        depth = None if one.kind in ("rows", "table", "map") else len(steps)
        problems = [fault.problem for fault in self._faults if fault.steps and fault.steps[:depth] == steps]
        boxes = shown(one, value, self._language)
        return Entry(one, steps, value, boxes, problems, inner, _keys(steps) in _needed(), spare)

    def _entries(self, table: Field, steps: Steps) -> Iterator[Entry]:
        """A key that takes a file or rows is offered in the form that it has, or in both while it has none."""
        for key, one in table.fields.items():
            value, at = self._work.value((*steps, key)), (*steps, key)
            if key in _OF_THE_GRID:
                continue
            if one.in_place and (isinstance(value, list) or (value is None and one.in_place.kind == "rows")):
                yield self.entry(one.in_place, at)
            if one.in_place and value is None:
                yield self.entry(replace(one, kind="file"), (*at, "file"))
            elif not (one.in_place and isinstance(value, list)):
                yield self.entry(one, at)

    def _section(self, steps: Steps, left_out: Iterable[str] = ()) -> Section:
        fields = _fields_at(steps)
        keys = sorted((key for key in fields if key not in left_out), key=lambda key: key not in _FIRST)
        entries = list(_flattened(self.entry(fields[key], (*steps, key)) for key in keys))
        entries.sort(key=lambda one: _WIDE.index(one.field.kind) if one.field.kind in _WIDE else -1)
        in_sight = [one for one in entries if one.needed or not _IN_SIGHT.isdisjoint(one.steps)]
        return Section(str(steps[0]), in_sight, [one for one in entries if one not in in_sight])

    def sections(self, series: int) -> list[Section]:
        # A series may repeat a key of [analysis] beside its own, which is offered only to be changed or cleared.
        repeated = {key for key in _fields_at(("analysis",)) if self._work.value(("series", series, key)) is None}
        return [
            self._section(("report",)),
            self._section(("series", series), {*TABLE_KEYS, *repeated}),
            self._section(("conditions",)),
            self._section(("laboratory",)),
            self._section(("analysis",)),
        ]

    def table_keys(self, steps: Steps) -> list[Entry]:
        """How a log is read, for what the grid has no control."""
        entries = self._entries(field_at(steps) or spec_fields(), steps)
        others = (one for one in entries if one.field.key not in ("file", "sheet"))
        return sorted(others, key=lambda one: bool(one.entries))


def _fields_at(steps: Steps) -> Mapping[str, Field]:
    return (field_at(steps) or spec_fields()).fields


def _flattened(entries: Iterable[Entry]) -> Iterator[Entry]:
    """The item's fields stand among the series' own, and a logo is its file."""
    for one in entries:
        if one.field.key == "item":
            yield from one.entries
        elif one.field.key == "logo":
            yield replace(one.entries[0], field=replace(one.field, kind="file"), problems=one.problems)
        else:
            yield one


def offered(one: Field) -> Iterator[Field]:
    """Every field that a page may show within this one."""
    rows = one.in_place.fields if one.in_place and one.key not in TABLE_KEYS else {}
    for key, inner in (one.fields | rows).items():
        if key not in _OF_THE_GRID:
            yield inner
            yield from offered(inner)


def nearest_field(steps: Steps) -> Steps:
    """The longest start of the steps that the schema knows."""
    return next(steps[:length] for length in range(len(steps), -1, -1) if field_at(steps[:length]))
