"""Puts a finished folder, a record or an attachment, into an archive and lists it."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from fatigue_report.archive.catalogue import RECORDS, Entry, current_entries, stored_catalogue
from fatigue_report.archive.durable import changing, move, stage, sync_folder
from fatigue_report.archive.index import foreign_paths, index_files, write_index
from fatigue_report.archive.manifest import Attached, Manifest, Role, StoredFile
from fatigue_report.archive.records import MANIFEST, SUMS, sums_of
from fatigue_report.errors import InputError, Place, Problem
from fatigue_report.files import safe_part
from fatigue_report.report.embedded import sha256


@dataclass(frozen=True)
class Added:
    """`new` is False if the archive already held this content."""

    record: Path
    new: bool
    warnings: list[Problem] = field(default_factory=list)


@dataclass
class Files:
    """The content of a folder that is yet to be stored."""

    data: dict[str, bytes] = field(default_factory=dict)
    listed: list[StoredFile] = field(default_factory=list)

    def put(self, path: str, role: Role, data: bytes, source: str | None = None) -> None:
        self.data[path] = data
        self.listed.append(StoredFile(path=path, role=role, size=len(data), sha256=sha256(data), source=source))

    def free_name(self, wanted: str) -> str:
        taken, name = {one.casefold() for one in (MANIFEST, SUMS, "inputs", *self.data)}, safe_part(wanted)
        while name.casefold() in taken:
            name = f"_{name}"
        return name


def now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC).replace(microsecond=0)


def create(archive: Path) -> None:
    if (archive / RECORDS).is_dir():
        return
    try:
        archive.mkdir(parents=True, exist_ok=True)
        foreign = foreign_paths(archive)
    except OSError as error:
        raise InputError(Problem("archive.not_written", Place(str(archive)), {"reason": error.strerror})) from error
    if foreign:
        raise InputError(Problem("archive.not_empty", Place(str(archive))))
    with changing(archive) as staging:
        if not (archive / RECORDS).is_dir():
            write_index(archive, staging, [])
            (archive / RECORDS).mkdir()
            sync_folder(archive)
            sync_folder(archive.resolve().parent)


def store(target: Path, staging: Path, manifest: Manifest | Attached, files: Files, entries: Sequence[Entry]) -> None:
    """The index of `entries` is staged too before anything moves, so a full disk leaves the archive as it was."""
    written, archive = manifest.to_bytes(), target.parents[1]
    stage(staging / target.name, {**files.data, MANIFEST: written, SUMS: sums_of(manifest, sha256(written))})
    index = index_files(entries)
    stage(staging, index)
    target.parent.mkdir(exist_ok=True)
    move(staging / target.name, target)
    for file in index:
        move(staging / file, archive / file)


def _listed(entries: Sequence[Entry]) -> dict[str, int]:
    return {entry.record: len(entry.attachments) for entry in entries}


def list_all(archive: Path) -> None:
    """A kill may have come between storing a folder and listing it."""
    catalogue = stored_catalogue(archive)
    if not catalogue or _listed(catalogue.records) != _listed(current_entries(archive)):
        with changing(archive) as staging:
            write_index(archive, staging, current_entries(archive))
