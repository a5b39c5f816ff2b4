"""The figures of a comparison."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from fatigue_report.analysis.basis.fit import Interval
from fatigue_report.analysis.comparison.common_form import CommonCurve
from fatigue_report.analysis.comparison.footing import Footing
from fatigue_report.analysis.comparison.testing import Pooled
from fatigue_report.language.messages import Message
from fatigue_report.report.charts import sn
from fatigue_report.report.charts.chart import (
    BLUE,
    FAINT,
    GREY,
    INK,
    MARKERS,
    PENS,
    SERIES_PENS,
    Axis,
    Chart,
    Label,
    Layer,
    Line,
    Pen,
    Plot,
    Points,
    padded,
)
from fatigue_report.report.comparison.entries import Entry
from fatigue_report.report.comparison.view import ComparisonView

# Up to this many curves have their tests drawn beside them on common axes.
_MOST_WITH_TESTS = 3
_MOST_PANELS = 120


def _label(key: str, /, **values: object) -> Message:
    return Message(f"comparison.chart.{key}", values)


def _curves(entries: Sequence[Entry]) -> list[tuple[Entry, CommonCurve]]:
    return [(entry, entry.compared.curve) for entry in entries if entry.compared.curve]


def _axes(entries: Sequence[Entry], *, tests: bool, terms: Footing) -> tuple[Axis, Axis]:
    lives: list[float] = []
    stresses: list[float] = []
    for entry, common in _curves(entries):
        covered = np.clip(common.lg_lives, 0, 12).tolist()
        near = common.lg_knee and common.lg_knee < covered[1] + 1
        lives += covered + ([common.lg_knee + 0.1] if common.lg_knee and near else [])
        stresses += common.curve.stress_at(covered).tolist()
        for points in _tests(entry, INK) if tests else ():
            lives, stresses = lives + np.ravel(points.x).tolist(), stresses + np.ravel(points.y).tolist()
    stresses += [entry.compared.endurance_limit for entry in entries if entry.compared.endurance_limit]
    y = sn.stress_axis(stresses, terms.stress_measure, unit=terms.unit)
    if terms.stress_ratio is not None:
        y = replace(y, label=_label("at_ratio", axis=y.label, ratio=terms.stress_ratio))
    return sn.life_axis(lives), y


def _line(common: CommonCurve, x: Axis, pen: Pen, text: Label | None = None, tag: str | None = None) -> Line:
    """The horizontal branch is dashed, as the other extensions are."""
    line = sn.curve_line(common.curve, x, None, pen, text, limit=common.horizontal_branch, tag=tag)
    return replace(line, tested=common.stress_range, until=common.lg_knee or math.inf)


def _tests(entry: Entry, colour: str, marker: str = "o", size: float = 3.2) -> list[Points]:
    restated = entry.compared.restated
    own = sn.small_tests(entry.results, colour, marker, size)
    return [replace(points, y=restated.stress(points.y)) for points in own] if restated else own


def _name(entry: Entry, text: Label) -> Label:
    return _label("restated", name=text) if entry.compared.restated else text


def _course(common: CommonCurve, x: Axis) -> Line:
    """The part that its data cover."""
    lives = np.clip(common.lg_lives, x.low, x.high)
    return Line(lives, common.curve.stress_at(lives))


def _together(drawn: Sequence[Entry], terms: Footing, named: Collection[str], first_pen: int = 0) -> Plot:
    """Every curve, tagged with its number. Of many, only those that are `named` stand out."""
    few = len(drawn) <= _MOST_WITH_TESTS
    x, y = _axes(drawn, tests=few, terms=terms)
    layers: list[Layer] = []
    if len(drawn) > len(SERIES_PENS):
        others = [_course(common, x) for entry, common in _curves(drawn) if entry.id not in named]
        layers += [sn.joined(others, Pen(FAINT, 0.6), _label("others"))] if others else []
        drawn = [entry for entry in drawn if entry.id in named]
    for index, entry in enumerate(drawn, first_pen):
        pen, common, tag = SERIES_PENS[index % len(SERIES_PENS)], entry.compared.curve, str(entry.number)
        tag += "§" if entry.compared.restated else ""
        name = entry.label if len(drawn) <= _MOST_WITH_TESTS else None
        if common:
            layers.append(_line(common, x, pen, name, tag))
        elif limit := entry.compared.endurance_limit:
            layers.append(Line([max(x.high - 1, x.low), x.high], [limit] * 2, replace(pen, dash="dotted"), name, tag))
        layers += _tests(entry, pen.colour, MARKERS[index % len(MARKERS)]) if few else []
    return Plot(x, y, layers)


def common_axes(view: ComparisonView) -> Chart:
    """Of many curves, the strongest, the weakest and the reference stand out."""
    ranking = view.found.ranking
    drawn = [entry for entry in view.compared if entry.compared.curve or entry.compared.endurance_limit]
    plot = _together(drawn, view.found.footing, {*ranking[:1], *ranking[-1:], view.found.reference})
    if cycles := view.found.cycles:
        life = Line([math.log10(cycles)] * 2, [plot.y.low, plot.y.high], Pen(GREY, 0.8, "dashdot"), _label("life"))
        plot = replace(plot, layers=[*plot.layers, life])
    return Chart([plot], height=75)


def terms(entry: Entry) -> Label:
    return sn.stress_label(entry.input.conditions.stress_measure)


def own_axes(view: ComparisonView) -> Chart:
    """The series that are not ranked, with a plot for each unit and measure."""
    groups: dict[Footing, list[Entry]] = defaultdict(list)
    for entry in view.apart:
        groups[Footing(entry.input.unit, entry.input.conditions.stress_measure, None)].append(entry)
    pens = accumulate(map(len, groups.values()), initial=0)
    plots = [_together(drawn, terms, (), pen) for (terms, drawn), pen in zip(groups.items(), pens, strict=False)]
    return Chart(plots, height=55, columns=min(len(plots), 3))


def panels(view: ComparisonView, *, named: bool) -> list[Chart]:
    """Small multiples on the same axes, each with the reference's curve. A chart to a row lets pages break."""
    entries, reference = view.with_curves, view.reference.compared.curve
    if len(view.compared) <= _MOST_WITH_TESTS or not 0 < len(entries) <= _MOST_PANELS:
        return []
    x, y = _axes(entries, tests=True, terms=view.found.footing)
    x, y = replace(x, label=_label("cycles")), replace(y, label=_label("stress"))
    columns, plots = 2 if len(entries) in (1, 2, 4) else 3 if len(entries) in (3, 5, 6, 9) else 4, []
    for entry, common in _curves(entries):
        layers: list[Layer] = [_line(common, x, Pen(BLUE, 1.2)), *_tests(entry, INK, size=2.2)]
        if reference and not entry.is_reference:
            layers.append(replace(_line(reference, x, Pen(FAINT, 1.3)), tested=None))
        plots.append(Plot(x, y, layers, _name(entry, entry.title if named else _label("panel", number=entry.number))))
    height = 24 if len(entries) > 12 else 32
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
    layers: list[Layer] = []
    converted = {entry.number for entry in view.restated}
    for numbers, name in (
        (values.keys() - converted, text),
        (values.keys() & converted, _label("restated", name=text)),
    ):
        if at := sorted(numbers):
            size, own = 3.8 if count < 100 else 2, name is text
            layers.append(Points(at, [values[number][0] for number in at], name, filled=own, size=size))
    layers += [sn.joined(bars, Pen(BLUE, 1.1), _label("interval"))] if bars else []
    if base := values.get(view.reference.number):
        reference = _label("reference", number=view.reference.number)
        layers.append(Line([x.low, x.high], [base[0]] * 2, Pen(GREY, 1.0, "dotted"), reference))
    y = Axis(sn.stress_label(view.found.footing.stress_measure), *padded(stresses + ends), unit=view.found.footing.unit)
    return Chart([Plot(x, y, layers)], height=50)


def strengths(view: ComparisonView) -> Chart:
    rows = ((entry.number, entry.compared.strength, entry.compared.strength_interval) for entry in view.compared)
    return _dots(view, {at: (one.stress, ends) for at, one, ends in rows if one and one.stress}, _label("strength"))


def limits(view: ComparisonView) -> Chart:
    rows = ((entry.number, entry.compared.limit) for entry in view.compared)
    return _dots(view, {at: (one.value, one.interval) for at, one in rows if one}, _label("limit"))


def pooled(view: ComparisonView, found: Pooled, ids: Sequence[str]) -> Chart:
    entries = [view.by_id[name] for name in ids]
    x, y = _axes(entries, tests=True, terms=view.found.footing)
    layers: list[Layer] = [sn.curve_line(found.curve, x, found.stress_range, PENS[2], _label("pooled"))]
    for index, entry in enumerate(entries):
        if len(entries) > len(MARKERS):
            layers += _tests(entry, GREY, size=2.2)
        else:
            tests = _tests(entry, PENS[index].colour, MARKERS[index])
            name = _name(entry, _label("panel", number=entry.number))
            layers += [*(replace(first, label=name) for first in tests[:1]), *tests[1:]]
    return Chart([Plot(x, y, layers)], height=55)
