"""A document, and its rendering from the templates."""

import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from markupsafe import Markup

from fatigue_report.errors import InputError, Place, Problem
from fatigue_report.language.messages import Message
from fatigue_report.report import assets, digits
from fatigue_report.report.charts.chart import Chart
from fatigue_report.report.embedded import Embedded
from fatigue_report.report.environment import environment_of
from fatigue_report.report.outline import Outline
from fatigue_report.report.words import EDITIONS, Edition, Words
from fatigue_report.study import Laboratory, Particulars

Medium = Literal["html", "pdf"]

# The frame of the figure on page 1, in mm, for one language and for two.
LEADING_HEIGHT = {False: 96, True: 74}


@dataclass(frozen=True)
class Room:
    """How page 1 is set: the share of its full height that the figure takes, and one of three closenesses of type."""

    share: float = 1
    tightness: int = 0

    def __str__(self) -> str:
        return f"{self.share:g} {self.tightness}"


AMPLE = Room()


@dataclass(frozen=True)
class Attachment:
    """A file that travels inside the report."""

    name: str
    media_type: str
    data: bytes = field(repr=False)
    description: Message


@dataclass(frozen=True)
class Document:
    """What is to be rendered: a template that extends base.html, and the names that it needs."""

    stem: str
    template: str
    report: Particulars
    laboratory: Laboratory
    context: Mapping[str, Any]
    attachments: tuple[Attachment, ...] = ()
    embedded: Embedded | None = None
    shear: bool = False
    """Whether its stresses are written τ."""


class Renderer:
    """Renders one edition of a document. Files in `templates` take the place of the built-in ones of the same name."""

    def __init__(
        self,
        document: Document,
        edition: Edition,
        templates: Path | None = None,
        draw: Callable[[Chart, Words], bytes] | None = None,
    ) -> None:
        """`draw` takes the place of `drawing.draw`, for a caller that remembers figures."""
        self._draw = draw
        self.document = document
        self.words = Words(EDITIONS[edition], shear=document.shear)
        self.charts: dict[str, Chart] = {}
        """By their numbers in the document, once it has been rendered."""
        self.edition = edition
        self.custom = templates is not None
        self._templates = templates
        self._gathered: Outline | None = None
        self._drawn: dict[tuple[str, float], bytes] = {}

    def markup(self, medium: Medium = "html", room: Room = AMPLE) -> str:
        if self._gathered is None:
            gathered = Outline(self.words)
            self._render(medium, room, gathered, lambda *_: "")
            self._gathered = gathered

        def picture(number: str, chart: Chart, leading: bool) -> str:
            from fatigue_report.report.figures import drawing

            self.charts[number] = chart
            height = room.share * LEADING_HEIGHT[self.words.parallel] if leading else chart.height
            chart, draw = replace(chart, height=height), self._draw or drawing.draw
            if (number, height) not in self._drawn:
                self._drawn[number, height] = draw(chart, self.words)
            svg = self._drawn[number, height]
            # WeasyPrint takes an image better than inline SVG, and only inline SVG gets a page's fonts in a browser.
            if medium == "pdf":
                return assets.data_url(svg, "image/svg+xml")
            place, twin = list(self.charts).index(number) + 1, draw(chart.for_phone(), self.words)
            wide = drawing.inline(svg.decode(), f"figure-{place}")
            return Markup(wide + drawing.inline(twin.decode(), f"figure-0{place}", narrow=True))

        return self._render(medium, room, Outline(self.words, self._gathered), picture)

    def html(self) -> str:
        """The finished HTML file, with the data inside it."""
        page, embedded = self.markup(), self.document.embedded
        return embedded.within(page, self.edition, custom_templates=self.custom) if embedded else page

    def _render(self, medium: Medium, room: Room, outline: Outline, picture: Callable[[str, Chart, bool], str]) -> str:
        document, words = self.document, self.words
        try:
            return (
                environment_of(self._templates)
                .get_template(document.template)
                .render(
                    document.context,
                    report=document.report,
                    laboratory=document.laboratory,
                    attachments=document.attachments,
                    embedded=document.embedded,
                    protocol=document.report.form == "protocol" and document.template == "report.html",
                    medium=medium,
                    room=room.share,
                    tightness=room.tightness,
                    outline=outline,
                    picture=picture,
                    t=words,
                    num=words.number,
                    life=partial(digits.life, language=words.language),
                    beside=partial(digits.beside, language=words.language),
                )
            )
        except Exception as error:
            if self._templates and (place := _place_in(self._templates, error)):
                raise InputError(Problem("output.template", place, {"reason": str(error)})) from error
            raise


def _place_in(folder: Path, error: Exception) -> Place | None:
    """The line of a user's template at which the error arose, if it did in one."""
    if isinstance(error, UnicodeDecodeError):
        return Place(str(folder))
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if folder in Path(frame.filename).parents]
    return Place(frames[-1].filename, line=frames[-1].lineno) if frames else None
