"""Opens a finished report, HTML or PDF, and finds the data inside it."""

from dataclasses import dataclass
from pathlib import Path

from fatigue_report.errors import InputError, Place, Problem
from fatigue_report.report import embedded
from fatigue_report.verification.carried import MOST_BYTES, Carried, read_carried
from fatigue_report.verification.html_pages import images_in
from fatigue_report.verification.pdf_file import PdfFile, careful

_MOST_TAGS = 2_000_000


@dataclass(frozen=True)
class Report:
    """`page` is an HTML report less its data, and `pdf` a PDF. The digests are those that the file states."""

    name: str
    content: bytes
    data: bytes
    carried: Carried
    pages_digest: str
    data_digest: str
    page: str = ""
    pdf: PdfFile | None = None


def read_report(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise FileNotFoundError(path)
        if path.stat().st_size > 2 * MOST_BYTES:
            raise InputError(Problem("embedded.too_large", Place(str(path))))
        return path.read_bytes()
    except OSError:
        raise InputError(Problem("embedded.unreadable", Place(str(path)))) from None


def is_pdf(content: bytes) -> bool:
    return content.startswith(b"%PDF-")


def _exactly_one(count: int, name: str) -> None:
    if count != 1:
        raise InputError(Problem("embedded.repeated" if count else "embedded.absent", Place(name)))


def _html(name: str, content: bytes) -> Report:
    if content.count(b"<") > _MOST_TAGS:
        raise InputError(Problem("embedded.too_large", Place(name)))
    text = embedded.same_line_ends(content.decode("utf-8-sig", "replace"))
    found = list(embedded.ELEMENT.finditer(text))
    _exactly_one(len(found), name)
    pages_digest, data_digest, data = found[0].groups()
    page = text[: found[0].start()] + embedded.EMPTY_ELEMENT + text[found[0].end() :]
    carried = read_carried(data.encode(), name, images_in(page))
    return Report(name, content, data.encode(), carried, pages_digest, data_digest, page=page)


def _pdf(name: str, content: bytes) -> Report:
    with careful(name):
        pdf = PdfFile(content)
        found = [file for file in pdf.attachments() if file.name == embedded.FILE_NAME]
        _exactly_one(len(found), name)
        data, digests = found[0].content, (pdf.note(embedded.PDF_PAGES), pdf.note(embedded.PDF_DATA))
    return Report(name, content, data, read_carried(data, name), *digests, pdf=pdf)


def open_report(path: Path) -> Report:
    content = read_report(path)
    report = (_pdf if is_pdf(content) else _html)(str(path), content)
    if report.carried.edition is None:
        raise InputError(Problem("embedded.invalid", Place(str(path), key="edition")))
    return report
