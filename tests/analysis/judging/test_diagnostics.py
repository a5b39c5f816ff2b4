import math
from pathlib import Path

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats
from statsmodels.stats import diagnostic

import fatigue_report
from benchmarks.simulated import LINE, LINE_PLANS, specimens
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.judging.diagnostics import Residuals, anderson_darling, probability_plot
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.study import Options, Series


def checks_of(sample, **options):
    results = analyze_series(Series(id="a", specimens=specimens(sample), options=Options(**options)))
    return {check.name: check for check in results.diagnostics.checks}, results


def regression(sample, shift=0):
    return sm.OLS(sample.lg_cycles, sm.add_constant(np.log10(sample.stress - shift))).fit()


def level_means(sample):
    return sm.OLS(sample.lg_cycles, (sample.stress[:, None] == np.unique(sample.stress)).astype(float)).fit()


def test_checks_of_repeated_levels_agree_with_scipy_and_statsmodels():
    sample = LINE.test(LINE_PLANS[30], math.inf, np.random.default_rng(1))
    (checks, results), line = checks_of(sample), regression(sample)
    expected = {
        "lack_of_fit": level_means(sample).compare_f_test(line)[:2],
        "equal_scatter": tuple(stats.bartlett(*sample.lg_cycles.reshape(5, 6))),
        "normality": diagnostic.normal_ad(line.resid),
    }
    for name, values in expected.items():
        assert (checks[name].statistic, checks[name].p) == pytest.approx(values)
    assert results.diagnostics.residuals.value == pytest.approx(line.resid / math.sqrt(line.scale))


def test_a_fitted_shift_costs_the_lack_of_fit_test_a_degree_of_freedom():
    sample = LINE.test(LINE_PLANS[30], math.inf, np.random.default_rng(1))
    checks, results = checks_of(sample, model="weibull_shifted")
    line, means = regression(sample, results.shift.A), level_means(sample)
    assert checks["lack_of_fit"].degrees_of_freedom == (2, 25)
    assert checks["lack_of_fit"].statistic == pytest.approx((line.ssr - means.ssr) / 2 / means.scale)


def test_without_repeats_the_scatter_is_checked_by_koenker():
    sample = LINE.test(np.linspace(260, 350, 20), math.inf, np.random.default_rng(1))
    check, line = checks_of(sample)[0]["equal_scatter"], regression(sample)
    assert (check.statistic, check.p) == pytest.approx(diagnostic.het_breuschpagan(line.resid, line.model.exog)[:2])


@pytest.mark.parametrize("skew", [0.01, 0.3, 0.4, 0.5, 1])
def test_anderson_darling_over_its_whole_range(skew):
    values = np.exp(skew * stats.norm.ppf((np.arange(25) + 0.5) / 25))
    check = anderson_darling(values)
    assert (check.statistic, check.p) == pytest.approx(diagnostic.normal_ad(values))


def test_levels_with_runouts_stay_out_of_the_checks():
    sample = LINE.test(LINE_PLANS[30], 1.5e6, np.random.default_rng(1))
    whole = [level for level in np.unique(sample.stress) if sample.failed[sample.stress == level].all()]
    check = checks_of(sample)[0]["equal_scatter"]
    assert len(whole) < 5
    assert check.p == pytest.approx(stats.bartlett(*(sample.lg_cycles[sample.stress == one] for one in whole)).pvalue)


def test_plotting_positions_allow_for_runouts():
    plot = probability_plot(Residuals(np.ones(4), np.array([2.0, -1, 0, 1]), np.array([True, True, False, True])))
    # Survival steps from 1 to 3/4, then past the run-out to 3/8, then to 0.
    assert plot.residual.tolist() == [-1, 1, 2]
    assert stats.norm.cdf(plot.normal_quantile) == pytest.approx([1 / 8, 7 / 16, 13 / 16])


def test_the_scatter_of_30khgsa_changes_with_the_stress():
    (series,) = fatigue_report.load(Path(__file__).parents[3] / "inputs" / "steel-30khgsa.toml").series
    assert [one.code for one in analyze_series(series).findings if one.severity == "warning"] == ["unequal_scatter"]


def test_a_bent_curve_is_one_warning():
    stress = np.repeat([250, 300, 350, 400], 4)
    lg_cycles = np.repeat([7, 5.6, 5.2, 5], 4) + np.tile([-0.1, -0.03, 0.03, 0.1], 4)
    _, results = checks_of(Sample.of(stress, 10**lg_cycles))
    assert [one.code for one in results.findings if one.severity == "warning"] == ["lack_of_fit"]
