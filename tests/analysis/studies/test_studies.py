import math
import random
from itertools import permutations

import numpy as np
import pytest
from pytest import approx
from scipy import integrate

from fatigue_report.analysis.basis.equations import Curve, Exponential, Power, Weibull
from fatigue_report.analysis.studies.base_advice import advise_test_base
from fatigue_report.analysis.studies.composite import composite_curve
from fatigue_report.analysis.studies.conversion import convert
from fatigue_report.study import PublishedCurve, Series
from tests.published import SIX, example, results_of

POWER = Curve(Power(), 18.1159, 49.8496)
CURVES = [POWER, Curve(Exponential(), 1 / 36.303, 13.2364), Curve(Weibull(250), 2.1137, 8.5872)]


def codes(results):
    return [finding["code"] for finding in results["findings"]]


@pytest.mark.parametrize(("source", "target"), list(permutations(CURVES, 2)))
def test_a_conversion_solves_the_normal_equations_of_the_integral(source, target):
    model = target.model
    found = convert(source, model, endurance_limit=250, upper_stress=310)
    low, high = float(model.x(251)), float(model.x(310))

    def error(x):
        return found.curve.C - found.curve.slope * x - float(source.lg_life(model.stress(x)))

    for weight in (lambda x: 1, lambda x: (x - low) / (high - low)):
        assert integrate.quad(lambda x, w=weight: error(x) * w(x), low, high)[0] / (high - low) == approx(0, abs=1e-9)
    worst = max((error(x) for x in np.linspace(low, high, 500)), key=abs)
    assert found.max_error_percent == approx(100 * (10**worst - 1), rel=1e-3)


def test_the_knee_conversion_keeps_the_knee_and_the_upper_point():
    found = convert(POWER, Weibull(250), endurance_limit=250, method="knee").curve
    assert approx(49.8496 - 18.1159 * math.log10(250)) == found.C
    assert found.life(10 ** ((49.8496 - 5) / 18.1159)) == approx(1e5)


@pytest.mark.parametrize(("m_w", "c_w", "count"), [(2.1137, 8.5872, 2), (2.1137, 9.5, 0), (19, 38, 1)])
def test_the_composite_curve_has_two_crossings_one_or_none(m_w, c_w, count):
    composite = composite_curve(POWER, Curve(Weibull(250), m_w, c_w))
    assert len(composite.crossings) == count
    for point in composite.crossings:
        assert math.log10(point.cycles) == approx(c_w - m_w * math.log10(point.stress - 250))


def test_the_joined_curve_is_the_power_curve_above_the_join_and_the_weibull_curve_below():
    composite = composite_curve(POWER, CURVES[2])
    assert composite.life(285) == approx(10**49.8496 / 285**18.1159)
    assert composite.life(260) == approx(10**8.5872 / 10**2.1137)
    assert composite.life(250) == math.inf


@pytest.mark.parametrize(("strength", "base"), [(None, 1e7), (600, 1e7), (942, 2e7), (1300, 4e7), (1800, 1e8)])
def test_the_test_base_rises_with_tensile_strength(strength, base):
    assert advise_test_base(tensile_strength=strength, lg_knee=6.3).cycles == base


def test_the_test_base_is_never_short_of_the_knee():
    assert advise_test_base(lg_knee=7.69).cycles == 5e7


def test_a_knee_beyond_the_base_is_a_finding():
    assert "knee_beyond_base" in codes(results_of(example(SIX[0], test_base=1e6)))


def test_an_upper_stress_under_the_limit_stops_only_the_conversions():
    curve = PublishedCurve(model="power", m=16.26, C=45.28)
    results = results_of(Series(id="a", endurance_limit=250, upper_stress=250.5, curves=(curve,)))
    assert codes(results).count("upper_stress_too_low") == 1
    assert "conversions" not in results
    assert "predicted" in results


def test_a_limit_outside_the_correlations_range_gives_no_prediction():
    results = results_of(Series(id="a", endurance_limit=1200))
    assert "predicted" not in results
    assert "prediction_range" in codes(results)


def test_without_a_limit_what_needs_it_is_left_out():
    results = results_of(example(SIX[0], endurance_limit=None, ramps=()))
    assert "no_endurance_limit" in codes(results)
    assert "weibull" not in results["fits"]
    assert "lg_knee" not in results["fits"]["power"]["life_on_stress"]


def test_steel_45_prefers_semi_log_coordinates():
    series = example(SIX[0])
    stress, y = np.array([(one.stress, math.log10(one.cycles)) for one in series.specimens]).T
    scatter = [(np.polyfit(x, y, 1, full=True)[1][0] / 13) ** 0.5 for x in (np.log10(stress), stress)]
    found = results_of(series)["coordinates"]
    assert (found["log_log"], found["semi_log"], found["preferred"]) == (*map(approx, scatter), "semi_log")


@pytest.mark.parametrize("name", [SIX[1], "steel-18kh2n4va"])
def test_the_order_of_rows_does_not_matter(name):
    series = example(name)
    order = list(range(len(series.specimens)))
    random.Random(3).shuffle(order)
    straight = results_of(series)
    shuffled = results_of(example(name, specimens=tuple(series.specimens[index] for index in order)))
    limits, shuffled_limits = straight.pop("individual_limits"), shuffled.pop("individual_limits")
    assert shuffled == straight
    assert shuffled_limits["weibull"]["values"] == [limits["weibull"]["values"][index] for index in order]
