"""Charts of the studies of method."""

import math
from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from fatigue_report.analysis.basis.equations import Curve
from fatigue_report.analysis.comparison.limits import flat_at
from fatigue_report.analysis.judging.diagnostics import ProbabilityPlot, Residuals
from fatigue_report.analysis.lines.shift import Shift
from fatigue_report.analysis.studies.composite import Composite
from fatigue_report.analysis.studies.conjugate import Conjugate
from fatigue_report.analysis.studies.conversion import Conversion
from fatigue_report.analysis.studies.prediction import VALID_LIMITS, knee_trends
from fatigue_report.language.messages import Message
from fatigue_report.report.charts import limit as limit_charts
from fatigue_report.report.charts import sn
from fatigue_report.report.charts.chart import (
    BLUE,
    GREY,
    PENS,
    RED,
    SKY,
    Axis,
    Chart,
    Layer,
    Line,
    Pen,
    Plot,
    Points,
    label,
    padded,
)
from fatigue_report.report.view import SeriesView

_Predicted = TypeVar("_Predicted")


def conjugate_chart(view: SeriesView, conjugate: Conjugate) -> Chart:
    power = view.results.fits["power"]
    fits = {line: power[line] for line in ("life_on_stress", "stress_on_life", "level_means") if line in power}
    x, y = sn.axes(view.results, [fit.curve for fit in fits.values()])
    layers = sn.tests(view.results)
    for number, ((line, fit), pen) in enumerate(zip(fits.items(), PENS, strict=False), 1):
        name, limit = Message(f"term.line.{line}"), flat_at(view.results)
        layers.append(sn.curve_line(fit.curve, x, fit.stress_range, pen, name, limit=limit, tag=str(number)))
    centre = conjugate.crossing
    layers.append(Points([math.log10(centre.cycles)], [centre.stress], label("crossing"), "D", RED, False, size=6))
    return Chart([Plot(x, y, [*layers, *sn.limit_line(view.results, x)])])


def shift_chart(shift: Shift, unit: str | None = None) -> Chart:
    shifts, correlations = np.transpose(shift.profile)
    # The fall just under the lowest stress would flatten the rest of the profile.
    shown = [*correlations[shifts <= 0.97 * shifts[-1]], shift.r]
    layers: list[Layer] = [
        Line(shifts, correlations),
        Points(
            [shift.A], [shift.r], label("shift_fixed" if shift.fixed else "shift_best", value=shift.A), "D", RED, size=6
        ),
    ]
    x = Axis(label("shift"), 0, float(shifts[-1]) * 1.02, unit=unit)
    return Chart([Plot(x, Axis(label("correlation"), *padded(shown, 0.12)), layers)], height=44)


def individual_limits_chart(view: SeriesView) -> Chart:
    found = view.results.studies.individual_limits
    values = {model: tuple(math.nan if one is None else one for one in row.values) for model, row in found.items()}
    return limit_charts.estimates_chart(view, values)


def composite_chart(view: SeriesView, composite: Composite) -> Chart:
    x, y = sn.axes(view.results, [composite.power])
    traced = composite.weibull.stress_at(np.linspace(x.low, x.high, 80)), np.linspace(y.low, y.high, 40)
    stress = np.sort(np.concatenate([*traced, [point.stress for point in composite.crossings]]))
    stress = stress[stress > composite.weibull.model.shift * (1 + 1e-6)]
    layers = [
        *sn.tests(view.results),
        Line(composite.lg_life(stress), stress, Pen(SKY, 3.6), label("composite")),
        sn.curve_line(composite.power, x, None, Pen(BLUE, 0.9), Message("term.model.power"), tag="1"),
        sn.curve_line(composite.weibull, x, None, PENS[2], Message("term.model.weibull"), tag="2"),
    ]
    lives, stresses = np.transpose([(math.log10(point.cycles), point.stress) for point in composite.crossings])
    layers.append(Points(lives, stresses, label("crossings"), "D", RED, False, size=6))
    return Chart([Plot(x, y, [*layers, *sn.limit_line(view.results, x)])])


def conversion_chart(view: SeriesView, source: Curve, conversions: Mapping[str, Conversion]) -> Chart:
    """The power curve and its Weibull forms, in the coordinates that straighten each."""
    low, high = next(iter(conversions.values())).stress_range
    limit = low - 1
    stress = limit + np.geomspace(1, high - limit, 60)
    curves: list[tuple[Curve, Message]] = [(source, label("source_curve"))]
    curves += [
        (one.curve, Message(f"conversions.method.{name}")) for name, one in conversions.items() if name != "discrete"
    ]
    x = sn.life_axis(life for curve, _ in curves for life in curve.lg_life([low, high]).tolist())
    plots, unit = [], view.input.unit
    for y, values in (
        (sn.stress_axis([low, high], view.input.conditions.stress_measure, unit=unit), stress),
        (Axis(label("excess"), 0.8, 1.3 * (high - limit), "log", unit=unit), stress - limit),
    ):
        layers = [
            Line(curve.lg_life(stress), values, pen, name, str(number))
            for number, ((curve, name), pen) in enumerate(zip(curves, PENS, strict=False), 1)
        ]
        plots.append(Plot(x, y, layers))
    return Chart(plots, height=56, columns=2)


def _drawn(predictions: Mapping[str, _Predicted]) -> dict[str, _Predicted]:
    """The prediction for the Weibull equation may be misprinted in its source, so no curve is drawn from it."""
    return {key: one for key, one in predictions.items() if key != "weibull"}


def predicted_chart(view: SeriesView) -> Chart:
    predicted = _drawn(view.results.studies.predicted)
    x, y = sn.axes(view.results, [one.curve for one in predicted.values()])
    layers = sn.tests(view.results)
    for number, ((key, one), pen) in enumerate(zip(predicted.items(), PENS, strict=False), 1):
        layers.append(
            sn.curve_line(
                one.curve, x, None, pen, Message(f"predictions.name.{key}"), limit=view.limit, tag=str(number)
            )
        )
    return Chart([Plot(x, y, [*layers, *sn.limit_line(view.results, x)])], height=54)


def knee_trend_layers() -> tuple[Axis, Axis, list[Layer]]:
    """The predicted knees against the endurance limit."""
    layers: list[Layer] = []
    for number, ((key, trend), pen) in enumerate(zip(_drawn(knee_trends()).items(), PENS, strict=False), 1):
        limits, knees = np.transpose(trend)
        layers.append(Line(limits, knees, pen, Message(f"predictions.name.{key}"), str(number)))
    return Axis(label("endurance_limit"), 0, VALID_LIMITS[1]), Axis(label("knee"), 4.7, 8.2, "cycles"), layers


def knee_chart(view: SeriesView, limit: float) -> Chart:
    x, y, layers = knee_trend_layers()
    layers.append(Line([limit, limit], [y.low, y.high], Pen(GREY, 1.0, "dotted"), label("limit", value=limit)))
    if view.knee_cycles:
        layers.append(Points([limit], [math.log10(view.knee_cycles)], label("own_knee"), size=5.5))
    return Chart([Plot(x, y, layers)], height=50)


def diagnostics_chart(view: SeriesView, residuals: Residuals, plot: ProbabilityPlot) -> Chart:
    finite, failed = np.isfinite(residuals.value), residuals.failed
    # A run-out far short of its expected life says nothing of the model, so it does not widen the scale.
    telling = finite & (failed | (residuals.value > 0))
    reach = min(float(np.max(np.abs(residuals.value[telling]), initial=2.2)) * 1.2, 50)
    stress = sn.even_axis(view.input, residuals.stress.tolist(), 0.12)
    model = Pen(BLUE, 1.1)
    layers: list[Layer] = [
        Points(residuals.stress[failed & finite], residuals.value[failed & finite], label("failures")),
        Line([stress.low, stress.high], [0, 0], model, label("model")),
    ]
    if (~failed & finite).any():
        layers.append(
            Points(residuals.stress[~failed & finite], residuals.value[~failed & finite], label("runouts"), arrows="up")
        )
    residual = Axis(label("residual"), -reach, reach)
    diagonal: list[Layer] = [Points(plot.residual, plot.normal_quantile), Line([-reach, reach], [-reach, reach], model)]
    probability = Axis(label("cumulative"), -min(reach, 4.5), min(reach, 4.5), "probability")
    return Chart([Plot(stress, residual, layers), Plot(residual, probability, diagonal)], height=42, columns=2)
