"""The answer, the pooling, the cautions and the studies across series."""

import datetime

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.comparison.merging import SIMULATED, merge
from fatigue_report.study import Conditions, Laboratory, LevelSums, Options, Particulars, Series, Study, Translations
from tests.analysis.comparison.made import compared, drawn, findings, published, results_of, twins
from tests.published import RAMPS, SIX, example


def test_the_papers_series_are_ranked_at_a_life_that_all_of_them_cover(papers):
    found = papers.comparison
    assert not any(row.strength.extrapolated for row in found.series)
    assert (found.lead.first, found.lead.second, found.lead.verdict) == ("steel-30khgsa", SIX[3], "more_than_scatter")
    assert found.lead.conditions_clash
    assert len(found.tests.pairs) == 28


def test_equal_series_are_pooled_into_the_line_through_all_their_specimens():
    series = twins()
    found = compared(*series)
    slope, constant = np.polyfit(*np.log10([(one.stress, one.cycles) for s in series for one in s.specimens]).T, 1)
    assert found.lead.verdict == "within_scatter"
    assert found.tests.pooled.curve.parameters == approx({"m": -slope, "C": constant})


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        ({"stress_ratio": -1}, {"stress_ratio": 0.1}, "conditions_differ"),
        ({"loading": "axial"}, {"loading": "torsion"}, "conditions_differ"),
        ({"temperature": 20}, {"temperature": 300}, "conditions_differ"),
        ({"temperature": 300}, {}, "conditions_unstated"),
        ({"temperature": 20}, {"temperature": 23}, None),
        ({"stress_ratio": -1}, {}, None),
        ({"loading": "Bending"}, {"loading": Translations(uk="згин", en="bending")}, None),
    ],
)
def test_clashing_conditions_are_a_warning_and_forbid_pooling(first, second, clash):
    found = compared(*twins({"conditions": Conditions(**first)}, {"conditions": Conditions(**second)}))
    assert [one.code for one in found.findings if one.severity == "warning"] == ([clash] if clash else [])
    assert found.tests.against_pooling == (("conditions",) if clash else ())
    assert (found.tests.pooled is None) == bool(clash)


def test_a_difference_between_ranges_that_do_not_meet_is_not_called_more_than_scatter():
    found = compared(drawn("a", 1, levels=(400, 370, 340)), drawn("b", 3, levels=(270, 250, 230), shift=0.6))
    assert found.lead.verdict == "extrapolated"
    assert {"lives_apart", "stresses_apart"} <= findings(found).keys()
    assert "ranges" in found.tests.against_pooling


def test_crossing_curves_give_the_life_at_which_they_cross():
    # Both give 10⁶ cycles at 100 MPa.
    lead = compared(published("a", m=5, C=16), published("b", m=10, C=26)).lead
    assert (lead.span.crossing_cycles, lead.verdict) == (approx(1e6), "untested")


def test_a_life_asked_for_beyond_the_tests_is_tabled_but_does_not_decide():
    asked = {"options": Options(at_cycles=(1e8,)), "endurance_limit": 230}
    found = compared(drawn("a", 1, asked), drawn("b", 3, shift=0.5))
    assert found.at_cycles == (found.cycles, 1e8)
    assert (found.series[0].strength.at_limit, found.series[0].strengths[1].at_limit) == (False, True)


def as_sums(series):
    sums = Sample.of_specimens(series.specimens).sums()
    levels = [
        LevelSums(stress=stress, count=n, sum_lg_cycles=n * mean, sum_lg_cycles_squared=squares + n * mean**2)
        for stress, n, mean, squares in zip(sums.stress, sums.count, sums.mean, sums.squares, strict=True)
    ]
    return Series(id="copy", levels=levels)


@pytest.mark.parametrize(
    "copy", [lambda one: one, as_sums, lambda one: Series(id="part", specimens=one.specimens[:1:-1])]
)
def test_the_same_specimens_are_not_tested_as_independent(copy):
    found = compared(example(SIX[0]), copy(example(SIX[0])))
    assert (found.series[1].same_data_as, found.lead.verdict, found.tests) == (SIX[0], "same_data", None)


def test_points_read_off_a_curve_are_not_tested():
    found = compared(drawn("a", 1), drawn("b", 3, scatter=0.001, shift=0.2))
    assert (found.lead.verdict, findings(found)["scatter_unknown"].values["series"]) == ("untested", ["b"])


def test_many_series_are_tested_against_the_reference_alone():
    found = compared(*(drawn(f"s{seed}", seed, shift=0.8 * (seed == 7)) for seed in range(12)), reference="s2")
    assert [(pair.first, pair.second) for pair in found.tests.pairs] == [("s2", f"s{n}") for n in range(12) if n != 2]
    assert [row.id for row in found.series if row.verdict == "more_than_scatter"] == ["s7"]
    assert (found.lead.first, found.lead.verdict) == ("s7", "more_than_scatter")


def test_knees_correlate_with_the_limit_as_the_papers_tables_give():
    # Konoplev et al. (2024), tables 5-10: lg N_GC, with table 8's 6.29 corrected. Table 10's is for 157 MPa.
    printed = [6.40, 6.56, 6.58, 6.35, 6.59, 6.12]
    series = [example(name) for name in SIX[:5]] + [example(SIX[5], endurance_limit=157)]
    trend = next(
        one for one in compared(*series).knee_trends if (one.model, one.direction) == ("power", "stress_on_life")
    )
    assert [point.lg_knee for point in trend.points] == approx(printed, abs=0.011)
    expected = stats.pearsonr(*zip(*((one.endurance_limit, one.lg_knee) for one in trend.points), strict=True))
    assert (trend.correlation.r, trend.correlation.p) == approx(tuple(expected))


def test_the_largest_rising_load_error_is_an_outlier_only_among_absolute_errors(papers):
    trend = papers.comparison.ramp_trends["power"]
    # Konoplev et al. (2025), table 2, which rests on slightly different parameters.
    assert [one.computed for one in trend.points] == approx([RAMPS[name][3] for name in SIX], rel=2e-3)
    assert (trend.largest.series, trend.largest.error_percent) == (SIX[5], approx(-11.15, abs=0.05))
    assert (trend.smirnov.signed.outlier, trend.smirnov.absolute.outlier) == (False, True)


def study(stem, *ids, laboratory="", **report):
    series = [Series(id=name, name="Steel", endurance_limit=200) for name in ids]
    return Study(stem=stem, series=series, report=Particulars(**report), laboratory=Laboratory(name=laboratory))


def test_repeated_ids_and_names_become_distinct():
    merged = merge([study("one", "a"), study("two", "a", "a-2", reference_series="a")])
    assert [one.id for one in merged.series] == ["a", "a-3", "a-2"]
    assert [one.name for one in merged.series] == ["Steel (one)", "Steel (two)", "Steel (two)"]
    assert merged.report.reference_series == "a-3"


def test_several_inputs_lend_neither_number_nor_status_nor_one_laboratory():
    early, late = datetime.date(2020, 1, 1), datetime.date(2021, 1, 1)
    final = study("one", "a", "b", laboratory="A", number="7", status="final", date=late)
    merged = merge([final, study("two", "c", laboratory="B", date=early, simulated=True)])
    assert merged.report == Particulars(date=late, simulated=True, comparison=True)
    assert merged.laboratory == Laboratory()
    assert [SIMULATED in one.assumptions for one in merged.series] == [False, False, True]
    assert (merge([final]).report.number, merge([final]).laboratory.name) == ("7", "A")


def test_limits_are_compared_at_the_base_and_not_as_asymptotes():
    series = example("simulated-runouts", options=Options(model="random_limit"))
    results = results_of(series, Series(id="given", endurance_limit=200, test_base=2e6))
    own, row = results.series[0], results.comparison.series[0]
    (median,) = own.models["random_limit"].life_model.quantile([row.endurance_limit], 0.5)
    assert (median, row.endurance_limit > own.endurance_limit.value) == (approx(7), True)
    assert row.curve.horizontal_branch == row.endurance_limit
    assert findings(results.comparison)["bases_differ"].values == {"low": 2e6, "high": 1e7}
