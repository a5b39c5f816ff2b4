"""The figures of a comparison."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.comparison.common_form import CommonCurve
from fatigue_report.analysis.comparison.testing import Pooled
from fatigue_report.analysis.comparison.trends import KneeTrend
from fatigue_report.analysis.studies.prediction import knee_trends
from fatigue_report.language.messages import Message
from fatigue_report.report.charts import sn
from fatigue_report.report.charts.chart import (
    BLUE,
    GREY,
    INK,
    MARKERS,
    PENS,
    RED,
    Axis,
    Chart,
    Label,
    Layer,
    Line,
    Pen,
    Plot,
    Points,
    label,
    padded,
)
from fatigue_report.report.comparison.view import ComparisonView, Entry

# Up to this many curves have their tests drawn beside them on common axes; up to the next, each has a pen and a tag.
_MOST_WITH_TESTS, _MOST_TAGGED = 3, 10
_MOST_PANELS = 60
_FAINT = "#b4bcc6"
_PENS = (*PENS, Pen(GREY, 1.7), Pen("#7b3294", 1.0), Pen("#8c510a", 2.0))
_PREDICTIONS = {"power": ("power", "power_linear"), "exponential": ("exponential",), "weibull": ("weibull",)}


def _label(key: str, /, **values: object) -> Message:
    return Message(f"comparison.chart.{key}", values)


def _curves(entries: Sequence[Entry]) -> list[tuple[Entry, CommonCurve]]:
    return [(entry, entry.compared.curve) for entry in entries if entry.compared.curve]


def _axes(entries: Sequence[Entry], *, tests: bool) -> tuple[Axis, Axis]:
    lives: list[float] = []
    stresses: list[float] = []
    for entry, common in _curves(entries):
        covered = np.clip(common.lg_lives, 0, 12).tolist()
        near = common.lg_knee and covered[1] <= common.lg_knee < covered[1] + 1
        lives += covered + ([common.lg_knee + 0.1] if common.lg_knee and near else [])
        stresses += common.curve.stress_at(covered).tolist()
        if tests and entry.results.levels:
            own = sn.extent(entry.results)
            lives, stresses = lives + own[0], stresses + own[1]
    stresses += [entry.compared.endurance_limit for entry in entries if entry.compared.endurance_limit]
    measures = {entry.input.conditions.stress_measure for entry in entries}
    return sn.life_axis(lives), sn.stress_axis(stresses, measures.pop() if len(measures) == 1 else None)


def _line(common: CommonCurve, x: Axis, pen: Pen, text: Label | None = None, tag: str | None = None) -> Line:
    floor, tested = common.horizontal_branch, common.stress_range
    if floor and tested:
        # A hair above the limit, so that the horizontal branch is dashed as the other extensions are.
        low = max(tested[0], floor * (1 + 1e-9))
        tested = (low, max(tested[1], low))
    return sn.curve_line(common.curve, x, tested, pen, text, limit=floor, tag=tag)


def _tests(entry: Entry, colour: str, marker: str = "o", size: float = 3.2) -> list[Layer]:
    points = (layer for layer in sn.tests(entry.results, colour) if isinstance(layer, Points) and layer.marker != "x")
    return [replace(layer, label=None, marker=marker, size=size) for layer in points]


def _joined(lines: Sequence[Line], pen: Pen, text: Label | None) -> Line:
    """Many lines as one, which is far cheaper to draw."""
    x, y = (np.concatenate([np.append(getattr(line, axis), math.nan) for line in lines]) for axis in "xy")
    return Line(x, y, pen, text)


def _course(common: CommonCurve, x: Axis) -> Line:
    """The part that its data cover."""
    lives = np.clip(common.lg_lives, x.low, x.high)
    return Line(lives, common.curve.stress_at(lives))


def common_axes(view: ComparisonView) -> Chart:
    """Every curve, tagged with its number. Of many, only the strongest, the weakest and the reference stand out."""
    entries, ranking = view.entries, view.found.ranking
    drawn = [entry for entry in entries if entry.compared.curve or entry.compared.endurance_limit]
    few = len(drawn) <= _MOST_WITH_TESTS
    x, y = _axes(drawn, tests=few)
    layers: list[Layer] = []
    if len(drawn) > _MOST_TAGGED:
        named = {*ranking[:1], *ranking[-1:], view.found.reference} if ranking else {view.ranked[0].id}
        others = [_course(common, x) for entry, common in _curves(drawn) if entry.id not in named]
        layers += [_joined(others, Pen(_FAINT, 0.6), _label("others"))] if others else []
        drawn = [entry for entry in drawn if entry.id in named]
    for index, entry in enumerate(drawn):
        pen, common, tag = _PENS[index], entry.compared.curve, str(entry.number)
        name = entry.label if few else None
        if common:
            layers.append(_line(common, x, pen, name, tag))
        elif limit := entry.compared.endurance_limit:
            layers.append(Line([max(x.high - 1, x.low), x.high], [limit] * 2, replace(pen, dash="dotted"), name, tag))
        layers += _tests(entry, pen.colour, MARKERS[index]) if few else []
    if cycles := view.found.cycles:
        layers.append(Line([math.log10(cycles)] * 2, [y.low, y.high], Pen(GREY, 0.8, "dashdot"), _label("life")))
    return Chart([Plot(x, y, layers)], height=75)


def panels(view: ComparisonView, *, named: bool) -> list[Chart]:
    """Small multiples on the same axes, each with the reference's curve. A chart to a row lets pages break."""
    entries, reference = view.with_curves, view.reference.compared.curve
    if len(view.entries) <= _MOST_WITH_TESTS or not 0 < len(entries) <= _MOST_PANELS:
        return []
    x, y = (replace(axis, label="") for axis in _axes(entries, tests=True))
    columns, plots = 2 if len(entries) in (1, 2, 4) else 3, []
    for entry, common in _curves(entries):
        layers: list[Layer] = [_line(common, x, Pen(BLUE, 1.2)), *_tests(entry, INK, size=2.2)]
        if reference and not entry.is_reference:
            layers.append(replace(_line(reference, x, Pen(_FAINT, 1.3)), tested=None))
        plots.append(Plot(x, y, layers, entry.title if named else _label("panel", number=entry.number)))
    height = 26 if len(entries) > 9 else 34
    return [Chart(plots[start : start + columns], height, columns) for start in range(0, len(plots), columns)]


def _dots(view: ComparisonView, values: dict[int, tuple[float, Interval | None]], text: Label) -> Chart:
    """A stress for each series' number, with its confidence interval."""
    stresses = [stress for stress, _ in values.values()]
    bars = [
        Line([at] * 2, [ends.lower, ends.upper])
        for at, (_, ends) in values.items()
        if ends and ends.lower and ends.upper
    ]
    ends = [float(end) for bar in bars for end in np.clip(bar.y, 0.8 * min(stresses), 1.25 * max(stresses))]
    count = len(view.entries)
    x = Axis(_label("number"), 0.4, count + 0.6, "whole", tuple(range(1, count + 1)) if count <= 30 else None)
    layers: list[Layer] = [Points(list(values), stresses, text, size=3.8 if count < 100 else 2)]
    layers += [_joined(bars, Pen(BLUE, 1.1), _label("interval"))] if bars else []
    if base := values.get(view.reference.number):
        reference = _label("reference", number=view.reference.number)
        layers.append(Line([x.low, x.high], [base[0]] * 2, Pen(GREY, 1.0, "dotted"), reference))
    return Chart([Plot(x, Axis(label("stress.plain"), *padded(stresses + ends)), layers)], height=50)


def strengths(view: ComparisonView) -> Chart:
    rows = ((entry.number, entry.compared.strength, entry.compared.strength_interval) for entry in view.entries)
    return _dots(view, {at: (one.stress, ends) for at, one, ends in rows if one and one.stress}, _label("strength"))


def limits(view: ComparisonView) -> Chart:
    rows = ((entry.number, entry.results.endurance_limit) for entry in view.entries)
    return _dots(view, {at: (one.value, one.interval) for at, one in rows if one}, _label("limit"))


def pooled(view: ComparisonView, found: Pooled, ids: Sequence[str]) -> Chart:
    entries = [view.by_id[name] for name in ids]
    x, y = _axes(entries, tests=True)
    layers: list[Layer] = [sn.curve_line(found.curve, x, found.stress_range, PENS[2], _label("pooled"))]
    for index, entry in enumerate(entries):
        if len(entries) > len(MARKERS):
            layers += _tests(entry, GREY, size=2.2)
        else:
            first, *rest = _tests(entry, PENS[index].colour, MARKERS[index])
            layers += [replace(first, label=_label("panel", number=entry.number)), *rest]
    return Chart([Plot(x, y, layers)], height=55)


def _knee_plot(model: str, trends: Sequence[KneeTrend], x: Axis) -> Plot:
    layers: list[Layer] = []
    shown = [point.lg_knee for trend in trends for point in trend.points]
    shown += [point.predicted for trend in trends for point in trend.points if point.predicted is not None]
    for key, pen in zip(_PREDICTIONS[model], (Pen(BLUE, 1.4), Pen(BLUE, 0.9, "dashdot")), strict=False):
        across, up = np.transpose(knee_trends()[key])
        layers.append(Line(across, up, pen, _label("predicted_linear" if key == "power_linear" else "predicted")))
    styles = {"life_on_stress": ("o", INK, True), "stress_on_life": ("s", RED, False)}
    for trend in reversed(trends):
        across, up = np.transpose([(point.endurance_limit, point.lg_knee) for point in trend.points])
        text = Message(f"comparison.direction.{trend.direction}")
        layers.append(Points(across, up, text, *styles.get(trend.direction, ("^", GREY, False)), size=3.6))
    y = Axis(_label("weibull_c" if model == "weibull" else "lg_knee"), *padded(shown, 0.12))
    return Plot(x, y, layers, Message(f"term.short.{model}"))


def knees(view: ComparisonView) -> Chart:
    trends = view.found.knee_trends
    x = Axis(label("endurance_limit"), *padded([one.endurance_limit for trend in trends for one in trend.points], 0.12))
    models = list(dict.fromkeys(trend.model for trend in trends))
    plots = [_knee_plot(model, [trend for trend in trends if trend.model == model], x) for model in models]
    return Chart(plots, height=46, columns=len(plots))


def ramp_errors(view: ComparisonView) -> Chart:
    """Signed errors in the upper row, absolute ones in the lower."""
    trends = view.found.ramp_trends
    points = [point for trend in trends.values() for point in trend.points]
    known = {name: [getattr(one, name) for one in points] for name in ("endurance_limit", "r2", "damage_sum")}
    against = {name: [value for value in values if value is not None] for name, values in known.items()}
    axes = {name: Axis(_label(name), *padded(values, 0.12)) for name, values in against.items() if values}
    plots = []
    for kind, shown in (("error", float), ("absolute_error", abs)):
        y = Axis(_label(kind), *padded([0, *(shown(one.error_percent) for one in points)], 0.1))
        for name, x in axes.items():
            layers: list[Layer] = [Line([x.low, x.high], [0, 0], Pen(GREY, 0.7))]
            for (model, trend), marker, colour in zip(trends.items(), MARKERS, (BLUE, RED, INK), strict=False):
                kept = [one for one in trend.points if getattr(one, name) is not None]
                across, up = [getattr(one, name) for one in kept], [shown(one.error_percent) for one in kept]
                size = {"o": 6.5, "s": 3.8}.get(marker, 2.6)
                layers.append(
                    Points(across, up, Message(f"term.model.{model}"), marker, colour, marker == "^", size=size)
                )
            plots.append(Plot(x, y, layers))
    return Chart(plots, height=33, columns=len(axes))
