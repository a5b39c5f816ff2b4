"""HTML to tagged PDF/A-3u, with the same bytes from the same input."""

import contextlib
import datetime
import gc
import hashlib
import io
import logging
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.language.messages import Message
from fatigue_report.report.assets import PDF_FONTS
from fatigue_report.report.document import Attachment, Renderer
from fatigue_report.report.embedded import FILE_NAME, seal_pdf

# The date of a draft's attachments: a report's bytes must not depend on the clock.
_NO_DATE = datetime.date(2000, 1, 1)
_OPTIONS = {"pdf_variant": "pdf/a-3u", "pdf_tags": True}
_SUMMARY_END = "summary-end"
_SHORT_ANSWER = 900
_ROOMS = (1, 0.88, 0.75, 0.6, 0.48)


@dataclass(frozen=True)
class Pdf:
    data: bytes
    warnings: tuple[Problem, ...]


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

    class Fetcher(weasyprint.urls.URLFetcher):  # type: ignore[misc,name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in PDF_FONTS:
                return weasyprint.urls.URLFetcherResponse(url, PDF_FONTS[url].read_bytes())
            return super().fetch(url, headers)

    fetcher = Fetcher(allowed_protocols={"data"}, fail_on_errors=True)
    try:
        return weasyprint.HTML(string=html, base_url="unfetched://report/", url_fetcher=fetcher).render(**_OPTIONS)
    except weasyprint.urls.FatalURLFetchingError as error:
        raise InputError(Problem("output.fetch", Place(), {"reason": str(error)})) from None


def _summary_overflows(laid_out: Any) -> bool:
    return any(_SUMMARY_END in page.anchors for page in laid_out.pages[1:])


def _fitted(renderer: Renderer, noted_room: str | None) -> tuple[str, Any, float | None]:
    """The pages, with page 1 set tighter and its figure smaller where that keeps the whole answer on it."""

    def summary(room: float) -> str:
        return "".join(renderer.markup("pdf", room).partition(f'<p id="{_SUMMARY_END}">')[:2])

    def fits(room: float) -> bool:
        return not _summary_overflows(_lay_out(summary(room)))

    for room in (*_ROOMS, None):
        if str(room) == noted_room:
            html = renderer.markup("pdf", room)
            return html, _lay_out(html), room
    rooms: tuple[float, ...] = _ROOMS
    # A short answer nearly always fits, so it is cheaper to lay out the whole than to try page 1 first.
    if len(" ".join(re.sub("<[^>]*>", " ", summary(1).partition("<body")[2]).split())) < _SHORT_ANSWER:
        html = renderer.markup("pdf")
        if not _summary_overflows(laid_out := _lay_out(html)):
            return html, laid_out, 1
        rooms = _ROOMS[1:]
    room = next(filter(fits, rooms), None)
    html = renderer.markup("pdf", room)
    return html, _lay_out(html), room


def write_pdf(renderer: Renderer, noted_room: str | None = None) -> Pdf:
    """`noted_room` is what an earlier PDF notes of its page 1, which is then set the same way."""
    weasyprint, document = _weasyprint(), renderer.document
    files, carried = list(document.attachments), b""
    if document.embedded:
        carried = document.embedded.to_json(renderer.edition, custom_templates=renderer.custom).encode()
        files.append(Attachment(FILE_NAME, "application/json", carried, Message("embedded.file")))
    moment = datetime.datetime.combine(document.report.date or _NO_DATE, datetime.time(), datetime.UTC)
    attachments = [
        weasyprint.Attachment(
            file_obj=io.BytesIO(attachment.data),
            name=attachment.name,
            description=" / ".join(renderer.words.lines(attachment.description)),
            created=moment,
            modified=moment,
            relationship="Data",
        )
        # A PDF's tree of names must be in order.
        for attachment in sorted(files, key=lambda file: file.name)
    ]
    with _rendering(moment) as missing:
        html, laid_out, room = _fitted(renderer, noted_room)
        digest = hashlib.sha256(b"".join([html.encode(), *(attachment.data for attachment in files)]))
        data = laid_out.write_pdf(
            **_OPTIONS,
            pdf_identifier=digest.hexdigest()[:32].encode(),
            attachments=attachments,
            finisher=lambda _, pdf: seal_pdf(pdf, carried, room),
        )
    warning = Problem("output.missing_glyphs", Place(), {"signs": sorted(missing.signs)[:10]})
    return Pdf(data, (warning,) if missing.signs else ())
