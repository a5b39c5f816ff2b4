"""The papers' tables. Tolerances are their printed digits, or the effect of their rounding lg σ to three."""

import math

import pytest
from pytest import approx

from fatigue_report.study import Options, PublishedCurve, Series
from tests import published
from tests.published import SIX, example, results_of


@pytest.mark.parametrize("name", SIX)
def test_the_odesa_curves_are_regressions_of_stress_on_life(name):
    fits = {model: fit["stress_on_life"] for model, fit in published.refitted(name)["fits"].items()}
    m, c, k, c_k, m_w, c_w = published.CURVES[name]
    assert fits["power"]["m"] == approx(m, abs=0.02)
    assert fits["power"]["C"] == approx(c, abs=0.1)
    assert (fits["exponential"]["K"], fits["exponential"]["C"]) == approx((k, c_k), abs=0.01)
    assert (fits["weibull"]["m"], fits["weibull"]["C"]) == approx((m_w, c_w), abs=0.01)


@pytest.mark.parametrize(("name", "knees"), [(SIX[0], (6.40, 6.35)), (SIX[1], (6.56, 6.52)), (SIX[2], (6.58, 6.44))])
def test_knees_are_the_published_ones(name, knees):
    fits = published.refitted(name)["fits"]
    assert [fits[model]["stress_on_life"]["lg_knee"] for model in ("power", "exponential")] == approx(knees, abs=0.012)


@pytest.mark.parametrize("name", SIX)
def test_fracture_stresses_and_damage_sums_are_the_published_ones(name):
    ramp = published.ramp_from_published(name)
    _, measured, exponential, power, weibull, power_sum, weibull_sum = published.RAMPS[name]
    assert ramp["exponential"]["fracture_stress"] == approx(exponential, abs=0.05)
    assert (ramp["power"]["fracture_stress"], ramp["weibull"]["fracture_stress"]) == approx((power, weibull), abs=0.01)
    assert (ramp["power"]["damage_sum"], ramp["weibull"]["damage_sum"]) == approx((power_sum, weibull_sum), abs=0.001)
    assert ramp["power"]["error_percent"] == approx(100 * (power / measured - 1), abs=0.01)


@pytest.mark.parametrize("name", SIX)
def test_conversions_are_the_published_ones(name):
    found = published.converted(name)["conversions"]["power_to_weibull"]
    *parameters, r2 = published.CONVERSIONS[name][3:]
    assert [found[method][key] for method in ("integral", "discrete") for key in "mC"] == approx(parameters, abs=1.5e-4)
    assert found["discrete"]["r2"] == approx(r2, abs=1e-6)


def test_the_equal_area_conversion_and_the_convergence_table_are_the_published_ones():
    results = published.converted(SIX[0])
    equal_area = results["conversions"]["power_to_weibull"]["equal_area"]
    assert (equal_area["m"], equal_area["C"]) == approx((1.1202, 6.9038), abs=0.001)
    assert {row["steps"]: row["m"] for row in results["conversion_convergence"]} == approx(
        {10: 0.6536, 20: 0.6368, 50: 0.6262, 100: 0.6226, 1000: 0.6193, 3700: 0.6190}, abs=1.5e-4
    )


def test_the_conjugate_lines_of_30khgsa_are_the_published_ones():
    results = results_of(example("steel-30khgsa"))
    fits, conjugate = results["fits"]["power"], results["conjugate"]
    assert (fits["life_on_stress"]["m"], fits["life_on_stress"]["C"]) == approx((9.518724, 31.212376), abs=1e-5)
    assert fits["life_on_stress"]["s_lg_life"] == approx(0.249109 * (84 / 82) ** 0.5, abs=1e-5)
    assert fits["stress_on_life"]["m"] == approx(1 / 0.063877, abs=2e-4)
    assert fits["level_means"]["m"] == approx(1 / 0.103594, abs=5e-4)
    assert conjugate["crossing"] == approx({"stress": 521.72, "cycles": 221719}, rel=2e-5)
    # From the lines of its table 1. Its table 2 prints 131.4 %, from knees that are about 0.1 % off those lines.
    knees = 31.212376 - 9.518724 * math.log10(455), (3.058912 - math.log10(455)) / 0.063877
    assert conjugate["knee_cycles"]["stress_on_life"]["difference_percent"] == approx(
        100 * (10 ** (knees[1] - knees[0]) - 1), abs=0.1
    )
    at_base = conjugate["strengths"][1]["stress"]
    assert [line["value"] for line in at_base.values()] == approx([455.9, 480.7, 456.8], abs=0.1)
    assert at_base["stress_on_life"]["difference"] == approx(24.8, abs=0.1)


def test_the_shifted_curve_of_18kh2n4va_is_the_published_one():
    fits = results_of(example("steel-18kh2n4va", shift=125))["fits"]
    shifted, plain = fits["weibull_shifted"]["stress_on_life"], fits["weibull"]["stress_on_life"]
    assert (shifted["m"], shifted["C"], plain["m"], plain["C"]) == approx((3.8, 13.6, 1.3, 7.7), abs=0.05)
    assert (shifted["r2"] ** 0.5, plain["r2"] ** 0.5) == approx((0.9497, 0.9284), abs=1e-4)


def test_individual_limits_of_18kh2n4va_are_the_published_ones():
    curves = (
        PublishedCurve(model="weibull", m=1.3, C=7.7),
        PublishedCurve(model="weibull_shifted", m=3.8, C=13.6, A=125),
    )
    series = example("steel-18kh2n4va", curves=curves, options=Options(method="published"))
    plain, shifted = results_of(series)["individual_limits"].values()
    assert (plain["values"][0], plain["values"][-1], plain["mean"]) == approx((140.4, 201.0, 198.4), abs=0.3)
    assert plain["errors_percent"][0] == approx(-29.8, abs=0.2)
    assert (plain["sd"], shifted["sd"]) == approx((19.9, 12.7), abs=0.05)


@pytest.mark.parametrize(
    ("limit", "knees", "weibull"),
    [
        (50, (226000, 478468, 48883417), (1.35, 7.99)),
        (200, (4285000, 1766794, 6182836), (0.99, 6.79)),
        (500, (3162000, 3717295, 2418091), (0.81, 6.18)),
    ],
)
def test_curves_predicted_from_the_limit_are_the_published_ones(limit, knees, weibull):
    predicted = results_of(Series(id="planned", endurance_limit=limit))["predicted"]
    assert 10 ** predicted["power_linear"]["lg_knee"] == approx(knees[0], rel=0.005)
    assert [10 ** predicted[key]["lg_knee"] for key in ("power", "exponential")] == approx(knees[1:], rel=1e-5)
    assert (predicted["weibull"]["m"], predicted["weibull"]["C"]) == approx(weibull, abs=0.006)
