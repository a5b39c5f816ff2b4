import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import stats

from benchmarks import category as simulation
from fatigue_report import methods
from tests.analysis.service.made import codes, lives, series_of, specimens

RANGES = np.repeat([260, 190, 135, 100], 4)
CYCLES = lives(RANGES, m=3, C=12.45, s=0.13, seed=2)


def weld(stress=RANGES, cycles=CYCLES, *, measure="range", ratio=None, required=(), rule="lower_bound", **keys):
    return series_of(
        specimens=specimens(stress, cycles),
        conditions={"stress_measure": measure, "stress_ratio": ratio},
        options={"detail_category": "prediction"},
        requirements=[{"kind": "detail_category", "stress": one, "rule": rule} for one in required],
        **keys,
    )


def test_a_fixed_slope_and_the_prediction_limit_are_those_of_statsmodels():
    peer = sm.OLS(np.log10(CYCLES) + 3 * np.log10(RANGES), np.ones(16)).fit()
    fit, found = methods.fit_fixed_slope(RANGES, CYCLES, m=3), methods.detail_category(RANGES, CYCLES)
    assert (fit.curve.C, fit.s_lg_life) == approx((peer.params[0], peer.scale**0.5))
    assert (fit.intervals["C"].lower, fit.intervals["C"].upper) == approx(peer.conf_int()[0])
    limit = peer.get_prediction([1]).conf_int(obs=True, alpha=0.1)[0, 0]
    assert found.characteristic["prediction"] == approx((10**limit / 2e6) ** (1 / 3))
    assert 90 <= found.characteristic["prediction"] < 100
    assert found.category == 90


def test_with_runouts_a_fixed_slope_is_scipys_censored_fit():
    cycles = np.minimum(CYCLES, 2.4e6)
    constants = np.log10(cycles) + 3 * np.log10(RANGES)
    expected = stats.norm.fit(stats.CensoredData.right_censored(constants, cycles == 2.4e6))
    fit = methods.fit_fixed_slope(RANGES, cycles, cycles < 2.4e6, m=3)
    assert fit.runouts == 3
    assert (fit.curve.C, fit.s_lg_life) == approx(expected, abs=1e-4)


def test_lives_without_scatter_give_their_own_line():
    cycles = np.minimum(1e12 / RANGES**3.0, 9e5)
    assert approx(12) == methods.fit_fixed_slope(RANGES, cycles, cycles < 9e5, m=3).curve.C


def test_amplitudes_and_maxima_give_the_category_of_their_ranges():
    expected = weld()["detail_category"]["characteristic"]
    assert weld(RANGES / 2, measure="amplitude")["detail_category"]["characteristic"] == approx(expected)
    assert weld(RANGES / 0.9, measure="maximum", ratio=0.1)["detail_category"]["characteristic"] == approx(expected)


@pytest.mark.parametrize(
    "keys, code",
    [
        ({"measure": None}, "category_needs_range"),
        ({"measure": "maximum"}, "category_needs_ratio"),
        ({"unit": "kN"}, "category_needs_stress"),
        ({"stress": RANGES[3:5], "cycles": CYCLES[3:5]}, "category_needs_failures"),
    ],
)
def test_what_cannot_give_a_category_says_why(keys, code):
    found = weld(required=[36], **keys)
    assert "detail_category" not in found
    assert code in codes(found)
    assert found["verdicts"][0]["decision"] == "undecided"


def test_a_weak_joint_has_no_category():
    found = weld(RANGES / 3)
    assert found["detail_category"]["category"] is None
    assert "category_below_grid" in codes(found)


def test_a_slope_that_the_tests_contradict_is_a_warning():
    assert "slope_rejected" not in codes(weld())
    assert "slope_rejected" in codes(weld(cycles=lives(RANGES, m=5, C=16.6, s=0.1, seed=1)))


@pytest.mark.parametrize(
    "rule, expected",
    [
        ("lower_bound", ["conforms", "undecided", "does_not_conform"]),
        ("estimate", ["conforms"] * 2 + ["does_not_conform"]),
    ],
)
def test_the_awarded_category_is_confirmed_only_by_the_estimate(rule, expected):
    assert [one["decision"] for one in weld(required=[63, 90, 100], rule=rule)["verdicts"]] == expected


@pytest.mark.parametrize("rule", ["lower_bound", "estimate"])
@pytest.mark.parametrize(
    "kept, reason", [(slice(8), "category_not_reached"), (slice(12, 16), "category_slope_untested")]
)
def test_short_tests_or_one_level_confirm_no_category(rule, kept, reason):
    (verdict,) = weld(RANGES[kept], CYCLES[kept], required=[36], rule=rule)["verdicts"]
    assert (verdict["decision"], verdict["reason"]) == ("undecided", reason)


def test_a_growing_scatter_seldom_passes_a_requirement_above_the_truth():
    assert simulation.decisions(*simulation.CASES["s from 0.08 to 0.30"], [1.001], 60).mean() <= 0.08
