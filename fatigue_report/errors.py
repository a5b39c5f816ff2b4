"""What can go wrong, as data that is worded in the reader's language."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from fatigue_report.language.catalogue import has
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


def _meaning(path: tuple[str, ...], value: Any, language: Language) -> str:
    steps = path[1:] if path[0] in ("specimens", "staircase") else path
    key = ".".join(steps) + ".none" * (value is False)
    if steps[0] == "outcomes":
        key = "outcomes" if steps[1] else "outcomes.blank"
    elif value is None:
        key = f"ask.{'size' if steps[0] == 'stress_from' else steps[-1]}"
    elif not has(f"remedy.{key}"):
        key = "columns.other"
    shown = {".": "point", ",": "comma"}[value] if key == "decimal" else value
    return say(f"remedy.{key}", language, value=shown, word=steps[-1])


@dataclass(frozen=True)
class Remedy:
    """Keys under which a refused table gives a sound reading.

    Each path leads from the [[series]] whose index is `series`. A value of None is one that only the user knows.
    `typed` spells the keys as the input needs them: options for a bare table, lines of TOML for a spec.
    """

    keys: Mapping[tuple[str, ...], Any]
    typed: tuple[str, ...]
    series: int = 0
    bare: bool = False

    def meaning(self, language: Language = "en") -> str:
        text = "; ".join(_meaning(path, value, language) for path, value in self.keys.items())
        return text[:1].upper() + text[1:]

    def describe(self, language: Language = "en") -> str:
        return f"{self.meaning(language)}:  {(' ' if self.bare else '  +  ').join(self.typed)}"


@dataclass(frozen=True)
class Problem:
    """One fault. `code` is the key of the message that gives its cause, and `values` fill it.

    The message also says how to mend the file. `remedies` are the ways, if any, to read it as it is.
    """

    code: str
    place: Place = Place()
    values: Mapping[str, Any] = field(default_factory=dict)
    remedies: tuple[Remedy, ...] = ()

    def cause(self, language: Language = "en") -> str:
        return say(self.code, language, **self.values)

    def describe(self, language: Language = "en") -> str:
        where, what = self.place.describe(language), self.cause(language)
        lines = [f"{where}: {what}" if where else what]
        if self.remedies:
            first = self.remedies[0]
            lines.append(
                "  " + say("remedy.options" if first.bare else "remedy.keys", language, number=first.series + 1)
            )
            lines += [f"  - {remedy.describe(language)}" for remedy in self.remedies]
        return "\n".join(lines)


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
