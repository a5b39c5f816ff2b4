"""Reads one record of an archive, and checks it against its digests."""

import hashlib
import json
import os
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import TypeVar

from fatigue_report.archive.manifest import FORMAT, Attached, Manifest
from fatigue_report.errors import OperationError, Place, Problem
from fatigue_report.reading.files import is_spec
from fatigue_report.report.embedded import sha256
from fatigue_report.study import Study
from fatigue_report.verification.carried import MOST_BYTES, Carried, read_carried

MANIFEST, SUMS, DATA = "manifest.json", "SHA256SUMS", "data.json"
_Listing = TypeVar("_Listing", Manifest, Attached)


def read_plain(path: Path) -> bytes:
    """The bytes of an ordinary file: not through a link, and not from a pipe or a device, which may never end."""
    if path.is_symlink() or not path.is_file() or path.stat().st_size > MOST_BYTES:
        raise FileNotFoundError(path)
    return path.read_bytes()


def sums_of(manifest: Manifest | Attached, digest: str) -> bytes:
    """As `sha256sum --check` reads them. `digest` is the manifest's own."""
    lines = [(digest, MANIFEST), *((file.sha256, file.path) for file in manifest.files)]
    return "".join(f"{digest}  {path}\n" for digest, path in lines).encode()


def read_manifest(record: Path) -> tuple[Manifest, str]:
    """The manifest and its digest."""
    return _read(record, Manifest)


def read_attached(folder: Path) -> tuple[Attached, str]:
    return _read(folder, Attached)


def _read(record: Path, kind: type[_Listing]) -> tuple[_Listing, str]:
    place = Place(str(record / MANIFEST))
    try:
        data = read_plain(record / MANIFEST)
        if json.loads(data)["format"] > FORMAT:
            raise OperationError(Problem("archive.newer", place))
        return kind.model_validate_json(data), sha256(data)
    except FileNotFoundError:
        raise OperationError(Problem("archive.missing", place)) from None
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        raise OperationError(Problem("archive.unreadable", place)) from None


def _present(record: Path) -> dict[str, Path]:
    """Files, links and empty folders, by their paths with composed letters: macOS may store them decomposed."""
    found = []
    for folder, folders, files in os.walk(record):
        found += [Path(folder, name) for name in files]
        found += [Path(folder, name) for name in folders if Path(folder, name).is_symlink()]
        found += [Path(folder)] if not folders and not files and Path(folder) != record else []
    return {unicodedata.normalize("NFC", path.relative_to(record).as_posix()): path for path in found}


def _digest(path: Path) -> str | None:
    if path.is_symlink() or not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def faults_of(record: Path, manifest: Manifest | Attached, digest: str) -> Iterator[Problem]:
    """Changed, missing and stray files."""
    present = _present(record)
    present.pop(MANIFEST, None)
    expected = {file.path: file.sha256 for file in manifest.files} | {SUMS: sha256(sums_of(manifest, digest))}
    for name, wanted in expected.items():
        place = Place(str(record / name))
        try:
            if name not in present:
                yield Problem("archive.missing", place)
            elif _digest(present[name]) != wanted:
                yield Problem("archive.manifest_changed" if name == SUMS else "archive.changed", place)
        except OSError:
            yield Problem("archive.unreadable", place)
    for name in sorted(present.keys() - expected.keys()):
        if not any(path.startswith(f"{name}/") for path in expected):
            yield Problem("archive.stray", Place(str(present[name])))


def _folder(path: str | Path) -> Path:
    return Path(path).parent if Path(path).name == MANIFEST else Path(path)


def is_record(path: str | Path) -> bool:
    """Whether the path is a record's folder or its manifest, whole or not."""
    return any(os.path.isfile(_folder(path) / name) for name in (MANIFEST, SUMS))  # noqa: PTH113


def check_record(record: Path) -> None:
    """Raises OperationError if a file is changed or missing."""
    if faults := [one for one in faults_of(record, *read_manifest(record)) if one.code != "archive.stray"]:
        raise OperationError(faults)


def data_of(record: Path) -> Carried:
    try:
        return read_carried(read_plain(record / DATA), str(record / DATA))
    except OSError:
        raise OperationError(Problem("archive.missing", Place(str(record / DATA)))) from None


def load_record(path: str | Path) -> Study:
    """The study as it was understood when it was archived. Raises OperationError if a file is changed or missing."""
    check_record(_folder(path))
    return data_of(_folder(path)).study


def spec_of_record(record: Path) -> Path | None:
    """None if the record was made from a bare table, or from a report whose spec was not at hand."""
    sources = data_of(record).study.sources[:1]
    files = (file for file in read_manifest(record)[0].files for source in sources if file.sha256 == source.sha256)
    return next((record / file.path for file in files if is_spec(Path(file.path))), None)
