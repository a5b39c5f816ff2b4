import math

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import integrate

from fatigue_report.analysis.accelerated.locati import locati
from fatigue_report.analysis.accelerated.prot import prot
from fatigue_report.analysis.accelerated.ramp import damage_sum, fracture_stress, limit_from_fracture
from fatigue_report.analysis.basis.equations import Curve, Exponential, Power, Weibull
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.smirnov import smirnov
from fatigue_report.study import ExcludedFracture, LoadStep, LocatiTest, PublishedCurve, Ramp, Series
from tests.published import results_of

LIMIT = 2000.0


def curves(m):
    """Each with its lg N written out apart from the code under test. At m = 100, σ^(m+1) is beyond a float."""
    c, k = 6.3 + m * math.log10(LIMIT), LIMIT * math.log(10) / m
    return [
        (Curve(Power(), m, c), lambda stress: c - m * math.log10(stress)),
        (Curve(Exponential(), 1 / k, 6.3 + LIMIT / k), lambda stress: 6.3 + (LIMIT - stress) / k),
        (Curve(Weibull(LIMIT), m, 5 + 2.5 * m), lambda stress: 5 + 2.5 * m - m * math.log10(stress - LIMIT)),
    ]


@pytest.mark.parametrize("m", [1.5, 8, 30, 100])
@pytest.mark.parametrize("seed", range(3))
def test_closed_formulas_agree_with_numerical_integration(seed, m):
    rng = np.random.default_rng(seed)
    loading = {"rate": 10 ** rng.uniform(-4, -2), "endurance_limit": LIMIT, "start_stress": rng.uniform(1900, 2050)}
    start = max(LIMIT, loading["start_stress"])
    for curve, lg_life in curves(m):

        def damage(upto, lg_life=lg_life):
            return integrate.quad(lambda stress: 10 ** -lg_life(stress), start, upto, epsabs=0)[0] / loading["rate"]

        broke = fracture_stress(curve, **loading)
        assert damage(broke) == approx(1, rel=1e-7)
        assert damage_sum(curve, 1.01 * broke, **loading) == approx(damage(1.01 * broke), rel=1e-7)
        assert damage_sum(curve, start - 1, **loading) == 0


@pytest.mark.parametrize("m", [1.5, 8, 100])
def test_a_fracture_stress_gives_back_the_limit(m):
    for curve, _ in curves(m):
        broke = fracture_stress(curve, rate=1e-4, endurance_limit=LIMIT)
        assert limit_from_fracture(curve, broke, rate=1e-4) == approx(LIMIT)


def test_a_fracture_too_early_for_the_curve_gives_no_limit():
    with pytest.raises(Unsupported, match="no_limit_from_fracture"):
        limit_from_fracture(Curve(Power(), 6.64, 20.94), 206.3, rate=1e-4)


@pytest.mark.parametrize("seed", range(5))
def test_prot_recovers_a_known_limit(seed):
    rng = np.random.default_rng(seed)
    limit, m, c = rng.uniform(100, 600), rng.uniform(0.8, 3), rng.uniform(7, 10)
    rates = np.array([2e-5, 5e-5, 1e-4, 4e-4])
    stresses = limit + (rates * (m + 1) * 10**c) ** (1 / (m + 1))
    assert prot(rates, stresses, exponent=1 / (m + 1)).endurance_limit == approx(limit)


def test_prots_interval_agrees_with_statsmodels():
    rates = np.repeat([2e-5, 1e-4, 4e-4], 3)
    stresses = 250 + 4000 * rates**0.5 + np.random.default_rng(1).normal(0, 4, 9)
    found, line = prot(rates, stresses), sm.OLS(stresses, sm.add_constant(rates**0.5)).fit()
    assert (found.interval.lower, found.interval.upper) == approx(line.conf_int(0.05)[0])
    assert found.lower_bound == approx(line.conf_int(0.1)[0][0])


@pytest.mark.parametrize("seed", range(8))
def test_locati_recovers_a_known_limit(seed):
    rng = np.random.default_rng(seed)
    limit, m, knee = rng.uniform(150, 500), rng.uniform(5, 25), 10 ** rng.uniform(6, 6.6)
    steps, damage, stress = [], 0, limit * rng.uniform(0.8, 1.05)
    while damage < 1 - 1e-12:
        life = knee * (limit / stress) ** m if stress > limit else math.inf
        steps.append((stress, min(1e5, (1 - damage) * life)))
        damage, stress = damage + steps[-1][1] / life, stress + 0.05 * limit
    found = locati(steps, m=m, knee_cycles=knee)
    assert (found.endurance_limit, sum(found.damages), found.at_step) == (approx(limit), approx(1), False)


def test_locati_stops_at_a_step_where_the_sum_jumps_past_one():
    # Just above 200 MPa the sum is 0.61; just below, the first step adds 0.5.
    found = locati([(200, 5e5), (250, 2e5)], m=5, knee_cycles=1e6)
    assert (found.endurance_limit, found.at_step) == (200, True)


def test_smirnov_flags_the_published_error_only_among_absolute_values():
    errors = [-2.123, -3.121, 4.710, -5.442, 2.697, -11.146]
    signed, absolute = smirnov(errors), smirnov(np.abs(errors))
    assert signed.critical == approx(1.822, abs=5e-4)
    assert (signed.u, signed.outlier, absolute.outlier) == (approx(1.53, abs=0.01), False, True)


def test_without_a_limit_prots_estimate_is_used_and_marked():
    ramps = tuple(Ramp(rate=rate, fracture_stress=(250 + 4000 * rate**0.5,)) for rate in (2e-5, 1e-4, 4e-4))
    limit = results_of(Series(id="a", ramps=ramps))["endurance_limit"]
    assert (limit["value"], limit["origin"]) == (approx(250), "prot")


def test_a_published_weibull_curve_gives_the_limit_that_the_paper_started_from():
    curve = PublishedCurve(model="weibull", m=2.1137, C=8.5872)
    results = results_of(Series(id="a", curves=(curve,), ramps=(Ramp(rate=1e-4, fracture_stress=(292.82,)),)))
    assert results["accelerated_limits"]["from_curve"]["weibull"]["mean"] == approx(250, abs=0.01)


def test_an_excluded_fracture_stress_is_not_in_the_mean():
    ramp = Ramp(rate=1e-4, fracture_stress=(290, 300), excluded=(ExcludedFracture(fracture_stress=220, reason="grip"),))
    assert results_of(Series(id="a", endurance_limit=250, ramps=(ramp,)))["ramps"][0]["measured_mean"] == 295


def test_a_locati_test_without_a_curve_gives_a_reason():
    test = LocatiTest(steps=(LoadStep(stress=250, cycles=1e5), LoadStep(stress=270, cycles=4e4)))
    assert "locati_needs_curve" in [one["code"] for one in results_of(Series(id="a", locati=(test,)))["findings"]]
