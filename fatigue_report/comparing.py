"""From the inputs of a comparison to its results."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from fatigue_report.analysis.comparison.merging import merge
from fatigue_report.analysis.results import StudyResults, analyze_study
from fatigue_report.archive.records import is_record, load_record
from fatigue_report.errors import FatigueReportError, InputError, Place, Problem
from fatigue_report.reading import load
from fatigue_report.reading.files import is_spec
from fatigue_report.reading.values import bounds
from fatigue_report.study import MeanStress, Study


def compare_inputs(
    inputs: Iterable[Study | Path],
    reference: str | None = None,
    *,
    common_ratio: float | None = None,
    mean_stress: str | None = None,
    table: Mapping[str, Any] | None = None,
) -> StudyResults:
    """`table` describes the inputs that are bare tables. Raises `InputError` with the faults of all the inputs."""
    rule = None if mean_stress is None else _rule(mean_stress)
    if common_ratio is not None and not -math.inf < common_ratio < 1:
        raise InputError(Problem("comparison.error.ratio", Place(key="--common-ratio")))
    studies: list[Study] = []
    problems: list[Problem] = []
    for source in inputs:
        if isinstance(source, Study):
            studies.append(source)
            continue
        try:
            described = {} if is_spec(source) else table or {}
            studies.append(load_record(source) if is_record(source) else load(source, **described))
        except FatigueReportError as error:
            problems += (_located(problem, source) for problem in error.problems)
    if sum(len(study.series) for study in studies) > bounds.SERIES:
        problems.append(Problem("comparison.error.too_many", Place(), {"limit": bounds.SERIES}))
    if problems:
        raise InputError(problems)
    return analyze_study(merge(studies, reference, common_ratio, rule))


def _rule(text: str) -> MeanStress:
    """From its name, with the value that it takes after an equals sign: `goodman`, `walker=0.6`."""
    name, _, value = (part.strip() for part in text.casefold().partition("="))
    key = {"walker": "gamma", "linear": "psi"}.get(name)
    with suppress(ValueError):
        if bool(key) == bool(value):
            return MeanStress.model_validate({"rule": name, **({key: float(value.replace(",", "."))} if key else {})})
    raise InputError(Problem("comparison.error.rule", Place(key="--mean-stress"), {"value": text}))


def _located(problem: Problem, source: Path) -> Problem:
    """Inputs in different folders may share a name, so a fault in an input itself gives the path as it was typed."""
    if problem.place.file not in (None, source.name):
        return problem
    return replace(problem, place=replace(problem.place, file=str(source)))
