"""Verifies a finished report: recomputes its results, makes its pages again, and compares.

Pages that cannot be made again are read instead. Only the built-in templates are ever used, and nothing but the
report itself is opened.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from fatigue_report.analysis.results import StudyResults, analyze_study
from fatigue_report.building import document_of
from fatigue_report.errors import InputError, OperationError
from fatigue_report.report.document import Renderer
from fatigue_report.report.embedded import (
    PDF_BROWSER,
    PDF_ROOM,
    PROGRAM,
    Embedded,
    installed_versions,
    sha256,
    templates_digest,
)
from fatigue_report.report.formats.pdf import write_pdf
from fatigue_report.verification import page_checks
from fatigue_report.verification.carried import Carried
from fatigue_report.verification.checks import Check, Verification, check
from fatigue_report.verification.opening import Report, open_report
from fatigue_report.verification.recomputed import ResultDifferences
from fatigue_report.verification.result_checks import completed, result_checks, within_reach
from fatigue_report.verification.signatures import signature_checks


def _is_ours(carried: Carried) -> bool:
    return (carried.versions[PROGRAM], carried.templates) == (installed_versions()[PROGRAM], templates_digest())


def _renderer(carried: Carried, results: StudyResults) -> Renderer:
    document = document_of(results)
    embedded = Embedded(carried.kind, (results,), carried.versions, carried.earlier)
    return Renderer(replace(document, embedded=embedded), carried.edition or "en")


def _in_full(report: Report, renderer: Renderer, found: ResultDifferences) -> list[Check] | Check:
    """Or else the reason why the pages cannot be made again."""
    theirs, ours = report.carried.versions[PROGRAM], installed_versions()[PROGRAM]
    if not _is_ours(report.carried):
        return check("open", "other_version" if theirs != ours else "other_templates", theirs=theirs, ours=ours)
    if report.carried.custom_templates:
        return check("open", "custom_templates")
    if report.pdf is None:
        return list(page_checks.html_in_full(report, renderer.markup(), found))
    if report.pdf.note(PDF_BROWSER):
        return check("open", "browser")
    try:
        made = write_pdf(renderer, report.pdf.note(PDF_ROOM)).data
    except OperationError:
        return check("open", "no_pango")
    checks = page_checks.pdf_in_full(report, report.pdf, made, renderer.markup("pdf"), found)
    return check("open", "other_setting") if checks is None else checks


def _page_checks(report: Report, renderer: Renderer, found: ResultDifferences, *, alike: bool) -> Iterator[Check]:
    """Unless the results are `alike`, what the built-in templates make of ours says nothing of the page."""
    checks = _in_full(report, renderer, found)
    yield from checks if isinstance(checks, list) else [checks]
    if isinstance(checks, list) and all(one.state != "open" for one in checks):
        if sha256(report.data) != report.data_digest:
            yield check("note", "data_rewritten")
        return
    yield from page_checks.stored_digests(report)
    yield page_checks.statements(report)
    if alike and not isinstance(checks, list):
        yield from page_checks.beside_built_in(report, renderer.markup(), found)


def _content_checks(report: Report) -> Iterator[Check]:
    carried, found = report.carried, ResultDifferences()
    results = analyze_study(carried.study)
    fresh = within_reach(carried, results.to_dict())
    found.compare(carried.results, fresh, "")
    checks = list(result_checks(carried, fresh, found, ours=_is_ours(carried)))
    yield from checks
    renderer, alike = _renderer(carried, results), all(one.state not in ("failed", "changed") for one in checks)
    if alike and found.added:
        report = replace(report, carried=replace(carried, results=completed(carried.results, fresh)))
    yield from _page_checks(report, renderer, found, alike=alike)
    if report.pdf:
        yield from page_checks.pdf_extras(report, report.pdf, renderer if _is_ours(carried) else None)


def verify(path: Path, trust: Sequence[Path] = ()) -> Verification:
    """Raises InputError if the file is no report of ours, or its data cannot be read."""
    report, checks = open_report(path), list[Check]()
    signatures = signature_checks(report, trust)
    try:
        checks += _content_checks(report)
    except (InputError, MemoryError):
        raise
    except Exception as error:
        # The analysis and the templates rely on the reader's checks, which invented data have not passed.
        checks.append(check("failed", "not_recomputed", reason=f"{type(error).__name__}: {error}"))
    return Verification((*checks, *signatures, check("beyond", "sources")))
