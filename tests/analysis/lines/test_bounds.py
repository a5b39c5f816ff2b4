"""The bounds about a straight line: exact, simulated and approximate."""

import math

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from benchmarks import bounds as simulation
from benchmarks.simulated import LINE, LINE_PLANS
from fatigue_report.analysis.basis.equations import Power
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.lines.bootstrap_bounds import likelihood_bounds
from fatigue_report.analysis.lines.exact_bounds import exact_bounds, tolerance_factor
from fatigue_report.analysis.lines.likelihood import censored_line

AT = np.array([240.0, 300, 350])


def complete(stress=LINE_PLANS[12], seed=1):
    return LINE.test(stress, math.inf, np.random.default_rng(seed))


def by_statsmodels(sample):
    """The scatter, and the median with its standard error at AT."""
    fit = sm.OLS(sample.lg_cycles, sm.add_constant(np.log10(sample.stress))).fit()
    prediction = fit.get_prediction(sm.add_constant(np.log10(AT)))
    return math.sqrt(fit.scale), prediction.predicted_mean, prediction.se_mean


@pytest.mark.parametrize(("count", "survival", "tabled"), [(10, 0.9, 2.355), (20, 0.95, 2.396), (5, 0.99, 5.741)])
def test_tolerance_factors_of_one_sample_are_the_tabled_ones(count, survival, tabled):
    assert tolerance_factor(count - 1, 1 / count, survival, 0.95) == pytest.approx(tabled, abs=5e-4)


def test_exact_band_and_tolerance_bound():
    sample = complete()
    s, median, error = by_statsmodels(sample)
    line, half = exact_bounds(sample.sums(), Power()), math.sqrt(2 * stats.f.ppf(0.95, 2, 10)) * error
    assert np.array(line.band(AT)) == pytest.approx(np.array([median - half, median + half]))
    assert line.lower_bound(AT, 0.5) == pytest.approx(median - stats.t.ppf(0.95, 10) * error)
    factor = stats.nct.ppf(0.95, 10, stats.norm.ppf(0.9) * s / error)
    assert line.lower_bound(AT, 0.9) == pytest.approx(median - factor * error)
    assert line.quantile(AT, 0.1) == pytest.approx(stats.norm.ppf(0.1, median, s))


def test_the_simulation_finds_the_exact_bounds_when_nothing_ran_out():
    sample = complete()
    s, median, error = by_statsmodels(sample)
    line = likelihood_bounds(censored_line(sample, Power()))
    margin = stats.nct.ppf(0.95, 10, stats.norm.ppf(0.9) * s / error) * error
    # The simulation's own error: about two standard errors of a 95 % quantile from 2000 draws.
    assert median - line.lower_bound(AT, 0.9) == pytest.approx(margin, rel=0.04)
    assert line.band(AT)[1] - median == pytest.approx(math.sqrt(2 * stats.f.ppf(0.95, 2, 10)) * error, rel=0.04)


def test_a_large_sample_is_not_simulated_and_its_bound_is_near_the_exact_one():
    sample = complete(np.repeat([260, 300, 350], 2000))
    s, median, error = by_statsmodels(sample)
    line = likelihood_bounds(censored_line(sample, Power()))
    assert line.simulation is None
    margin = stats.nct.ppf(0.95, 5998, stats.norm.ppf(0.9) * s / error) * error
    assert median - line.lower_bound(AT, 0.9) == pytest.approx(margin, rel=2e-3)


def test_strengths_invert_the_lives():
    line, lives = exact_bounds(complete().sums(), Power()), np.array([4.0, 5.5, 7])
    assert line.lower_bound(line.lower_strength(lives, 0.9), 0.9) == pytest.approx(lives)
    assert line.quantile(line.strength(lives, 0.1), 0.1) == pytest.approx(lives)


def test_the_bound_with_runouts_holds_as_often_as_it_says_and_the_wald_bound_does_not():
    runs, (*simulated, wald) = simulation.shares(simulation.line_trial(12, 0.2), 120, seed=1)
    least = stats.binom.ppf(0.001, runs, 0.95) / runs
    assert min(simulated) >= least > wald


def test_the_simulated_bound_is_that_of_version_0_1_0():
    """It changes with the random stream, which stored reports are verified against."""
    stress, cycles = np.repeat([280, 320, 380], 3), [2e6, 3e6, 3e6, 7e5, 9e5, 1.3e6, 1.6e5, 2.2e5, 3e5]
    line = censored_line(Sample.of(stress, cycles, np.array(cycles) < 3e6), Power())
    assert likelihood_bounds(line).lower_bound([320], 0.9)[0] == pytest.approx(5.6106804, abs=1e-6)
