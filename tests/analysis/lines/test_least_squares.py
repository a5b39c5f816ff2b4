import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx

from fatigue_report.analysis.basis.equations import Curve, Exponential, Power, ShiftedWeibull, Weibull
from fatigue_report.analysis.basis.findings import Unsupported
from fatigue_report.analysis.basis.sample import Sample, Sums
from fatigue_report.analysis.lines.least_squares import fit_least_squares
from fatigue_report.analysis.lines.shift import find_shift
from fatigue_report.study import LevelSums

STRESS = np.repeat([220.0, 250, 290, 340], 4)


def scattered(seed):
    return 10 ** (26 - 8.5 * np.log10(STRESS) + np.random.default_rng(seed).normal(0, 0.15, len(STRESS)))


@pytest.mark.parametrize("method", ["life_on_stress", "stress_on_life", "level_means"])
@pytest.mark.parametrize("seed", range(4))
def test_exact_data_give_back_their_curve(seed, method):
    rng = np.random.default_rng(seed)
    m, k, c = rng.uniform(1, 20), rng.uniform(30, 90), rng.uniform(8, 30)
    for model, slope, lg_life in [
        (Power(), m, c - m * np.log10(STRESS)),
        (Exponential(), 1 / k, c - STRESS / k),
        (Weibull(200), m, c - m * np.log10(STRESS - 200)),
    ]:
        fit = fit_least_squares(Sample.of(STRESS, 10**lg_life).sums(), model, method)
        assert (fit.curve.slope, fit.curve.C, fit.r2) == approx((slope, c, 1))


@pytest.mark.parametrize("seed", range(3))
def test_statistics_agree_with_statsmodels(seed):
    cycles = scattered(seed)
    fit = fit_least_squares(Sample.of(STRESS, cycles).sums(), Power(), endurance_limit=200, confidence=0.9)
    line = sm.OLS(np.log10(cycles), sm.add_constant(-np.log10(STRESS))).fit()
    means = sm.OLS(np.log10(cycles), np.equal.outer(STRESS, np.unique(STRESS)).astype(float)).fit()
    ends = {name: (interval.lower, interval.upper) for name, interval in fit.intervals.items()}
    assert (fit.curve.C, fit.curve.slope, fit.r2, fit.s_lg_life) == approx(
        (*line.params, line.rsquared, line.scale**0.5)
    )
    assert np.array([ends["C"], ends["m"]]) == approx(line.conf_int(0.1))
    assert ends["lg_knee"] == approx(line.get_prediction([1, -np.log10(200)]).conf_int(alpha=0.1)[0])
    assert (fit.lack_of_fit.F, fit.lack_of_fit.p) == approx(means.compare_f_test(line)[:2])


def test_the_conjugate_slopes_differ_by_the_factor_r2():
    sums = Sample.of(STRESS, scattered(5)).sums()
    direct, conjugate = (fit_least_squares(sums, Power(), method) for method in ("life_on_stress", "stress_on_life"))
    assert direct.curve.slope == approx(direct.r2 * conjugate.curve.slope)
    assert -1 / conjugate.curve.slope == approx(np.polyfit(np.log10(scattered(5)), np.log10(STRESS), 1)[0])


def test_level_sums_give_the_fit_of_their_specimens():
    lg_life = np.log10(scattered(1)).reshape(4, 4)
    levels = [
        LevelSums(stress=stress, count=4, sum_lg_cycles=row.sum(), sum_lg_cycles_squared=(row**2).sum())
        for stress, row in zip(STRESS[::4], lg_life, strict=True)
    ]
    fit = fit_least_squares(Sums.of_levels(levels), Power())
    slope, intercept = np.polyfit(np.log10(STRESS), lg_life.ravel(), 1)
    assert (fit.curve.slope, fit.curve.C) == approx((-slope, intercept))


def test_runouts_and_failures_under_the_limit_are_left_out():
    sample = Sample.of([*STRESS, 180, 190], [*scattered(2), 1e7, 3e6], [True] * 16 + [False, True])
    assert fit_least_squares(sample.sums(), Power()).count == 17
    assert fit_least_squares(sample.sums(), Weibull(200)).count == 16


@pytest.mark.parametrize(
    ("stress", "cycles", "code"),
    [
        ([300, 300.1, 299.9], [1e5, 2e5, 3e5], "one_failure_level"),
        ([300, 280, 260], [1e5, 1e5, 1e5], "life_does_not_fall"),
        ([300, 280, 260], [3e5, 2e5, 1e5], "life_does_not_fall"),
    ],
)
def test_data_without_a_slope_give_a_reason(stress, cycles, code):
    with pytest.raises(Unsupported, match=code):
        fit_least_squares(Sample.of(stress, cycles).sums(), Power())


@pytest.mark.parametrize("shift", [30, 120, 200, 219.5])
def test_exact_data_give_back_their_shift(shift):
    cycles = 10 ** Curve(ShiftedWeibull(shift), 2.5, 11).lg_life(STRESS)
    found = find_shift(Sample.of(STRESS, cycles).sums())
    assert approx(shift, rel=1e-4) == found.A
    assert not found.health.on_bound


def test_a_shift_that_would_be_negative_stops_on_its_bound():
    found = find_shift(Sample.of(STRESS, 10 ** (10 - STRESS / 60)).sums())
    assert (found.A, found.health.on_bound) == (0, ("A",))


def test_two_levels_do_not_define_a_shift():
    with pytest.raises(Unsupported, match="shift_needs_three_levels"):
        find_shift(Sample.of(STRESS[:8], scattered(0)[:8]).sums())
