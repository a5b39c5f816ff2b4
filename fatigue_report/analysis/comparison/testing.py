"""Which series are tested against which, and whether they may be pooled."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Literal

import numpy as np

from fatigue_report.analysis.basis.equations import Curve
from fatigue_report.analysis.basis.findings import Findings
from fatigue_report.analysis.basis.serialise import INLINE
from fatigue_report.analysis.comparison.cautions import apart, review_conditions
from fatigue_report.analysis.comparison.common_form import CommonCurve
from fatigue_report.analysis.comparison.differences import Difference, holm, line_tests, strength_test
from fatigue_report.analysis.comparison.evidence import Evidence
from fatigue_report.analysis.comparison.joint import Rows
from fatigue_report.analysis.comparison.values import strength_at
from fatigue_report.study import Series

# Beyond this many series, each is tested against the reference alone, so that the work and the pages stay linear.
MOST_FOR_ALL_PAIRS = 10
KINDS = ("scatter", "slope", "position", "strength")

Obstacle = Literal["conditions", "differences", "ranges", "ratios"]


@dataclass(frozen=True)
class Pair:
    """`strength` is absent where either curve is on its horizontal branch at the life of comparison."""

    first: str
    second: str
    tests: Mapping[str, Difference] = field(metadata=INLINE)


@dataclass(frozen=True)
class Pooled:
    curve: Curve = field(metadata=INLINE)
    s_lg_life: float
    failures: int
    stress_range: tuple[float, float]
    strength: float
    """At the life of comparison."""


@dataclass(frozen=True)
class Tests:
    series: tuple[str, ...]
    overall: Mapping[str, Difference]
    all_pairs: bool
    pairs: tuple[Pair, ...]
    pooled: Pooled | None
    against_pooling: tuple[Obstacle, ...]

    def between(self, first: str, second: str) -> Pair | None:
        return next((pair for pair in self.pairs if {pair.first, pair.second} == {first, second}), None)


def gather_evidence(curves: Mapping[str, CommonCurve], findings: Findings) -> dict[str, Evidence]:
    """Of the series whose scatter is known."""
    evidence = {}
    for name, common in curves.items():
        if common.rows and common.shows_scatter:
            with Findings().attempt("tests"):
                evidence[name] = Evidence.of(common.rows)
    if unfit := [name for name, common in curves.items() if common.rows and name not in evidence]:
        findings.note("scatter_unknown", "series", series=unfit)
    return evidence


@dataclass(frozen=True)
class Tester:
    series: Mapping[str, Series]
    curves: Mapping[str, CommonCurve]
    evidence: Mapping[str, Evidence]
    cycles: float
    significance: float
    unpoolable: Sequence[Sequence[str]] = ()
    """Series of one material whose stress ratios, by Walker's fit, may not be pooled."""

    def clash(self, names: Iterable[str]) -> bool:
        return review_conditions([self.series[name] for name in names], Findings())

    def run(self, reference: str) -> Tests:
        names = list(self.evidence)
        base = reference if reference in names else names[0]
        others = [name for name in names if name != base]
        all_pairs = len(names) <= MOST_FOR_ALL_PAIRS
        chosen = combinations([base, *others], 2) if all_pairs else ((base, other) for other in others)
        pairs = self._corrected([self.pair(*two) for two in chosen])
        overall = line_tests(list(self.evidence.values()), self.significance)
        obstacles = self._obstacles(overall, pairs, base)
        return Tests(tuple(names), overall, all_pairs, pairs, None if obstacles else self._pooled(), obstacles)

    def pair(self, first: str, second: str) -> Pair:
        """Before any correction for the number of pairs."""
        both = self.evidence[first], self.evidence[second]
        tests = line_tests(both, self.significance)
        if not any(strength_at(self.curves[name], self.cycles).at_limit for name in (first, second)):
            tests["strength"] = strength_test(*both, self.cycles, self.significance)
        return Pair(first, second, tests)

    def adjusted(self, test: Difference, p: float) -> Difference:
        return replace(test, p_adjusted=p, differs=p < self.significance)

    def _corrected(self, pairs: Sequence[Pair]) -> tuple[Pair, ...]:
        """Each kind of test is a family of its own."""
        tables = [dict(pair.tests) for pair in pairs]
        for kind in KINDS:
            family = [tests for tests in tables if kind in tests]
            for tests, p in zip(family, holm([tests[kind].p for tests in family]), strict=True):
                tests[kind] = self.adjusted(tests[kind], p)
        return tuple(replace(pair, tests=tests) for pair, tests in zip(pairs, tables, strict=True))

    def _obstacles(self, overall: Mapping[str, Difference], pairs: Sequence[Pair], base: str) -> tuple[Obstacle, ...]:
        """Tests that find nothing in series with no range in common have not shown them to be alike."""
        tests = [*overall.values(), *(test for pair in pairs for test in pair.tests.values())]
        found: dict[Obstacle, bool] = {
            "conditions": self.clash(self.evidence),
            "differences": any(test.differs for test in tests),
            "ranges": any(apart({name: self.curves[name] for name in self.evidence}, base)),
            "ratios": any(len(self.evidence.keys() & set(names)) > 1 for names in self.unpoolable),
        }
        return tuple(name for name, holds in found.items() if holds)

    def _pooled(self) -> Pooled:
        every = [one.rows for one in self.evidence.values()]
        rows = Rows(*(np.concatenate([getattr(one, name) for one in every]) for name in ("x", "y", "failed", "weight")))
        line, stress = Evidence.of(rows), 10 ** rows.x[rows.failed]
        stress_range = (float(f"{stress.min():.12g}"), float(f"{stress.max():.12g}"))
        return Pooled(line.curve, line.scatter, rows.failures, stress_range, line.curve.strength(self.cycles))
