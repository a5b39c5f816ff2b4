"""No value, curve or verdict may stand against what the specimens themselves show."""

import numpy as np
import pytest
from scipy import stats

from benchmarks import simulated
from fatigue_report.analysis.basis.direct_evidence import DirectEvidence
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.analysis.results import analyze_study
from fatigue_report.study import Options, PublishedCurve, Ramp, Requirement, Series
from tests import pages
from tests.pages import specimens, study_of
from tests.published import SIX, example

# Five failures at each of 300, 285 and 270 MPa, none later than 703 600 cycles.
STEEL = example(SIX[0]).specimens
STAIRCASE = simulated.staircase(290, 6, start=290, step=6, count=20, rng=np.random.default_rng(1))


def analyzed(*required, **data):
    requirements = tuple(Requirement(kind=kind, stress=s, cycles=n, rule=rule) for kind, s, n, rule in required)
    results = analyze_series(Series(id="a", requirements=requirements, **data))
    warnings = [one.code for one in results.findings if one.severity == "warning"]
    return results, warnings, [(one.decision, one.reason) for one in results.verdicts or ()]


def test_the_pool_with_the_least_binomial_probability_counts():
    pool = DirectEvidence.of(Series(id="a", specimens=STEEL)).against(285, 5e5)
    # All five at 285 MPa fell short, and two of the five at 270: 7 of 10 is the weaker evidence.
    assert (pool.count, pool.tested, pool.p) == (5, 5, pytest.approx(stats.binom.sf(4, 5, 0.5)))


def test_a_runout_stopped_early_is_no_witness_to_a_longer_life():
    evidence = DirectEvidence.of(Series(id="a", specimens=specimens([(300, 1e6, "runout")] * 6)))
    assert (
        evidence.in_favour(300, 1e6).count,
        evidence.in_favour(300, 2e6).tested,
        evidence.against(300, 2e6).tested,
    ) == (6, 0, 0)


def test_an_accelerated_estimate_above_the_failures_is_not_used():
    results, warnings, _ = analyzed(specimens=STEEL, ramps=example(SIX[0]).ramps)
    assert (results.endurance_limit, warnings) == (None, ["estimate_rejected"])


def test_a_staircase_above_the_other_failures_gives_no_verdict():
    _, warnings, verdicts = analyzed(
        ("endurance_limit", 265, None, "lower_bound"), specimens=STEEL, staircase=STAIRCASE
    )
    assert (warnings, verdicts) == (["failures_below_estimate"], [("undecided", "contradicted")])


def test_a_contradicted_given_limit_does_not_conform():
    _, warnings, verdicts = analyzed(("endurance_limit", 290, None, "estimate"), specimens=STEEL, endurance_limit=290)
    assert (warnings, verdicts) == (["failures_below_limit"], [("does_not_conform", "specimens_fail")])


def test_a_given_limit_far_from_prots_is_contradicted():
    ramps = tuple(
        Ramp(rate=rate, fracture_stress=(199 + 4000 * rate**0.5, 201 + 4000 * rate**0.5)) for rate in (2e-5, 4e-4)
    )
    _, warnings, verdicts = analyzed(("endurance_limit", 240, None, "estimate"), ramps=ramps, endurance_limit=250)
    assert "limit_contradicted" in warnings
    assert verdicts == [("undecided", "contradicted")]


def test_a_published_curve_that_misses_the_specimens_is_a_warning_and_no_ground():
    curves = (PublishedCurve(model="power", m=8, C=26),)
    _, warnings, verdicts = analyzed(("life", 300, 1e6, "estimate"), specimens=STEEL[:5], curves=curves)
    assert "published_too_long" in warnings
    assert verdicts == [("undecided", "contradicted")]


def test_no_unlimited_life_is_given_where_specimens_failed():
    results, warnings, _ = analyzed(specimens=STEEL, endurance_limit=270, options=Options(model="weibull"))
    assert "failures_under_asymptote" in warnings
    assert [row.stress for row in results.design.design] == [300, 285]


def test_a_base_that_no_runout_reached_is_not_taken_for_tested():
    tested = (*STEEL, *specimens([(255, 3e6, "runout")] * 3 + [(262, 3e6, "runout"), (262, 9e5)]))
    _, warnings, verdicts = analyzed(("life", 255, 1e8, "estimate"), specimens=tested, test_base=1e8)
    assert "runouts_short_of_base" in warnings
    assert verdicts == [("undecided", "extrapolated")]


@pytest.mark.parametrize(
    ("count", "rule", "decision"),
    [
        (4, "estimate", "undecided"),
        (5, "estimate", "conforms"),
        (28, "lower_bound", "undecided"),
        (29, "lower_bound", "conforms"),
    ],
)
def test_enough_runouts_settle_a_required_life(count, rule, decision):
    # 0.5⁵ and 0.9²⁹ are the first powers under 0.05.
    _, _, verdicts = analyzed(("life", 300, 1e6, rule), specimens=specimens([(300, 1e7, "runout")] * count))
    assert verdicts[0][0] == decision


def test_a_staircase_gives_the_strength_at_its_base():
    required = ("strength", 280, 2e6, "estimate"), ("strength", 300, 2e6, "estimate")
    _, _, verdicts = analyzed(*required, staircase=STAIRCASE, test_base=2e6)
    assert verdicts == [("conforms", "estimate_meets"), ("does_not_conform", "estimate_fails")]


def test_a_tensile_strength_under_the_test_stresses_is_a_warning():
    assert analyzed(specimens=STEEL, tensile_strength=61)[1] == ["strength_too_low"]


def test_page_one_counts_the_staircase_beside_the_other_specimens():
    page = pages.markup(study_of(Series(id="a", specimens=STEEL, staircase=STAIRCASE), sections=()))
    assert "15 specimens, all failed; and 20 specimens near the endurance limit" in pages.text(page)


def test_a_comparison_says_when_one_series_fails_below_anothers_limit():
    study = study_of(Series(id="a", specimens=STEEL), Series(id="b", endurance_limit=290), comparison=True)
    found = {one.code: one.values for one in analyze_study(study).comparison.findings}
    assert found["fails_below_limit_of"] == {"series": ["a"], "base": "b", "limit": 290}
