"""Drafts, the issue of a report, its amendment and signing, and comparisons: what the commands do, in one folder."""

import datetime
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fatigue_report.analysis.results import analyze_study
from fatigue_report.archive.adding import add_issued
from fatigue_report.archive.attaching import attach
from fatigue_report.archive.catalogue import RECORDS, Entry, current_entries
from fatigue_report.archive.earlier import find_earlier
from fatigue_report.archive.index import newest_first
from fatigue_report.archive.names import same_number
from fatigue_report.archive.records import is_record, read_manifest, spec_of_record
from fatigue_report.building import Built, build_report
from fatigue_report.comparing import compare_inputs
from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.files import safe_part
from fatigue_report.reading.loading import read
from fatigue_report.report.formats.order import Order
from fatigue_report.study import Study
from fatigue_report.verification.signatures import sign
from fatigue_report.verification.verifying import verify
from fatigue_report.workbench.folder import Folder, create, unused
from fatigue_report.workbench.jobs import Job, Outcome
from fatigue_report.workbench.spec_file import Steps
from fatigue_report.workbench.specs import works
from fatigue_report.workbench.work import Work

FORMATS = ("pdf", "docx", "html")
DRAFT, ISSUE = ("analysis", "files"), ("analysis", "files", "verification", "archive")
_STATUS = ("report", "status")


def entries_of(folder: Folder) -> list[Entry]:
    return newest_first(current_entries(folder.archive)) if (folder.archive / RECORDS).is_dir() else []


def record_of(folder: Folder, entry: Entry) -> Path:
    return folder.path(entry.record, folder.archive / RECORDS)


def issued_as(work: Work, entries: Sequence[Entry]) -> Entry | None:
    """The last final record under the spec's number, unless the spec is an amendment to it that is yet to be issued."""
    number = same_number(str(work.value(("report", "number")) or ""))
    amending = number == same_number(str(work.value(("report", "amends", "number")) or ""))
    found = [one for one in entries if one.summary.number == number and one.summary.status == "final"]
    if not found or (amending and work.value(_STATUS) != "final"):
        return None
    return max(found, key=lambda one: one.summary.revision)


def differs(work: Work, entry: Entry) -> bool:
    """Whether the spec or its files have changed since the record was made."""
    files = read_manifest(record_of(work.folder, entry))[0].files
    kept = [file.sha256 for file in files if file.role == "input"]
    return work.study is None or [source.sha256 for source in work.study.sources] != kept


def _study(folder: Folder, path: Path) -> Study:
    return read(path, within=folder.root).study


def _built(job: Job, work: Work, study: Study, output: Path, order: Order) -> Built:
    """Analysed afresh: nothing that the preview keeps reaches a file."""
    results = analyze_study(study)
    job.begin("files")
    return build_report(results, output, order, earlier=find_earlier(study, work.folder.output, work.folder.archive))


def draft(job: Job, work: Work, order: Order) -> Outcome:
    built = _built(job, work, _study(work.folder, work.spec.path), work.folder.output, order)
    return Outcome(built.paths, built.warnings + built.failures)


def issue(job: Job, work: Work, order: Order) -> Outcome:
    """Makes the spec final. It stays as it was unless the report is built, verified and archived."""
    status = work.value(_STATUS)
    work.change({_STATUS: "final"})
    try:
        with _scratch(work.folder) as scratch:
            return _issued(job, work, Path(scratch), order)
    except BaseException:
        Work(work.folder, work.name).change({_STATUS: status})
        raise


def _scratch(folder: Folder) -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix=".", dir=folder.root, ignore_cleanup_errors=True)


def _issued(job: Job, work: Work, scratch: Path, order: Order) -> Outcome:
    study = _study(work.folder, work.spec.path)
    built = _built(job, work, study, scratch, order)
    if built.failures:
        raise OperationError(built.failures)
    job.begin("verification")
    verified = {path.name: verify(path) for path in built.paths if path.suffix in (".pdf", ".html")}
    for name, found in verified.items():
        if failed := [check.message for check in found.checks if check.state in ("failed", "changed")]:
            raise OperationError(Problem(one.key, Place(name), one.values) for one in failed)
    job.begin("archive")
    added = add_issued(work.folder.archive, study, built.paths)
    return Outcome([], built.warnings + added.warnings, verified, added.record)


def _spec_to_amend(folder: Folder, entry: Entry) -> Work:
    """A copy of the spec that was issued, which reads the live log; or else of the record's inputs."""
    name, record = f"{safe_part(entry.summary.number or entry.record)}-amended", record_of(folder, entry)
    for work in works(folder):
        if work.value(_STATUS) == "final" and issued_as(work, [entry]):
            return Work(folder, folder.name(create(work.spec.path.with_name(f"{name}.toml"), work.spec.data)))
    if (spec := spec_of_record(record)) is None:
        raise InputError(Problem("workbench.error.no_spec"))
    copy = unused(folder.root / name)
    for file in read_manifest(record)[0].files:
        if file.role == "input":
            target = copy / Path(file.path).relative_to("inputs")
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(folder.path(file.path, record), target)
    return Work(folder, folder.name(copy / spec.relative_to(record / "inputs")))


def next_number(entry: Entry) -> str:
    """For its amendment: 14 is followed by 14-1, and that by 14-2."""
    number = entry.summary.number or ""
    counted = re.fullmatch(r"(.*)-(\d{1,2})", number) if entry.summary.amends else None
    return f"{counted[1]}-{int(counted[2]) + 1}" if counted else f"{number}-1"


def amend(folder: Folder, entry: Entry, number: str, reason: Any) -> Work:
    """A draft that replaces the record."""
    work, summary, today = _spec_to_amend(folder, entry), entry.summary, datetime.date.today()
    amends = {"number": summary.number, "date": summary.date, "reason": reason}
    changes: dict[Steps, Any] = {("report", "amends", key): value for key, value in amends.items()}
    changes |= {("report", "number"): number, ("report", "date"): max(today, summary.date or today), _STATUS: "draft"}
    work.change(changes)
    return work


def attach_copy(folder: Folder, entry: Entry, name: str, data: bytes) -> None:
    with _scratch(folder) as scratch:
        attach(folder.archive, entry.record, create(Path(scratch, safe_part(name)), data))


def sign_record(folder: Folder, entry: Entry, key: bytes, password: str) -> None:
    """Keeps a signed copy of each of its PDFs beside the record."""
    with _scratch(folder) as scratch:
        for report in (folder.path(name, record_of(folder, entry)) for name in entry.reports if name.endswith(".pdf")):
            signed = sign(report, key, password.encode, Path(scratch, f"{report.stem}.signed.pdf"))
            attach(folder.archive, entry.record, signed)


def compare(job: Job, folder: Folder, inputs: Sequence[Path], order: Order) -> Outcome:
    """The inputs are records or specs."""
    results = compare_inputs(path if is_record(path) else _study(folder, path) for path in inputs)
    job.begin("files")
    built = build_report(results, folder.output, order)
    return Outcome(built.paths, built.warnings + built.failures)
