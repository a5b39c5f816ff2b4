"""Adds a record to an archive: of the files that were issued or, where there are none, of files built for it."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from fatigue_report.analysis.results import analyze_study
from fatigue_report.archive import names
from fatigue_report.archive.attaching import keep_beside
from fatigue_report.archive.catalogue import RECORDS, Entry, current_entries, record_names
from fatigue_report.archive.durable import changing
from fatigue_report.archive.earlier import find_earlier
from fatigue_report.archive.issued import Issued, around, is_of, read_issued
from fatigue_report.archive.manifest import Manifest, Role, summary_of
from fatigue_report.archive.records import DATA, check_record, read_manifest, read_plain
from fatigue_report.archive.storing import Added, Files, create, list_all, now, store
from fatigue_report.building import in_form, publication_of
from fatigue_report.errors import InputError, OperationError, Place, Problem
from fatigue_report.reading.files import is_spec
from fatigue_report.report.embedded import Embedded, identity_of, sha256, without_pages
from fatigue_report.report.formats.order import Order
from fatigue_report.study import SourceFile, Study
from fatigue_report.verification.carried import read_carried

_RESULTS = "results.json"
_ROLES: dict[str, Role] = {".html": "report", ".pdf": "report", ".docx": "report", ".svg": "figure", ".png": "figure"}


@dataclass(frozen=True)
class _Issue:
    """`data` are as a report carries them, and `files` go by the names that `build` gave them."""

    data: bytes
    files: list[tuple[str, bytes]]
    warnings: list[Problem]


def _content(study: Study, options: Mapping[str, str]) -> str:
    """Neither the inputs' names nor the version of this program have a part in it."""
    return sha256(json.dumps([[source.sha256 for source in study.sources], options], sort_keys=True).encode())


def _place(study: Study) -> Place:
    return Place(study.sources[0].name if study.sources else study.stem)


def _same_or_revision(archive: Path, study: Study, content: str) -> Path | int:
    """The record that has this content, or else the place of the new one among those of its number."""
    report = study.report
    number = names.same_number(report.number or "")
    mark, siblings = names.number_mark(number), []
    for record in (archive / RECORDS / name for name in record_names(archive) if mark in name):
        if record.is_dir() and (number or record.name.endswith(content[:12])):
            manifest, _ = read_manifest(record)
            if manifest.content == content:
                check_record(record)
                return record
            if manifest.summary.number == number:
                siblings.append((manifest.summary, record))
    amends_them = report.amends is not None and names.same_number(report.amends.number) == number
    follows_drafts = report.status == "final" and all(summary.status == "draft" for summary, _ in siblings)
    if siblings and not (amends_them or follows_drafts):
        values = {"number": number, "record": str(siblings[-1][1])}
        raise OperationError(Problem("archive.number_taken", _place(study), values))
    return max((summary.revision for summary, _ in siblings), default=0) + 1


def _input(source: SourceFile, path: Path) -> bytes | None:
    try:
        data = read_plain(path)
    except OSError:
        return None
    return data if sha256(data) == source.sha256 else None


def _files(study: Study, issue: _Issue, results: object, stem: str) -> Files:
    files = Files()
    for source, path in zip(study.sources, names.input_paths(one.name for one in study.sources), strict=True):
        if source.path is None:
            continue
        if (data := _input(source, Path(source.path))) is None:
            raise OperationError(Problem("archive.input_changed", Place(source.name)))
        files.put(f"inputs/{path}", "input", data, source.name)
    files.put(DATA, "data", issue.data)
    files.put(_RESULTS, "results", (json.dumps(results, ensure_ascii=False, indent=1) + "\n").encode())
    for name, data in issue.files:
        ending, role = name.removeprefix(f"{study.stem}."), _ROLES.get(Path(name).suffix.lower(), "results")
        if ending != _RESULTS:
            files.put(
                files.free_name(ending if role == "results" or ending == name else f"{stem}.{ending}"), role, data
            )
    return files


def _recorded(archive: Path, study: Study, issue: _Issue, options: Mapping[str, str]) -> Added:
    content, number = _content(study, options), names.same_number(study.report.number or "")
    carried, stem = read_carried(issue.data, DATA), names.slug(number or study.stem)
    try:
        summary = summary_of(carried.study, carried.stated)
    except ValueError:
        raise InputError(Problem("embedded.invalid", replace(_place(study), key="results"))) from None
    name = f"{stem}{names.number_mark(number)}{content[:12]}"
    files = _files(study, issue, carried.results, stem)
    with changing(archive) as staging:
        # Asked under the lock, where the answer cannot change.
        if isinstance(found := _same_or_revision(archive, study, content), int):
            manifest = Manifest(
                format=1,
                content=content,
                added=now(),
                versions=dict(carried.versions),
                options=dict(options),
                summary=summary.model_copy(update={"revision": found}),
                files=tuple(files.listed),
            )
            entries = [entry for entry in current_entries(archive) if entry.record != name]
            entries.append(Entry.of(name, manifest, sha256(manifest.to_bytes())))
            store(archive / RECORDS / name, staging, manifest, files, entries)
    if isinstance(found, Path):
        list_all(archive)
        return Added(found, new=False)
    warnings = list(issue.warnings)
    if summary.amends and all(entry.summary.number != summary.amends for entry in entries):
        warnings.append(Problem("archive.amends_unknown", _place(study), {"number": summary.amends}))
    return Added(archive / RECORDS / name, new=True, warnings=warnings)


def add(archive: Path, study: Study, order: Order, options: Mapping[str, str] | None = None) -> Added:
    """Builds the reports for the record. `options` are those with which a bare table was loaded."""
    create(archive)
    if isinstance(found := _same_or_revision(archive, study, _content(study, dict(options or {}))), Path):
        list_all(archive)
        return Added(found, new=False)
    results, earlier = in_form(analyze_study(study), order.form), find_earlier(study, archive)
    publication = publication_of(results, order, earlier)
    if publication.failures:
        # A record never changes, so it may not be stored without a file that was asked for.
        raise OperationError(
            replace(one, code="archive.no_pango") if one.code == "output.no_pango" else one
            for one in publication.failures
        )
    data = Embedded("report", (results,), earlier=earlier).to_json().encode()
    issue = _Issue(data, list(publication.files.items()), publication.warnings)
    return _recorded(archive, study, issue, dict(options or {}))


def _with_paths(study: Study, folders: list[Path]) -> Study:
    """A report names its sources and their digests. Those that still lie near it are given their places."""
    sources = []
    for source in study.sources:
        path = next((path for folder in folders if _input(source, path := folder / source.name) is not None), None)
        sources.append(source.model_copy(update={"path": path and str(path)}))
    return study.model_copy(update={"sources": tuple(sources)})


def _issue(issued: Issued, study: Study) -> _Issue:
    report, files = issued.report, [(path.name, data) for path, data in issued.files.items()]
    if report is None:
        return _Issue(Embedded("report", (analyze_study(study),)).to_json().encode(), files, [])
    if not is_of(report.carried.study, study):
        raise InputError(Problem("archive.issued_unlike", Place(report.name), {"other": _place(study).file}))
    lost = [Problem("archive.input_absent", Place(one.name)) for one in study.sources if one.path is None]
    return _Issue(without_pages(report.data, report.carried.study), files, lost)


def add_issued(
    archive: Path, study: Study | None, files: Iterable[Path], options: Mapping[str, str] | None = None
) -> Added:
    """Keeps exactly these files, and builds nothing. Without a `study`, the reports' own data are the record's.

    If the archive holds this content already, the reports that its record lacks are kept beside it.
    """
    issued, options = read_issued(files), dict(options or {})
    if study is None:
        if issued.report is None:
            raise InputError(Problem("embedded.absent", Place(str(path))) for path in issued.files)
        folder = Path(issued.report.name).resolve().parent
        study = _with_paths(issued.report.carried.study, around(folder, folder.parent, Path()))
        if not any(is_spec(Path(source.name)) for source in study.sources[:1]):
            # The options of a bare table are not carried, but what they gave is.
            options = {"identity": identity_of(issued.report.data)}
    create(archive)
    added = _recorded(archive, study, _issue(issued, study), options)
    if added.new:
        return added
    reports = {path: data for path, data in issued.files.items() if _ROLES.get(path.suffix.lower()) == "report"}
    kept = {path: keep_beside(added.record, path.name, data) for path, data in reports.items()}
    return replace(added, warnings=[Problem("archive.attached", Place(str(path))) for path in kept if kept[path].new])
