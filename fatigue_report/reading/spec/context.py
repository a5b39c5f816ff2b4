"""What the reading of one input shares."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel

from fatigue_report.errors import Place
from fatigue_report.reading.files import Files, locate, public_name
from fatigue_report.reading.problems import Problems, Refusal
from fatigue_report.reading.sheets.decoding import CODE_PAGES
from fatigue_report.reading.sheets.delimited import text_grid
from fatigue_report.reading.sheets.grid import Grid
from fatigue_report.reading.sheets.workbooks import choose_sheets, is_workbook, sheet_grids
from fatigue_report.reading.spec.images import read_image
from fatigue_report.reading.spec.keys import ImageKeys
from fatigue_report.reading.spec.toml_text import read_toml
from fatigue_report.reading.table.layout import Request
from fatigue_report.reading.table.tables import Part, read_table, selected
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
    _books: dict[Path, list[tuple[Grid, bool]]] = field(default_factory=dict)
    _tables: dict[str, tuple[list[Part], bool]] = field(default_factory=dict)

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
        """Nothing if the table cannot be read. Many series may select from one file, which is then read once."""
        select = request.keys.select
        whole = repr(replace(request, keys=request.keys.model_copy(update={"select": select and "*"})))
        with self.problems.at(place):
            if whole not in self._tables:
                before = self.problems.count
                self._tables[whole] = self._read_table(request), self.problems.count > before
            parts, faulty = self._tables[whole]
            # The faults are listed once, but they spoil every series that uses the table.
            self.problems.count += faulty
            return [selected(parts, select)] if select and parts else parts
        return []

    def _read_table(self, request: Request) -> list[Part]:
        keys = request.keys
        name = keys.file if request.bare else public_name(keys.file)
        path = self.path if request.bare else locate(self.path.parent, keys.file)
        data = self.files.read(path, name)
        if not is_workbook(data):
            if keys.sheet is not None:
                raise Refusal("sheet_in_text", name=name)
            return read_table([text_grid(data, name, keys.encoding, keys.delimiter)], name, request, self.problems)
        if path not in self._books:
            self._books[path] = sheet_grids(data, name)
        return read_table(choose_sheets(self._books[path], name, keys.sheet), name, request, self.problems)


def given(keys: BaseModel, model: type[BaseModel]) -> dict[str, Any]:
    """The keys that the spec sets, of those that the model has."""
    return keys.model_dump(include=keys.model_fields_set & model.model_fields.keys())


def as_study(keys: BaseModel, model: type[Model]) -> Model:
    """The study's own model in place of the spec's form of it."""
    return model.model_validate(keys.model_dump())
