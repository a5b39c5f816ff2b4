"""The audit on every curve that the papers print, and on curves whose method is known."""

import numpy as np
import pytest
from pytest import approx

from fatigue_report.study import PublishedCurve
from tests.analysis.comparison.made import compared, drawn, published
from tests.published import SIX, example


def audit_of(series, **curve):
    audited = series.model_copy(update={"curves": (PublishedCurve(model="power", **curve),)})
    return compared(audited, published("other", m=9, C=28)).audit[0]


def by_slope(papers):
    return {(one.series, one.model, one.input.K or one.input.m): one for one in papers.comparison.audit}


def test_steel_45_was_fitted_as_stress_on_life(papers):
    found = by_slope(papers)[SIX[0], "power", 18.08]
    assert found.reproduced_by == ("stress_on_life",)
    assert found.refits["stress_on_life"].curve.slope == approx(18.10, abs=0.005)
    assert found.refits["life_on_stress"].curve.slope == approx(14.44, abs=0.005)


def test_only_the_papers_misprints_are_left_unreproduced(papers):
    assert len(papers.comparison.audit) == 47
    assert {key: one.cause for key, one in by_slope(papers).items() if not one.reproduced_by} == {
        (SIX[0], "power", 16.26): "coarse_logarithms",
        (SIX[1], "power", 13.4409): None,
        (SIX[1], "exponential", 42.677): None,
        (SIX[3], "power", 18.66): "constant",
        (SIX[3], "weibull", 1.786): None,
        (SIX[5], "weibull", 1.38): None,
    }


def test_two_decimal_logarithms_give_a_slope_that_begins_16_26():
    specimens = example(SIX[0]).specimens
    x, y = np.log10([(one.stress, one.cycles) for one in specimens]).T
    assert 16.26 <= -1 / np.polyfit(y, x.round(2), 1)[0] < 16.27


def test_the_odesa_curves_are_all_stress_on_life_and_the_conjugate_lines_are_as_stated(papers):
    for one in papers.comparison.audit:
        assert one.reproduced_by in ((), (one.stated_method or "stress_on_life",))
    assert [one.nearest for one in papers.comparison.audit[-3:]] == ["life_on_stress", "stress_on_life", "level_means"]


@pytest.mark.parametrize("seed", range(5))
def test_a_curve_from_rounded_logarithms_is_recognised(seed):
    series = drawn("own", seed, scatter=0.2)
    x, y = np.log10([(one.stress, one.cycles) for one in series.specimens]).round(3).T
    slope, constant = np.polyfit(x, y, 1)
    assert "life_on_stress" in audit_of(series, m=round(-slope, 2), C=round(constant, 2)).reproduced_by


def test_a_method_other_than_the_stated_one_is_pointed_out():
    assert audit_of(example(SIX[0]), m=18.10, C=49.81, method="life_on_stress").contradicts_stated


def test_a_whole_number_does_not_match_every_slope_that_rounds_to_it():
    assert not audit_of(example(SIX[2]), m=7, C=21.77).reproduced_by
