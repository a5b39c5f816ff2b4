"""Charts of a series' fatigue curve."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fatigue_report.analysis.basis.equations import Curve
from fatigue_report.analysis.basis.life_model import Design
from fatigue_report.analysis.comparison.limits import flat_at
from fatigue_report.analysis.comparison.merging import qualified
from fatigue_report.language.messages import Message
from fatigue_report.report.charts import sn
from fatigue_report.report.charts.chart import (
    BLUE,
    FAINT,
    MARKERS,
    PENS,
    RED,
    SERIES_PENS,
    Axis,
    Band,
    Chart,
    Label,
    Layer,
    Line,
    Pen,
    Plot,
    label,
)
from fatigue_report.report.view import SeriesView, ShownCurve
from fatigue_report.study import StressMeasure

# What describes finite lives stops this far above a model's limit. Nearer to it the curves of the models that the
# data allow part company, and their envelope has steps.
_ABOVE_LIMIT = 1.015
_BAND_POINTS, _GUARDED_POINTS, _ROUGH_POINTS = 100, 24, 12
_MOST_PLOTS = 3


def _equation(shown: ShownCurve | None) -> Curve | None:
    """The curve, if its equation is all that there is to draw."""
    return shown.curve if shown and (shown.fit is None or shown.fit.straight) else None


def _extent(view: SeriesView) -> tuple[list[float], list[float]]:
    return sn.extent(view.results, [curve] if (curve := _equation(view.headline)) else [])


def _axes(view: SeriesView, bounds: Sequence[Line] = ()) -> tuple[Axis, Axis]:
    """The axis of life reaches up to a decade farther left, to hold a lower bound."""
    curve = _equation(view.headline)
    x, y = sn.axes(view.results, [curve] if curve else [], linear=bool(curve and not curve.model.logarithmic))
    for bound in bounds:
        x = replace(x, low=min(x.low, max(math.floor(2 * np.nanmin(bound.x) - 0.07) / 2, x.low - 1)))
    return x, y


def _median(view: SeriesView, shown: ShownCurve, x: Axis, pen: Pen, text: Label | None, tag: str | None = None) -> Line:
    until, tested = sn.lg_longest(view.results), shown.stress_range
    if shown.fit and not shown.fit.straight:
        line = sn.quantile_line(shown.fit.life_model, x)
        return Line(line.x, line.y, pen, text, tag, tested, until)
    limit = shown.values.get("endurance_limit")
    if limit:
        line = sn.curve_line(shown.curve, x, None, pen, text, limit=limit, tag=tag, until=until)
        return replace(line, tested=tested)
    limit = flat_at(view.results)
    return sn.curve_line(shown.curve, x, tested, pen, text, limit=limit, tag=tag, until=until)


def _floor(view: SeriesView, design: Design) -> float:
    """Straight lines are not drawn on below the endurance limit."""
    shown = view.design_curve
    straight = shown and shown.fit is None and shown.curve.model.has_knee
    return sn.horizontal_at(flat_at(view.results), design.design_basis.stress_range) if straight else 0


def _finite_floor(view: SeriesView, design: Design) -> float:
    shown, limit = view.design_curve, flat_at(view.results)
    if shown and shown.fit and limit:
        return _ABOVE_LIMIT * sn.horizontal_at(limit, design.design_basis.stress_range)
    return _floor(view, design)


def _band_floor(view: SeriesView, design: Design) -> float:
    """Where the scatter of a limit could not be estimated, the band stops short of every value that it may have."""
    fit = view.design_curve.fit if view.design_curve else None
    if fit and not fit.health.sound and (interval := fit.intervals.get("endurance_limit")) and interval.upper:
        return _ABOVE_LIMIT * interval.upper
    return _floor(view, design)


def _quantile(view: SeriesView, design: Design, x: Axis, probability: float, pen: Pen, text: Label) -> Line:
    """Where the scatter of a limit could not be estimated, only the median goes on to that limit."""
    fit = view.design_curve.fit if view.design_curve else None
    unknown = probability != 0.5 and fit and not fit.health.sound
    line = sn.quantile_line(design.life_model, x, probability, (_finite_floor if unknown else _floor)(view, design))
    return Line(line.x, line.y, pen, text, None, design.design_basis.stress_range, sn.lg_longest(view.results))


def _lower(view: SeriesView, design: Design) -> list[Line]:
    """The guarded bound of finite lives, over the tested stresses. The endurance limit has its own bound."""
    basis, traces = design.design_basis, design.traces
    low, high = max(basis.stress_range[0], _finite_floor(view, design)), basis.stress_range[1]
    if traces.lower is None or low >= high:
        return []
    stress = np.geomspace(low, high, _GUARDED_POINTS)
    own = 10 ** np.interp(stress, traces.stress, np.clip(traces.lower, -99, 99))
    guarded = [view.results.guard.life(*pair) or math.nan for pair in zip(stress.tolist(), own.tolist(), strict=True)]
    text = label("lower", survival=basis.survival, confidence=basis.confidence)
    return [Line(np.log10(guarded), stress, Pen(RED, 1.0), text)] if not np.isnan(guarded).all() else []


def headline_chart(view: SeriesView) -> Chart:
    (x, y), layers = _axes(view), sn.tests(view.results)
    if shown := view.headline:
        layers.append(_median(view, shown, x, PENS[0], label("given" if shown.method == "published" else "curve")))
    return Chart([Plot(x, y, [*layers, *sn.limit_line(view.results, x, brief=True)])])


def band_chart(view: SeriesView, design: Design) -> Chart:
    x, y = _axes(view, lower := _lower(view, design))
    layers = [*sn.tests(view.results), _quantile(view, design, x, 0.5, PENS[0], label("median"))]
    if design.traces.band:
        traced = design.traces.stress
        stress = np.geomspace(np.clip(_band_floor(view, design), traced[0], traced[-1]), traced[-1], _BAND_POINTS)
        left, right = (np.interp(stress, traced, np.clip(edge, -99, 99)) for edge in design.traces.band)
        layers.append(Band(left, right, stress, label("band", confidence=design.design_basis.confidence)))
    return Chart([Plot(x, y, [*layers, *lower, *sn.limit_line(view.results, x)])], height=62)


def probability_chart(view: SeriesView, design: Design) -> Chart:
    x, y = _axes(view, lower := _lower(view, design))
    layers = sn.tests(view.results, "#666666")
    for number, probability in enumerate(design.design_basis.failure_probabilities, 1):
        pen, text = Pen(BLUE, 1.7 if probability == 0.5 else 0.9), label("probability", value=probability)
        layers.append(replace(_quantile(view, design, x, probability, pen, text), tag=str(number)))
    return Chart([Plot(x, y, [*layers, *lower, *sn.limit_line(view.results, x)])])


def models_chart(view: SeriesView) -> Chart:
    fits, until = view.model_fits, sn.lg_longest(view.results)
    x, y = sn.axes(view.results, [fit.curve for fit in fits.values()])
    layers, limit = sn.tests(view.results), flat_at(view.results)
    for number, ((model, fit), pen) in enumerate(zip(fits.items(), PENS, strict=False), 1):
        name, tag = Message(f"term.model.{model}"), str(number)
        layers.append(sn.curve_line(fit.curve, x, fit.stress_range, pen, name, limit=limit, tag=tag, until=until))
    return Chart([Plot(x, y, [*layers, *sn.limit_line(view.results, x)])])


def limit_models_chart(view: SeriesView, shown: Sequence[ShownCurve] | None = None) -> Chart:
    """The median of each model that is more than a line, beside the straight line through the same results."""
    x, y = _axes(view)
    layers, shown = sn.tests(view.results), view.limit_models if shown is None else shown
    for number, (one, pen) in enumerate(zip(shown, PENS, strict=False), 1):
        layers.append(_median(view, one, x, pen, Message(f"term.model.{one.model}"), str(number)))
    if line := view.results.fits.get("power", {}).get("likelihood"):
        at, until = len(shown), sn.lg_longest(view.results)
        text = label("line_with_runouts") if view.results.counts.runouts else Message("term.model.power")
        layers.append(sn.curve_line(line.curve, x, line.stress_range, PENS[at], text, tag=str(at + 1), until=until))
    return Chart([Plot(x, replace(y, scale="log"), layers)])


def series_chart(views: list[SeriesView]) -> Chart:
    """Every series' headline curve. Loads in another unit or measure get a plot of their own."""
    kinds: dict[tuple[str | None, StressMeasure | None], list[tuple[int, SeriesView]]] = defaultdict(list)
    drawn = [(number, view) for number, view in enumerate(views, 1) if view.headline]
    stated = {view.input.conditions.stress_measure for _, view in drawn} - {None}
    for number, view in drawn:
        measure = view.input.conditions.stress_measure if len(stated) > 1 else None
        kinds[view.input.unit, measure].append((number, view))
    order = [number for number, _ in drawn]
    plots = [_series_plot(members, order) for members in kinds.values()]
    return Chart(plots, height=75, columns=min(len(plots), _MOST_PLOTS))


def _series_plot(members: Sequence[tuple[int, SeriesView]], order: Sequence[int]) -> Plot:
    """A few series have their tests drawn too; of very many, each is a thin line over its tests."""
    extents = [_extent(view) for _, view in members]
    measures = {view.input.conditions.stress_measure for _, view in members}
    x = sn.life_axis(life for lives, _ in extents for life in lives)
    stresses = (one for _, stresses in extents for one in stresses)
    y = sn.stress_axis(stresses, measures.pop() if len(measures) == 1 else None, unit=members[0][1].input.unit)
    if len(order) > len(SERIES_PENS):
        lines = [_course(view, lives) for (_, view), (lives, _) in zip(members, extents, strict=True)]
        return Plot(x, y, [sn.joined(lines, Pen(BLUE if len(order) <= 100 else FAINT, 0.6), label("all_series"))])
    layers: list[Layer] = []
    for number, view in members:
        index = order.index(number)
        pen = SERIES_PENS[index]
        name = view.input.label
        name = qualified(name, view.input.id) if sum(other.input.label == name for _, other in members) > 1 else name
        layers += [_median(view, view.headline, x, pen, name, str(number))] if view.headline else []
        layers += sn.small_tests(view.results, pen.colour, MARKERS[index]) if len(order) <= len(MARKERS) else []
    return Plot(x, y, layers)


def _course(view: SeriesView, lg_lives: Sequence[float]) -> Line:
    span, shown = Axis("", min(lg_lives), max(lg_lives)), view.headline
    if shown and shown.fit and not shown.fit.straight:
        return sn.quantile_line(shown.fit.life_model, span, points=_ROUGH_POINTS)
    return _median(view, shown, span, PENS[0], None) if shown else Line([], [])
