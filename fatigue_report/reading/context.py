"""What the reading of one input shares."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel

from fatigue_report.errors import Place
from fatigue_report.reading.files import Files, locate, public_name
from fatigue_report.reading.grid import Grid
from fatigue_report.reading.images import read_image
from fatigue_report.reading.layout import Request
from fatigue_report.reading.problems import Problems
from fatigue_report.reading.spec import ImageKeys
from fatigue_report.reading.tables import Part, grids_of, read_table
from fatigue_report.study import Image

Model = TypeVar("Model", bound=BaseModel)


@dataclass
class Context:
    """`path` is the spec, or the bare table."""

    path: Path
    files: Files = field(default_factory=Files)
    problems: Problems = field(default_factory=Problems)
    _grids: dict[tuple[object, ...], list[Grid]] = field(default_factory=dict)

    def image(self, keys: ImageKeys, place: Place) -> tuple[Image, ...]:
        """The image, or nothing if it is faulty."""
        with self.problems.at(place):
            return (read_image(keys, self.path.parent, self.files),)
        return ()

    def table(self, request: Request, place: Place) -> list[Part]:
        keys = request.keys
        name = keys.file if request.bare else public_name(keys.file)
        path = self.path if request.bare else locate(self.path.parent, keys.file)
        with self.problems.at(place):
            # Many series may select their rows from one file.
            known = (path, keys.sheet, keys.encoding, keys.delimiter)
            if known not in self._grids:
                self._grids[known] = grids_of(self.files.read(path, name), name, request)
            return read_table(self._grids[known], name, request, self.problems)
        return []


def given(keys: BaseModel, model: type[BaseModel]) -> dict[str, Any]:
    """The keys that the spec sets, of those that the model has."""
    return keys.model_dump(include=keys.model_fields_set & model.model_fields.keys())


def as_study(keys: BaseModel, model: type[Model]) -> Model:
    """The study's own model in place of the spec's form of it."""
    return model.model_validate(keys.model_dump())
