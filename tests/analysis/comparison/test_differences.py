"""The tests of difference against statsmodels and SciPy, and their size on simulated series."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats
from statsmodels.regression.linear_model import OLS
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.oneway import anova_generic

from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.comparison.differences import holm, line_tests, strength_test, welch_tests
from fatigue_report.analysis.comparison.evidence import Evidence, rows_of_sample, rows_of_sums
from tests.analysis.comparison.simulation import CASES, draw, rejection_rates
from tests.published import SIX, example


def evidence(samples):
    return [Evidence.of(rows_of_sample(sample)) for sample in samples]


def paper(*places):
    return [Sample.of_specimens(example(SIX[place]).specimens) for place in places]


def designs(samples):
    """lg N, and the design matrices of one line, of parallel lines and of separate ones."""
    x, y = np.log10(np.concatenate([one.stress for one in samples])), np.concatenate([one.lg_cycles for one in samples])
    x, groups = (x - x.mean())[:, None], np.repeat(np.eye(len(samples)), [one.size for one in samples], axis=0)
    return y, [np.hstack([np.ones_like(x), x]), np.hstack([groups, x]), np.hstack([groups, groups * x])]


def own_fit(sample):
    return OLS(sample.lg_cycles, np.column_stack([np.ones(sample.size), np.log10(sample.stress)])).fit()


@pytest.mark.parametrize("places", [(0, 3), (0, 1, 3), (1, 4, 5)])
def test_slope_and_position_are_the_analysis_of_covariance(places):
    y, matrices = designs(samples := paper(*places))
    one, parallel, separate = (OLS(y, matrix).fit() for matrix in matrices)
    found = line_tests(evidence(samples), 0.05)
    for kind, wide, narrow in (("slope", separate, parallel), ("position", parallel, one)):
        statistic, p, freedom = wide.compare_f_test(narrow)
        assert (found[kind].statistic, found[kind].p) == approx((statistic, p), rel=1e-6, abs=0)
        assert found[kind].degrees_of_freedom == (freedom, wide.df_resid)


def test_scatter_is_bartletts_test_on_the_residual_degrees_of_freedom():
    fits = [own_fit(sample) for sample in paper(*range(6))]
    # SciPy takes samples: n − 1 values with the residual variance have its n − 2 degrees of freedom.
    stand_ins = [stats.zscore(np.arange(fit.nobs - 1), ddof=1) * math.sqrt(fit.scale) for fit in fits]
    found = line_tests(evidence(paper(*range(6))), 0.05)["scatter"]
    assert (found.statistic, found.p) == approx(tuple(stats.bartlett(*stand_ins)), rel=1e-7)


def test_slopes_of_unequal_scatter_get_welchs_test():
    rng = np.random.default_rng(4)
    samples = [draw(rng, scatter=scatter, m=m) for scatter, m in ((0.05, 9), (0.4, 12), (0.1, 8))]
    slopes, errors, counts = np.array([(fit.params[1], fit.bse[1], fit.nobs - 1) for fit in map(own_fit, samples)]).T
    expected = anova_generic(slopes, errors**2 * counts, counts, use_var="unequal")
    found = line_tests(evidence(samples), 0.05)["slope"]
    assert found.method == "welch"
    assert (found.statistic, found.p) == approx((expected.statistic, expected.pvalue), rel=1e-7)


def test_welchs_position_is_the_weighted_regressions_gain():
    samples = paper(2, 4)
    y, matrices = designs(samples)
    weight = np.concatenate([np.full(one.size, own_fit(one).scale ** -0.5) for one in samples])
    one, parallel, _ = (OLS(y * weight, matrix * weight[:, None]).fit() for matrix in matrices)
    assert welch_tests(evidence(samples), 0.05)["position"].statistic == approx(one.ssr - parallel.ssr, rel=1e-7)


def test_level_sums_give_the_same_tests_as_their_specimens():
    samples = paper(0, 3)
    from_sums = line_tests([Evidence.of(rows_of_sums(sample.sums())) for sample in samples], 0.05)
    for kind, test in line_tests(evidence(samples), 0.05).items():
        assert from_sums[kind].statistic == approx(test.statistic, rel=1e-6)


def test_with_runouts_the_statistic_is_the_likelihood_ratio():
    rng = np.random.default_rng(2)
    samples = [draw(rng, base=8e5), draw(rng, base=8e5, shift=0.15, m=11)]
    failed, (y, matrices) = np.concatenate([one.failed for one in samples]), designs(samples)

    def greatest(matrix):
        def cost(theta):
            law = matrix @ theta[:-1], math.exp(theta[-1])
            return -np.where(failed, stats.norm.logpdf(y, *law), stats.norm.logsf(y, *law)).sum()

        return -optimize.minimize(cost, [*OLS(y, matrix).fit().params, -2], tol=1e-9).fun

    one, parallel, separate = map(greatest, matrices)
    found = line_tests(evidence(samples), 0.05)
    assert not failed.all()
    for kind, gain in (("slope", separate - parallel), ("position", parallel - one)):
        first, second = found[kind].degrees_of_freedom
        assert found[kind].method == "likelihood_ratio"
        assert failed.sum() * math.log1p(found[kind].statistic * first / second) == approx(2 * gain, rel=1e-6)


def test_strength_is_the_least_sum_of_two_squared_t_values():
    fits = [own_fit(sample) for sample in paper(2, 4)]

    def squares(x):
        return sum(fit.t_test(([1, x], math.log10(2e5))).tvalue.item() ** 2 for fit in fits)

    expected = optimize.minimize_scalar(squares, bounds=(2.3, 2.4), options={"xatol": 1e-9}).fun
    assert strength_test(*evidence(paper(2, 4)), 2e5, 0.05).statistic == approx(expected, rel=1e-6)


def test_the_interval_of_a_strength_ends_where_the_lines_interval_meets_the_life():
    (sample,) = paper(0)
    ends = evidence([sample])[0].strength_interval(3e5, 0.95)
    lives = own_fit(sample).get_prediction([[1, math.log10(end)] for end in (ends.lower, ends.upper)]).conf_int()
    assert (lives[0, 0], lives[1, 1]) == approx([math.log10(3e5)] * 2, abs=1e-8)


def test_holms_correction():
    values = [0.04, 0.001, 0.03, 0.5, 0.012, 0.03, 0.9]
    assert holm(values) == approx(multipletests(values, method="holm")[1])


REPEATS = 800
# Three standard errors of a rate of 5 %.
MARGIN = 3 * math.sqrt(0.05 * 0.95 / REPEATS)


@pytest.mark.parametrize("case", ["2 series of 12", "2 of 12, a quarter run out"])
def test_equal_series_are_told_apart_one_time_in_twenty(case):
    for kind, rate in rejection_rates(CASES[case], REPEATS).items():
        assert rate == approx(0.05, abs=MARGIN), kind


def test_unequal_scatter_does_not_pass_for_a_difference_in_strength():
    rates = rejection_rates(CASES["8 with s = 0.3 and 24 with s = 0.1"], REPEATS)
    assert rates["strength"] == approx(0.05, abs=MARGIN)
    assert rates["scatter"] > 0.8


def test_a_twofold_life_is_found():
    rates = rejection_rates([{}, {"shift": math.log10(2)}], 50)
    assert min(rates["position"], rates["strength"]) > 0.9
