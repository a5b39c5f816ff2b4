"""From results to files in a folder."""

import warnings
from dataclasses import dataclass
from pathlib import Path

from fatigue_report.analysis.results import StudyResults
from fatigue_report.errors import OperationError, Problem
from fatigue_report.files import prepare_folder, write_files
from fatigue_report.report.compose import report_of
from fatigue_report.report.document import Document
from fatigue_report.report.formats.order import Order
from fatigue_report.report.formats.publishing import Publication, publish
from fatigue_report.report.result_tables import as_workbook, tables_of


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


def store(publication: Publication, folder: Path) -> Built:
    return Built(write_files(folder, publication.files), publication.warnings, publication.failures)


def document_of(results: StudyResults) -> Document:
    """The test report, or the comparison if the study asks for one."""
    if results.comparison is None:
        return report_of(results)
    from fatigue_report.report.comparison import comparison_of

    return comparison_of(results)


def publication_of(results: StudyResults, order: Order) -> Publication:
    publication, stem = publish(document_of(results), order), results.study.stem
    publication.files[f"{stem}.results.json"] = results.to_json().encode()
    if "xlsx" in order.formats:
        publication.files[f"{stem}.results.xlsx"] = as_workbook(tables_of(results))
    return publication


def build_report(results: StudyResults, folder: Path, order: Order) -> Built:
    prepare_folder(folder)
    return store(publication_of(results, order), folder)
