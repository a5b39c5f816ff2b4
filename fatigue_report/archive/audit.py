"""Finds an archive's changed, missing and stray files."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from fatigue_report.archive.catalogue import (
    ATTACHMENTS,
    CATALOGUE,
    RECORDS,
    Entry,
    attachment_folders,
    record_names,
    stored_catalogue,
)
from fatigue_report.archive.index import PAGE, foreign_paths
from fatigue_report.archive.records import MANIFEST, faults_of, is_record, read_attached, read_manifest, read_plain
from fatigue_report.errors import OperationError, Place, Problem
from fatigue_report.report.embedded import sha256


@dataclass(frozen=True)
class Audit:
    """`unlisted` records are whole, and only the index lacks them: an addition was interrupted, or is under way."""

    records: int
    faults: list[Problem]
    unlisted: list[Problem]


def _record_faults(record: Path, listed: Entry | None, archive: Path) -> Iterator[Problem]:
    if record.is_symlink() or not (listed or is_record(record)):
        yield Problem("archive.stray", Place(str(record)))
        return
    try:
        manifest, digest = read_manifest(record)
    except OperationError as error:
        yield from error.problems
        return
    yield from faults_of(record, manifest, digest)
    if listed and listed.manifest_sha256 != digest:
        yield Problem("archive.changed", Place(str(record / MANIFEST)))
    elif listed:
        own = Entry.of(record.name, manifest, digest).model_copy(update={"attachments": listed.attachments})
        if listed != own and listed != own.completed(archive):
            yield Problem("archive.index_changed", Place(str(archive / CATALOGUE)))


def _attachment_faults(folder: Path, listed_digest: str | None, records: set[str]) -> Iterator[Problem]:
    if folder.is_symlink() or not (listed_digest or (is_record(folder) and folder.name.rpartition(".")[0] in records)):
        yield Problem("archive.stray", Place(str(folder)))
        return
    try:
        attached, digest = read_attached(folder)
    except OperationError as error:
        yield from error.problems
        return
    yield from faults_of(folder, attached, digest)
    if listed_digest not in (None, digest):
        yield Problem("archive.changed", Place(str(folder / MANIFEST)))


def _page_digest(archive: Path) -> str | None:
    try:
        return sha256(read_plain(archive / PAGE))
    except OSError:
        return None


def audit(archive: Path) -> Audit:
    """It writes nothing and takes no lock, so it works on a read-only copy."""
    # The reverse of the order in which `add` writes, so that an addition under way is never taken for damage.
    catalogue, page, present = stored_catalogue(archive), _page_digest(archive), record_names(archive)
    listed = {entry.record: entry for entry in catalogue.records} if catalogue else {}
    records = archive / RECORDS
    faults = [Problem("archive.missing", Place(str(records / name))) for name in sorted(listed.keys() - set(present))]
    unlisted = []
    for name in present:
        found = list(_record_faults(records / name, listed.get(name), archive))
        faults += found
        if name not in listed and not found:
            unlisted.append(Problem("archive.unlisted", Place(str(records / name))))
    attached = {one.folder: one.manifest_sha256 for entry in listed.values() for one in entry.attachments}
    for folder in sorted({*attachment_folders(archive), *(archive / ATTACHMENTS / name for name in attached)}):
        found = list(_attachment_faults(folder, attached.get(folder.name), set(present)))
        faults += found
        if folder.name not in attached and not found:
            unlisted.append(Problem("archive.unlisted", Place(str(folder))))
    if not catalogue:
        faults.append(Problem("archive.index_changed", Place(str(archive / CATALOGUE))))
    if not page or (catalogue and page != catalogue.page_sha256 and not unlisted):
        faults.append(Problem("archive.index_changed", Place(str(archive / PAGE))))
    faults += [Problem("archive.stray", Place(str(path))) for path in foreign_paths(archive)]
    return Audit(sum(is_record(records / name) for name in present), faults, unlisted)
