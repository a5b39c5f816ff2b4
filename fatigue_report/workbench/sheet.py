"""A log as the grid shows it: what each column and row was taken for, and each refusal at its cell."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from fatigue_report.errors import Problem
from fatigue_report.language import catalogue
from fatigue_report.language.messages import Message
from fatigue_report.reading.sheets.grid import Grid, letter
from fatigue_report.reading.survey import TableView
from fatigue_report.reading.table.parts import ColumnUse
from fatigue_report.study import Specimen
from fatigue_report.workbench.spec_file import Steps, as_list
from fatigue_report.workbench.work import Fault, Work

ROWS_OF_A_PAGE = 200
_MOST_COLUMNS = 100


@dataclass(frozen=True)
class Cell:
    address: str
    column: ColumnUse
    logged: str
    corrected: str | None
    faulty: bool

    @property
    def text(self) -> str:
        return self.logged if self.corrected is None else self.corrected


@dataclass(frozen=True)
class Row:
    number: int
    cells: list[Cell]
    heading: bool
    specimens: list[Specimen]
    problems: list[Problem]

    @property
    def is_note(self) -> bool:
        """A title or a remark, which runs across the columns."""
        others = any(cell.text or cell.corrected is not None for cell in self.cells[1:])
        return not (others or self.heading or self.specimens or self.problems)


def unit_of(column: ColumnUse) -> Message | str | None:
    if column.unit is None or (column.unit.name, column.unit.factor) == ("cycles", 1):
        return None
    keys = (f"{domain}.unit.{column.unit.name}" for domain in ("assumption", "workbench", "check"))
    if column.unit.name == "cycles":
        return Message("workbench.times", {"factor": column.unit.factor})
    return next((Message(key) for key in keys if catalogue.has(key)), column.unit.name)


def row_of(problem: Problem) -> int | None:
    place = problem.place
    return int(re.sub(r"\D", "", place.cell)) if place.cell else place.row or place.line


class Sheet:
    def __init__(self, work: Work, view: TableView) -> None:
        self.work, self.view = work, view
        self.grid = view.grid or Grid("", {})
        self.series: Steps = ("series", view.series)
        self.steps: Steps = (*self.series, view.key)

    def listed(self, steps: Steps) -> list[tuple[Steps, Any]]:
        """The items of a list in the spec, each with the way to it."""
        return [((*steps, place), item) for place, item in enumerate(as_list(self.work.value(steps)))]

    @cached_property
    def corrections(self) -> dict[str, tuple[Steps, str]]:
        items = self.listed((*self.steps, "corrections"))
        tables = ((steps, item) for steps, item in items if isinstance(item, dict))
        return {str(item.get("cell", "")).upper(): (steps, str(item.get("value", ""))) for steps, item in tables}

    @cached_property
    def columns(self) -> list[ColumnUse]:
        """Their role is "unknown" until the layout is made out, and in a table that lies on its side."""
        turned = not self.view.header_rows and any(one.heading for one in self.view.columns)
        known = not turned and any(one.role != "unused" for one in self.view.columns)
        uses = {} if turned else {one.letter: one for one in self.view.columns}
        width = min(max(map(len, self.grid.rows.values()), default=0), _MOST_COLUMNS)
        columns = (uses.get(name) or ColumnUse(name, "", "unused") for name in map(letter, range(width)))
        return [one if known else replace(one, role="unknown") for one in columns]

    @cached_property
    def points(self) -> list[tuple[int, str, Specimen]]:
        return [(row, series, specimen) for row, _, series, specimen in self.view.specimens]

    def holds(self, fault: Fault) -> bool:
        """Whether the fault lies in a row of this grid."""
        place = fault.problem.place
        return (place.file, place.sheet) == (self.grid.file, self.grid.sheet) and row_of(
            fault.problem
        ) in self.grid.rows

    @cached_property
    def problems(self) -> list[Problem]:
        return [fault.problem for fault in self.work.faults if self.holds(fault)]

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter("excluded" if one.excluded else one.outcome for *_, one in self.points)

    @cached_property
    def pages(self) -> list[list[int]]:
        numbers = sorted(self.grid.rows)
        return [numbers[start : start + ROWS_OF_A_PAGE] for start in range(0, len(numbers), ROWS_OF_A_PAGE)]

    def page_of(self, row: int | None) -> int | None:
        return next((number for number, page in enumerate(self.pages, 1) if row in page), None)

    def rows(self, page: int) -> list[Row]:
        """The headings, the rows of a page, counted from 1, and the refused rows wherever they are."""
        specimens, problems = defaultdict(list), defaultdict(list)
        for row, _, specimen in self.points:
            specimens[row].append(specimen)
        for problem in self.problems:
            problems[row_of(problem) or 0].append(problem)
        shown = self.pages[page - 1] if self.pages else []
        return [
            Row(row, self._cells(row, problems[row]), row in self.view.header_rows, specimens[row], problems[row])
            for row in sorted({*shown, *self.view.header_rows, *problems})
        ]

    def _cells(self, row: int, problems: list[Problem]) -> list[Cell]:
        faulty, cells = {problem.place.cell for problem in problems}, []
        for place, column in enumerate(self.columns):
            address = f"{column.letter}{row}"
            corrected = self.corrections[address][1] if address in self.corrections else None
            cells.append(Cell(address, column, self.grid.text(row, place), corrected, address in faulty))
        return cells
