"""The progress of long work, as one passing line on a terminal."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from fatigue_report import progress
from fatigue_report.commands import console

_QUIET_SECONDS = 1.0
_WIDTH = 24


@contextmanager
def shown() -> Iterator[None]:
    """Quick work shows nothing. No thread redraws the line, since one would keep workers from being forked."""
    start = time.monotonic()

    def draw(stage: progress.Stage, done: int, total: int | None) -> None:
        if time.monotonic() - start < _QUIET_SECONDS:
            return
        bar = f"[{'#' * (_WIDTH * done // total):<{_WIDTH}}] {done}/{total}" if total else str(done)
        console.in_passing(f"{console.word(f'progress.{stage}')} {bar}")

    try:
        with progress.reported_to(draw if sys.stderr and sys.stderr.isatty() else None):
            yield
    finally:
        console.in_passing("")
