"""The files that `build` wrote and a laboratory gave out: finding them, and telling that they belong together."""

import contextlib
import glob
import io
import json
import re
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from fatigue_report.errors import InputError, Place, Problem
from fatigue_report.reading.files import is_spec
from fatigue_report.report.embedded import identity_of
from fatigue_report.study import Study
from fatigue_report.verification.opening import Report, open_report, read_report

CARRIERS = (".html", ".pdf")
"""The formats that carry a report's data."""
_COMPANIONS = (".xlsx", ".svg", ".png")
# The files of one build are written at one go; some disks keep time to two seconds.
_SAME_BUILD_SECONDS = 3


@dataclass(frozen=True)
class Issued:
    """`report` is one of `files`, and None if none of them carries data."""

    files: dict[Path, bytes]
    report: Report | None


def carries_data(path: Path) -> bool:
    return path.suffix.lower() in CARRIERS


def is_of(issued: Study, study: Study) -> bool:
    """Whether a report was made from the same files and, since a bare table takes options, read alike."""
    if [one.sha256 for one in issued.sources] != [one.sha256 for one in study.sources]:
        return False
    from_spec = bool(study.sources) and is_spec(Path(study.sources[0].name))
    one, other = ([series.model_dump(exclude={"assumptions"}) for series in each.series] for each in (issued, study))
    return from_spec or one == other


def word_identity(content: bytes) -> str | None:
    """A DOCX carries no data, only their digest."""
    with contextlib.suppress(Exception), zipfile.ZipFile(io.BytesIO(content)) as packed:
        with packed.open("docProps/core.xml") as properties:
            found = re.search(rb"identifier>([0-9a-f]{64})<", properties.read(2**16))
        return found[1].decode() if found else None
    return None


def read_issued(paths: Iterable[Path]) -> Issued:
    """Raises InputError unless the reports among them are undamaged, and have the same data."""
    from fatigue_report.verification.page_checks import stored_digests

    files, first, identities = {}, None, set[str]()
    for path in paths:
        if not carries_data(path):
            files[path] = read_report(path)
            continue
        report = open_report(path)
        files[path], first = report.content, first or report
        if any(check.state == "failed" for check in stored_digests(report)):
            raise InputError(Problem("archive.issued_changed", Place(str(path))))
        identities.add(identity_of(report.data))
        if len(identities) > 1:
            raise InputError(Problem("archive.issued_unlike", Place(str(path)), {"other": first.name}))
    return Issued(files, first)


def _companions(paths: Sequence[Path], report: Report, since: float) -> list[Path]:
    """Workbooks and figures say nothing of their data, but the results that were written with them do."""
    results = next((path for path in paths if path.name.endswith(".results.json")), None)
    with contextlib.suppress(InputError, ValueError, RecursionError):
        if results and json.loads(read_report(results)) == report.carried.results:
            return [path for path in paths if path.suffix in _COMPANIONS and path.stat().st_mtime >= since]
    return []


@dataclass(frozen=True)
class Found:
    """`others` are reports of the same name that were made from other data."""

    paths: list[Path]
    others: list[Path]


def _in_folder(study: Study, folder: Path) -> Found:
    written = re.compile(rf"{re.escape(study.stem)}\.(?:uk|en|uk\+en|results)\..+")
    named = (path for path in folder.glob(f"{glob.escape(study.stem)}.*") if written.fullmatch(path.name))
    paths = sorted(filter(Path.is_file, named), key=lambda path: (-path.stat().st_mtime, path))
    reports = {}
    for path in filter(carries_data, paths):
        with contextlib.suppress(InputError):
            if is_of((report := open_report(path)).carried.study, study):
                reports[path] = report
    documents = [path for path in paths if carries_data(path) or path.suffix == ".docx"]
    if not reports:
        return Found([], list(filter(carries_data, paths)))
    # Another version may have left other results of the same input: the newest count.
    newest = next(iter(reports.values()))
    identity = identity_of(newest.data)
    own = [path for path, report in reports.items() if identity_of(report.data) == identity]
    since = min(path.stat().st_mtime for path in own) - _SAME_BUILD_SECONDS
    own += [path for path in documents if path.suffix == ".docx" and word_identity(read_report(path)) == identity]
    return Found(sorted(own + _companions(paths, newest, since)), [path for path in documents if path not in own])


def find_issued(study: Study, folders: Iterable[Path]) -> Found:
    """From the one folder into which the study was built last."""
    found = [_in_folder(study, folder) for folder in folders]
    if built := [one for one in found if one.paths]:
        return max(built, key=lambda one: max(path.stat().st_mtime for path in one.paths))
    return Found([], [path for one in found for path in one.others])


def around(*folders: Path) -> list[Path]:
    """The folders and their own subfolders, each once. Hidden ones and links are let be."""
    found = [path for folder in folders for path in (folder, *sorted(folder.glob("[!.]*/")))]
    found = [path for path in found if path in folders or not path.is_symlink()]
    return list({path.resolve(): path for path in found}.values())
