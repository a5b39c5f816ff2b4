"""Finds the materials that were tested at several stress ratios, and gives each its Walker fit and Haigh diagram."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

from fatigue_report.analysis.basis.findings import Finding, Findings, Unsupported
from fatigue_report.analysis.basis.serialise import HIDDEN
from fatigue_report.analysis.basis.stress_cycle import MeanStressRule, measure_factor
from fatigue_report.analysis.judging.design_values import outside, strength_rows
from fatigue_report.analysis.lines.curve_fits import Lives
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.analysis.service.haigh import HaighLine, HaighPoint, haigh_line
from fatigue_report.analysis.service.regression import Rows
from fatigue_report.analysis.service.walker import Walker, fit_walker
from fatigue_report.study import Series

_ALIKE = ("loading", "frequency", "temperature", "environment", "failure_criterion")
_ROUND_LIVES = tuple(10.0**power for power in range(3, 10))
_MOST_LINES = 3


@dataclass(frozen=True)
class Member:
    """A series whose cycles are known in full."""

    results: SeriesResults
    ratio: float
    to_amplitude: float


@dataclass(frozen=True)
class MeanStressResults:
    series: tuple[str, ...]
    walker: Walker | None
    psi: float | None
    """That of the last line of the diagram."""
    haigh: tuple[HaighLine, ...]
    """By rising life, with the endurance limits last."""
    findings: tuple[Finding, ...]
    members: tuple[Member, ...] = field(metadata=HIDDEN)


def _identity(series: Series) -> Hashable:
    conditions = (getattr(series.conditions, name) for name in _ALIKE)
    return series.material, series.ratio_group, series.source, series.item, series.unit, *conditions


def analyze_mean_stress(every: Sequence[SeriesResults]) -> tuple[MeanStressResults, ...]:
    """Series that name no material are never taken for one by guess."""
    groups: dict[Hashable, list[Member]] = defaultdict(list)
    for results in every:
        series, ratio = results.input, results.input.conditions.stress_ratio
        if (series.material or series.ratio_group) and ratio is not None and ratio != 1:
            factor = measure_factor(series.conditions.stress_measure, "amplitude", ratio)
            groups[_identity(series)].append(Member(results, ratio, factor or 0))
    several = (group for group in groups.values() if len({one.ratio for one in group}) > 1)
    return tuple(_of_material(group) for group in several if len(_tensile_strengths(group)) < 2)


def _tensile_strengths(members: Sequence[Member]) -> set[float]:
    return {strength for one in members if (strength := one.results.input.tensile_strength)}


def _of_material(group: list[Member]) -> MeanStressResults:
    findings, members = Findings(), [one for one in group if one.to_amplitude]
    if unknown := [one.results.id for one in group if not one.to_amplitude]:
        findings.note("mean_stress_needs_measure", "mean_stress", ids=unknown)
    walker = None
    with findings.attempt("mean_stress"):
        walker = _walker(members)
    rules = [MeanStressRule("swt"), *([MeanStressRule("walker", walker.gamma)] if walker else [])]
    if (strength := min(_tensile_strengths(group), default=None)) and not group[0].results.input.unit:
        rules[:0] = [MeanStressRule("goodman", strength), MeanStressRule("gerber", strength)]
    lines = _lines(members, rules)
    if lines and not (strength or group[0].results.input.unit):
        findings.note("haigh_needs_tensile_strength", "mean_stress")
    bases = {limit.cycles for one in members if (limit := one.results.limit_at_base) and limit.cycles}
    if lines and lines[-1].cycles is None and len(bases) > 1:
        findings.note("haigh_bases_differ", "mean_stress", bases=sorted(bases))
    if walker and not 0 <= walker.gamma <= 1:
        findings.note("gamma_unusual", "mean_stress")
    ids = tuple(one.results.id for one in group)
    return MeanStressResults(ids, walker, lines[-1].psi if lines else None, lines, tuple(findings), tuple(members))


def _walker(members: list[Member]) -> Walker:
    by_ratio: dict[float, list[Rows]] = defaultdict(list)
    for one in members:
        if one.ratio < 1 and not (lives := Lives.of(one.results.input)).obstacle:
            rows = Rows.of(lives.data)
            by_ratio[one.ratio].append(replace(rows, stress=rows.stress * one.to_amplitude * 2 / (1 - one.ratio)))
    if not by_ratio:
        raise Unsupported("walker_needs_two_ratios")
    confidence = members[0].results.input.options.confidence
    return fit_walker({ratio: Rows.joined(parts) for ratio, parts in by_ratio.items()}, confidence=confidence)


def _strength(results: SeriesResults, cycles: float | None) -> tuple[float, bool] | None:
    """The median on the series' own curve, or its limit at the base, and whether that lies beyond its tests."""
    limit, design, headline = results.endurance_limit, results.design, results.headline
    if cycles is None:
        stated = results.limit_at_base
        return (stated.value, stated.extrapolated) if stated else None
    fit = results.fits.get(headline.model, {}).get(headline.method) if headline else None
    if fit:
        stress = max(fit.curve.strength(cycles), limit.value if limit else 0)
        return stress, fit.stress_range is not None and outside(stress, fit.stress_range)
    if design:
        (row,) = strength_rows(design.life_model, design.design_basis, [cycles], limit.value if limit else None)
        return (row.median_stress, row.extrapolated) if row.median_stress else None
    return None


def _lines(members: list[Member], rules: list[MeanStressRule]) -> tuple[HaighLine, ...]:
    def line_at(cycles: float | None) -> HaighLine | None:
        points = [
            HaighPoint.of(one.results.id, one.ratio, found[0] * one.to_amplitude, extrapolated=found[1])
            for one in members
            if (found := _strength(one.results, cycles)) and 0 < found[0] < 1e12
        ]
        return haigh_line(cycles, points, rules) if len({point.stress_ratio for point in points}) > 1 else None

    asked = sorted({cycles for one in members for cycles in one.results.input.options.at_cycles})
    limits = line_at(None)
    lines = [line for cycles in asked or _ROUND_LIVES if (line := line_at(cycles))]
    if not asked:
        lines = _best_tested(lines)
    return (*lines[-(_MOST_LINES - bool(limits)) :], *([limits] if limits else []))


def _best_tested(lines: list[HaighLine]) -> list[HaighLine]:
    """Those with the fewest extrapolated points. Curves with no range of their own are shown at 10⁵ to 10⁷."""
    beyond = [sum(point.extrapolated for point in line.points) for line in lines]
    fewest = min(beyond, default=0)
    best = [line for line, count in zip(lines, beyond, strict=True) if count == fewest]
    best.sort(key=lambda line: abs(math.log10(line.cycles or 1) - 5.9))
    return sorted(best[: 1 if fewest else _MOST_LINES], key=lambda line: line.cycles or 0)
