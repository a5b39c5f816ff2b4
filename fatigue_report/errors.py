"""What can go wrong, as data that is worded in the reader's language."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from fatigue_report.language.messages import say
from fatigue_report.language.numbers import Language


@dataclass(frozen=True)
class Place:
    """Where in the input something is. Rows and lines count from 1; `cell` is a spreadsheet address such as B7."""

    file: str | None = None
    sheet: str | None = None
    line: int | None = None
    row: int | None = None
    cell: str | None = None
    key: str | None = None

    def describe(self, language: Language = "en") -> str:
        parts = {name: value for name, value in vars(self).items() if value is not None}
        return ", ".join(say(f"place.{name}", language, value=str(value)) for name, value in parts.items())


@dataclass(frozen=True)
class Problem:
    """One fault. `code` is the key of the message that gives its cause and its remedy, and `values` fill it."""

    code: str
    place: Place = Place()
    values: Mapping[str, Any] = field(default_factory=dict)

    def describe(self, language: Language = "en") -> str:
        where, what = self.place.describe(language), say(self.code, language, **self.values)
        return f"{where}: {what}" if where else what


class FatigueReportError(Exception):
    """The base of this package's errors. `problems` holds every fault that was found."""

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def describe(self, language: Language = "en") -> str:
        return "\n".join(problem.describe(language) for problem in self.problems)

    def __str__(self) -> str:
        return self.describe()


class InputError(FatigueReportError):
    """The input must be corrected. The command exits with status 2."""


class OperationError(FatigueReportError):
    """The input is sound, but the work could not be done. The command exits with status 1."""
