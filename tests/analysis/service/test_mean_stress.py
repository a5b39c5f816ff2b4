import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from scipy import optimize, stats

from fatigue_report import methods
from tests.analysis.service.made import codes, lives, results_of, specimens

RATIO = np.repeat([-1, 0, 0.5], 9)
EQUIVALENT = np.tile(np.repeat([340, 280, 230], 3), 3)


def maxima(gamma):
    return EQUIVALENT / ((1 - RATIO) / 2) ** gamma


def simulated(seed, s=0.15):
    return lives(EQUIVALENT, m=8, C=25.2, s=s, seed=seed)


@pytest.mark.parametrize("gamma", [0.3, 0.65, 0.9])
def test_a_known_gamma_comes_back_from_any_measure(gamma):
    for measure, factor in {"maximum": 1, "range": 1 - RATIO, "amplitude": (1 - RATIO) / 2}.items():
        fit = methods.fit_walker(maxima(gamma) * factor, simulated(1, 0), RATIO, measure=measure)
        assert (fit.gamma, fit.curve.slope, fit.curve.C) == approx((gamma, 8, 25.2))


def test_the_interval_is_fiellers_and_the_pooling_test_is_the_analysis_of_variance():
    data = {"y": np.log10(simulated(2)), "x": np.log10(maxima(0.6)), "w": np.log10((1 - RATIO) / 2), "R": RATIO}
    joint, separate = (smf.ols(formula, pd.DataFrame(data)).fit() for formula in ("y ~ x + w", "y ~ C(R) * x"))
    fit = methods.fit_walker(maxima(0.6), simulated(2), RATIO, measure="maximum")
    assert (fit.pooling.F, fit.pooling.p) == approx(separate.compare_f_test(joint)[:2])
    assert fit.s_lg_life == approx(joint.scale**0.5)
    for end in (fit.interval.lower, fit.interval.upper):
        assert joint.t_test([0, -end, 1]).pvalue == approx(0.05, abs=1e-6)


def test_with_runouts_it_is_the_maximum_of_the_censored_likelihood():
    cycles, x, w = np.minimum(simulated(3), 1.5e6), np.log10(maxima(0.6)) - 2.5, np.log10((1 - RATIO) / 2)
    failed = cycles < 1.5e6

    def cost(p):
        law = stats.norm(p[0] - p[1] * (x + p[2] * w), np.exp(p[3]))
        return -np.where(failed, law.logpdf(np.log10(cycles)), law.logsf(np.log10(cycles))).sum()

    best = optimize.minimize(cost, [5.2, 8, 0.6, -2]).x
    fit = methods.fit_walker(maxima(0.6), cycles, RATIO, failed, measure="maximum")
    assert fit.runouts > 3
    assert (fit.curve.slope, fit.gamma, fit.s_lg_life) == approx((best[1], best[2], np.exp(best[3])), rel=1e-4)


def test_with_runouts_the_interval_and_the_test_keep_their_level():
    cycles = (np.minimum(simulated(seed), 2e6) for seed in range(60))
    fits = [methods.fit_walker(maxima(0.6), one, RATIO, one < 2e6, measure="maximum") for one in cycles]
    assert sum(fit.interval.contains(0.6) for fit in fits) >= 53
    assert sum(fit.pooling.pooled for fit in fits) >= 53


def test_ratios_of_different_slopes_get_no_pooled_curve():
    cycles = simulated(4, 0.05) * np.where(RATIO == 0, (EQUIVALENT / 280) ** -6.0, 1)
    fit = methods.fit_walker(maxima(0.6), cycles, RATIO, measure="maximum")
    assert not fit.pooling.pooled
    assert fit.curve is None


def limit(ratio, value, measure="amplitude", **keys):
    conditions = {"stress_ratio": ratio, "stress_measure": measure, **keys.pop("conditions", {})}
    return {"material": "steel", "endurance_limit": value, "conditions": conditions, **keys}


def test_two_limits_give_psi_and_the_error_of_each_rule():
    (found,) = results_of(limit(-1, 300, tensile_strength=900), limit(0, 480, "maximum"))["mean_stress"]
    # At R = 0 the mean equals the amplitude a: a/(1 − a/900) = 300, a/(1 − (a/900)²) = 300 and √2·a = 300.
    by_rule = {"goodman": 225, "gerber": (13**0.5 - 3) * 450, "swt": 300 / 2**0.5}
    assert found["psi"] == approx(300 / 240 - 1)
    assert found["haigh"][0]["points"][1]["error_percent"] == approx(
        {k: 100 * (v / 240 - 1) for k, v in by_rule.items()}
    )


@pytest.mark.parametrize(
    "other",
    [
        limit(-1, 240),
        limit(0, 240, material="brass"),
        limit(0, 240, conditions={"temperature": 400}),
        limit(0, 240, item={"kt": 2}),
        limit(0, 240, tensile_strength=600),
    ],
)
def test_only_series_that_are_alike_in_all_but_the_ratio_are_joined(other):
    assert "mean_stress" not in results_of(limit(-1, 300, tensile_strength=900), other)


def test_series_of_no_named_material_are_joined_only_by_their_group():
    assert "mean_stress" not in results_of(limit(-1, 300, material=None), limit(0, 240, material=None))
    assert results_of(*(limit(*one, material=None, ratio_group="a") for one in ((-1, 300), (0, 240))))["mean_stress"]


def test_limits_at_different_bases_are_pointed_out():
    (found,) = results_of(limit(-1, 300, test_base=1e7), limit(0, 240, test_base=2e6))["mean_stress"]
    assert "haigh_bases_differ" in codes(found)


def test_an_unknown_measure_is_named_and_not_guessed():
    (found,) = results_of(limit(-1, 300), limit(0, 480, None))["mean_stress"]
    assert "mean_stress_needs_measure" in codes(found)
    assert found["haigh"] == []


def test_the_diagram_is_read_from_each_ratios_own_curve_within_its_tests():
    tables = [
        limit(
            ratio, None, "maximum", specimens=specimens(maxima(0.6)[ratio == RATIO], simulated(5, 1e-4)[ratio == RATIO])
        )
        for ratio in (-1, 0, 0.5)
    ]
    lines = results_of(*tables)["mean_stress"][0]["haigh"]
    assert [line["cycles"] for line in lines] == [1e5, 1e6]
    amplitudes = [10 ** (19.2 / 8) * ((1 - ratio) / 2) ** 0.4 for ratio in (-1, 0, 0.5)]
    assert [point["amplitude"] for point in lines[1]["points"]] == approx(amplitudes, rel=1e-4)
    assert lines[1]["psi"] == approx(2**0.4 - 1, rel=1e-3)
