"""Verifies a finished report: recomputes its results, makes its pages again, and compares.

Only the built-in templates are ever used, and nothing but the report itself is read.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from fatigue_report.analysis.results import StudyResults, analyze_study
from fatigue_report.building import document_of
from fatigue_report.errors import InputError, OperationError
from fatigue_report.report.document import Renderer
from fatigue_report.report.embedded import PDF_ROOM, PROGRAM, Embedded, installed_versions, sha256
from fatigue_report.report.formats.pdf import write_pdf
from fatigue_report.verification import page_checks
from fatigue_report.verification.carried import Carried
from fatigue_report.verification.checks import Check, Verification, check
from fatigue_report.verification.opening import Report, open_report
from fatigue_report.verification.recomputed import ResultDifferences
from fatigue_report.verification.signatures import signature_checks
from fatigue_report.verification.wording import Excuse


def _is_ours(carried: Carried) -> bool:
    return carried.versions[PROGRAM] == installed_versions()[PROGRAM]


def _result_checks(report: Report, found: ResultDifferences) -> Iterator[Check]:
    versions = {"theirs": report.carried.versions[PROGRAM], "ours": installed_versions()[PROGRAM]}
    if _is_ours(report.carried) and (unlike := found.changed + found.dropped + found.added):
        yield check("failed", "results_differ", unlike)
        return
    if found.changed:
        yield check("changed", "results_corrected", found.changed, **versions)
    else:
        yield check("passed", "results", count=found.equal)
    if found.dropped:
        yield check("open", "results_dropped", found.dropped, **versions)
    if found.added:
        yield check("note", "results_added", found.added, **versions)


def _renderer(carried: Carried, results: StudyResults) -> Renderer:
    document = document_of(results)
    embedded = Embedded(carried.kind, (results,), carried.versions, carried.earlier)
    return Renderer(replace(document, embedded=embedded), carried.edition or "en")


def _in_full(report: Report, renderer: Renderer, excuse: Excuse) -> list[Check] | None:
    """None where Pango is absent."""
    if report.pdf is None:
        return list(page_checks.html_in_full(report, renderer.markup(), excuse))
    try:
        made = write_pdf(renderer, report.pdf.note(PDF_ROOM)).data
    except OperationError:
        return None
    return page_checks.pdf_in_full(report, report.pdf, made, renderer.markup("pdf"), excuse)


def _page_checks(report: Report, renderer: Renderer, found: ResultDifferences) -> Iterator[Check]:
    carried, excuse = report.carried, found.rounds_apart
    if not _is_ours(carried):
        yield check("open", "other_version", theirs=carried.versions[PROGRAM], ours=installed_versions()[PROGRAM])
    elif carried.custom_templates:
        yield check("open", "custom_templates")
    elif (checks := _in_full(report, renderer, excuse)) is None:
        yield check("open", "no_pango")
    else:
        yield from checks
        if sha256(report.data) != report.data_digest and all(one.state != "open" for one in checks):
            yield check("note", "data_rewritten")
        return
    yield from page_checks.in_part(report, None if found.changed else renderer.markup(), excuse)


def _content_checks(report: Report) -> Iterator[Check]:
    carried, found = report.carried, ResultDifferences()
    results = analyze_study(carried.study)
    found.compare(carried.results, results.to_dict(), "")
    yield from _result_checks(report, found)
    renderer = _renderer(carried, results)
    yield from _page_checks(report, renderer, found)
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
