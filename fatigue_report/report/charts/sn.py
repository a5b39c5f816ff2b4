"""The pieces of a chart of stress against life."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.equations import Curve, Floats
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.report.charts.chart import GREY, INK, Axis, Label, Layer, Line, Pen, Points, label
from fatigue_report.study import StressMeasure

# The high-cycle range, in lg N, that is shown of a curve with no tests of its own.
HIGH_CYCLE = (4.5, 7.0)
_LG_LONGEST_SHOWN_KNEE = 9


def stress_axis(stresses: Iterable[float], measure: StressMeasure | None, *, linear: bool = False) -> Axis:
    shown = [stress for stress in stresses if 0 < stress < math.inf] or [1.0]
    low, high = min(shown), max(shown)
    room = max((high / low) ** 0.1, 1.02)
    return Axis(label(f"stress.{measure or 'plain'}"), low / room, high * room, "linear" if linear else "log")


def life_axis(lg_lives: Iterable[float]) -> Axis:
    """Ends on half decades, with room at the right for the arrows of run-outs."""
    shown = [value for value in lg_lives if math.isfinite(value)] or list(HIGH_CYCLE)
    low, high = math.floor(2 * min(shown) - 0.2) / 2, math.ceil(2 * max(shown) + 0.5) / 2
    if math.floor(high) - math.ceil(low) < 1:
        low, high = math.floor(low), math.ceil(high)
    return Axis(label("cycles"), low, high, "cycles")


def extent(results: SeriesResults, curves: Sequence[Curve] = ()) -> tuple[list[float], list[float]]:
    """The lg lives and the stresses that a series' chart must hold."""
    series, limit = results.input, results.endurance_limit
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
        tested += [(HIGH_CYCLE[1], limit.value)] if limit else []
    lives_shown, stresses = [life for life, _ in tested], [stress for _, stress in tested]
    if limit:
        stresses.append(limit.value)
        knees = (curve.lg_knee(limit.value) for curve in curves)
        lives_shown += [knee + 0.2 for knee in knees if knee is not None and 0 < knee < _LG_LONGEST_SHOWN_KNEE]
    return lives_shown, stresses


def axes(results: SeriesResults, curves: Sequence[Curve] = (), *, linear: bool = False) -> tuple[Axis, Axis]:
    lives, stresses = extent(results, curves)
    return life_axis(lives), stress_axis(stresses, results.input.conditions.stress_measure, linear=linear)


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


def limit_line(results: SeriesResults, x: Axis, *, brief: bool = False) -> list[Layer]:
    limit = results.endurance_limit
    if limit is None:
        return []
    text = label("limit_brief" if brief else "limit_estimated" if limit.estimated else "limit", value=limit.value)
    return [Line([x.low, x.high], [limit.value] * 2, Pen(GREY, 1.0, "dotted"), text)]


def through(stress: Floats, lg_life: ArrayLike, extra: Iterable[float]) -> tuple[Floats, Floats]:
    """A traced curve with points added at given stresses, so that it can be cut exactly there."""
    at = np.union1d(stress, [value for value in extra if stress[0] < value < stress[-1]])
    return np.interp(at, stress, np.clip(np.asarray(lg_life, dtype=float), -99, 99)), at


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
) -> Line:
    """A curve across the chart. One with a knee turns flat at `limit`."""
    floor = horizontal_at(limit, tested) if curve.model.has_knee else 0
    tested = tested and (max(tested[0], floor), tested[1])
    stress = np.union1d(curve.stress_at(np.linspace(x.low, x.high, 80)), [*(tested or ()), floor])
    stress = stress[(stress >= floor) & (stress > curve.model.shift) & np.isfinite(stress)]
    lg_life = curve.lg_life(stress)
    if floor and len(stress):
        stress, lg_life = np.append(floor, stress), np.append(max(x.high, lg_life[0]), lg_life)
    return Line(lg_life, stress, pen, text, tag, tested)
