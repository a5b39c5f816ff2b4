"""Adds a record to an archive."""

import datetime
import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from fatigue_report.analysis.results import StudyResults, analyze_study
from fatigue_report.archive import names
from fatigue_report.archive.catalogue import RECORDS, Entry, current_entries, record_names, stored_catalogue
from fatigue_report.archive.durable import changing, move, stage, sync_folder
from fatigue_report.archive.index import foreign_paths, index_files, write_index
from fatigue_report.archive.manifest import Manifest, StoredFile, summary_of
from fatigue_report.archive.records import DATA, MANIFEST, SUMS, faults_of, read_manifest, read_plain, sums_of
from fatigue_report.building import publication_of
from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.files import safe_part
from fatigue_report.report.embedded import Embedded, installed_versions, sha256
from fatigue_report.report.formats.order import Order
from fatigue_report.study import SourceFile, Study

_Role = Literal["input", "data", "results", "report", "figure"]
_ROLES: dict[str, _Role] = {".html": "report", ".pdf": "report", ".svg": "figure", ".png": "figure"}


@dataclass(frozen=True)
class Added:
    """`new` is False if the archive already held this content."""

    record: Path
    new: bool
    warnings: list[Problem] = field(default_factory=list)


def _content(study: Study, options: Mapping[str, str]) -> str:
    """Neither the inputs' names nor the version of this program have a part in it."""
    return sha256(json.dumps([[source.sha256 for source in study.sources], options], sort_keys=True).encode())


def _create(archive: Path) -> None:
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


def _same_or_revision(archive: Path, study: Study, content: str) -> Path | int:
    """The record that has this content, or else the place of the new one among those of its number."""
    report = study.report
    number = names.same_number(report.number or "")
    mark, siblings = names.number_mark(number), []
    for record in (archive / RECORDS / name for name in record_names(archive) if mark in name):
        if record.is_dir() and (number or record.name.endswith(content[:12])):
            manifest, digest = read_manifest(record)
            if manifest.content == content:
                if faults := [one for one in faults_of(record, manifest, digest) if one.code != "archive.stray"]:
                    raise OperationError(faults)
                return record
            if manifest.summary.number == number:
                siblings.append((manifest.summary, record))
    amends_them = report.amends is not None and names.same_number(report.amends.number) == number
    follows_drafts = report.status == "final" and all(summary.status == "draft" for summary, _ in siblings)
    if siblings and not (amends_them or follows_drafts):
        values = {"number": number, "record": str(siblings[-1][1])}
        raise OperationError(Problem("archive.number_taken", Place(study.sources[0].name), values))
    return max((summary.revision for summary, _ in siblings), default=0) + 1


def _input(source: SourceFile) -> bytes:
    try:
        data = read_plain(Path(source.path or ""))
    except OSError:
        data = None
    if data is None or sha256(data) != source.sha256:
        raise OperationError(Problem("archive.input_changed", Place(source.name)))
    return data


@dataclass
class _Files:
    data: dict[str, bytes] = field(default_factory=dict)
    listed: list[StoredFile] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)

    def put(self, path: str, role: _Role, data: bytes, source: str | None = None) -> None:
        self.data[path] = data
        self.listed.append(StoredFile(path=path, role=role, size=len(data), sha256=sha256(data), source=source))


def _files(results: StudyResults, stem: str, order: Order) -> _Files:
    files, study = _Files(), results.study
    for source, path in zip(study.sources, names.input_paths(one.name for one in study.sources), strict=True):
        files.put(f"inputs/{path}", "input", _input(source), source.name)
    files.put(DATA, "data", Embedded("report", (results,)).to_json().encode())
    publication = publication_of(results, order)
    if publication.failures:
        # A record never changes, so it may not be stored without a file that was asked for.
        reasons = [replace(one, code="archive.no_pango") for one in publication.failures]
        raise OperationError(reasons)
    for name, data in publication.files.items():
        ending = name.removeprefix(f"{study.stem}.")
        role = _ROLES.get(Path(name).suffix, "results")
        files.put(ending if role == "results" else safe_part(f"{stem}.{ending}"), role, data)
    files.warnings += publication.warnings
    return files


def _store(archive: Path, staging: Path, name: str, manifest: Manifest, files: Mapping[str, bytes]) -> list[Entry]:
    """The index is staged too before anything moves, so a full disk leaves the archive as it was."""
    written = manifest.to_bytes()
    stage(staging / name, {**files, MANIFEST: written, SUMS: sums_of(manifest, sha256(written))})
    entries = [entry for entry in current_entries(archive) if entry.record != name]
    entries.append(Entry.of(name, manifest, sha256(written)))
    index = index_files(entries)
    stage(staging, index)
    move(staging / name, archive / RECORDS / name)
    for file in index:
        move(staging / file, archive / file)
    return entries


def _already_there(archive: Path, record: Path) -> Added:
    """A kill may have come between storing the record and listing it."""
    catalogue = stored_catalogue(archive)
    if not catalogue or all(entry.record != record.name for entry in catalogue.records):
        with changing(archive) as staging:
            write_index(archive, staging, current_entries(archive))
    return Added(record, new=False)


def add(archive: Path, study: Study, order: Order, options: Mapping[str, str] | None = None) -> Added:
    """`options` are those with which a bare table was loaded."""
    _create(archive)
    options = dict(options or {})
    content, number = _content(study, options), names.same_number(study.report.number or "")
    # Asked once before the long work, and again under the lock, where the answer cannot change.
    if isinstance(found := _same_or_revision(archive, study, content), Path):
        return _already_there(archive, found)
    results, stem = analyze_study(study), names.slug(number or study.stem)
    name = f"{stem}{names.number_mark(number)}{content[:12]}"
    files = _files(results, stem, order)
    with changing(archive) as staging:
        if isinstance(found := _same_or_revision(archive, study, content), int):
            manifest = Manifest(
                format=1,
                content=content,
                added=datetime.datetime.now(datetime.UTC).replace(microsecond=0),
                versions=dict(installed_versions()),
                options=options,
                summary=summary_of(results, found),
                files=tuple(files.listed),
            )
            entries = _store(archive, staging, name, manifest, files.data)
    if isinstance(found, Path):
        return _already_there(archive, found)
    amended = manifest.summary.amends
    if amended and all(entry.summary.number != amended for entry in entries):
        files.warnings.append(Problem("archive.amends_unknown", Place(study.sources[0].name), {"number": amended}))
    return Added(archive / RECORDS / name, new=True, warnings=files.warnings)
