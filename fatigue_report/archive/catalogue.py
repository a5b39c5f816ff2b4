"""The list of an archive's records. index.json keeps it, so that one more record does not mean reading them all."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from fatigue_report.archive.manifest import Digest, InnerPath, Manifest, Stored, Summary
from fatigue_report.archive.records import read_manifest, read_plain
from fatigue_report.errors import InputError, OperationError, Place, Problem

RECORDS, CATALOGUE = "records", "index.json"


class Entry(Stored):
    record: Annotated[InnerPath, Field(pattern="^[^/]+$")]
    """The name of its folder."""
    manifest_sha256: Digest
    summary: Summary
    reports: tuple[InnerPath, ...]

    @classmethod
    def of(cls, record: str, manifest: Manifest, digest: str) -> "Entry":
        reports = tuple(file.path for file in manifest.files if file.role == "report")
        return cls(record=record, manifest_sha256=digest, summary=manifest.summary, reports=reports)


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


def read_entries(archive: Path, names: Iterable[str]) -> tuple[list[Entry], list[Problem]]:
    """From the manifests themselves; and why some of the folders gave none."""
    entries, problems = [], list[Problem]()
    for name in names:
        record = archive / RECORDS / name
        if record.is_symlink() or not record.is_dir():
            continue
        try:
            entries.append(Entry.of(name, *read_manifest(record)))
        except OperationError as error:
            problems += error.problems
        except ValueError:
            problems.append(Problem("archive.stray", Place(str(record))))
    return entries, problems


def current_entries(archive: Path) -> list[Entry]:
    """Those of index.json, and any that it lacks. One whose folder is gone stays, for `archive verify` to report."""
    stored = stored_catalogue(archive)
    known = {entry.record: entry for entry in stored.records} if stored else {}
    return [*known.values(), *read_entries(archive, (name for name in record_names(archive) if name not in known))[0]]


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
