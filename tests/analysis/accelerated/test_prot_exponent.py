import numpy as np
import pytest
from scipy import stats

from benchmarks import simulated
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.study import Ramp, Series

RATES = np.array([2e-5, 1e-4, 5e-4])


def ramps(m, C, spread):
    """Linear damage on (σ − 250)^m·N = 10^C."""
    middle = 250 + (RATES * (m + 1) * 10**C) ** (1 / (m + 1))
    pairs = zip(RATES, middle, strict=True)
    return tuple(
        Ramp(rate=rate, fracture_stress=tuple(at + spread * np.array([-1, -0.3, 0.3, 1]))) for rate, at in pairs
    )


def test_without_a_curve_the_interval_covers_the_usual_slopes():
    tests = ramps(2, 8.5, 8)
    results = analyze_series(Series(id="a", ramps=tests))
    rates, stresses = np.repeat(RATES, 4), np.concatenate([one.fracture_stress for one in tests])
    steep, flat = (stats.linregress(rates**exponent, stresses) for exponent in (1 / 4, 1 / 2))
    limit, t = results.endurance_limit, stats.t.ppf(0.975, 10)
    assert limit.value == pytest.approx(flat.intercept)
    assert limit.interval.lower == pytest.approx(steep.intercept - t * steep.intercept_stderr)
    assert limit.interval.upper == pytest.approx(flat.intercept + t * flat.intercept_stderr)
    assert "prot_exponent_unknown" in {one.code for one in results.findings if one.severity == "warning"}


@pytest.mark.parametrize(("m", "C"), [(0.6, 6.2), (2, 8.5), (5, 14)])
def test_precise_tests_show_their_own_slope_even_beyond_the_usual_ones(m, C):
    limit = analyze_series(Series(id="a", ramps=ramps(m, C, 0.05))).endurance_limit
    # The interval also holds the estimate, which is by the exponent ½.
    assert min(245, limit.value - 5) < limit.interval.lower < 250 < limit.interval.upper


def test_the_series_own_lives_give_the_exponent():
    stress = np.repeat([275.0, 300, 330], 3)
    lives = Sample.of(stress, 10 ** (8.5 + np.tile([-0.05, 0, 0.05], 3)) / (stress - 250) ** 2)
    results = analyze_series(Series(id="a", ramps=ramps(2, 8.5, 2), specimens=simulated.specimens(lives)))
    assert results.accelerated_limits.prot["weibull"].exponent == pytest.approx(1 / 3)
    assert results.endurance_limit.value == pytest.approx(250)
