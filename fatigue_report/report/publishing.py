"""A document's files, in the editions and formats that were asked for."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeVar, get_args

from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.report.document import Document, Renderer
from fatigue_report.report.pdf import write_pdf
from fatigue_report.report.words import EDITIONS, Edition

Format = Literal["html", "pdf", "xlsx", "svg", "png"]
_Choice = TypeVar("_Choice", bound=str)


@dataclass(frozen=True)
class Order:
    """What to write, and with whose templates."""

    editions: tuple[Edition, ...] = ("uk", "en")
    formats: tuple[Format, ...] = ("html", "pdf")
    templates: Path | None = None

    @classmethod
    def of(cls, languages: str | Iterable[str], formats: str | Iterable[str], templates: str | Path | None) -> "Order":
        """From what a user typed: lists, or strings parted by commas."""
        problems: list[Problem] = []
        named = [name.replace("ua", "uk").replace("en+uk", "uk+en") for name in _names(languages)]
        editions = _chosen(named, tuple(EDITIONS), "output.unknown_edition", problems)
        kinds = _chosen(_names(formats), get_args(Format), "output.unknown_format", problems)
        if templates is not None and not Path(templates).is_dir():
            problems.append(Problem("output.no_templates", Place(str(templates))))
        if problems:
            raise InputError(problems)
        return cls(editions, kinds, None if templates is None else Path(templates).resolve())


def _names(typed: str | Iterable[str]) -> list[str]:
    return [name.strip().lower() for name in (typed.split(",") if isinstance(typed, str) else typed)]


def _chosen(names: list[str], known: Sequence[_Choice], code: str, problems: list[Problem]) -> tuple[_Choice, ...]:
    problems += [Problem(code, Place(), {"value": name, "known": known}) for name in names or [""] if name not in known]
    return tuple(known[known.index(name)] for name in dict.fromkeys(names) if name in known)


@dataclass
class Publication:
    """Files by name. `failures` say which of those asked for could not be made; the others are still good."""

    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)
    failures: list[Problem] = field(default_factory=list)


def publish(document: Document, order: Order) -> Publication:
    made = Publication()
    for edition in order.editions:
        name, renderer = f"{document.stem}.{edition}", Renderer(document, edition, order.templates)
        if "pdf" in order.formats and not made.failures:
            try:
                pdf = write_pdf(renderer)
                made.files[f"{name}.pdf"] = pdf.data
                made.warnings += [warning for warning in pdf.warnings if warning not in made.warnings]
            except OperationError as error:
                made.failures += error.problems
        # Where there can be no PDF, the HTML stands in for it.
        if "html" in order.formats or made.failures:
            made.files[f"{name}.html"] = renderer.html().encode()
        for kind in ("svg", "png"):
            if kind in order.formats:
                made.files.update(_figures(name, renderer, kind))
    return made


def _figures(name: str, renderer: Renderer, kind: Literal["svg", "png"]) -> dict[str, bytes]:
    from fatigue_report.report.drawing import draw

    if not renderer.charts:
        renderer.markup()
    return {
        f"{name}.figure-{number}.{kind}": draw(chart, renderer.words, kind) for number, chart in renderer.charts.items()
    }
