"""Checks what a report's pages show: in full where they can be made again, and otherwise as far as is honest."""

import re
from collections.abc import Iterator

from fatigue_report.language.messages import Message
from fatigue_report.report.document import Renderer
from fatigue_report.report.embedded import (
    FILE_NAME,
    PDF_PANGO,
    PROGRAM,
    installed_versions,
    sha256,
    with_empty_element,
)
from fatigue_report.verification import html_pages, pdf_pages
from fatigue_report.verification.checks import Check, check
from fatigue_report.verification.headline_checks import is_edit, missing_headlines
from fatigue_report.verification.opening import Report
from fatigue_report.verification.pdf_file import PdfFile, careful
from fatigue_report.verification.wording import Difference, Excuse, differences, sorted_out


def _other_libraries(report: Report, *names: str) -> list[str]:
    theirs, ours = report.carried.versions, installed_versions()
    return [f"{name} {theirs.get(name, '–')}" for name in names if theirs.get(name) != ours[name]]


def _text_checks(real: list[Difference], rounded: list[Difference], medium: str) -> Iterator[Check]:
    if real:
        yield check("failed", "text_differs", (one.message(medium) for one in real))
        return
    yield check("passed", "text")
    if rounded:
        yield check("note", "rounded", (one.message(medium) for one in rounded))


def stored_digests(report: Report) -> Iterator[Check]:
    with careful(report.name):
        pages = report.pdf.pages_digest() if report.pdf else sha256(report.page.encode())
    if pages != report.pages_digest:
        yield check("failed", "pages_digest_differs")
    if sha256(report.data) != report.data_digest:
        yield check("failed", "data_digest_differs")
    elif pages == report.pages_digest:
        yield check("passed", "digests")


def html_in_full(report: Report, made: str, excuse: Excuse) -> Iterator[Check]:
    expected = with_empty_element(made)
    if report.page == expected:
        yield check("passed", "identical")
        return
    real, rounded = sorted_out(differences(html_pages.words_of(report.page), html_pages.words_of(expected)), excuse)
    yield from _text_checks(real, rounded, "html")
    if real:
        return
    found = html_pages.markup_difference(report.page, expected, digits=not rounded)
    libraries = _other_libraries(report, "matplotlib")
    if not found:
        yield check("passed", "drawing")
    elif libraries and not html_pages.markup_difference(report.page, expected, drawings=False, digits=not rounded):
        yield check("open", "other_libraries", [found], libraries=libraries)
        yield from stored_digests(report)
    else:
        yield check("failed", "drawing_differs", [found])


def _header_words(markup: str) -> set[str]:
    heads = re.findall(r"<thead>.*?</thead>", markup, flags=re.DOTALL)
    return {word.text for head in heads for word in html_pages.words_of(head)}


def _pdf_drawing(report: Report, shown: PdfFile, expected: PdfFile, *, digits: bool) -> Iterator[Check]:
    libraries = _other_libraries(report, "matplotlib", "pillow", "weasyprint")
    same_breaks = pdf_pages.same_breaks(shown, expected)
    found = list(pdf_pages.font_differences(shown, expected, digits=digits))
    drawn = list(pdf_pages.drawing_differences(shown, expected, digits=digits)) if same_breaks else []
    other_pango = shown.note(PDF_PANGO) != expected.note(PDF_PANGO)
    laid_out_otherwise = not same_breaks or bool(drawn and other_pango)
    found += pdf_pages.figure_differences(shown, expected) if laid_out_otherwise else drawn
    if found and not libraries:
        yield check("failed", "drawing_differs", found)
    elif found or laid_out_otherwise:
        yield check("open", "other_libraries" if found else "other_layout", found or drawn, libraries=libraries)
        yield from stored_digests(report)
    else:
        yield check("passed", "drawing")


def pdf_in_full(report: Report, shown: PdfFile, made: bytes, markup: str, excuse: Excuse) -> list[Check]:
    if report.content == made:
        return [check("passed", "identical")]
    with careful(report.name):
        expected = PdfFile(made)
        real, rounded = sorted_out(pdf_pages.text_differences(shown, expected, _header_words(markup)), excuse)
        checks = list(_text_checks(real, rounded, "pdf"))
        return checks if real else [*checks, *_pdf_drawing(report, shown, expected, digits=not rounded)]


def pdf_extras(report: Report, shown: PdfFile, renderer: Renderer | None) -> Iterator[Check]:
    """What lies over the pages, and the other attachments if `renderer` can tell what they should be."""
    with careful(report.name):
        added, stamps = pdf_pages.overlays(shown)
        wanted = {file.name: file.data for file in renderer.document.attachments} if renderer else {}
        files = [file for file in shown.attachments() if file.name != FILE_NAME] if renderer else []
        unlike = [file.name for file in files if file.name not in wanted or file.content != wanted[file.name]]
        unlike += sorted(wanted.keys() - {file.name for file in files})
    added += [Message("verify.attachment", {"name": str(name)}) for name in unlike]
    if added:
        yield check("failed", "extras", added)
    if stamps:
        yield check("open", "stamps", stamps)


def in_part(report: Report, markup: str | None, excuse: Excuse) -> Iterator[Check]:
    """`markup` is what the built-in templates make of the same results, if this version has the same results."""
    carried, medium = report.carried, "pdf" if report.pdf else "html"
    yield from stored_digests(report)
    with careful(report.name):
        words = pdf_pages.words_of(report.pdf) if report.pdf else html_pages.words_of(report.page)
    if not carried.study.report.comparison:
        ours = carried.versions[PROGRAM] == installed_versions()[PROGRAM]
        missing = list(missing_headlines(carried, words, ours=ours))
        yield check("failed", "headline_missing", missing) if missing else check("passed", "headline")
    if markup is None:
        return
    real, _ = sorted_out(differences(words, html_pages.words_of(markup)), excuse)
    if edits := [one for one in real if is_edit(one)]:
        yield check("failed", "text_differs", (one.message(medium) for one in edits))
        return
    yield check("passed", "no_number_replaced")
    # In a PDF the running headers and the order of drawing differ from the markup's in any case.
    if real and not report.pdf:
        yield check("note", "other_text", (one.message(medium) for one in real))
