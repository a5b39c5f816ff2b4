"""Charts of a series' fatigue curve."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from fatigue_report.analysis.basis.life_model import Design
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.language.messages import Message
from fatigue_report.report.charts import sn
from fatigue_report.report.charts.chart import (
    BLUE,
    MARKERS,
    PENS,
    RED,
    Axis,
    Band,
    Chart,
    Label,
    Layer,
    Line,
    Pen,
    Plot,
    Points,
    label,
)
from fatigue_report.report.view import SeriesView, ShownCurve


def _axes(view: SeriesView, design: Design | None = None) -> tuple[Axis, Axis]:
    """With `design`, the axis of life reaches up to a decade farther left, to hold its lower bound."""
    headline = view.headline
    x, y = sn.axes(
        view.results, [headline.curve] if headline else [], linear=bool(headline and headline.model == "exponential")
    )
    if design and design.design and (shortest := design.design[0].lower_cycles):
        x = replace(x, low=min(x.low, max(math.floor(2 * math.log10(min(shortest, 1e100))) / 2, x.low - 1)))
    return x, y


def _floor(view: SeriesView, design: Design) -> float:
    """Straight lines are not drawn on below the endurance limit."""
    basis = design.design_basis
    straight = basis.model in ("power", "exponential", "weibull_shifted")
    return sn.horizontal_at(view.limit, basis.stress_range) if straight else 0


def _trace(
    view: SeriesView, design: Design, lg_life: ArrayLike, pen: Pen, text: Label, tag: str | None = None
) -> list[Layer]:
    tested, floor = design.design_basis.stress_range, _floor(view, design)
    x, y = sn.through(design.traces.stress, lg_life, [*tested, floor])
    # An open bound has nothing to draw.
    x = np.where(x > -99, x, np.nan)
    return [Line(x[y >= floor], y[y >= floor], pen, text, tag, tested)]


def _equation_line(
    shown: ShownCurve, x: Axis, limit: float | None, pen: Pen, text: Label, tag: str | None = None
) -> Line:
    """The curve as its printed equation gives it. A limit model's is that of a specimen with the median limit."""
    tested = shown.stress_range
    if tested and "endurance_limit" in shown.values:
        limit = shown.values["endurance_limit"]
        tested = (max(tested[0], limit), max(tested[1], limit))
    return sn.curve_line(shown.curve, x, tested, pen, text, limit=limit, tag=tag)


def _median(view: SeriesView, x: Axis, pen: Pen, text: Label, tag: str | None = None) -> list[Layer]:
    return [_equation_line(view.headline, x, view.limit, pen, text, tag)] if view.headline else []


def _lower(view: SeriesView, design: Design) -> list[Layer]:
    if design.traces.lower is None:
        return []
    basis = design.design_basis
    text = label("lower", survival=basis.survival, confidence=basis.confidence)
    return _trace(view, design, design.traces.lower, Pen(RED, 1.0), text)


def headline_chart(view: SeriesView) -> Chart:
    x, y = _axes(view)
    published = view.headline and view.headline.method == "published"
    median = _median(view, x, PENS[0], label("published" if published else "curve"))
    return Chart([Plot(x, y, [*sn.tests(view.results), *median, *sn.limit_line(view.results, x, brief=True)])])


def band_chart(view: SeriesView, design: Design) -> Chart:
    x, y = _axes(view, design)
    traces, layers = design.traces, sn.tests(view.results)
    layers += _trace(view, design, traces.median, PENS[0], label("median"))
    if traces.band:
        kept = traces.stress >= _floor(view, design)
        text = label("band", confidence=design.design_basis.confidence)
        layers.append(Band(traces.band[0][kept], traces.band[1][kept], traces.stress[kept], text))
    return Chart([Plot(x, y, [*layers, *_lower(view, design), *sn.limit_line(view.results, x)])], height=62)


def probability_chart(view: SeriesView, design: Design) -> Chart:
    x, y = _axes(view, design)
    layers = sn.tests(view.results, "#666666")
    quantiles = zip(design.design_basis.failure_probabilities, design.traces.quantiles, strict=True)
    for number, (probability, lg_life) in enumerate(quantiles, 1):
        pen = Pen(BLUE, 1.7 if probability == 0.5 else 0.9)
        layers += _trace(view, design, lg_life, pen, label("probability", value=probability), str(number))
    return Chart([Plot(x, y, [*layers, *_lower(view, design), *sn.limit_line(view.results, x)])])


def models_chart(view: SeriesView) -> Chart:
    fits = view.model_fits
    x, y = sn.axes(view.results, [fit.curve for fit in fits.values()])
    layers = sn.tests(view.results)
    for number, ((model, fit), pen) in enumerate(zip(fits.items(), PENS, strict=False), 1):
        name = Message(f"term.model.{model}")
        layers.append(sn.curve_line(fit.curve, x, fit.stress_range, pen, name, limit=view.limit, tag=str(number)))
    return Chart([Plot(x, y, [*layers, *sn.limit_line(view.results, x)])])


def limit_models_chart(view: SeriesView) -> Chart:
    """Each limit model's curve at its median limit, beside the straight line through the same run-outs."""
    x, y = _axes(view)
    shown = view.limit_models
    shown += [view.shown("power", "likelihood")] if "likelihood" in view.results.fits.get("power", {}) else []
    layers = sn.tests(view.results)
    for number, (one, pen) in enumerate(zip(shown, PENS, strict=False), 1):
        layers.append(_equation_line(one, x, None, pen, Message(f"term.model.{one.model}"), str(number)))
    return Chart([Plot(x, y, layers)])


def series_chart(views: list[SeriesView]) -> Chart:
    """Every series' headline curve on common axes. Up to seven have their tests drawn too."""
    drawn = [(number, view) for number, view in enumerate(views, 1) if view.headline]
    extents = [sn.extent(view.results, [view.headline.curve]) for _, view in drawn if view.headline]
    measures = {view.input.conditions.stress_measure for _, view in drawn}
    x = sn.life_axis(life for lives, _ in extents for life in lives)
    y = sn.stress_axis(
        (one for _, stresses in extents for one in stresses), measures.pop() if len(measures) == 1 else None
    )
    layers: list[Layer] = []
    for index, (number, view) in enumerate(drawn):
        pen = PENS[index % len(PENS)]
        layers += _median(view, x, pen, view.input.label, str(number))
        if len(drawn) <= len(MARKERS):
            layers += _unlabelled_tests(view.results, pen.colour, MARKERS[index])
    return Chart([Plot(x, y, layers)], height=75)


def _unlabelled_tests(results: SeriesResults, colour: str, marker: str) -> list[Layer]:
    points = (layer for layer in sn.tests(results, colour) if isinstance(layer, Points) and layer.marker != "x")
    return [replace(layer, label=None, marker=marker, size=3.2) for layer in points]
