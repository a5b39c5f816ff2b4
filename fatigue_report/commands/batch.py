"""Builds many inputs, on several cores. One that fails does not stop the rest."""

import gc
import os
import signal
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from fatigue_report.commands import console
from fatigue_report.errors import FatigueReportError, InputError, Place, Problem
from fatigue_report.files import prepare_folder
from fatigue_report.language.numbers import Language
from fatigue_report.report.formats.order import Order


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
        built = build_report(results, job.output, job.order)
    except Exception as error:
        failure = error if isinstance(error, FatigueReportError) else console.unexpected(error, Place(str(job.path)))
        outcome.told, outcome.status = [failure.describe(job.language)], console.status_of(failure)
        return outcome
    outcome.shown = [*headline_lines(results, job.language), *map(str, built.paths)]
    outcome.told = [problem.describe(job.language) for problem in built.warnings + built.failures]
    outcome.status = 1 if built.failures else 0
    return outcome


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker(thresholds: tuple[int, ...]) -> None:
    # A worker ignores Ctrl-C and finishes the report in hand; the main process then hands out no more.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(*thresholds)


def _outcomes(jobs: Sequence[Job], workers: int) -> Iterator[Outcome]:
    if workers == 1:
        yield from map(run_one, jobs)
        return
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(workers, get_context("spawn"), _start_worker, (gc.get_threshold(),))
    try:
        yield from pool.map(run_one, jobs)
    finally:
        pool.shutdown(cancel_futures=True)


def run_all(jobs: Sequence[Job], workers: int | None) -> int:
    """Prints each job's outcome in the order given, and returns the highest exit status."""
    if len(jobs) == 1:
        outcome = run_one(jobs[0])
        outcome.print()
        return outcome.status

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    statuses = []
    columns = (BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    hidden = not sys.stderr.isatty()
    with Progress(
        *columns, console=Console(stderr=True), transient=True, disable=hidden, redirect_stdout=sys.stdout.isatty()
    ) as progress:
        for outcome in progress.track(_outcomes(jobs, min(workers or _cores(), len(jobs))), total=len(jobs)):
            outcome.print()
            statuses.append(outcome.status)
    failed = [str(job.path) for job, status in zip(jobs, statuses, strict=True) if status]
    console.tell(
        console.word(
            "cli.batch_failed" if failed else "cli.batch", done=len(jobs) - len(failed), count=len(jobs), failed=failed
        )
    )
    return max(statuses)
