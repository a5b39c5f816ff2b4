"""The figures of the studies across series: knees, and the errors of tests under rising load."""

from collections.abc import Sequence

import numpy as np

from fatigue_report.analysis.comparison.trends import KneeTrend
from fatigue_report.analysis.studies.prediction import knee_trends
from fatigue_report.language.messages import Message
from fatigue_report.report.charts.chart import (
    BLUE,
    GREY,
    INK,
    MARKERS,
    RED,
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
from fatigue_report.report.comparison.entries import phrase
from fatigue_report.report.comparison.view import ComparisonView

# The prediction for the Weibull equation may be misprinted in its source, so it is not drawn.
_PREDICTIONS: dict[str, tuple[str, ...]] = {
    "power": ("power", "power_linear"),
    "exponential": ("exponential",),
    "weibull": (),
}


def predicted(model: str) -> tuple[str, ...]:
    return _PREDICTIONS[model]


def _knee_plot(model: str, trends: Sequence[KneeTrend], x: Axis) -> Plot:
    layers: list[Layer] = []
    shown = [point.lg_knee for trend in trends for point in trend.points]
    shown += [point.predicted for trend in trends for point in trend.points if point.predicted and _PREDICTIONS[model]]
    for key, pen in zip(_PREDICTIONS[model], (Pen(BLUE, 1.4), Pen(BLUE, 0.9, "dashdot")), strict=False):
        across, up = np.transpose(knee_trends()[key])
        layers.append(
            Line(across, up, pen, phrase("chart.predicted_linear" if key == "power_linear" else "chart.predicted"))
        )
    styles = {"life_on_stress": ("o", INK, True), "stress_on_life": ("s", RED, False)}
    for trend in reversed(trends):
        across, up = np.transpose([(point.endurance_limit, point.lg_knee) for point in trend.points])
        text = Message(f"comparison.direction.{trend.direction}")
        layers.append(Points(across, up, text, *styles.get(trend.direction, ("^", GREY, False)), size=3.6))
    y = Axis(phrase("chart.weibull_c" if model == "weibull" else "chart.lg_knee"), *padded(shown, 0.12))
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
    axes = {name: Axis(phrase(f"chart.{name}"), *padded(values, 0.12)) for name, values in against.items() if values}
    plots = []
    for kind, shown in (("error", float), ("absolute_error", abs)):
        y = Axis(phrase(f"chart.{kind}"), *padded([0, *(shown(one.error_percent) for one in points)], 0.1))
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
