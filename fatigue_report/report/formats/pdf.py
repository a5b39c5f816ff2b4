"""HTML to tagged PDF/A-3u, with the same bytes from the same input."""

import base64
import contextlib
import datetime
import gc
import hashlib
import io
import logging
import math
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from types import ModuleType
from typing import Any

from fatigue_report import workers
from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.report.assets import PDF_FONTS
from fatigue_report.report.document import AMPLE, Attachment, Renderer, Room
from fatigue_report.report.embedded import seal_pdf
from fatigue_report.report.formats import fitting, images
from fatigue_report.report.formats.carrying import carried_by, moment_of

_OPTIONS = {"pdf_variant": "pdf/a-3u", "pdf_tags": True}
_JPEG = "data:image/jpeg;base64,"
# If only the space before an element overflows, WeasyPrint ends the line at one word, unless that space stands apart.
_SPACE_BEFORE_ELEMENT = re.compile(r"(?<=[^>\s]) (?=<(?:span|b|i)[ >])")
_SHORT_ANSWER = 1100
_LONG = 400
_PIXEL = 0.75


@dataclass(frozen=True)
class Pdf:
    """It `overflows` if the answer runs past page 1."""

    data: bytes
    warnings: tuple[Problem, ...]
    overflows: bool = False


def _weasyprint() -> ModuleType:
    try:
        # Without Pango it prints advice of its own on standard output before it raises.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError) as error:
        system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
        raise OperationError(Problem("output.no_pango", Place(), {"system": system})) from error
    module: ModuleType = weasyprint
    return module


class _MissingGlyphs(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.signs: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if ".notdef" in (message := record.getMessage()):
            self.signs.update(re.findall(r"U\+[0-9A-F]+", message))


@contextlib.contextmanager
def _rendering(moment: datetime.datetime) -> Iterator[_MissingGlyphs]:
    missing, logger = _MissingGlyphs(), logging.getLogger("weasyprint")
    epoch, thresholds = os.environ.get("SOURCE_DATE_EPOCH"), gc.get_threshold()
    # fontTools stamps a font subset with the time, unless this is set.
    os.environ["SOURCE_DATE_EPOCH"] = str(max(int(moment.timestamp()), 0))
    # Layout makes millions of objects and frees few; collecting at the usual pace costs a quarter of the time.
    gc.set_threshold(200_000, *thresholds[1:])
    logger.addHandler(missing)
    try:
        yield missing
    finally:
        logger.removeHandler(missing)
        gc.set_threshold(*thresholds)
        del os.environ["SOURCE_DATE_EPOCH"]
        if epoch is not None:
            os.environ["SOURCE_DATE_EPOCH"] = epoch


def _lay_out(html: str) -> Any:
    """Nothing is fetched: a stylesheet or a template that names a file or an address is refused."""
    weasyprint = _weasyprint()
    from fatigue_report.report.formats import filling, flow

    class Fetcher(weasyprint.urls.URLFetcher):  # type: ignore[misc,name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in PDF_FONTS:
                return weasyprint.urls.URLFetcherResponse(url, PDF_FONTS[url].read_bytes())
            # PDF/A allows only the colours of its output intent, which is sRGB.
            if url.startswith(_JPEG) and images.is_cmyk(data := base64.b64decode(url.removeprefix(_JPEG))):
                return weasyprint.urls.URLFetcherResponse(url, images.plain_image(data))
            return super().fetch(url, headers)

    html = _SPACE_BEFORE_ELEMENT.sub("<span> </span>", html)
    fetcher = Fetcher(allowed_protocols={"data"}, fail_on_errors=True)
    try:
        page = flow.Html(filling.set_pages, string=html, base_url="unfetched://report/", url_fetcher=fetcher)
        return page.render(**_OPTIONS)
    except weasyprint.urls.FatalURLFetchingError as error:
        raise InputError(Problem("output.fetch", Place(), {"reason": str(error)})) from None


def _summary_overflows(laid_out: Any) -> bool:
    return any(fitting.SUMMARY_END in page.anchors for page in laid_out.pages[1:])


def _spare(summary: str) -> float:
    if _summary_overflows(laid_out := _lay_out(summary)):
        return -1
    anchors = laid_out.pages[0].anchors
    if not anchors.keys() >= {fitting.SUMMARY_END, fitting.PAGE_END}:
        # A user's base.html that does not say where page 1 ends.
        return math.inf
    return max(_PIXEL * float(anchors[fitting.PAGE_END][1] - anchors[fitting.SUMMARY_END][1]), 0)


def _finish(pdf: Any, carried: bytes, room: Room) -> None:
    # PDF/A forbids an image to ask for smoothing. Set here, where no user's stylesheet can undo it.
    for stream in pdf.objects:
        if "Interpolate" in getattr(stream, "extra", ()):
            stream.extra["Interpolate"] = "false"
    seal_pdf(pdf, carried, str(room))


@dataclass(frozen=True)
class _Load:
    """What a PDF holds besides its pages. Each file comes with its description."""

    moment: datetime.datetime
    carried: bytes
    files: list[tuple[Attachment, str]]


def _write(html: str, room: Room, load: _Load) -> Pdf:
    attachments = [
        _weasyprint().Attachment(
            file_obj=io.BytesIO(file.data),
            name=file.name,
            description=description,
            created=load.moment,
            modified=load.moment,
            relationship="Data",
        )
        for file, description in load.files
    ]
    with _rendering(load.moment) as missing:
        laid_out = _lay_out(html)
        digest = hashlib.sha256(b"".join([html.encode(), *(file.data for file, _ in load.files)]))
        data = laid_out.write_pdf(
            **_OPTIONS,
            pdf_identifier=digest.hexdigest()[:32].encode(),
            attachments=attachments,
            finisher=lambda _, pdf: _finish(pdf, load.carried, room),
        )
    warning = Problem("output.missing_glyphs", Place(), {"signs": sorted(missing.signs)[:10]})
    return Pdf(data, (warning,) if missing.signs else (), _summary_overflows(laid_out))


def _is_short(html: str) -> bool:
    answer = fitting.summary(html).partition("<body")[2]
    return len(" ".join(re.sub("<[^>]*>", " ", answer).split())) < _SHORT_ANSWER


def _prepare() -> None:
    """A first page costs more than any later one, for the fonts and the libraries that it loads."""
    _lay_out("a").write_pdf(**_OPTIONS)


def write_pdf(renderer: Renderer, noted_room: str | None = None) -> Pdf:
    """`noted_room` is what an earlier PDF notes of its page 1, which is then set the same way."""
    # Importing WeasyPrint takes about as long as rendering the markup, so where it can be it is done meanwhile.
    with workers.helper(_prepare) as helper:
        carried, files = carried_by(renderer)
        described = [(file, " / ".join(renderer.words.lines(file.description))) for file in files]
        load = _Load(moment_of(renderer), carried, described)

        def with_room(room: Room) -> Pdf:
            html = renderer.markup("pdf", room)
            # A long document is laid out here, where its pages can be counted for the user.
            return (
                _write(html, room, load) if html.count("<tr") > _LONG else helper.do(partial(_write, html, room, load))
            )

        if room := fitting.noted(noted_room):
            return with_room(room)
        # A short answer nearly always fits, so it is cheaper to lay out the whole than to measure page 1 first.
        if _is_short(renderer.markup("pdf")) and not (pdf := with_room(AMPLE)).overflows:
            return pdf
        return with_room(fitting.largest_room(renderer, lambda summary: helper.do(partial(_spare, summary))))
