"""Builds many inputs, on several cores. One that fails does not stop the rest."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from fatigue_report import progress, workers
from fatigue_report.commands import console
from fatigue_report.errors import FatigueReportError, InputError, Place, Problem
from fatigue_report.files import prepare_folder
from fatigue_report.language.numbers import Language
from fatigue_report.report.formats.order import Order
from fatigue_report.study import Study

if TYPE_CHECKING:
    from fatigue_report.report.changes import Earlier


@dataclass(frozen=True)
class Job:
    path: Path
    output: Path
    order: Order
    table_options: Mapping[str, str | None]
    language: Language


@dataclass
class Outcome:
    """What a job has to say on standard output and on standard error, its exit status, and the files that it read."""

    shown: list[str] = field(default_factory=list)
    told: list[str] = field(default_factory=list)
    status: int = 0
    sources: list[Path] = field(default_factory=list)

    def print(self) -> None:
        for line in self.shown:
            console.show(line)
        for line in self.told:
            console.tell(line)


def plan(paths: Sequence[Path], output: Path, order: Order, table_options: Mapping[str, str | None]) -> list[Job]:
    """A job for each distinct input. Two whose files would overwrite each other are refused."""
    by_stem: dict[str, Path] = {}
    problems = []
    for path in paths:
        first = by_stem.setdefault(path.stem.casefold(), path)
        if first.resolve() != path.resolve():
            problems.append(Problem("output.same_stem", Place(str(path)), {"other": str(first)}))
    if problems:
        raise InputError(problems)
    if len(by_stem) > 1:
        prepare_folder(output)
    return [Job(path, output, order, table_options, console.language()) for path in by_stem.values()]


def _amended(study: Study, output: Path) -> "Earlier | None":
    """The archive's readers take long to import, and few reports amend another."""
    if not study.report.amends:
        return None
    from fatigue_report.archive.earlier import find_earlier

    return find_earlier(study, output)


def run_one(job: Job) -> Outcome:
    # Imported here, so that a process that only hands out the jobs can start its workers at once.
    from fatigue_report.analysis.results import analyze_study
    from fatigue_report.building import build_report
    from fatigue_report.commands.headline import headline_lines
    from fatigue_report.reading import load

    outcome = Outcome()
    try:
        study = load(job.path, **job.table_options)
        outcome.sources = [Path(source.path) for source in study.sources if source.path]
        results = analyze_study(study)
        built = build_report(results, job.output, job.order, _amended(study, job.output))
    except Exception as error:
        failure = error if isinstance(error, FatigueReportError) else console.unexpected(error, Place(str(job.path)))
        outcome.told, outcome.status = [failure.describe(job.language)], console.status_of(failure)
        return outcome
    outcome.shown = [*headline_lines(results, job.language), *map(str, built.paths)]
    outcome.told = [problem.describe(job.language) for problem in built.warnings + built.failures]
    outcome.status = 1 if built.failures else 0
    return outcome


def _run_quietly(job: Job) -> Outcome:
    with progress.reported_to(None):
        return run_one(job)


def run_all(jobs: Sequence[Job]) -> int:
    """Prints each job's outcome in the order given, and returns the highest exit status."""
    if len(jobs) == 1:
        outcome = run_one(jobs[0])
        outcome.print()
        return outcome.status

    statuses = []
    # Each worker imports the libraries in place of this process, so even two inputs are worth spreading.
    for outcome in progress.track(workers.spread(_run_quietly, jobs, seconds=math.inf), "inputs", len(jobs)):
        outcome.print()
        statuses.append(outcome.status)
        progress.report("inputs", len(statuses), len(jobs))
    failed = [str(job.path) for job, status in zip(jobs, statuses, strict=True) if status]
    console.tell(
        console.word(
            "cli.batch_failed" if failed else "cli.batch", done=len(jobs) - len(failed), count=len(jobs), failed=failed
        )
    )
    return max(statuses)
