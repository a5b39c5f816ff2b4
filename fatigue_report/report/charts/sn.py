"""The pieces of a chart of stress against life."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from fatigue_report.analysis.basis.equations import Curve
from fatigue_report.analysis.basis.life_model import LifeModel
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.report.charts.chart import GREY, INK, Axis, Label, Layer, Line, Pen, Points, label, padded
from fatigue_report.study import Series, StressMeasure

# The high-cycle range, in lg N, that is shown of a curve with no tests of its own.
HIGH_CYCLE = (4.5, 7.0)
_LG_LONGEST_SHOWN_KNEE = 9
_POINTS = 72


def stress_label(measure: StressMeasure | None) -> Label:
    return label(f"stress.{measure or 'plain'}")


def stress_axis(
    stresses: Iterable[float], measure: StressMeasure | None, *, linear: bool = False, unit: str | None = None
) -> Axis:
    shown = [stress for stress in stresses if 0 < stress < math.inf] or [1.0]
    low, high = min(shown), max(shown)
    room = max((high / low) ** 0.1, 1.02)
    return Axis(stress_label(measure), low / room, high * room, "linear" if linear else "log", unit=unit)


def even_axis(series: Series, stresses: Sequence[float], margin: float = 0.08, text: Label | None = None) -> Axis:
    """A linear axis of the series' stresses."""
    return Axis(text or stress_label(series.conditions.stress_measure), *padded(stresses, margin), unit=series.unit)


def life_axis(lg_lives: Iterable[float]) -> Axis:
    """Ends on half decades, with room at the right for the arrows of run-outs."""
    shown = [value for value in lg_lives if math.isfinite(value)] or list(HIGH_CYCLE)
    low, high = math.floor(2 * min(shown) - 0.2) / 2, math.ceil(2 * max(shown) + 0.5) / 2
    if math.floor(high) - math.ceil(low) < 1:
        low, high = math.floor(low), math.ceil(high)
    return Axis(label("cycles"), low, high, "cycles")


def shown_limit(results: SeriesResults) -> float | None:
    """The one that page 1 gives."""
    return results.limit_at_base.value if results.limit_at_base else None


def lg_longest(results: SeriesResults) -> float:
    """Curves are dashed beyond the longest test."""
    longest = results.design and results.design.design_basis.longest_cycles
    return math.log10(longest) if longest else math.inf


def extent(results: SeriesResults, curves: Sequence[Curve] = ()) -> tuple[list[float], list[float]]:
    """The lg lives and the stresses that a series' chart must hold."""
    series, limit = results.input, shown_limit(results)
    tested = [
        (math.log10(one.cycles), one.stress) for one in series.specimens if one.cycles and one.outcome != "invalid"
    ]
    tested = tested or [
        (level.mean_lg_cycles + side * (level.sd_lg_cycles or 0), level.stress)
        for level in results.levels
        if level.mean_lg_cycles is not None
        for side in (-1, 1)
    ]
    if not tested:
        lives = HIGH_CYCLE[:1] if limit else HIGH_CYCLE
        tested = [(life, float(curve.stress_at(life))) for curve in curves for life in lives]
        tested += [(HIGH_CYCLE[1], limit)] if limit else []
    lives_shown, stresses = [life for life, _ in tested], [stress for _, stress in tested]
    if limit:
        stresses.append(limit)
        knees = (curve.lg_knee(limit) for curve in curves)
        lives_shown += [knee + 0.2 for knee in knees if knee is not None and 0 < knee < _LG_LONGEST_SHOWN_KNEE]
    return lives_shown, stresses


def axes(results: SeriesResults, curves: Sequence[Curve] = (), *, linear: bool = False) -> tuple[Axis, Axis]:
    (lives, stresses), series = extent(results, curves), results.input
    return life_axis(lives), stress_axis(stresses, series.conditions.stress_measure, linear=linear, unit=series.unit)


def tests(results: SeriesResults, colour: str = INK) -> list[Layer]:
    """Failures, run-outs and excluded results; or, for level sums, each level's mean with its deviation."""
    layers: list[Layer] = []
    kinds = {
        "failures": Points([], [], colour=colour),
        "runouts": Points([], [], colour=colour, arrows="right"),
        "excluded": Points([], [], marker="x", colour=GREY, size=5),
    }
    found: dict[str, list[tuple[float, float]]] = {kind: [] for kind in kinds}
    for one in results.input.specimens:
        if one.cycles and one.outcome != "invalid":
            found[f"{one.outcome}s" if one.counts else "excluded"].append((math.log10(one.cycles), one.stress))
    for kind, points in found.items():
        if points:
            x, y = np.transpose(points)
            layers.append(replace(kinds[kind], x=x, y=y, label=label(kind)))
    if results.input.levels:
        rows = [(level.mean_lg_cycles or 0, level.sd_lg_cycles or 0, level.stress) for level in results.levels]
        layers += [Line([mean - sd, mean + sd], [stress, stress], Pen(colour, 0.7)) for mean, sd, stress in rows]
        layers.append(Points([row[0] for row in rows], [row[2] for row in rows], label("level_means"), "s", colour))
    return layers


def small_tests(results: SeriesResults, colour: str, marker: str = "o", size: float = 3.2) -> list[Points]:
    """For a chart of several series: the results that count, with no words."""
    points = (layer for layer in tests(results, colour) if isinstance(layer, Points) and layer.marker != "x")
    return [replace(layer, label=None, marker=marker, size=size) for layer in points]


def limit_line(results: SeriesResults, x: Axis, *, brief: bool = False) -> list[Layer]:
    if (limit := shown_limit(results)) is None:
        return []
    text = label("limit_brief" if brief else "limit", value=limit)
    return [Line([x.low, x.high], [limit] * 2, Pen(GREY, 1.0, "dotted"), text)]


def horizontal_at(limit: float | None, tested: tuple[float, float] | None) -> float:
    """The stress at which a sloping line turns flat; 0 if the limit lies well up among the failures that it fits."""
    return limit if limit and (tested is None or limit <= tested[0] + (tested[1] - tested[0]) / 3) else 0


def curve_line(
    curve: Curve,
    x: Axis,
    tested: tuple[float, float] | None,
    pen: Pen,
    text: Label | None,
    *,
    limit: float | None = None,
    tag: str | None = None,
    until: float = math.inf,
) -> Line:
    """A curve across the chart, whose axis of stress is logarithmic if it is a power curve.

    One with a knee turns flat at `limit`.
    """
    floor = horizontal_at(limit, tested) if curve.model.has_knee else 0
    lg_life = np.linspace(x.low, x.high, 2 if curve.model.logarithmic and not curve.model.shift else _POINTS)
    if floor and (knee := curve.lg_knee(floor)) is not None:
        lg_life = np.sort(np.append(lg_life, np.clip(knee, x.low, x.high)))
    return Line(lg_life, np.maximum(curve.stress_at(lg_life), floor), pen, text, tag, tested, until)


def quantile_line(model: LifeModel, x: Axis, probability: float = 0.5, floor: float = 0, points: int = _POINTS) -> Line:
    """Of any model of life, down to `floor`. It is traced by strength, which stays well defined where it is flat."""
    end = float(np.clip(model.quantile([floor], probability)[0], x.low, x.high)) if floor else x.high
    lg_life = np.linspace(x.low, end, points)
    stress = model.strength(lg_life, probability)
    return Line(lg_life, np.where(stress > 0, stress, np.nan))


def joined(lines: Sequence[Line], pen: Pen, text: Label | None) -> Line:
    """Many lines as one, which is far cheaper to draw."""
    x, y = (np.concatenate([np.append(getattr(line, axis), math.nan) for line in lines]) for axis in "xy")
    return Line(x, y, pen, text)
