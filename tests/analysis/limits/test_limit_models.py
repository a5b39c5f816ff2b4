import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from benchmarks.simulated import BILINEAR, LIMIT_PLANS, RANDOM_LIMIT
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.limits.bilinear import Bilinear
from fatigue_report.analysis.limits.likelihood_region import matched_deviance
from fatigue_report.analysis.limits.random_limit import RandomLimit, RandomLimitLikelihood
from tests.published import example

SAMPLE = BILINEAR.test(LIMIT_PLANS[30], 1e7, np.random.default_rng(1))
START = [6, 9, 0.18, 280, 0.02]


@cache
def bilinear():
    return Bilinear.fit(SAMPLE)


def bilinear_likelihood(lg_life_at_300, m, s, limit, s_limit, sample=SAMPLE):
    can_fail = special.ndtr(np.log10(sample.stress / limit) / s_limit)
    z = (sample.lg_cycles - lg_life_at_300 + m * np.log10(sample.stress / 300)) / s
    density = np.exp(-z * z / 2) / (math.sqrt(2 * math.pi) * abs(s) * math.log(10))
    return np.log(np.where(sample.failed, can_fail * density, 1 - can_fail * special.ndtr(z)) + 1e-300).sum()


def greatest(function, start):
    options = {"xatol": 1e-7, "fatol": 1e-10, "maxfev": 10_000}
    found = optimize.minimize(lambda p: -function(*p), start, method="Nelder-Mead", options=options)
    return found.x, -found.fun


def test_bilinear_fit_is_the_maximum_of_its_likelihood():
    (c, m, s, limit, s_limit), best = greatest(bilinear_likelihood, START)
    fit = bilinear()
    assert (fit.m, fit.s_lg_life, fit.endurance_limit, fit.s_lg_limit) == pytest.approx(
        (m, s, limit, s_limit), rel=1e-5
    )
    assert fit.log_likelihood == pytest.approx(best, abs=1e-7)
    assert fit.knee_cycles == pytest.approx(10**c * (300 / limit) ** m, rel=1e-5)
    assert pytest.approx((10 ** (2.5631 * s), 10 ** (2.5631 * s_limit)), rel=1e-5) == (fit.T_N, fit.T_S)
    assert fit.health.sound


def test_the_limit_has_both_ends_when_only_one_level_has_both_outcomes():
    sample = Sample.of_specimens(example("simulated-final").specimens)
    fit = Bilinear.fit(sample)
    assert fit.health.on_bound == ("s_lg_limit",)
    for end in vars(fit.intervals["endurance_limit"]).values():
        _, best = greatest(
            lambda c, m, s, spread, at=end: bilinear_likelihood(c, m, s, at, spread, sample), [6, 9, 0.1, 0.015]
        )
        assert 2 * (fit.log_likelihood - best) == pytest.approx(matched_deviance(17, 3, 0.975), abs=0.01)


def test_bilinear_intervals_end_where_the_profile_likelihood_says():
    fit = bilinear()
    # The limit's interval is widened to the deviance of Student's t for as many normal results as there are failures.
    failures = int(SAMPLE.failed.sum())
    widened = failures * math.log1p(stats.t.ppf(0.975, failures - 3) ** 2 / (failures - 3))
    for index, name, deviance in ((1, "m", 3.8415), (3, "endurance_limit", widened), (4, "s_lg_limit", 3.8415)):
        for end in (fit.intervals[name].lower, fit.intervals[name].upper):
            _, best = greatest(
                lambda *p, i=index, end=end: bilinear_likelihood(*p[:i], end, *p[i:]), np.delete(START, index)
            )
            assert 2 * (fit.log_likelihood - best) == pytest.approx(deviance, abs=1e-3)


@pytest.mark.parametrize("stress", [280, 305, 360])
def test_the_lower_curve_is_the_profile_likelihood_bound_of_the_quantile(stress):
    bound = bilinear().life_model.lower_bound([stress], 0.9)[0]

    def through_bound(m, s, limit, s_limit):
        can_fail = max(special.ndtr(math.log10(stress / limit) / s_limit), 0.1001)
        c = bound - s * special.ndtri(0.1 / can_fail) + m * math.log10(stress / 300)
        return bilinear_likelihood(c, m, s, limit, s_limit)

    deviance = 2 * (bilinear().log_likelihood - greatest(through_bound, START[1:])[1])
    assert deviance == pytest.approx(matched_deviance(SAMPLE.failed.sum(), 3, 0.95, 0.9), rel=0.01)


def test_matched_deviance_is_that_of_the_exact_tolerance_bound_of_a_normal_sample():
    values = np.random.default_rng(1).normal(size=10)
    z = stats.norm.ppf(0.9)
    bound = values.mean() - stats.nct.ppf(0.95, 9, z * math.sqrt(10)) / math.sqrt(10) * values.std(ddof=1)
    held = optimize.minimize_scalar(lambda s: -stats.norm.logpdf(values, bound + z * s, s).sum(), bounds=(0.1, 5))
    free = stats.norm.logpdf(values, values.mean(), values.std()).sum()
    assert matched_deviance(10, 1, 0.95, 0.9) == pytest.approx(2 * (free + held.fun))


def test_no_level_with_both_outcomes_brackets_the_limit():
    sample = Sample.of(
        [350, 350, 320, 320, 290, 290, 260, 260], [1e5, 2e5, 3e5, 4e5, 6e5, 9e5, 1e7, 1e7], [1] * 6 + [0] * 2
    )
    with pytest.raises(Unsupported) as refusal:
        Bilinear.fit(sample)
    assert (refusal.value.code, refusal.value.values) == ("limit_bracketed", {"lower": 260, "upper": 290})


def test_one_level_with_both_outcomes_locates_the_limit_but_not_its_scatter():
    cycles = np.array([1, 2, 1.5, 1.2, 3, 4, 2.5, 5, 6, 9, 100, 100, 100, 100, 100, 100]) * 1e5
    sample = Sample.of(np.repeat([350, 320, 290, 260], 4), cycles, cycles < 1e7)
    fit = Bilinear.fit(sample)
    assert fit.endurance_limit == pytest.approx(290, rel=1e-4)
    assert (fit.s_lg_limit, fit.T_S, fit.health.on_bound) == (None, None, ("s_lg_limit",))
    assert fit.intervals["s_lg_limit"].lower is None
    interval = fit.intervals["endurance_limit"]
    assert 260 < interval.lower < 280 < 300 < interval.upper < 320


@pytest.mark.parametrize(("m", "s", "s_limit"), [(2, 0.15, 0.02), (0.6, 0.4, 0.003), (5, 0.01, 0.05)])
def test_random_limit_likelihood_agrees_with_adaptive_quadrature(m, s, s_limit):
    material = replace(RANDOM_LIMIT, m=m, C=5.5 + 1.8 * m, s_lg_life=s, s_lg_limit=s_limit)
    sample = material.test([275, 285, 290, 300, 320, 350, 400, 450], 3e6, np.random.default_rng(1))
    lg_limit, expected = math.log10(280), 0

    def normal(z):
        return math.exp(-z * z / 2) / math.sqrt(2 * math.pi)

    for stress, y, failed in zip(sample.stress, sample.lg_cycles, sample.failed, strict=True):

        def integrand(u, stress=stress, y=y, failed=failed):
            """Over u = lg(σ − σR)."""
            z, limit = (y - material.C + m * u) / s, stress - 10**u
            weight = normal((math.log10(limit) - lg_limit) / s_limit) / s_limit * 10**u / limit
            return weight * (normal(z) / (s * math.log(10)) if failed else special.ndtr(z))

        peaks = [(material.C - y) / m + k * s / m for k in (-8, 0, 8)] + [math.log10(abs(stress - 280))]
        area = integrate.quad(integrand, -12, math.log10(stress - 50), points=peaks, limit=200)[0]
        expected += math.log(area if failed else 1 - area)
    likelihood = RandomLimitLikelihood(sample)
    origin = likelihood.moments.x_mean
    theta = np.array([material.C - m * origin, m, s, lg_limit - origin, s_limit])
    value, gradient = likelihood(theta)
    assert sample.runouts
    assert value == pytest.approx(expected, abs=1e-5)
    assert gradient == pytest.approx(
        optimize.approx_fprime(theta, lambda p: likelihood(p)[0], 1e-8), rel=2e-3, abs=2e-3
    )


@pytest.mark.parametrize(("fit", "material"), [(Bilinear.fit, BILINEAR), (RandomLimit.fit, RANDOM_LIMIT)])
def test_a_large_sample_gives_back_the_true_material(fit, material):
    found = fit(
        material.test(np.repeat([270, 285, 300, 330, 400], 60), 1e7, np.random.default_rng(2)), confidence=0.999
    )
    for name in ("m", "C", "s_lg_life", "endurance_limit", "s_lg_limit"):
        assert found.intervals[name].contains(getattr(material, name))
    assert 260 < found.intervals["endurance_limit"].lower < found.intervals["endurance_limit"].upper < 300
    fitted = replace(
        material, **{name: getattr(found, name) for name in ("m", "C", "s_lg_life", "endurance_limit", "s_lg_limit")}
    )
    lives = found.life_model.quantile([250, 285, 330], 0.1)
    assert lives == pytest.approx([math.inf, fitted.quantile(285, 0.1), fitted.quantile(330, 0.1)], abs=1e-4)
    assert found.life_model.strength(lives[1:], 0.1) == pytest.approx([285, 330])
