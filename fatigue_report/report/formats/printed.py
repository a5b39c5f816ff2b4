"""A PDF without Pango: the same markup printed by a browser, with the data attached afterwards. It is not PDF/A."""

import base64
import io
import itertools
import re
from pathlib import Path

import pypdf
from pypdf.generic import NameObject, TextStringObject

from fatigue_report.report import assets
from fatigue_report.report.document import Renderer
from fatigue_report.report.embedded import seal_printed_pdf
from fatigue_report.report.figures.drawing import inline
from fatigue_report.report.formats import browser, fitting
from fatigue_report.report.formats.carrying import carried_by, moment_of

_SVG = re.compile(r'<img src="data:image/svg\+xml;base64,([^"]*)" alt="([^"]*)">')
_CHART = '<div class="chart" role="img" aria-label="{}">{}</div>'
_PAGE_OF_TARGET = re.compile(r"content:[^;{}]*target-counter\([^;{}]*")
_LINK = re.compile(r'<a href="#([\w-]+)"')
# A browser notes where an element stands only if something links to it.
_PROBE = f'<a href="#{fitting.SUMMARY_END}" style="position: absolute; top: 0"></a>'
_STYLE = "<style>html { print-color-adjust: exact; }</style>"


def _for_browser(html: str, pages: dict[str, int]) -> str:
    """What WeasyPrint gets otherwise, or works out itself: the fonts, and the pages that the contents point to."""
    numbers = itertools.count(1)

    def chart(image: re.Match[str]) -> str:
        # Only a drawing that stands in the page gets the page's fonts.
        svg = base64.b64decode(image[1]).decode()
        return _CHART.format(image[2], inline(svg, f"figure-{next(numbers)}")) if "<text" in svg else image[0]

    head, _, body = html.partition("</head>")
    for style in assets.FONT_STYLES:
        head = head.replace(f"url({assets.font_url(style, 'pdf')})", f"url({assets.font_url(style, 'html')})")
    head = _PAGE_OF_TARGET.sub("content: attr(data-page); float: right; min-width: 3ch; text-align: right", head)
    body = _LINK.sub(lambda link: f'{link[0]} data-page="{pages.get(link[1], "")}"', _SVG.sub(chart, body))
    return f"{head}{_STYLE}</head>{body}{_PROBE}"


def _print(program: Path, html: str, pages: dict[str, int]) -> tuple[pypdf.PdfReader, dict[str, int]]:
    """The PDF, and the page of each element that is linked to."""
    reader = pypdf.PdfReader(io.BytesIO(browser.print_page(program, _for_browser(html, pages))))
    places = reader.named_destinations.items()
    return reader, {name.lstrip("/"): (reader.get_destination_page_number(place) or 0) + 1 for name, place in places}


def _laid_out(renderer: Renderer, program: Path) -> pypdf.PdfReader:
    def fits(pages: dict[str, int]) -> bool:
        return pages.get(fitting.SUMMARY_END, 1) == 1

    html = renderer.markup("pdf")
    reader, pages = _print(program, html, {})
    if not fits(pages):
        room = fitting.largest_room(renderer, lambda part: fits(_print(program, part, {})[1]), fitting.ROOMS[1:])
        html = renderer.markup("pdf", room)
        reader, pages = _print(program, html, {})
    return _print(program, html, pages)[0] if _LINK.search(html) else reader


def print_pdf(renderer: Renderer, program: Path) -> bytes:
    writer, (data, files) = pypdf.PdfWriter(clone_from=_laid_out(renderer, program)), carried_by(renderer)
    for file in files:
        attached = writer.add_attachment(file.name, file.data)
        attached.subtype = NameObject(f"/{file.media_type}")
        attached.description = TextStringObject(" / ".join(renderer.words.lines(file.description)))
    # The browser stamps the file with the time, and names the computer's system.
    day = f"D:{moment_of(renderer):%Y%m%d}000000Z"
    writer.add_metadata({"/CreationDate": day, "/ModDate": day, "/Creator": "fatigue-report"})
    seal_printed_pdf(writer, data)
    writer.write(written := io.BytesIO())
    return written.getvalue()
