"""Long work, done in the background so that a page can show how far it is."""

import os
import secrets
import threading
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from fatigue_report import progress
from fatigue_report.errors import FatigueReportError, OperationError, Place, Problem
from fatigue_report.verification.checks import Verification

# Matplotlib's styles and the libraries' caches belong to the whole process, so one thread at a time builds.
BUILDING = threading.RLock()


@dataclass
class Outcome:
    files: list[Path] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    verifications: dict[str, Verification] = field(default_factory=dict)
    record: Path | None = None


@dataclass
class Job:
    """`stages` name what it does, in their order. It has ended when it has an outcome or an error."""

    kind: str
    stages: tuple[str, ...]
    back: str
    """The address of the page that started it."""
    id: str = field(default_factory=lambda: secrets.token_hex(6))
    stage: int = 0
    detail: tuple[str, int, int | None] | None = None
    """What the stage is at, how many are done, and of how many."""
    outcome: Outcome | None = None
    error: FatigueReportError | None = None

    @property
    def running(self) -> bool:
        return self.outcome is None and self.error is None

    def begin(self, stage: str) -> None:
        self.stage, self.detail = self.stages.index(stage), None

    def start(self, work: Callable[["Job"], Outcome]) -> None:
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def _note(self, stage: str, done: int, total: int | None) -> None:
        self.detail = stage, done, total

    def _run(self, work: Callable[["Job"], Outcome]) -> None:
        try:
            with BUILDING, progress.reported_to(self._note):
                self.outcome = work(self)
        except Exception as error:
            self.error = as_failure(error)


def as_failure(error: Exception) -> FatigueReportError:
    if isinstance(error, FatigueReportError):
        return error
    if os.environ.get("FATIGUE_REPORT_DEBUG"):
        traceback.print_exception(error)
    return OperationError(
        Problem("workbench.error.unexpected", Place(), {"reason": f"{type(error).__name__}: {error}"})
    )
