"""What a report carries besides its pages: the studies as understood, their results, and the versions used.

docs/verification.md describes the format. `fatigue_report.verification` reads it back.
"""

import base64
import datetime
import hashlib
import json
import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Literal

from fatigue_report.analysis.results import StudyResults
from fatigue_report.report.assets import data_url
from fatigue_report.report.changes import Earlier, SeriesChanges, changes_from
from fatigue_report.report.main_results import main_results
from fatigue_report.report.words import Edition
from fatigue_report.resources import TEMPLATES
from fatigue_report.study import SourceFile, Study
from fatigue_report.version import __version__

FORMAT = 1
PROGRAM = "fatigue-report"
FILE_NAME = "fatigue-report.json"
Kind = Literal["report", "comparison"]

# Keys of a PDF's document information.
PDF_PAGES, PDF_DATA = "FatigueReportPagesSHA256", "FatigueReportDataSHA256"
PDF_PANGO, PDF_ROOM, PDF_BROWSER = "FatigueReportPango", "FatigueReportRoom", "FatigueReportBrowser"

_ELEMENT = (
    '<script type="application/json" id="fatigue-report-data" data-pages-sha256="{}" data-data-sha256="{}">{}</script>'
)
ELEMENT = re.compile(_ELEMENT.format("([0-9a-f]{64})", "([0-9a-f]{64})", "([^<]*)"))
"""Its groups are the digest of the page, the digest of the data, and the data."""
EMPTY_ELEMENT = _ELEMENT.format("", "", "")

_LIBRARIES = ("numpy", "scipy", "matplotlib", "pillow", "weasyprint")
_MAKERS = ("study", "analysis", "language", "report")
_PARTS = {".html", ".css", ".po", ".svg", ".toml", ".ttf", ".woff2"}
# "<" alone could end the element. The others are not allowed in HTML, or reorder the text around them.
_ESCAPED = re.compile("[<\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def streams_digest(streams: Iterable[bytes]) -> str:
    """Of a PDF's pages: the content of each in order, and then the forms that they share, by name."""
    return sha256(b"".join(hashlib.sha256(stream).digest() for stream in streams))


def seal_pdf(pdf: Any, data: bytes, room: str) -> None:
    """Notes in WeasyPrint's unwritten `pdf` the digests of its pages and of `data`, and how it was laid out."""
    import pydyf
    from weasyprint.text.ffi import pango

    def at(reference: bytes) -> Any:
        return pdf.objects[int(reference.split()[0])]

    def content(stream: Any) -> bytes:
        written: bytes = pydyf.Stream(stream.stream).data
        return written.partition(b"\nstream\n")[2].removesuffix(b"\nendstream")

    pages = [at(reference) for reference in pdf.page_references]
    shared = [at(reference) for _, reference in sorted(at(pages[0]["Resources"])["XObject"].items())]
    streams = [at(page["Contents"]) for page in pages] + [one for one in shared if one.extra["Subtype"] == "/Form"]
    notes = {
        PDF_PAGES: streams_digest(map(content, streams)),
        PDF_DATA: sha256(data),
        PDF_PANGO: str(pango.pango_version()),
        PDF_ROOM: room,
    }
    pdf.info.update({key: pydyf.String(value) for key, value in notes.items()})


def read_streams(pages: Any) -> list[Any]:
    """Those that `streams_digest` takes, of pypdf's pages."""
    resources = pages[0]["/Resources"]
    shared = resources["/XObject"] if "/XObject" in resources else {}  # noqa: SIM401 (`get` follows no reference)
    forms = [shared[name] for name in sorted(shared) if shared[name].get("/Subtype") == "/Form"]
    return [*(page.get_contents() for page in pages), *forms]


def seal_printed_pdf(writer: Any, data: bytes) -> None:
    """As `seal_pdf`, in pypdf's `writer` of a PDF that a browser printed."""
    pages = streams_digest(stream.get_data() if stream is not None else b"" for stream in read_streams(writer.pages))
    writer.add_metadata({f"/{PDF_PAGES}": pages, f"/{PDF_DATA}": sha256(data), f"/{PDF_BROWSER}": "true"})


@cache
def templates_digest() -> str:
    """Of the built-in templates and the code that fills them. A version's number does not tell its commits apart."""
    package = Path(__file__).parents[1]
    code = (path for room in _MAKERS for path in (package / room).rglob("*.py"))
    files = {path.relative_to(package).as_posix(): path for path in code}
    files |= {path.relative_to(TEMPLATES).as_posix(): path for path in TEMPLATES.rglob("*") if path.suffix in _PARTS}
    # A checkout on Windows may have other line ends.
    return streams_digest(files[name].read_bytes().replace(b"\r\n", b"\n") for name in sorted(files))


@cache
def installed_versions() -> Mapping[str, str]:
    from importlib.metadata import version

    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    return {PROGRAM: __version__, "python": python} | {name: version(name) for name in _LIBRARIES}


_one_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=datetime.date.isoformat).encode


class _Written(str):
    """JSON that is already text."""


def _readable(value: Any, indent: str = "") -> str:
    """JSON in which whatever holds nothing nested, such as a specimen, takes one line."""
    if isinstance(value, _Written):
        return value
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else ()
    if not any(isinstance(item, (dict, list, tuple, _Written)) for item in items):
        return _one_line(value)
    inner = indent + " "
    if isinstance(value, dict):
        lines = (f"{inner}{_one_line(key)}: {_readable(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return "[\n" + ",\n".join(inner + _readable(item, inner) for item in value) + f"\n{indent}]"


def image_tables(study: dict[str, Any]) -> list[dict[str, Any]]:
    """The logo and the photographs of a study in its plain form."""
    holders = [
        holder
        for series in study["series"]
        for holder in (series, *series.get("specimens", ()), *series.get("staircase", ()))
    ]
    logo = study.get("laboratory", {}).get("logo")
    return [*([logo] if logo else []), *(image for holder in holders for image in holder.get("photographs", ()))]


def _plain_study(study: Study, images: dict[str, tuple[bytes, str]]) -> dict[str, Any]:
    """Defaults are written out, since a later version may have others. An image stands as its digest."""
    plain = study.model_dump(exclude_none=True)
    for series in plain["series"]:
        for specimen in (*series["specimens"], *series["staircase"]):
            for empty in [key for key in ("photographs", "kept") if not specimen[key]]:
                del specimen[empty]
    for image in image_tables(plain):
        data = image.pop("data")
        image["sha256"] = sha256(data)
        images[image["sha256"]] = data, image["media_type"]
    return plain


def _written(whole: dict[str, Any]) -> str:
    return _ESCAPED.sub(lambda sign: f"\\u{ord(sign[0]):04x}", _readable(whole)) + "\n"


def without_pages(data: bytes, study: Study) -> bytes:
    """A report's `data` as they stand alone: of no edition, and with the images that only its page held."""
    images: dict[str, tuple[bytes, str]] = {}
    _plain_study(study, images)
    held = {digest: base64.b64encode(image).decode() for digest, (image, _) in images.items()}
    return _written(json.loads(data) | {"edition": None, "images": held}).encode()


def identity_of(data: str | bytes) -> str:
    """A digest of the sources, the series and their results: what all the files of one issue share."""
    stored = json.loads(data)["studies"][0]
    sources = [source["sha256"] for source in stored["study"].get("sources", ())]
    return sha256(json.dumps([sources, stored["study"]["series"], stored["results"]], sort_keys=True).encode())


@dataclass(frozen=True)
class Embedded:
    """All that is needed to make a document again."""

    kind: Kind
    results: tuple[StudyResults, ...]
    versions: Mapping[str, str] = field(default_factory=installed_versions)
    earlier: Earlier | None = None
    """The report that an amendment replaces, if it was at hand."""

    @cached_property
    def identity(self) -> str:
        """For a file that cannot carry the data themselves."""
        return identity_of(self.to_json())

    @cached_property
    def changes(self) -> list[SeriesChanges]:
        results = self.results[0]
        return changes_from(self.earlier, main_results(results.study, results.to_dict())) if self.earlier else []

    @property
    def sources(self) -> list[SourceFile]:
        """Each once, though several studies may share a file."""
        return list({(file.name, file.sha256): file for one in self.results for file in one.study.sources}.values())

    @cached_property
    def _studies(self) -> tuple[_Written, dict[str, tuple[bytes, str]]]:
        """Written once for all editions and formats."""
        images: dict[str, tuple[bytes, str]] = {}
        studies = [{"study": _plain_study(one.study, images), "results": one.to_dict()} for one in self.results]
        return _Written(_readable(studies, " ")), images

    def to_json(self, edition: Edition | None = None, *, custom_templates: bool = False, page: str = "") -> str:
        """An image that the HTML `page` already holds is not carried a second time."""
        studies, images = self._studies
        whole = {
            "format": FORMAT,
            "kind": self.kind,
            "edition": edition,
            "custom_templates": custom_templates,
            "templates": templates_digest(),
            "versions": dict(self.versions),
            "studies": studies,
            **({"earlier": self.earlier.model_dump(exclude_none=True)} if self.earlier else {}),
            "images": {
                digest: base64.b64encode(data).decode()
                for digest, (data, media_type) in images.items()
                if not page or f'"{data_url(data, media_type)}"' not in page
            },
        }
        return _written(whole)

    def within(self, page: str, edition: Edition, *, custom_templates: bool) -> str:
        """The HTML page with the data in it. It is added here so that no template can leave it out."""
        page = same_line_ends(page)
        before, after = _halves(page)
        data = self.to_json(edition, custom_templates=custom_templates, page=page)
        digests = sha256((before + EMPTY_ELEMENT + after).encode()), sha256(data.encode())
        return before + _ELEMENT.format(*digests, data) + after


def same_line_ends(page: str) -> str:
    """As a browser reads them, so that a copy with Windows line ends is the same page."""
    return page.replace("\r\n", "\n").replace("\r", "\n")


def _halves(page: str) -> tuple[str, str]:
    end = page.rfind("</body>")
    return (page, "") if end < 0 else (page[:end], page[end:])


def with_empty_element(page: str) -> str:
    return EMPTY_ELEMENT.join(_halves(same_line_ends(page)))
