"""From results to files in a folder."""

import warnings
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from fatigue_report import progress, workers
from fatigue_report.analysis.results import StudyResults
from fatigue_report.earlier import keep_final
from fatigue_report.errors import OperationError, Place, Problem
from fatigue_report.files import prepare_folder, write_files
from fatigue_report.report.amendment import amended
from fatigue_report.report.changes import Earlier
from fatigue_report.report.compose import report_of
from fatigue_report.report.document import Document
from fatigue_report.report.formats.order import Order
from fatigue_report.report.formats.publishing import Publication, publish
from fatigue_report.report.result_tables import as_workbook, tables_of
from fatigue_report.study import Form

# Roughly what one edition of one series takes.
_PDF_SECONDS, _HTML_SECONDS = 2.0, 0.1


@dataclass(frozen=True)
class Built:
    """`failures` say which of the files asked for could not be made; those in `paths` are good."""

    paths: list[Path]
    warnings: list[Problem]
    failures: list[Problem]

    def checked(self) -> list[Path]:
        """The paths, for a caller that expects Python's warnings and exceptions."""
        for warning in self.warnings:
            warnings.warn(warning.describe(), stacklevel=3)
        if self.failures:
            raise OperationError(self.failures)
        return self.paths


def in_form(results: StudyResults, form: Form | None) -> StudyResults:
    """The form is part of the study that a report carries, so that it can be made again."""
    if form is None:
        return results
    study = results.study
    return replace(results, study=study.model_copy(update={"report": study.report.model_copy(update={"form": form})}))


def document_of(results: StudyResults) -> Document:
    """The test report, or the comparison if the study asks for one."""
    if results.comparison is None:
        return report_of(results)
    from fatigue_report.report.comparison import comparison_of

    return comparison_of(results)


def _edition(results: StudyResults, earlier: Earlier | None, order: Order) -> Publication:
    return publish(amended(document_of(results), earlier), order)


def publication_of(results: StudyResults, order: Order, earlier: Earlier | None = None) -> Publication:
    """`earlier` is the report that this one amends. The editions are made side by side, where there are cores."""
    results, stem, publication = in_form(results, order.form), results.study.stem, Publication()
    orders = [replace(order, editions=(edition,)) for edition in order.editions]
    seconds = len(orders) * len(results.series) * (_PDF_SECONDS if "pdf" in order.formats else _HTML_SECONDS)
    for edition in progress.track(
        workers.spread(partial(_edition, results, earlier), orders, seconds=seconds), "files", len(orders)
    ):
        publication.add(edition)
    publication.files[f"{stem}.results.json"] = results.to_json().encode()
    if "xlsx" in order.formats:
        publication.files[f"{stem}.results.xlsx"] = as_workbook(tables_of(results))
    return publication


def store(publication: Publication, folder: Path, stem: str) -> Built:
    kept = keep_final(folder, stem, publication.files)
    notes = [Problem("output.kept", Place(), {"folder": str(kept)})] if kept else []
    return Built(write_files(folder, publication.files), publication.warnings + notes, publication.failures)


def build_report(results: StudyResults, folder: Path, order: Order, earlier: Earlier | None = None) -> Built:
    prepare_folder(folder)
    return store(publication_of(results, order, earlier), folder, results.study.stem)
