"""Staircase (up-and-down) tests and counts of failures per level."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from fatigue_report.analysis.fit import Health, Interval
from fatigue_report.analysis.serialise import HIDDEN


@dataclass(frozen=True)
class LevelTally:
    stress: float
    failures: int
    runouts: int


@dataclass(frozen=True)
class Step:
    """One test of the up-and-down chart."""

    id: str
    stress: float
    failed: bool
    follows_rule: bool


@dataclass(frozen=True)
class SequenceCheck:
    """Whether each test lies one level below a failure, or one above a run-out."""

    follows_rule: bool
    breaks: tuple[str, ...]
    """The specimens that do not."""
    reversals: int
    steps: tuple[Step, ...] = field(metadata=HIDDEN)
    """The tests that count, in their order."""


@dataclass(frozen=True)
class DixonMood:
    mean: float
    sd: float
    approximate: bool
    """D ≤ 0.3, where the deviation is only taken as 0.53 of the step."""
    outcome: Literal["failure", "runout"]
    """The rarer outcome, which the sums count."""
    lowest_stress: float
    """S0, its lowest level."""
    step: float
    count: int
    """Σn"""
    A: int
    """Σi·n"""
    B: int
    """Σi²·n"""
    D: float
    """(B·Σn − A²)/(Σn)²"""


@dataclass(frozen=True)
class Probit:
    mean: float | None
    """None when no level has both outcomes: the data then only bound it."""
    sd: float | None
    """None when it ran to zero: the outcomes overlap at one level at most."""
    lower_bound: float | None
    """The one-sided lower confidence bound of the mean; None where it is open. All bounds are nominal."""
    lower_tolerance: float | None
    """The one-sided lower confidence bound of the stress that the share `survival` endures."""
    log_likelihood: float
    intervals: Mapping[str, Interval]
    """By parameter: `mean`, `sd`."""
    health: Health


@dataclass(frozen=True)
class Staircase:
    tallies: tuple[LevelTally, ...]
    """By falling stress."""
    step: float | None
    """None when the levels are not evenly spaced."""
    sequence: SequenceCheck | None
    """None when only counts per level were given."""
    dixon_mood: DixonMood | None
    probit: Probit | None
    estimator: Literal["dixon_mood", "probit"] | None
    """Whose mean is taken for the endurance limit."""
