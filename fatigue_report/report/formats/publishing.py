"""A document's files, in the editions and formats that were asked for."""

from dataclasses import dataclass, field, replace
from typing import Literal

from fatigue_report.errors import OperationError, Problem
from fatigue_report.report.document import Document, Renderer
from fatigue_report.report.formats import browser
from fatigue_report.report.formats.order import Order
from fatigue_report.report.formats.pdf import write_pdf


@dataclass
class Publication:
    """Files by name. `failures` say which of those asked for could not be made; the others are still good."""

    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)
    failures: list[Problem] = field(default_factory=list)

    def add(self, other: "Publication") -> None:
        """What several editions have to say is said once."""
        self.files.update(other.files)
        self.warnings += [one for one in other.warnings if one not in self.warnings]
        self.failures += [one for one in other.failures if one not in self.failures]


def _pdf(name: str, renderer: Renderer) -> Publication:
    """By WeasyPrint, or by a browser where that lacks Pango."""
    try:
        pdf = write_pdf(renderer)
        return Publication({name: pdf.data}, list(pdf.warnings))
    except OperationError as error:
        no_pango = error.problems[0]
    if not (program := browser.find()):
        return Publication(failures=[no_pango])
    from fatigue_report.report.formats.printed import print_pdf

    try:
        note = replace(no_pango, code="output.printed", values={**no_pango.values, "browser": program.stem})
        return Publication({name: print_pdf(renderer, program)}, [note])
    except OperationError as error:
        return Publication(failures=[*error.problems, no_pango])


def publish(document: Document, order: Order) -> Publication:
    made = Publication()
    for edition in order.editions:
        name, renderer = f"{document.stem}.{edition}", Renderer(document, edition, order.templates)
        if "pdf" in order.formats:
            made.add(_pdf(f"{name}.pdf", renderer))
        # Where there can be no PDF, the HTML stands in for it.
        if "html" in order.formats or made.failures:
            made.files[f"{name}.html"] = renderer.html().encode()
        if "docx" in order.formats:
            from fatigue_report.report.formats.word.package import write_docx

            made.files[f"{name}.docx"] = write_docx(document, edition, order.templates)
        for kind in ("svg", "png"):
            if kind in order.formats:
                made.files.update(_figures(name, renderer, kind))
    return made


def _figures(name: str, renderer: Renderer, kind: Literal["svg", "png"]) -> dict[str, bytes]:
    from fatigue_report.report.figures.drawing import draw

    if not renderer.charts:
        renderer.markup()
    return {
        f"{name}.figure-{number}.{kind}": draw(chart, renderer.words, kind) for number, chart in renderer.charts.items()
    }
