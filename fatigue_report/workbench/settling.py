"""What a click on the grid writes into the spec. The log itself is never changed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, get_args

from fatigue_report.errors import Problem, Remedy
from fatigue_report.language.messages import say
from fatigue_report.language.numbers import Language
from fatigue_report.reading.table.parts import ColumnUse
from fatigue_report.study import Outcome, Specimen
from fatigue_report.workbench.actions import Action
from fatigue_report.workbench.form import TABLE_KEYS
from fatigue_report.workbench.sheet import Cell, Row, Sheet, row_of
from fatigue_report.workbench.spec_file import Steps, as_list, as_table
from fatigue_report.workbench.work import Work

ROLES = ("stress", "cycles", "outcome", "id", "remark", "series", "unused")
UNITS = {
    "stress": {"mpa": "MPa", "kgf_mm2": "kgf/mm2", "ksi": "ksi", **{name: name for name in ("N", "kN", "kgf", "N·m")}},
    "cycles": {name: name for name in ("cycles", "thousands", "millions", "hours")},
}
_MOST_SEPARATED = 20


def _remedy_action(work: Work, remedy: Remedy) -> Action:
    series: Steps = ("series", remedy.series)
    changes: dict[Steps, Any] = {}
    for keys, value in remedy.keys.items():
        steps = (*series, *keys)
        if keys[-1] == "omit":
            rows = enumerate(_guarded(work, remedy.series, keys[0], as_list(value)), work.count(steps))
            changes |= {(*steps, place): row for place, row in rows}
        elif value is not None:
            changes[steps] = value
    return Action(series, changes, tuple((*series, *keys) for keys, value in remedy.keys.items() if value is None))


def _guarded(work: Work, series: int, key: str, rows: list[Any]) -> Iterator[Any]:
    """Each with the text of its first row, so that it is refused once the rows have moved."""
    grid = next((view.grid for view in work.survey.tables if (view.series, view.key) == (series, key)), None)
    for one in rows:
        first, _, last = str(one).partition("-")
        span = {"row": int(first)} | ({"last": int(last)} if last else {}) if first.isdigit() else None
        yield span | {"was": grid.line(span["row"])} if span and grid else one


def remedies(work: Work, problem: Problem) -> list[tuple[Remedy, Action]]:
    """No row is left out along with another choice, nor a single one without a reason: each gets its own question."""
    found: list[Remedy] = []
    for remedy in problem.remedies:
        others = {keys: value for keys, value in remedy.keys.items() if keys[-1] != "omit"}
        one = replace(remedy, keys=others or remedy.keys, typed=())
        if one not in found and (others or list(remedy.keys.values()) != [[row_of(problem)]]):
            found.append(one)
    return [(one, _remedy_action(work, one)) for one in found]


class Settling:
    def __init__(self, sheet: Sheet, language: Language) -> None:
        self._sheet, self._work, self._steps, self._language = sheet, sheet.work, sheet.steps, language

    def _action(self, changes: dict[Steps, Any], *asks: Steps) -> Action:
        """The keys are those of the table."""
        keys = {(*self._steps, *steps): value for steps, value in changes.items()}
        return Action(self._sheet.series, keys, tuple((*self._steps, *steps) for steps in asks))

    def _name(self, column: ColumnUse) -> str:
        """A heading finds its column after another is inserted, but one like "N" might be taken for a letter."""
        alone = sum(other.heading == column.heading for other in self._sheet.columns) == 1
        return column.heading if alone and (len(column.heading) > 2 or not column.heading.isascii()) else column.letter

    def role(self, column: ColumnUse, role: str) -> Action:
        names = (column.letter, column.heading, self._sheet.columns.index(column) + 1)
        named = as_table(self._work.value((*self._steps, "columns")))
        changes: dict[Steps, Any] = {("columns", key): None for key, value in named.items() if value in names}
        splitting = [one for one in self._sheet.columns if one.role == "series" and one != column]
        if "series" in (role, column.role):
            splitting += [column] * (role == "series")
            changes["split_by",] = [self._name(one) for one in splitting] or False
        if role == "unused" and column.role in ("id", "outcome", "remark"):
            changes["columns", column.role] = False
        elif role not in ("series", "unused"):
            changes["columns", role] = self._name(column)
        return self._action(changes)

    def roles(self, column: ColumnUse) -> list[str]:
        """A stress or a life is not done away with, but given to another column."""
        return [role for role in ROLES if role != "unused" or column.role not in UNITS]

    def units(self, column: ColumnUse) -> dict[str, Action]:
        units = UNITS.get(column.role, {})
        return {name: self._action({("units", column.role): unit}) for name, unit in units.items()}

    def sheet(self, name: str) -> Action:
        return self._action({("sheet",): name})

    def other_method(self) -> Action:
        """Takes the log for a staircase test, or no longer."""
        other = next(key for key in TABLE_KEYS if key != self._steps[-1])
        series = self._sheet.series
        return Action(series, {(*series, other): self._work.value(self._steps), self._steps: None})

    def separation(self) -> Action | None:
        """Gives each series of a split log a [[series]] of its own, which can then have its own particulars."""
        selections, series = self._sheet.view.selections, self._sheet.series
        if not 1 < len(selections) <= _MOST_SEPARATED:
            return None
        keys, changes = self._work.value(series), dict[Steps, Any]()
        for place, (name, select) in enumerate(selections.items(), self._work.count(("series",)) - 1):
            ids = {one.id for _, of, one in self._sheet.points if of == name}
            table = as_table(self._work.value(self._steps)) | {"select": select}
            table.pop("split_by", None)
            own: dict[str | int, Any] = {"id": name, self._steps[-1]: table}
            own["exclude"] = [one for one in as_list(keys.get("exclude")) if str(one.get("specimen")) in ids] or None
            # The first takes the place of the whole, and keeps its other keys where they stand.
            at, copied = (("series", place), keys) if changes else (series, {})
            changes |= {(*at, key): value for key, value in (copied | own).items()}
        return Action(("series",), changes)

    def _correction(self, cell: Cell) -> tuple[dict[Steps, Any], Steps]:
        known = self._sheet.corrections.get(cell.address)
        at = ("corrections", known[0][-1] if known else self._work.count((*self._steps, "corrections")))
        return {(*at, "cell"): cell.address, (*at, "was"): cell.logged}, (*at, "value")

    def correction(self, cell: Cell) -> Action:
        return self._action(*self._correction(cell))

    def outcomes(self, row: Row) -> dict[str, Action]:
        """In its cell; without a column of outcomes, as a mark on the life."""
        cells = {cell.column.role: cell for cell in reversed(row.cells)}
        if cell := cells.get("outcome"):
            words = {one: say(f"term.outcome.{one}", self._language) for one in get_args(Outcome)}
        elif cell := cells.get("cycles"):
            words = {"failure": cell.text.strip("> +"), "runout": ">" + cell.text.strip("> +")}
        else:
            return {}
        changes, value = self._correction(cell)
        return {outcome: self._action(changes | {value: word}) for outcome, word in words.items()}

    def meanings(self, cell: Cell) -> dict[str, Action]:
        """Of the cell's word, in every row that has it."""
        return {one: self._action({("outcomes", cell.text): one}) for one in get_args(Outcome)}

    def omission(self, row: Row) -> Action:
        at = ("omit", self._work.count((*self._steps, "omit")))
        changes: dict[Steps, Any] = {(*at, "row"): row.number, (*at, "was"): self._sheet.grid.line(row.number)}
        return self._action(changes, (*at, "reason"))

    @cached_property
    def _ids(self) -> Counter[str]:
        return Counter(specimen.id for *_, specimen in self._sheet.points)

    def exclusion(self, row: Row, specimen: Specimen) -> Action:
        """An id that several specimens share cannot name one, so its row is left out instead."""
        if self._ids[specimen.id] > 1:
            return self.omission(row)
        steps = (*self._sheet.series, "exclude")
        at = (*steps, self._work.count(steps))
        keys: dict[str, Any] = {"specimen": specimen.id}
        if specimen.id.isdigit():
            # It may be an ordinal, which a row that is inserted above would hand to another specimen.
            keys |= specimen.model_dump(include={"stress", "cycles"}, exclude_none=True)
        return Action(self._sheet.series, {(*at, key): value for key, value in keys.items()}, ((*at, "reason"),))

    def inclusion(self, specimen: Specimen) -> Action | None:
        excluded = (pair for pair in self.decisions() if pair[0] == "exclude")
        return next((undo for _, item, undo in excluded if str(item.get("specimen")) == specimen.id), None)

    def undoing(self, row: Row) -> list[Action]:
        """Of what was settled for this row, which may have moved since."""
        cells = {cell.address for cell in row.cells}
        return [
            undo for _, item, undo in self.decisions() if item.get("row") == row.number or item.get("cell") in cells
        ]

    def settings(self) -> Iterator[tuple[Steps, Any]]:
        """What has been settled for the whole table: the keys within it, and their values."""
        for key, value in as_table(self._work.value(self._steps)).items():
            if key in ("columns", "units", "outcomes") and isinstance(value, dict):
                yield from (((key, inner), one) for inner, one in value.items())
            elif key not in ("file", "omit", "corrections") and value != "":
                yield (key,), value

    def decisions(self) -> list[tuple[str, dict[str, Any], Action]]:
        """What has been settled for single rows and cells: its key, its values, and how to undo it."""
        lists = [(*self._sheet.series, "exclude"), *((*self._steps, key) for key in ("omit", "corrections"))]
        return [
            (str(steps[-2]), item if isinstance(item, dict) else {"row": item}, Action.removing(steps))
            for within in lists
            for steps, item in self._sheet.listed(within)
        ]
