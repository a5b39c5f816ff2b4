"""`build --watch`: rebuilds an input whenever a file that it reads is saved."""

import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NoReturn

from fatigue_report.commands import console
from fatigue_report.commands.batch import Job, run_one

_PAUSE = 0.3

_Stamps = dict[Path, tuple[int, int] | None]


def _stamps(paths: Iterable[Path]) -> _Stamps:
    stamps: _Stamps = {}
    for path in paths:
        try:
            stamps[path] = ((status := path.stat()).st_mtime_ns, status.st_size)
        except OSError:
            stamps[path] = None
    return stamps


class _Watched:
    """Polling sees saves on network drives too, and editors that replace a file instead of writing to it."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._sources = {job.path}
        self._failed = False
        self._seen: _Stamps = {}

    def _paths(self) -> set[Path]:
        job = self._job
        paths = self._sources | set(job.order.templates.rglob("*") if job.order.templates else ())
        if self._failed:
            # A spec that does not load may name files that we have not seen, so anything beside it counts.
            beside = (path for pattern in ("*", "*/*") for path in job.path.parent.glob(pattern))
            paths |= {path for path in beside if path.suffix not in (".html", ".json", ".part", "")}
        return paths

    def refresh(self) -> None:
        before = _stamps(self._paths())
        if before == self._seen:
            return
        outcome = run_one(self._job)
        outcome.print()
        self._sources |= set(outcome.sources)
        self._failed = bool(outcome.status)
        # A file saved during the build keeps its earlier stamp, so that it is built again.
        self._seen = {path: before.get(path, stamp) for path, stamp in _stamps(self._paths()).items()}


def watch(jobs: Sequence[Job]) -> NoReturn:
    watched = [_Watched(job) for job in jobs]
    console.tell(console.word("cli.watching"))
    while True:
        for one in watched:
            one.refresh()
        time.sleep(_PAUSE)
