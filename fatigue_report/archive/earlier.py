"""Finds the report that an amendment replaces, in an archive or among the files of earlier builds."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from fatigue_report.archive.catalogue import RECORDS, records_of
from fatigue_report.archive.issued import around, carries_data
from fatigue_report.archive.names import same_number
from fatigue_report.archive.records import check_record, data_of
from fatigue_report.errors import FatigueReportError
from fatigue_report.report.changes import Earlier
from fatigue_report.report.main_results import main_results
from fatigue_report.study import Study
from fatigue_report.verification.carried import Carried
from fatigue_report.verification.opening import open_report


def _archived(folders: list[Path], number: str) -> Iterator[Carried]:
    """The latest first."""
    for archive in (folder for folder in folders if (folder / RECORDS).is_dir()):
        with contextlib.suppress(FatigueReportError):
            for record, _ in reversed(records_of(archive, number)):
                check_record(record)
                yield data_of(record)


def _built(folders: list[Path], number: str) -> Iterator[Carried]:
    """The latest first. Of each report one file is read, and that the HTML if there is one."""
    files = (path for folder in folders for path in folder.glob("*.*.*") if not path.is_symlink())
    paths = sorted(filter(carries_data, files), reverse=True)
    for_each = {(path.parent, path.name.rsplit(".", 2)[0]): path for path in sorted(paths, key=_is_html)}
    for path in sorted(filter(Path.is_file, for_each.values()), key=lambda path: -path.stat().st_mtime):
        with contextlib.suppress(FatigueReportError):
            if same_number((carried := open_report(path).carried).study.report.number or "") == same_number(number):
                yield carried


def _is_html(path: Path) -> bool:
    return path.suffix == ".html"


def find_earlier(study: Study, *folders: Path) -> Earlier | None:
    """Archives are looked for in and just below `folders` and the spec's own, and then files, to two folders down."""
    if (amends := study.report.amends) is None:
        return None
    beside = [Path(source.path).parent for source in study.sources[:1] if source.path]
    candidates = [*_archived(around(*folders, *beside), amends.number)]
    candidates += _built([*around(*around(*folders)), *beside], amends.number)
    sources = [source.sha256 for source in study.sources]
    found: list[tuple[bool, Earlier]] = []
    for carried in candidates:
        report = carried.study.report
        # An amendment may keep the number, and its own earlier build may have taken the place of what it replaces.
        if report.amends == amends or [source.sha256 for source in carried.study.sources] == sources:
            found += [(False, carried.earlier)] if carried.earlier else []
        elif amends.date in (None, report.date):
            with contextlib.suppress(ValueError):
                found.append((report.status == "final", Earlier(series=main_results(carried.study, carried.stated))))
    return max(found, key=lambda one: one[0])[1] if found else None
