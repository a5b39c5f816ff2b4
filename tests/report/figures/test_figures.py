"""What the figures show, where their texts stand, and that neither hangs on a last digit."""

import io
import re
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import fatigue_report
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.report.charts import curve, limit, studies
from fatigue_report.report.charts.chart import Axis, Band, Chart, Line, Plot, Points
from fatigue_report.report.comparison.charts import common_axes, panels
from fatigue_report.report.comparison.view import ComparisonView
from fatigue_report.report.figures.canvas import text_width
from fatigue_report.report.figures.drawing import draw
from fatigue_report.report.view import SeriesView
from fatigue_report.report.words import Words
from tests.analysis.comparison.made import drawn
from tests.published import INPUTS

ENGLISH = Words(("en",))
SQUARE = Axis("x", 0, 1), Axis("y", 0, 1)
NUMBER = re.compile(r"(?<![\w#.])(-?\d+(?:\.\d+)?)")


def view_of(series):
    return SeriesView(analyze_series(series), None, True)


@cache
def example(name):
    return view_of(fatigue_report.load(INPUTS / f"{name}.toml").series[0])


def texts(chart, words=ENGLISH):
    """Each upright text with its place."""
    found = re.findall(r'<text[^>]* x="([-\d.]+)" y="([-\d.]+)"[^>]*>([^<]*)<', draw(chart, words).decode())
    return [(text, float(x), float(y)) for x, y, text in found]


def labelled(chart, key):
    return next(one for one in chart.plots[0].layers if getattr(one.label, "key", None) == f"chart.{key}")


def charts_of(view):
    design = view.results.design
    every = [curve.headline_chart(view), curve.band_chart(view, design), curve.probability_chart(view, design)]
    return [*every, curve.models_chart(view), curve.limit_models_chart(view)]


def assert_alike(first, second):
    """As `verify` compares them: the same elements, with coordinates within 0.05 pt."""
    one, other = (NUMBER.split(re.sub(r"\b[mp][0-9a-f]{10}\b", "", draw(c, ENGLISH).decode())) for c in (first, second))
    assert one[::2] == other[::2]
    assert np.array(one[1::2], dtype=float) == pytest.approx(np.array(other[1::2], dtype=float), abs=0.05)


def shaken(chart, rng):
    def shake(values):
        return np.asarray(values, dtype=float) * (1 + 1e-7 * rng.normal(size=np.shape(values)))

    def layer(one):
        names = ("left", "right", "y") if isinstance(one, Band) else ("x", "y")
        return replace(one, **{name: shake(getattr(one, name)) for name in names})

    return replace(chart, plots=[replace(plot, layers=list(map(layer, plot.layers))) for plot in chart.plots])


@pytest.mark.parametrize("name", ["simulated-final", "steel-45-type-1"])
def test_no_choice_of_a_figure_hangs_on_a_last_digit(name):
    view, rng = example(name), np.random.default_rng(1)
    lives = [
        one.model_copy(update={"cycles": one.cycles * (1 + 1e-9 * rng.normal())}) if one.outcome == "failure" else one
        for one in view.input.specimens
    ]
    other = view_of(view.input.model_copy(update={"specimens": tuple(lives)}))
    for first, second in zip(charts_of(view), charts_of(other), strict=True):
        assert_alike(first, shaken(second, rng))


def test_parallel_lines_are_tagged_alike_though_every_place_is_as_good():
    chart = Chart([Plot(*SQUARE, [Line([0, 1], [at, at], tag=str(at)) for at in (0.3, 0.5, 0.52)])])
    for seed in range(5):
        assert_alike(chart, shaken(chart, np.random.default_rng(seed)))


def test_coincident_lines_share_a_tag_and_a_crowded_one_gets_a_leader():
    lines = [Line([0, 1], [at, at], tag=tag) for at, tag in ((0.2, "a"), (0.201, "b"), (0.6, "c"), (0.625, "d"))]
    found = {text: y for text, _, y in texts(Chart([Plot(*SQUARE, lines)]))}
    assert "a, b" in found and "a" not in found
    on_line, per_unit = found["a, b"], found["0.0"] - found["1.0"]
    for tag in "cd":
        assert all(abs(found[tag] - on_line + (at - 0.2) * per_unit) > 5.25 for at in (0.6, 0.625))


def test_run_outs_too_close_for_a_count_each_share_one():
    points = Points([0.8] * 10, [0.5, 0.5, 0.525, 0.55, 0.55, 0.55, 0.9, 0.9, 0.2, 0.225], arrows="right")
    assert sorted(text for text, _, _ in texts(Chart([Plot(*SQUARE, [points])])) if "×" in text) == ["×2", "×6"]


def test_counts_of_run_outs_stand_clear_of_each_other_and_of_a_curve():
    points = Points([0.8] * 8, np.repeat([0.5, 0.55, 0.6, 0.9], 2), arrows="right")
    chart = Chart([Plot(*SQUARE, [points, Line([0, 1], [0.9, 0.9])])])
    counts = [(x, y) for text, x, y in texts(chart) if text == "×2"]
    assert len(counts) == 4
    assert all(abs(a[0] - b[0]) > text_width("×2") or abs(a[1] - b[1]) > 7 for a, b in combinations(counts, 2))
    ticks = {text: y for text, _, y in texts(chart)}
    assert abs(min(y for _, y in counts) - (ticks["1.0"] + ticks["0.8"]) / 2) > 4


def test_the_tolerance_bound_has_no_shelf_and_gives_the_limit_no_second_bound():
    view = example("simulated-final")
    chart = curve.band_chart(view, view.results.design)
    bound = labelled(chart, "lower")
    slopes = np.diff(bound.x) / np.diff(np.log10(bound.y))
    assert slopes.min() / slopes.max() < 2
    assert min(bound.y) > labelled(chart, "limit").y[0]


def test_the_axis_of_rates_ends_near_the_tests():
    view = example("simulated-accelerated")
    x = limit.ramp_chart(view, view.limit).plots[0].x
    assert 10 < x.low < 20 and 400 < x.high < 800


def test_a_series_in_kilonewtons_has_no_megapascals_on_any_figure():
    view = view_of(drawn("part", 1, {"unit": "kN", "endurance_limit": 230}))
    checks = view.results.diagnostics
    for chart in (*charts_of(view), studies.diagnostics_chart(view, checks.residuals, checks.probability_plot)):
        svg = draw(chart, Words(("uk", "en"))).decode()
        assert "kN" in svg and "кН" in svg
        assert not re.search("MPa|МПа|σ", svg)


def test_series_in_different_units_never_share_an_axis():
    views = [view_of(drawn(name, 1, {"unit": unit})) for name, unit in (("a", None), ("b", "kN"), ("c", None))]
    tags = {
        plot.y.unit: [one.tag for one in plot.layers if isinstance(one, Line)]
        for plot in curve.series_chart(views).plots
    }
    assert tags == {None: ["1", "3"], "kN": ["2"]}


def test_a_phone_s_figure_keeps_its_legend_whole_at_a_readable_size():
    view = example("simulated-final")
    chart = curve.band_chart(view, view.results.design).for_phone()
    width = float(re.search(r'width="([\d.]+)pt"', draw(chart, ENGLISH).decode())[1])
    assert 9 * 366 / width > 11
    found = texts(chart, Words(("uk",)))
    assert not any(text.endswith("…") for text, _, _ in found)
    assert all(x + text_width(text) < width for text, x, _ in found if "межа" in text)


@pytest.mark.parametrize("dpi", [300, 600])
def test_a_png_shows_every_dot(dpi):
    dots = Points(np.linspace(0.05, 0.95, 17), np.linspace(0.05, 0.95, 17), colour="#ff0000")
    pixels = np.asarray(Image.open(io.BytesIO(draw(Chart([Plot(*SQUARE, [dots])]), ENGLISH, "png", dpi))))
    assert ndimage.label((pixels[..., 0] > 250) & (pixels[..., 1] < 5))[1] == 17


def test_no_choice_of_a_comparison_s_figures_hangs_on_a_last_digit(papers):
    view, rng = ComparisonView.of(papers), np.random.default_rng(2)
    for chart in (common_axes(view), common_axes(view).for_phone(), *panels(view, named=True)):
        assert_alike(chart, shaken(chart, rng))
