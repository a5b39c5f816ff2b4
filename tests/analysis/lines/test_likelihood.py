import math

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.simulated import LINE, LINE_PLANS
from fatigue_report.analysis.basis.equations import Exponential, Weibull
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.lines.likelihood import fit_likelihood

CHI_SQUARE = stats.chi2.ppf(0.95, 1)


def censored(seed=1, count=30):
    return LINE.test(LINE_PLANS[count], 1.2e6, np.random.default_rng(seed))


def log_likelihood(sample, median, law):
    """Of ln N, from scipy.stats' law of N divided by its median."""
    ratio = 10 ** (sample.lg_cycles - median)
    return np.where(sample.failed, law.logpdf(ratio) + np.log(ratio), law.logsf(ratio)).sum()


def lognormal(s):
    return stats.lognorm(abs(s) * math.log(10))


def weibull(shape):
    return stats.weibull_min(shape, scale=math.log(2) ** (-1 / shape))


def greatest(function, start):
    found = optimize.minimize(lambda p: -function(*p), start, method="BFGS", options={"gtol": 1e-6})
    return found.x, -found.fun


def test_lognormal_fit_is_the_maximum_of_the_censored_likelihood():
    sample = censored()
    x = np.log10(sample.stress / 300)
    (c, m, s), best = greatest(lambda c, m, s: log_likelihood(sample, c - m * x, lognormal(s)), [5.7, 10, 0.2])
    fit = fit_likelihood(sample)
    assert sample.runouts > 3
    assert (fit.curve.slope, fit.curve.C, fit.s_lg_life) == pytest.approx((m, c + m * math.log10(300), s), rel=1e-5)
    assert fit.log_likelihood == pytest.approx(best, abs=1e-8)


def test_weibull_life_has_its_median_on_the_curve():
    sample = censored()
    x = np.log10(sample.stress / 300)
    (c, m, shape), best = greatest(lambda c, m, k: log_likelihood(sample, c - m * x, weibull(k)), [5.7, 10, 3])
    fit = fit_likelihood(sample, life_distribution="weibull")
    assert (fit.curve.slope, float(fit.curve.lg_life(300)), fit.weibull_shape) == pytest.approx((m, c, shape), rel=1e-5)
    assert fit.s_lg_life == pytest.approx(stats.gumbel_l(scale=1 / shape).std() / math.log(10), rel=1e-5)
    assert fit.log_likelihood == pytest.approx(best, abs=1e-8)


@pytest.mark.parametrize("name", ["m", "C", "s_lg_life", "lg_knee"])
def test_the_profile_likelihood_has_fallen_by_half_of_chi_square_at_each_end_of_an_interval(name):
    sample = censored(count=12)
    fit, x = fit_likelihood(sample, endurance_limit=250), np.log10(sample.stress)

    def profile(end):
        line, start = {
            "m": (lambda c, s: (c - end * (x - 2.5), s), [5.5, 0.2]),
            "C": (lambda c, s: (end - (end - c) * x / 2.5, s), [5.5, 0.2]),
            "s_lg_life": (lambda c, m: (c - m * (x - 2.5), end), [5.5, 10]),
            "lg_knee": (lambda m, s: (end - m * (x - math.log10(250)), s), [10, 0.2]),
        }[name]
        return greatest(lambda *p: log_likelihood(sample, line(*p)[0], lognormal(line(*p)[1])), start)[1]

    interval = fit.intervals[name]
    assert interval.lower < interval.upper
    for end in (interval.lower, interval.upper):
        assert 2 * (fit.log_likelihood - profile(end)) == pytest.approx(CHI_SQUARE, abs=1e-4)


def test_without_runouts_it_is_least_squares_with_a_known_interval():
    sample = LINE.test(LINE_PLANS[12], math.inf, np.random.default_rng(2))
    line, fit = stats.linregress(sample.stress, sample.lg_cycles), fit_likelihood(sample, Exponential())
    # The profile deviance of a slope is n·ln(1 + t²/(n − 2)).
    half = line.stderr * math.sqrt(10 * math.expm1(CHI_SQUARE / 12))
    assert fit.curve.parameters == pytest.approx({"K": -1 / line.slope, "C": line.intercept})
    interval = fit.intervals["K"]
    assert (interval.lower, interval.upper) == pytest.approx(
        (1 / (half - line.slope), 1 / (-half - line.slope)), rel=1e-5
    )


def test_sums_per_level_give_the_fit_of_their_specimens():
    sample = LINE.test(LINE_PLANS[30], math.inf, np.random.default_rng(3))
    line = stats.linregress(np.log10(sample.stress), sample.lg_cycles)
    median = line.intercept + line.slope * np.log10(sample.stress)
    s = np.std(sample.lg_cycles - median)
    fit = fit_likelihood(sample.sums())
    assert (fit.count, fit.curve.slope, fit.s_lg_life) == pytest.approx((30, -line.slope, s))
    assert fit.log_likelihood == pytest.approx(log_likelihood(sample, median, lognormal(s)))


def test_specimens_at_or_below_the_shift_are_left_out():
    fit = fit_likelihood(censored(), Weibull(282))
    assert (fit.count, fit.stress_range) == (18, (305, 350))


def test_a_runout_far_from_closely_spaced_failures_still_bounds_the_slope():
    stress, cycles = [378.2, 380.0, 380.1, 269, 252, 20], [121132, 142765, 66468, 2e6, 2e6, 1e7]
    interval = fit_likelihood(Sample.of(stress, cycles, [1, 1, 1, 0, 0, 0])).intervals["m"]
    # The line from the failures to the run-out at 269 MPa has the slope 8.6.
    assert 5 < interval.lower < 8.6 < interval.upper
