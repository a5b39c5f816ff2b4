"""One line of a Haigh diagram: the strengths of several stress ratios at one life, and the rules beside them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.basis.stress_cycle import MeanStressRule, mean_per_amplitude


@dataclass(frozen=True)
class HaighPoint:
    series: str
    stress_ratio: float
    amplitude: float
    mean: float
    extrapolated: bool
    error_percent: Mapping[str, float] = field(default_factory=dict)
    """By rule: how far its amplitude at this ratio lies above the measured one. Above zero it is unsafe."""

    @classmethod
    def of(cls, series: str, ratio: float, amplitude: float, *, extrapolated: bool = False) -> "HaighPoint":
        return cls(series, ratio, amplitude, amplitude * mean_per_amplitude(ratio), extrapolated)


@dataclass(frozen=True)
class HaighLine:
    cycles: float | None
    """None for the line of the endurance limits."""
    points: tuple[HaighPoint, ...]
    reference_ratio: float
    """The tested ratio nearest to −1. Each rule is drawn through its point."""
    psi: float | None
    """The slope −Δσa/Δσm between the `psi_ratios`: for R = −1 and R = 0 it is σa(−1)/σa(0) − 1."""
    psi_ratios: tuple[float, float]
    rules: Mapping[MeanStressRule, float] = field(metadata=HIDDEN)
    """Each rule's amplitude at R = −1."""


def haigh_line(cycles: float | None, points: Sequence[HaighPoint], rules: Sequence[MeanStressRule]) -> HaighLine:
    """The points must be of two ratios or more."""

    def nearest(slant: float, among: Sequence[HaighPoint]) -> HaighPoint:
        return min(among, key=lambda point: (round(abs(point.mean / point.amplitude - slant), 9), -point.mean))

    reference = nearest(0, points)
    second = nearest(1, [point for point in points if point.stress_ratio != reference.stress_ratio])
    first, second = sorted((reference, second), key=lambda point: point.mean / point.amplitude)
    psi = (first.amplitude - second.amplitude) / (second.mean - first.mean) if second.mean > first.mean else None
    through = {rule: float(rule.equivalent(reference.amplitude, reference.mean)) for rule in rules}
    through = {rule: amplitude for rule, amplitude in through.items() if 0 < amplitude < math.inf}

    def with_errors(point: HaighPoint) -> HaighPoint:
        if point.stress_ratio == reference.stress_ratio:
            return point
        by_rule = {rule.name: float(rule.amplitude_at(one, point.stress_ratio)) for rule, one in through.items()}
        errors = {str(name): 100 * (one / point.amplitude - 1) for name, one in by_rule.items() if math.isfinite(one)}
        return replace(point, error_percent=errors)

    ordered = tuple(map(with_errors, sorted(points, key=lambda point: mean_per_amplitude(point.stress_ratio))))
    return HaighLine(cycles, ordered, reference.stress_ratio, psi, (first.stress_ratio, second.stress_ratio), through)
