"""Checks what a report's pages show: in full where they can be made again, and otherwise as far as is honest."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from fatigue_report.language.messages import Message
from fatigue_report.report.document import Renderer
from fatigue_report.report.embedded import (
    FILE_NAME,
    PDF_PANGO,
    installed_versions,
    sha256,
    templates_digest,
    with_empty_element,
)
from fatigue_report.verification import html_pages, html_text, pdf_pages
from fatigue_report.verification.checks import MOST_DIFFERENCES, Check, check
from fatigue_report.verification.edits import is_edit, is_made_up
from fatigue_report.verification.opening import Report
from fatigue_report.verification.pdf_file import PdfFile, careful
from fatigue_report.verification.recomputed import ResultDifferences
from fatigue_report.verification.statements import misstatements
from fatigue_report.verification.wording import Difference, Word, differences, sorted_out

_SUMMARY_END = '<p id="summary-end">'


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


def _drawn_elsewhere(
    report: Report, found: ResultDifferences, *libraries: str
) -> Callable[[list[Message]], Check] | None:
    """The check that is left open, if the report gives a reason why it may be drawn otherwise than here."""
    if named := _other_libraries(report, *libraries):
        return lambda details: check("open", "other_libraries", details, libraries=named)
    return (lambda details: check("open", "other_arithmetic", details)) if found.close else None


def html_in_full(report: Report, made: str, found: ResultDifferences) -> Iterator[Check]:
    expected = with_empty_element(made)
    if report.page == expected:
        yield check("passed", "identical")
        return
    elsewhere = _drawn_elsewhere(report, found, "matplotlib")
    words = (html_pages.words_of(page, figures=not elsewhere) for page in (report.page, expected))
    real, rounded = sorted_out(differences(*words), found.rounds_apart)
    yield from _text_checks(real, rounded, "html")
    if real:
        return
    if not (unlike := html_pages.markup_difference(report.page, expected, digits=not rounded)):
        yield check("passed", "drawing")
    elif elsewhere and not html_pages.markup_difference(report.page, expected, drawings=False, digits=not rounded):
        yield elsewhere([unlike])
    else:
        yield check("failed", "drawing_differs", [unlike])


def _header_words(markup: str) -> set[str]:
    heads = re.findall(r"<thead>.*?</thead>", markup, flags=re.DOTALL)
    return {word.text for head in heads for word in html_pages.words_of(head)}


def _pdf_drawing(shown: PdfFile, expected: PdfFile, *, digits: bool) -> tuple[list[Message], Check]:
    """The differences that no other layout explains, and what to say if there are none."""
    same_breaks = pdf_pages.same_breaks(shown, expected)
    found = list(pdf_pages.font_differences(shown, expected, digits=digits))
    drawn = list(pdf_pages.drawing_differences(shown, expected, digits=digits)) if same_breaks else []
    if not same_breaks or (drawn and shown.note(PDF_PANGO) != expected.note(PDF_PANGO)):
        return [*found, *pdf_pages.figure_differences(shown, expected)], check("open", "other_layout", drawn)
    return found + drawn, check("passed", "drawing")


def pdf_in_full(
    report: Report, shown: PdfFile, made: bytes, markup: str, found: ResultDifferences
) -> list[Check] | None:
    """None if another computer set its lines so differently that they cannot be matched with ours."""
    if report.content == made:
        return [check("passed", "identical")]
    elsewhere = _drawn_elsewhere(report, found, "matplotlib", "pillow", "weasyprint")
    with careful(report.name):
        expected = PdfFile(made)
        unlike = pdf_pages.text_differences(shown, expected, _header_words(markup))
        real, rounded = sorted_out(unlike, found.rounds_apart)
        if real and (elsewhere or shown.note(PDF_PANGO) != expected.note(PDF_PANGO)):
            return None
        checks = list(_text_checks(real, rounded, "pdf"))
        if real:
            return checks
        drawn, otherwise = _pdf_drawing(shown, expected, digits=not rounded)
    if not drawn:
        return [*checks, otherwise]
    return [*checks, elsewhere(drawn) if elsewhere else check("failed", "drawing_differs", drawn)]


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


def statements(report: Report) -> Check:
    """What holds whoever made the pages, and however."""
    with careful(report.name):
        runs = pdf_pages.runs_of(report.pdf) if report.pdf else html_text.runs_of(report.page)
    wrong = list(islice(misstatements(report.carried, runs, "pdf" if report.pdf else "html"), MOST_DIFFERENCES))
    return check("failed", "statements_differ", wrong) if wrong else check("passed", "statements")


def _words(report: Report) -> list[Word]:
    with careful(report.name):
        return pdf_pages.words_of(report.pdf) if report.pdf else html_pages.words_of(report.page, figures=False)


def beside_built_in(report: Report, markup: str, found: ResultDifferences) -> Iterator[Check]:
    """`markup` is what the built-in templates make of the same results."""
    carried, medium, words = report.carried, "pdf" if report.pdf else "html", _words(report)
    if ours := carried.templates == templates_digest():
        expected = html_pages.words_of(markup, figures=False)
    else:
        # Other templates may put another quantity in the same words, so only a made-up number on page 1 counts.
        expected = html_pages.words_of(markup.partition(_SUMMARY_END)[0], figures=False)
        words = words[: 2 * len(expected)]
    real, _ = sorted_out(differences(words, expected), found.rounds_apart)
    data = None if ours else [carried.results, carried.study.model_dump()]
    if edits := [one for one in real if is_edit(one) and (ours or is_made_up(one, data))]:
        yield check("failed", "text_differs", (one.message(medium) for one in edits))
    elif ours:
        yield check("passed", "no_number_replaced")
        # In a PDF the running headers and the order of drawing differ from the markup's in any case.
        if real and not report.pdf:
            yield check("note", "other_text", (one.message(medium) for one in real))
