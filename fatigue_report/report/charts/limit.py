"""Charts of the tests that are run to find the endurance limit."""

import math
from dataclasses import replace
from itertools import accumulate
from statistics import NormalDist

import numpy as np

from fatigue_report.analysis.accelerated.locati import Locati
from fatigue_report.analysis.accelerated.prot import Prot
from fatigue_report.analysis.accelerated.ramp import fracture_stress
from fatigue_report.analysis.limits.staircase import Staircase
from fatigue_report.language.messages import Message
from fatigue_report.report.charts import sn
from fatigue_report.report.charts.chart import (
    BLUE,
    GREY,
    MARKERS,
    PENS,
    Axis,
    Chart,
    Layer,
    Line,
    Pen,
    Plot,
    Points,
    label,
)
from fatigue_report.report.view import SeriesView
from fatigue_report.study import LocatiTest

# The axis of rates reaches this factor beyond the tests, and spans at least the next.
_RATE_ROOM, _LEAST_RATE_SPAN = 1.4, 6
_LEVEL = Pen(BLUE, 1.1, "dashdot")
_MOST_TICKS = 12


def _rate_scale(view: SeriesView) -> float:
    """Rates of stress are written in Pa per cycle, and those of another load in its own unit."""
    return 1 if view.input.unit else 1e6


def _level(x: Axis, value: float, key: str) -> Line:
    return Line([x.low, x.high], [value, value], _LEVEL, label(key, value=value))


def staircase_chart(view: SeriesView, staircase: Staircase) -> Chart:
    """The tests in their order; or, where only counts are known, the share that failed at each stress."""
    if staircase.sequence is None:
        return _response_chart(view, staircase)
    steps, levels = staircase.sequence.steps, [tally.stress for tally in staircase.tallies]
    x, y = Axis(label("test_number"), 0.3, len(steps) + 0.7, "whole"), sn.even_axis(view.input, levels, 0.15)
    y = replace(y, ticks=tuple(levels) if staircase.step and len(levels) <= _MOST_TICKS else None)
    layers: list[Layer] = [Line(range(1, len(steps) + 1), [step.stress for step in steps], Pen(GREY, 0.7))]
    for failed, key in ((True, "failures"), (False, "runouts")):
        points = [(number, step.stress) for number, step in enumerate(steps, 1) if step.failed == failed]
        if points:
            across, up = np.transpose(points)
            layers.append(Points(across, up, label(key), filled=failed, size=6))
    estimate = staircase.dixon_mood if staircase.estimator == "dixon_mood" else staircase.probit
    if estimate and estimate.mean:
        layers.append(_level(x, estimate.mean, "limit_estimated"))
    return Chart([Plot(x, y, layers)], height=42)


def _response_chart(view: SeriesView, staircase: Staircase) -> Chart:
    tallies = [tally for tally in staircase.tallies if tally.failures + tally.runouts]
    x = sn.even_axis(view.input, [tally.stress for tally in tallies], 0.15)
    shares = [100 * tally.failures / (tally.failures + tally.runouts) for tally in tallies]
    layers: list[Layer] = [Points([tally.stress for tally in tallies], shares, label("observed_share"), size=5)]
    if (probit := staircase.probit) and probit.mean and probit.sd:
        stress, normal = np.linspace(x.low, x.high, 80), NormalDist(probit.mean, probit.sd)
        layers.append(Line(stress, [100 * normal.cdf(value) for value in stress], PENS[0], label("probit")))
    return Chart([Plot(x, Axis(label("failed_share"), -5, 105), layers)], height=46)


def ramp_chart(view: SeriesView, limit: float) -> Chart:
    """Fracture stress against the rate, from the lowest start that was used."""
    ramps = view.results.ramps
    slowest, fastest = min(ramp.rate for ramp in ramps), max(ramp.rate for ramp in ramps)
    room = max(_RATE_ROOM, math.sqrt(_LEAST_RATE_SPAN * slowest / fastest))
    rates, scale = np.geomspace(slowest / room, fastest * room, 40), _rate_scale(view)
    starts = sorted({max(ramp.start_stress, limit) for ramp in ramps})
    layers: list[Layer] = []
    stresses, models = [limit], next(one.models for one in ramps if one.models)
    for number, (model, pen) in enumerate(zip(models, PENS, strict=False), 1):
        curve = view.results.curves[model]
        computed = [fracture_stress(curve, rate=rate, endurance_limit=limit, start_stress=starts[0]) for rate in rates]
        layers.append(
            Line(rates * scale, computed, pen, Message(f"term.model.{model}"), str(number) if len(models) > 1 else None)
        )
        stresses += computed
    for index, start in enumerate(starts):
        own = [ramp for ramp in ramps if max(ramp.start_stress, limit) == start]
        if measured := [(ramp.rate * scale, stress) for ramp in own for stress in ramp.measured]:
            across, up = np.transpose(measured)
            text = label("measured_from", start=start) if index else label("measured")
            layers.append(Points(across, up, text, MARKERS[index % len(MARKERS)], size=5.5))
            stresses += up.tolist()
    x = Axis(label("rate"), float(rates[0] * scale), float(rates[-1] * scale), "log")
    layers.append(Line([x.low, x.high], [limit, limit], Pen(GREY, 1.0, "dotted"), label("limit", value=limit)))
    return Chart([Plot(x, sn.even_axis(view.input, stresses, text=label("fracture_stress")), layers)], height=52)


def prot_chart(view: SeriesView, line: Prot) -> Chart:
    rate, stress = np.transpose([(ramp.rate, value) for ramp in view.results.ramps for value in ramp.measured])
    across, scale = rate**line.exponent, _rate_scale(view) ** line.exponent
    ends = np.array([0, across.min(), across.max()])
    on_line = line.endurance_limit + line.k * ends
    layers: list[Layer] = [
        Points(across * scale, stress, label("measured")),
        Line(ends[1:] * scale, on_line[1:], PENS[0], label("prot")),
        Line(ends[:2] * scale, on_line[:2], Pen(BLUE, 1.2, "dashed")),
        Points([0], on_line[:1], label("limit_prot", value=line.endurance_limit), "D", BLUE, size=5),
    ]
    x = Axis(label("rate_power", exponent=line.exponent), 0, float(1.08 * across.max() * scale))
    y = sn.even_axis(view.input, [*stress, *on_line], text=label("fracture_stress"))
    return Chart([Plot(x, y, layers)], height=48)


def locati_chart(view: SeriesView, tests: list[tuple[int, LocatiTest, Locati]], mean: float) -> Chart:
    layers: list[Layer] = []
    fractures, longest, stresses = list[Points](), 0.0, [mean]
    for index, (number, test, _) in enumerate(tests):
        pen = PENS[index % len(PENS)]
        ends = [cycles / 1000 for cycles in accumulate((step.cycles for step in test.steps), initial=0.0)]
        levels = [step.stress for step in test.steps]
        layers.append(Line(np.repeat(ends, 2)[1:-1], np.repeat(levels, 2), pen, label("locati_test", number=number)))
        fractures.append(Points(ends[-1:], levels[-1:], label("fracture"), "X", size=6))
        longest, stresses = max(longest, ends[-1]), stresses + levels
    x = Axis(label("kilocycles"), 0, 1.05 * longest)
    return Chart(
        [Plot(x, sn.even_axis(view.input, stresses, 0.15), [*layers, *fractures, _level(x, mean, "limit_locati")])],
        height=46,
    )


def estimates_chart(view: SeriesView, estimates: dict[str, tuple[float, ...]]) -> Chart:
    """Endurance limits found one from each specimen, by model, against the limit that the series uses."""
    count = max(map(len, estimates.values()))
    x = Axis(label("specimen_number"), 0.3, count + 0.7, "whole")
    layers: list[Layer] = [
        Points(range(1, len(values) + 1), values, Message(f"term.model.{model}"), marker, pen.colour, index != 1)
        for index, ((model, values), marker, pen) in enumerate(zip(estimates.items(), MARKERS, PENS, strict=False))
    ]
    shown = [value for values in estimates.values() for value in values if not np.isnan(value)]
    if limit := sn.shown_limit(view.results):
        layers.append(_level(x, limit, "limit"))
        shown.append(limit)
    return Chart([Plot(x, sn.even_axis(view.input, shown, text=label("endurance_limit")), layers)], height=44)
