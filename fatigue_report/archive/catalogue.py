"""The list of an archive's records. index.json keeps it, so that one more record does not mean reading them all."""

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from fatigue_report.archive.manifest import Digest, InnerPath, Manifest, Stored, Summary, summary_of
from fatigue_report.archive.names import number_mark, same_number
from fatigue_report.archive.records import data_of, read_attached, read_manifest, read_plain
from fatigue_report.errors import FatigueReportError, InputError, OperationError, Place, Problem

RECORDS, ATTACHMENTS, CATALOGUE = "records", "attachments", "index.json"


class Attachment(Stored):
    path: InnerPath
    """Of the file itself, within the folder of the attachments."""
    manifest_sha256: Digest

    @property
    def folder(self) -> str:
        return self.path.partition("/")[0]


class Entry(Stored):
    record: Annotated[InnerPath, Field(pattern="^[^/]+$")]
    """The name of its folder."""
    manifest_sha256: Digest
    summary: Summary
    reports: tuple[InnerPath, ...]
    attachments: tuple[Attachment, ...] = ()

    @classmethod
    def of(cls, record: str, manifest: Manifest, digest: str) -> "Entry":
        reports = tuple(file.path for file in manifest.files if file.role == "report")
        return cls(record=record, manifest_sha256=digest, summary=manifest.summary, reports=reports)

    def with_attachment(self, new: Attachment) -> "Entry":
        attachments = sorted({*self.attachments, new}, key=lambda one: one.path)
        return self.model_copy(update={"attachments": tuple(attachments)})

    def completed(self, archive: Path) -> "Entry":
        """A manifest of version 0.1.0 names no heat and no requirement, but its record's data do."""
        if self.summary.series[0].verdicts is not None:
            return self
        series = tuple(one.model_copy(update={"limit": one.endurance_limit}) for one in self.summary.series)
        with contextlib.suppress(FatigueReportError, ValueError):
            data = data_of(archive / RECORDS / self.record)
            fuller = zip(series, summary_of(data.study, data.stated).series, strict=True)
            series = tuple(one.model_copy(update={"heat": by.heat, "verdicts": by.verdicts}) for one, by in fuller)
        return self.model_copy(update={"summary": self.summary.model_copy(update={"series": series})})


class Catalogue(Stored):
    format: Literal[1]
    page_sha256: Digest
    """Of index.html."""
    records: tuple[Entry, ...]


def record_names(archive: Path) -> list[str]:
    """Everything in the folder of the records, be it one or not."""
    try:
        return sorted(path.name for path in (archive / RECORDS).iterdir())
    except OSError:
        raise InputError(Problem("archive.not_an_archive", Place(str(archive)))) from None


def stored_catalogue(archive: Path) -> Catalogue | None:
    try:
        return Catalogue.model_validate_json(read_plain(archive / CATALOGUE))
    except (OSError, ValueError):
        return None


def attachment_folders(archive: Path) -> list[Path]:
    """Everything in the folder of the attachments, which an archive has only once one was made."""
    return sorted((archive / ATTACHMENTS).glob("*"))


def with_attachments(archive: Path, entries: Iterable[Entry]) -> list[Entry]:
    """With those that the entries do not list yet. One that is gone stays listed, for `archive verify` to report."""
    by_record = {entry.record: entry for entry in entries}
    listed = {one.folder for entry in by_record.values() for one in entry.attachments}
    for folder in attachment_folders(archive):
        if folder.name not in listed and (entry := by_record.get(folder.name.rpartition(".")[0])):
            with contextlib.suppress(OperationError, ValueError):
                attached, digest = read_attached(folder)
                new = Attachment(path=f"{folder.name}/{attached.files[0].path}", manifest_sha256=digest)
                by_record[entry.record] = entry.with_attachment(new)
    return list(by_record.values())


def read_entries(archive: Path, names: Iterable[str]) -> tuple[list[Entry], list[Problem]]:
    """From the manifests themselves; and why some of the folders gave none."""
    entries, problems = [], list[Problem]()
    for name in names:
        record = archive / RECORDS / name
        if record.is_symlink() or not record.is_dir():
            continue
        try:
            entries.append(Entry.of(name, *read_manifest(record)).completed(archive))
        except OperationError as error:
            problems += error.problems
        except ValueError:
            problems.append(Problem("archive.stray", Place(str(record))))
    return with_attachments(archive, entries), problems


def current_entries(archive: Path) -> list[Entry]:
    """Those of index.json, and any that it lacks. One whose folder is gone stays, for `archive verify` to report."""
    stored = stored_catalogue(archive)
    known = {entry.record: entry.completed(archive) for entry in stored.records} if stored else {}
    unlisted, _ = read_entries(archive, (name for name in record_names(archive) if name not in known))
    return [*with_attachments(archive, known.values()), *unlisted]


def records_of(archive: Path, number: str) -> list[tuple[Path, Summary]]:
    """Those with this number, oldest first. No other record is read."""
    mark, found = number_mark(number), []
    for record in (archive / RECORDS / name for name in record_names(archive) if mark in name):
        if record.is_dir() and (summary := read_manifest(record)[0].summary).number == same_number(number):
            found.append((record, summary))
    return sorted(found, key=lambda one: one[1].revision)


def successors(entries: Sequence[Entry]) -> dict[str, list[Entry]]:
    """The records that replace each superseded one, by its name. A draft never replaces a final report."""
    by_number, amending = defaultdict(list), defaultdict(list)
    for entry in entries:
        by_number[entry.summary.number].append(entry)
        if entry.summary.amends != entry.summary.number:
            amending[entry.summary.amends].append(entry)
    found = {}
    for entry in entries:
        own = entry.summary
        if own.number is None:
            continue
        later = [other for other in by_number[own.number] if other.summary.revision > own.revision]
        others = [one for one in later + amending[own.number] if own.status == "draft" or one.summary.status == "final"]
        if others:
            found[entry.record] = sorted(others, key=lambda other: other.record)
    return found
