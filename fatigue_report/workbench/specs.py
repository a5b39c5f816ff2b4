"""The specs of a folder: listing them, starting one from a log, and what a new one may take from the others."""

import contextlib
import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import tomlkit

from fatigue_report import starter
from fatigue_report.errors import FatigueReportError
from fatigue_report.language.numbers import Language
from fatigue_report.reading.files import is_spec
from fatigue_report.reading.spec.keys import FORMAT
from fatigue_report.reading.survey import survey
from fatigue_report.workbench.folder import Folder, create, is_log
from fatigue_report.workbench.form import TABLE_KEYS
from fatigue_report.workbench.spec_file import Steps, as_list
from fatigue_report.workbench.work import Work

_REMEMBERED_SPECS = 30
# No two reports share these.
_NEVER_ALIKE = {"number", "date", "received", "tested_from", "tested_to", "amends", "id", "heat", "file", *TABLE_KEYS}


def works(folder: Folder) -> Iterator[Work]:
    """The last changed first. A file with no series is a laboratory's, or no spec at all."""
    for path in filter(is_spec, folder.files()):
        with contextlib.suppress(FatigueReportError):
            if (work := Work(folder, folder.name(path))).value(("series",)):
                yield work


def broken_specs(folder: Folder) -> Iterator[str]:
    """Those that are no TOML."""
    for name in map(folder.name, filter(is_spec, folder.files())):
        try:
            Work(folder, name)
        except FatigueReportError:
            yield name


def log_at(work: Work, steps: Steps) -> Path | None:
    name = work.value((*steps, "file"))
    with contextlib.suppress(FatigueReportError):
        return work.folder.path(name, work.spec.path.parent) if isinstance(name, str) else None
    return None


def logs_of(work: Work) -> list[Path]:
    places = (("series", series, key) for series in range(work.count(("series",))) for key in TABLE_KEYS)
    return list(dict.fromkeys(path for steps in places if (path := log_at(work, steps))))


def unused_logs(folder: Folder, known: list[Work]) -> list[Path]:
    used = {path for work in known for path in logs_of(work)}
    return [path for path in folder.files() if is_log(path) and path not in used]


def relative(path: Path, start: Path) -> str:
    return Path(os.path.relpath(path, start)).as_posix()


def series_keys(work: Work, log: Path) -> dict[Steps, Any]:
    """A further series, which reads the log as the command line reads a bare table."""
    series: Steps = ("series", work.count(("series",)))
    tables = survey(log, within=work.folder.root).tables
    key, suggested = (tables[0].key, tables[0].suggested) if tables else ("specimens", {})
    keys: dict[Steps, Any] = {(*series, key, "file"): relative(log, work.spec.path.parent)}
    return keys | {(*series, *steps): value for steps, value in suggested.items()}


def _earlier(folder: Folder) -> Iterator[Work]:
    """An example's laboratory is nobody's."""
    real = (work for work in works(folder) if not work.value(("report", "simulated")))
    return (work for work, _ in zip(real, range(_REMEMBERED_SPECS), strict=False))


def _laboratory(folder: Folder, beside: Path) -> dict[str, Any]:
    """That of the latest spec to name one: a copy, so that a change to it leaves the earlier reports as they were."""
    for work in _earlier(folder):
        if work.value(("laboratory", "name")):
            keys = {key: value for key, value in work.value(("laboratory",)).items() if value and key != "format"}
            if logo := work.value(("laboratory", "logo", "file")):
                keys["logo"] = relative(work.home_of(("laboratory",))[0].path.parent / str(logo), beside)
            return keys
    return {}


def start(folder: Folder, log: Path) -> Work:
    """A new spec beside the log."""
    laboratory = _laboratory(folder, log.parent)
    head = tomlkit.dumps({"format": FORMAT, "report": {"form": "protocol"}})
    work = Work(folder, folder.name(create(log.with_suffix(".toml"), head.encode())))
    work.change({("laboratory", key): value for key, value in laboratory.items()} | series_keys(work, log))
    return work


def work_for(folder: Folder, log: Path) -> Work:
    """The latest spec that reads the log, or else a new one."""
    return next((work for work in works(folder) if log in logs_of(work)), None) or start(folder, log)


def start_example(folder: Folder, language: Language) -> Work:
    log = create(folder.root / "example.xlsx", starter.workbook(language))
    work = Work(folder, folder.name(create(log.with_suffix(".toml"), starter.example_spec())))
    work.change({("series", 0, "specimens"): log.name})
    return work


def _values(value: Any, keys: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    for one in as_list(value):
        yield keys, one
        for key, inner in one.items() if isinstance(one, dict) else ():
            if key not in _NEVER_ALIKE:
                yield from _values(inner, (*keys, key))


def remembered(work: Work) -> dict[tuple[str, ...], list[Any]]:
    """What the folder's other specs hold under each key, the latest first."""
    found: dict[tuple[str, ...], list[Any]] = defaultdict(list)
    for other in (other for other in _earlier(work.folder) if other.name != work.name):
        for keys, value in _values(other.spec.table | {"laboratory": other.value(("laboratory",))}, ()):
            if keys and value not in found[keys]:
                found[keys].append(value)
    return found
