"""Charts of a curve in service: the Haigh diagram, the grid of detail categories, a spectrum against its curve."""

import math
from dataclasses import replace

import numpy as np

from fatigue_report.analysis.basis.equations import Floats
from fatigue_report.analysis.basis.stress_cycle import MeanStressRule
from fatigue_report.analysis.mean_stress import MeanStressResults
from fatigue_report.analysis.series_results import SeriesResults
from fatigue_report.analysis.service.detail_category import (
    CATEGORIES,
    LG_CUT_OFF,
    LG_KNEE,
    REFERENCE_CYCLES,
    DetailCategory,
    category_curve,
)
from fatigue_report.analysis.service.fixed_slope import FixedSlope
from fatigue_report.analysis.service.haigh import HaighLine
from fatigue_report.analysis.service.spectra import SpectrumResult
from fatigue_report.language.messages import Message
from fatigue_report.report.charts import sn
from fatigue_report.report.charts.chart import (
    BLUE,
    FAINT,
    GREEN,
    GREY,
    INK,
    MARKERS,
    ORANGE,
    PENS,
    PINK,
    RED,
    SERIES_PENS,
    Axis,
    Chart,
    Layer,
    Line,
    Pen,
    Plot,
    Points,
    label,
)

_RULE_PENS = {
    "goodman": Pen(ORANGE, 1.9),
    "gerber": Pen(GREEN, 1.3, "dashdot"),
    "swt": Pen(PINK, 1.6, "dashed"),
    "walker": Pen(BLUE, 1.0),
}
_BELOW_LIMIT = {
    "original": Pen(BLUE, 0.9),
    "haibach": Pen(BLUE, 1.1, "dashdot"),
    "elementary": Pen(BLUE, 1.1, "dashed"),
}
_MOST_STEPS = 150
# A spectrum is drawn down to this share of its largest stress.
_DEPTH = 0.2


def _scaled(layers: list[Layer] | list[Points], factor: float) -> list[Layer]:
    return [replace(layer, y=np.multiply(layer.y, factor)) for layer in layers]


def _rule_line(rule: MeanStressRule, equivalent: float, line: HaighLine) -> Line:
    """Across the tested ratios, and a little beyond."""
    slants = [point.mean / point.amplitude for point in line.points]
    angles = np.linspace(math.atan(min(0, *slants)), min(math.atan(max(slants)) + 0.12, 1.5), 40)
    slant = np.tan(angles[~np.isclose(np.tan(angles), -1)])
    amplitude = np.array([float(rule.amplitude_at(equivalent, (one - 1) / (one + 1))) for one in slant])
    amplitude[~np.isfinite(amplitude)] = np.nan
    return Line(amplitude * slant, amplitude, _RULE_PENS[rule.name], Message(f"term.mean_rule.{rule.name}"))


def haigh_chart(material: MeanStressResults) -> Chart:
    """The measured lines, and the rules through the last of them."""
    last, unit = material.haigh[-1], material.members[0].results.input.unit
    rules = [_rule_line(rule, equivalent, last) for rule, equivalent in last.rules.items()]
    layers: list[Layer] = [*rules]
    for line, marker in zip(reversed(material.haigh), MARKERS, strict=False):
        mean, amplitude = np.transpose([(point.mean, point.amplitude) for point in line.points])
        text = label("haigh_life", cycles=line.cycles) if line.cycles else label("haigh_limit")
        layers += [
            Line(mean, amplitude, Pen(GREY, 0.6)),
            Points(mean, amplitude, text, marker, INK, line is last, size=5),
        ]
    points = [point for line in material.haigh for point in line.points]
    means = [0, *(point.mean for point in points)]
    room = 0.08 * (max(means) - min(means))
    highest = max(*(point.amplitude for point in points), *last.rules.values(), 0)
    x = Axis(label("mean_stress"), min(means) - room / 2, max(means) + 2 * room, unit=unit)
    return Chart([Plot(x, Axis(sn.stress_label("amplitude"), 0, 1.12 * highest, unit=unit), layers)], height=62)


def walker_chart(material: MeanStressResults) -> Chart:
    """Every test at its equivalent amplitude, with the one curve or, if there is none, each series' own."""
    assert material.walker
    walker, rule = material.walker, MeanStressRule("walker", material.walker.gamma)
    members = [one for one in material.members if one.ratio in walker.stress_ratios and one.results.levels]
    factors = [float(rule.convert(one.to_amplitude, one.ratio, -1)) for one in members]
    extents = [sn.extent(one.results) for one in members]
    x = sn.life_axis(life for lives, _ in extents for life in lives)
    stresses = [stress * factor for (_, own), factor in zip(extents, factors, strict=True) for stress in own]
    y = replace(sn.stress_axis(stresses, None, unit=members[0].results.input.unit), label=label("equivalent_amplitude"))
    layers: list[Layer] = []
    for index, (one, factor) in enumerate(zip(members, factors, strict=True)):
        pen, marker = SERIES_PENS[index % len(SERIES_PENS)], MARKERS[index % len(MARKERS)]
        own: list[Layer] = [*sn.small_tests(one.results, pen.colour, marker, 4)]
        own[:1] = [replace(layer, label=label("stress_ratio", value=one.ratio)) for layer in own[:1]]
        if not walker.curve and (curve := one.results.curves.get("power")):
            ends = np.array([one.results.levels[0].stress, one.results.levels[-1].stress])
            own.append(Line(curve.lg_life(ends), ends, replace(pen, width=1.1)))
        layers += _scaled(own, factor)
    if walker.curve:
        tested = (min(stresses), max(stresses))
        layers.append(sn.curve_line(walker.curve, x, tested, Pen(INK, 1.3), label("pooled_curve")))
    return Chart([Plot(x, y, layers)], height=54)


def slope_chart(results: SeriesResults, fixed: FixedSlope) -> Chart:
    x, y = sn.axes(results, [fixed.curve])
    text = label("fixed_slope", m=fixed.curve.slope)
    layers = [*sn.tests(results), sn.curve_line(fixed.curve, x, fixed.stress_range, PENS[0], text)]
    if fixed.free_slope and (free := results.fits.get("power", {}).get(fixed.method)):
        text = label("free_slope", m=free.curve.slope)
        layers.append(sn.curve_line(free.curve, x, fixed.stress_range, PENS[2], text))
    return Chart([Plot(x, y, layers)], height=54)


def category_chart(results: SeriesResults, found: DetailCategory) -> Chart:
    """The tests as ranges, over the curves of the categories."""
    line, factor, reference = found.line, found.to_range, math.log10(REFERENCE_CYCLES)
    (lives, stresses), strength = sn.extent(results), found.characteristic[found.rule]
    x = sn.life_axis([*lives, 5.2, 7.2])
    y = sn.stress_axis(
        [*(stress * factor for stress in stresses), strength, 0.6 * min(strength, CATEGORIES[0])], "range"
    )
    at = np.union1d([x.low, x.high], np.clip([LG_KNEE, LG_CUT_OFF], x.low, x.high))
    layers: list[Layer] = []
    for category in CATEGORIES:
        stress = category_curve(category, line.curve.slope, at)
        if category == found.category:
            layers.append(Line(at, stress, Pen(ORANGE, 2.4), label("category"), str(category)))
        else:
            layers.insert(0, Line(at, stress, Pen(FAINT, 0.6), label("categories")))
    sloping = replace(x, high=max(LG_KNEE, float(line.curve.lg_life(line.stress_range[0]))))
    layers += [
        sn.curve_line(line.curve, sloping, line.stress_range, PENS[0], label("fixed_slope", m=line.curve.slope)),
        Points([reference], [strength], label("characteristic", value=strength), "D", RED, size=5.5),
        *_scaled(sn.tests(results), factor),
    ]
    return Chart([Plot(x, y, layers)], height=66)


def _steps(stress: Floats, cycles: Floats) -> tuple[Floats, Floats]:
    """lg of the cycles at or above each stress, as a stair. Where there are many steps, an even choice of them."""
    order = np.argsort(-stress, kind="stable")[: np.count_nonzero(stress)]
    stress, total = stress[order], np.log10(np.cumsum(cycles[order]))
    along = total - 4 * np.log10(stress)
    chosen = np.searchsorted(along, np.linspace(along[0], along[-1], _MOST_STEPS)).clip(max=len(along) - 1)
    chosen = np.unique(chosen) if len(along) > _MOST_STEPS else np.arange(len(along))
    return np.append(-99, np.repeat(total[chosen], 2)), np.append(np.repeat(stress[chosen], 2), stress[-1] / 1000)


def spectrum_chart(results: SeriesResults, found: SpectrumResult) -> Chart:
    """The cycles of a whole life by the elementary rule, beside the curves that they are read against."""
    series, curves, (stress, cycles) = results.input, found.curves, found.blocks
    median, design = curves.median, curves.design
    blocks = found.median.life_blocks["elementary"]
    lives, stresses = sn.extent(results, [median.line])
    lowest = max(float(stress.min()), _DEPTH * found.largest_stress)
    shown = [
        *stresses,
        found.largest_stress,
        lowest,
        *(one.limit * 0.8 for one in (median, design) if one and one.limit),
    ]
    y = sn.stress_axis(shown, series.conditions.stress_measure, unit=series.unit)
    layers: list[Layer] = []
    if 0 < blocks < math.inf:
        across, up = _steps(stress, cycles * blocks)
        lives = [*lives, across[1] - 0.3, min(across[-1], max(lives) + 4)]
        layers.append(Line(across.clip(min=min(lives) - 2), up, Pen(INK, 1.3), label("spectrum")))
    x = sn.life_axis([*lives, *([float(median.sloping(median.limit)) + 1] if median.limit else [])])
    upper = np.geomspace(y.high, median.limit or y.low, 2)
    layers.append(Line(median.sloping(upper), upper, PENS[0], label("median"), tested=curves.stress_range))
    for rule, pen in _BELOW_LIMIT.items() if median.limit else ():
        lower = np.array([upper[-1], upper[-1] if rule == "original" else y.low])
        reach = np.array([median.sloping(upper[-1]), x.high]) if rule == "original" else median.lg_life(lower, rule)
        layers.append(Line(reach, lower, pen, Message(f"term.damage_rule.{rule}")))
    if design:
        at = np.geomspace(y.high, design.limit or y.low, 24)
        reach = np.append(design.sloping(at), x.high if design.limit else np.nan)
        layers.append(Line(reach, np.append(at, at[-1]), Pen(ORANGE, 2.0), label("design_curve")))
    return Chart([Plot(x, y, [*layers, *sn.small_tests(results, GREY)])], height=62)


CHARTS = {
    "haigh": haigh_chart,
    "walker": walker_chart,
    "slope": slope_chart,
    "category": category_chart,
    "spectrum": spectrum_chart,
}
