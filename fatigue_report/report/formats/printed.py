"""A PDF without Pango: the same markup printed by a browser, with the data attached afterwards. It is not PDF/A."""

import base64
import io
import itertools
import math
import re
from pathlib import Path
from typing import NamedTuple

import pypdf
from pypdf.generic import DictionaryObject, NameObject, NumberObject, TextStringObject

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
_STYLE = "<style>html { print-color-adjust: exact; } thead, thead tr { break-after: avoid; }</style>"
# A browser notes where an element stands only if something links to it.
_PROBES = "".join(
    f'<a href="#{name}" style="position: absolute"></a>' for name in (fitting.SUMMARY_END, fitting.PAGE_END)
)


class _Place(NamedTuple):
    page: int
    height: float


_Places = dict[str, _Place]


def _for_browser(html: str, places: _Places) -> str:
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
    pages = {name: place.page for name, place in places.items()}
    body = _LINK.sub(lambda link: f'{link[0]} data-page="{pages.get(link[1], "")}"', _SVG.sub(chart, body))
    return f"{head}{_STYLE}</head>{body}{_PROBES if fitting.PAGE_END in body[-100:] else ''}"


def _print(program: Path, html: str, places: _Places) -> tuple[pypdf.PdfReader, _Places]:
    reader = pypdf.PdfReader(io.BytesIO(browser.print_page(program, _for_browser(html, places))))
    return reader, {
        name.lstrip("/"): _Place((reader.get_destination_page_number(place) or 0) + 1, float(place.top or 0))
        for name, place in reader.named_destinations.items()
    }


def _laid_out(renderer: Renderer, program: Path) -> pypdf.PdfReader:
    def spare(summary: str) -> float:
        end, foot = map(_print(program, summary, {})[1].get, (fitting.SUMMARY_END, fitting.PAGE_END))
        return math.inf if not (end and foot) else max(end.height - foot.height, 0) if end.page == 1 else -1

    html = renderer.markup("pdf", fitting.largest_room(renderer, spare))
    reader, places = _print(program, html, {})
    return _print(program, html, places)[0] if _LINK.search(html) else reader


def print_pdf(renderer: Renderer, program: Path) -> bytes:
    writer, (data, files) = pypdf.PdfWriter(clone_from=_laid_out(renderer, program)), carried_by(renderer)
    writer.pdf_header = "%PDF-1.7"
    # That a link has no frame is said as WeasyPrint says it, which is the one way that `verify` accepts.
    for link in (one.get_object() for page in writer.pages for one in page.annotations or ()):
        link.pop("/Border", None)
        link[NameObject("/BS")] = DictionaryObject({NameObject("/W"): NumberObject(0)})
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
