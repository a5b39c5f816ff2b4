"""What the reading of one input shares."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel

from fatigue_report.errors import Place
from fatigue_report.reading.files import Files, locate, public_name
from fatigue_report.reading.grouping.tables import read_table
from fatigue_report.reading.problems import Problems, Refusal
from fatigue_report.reading.sheets.decoding import CODE_PAGES
from fatigue_report.reading.sheets.delimited import text_grid
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.sheets.workbooks import choose_sheets, is_workbook, sheet_grids
from fatigue_report.reading.spec.images import read_image
from fatigue_report.reading.spec.keys import ImageKeys
from fatigue_report.reading.spec.toml_text import read_toml
from fatigue_report.reading.table.layout import Request
from fatigue_report.reading.table.locating import Table, locate_table
from fatigue_report.reading.table.parts import Glimpse, Part
from fatigue_report.study import Assumption, Image

Model = TypeVar("Model", bound=BaseModel)


@dataclass
class Context:
    """`path` is the spec, or the bare table."""

    path: Path
    files: Files = field(default_factory=Files)
    problems: Problems = field(default_factory=Problems)
    assumptions: list[Assumption] = field(default_factory=list)
    """Those that concern no one series. They are stated with the first."""
    glimpses: dict[Place, Glimpse] = field(default_factory=dict)
    """By the place of the table's key."""
    _sheets: dict[tuple[Path, str | None, str | None], list[tuple[Grid, bool]]] = field(default_factory=dict)
    _tables: dict[str, Table] = field(default_factory=dict)

    def afresh(self) -> "Context":
        """For another attempt at the same files."""
        return replace(self, problems=Problems(), assumptions=[], glimpses={})

    @property
    def cells(self) -> int:
        return sum(len(row) for sheets in self._sheets.values() for grid, _ in sheets for row in grid.rows.values())

    def toml(self, path: Path, name: str) -> dict[str, Any]:
        table, encoding = read_toml(self.files.read(path, name), name, self.problems)
        if encoding in CODE_PAGES:
            values = {"file": name, "encoding": encoding}
            self.assumptions.append(Assumption(code="code_page", values=values, affects_numbers=False))
        return table

    def image(self, keys: ImageKeys, place: Place) -> tuple[Image, ...]:
        """The image, or nothing if it is faulty."""
        with self.problems.at(place):
            return (read_image(keys, self.path.parent, self.files),)
        return ()

    def table(self, request: Request, place: Place) -> list[Part]:
        """Nothing if the table cannot be read. Many series may select from one table, which is then located once."""
        keys, seen = request.keys, self.glimpses.setdefault(place, Glimpse())
        name = keys.file if request.bare else public_name(keys.file)
        unselected = replace(request, keys=keys.model_copy(update={"select": None}), test_base=None, frequency=None)

        def located(grid: Grid) -> Table:
            if (key := repr((unselected, grid.sheet))) not in self._tables:
                self._tables[key] = locate_table(grid, unselected)
            return self._tables[key]

        with self.problems.at(place):
            sheets = self._grids(request, name)
            seen.grid, seen.sheets = (
                next((grid for grid, _ in sheets), None),
                tuple(filter(None, (g.sheet for g, _ in sheets))),
            )
            if keys.sheet is not None and sheets and sheets[0][0].sheet is None:
                raise Refusal("sheet_in_text", name=name)
            return read_table(choose_sheets(sheets, name, keys.sheet), name, request, located, self.problems, seen)
        return []

    def _grids(self, request: Request, name: str) -> list[tuple[Grid, bool]]:
        keys = request.keys
        path = self.path if request.bare else locate(self.path.parent, keys.file)
        data = self.files.read(path, name)
        if (key := (path, keys.encoding, keys.delimiter)) not in self._sheets:
            book = is_workbook(data)
            self._sheets[key] = sheet_grids(data, name) if book else [(text_grid(data, name, *key[1:]), True)]
        return self._sheets[key]


def given(keys: BaseModel, model: type[BaseModel]) -> dict[str, Any]:
    """The keys that the spec sets, of those that the model has."""
    return keys.model_dump(include=keys.model_fields_set & model.model_fields.keys())


def as_study(keys: BaseModel, model: type[Model]) -> Model:
    """The study's own model in place of the spec's form of it."""
    return model.model_validate(keys.model_dump())
