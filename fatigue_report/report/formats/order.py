"""What a user asks to have written: editions, formats and templates."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeVar, get_args

from fatigue_report.errors import InputError, Place, Problem
from fatigue_report.report.words import EDITIONS, Edition
from fatigue_report.study import Form

Format = Literal["html", "pdf", "docx", "xlsx", "svg", "png"]
_Choice = TypeVar("_Choice", bound=str)


@dataclass(frozen=True)
class Order:
    """What to write, and with whose templates. `form` takes the place of the spec's."""

    editions: tuple[Edition, ...] = ("uk", "en")
    formats: tuple[Format, ...] = ("html", "pdf")
    templates: Path | None = None
    form: Form | None = None

    @classmethod
    def of(
        cls,
        languages: str | Iterable[str],
        formats: str | Iterable[str],
        templates: str | Path | None,
        form: str | None = None,
    ) -> "Order":
        """From what a user typed: lists, or strings parted by commas."""
        problems: list[Problem] = []
        named = [name.replace("ua", "uk").replace("en+uk", "uk+en") for name in _names(languages)]
        editions = _chosen(named, tuple(EDITIONS), "output.unknown_edition", problems)
        kinds = _chosen(_names(formats), get_args(Format), "output.unknown_format", problems)
        forms = () if form is None else _chosen(_names([form]), get_args(Form), "output.unknown_form", problems)
        if templates is not None and not Path(templates).is_dir():
            problems.append(Problem("output.no_templates", Place(str(templates))))
        if problems:
            raise InputError(problems)
        return cls(editions, kinds, None if templates is None else Path(templates).resolve(), *forms)


def _names(typed: str | Iterable[str]) -> list[str]:
    return [name.strip().lower() for name in (typed.split(",") if isinstance(typed, str) else typed)]


def _chosen(names: list[str], known: Sequence[_Choice], code: str, problems: list[Problem]) -> tuple[_Choice, ...]:
    problems += [Problem(code, Place(), {"value": name, "known": known}) for name in names or [""] if name not in known]
    return tuple(known[known.index(name)] for name in dict.fromkeys(names) if name in known)
