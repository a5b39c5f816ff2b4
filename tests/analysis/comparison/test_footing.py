"""Series in other measures, units and stress ratios: converted where that is possible, and otherwise not ranked."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from fatigue_report.analysis.comparison.merging import merge
from fatigue_report.analysis.results import analyze_study
from fatigue_report.study import Conditions, MeanStress, Series, Study
from tests.analysis.comparison.made import compared, drawn, findings, published, restress, stated, twins


def at_ratio(*series, ratio=None, **rule):
    study = merge([Study(stem="input", series=series)], None, ratio, MeanStress(**rule))
    return analyze_study(study).comparison


@pytest.mark.parametrize(
    ("measure", "ratio", "factor"),
    [("range", -1, 2), ("range", 0.1, 2), ("maximum", -1, 1), ("maximum", 0, 2), ("maximum", 0.5, 4)],
)
@pytest.mark.parametrize("design", [{}, {"base": 8e5}])
def test_the_measure_in_which_a_series_is_given_changes_nothing(measure, ratio, factor, design):
    first = drawn("a", 1, stated("amplitude", ratio) | {"endurance_limit": 200}, **design)
    second = drawn("b", 2, stated("amplitude", ratio) | {"endurance_limit": 180}, shift=-0.4, **design)
    other = restress(second, lambda stress: factor * stress, **stated(measure, ratio))
    plain, mixed = compared(first, second), compared(first, other)
    assert mixed.series[1].restated.from_measure == measure
    assert (mixed.ranking, mixed.conditions_clash, mixed.cycles) == (("a", "b"), False, plain.cycles)
    assert (mixed.lead.ratio, mixed.lead.p) == approx((plain.lead.ratio, plain.lead.p), rel=1e-5)
    assert mixed.series[1].curve.curve.parameters == approx(plain.series[1].curve.curve.parameters, rel=1e-6)
    assert mixed.limit_lead.ratio == approx(200 / 180)


def test_the_reference_sets_the_measure():
    first, second = (
        published(name, m=5, C=C).model_copy(update=stated(measure, 0))
        for name, C, measure in (("a", 16, "amplitude"), ("b", 16, "range"))
    )
    found = compared(first, second, reference="b")
    assert (found.footing.stress_measure, found.series[0].strength.ratio) == ("range", approx(2))


@pytest.mark.parametrize(
    ("first", "second", "reason"),
    [
        (stated("amplitude", -1), stated("maximum", None), "ratio"),
        (stated("amplitude", -1), stated("range", None), "ratio"),
        (stated("maximum", None), stated("amplitude", -1), "ratio"),
        (stated("range", 0), {}, "measure"),
        ({}, {"unit": "kN"}, "unit"),
        ({"unit": "N·m"}, {"unit": "kN"}, "unit"),
    ],
)
def test_two_series_with_no_common_footing_are_not_ranked(first, second, reason):
    found = compared(*twins(first | {"endurance_limit": 200}, second | {"endurance_limit": 210}))
    assert (found.ranking, found.lead, found.limit_lead, found.tests) == ((), None, None, None)
    assert [(row.strength, row.limit_ratio) for row in found.series] == [(None, None)] * 2
    assert findings(found)["not_ranked"].values == {"reason": reason, "series": ["b"]}


def test_the_most_series_are_ranked_unless_the_reference_is_of_another_kind():
    series = [drawn(name, seed, {"unit": "kN" if name in "ad" else None}) for seed, name in enumerate("abcde")]
    assert (set(compared(*series).ranking), compared(*series).reference) == (set("bce"), "b")
    assert set(compared(*series, reference="d").ranking) == set("ad")


def test_the_same_specimens_are_known_in_another_measure():
    first = drawn("a", 1, stated("amplitude", -1))
    found = compared(first, restress(first, lambda stress: 2 * stress, id="b", **stated("range", -1)))
    assert found.series[1].same_data_as == "a"


# σa = 180 and σm = 100 with σu = 700, as fatpack and FatPy convert them; the linear rule by hand.
@pytest.mark.parametrize(
    ("rule", "equivalent"),
    [
        ({"rule": "goodman"}, 210),
        ({"rule": "gerber"}, 183.75),
        ({"rule": "swt"}, 224.499),
        ({"rule": "walker", "gamma": 0.65}, 210.103),
        ({"rule": "linear", "psi": 0.2}, 200),
    ],
)
def test_a_limit_is_brought_to_the_common_ratio_by_the_named_rule(rule, equivalent):
    first = Series(id="a", endurance_limit=190, **stated("amplitude", -1))
    second = Series(id="b", endurance_limit=280, tensile_strength=700, **stated("maximum", -80 / 280))
    found = at_ratio(first, second, **rule)
    assert [row.endurance_limit for row in found.series] == approx([190, equivalent], abs=1e-3)
    assert [row.restated and row.restated.change.rule for row in found.series] == [None, rule["rule"]]
    assert not found.conditions_clash


def test_goodman_s_rule_gives_the_line_of_the_converted_specimens():
    second = drawn("b", 2, stated("amplitude", 0) | {"tensile_strength": 1000})
    stress, cycles = np.array([(one.stress, one.cycles) for one in second.specimens]).T
    line = stats.linregress(np.log10(stress / (1 - stress / 1000)), np.log10(cycles))
    found = at_ratio(drawn("a", 1, stated("amplitude", -1)), second, rule="goodman").series[1].curve
    assert found.curve.parameters == approx({"m": -line.slope, "C": line.intercept})
    half = stats.t.ppf(0.975, len(stress) - 2) * line.stderr
    assert (found.m_interval.lower, found.m_interval.upper) == approx((-line.slope - half, -line.slope + half))


def test_ratios_are_pooled_only_under_a_rule_that_the_tests_bear_out():
    first, twin = twins(stated("amplitude", -1))
    # By Walker's rule with γ = ½, an amplitude at R = 0 counts √2 times.
    second = restress(twin, lambda stress: stress / 2**0.5, **stated("amplitude", 0))
    assert "conditions" in compared(first, second).tests.against_pooling
    assert at_ratio(first, second, rule="swt").tests.pooled
    assert at_ratio(first, second, ratio=0, rule="swt").tests.pooled
    assert "differences" in at_ratio(first, second, rule="walker", gamma=0.9).tests.against_pooling


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        (stated("amplitude", 0), "tensile_strength"),
        (stated("amplitude", 0.5) | {"tensile_strength": 700}, "beyond_rule"),
        (stated("amplitude", None) | {"tensile_strength": 700}, "ratio"),
        (stated(None, 0) | {"tensile_strength": 700}, "measure"),
    ],
)
def test_a_series_that_the_rule_cannot_convert_is_left_out(keys, reason):
    turning = {"conditions": Conditions(loading="rotating_bending")}
    found = at_ratio(
        drawn("a", 1, stated("amplitude", -1)), drawn("b", 2, keys), drawn("c", 3, turning), rule="goodman"
    )
    assert (set(found.ranking), found.series[1].not_ranked) == ({"a", "c"}, reason)


def test_ratios_that_walker_s_fit_may_not_pool_are_not_pooled_by_another_rule():
    first = drawn("a", 1, stated("amplitude", -1) | {"material": "steel"})
    other = drawn("b", 2, {"material": "steel"}, m=16)
    second = restress(other, lambda stress: stress / 2**0.5, **stated("amplitude", 0))
    assert "ratios" in at_ratio(first, second, rule="swt").tests.against_pooling
