"""A series' staircase (up-and-down) test, or its counts of failures per level."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from fatigue_report.analysis.basis.endurance_limit import EnduranceLimit
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.basis.sample import level_indices
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.basis.tallies import LevelTally, even_step, require_both_outcomes, tally_levels
from fatigue_report.analysis.limits.dixon_mood import DixonMood, dixon_mood
from fatigue_report.analysis.limits.probit import Probit, fit_probit
from fatigue_report.study import LEVEL_TOLERANCE, Series, Specimen

_FEW_TESTS = 15
_MOST_NAMED = 10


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

    def endurance_limit(self) -> EnduranceLimit | None:
        """The bounds are the probit likelihood's, whichever mean is taken."""
        source = self.dixon_mood if self.estimator == "dixon_mood" else self.probit
        if source is None or source.mean is None:
            return None
        interval, lower = (self.probit.intervals["mean"], self.probit.lower_bound) if self.probit else (None, None)
        within = (
            self.tallies[-1].stress * (1 - LEVEL_TOLERANCE)
            <= source.mean
            <= self.tallies[0].stress * (1 + LEVEL_TOLERANCE)
        )
        return EnduranceLimit(source.mean, "staircase", interval, lower, nominal=True, extrapolated=not within)


def check_sequence(tests: Sequence[Specimen]) -> SequenceCheck:
    """`tests` are those that count, in the order in which they were run."""
    level = level_indices(np.array([one.stress for one in tests]))
    failed = np.array([one.outcome == "failure" for one in tests])
    follows = [True, *(np.diff(level) == np.where(failed[:-1], -1, 1)).tolist()]
    steps = tuple(
        Step(one.id, one.stress, one.outcome == "failure", ok) for one, ok in zip(tests, follows, strict=True)
    )
    breaks = tuple(step.id for step in steps if not step.follows_rule)
    return SequenceCheck(not breaks, breaks, int(np.count_nonzero(np.diff(failed))), steps)


def analyze_staircase(series: Series, findings: Findings) -> Staircase | None:
    tests = [one for one in series.staircase if one.counts]
    rows = [(one.stress, int(one.outcome == "failure"), int(one.outcome == "runout")) for one in tests]
    tallies = tally_levels([*rows, *((row.stress, row.failures, row.runouts) for row in series.tallies)])
    if not tallies:
        return None
    sequence = check_sequence(tests) if tests else None
    sums, probit = None, None
    with findings.attempt("staircase", "warning"):
        require_both_outcomes(tallies)
        with findings.attempt("staircase"):
            sums = dixon_mood(tallies)
        with findings.attempt("staircase", "note" if sums else "warning"):
            probit = fit_probit(tallies, confidence=series.options.confidence, survival=series.options.survival)
    estimator: Literal["dixon_mood", "probit"] | None = "dixon_mood" if sums else None
    if probit and probit.mean and not (sums and (sequence is None or sequence.follows_rule)):
        estimator = "probit"
    staircase = Staircase(tallies, even_step(tallies), sequence, sums, probit, estimator)
    _review(staircase, findings)
    _review_lives(tests, series.test_base, findings)
    return staircase


def _review(staircase: Staircase, findings: Findings) -> None:
    tallies, probit = staircase.tallies, staircase.probit
    if staircase.sequence and (breaks := staircase.sequence.breaks):
        findings.note("staircase_rule_broken", "staircase", count=len(breaks), specimens=breaks[:_MOST_NAMED])
    if probit and probit.mean is None and not staircase.estimator:
        lower = max(tally.stress for tally in tallies if tally.runouts)
        findings.warn("limit_bracketed", "limit", lower=lower, upper=min(t.stress for t in tallies if t.failures))
    if not staircase.estimator:
        return
    if (probit and probit.sd is None) or (staircase.dixon_mood and staircase.dixon_mood.approximate):
        rough = staircase.estimator == "probit" and probit and probit.sd is None
        (findings.warn if rough else findings.note)("staircase_scatter_unresolved", "staircase")
    if (count := sum(tally.failures + tally.runouts for tally in tallies)) < _FEW_TESTS:
        findings.note("staircase_few_tests", "staircase", count=count, wanted=_FEW_TESTS)


def _review_lives(tests: Sequence[Specimen], test_base: float | None, findings: Findings) -> None:
    """Both methods take every outcome to be known at one base."""
    lives = [(one.cycles, one.outcome == "failure") for one in tests if one.cycles]
    base = test_base or max((cycles for cycles, failed in lives if failed), default=0)
    if count := sum(cycles > 1.01 * base if failed else cycles < 0.99 * base for cycles, failed in lives):
        findings.warn("staircase_off_base", "staircase", count=count, cycles=base)
