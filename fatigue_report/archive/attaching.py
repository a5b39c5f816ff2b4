"""Keeps a copy that was signed elsewhere, or a scan, beside a record. The record itself does not change."""

from pathlib import Path

from fatigue_report.archive.catalogue import ATTACHMENTS, RECORDS, Attachment, current_entries, record_names, records_of
from fatigue_report.archive.durable import changing
from fatigue_report.archive.issued import carries_data, is_of
from fatigue_report.archive.manifest import Attached
from fatigue_report.archive.records import check_record, data_of, faults_of, read_attached, read_manifest
from fatigue_report.archive.storing import Added, Files, list_all, now, store
from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.report.embedded import sha256
from fatigue_report.verification.opening import Report, open_report, read_report


def keep_beside(record: Path, name: str, content: bytes) -> Added:
    """`record` of the result is the file as it is kept."""
    archive, digest = record.parents[1], sha256(content)
    if held := [file for file in read_manifest(record)[0].files if file.sha256 == digest]:
        return Added(record / held[0].path, new=False)
    target, files = archive / ATTACHMENTS / f"{record.name}.{digest[:12]}", Files()
    with changing(archive) as staging:
        if not target.exists():
            path = files.free_name(name)
            files.put(path, "copy", content, name)
            attached = Attached(format=1, record=record.name, added=now(), files=(files.listed[0],))
            listed = Attachment(path=f"{target.name}/{path}", manifest_sha256=sha256(attached.to_bytes()))
            entries = [
                one.with_attachment(listed) if one.record == record.name else one for one in current_entries(archive)
            ]
            store(target, staging, attached, files, entries)
            return Added(target / path, new=True)
    attached, digest = read_attached(target)
    if faults := list(faults_of(target, attached, digest)):
        raise OperationError(faults)
    list_all(archive)
    return Added(target / attached.files[0].path, new=False)


def _report_in(file: Path) -> Report | None:
    try:
        return open_report(file) if carries_data(file) else None
    except InputError:
        return None


def attach(archive: Path, number: str, file: Path) -> Added:
    """`number` may be a record's name. Of the records of a number the latest gets a file that carries no data."""
    from fatigue_report.verification.page_checks import stored_digests

    name = Path(number).name if Path(number).parent.name == RECORDS else number
    named = name in record_names(archive)
    records = [archive / RECORDS / name] if named else [record for record, _ in records_of(archive, number)]
    if not records:
        raise InputError(Problem("archive.no_such_number", Place(str(archive)), {"number": number}))
    content, warnings = read_report(file), []
    if not content:
        raise InputError(Problem("archive.empty_file", Place(str(file))))
    if report := _report_in(file):
        records = [record for record in records if is_of(report.carried.study, data_of(record).study)]
        if not records:
            raise InputError(Problem("archive.another_report", Place(str(file)), {"number": number}))
        if any(check.state == "failed" for check in stored_digests(report)):
            warnings.append(Problem("archive.copy_changed", Place(str(file))))
    elif records[1:]:
        warnings.append(Problem("archive.latest_taken", Place(str(file)), {"record": records[-1].name}))
    check_record(records[-1])
    kept = keep_beside(records[-1], file.name, content)
    return Added(kept.record, kept.new, warnings)
