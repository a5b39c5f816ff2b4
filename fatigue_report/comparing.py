"""From the inputs of a comparison to its results."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from fatigue_report.analysis.comparison.merging import merge
from fatigue_report.analysis.results import StudyResults, analyze_study
from fatigue_report.archive.records import is_record, load_record
from fatigue_report.errors import FatigueReportError, InputError, Place, Problem
from fatigue_report.reading import load
from fatigue_report.reading.values import bounds
from fatigue_report.study import Study


def compare_inputs(inputs: Iterable[Study | Path], reference: str | None = None) -> StudyResults:
    """Raises `InputError` with the faults of all the inputs."""
    studies: list[Study] = []
    problems: list[Problem] = []
    for source in inputs:
        if isinstance(source, Study):
            studies.append(source)
            continue
        try:
            studies.append(load_record(source) if is_record(source) else load(source))
        except FatigueReportError as error:
            problems += (_located(problem, source) for problem in error.problems)
    if sum(len(study.series) for study in studies) > bounds.SERIES:
        problems.append(Problem("comparison.error.too_many", Place(), {"limit": bounds.SERIES}))
    if problems:
        raise InputError(problems)
    return analyze_study(merge(studies, reference))


def _located(problem: Problem, source: Path) -> Problem:
    """Inputs in different folders may share a name, so a fault in an input itself gives the path as it was typed."""
    if problem.place.file not in (None, source.name):
        return problem
    return replace(problem, place=replace(problem.place, file=str(source)))
