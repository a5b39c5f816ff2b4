import math

import numpy as np
import pytest
from pytest import approx

from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.comparison.evidence import Evidence
from fatigue_report.study import Options, Series
from tests.analysis.comparison.made import compared, drawn, findings, of_sample, published, results_of
from tests.published import SIX, example

OTHER = published("other", m=9, C=28, method="life_on_stress", stress_range=(200, 350))


def logarithms(series):
    return np.log10([(one.stress, one.cycles) for one in series.specimens]).T


def test_the_common_form_is_life_on_stress_whatever_the_spec_asks(papers):
    for results, row in zip(papers.series[:7], papers.comparison.series, strict=False):
        slope, constant = np.polyfit(*logarithms(results.input), 1)
        assert results.method == "stress_on_life"
        assert row.curve.curve.parameters == approx({"m": -slope, "C": constant})
    # Table 1 of the paper on conjugate regressions.
    assert papers.comparison.series[7].curve.curve.parameters == approx({"m": 9.518724, "C": 31.212376}, abs=1e-5)


@pytest.mark.parametrize("given", [("centre_stress",), ("centre_cycles",), ("centre_stress", "centre_cycles")])
def test_a_turned_curve_is_the_regression_of_life_on_stress(given):
    x, y = logarithms(example(SIX[0]))
    k, b = np.polyfit(y, x, 1)
    centre = {"centre_stress": 10 ** x.mean(), "centre_cycles": 10 ** y.mean()}
    known = {"r2": np.corrcoef(x, y)[0, 1] ** 2} | {key: centre[key] for key in given}
    found = compared(published("a", m=-1 / k, C=-b / k, method="stress_on_life", **known), OTHER)
    common, (slope, constant) = found.series[0].curve, np.polyfit(x, y, 1)
    assert (common.origin, common.direction) == ("turned", "life_on_stress")
    assert common.curve.parameters == approx({"m": -slope, "C": constant})
    assert "centre_off_curve" not in findings(found)


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({}, "direction_unknown"),
        ({"r2": 0.8, "centre_stress": 285}, "direction_unknown"),
        ({"method": "stress_on_life", "r2": 0.8}, "direction_not_turned"),
        ({"method": "stress_on_life", "r2": 0.8, "centre_stress": 285, "centre_cycles": 2e6}, "centre_off_curve"),
    ],
)
def test_a_doubtful_direction_is_a_warning(keys, code):
    finding = findings(compared(published("a", m=18.08, C=49.76, **keys), OTHER))[code]
    assert (finding.severity, finding.values["series"]) == ("warning", ["a"])


def test_another_equation_is_converted_with_its_error():
    series = published("a", model="exponential", K=36.3, C=13.24, stress_range=(250, 320))
    common = compared(series, OTHER).series[0].curve
    x = np.linspace(math.log10(250), math.log10(320), 100_001)
    y = 13.24 - 10**x / 36.3
    line = np.polyfit(x, y, 1)
    assert common.origin == "converted"
    assert common.curve.parameters == approx({"m": -line[0], "C": line[1]}, rel=1e-6)
    assert common.converted.max_error_percent == approx(100 * (10 ** (np.polyval(line, x) - y).max() - 1), rel=1e-3)


@pytest.mark.parametrize("options", [Options(), Options(method="stress_on_life")])
def test_beside_a_plateau_the_curve_is_the_finite_life_branch(options):
    rng = np.random.default_rng(5)
    stress = np.repeat([340.0, 310, 280, 255, 245, 235], 8)
    cycles = 10 ** (5.5 - 9 * np.log10(stress / 275) + 0.15 * rng.normal(size=48))
    cycles[stress < 248 * 10 ** (0.015 * rng.normal(size=48))] = np.inf
    base = np.where(np.arange(48) % 8 == 0, 3e5, 1e7)
    series = of_sample("a", Sample.of(stress, np.minimum(cycles, base), cycles < base), options=options)
    results = results_of(series, OTHER)
    common, own = results.comparison.series[0].curve, results.series[0]
    assert common.fitting == "bilinear"
    assert common.curve.slope == approx(9, abs=1)
    assert own.fits["power"]["likelihood"].curve.slope > 12
    assert Evidence.of(common.rows).curve.parameters == approx(own.models["bilinear"].curve.parameters, rel=1e-4)


def test_values_follow_the_curve_and_mark_extrapolation_and_the_horizontal_branch():
    asked = {"options": Options(at_cycles=(1e4, 1e6, 1e8), at_stresses=(400, 250, 140))}
    first = published("a", 150, m=10, C=30, stress_range=(200, 320)).model_copy(update=asked)
    second = published("b", m=10, C=31, stress_range=(200, 400))
    row, stronger = compared(first, second).series
    assert [(one.stress, one.extrapolated, one.at_limit) for one in row.strengths] == [
        (approx(10**2.6), True, False),
        (approx(10**2.4), False, False),
        (approx(10**2.2), True, False),
    ]
    assert [one.cycles for one in row.lives] == approx([1e30 / 400**10, 1e30 / 250**10, math.inf])
    assert [one.ratio for one in stronger.lives] == [approx(10), approx(10), None]
    assert stronger.strength.ratio == approx(10**0.1)
    beyond = compared(first.model_copy(update={"endurance_limit": 190}), second).series[0].strengths[-1]
    assert (beyond.stress, beyond.at_limit) == (190, True)


def test_a_given_limit_above_a_failure_gives_no_horizontal_branch():
    found = compared(drawn("a", 1, {"endurance_limit": 250}), OTHER)
    assert found.series[0].curve.horizontal_branch is None
    assert findings(found)["no_horizontal_branch"].values["series"] == ["a"]


def test_a_limit_alone_is_compared_as_a_limit():
    found = compared(Series(id="a", endurance_limit=200), Series(id="b", endurance_limit=250))
    assert (found.lead, found.limit_lead.first, found.limit_lead.verdict) == (None, "b", "untested")
    assert found.series[1].limit_ratio == 1.25
