"""Damage and life under a spectrum, on the median and the design curve, and the damage sums of specimens under it."""

import math
import statistics
from dataclasses import dataclass, field

import numpy as np

from fatigue_report.analysis.basis.equations import Curve, Floats
from fatigue_report.analysis.basis.serialise import HIDDEN, INLINE
from fatigue_report.analysis.service.damage import RULES, ByRule, KneeCurve, SpectrumLife, spectrum_life
from fatigue_report.analysis.service.loading import Loading
from fatigue_report.study import LEVEL_TOLERANCE, Spectrum, SpectrumTest


@dataclass(frozen=True)
class ServiceCurves:
    """What a series offers to its spectra."""

    median: KneeCurve
    design: KneeCurve | None
    stress_range: tuple[float, float] | None
    fixed: bool
    """Whether the slope was given."""


@dataclass(frozen=True)
class SpecimenSum:
    id: str
    stress: float
    """The largest of the spectrum in this test."""
    cycles: float
    outcome: str
    damage: ByRule
    """On the median curve, at failure or at the end of the test."""


@dataclass(frozen=True)
class SumsAtFailure:
    lowest: ByRule
    highest: ByRule
    geometric_mean: ByRule


@dataclass(frozen=True)
class BlockRow:
    given: float
    mean: float | None
    cycles: float
    stress: float
    damage_percent: float

    @property
    def converted(self) -> bool:
        return not math.isclose(self.given, self.stress)


@dataclass(frozen=True)
class SpectrumResult:
    number: int
    """Its place among the series' spectra, from 1."""
    cycles_per_block: float
    largest_stress: float
    damage_sum: float
    means: str
    """The rule that allowed for them; `ignored`; or `as_tested` where the blocks are at the curve's own ratio."""
    curve: Curve
    median: SpectrumLife = field(metadata=INLINE)
    design: SpectrumLife | None
    untested_share: float | None
    """Of the elementary damage, that which is read from the sloping line outside the tested stresses."""
    tests: tuple[SpecimenSum, ...] | None
    sums_at_failure: SumsAtFailure | None
    input: Spectrum = field(metadata=HIDDEN)
    curves: ServiceCurves = field(metadata=HIDDEN)
    blocks: tuple[Floats, Floats] = field(metadata=HIDDEN, compare=False)
    """The stresses at which the curve was read, and their cycles."""

    @property
    def damaging(self) -> bool:
        return 0 < self.median.life_cycles["elementary"] < math.inf

    def listed(self, most: int) -> list[BlockRow]:
        """Each block with its share of the elementary damage; nothing if there are more than `most`."""
        (stress, cycles), counted = self.blocks, self.input.counted
        if len(stress) > most:
            return []
        given = counted.ranges if counted else [block.stress for block in self.input.blocks]
        means = (counted.means or [None] * len(given)) if counted else [block.mean for block in self.input.blocks]
        shares = (
            100 * self.curves.median.damages(stress, cycles, "elementary") / (self.median.damage["elementary"] or 1)
        )
        return list(map(BlockRow, given, means, cycles.tolist(), stress.tolist(), shares.tolist()))


def analyze_spectrum(number: int, spectrum: Spectrum, loading: Loading, curves: ServiceCurves) -> SpectrumResult:
    stress, cycles, assumed = loading.stress(), loading.cycles, spectrum.damage_sum or 1.0
    tests = tuple(_tested(test, str(place), loading, curves.median) for place, test in enumerate(spectrum.tests, 1))
    has_means = spectrum.counted or not np.isnan(loading.mean).all()
    return SpectrumResult(
        number,
        float(cycles.sum()),
        float(stress.max()),
        assumed,
        loading.rule.name if loading.rule else "ignored" if has_means else "as_tested",
        curves.median.line,
        spectrum_life(curves.median, stress, cycles, assumed),
        spectrum_life(curves.design, stress, cycles, assumed) if curves.design else None,
        _untested_share(stress, cycles, curves),
        tests or None,
        _at_failure([test.damage for test in tests if test.outcome == "failure"]),
        spectrum,
        curves,
        (stress, cycles),
    )


def _tested(test: SpectrumTest, ordinal: str, loading: Loading, curve: KneeCurve) -> SpecimenSum:
    largest = float(loading.size.max())
    stress = loading.stress((test.stress or largest) / largest)
    damage = spectrum_life(curve, stress, loading.cycles * test.cycles / loading.cycles.sum(), 1).damage
    return SpecimenSum(test.id or ordinal, test.stress or largest, test.cycles, test.outcome, damage)


def _at_failure(sums: list[ByRule]) -> SumsAtFailure | None:
    def mean(values: list[float]) -> float:
        return statistics.geometric_mean(values) if min(values) else 0.0

    if not sums:
        return None
    return SumsAtFailure(*({rule: of([one[rule] for one in sums]) for rule in RULES} for of in (min, max, mean)))


def _untested_share(stress: Floats, cycles: Floats, curves: ServiceCurves) -> float | None:
    damages = curves.median.damages(stress, cycles, "elementary")
    if curves.stress_range is None or not damages.any():
        return None
    lowest, highest = curves.stress_range
    outside = (stress < lowest / (1 + LEVEL_TOLERANCE)) | (stress > highest * (1 + LEVEL_TOLERANCE))
    return float(damages[outside].sum() / damages.sum())
