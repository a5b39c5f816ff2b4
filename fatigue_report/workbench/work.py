"""A spec that is open in the workbench: its values, how it reads, and whether its files have changed."""

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from fatigue_report.errors import FatigueReportError, Problem
from fatigue_report.reading.files import SPECS, public_name
from fatigue_report.reading.survey import Survey, survey
from fatigue_report.study import Study
from fatigue_report.workbench.folder import IMAGES, LOGS, Folder
from fatigue_report.workbench.spec_file import ConflictError, SpecFile, Steps, as_list, mark_of, steps_of

_NOT_FINAL = "input.not_final"


@dataclass(frozen=True)
class Fault:
    """`steps` lead to the key at fault, if the problem is a key's."""

    problem: Problem
    steps: Steps | None


@lru_cache(maxsize=2)
def _surveyed(path: Path, within: Path, stamp: str) -> Survey:
    """A page and its preview both ask, and a long log takes seconds."""
    return survey(path, within=within)


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _texts(inner)


class Work:
    """Keys under `laboratory` are read and written in its own file, where the spec names one."""

    def __init__(self, folder: Folder, name: str) -> None:
        self.folder = folder
        self.spec = SpecFile(folder.editable(name))
        self.name = folder.name(self.spec.path)

    @cached_property
    def laboratory(self) -> SpecFile | None:
        name = self.spec.value(("laboratory",))
        with contextlib.suppress(FatigueReportError):
            return SpecFile(self.folder.editable(name, self.spec.path.parent)) if isinstance(name, str) else None
        return None

    def home_of(self, steps: Steps) -> tuple[SpecFile, Steps]:
        if steps[:1] != ("laboratory",) or self.laboratory is None:
            return self.spec, steps
        return self.laboratory, steps if "laboratory" in self.laboratory.table else steps[1:]

    def value(self, steps: Steps) -> Any:
        file, inner = self.home_of(steps)
        return file.value(inner)

    def count(self, steps: Steps) -> int:
        return len(as_list(self.value(steps)))

    def change(self, changes: Mapping[Steps, Any]) -> None:
        """All the keys belong to one file."""
        homes = {steps: self.home_of(steps) for steps in changes}
        file = next(iter(homes.values()))[0]
        file.change({homes[steps][1]: value for steps, value in changes.items()})
        for name in ("stamp", "survey"):
            vars(self).pop(name, None)

    @cached_property
    def stamp(self) -> str:
        """Changes when the spec does, or a file that it names, or the archive."""
        files, seen = [self.spec, *filter(None, [self.laboratory])], list[object]()
        named = [(text, file.path.parent) for file in files for text in _texts(file.table)]
        for name, start in [*named, ("index.json", self.folder.archive)]:
            if name.lower().endswith((*LOGS, *IMAGES, *SPECS, ".json")):
                with contextlib.suppress(FatigueReportError, OSError):
                    status = self.folder.path(name, start).stat()
                    seen.append((name, status.st_mtime_ns, status.st_size))
        return mark_of([[file.data for file in files], seen])

    def unchanged_since(self, stamp: str) -> "Work":
        """Read anew. Raises ConflictError if it has changed."""
        if (work := Work(self.folder, self.name)).stamp != stamp:
            raise ConflictError
        return work

    @cached_property
    def survey(self) -> Survey:
        return _surveyed(self.spec.path, self.folder.root, self.stamp)

    @property
    def study(self) -> Study | None:
        return self.survey.reading.study if self.survey.reading else None

    @property
    def faults(self) -> list[Fault]:
        """What stops the spec from being read. The particulars that it lacks do not."""
        return [Fault(one, self._steps(one)) for one in self.survey.problems if one.code != _NOT_FINAL]

    def _steps(self, problem: Problem) -> Steps | None:
        if not problem.place.key:
            return None
        steps, shared = steps_of(problem.place.key), self.spec.value(("laboratory",))
        if isinstance(shared, str) and problem.place.file == public_name(shared) and steps[0] != "laboratory":
            return ("laboratory", *steps)
        return steps

    @property
    def missing(self) -> list[Steps]:
        """What a final report still lacks."""
        keys = self.survey.reading.missing if self.survey.reading else ()
        return list(dict.fromkeys(map(steps_of_missing, keys)))


def steps_of_missing(key: str) -> Steps:
    """Conditions are best given once, for every series."""
    steps = steps_of(key.partition(" ")[0])
    return steps[2:] if steps[2:3] == ("conditions",) else steps
