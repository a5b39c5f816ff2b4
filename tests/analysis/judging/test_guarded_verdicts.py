"""Plans on which a verdict is easily given wrongly. Each file in plans/ says what its truth is."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats

import fatigue_report
from benchmarks import coverage, simulated
from fatigue_report.analysis.basis.tallies import LevelTally
from fatigue_report.analysis.judging.examination import verdicts_of
from fatigue_report.analysis.judging.outcome_bound import Outcomes
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.study import Conditions, Options, Requirement, Series
from tests import pages
from tests.pages import specimens, study_of

PLANS = Path(__file__).parent / "plans"


def plan(name, **changes):
    (series,) = fatigue_report.load(PLANS / f"{name}.toml").series
    return series.model_copy(update=changes)


def required(kind, stress, cycles=None, rule="lower_bound"):
    return (Requirement(kind=kind, stress=stress, cycles=cycles, rule=rule),)


def with_more(series, rows):
    return series.model_copy(update={"specimens": (*series.specimens, *specimens(rows))})


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("between-two-levels", "bound_fails"),
        ("given-limit-contradicted", "contradicted"),
        ("limit-from-three-specimens", "bound_fails"),
        ("one-long-runout", "not_reached"),
        ("prot-with-a-wrong-exponent", "bound_fails"),
        ("staircase-against-failures", "contradicted"),
        ("staircase-short-of-the-base", "not_reached"),
    ],
)
def test_a_false_requirement_is_not_confirmed(name, reason):
    assert {(one.decision, one.reason) for one in verdicts_of(plan(name))} == {("undecided", reason)}


@pytest.mark.parametrize(
    ("name", "requirement"),
    [
        ("prot-with-a-wrong-exponent", ("endurance_limit", 262.5, None)),
        ("staircase-against-failures", ("strength", 245, 1e7)),
        ("staircase-short-of-the-base", ("endurance_limit", 245, None)),
    ],
)
def test_the_rule_of_the_estimate_needs_the_same_evidence(name, requirement):
    (verdict,) = verdicts_of(plan(name, requirements=required(*requirement, "estimate")))
    assert verdict.decision == "undecided"


def test_specimens_are_tested_against_the_survival_that_is_claimed():
    # Two early failures are no surprise at one half, but have a probability of 0.01 at 90 % survival.
    lives = simulated.specimens(coverage.LINE.test(np.repeat([450, 400, 350], 40), math.inf, np.random.default_rng(1)))
    series = with_more(Series(id="a", specimens=lives, options=Options(model="power")), [(340, 9e4), (340, 9e4)])
    rules = (*required("life", 340, 1e5, "estimate"), *required("life", 340, 1e5))
    by_estimate, by_bound = verdicts_of(series.model_copy(update={"requirements": rules}))
    assert by_bound.guarded_bound > 1e5
    assert (by_estimate.reason, by_bound.reason) == ("estimate_meets", "contradicted")


@pytest.mark.parametrize(
    ("measure", "ratio", "most"), [(None, None, 600), ("range", -1, 1200), ("amplitude", -0.5, 450)]
)
def test_no_strength_exceeds_the_tensile_strength(measure, ratio, most):
    conditions = Conditions(stress_measure=measure, stress_ratio=ratio)
    changes = {"conditions": conditions, "options": Options(at_cycles=(0.01,))}
    results = analyze_series(
        plan("bound-above-the-tensile-strength", requirements=required("strength", 400, 0.01), **changes)
    )
    (verdict,), (row,) = results.verdicts, results.design.strengths
    assert (verdict.estimate, verdict.lower_bound, row.median_stress, row.lower_stress) == (most,) * 4
    assert verdict.guarded_bound == 400


def test_a_named_model_is_taken_on_trust_and_the_conclusion_says_so():
    series = plan("between-two-levels", options=Options(model="power"))
    (verdict,) = verdicts_of(series)
    assert (verdict.decision, verdict.assumed_model, verdict.decisive) == ("conforms", "power", verdict.lower_bound)
    assert "as its own assumption" in pages.text(pages.markup(study_of(series)))


def test_the_conclusion_gives_the_one_value_that_was_compared_and_the_tests_that_would_settle_it():
    series = plan("between-two-levels")
    (verdict,) = analyze_series(series).verdicts
    text = pages.text(pages.markup(study_of(series))).replace("\N{NO-BREAK SPACE}", " ")
    # The shortest of the six lives at 450 MPa is 35 415 cycles, and the line's own bound at 350 MPa is over 200 000.
    assert verdict.compared == verdict.decisive == verdict.guarded_bound < 35_415
    assert f"{round(verdict.decisive, -2):,.0f} cycles (lower bound)".replace(",", " ") in text.replace(",", " ")
    assert "to failure at 350 MPa" in text


def test_the_advised_tests_settle_the_verdict():
    series = plan("between-two-levels", requirements=required("life", 350, 6e4))
    advice = analyze_series(series).verdicts[0].further_tests
    # The true median at 350 MPa is 199 500 cycles.
    lives = 199_500 * 10 ** stats.norm.ppf((np.arange(advice.count) + 0.5) / advice.count, 0, 0.1)
    assert advice.to_failure
    assert verdicts_of(with_more(series, [(advice.stress, life) for life in lives]))[0].decision == "conforms"


@pytest.mark.parametrize(("kind", "cycles", "count"), [("life", 1e7, 29 - 3), ("endurance_limit", None, 5 - 3)])
def test_the_advised_run_is_the_shortest_that_proves_the_claim(kind, cycles, count):
    series = Series(id="a", specimens=specimens([(300, 1e7, "runout")] * 3), requirements=required(kind, 300, cycles))
    advice = analyze_series(series).verdicts[0].further_tests
    assert (advice.count, advice.stress, advice.cycles) == (count, 300, 1e7)
    assert verdicts_of(with_more(series, [(300, 1e7, "runout")] * count))[0].decision == "conforms"


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("cycles", [5e4, 1.9e5, 4e5])
def test_the_warning_of_one_specimen_agrees_with_dropping_each_in_turn(seed, cycles):
    tested = simulated.specimens(coverage.LINE.test(np.repeat(coverage.FOUR, 3), math.inf, np.random.default_rng(seed)))
    series = Series(id="a", specimens=tested, requirements=required("life", 350, cycles))
    results = analyze_series(series)
    assert [one.guarded_bound for one in verdicts_of(series)] == [one.guarded_bound for one in results.verdicts]
    others = {}
    for index, one in enumerate(tested):
        others[one.id] = series.model_copy(update={"specimens": tested[:index] + tested[index + 1 :]})
    deciding = {name for name, rest in others.items() if verdicts_of(rest)[0].decision != results.verdicts[0].decision}
    named = {one.values["specimen"] for one in results.findings if one.code == "verdict_hangs_on_one"}
    assert named <= deciding
    assert bool(named) == bool(deciding)


def test_the_limit_at_the_base_is_the_same_whichever_limit_model_heads_the_report():
    both = [analyze_series(plan("limit-at-the-base", options=Options(random_limit=one))) for one in (None, False)]
    assert {results.endurance_limit.origin for results in both} == {"bilinear", "random_limit"}
    for results in both:
        # One of two survived at 325 MPa, and both at 315.
        assert results.limit_at_base.value == pytest.approx(324, abs=3)
        assert (results.limit_at_base.cycles, results.limit_by_levels) == (1e7, 325)


def test_a_line_with_no_plateau_has_its_strength_at_the_base():
    stress = np.repeat([260.0, 280, 320, 380], 3)
    lives = 2.5e6 * (280 / stress) ** 8 * 10 ** np.tile([-0.15, 0, 0.15], 4)
    rows = [(at, min(life, 3e6), "runout" if life > 3e6 else "failure") for at, life in zip(stress, lives, strict=True)]
    limit = analyze_series(Series(id="a", specimens=specimens(rows))).limit_at_base
    assert (limit.value, limit.cycles, limit.origin) == (pytest.approx(280 / 1.2 ** (1 / 8), rel=0.01), 3e6, "power")


def test_a_runout_stopped_early_makes_no_endurance_limit():
    rows = [(400, 5e4), (400, 7e4), (350, 1.6e5), (350, 2e5), (300, 3e5, "runout")]
    assert analyze_series(Series(id="a", specimens=specimens(rows))).limit_at_base is None


def test_the_bound_from_outcomes_is_the_end_of_a_profile_likelihood():
    tallies = [LevelTally(310, 5, 1), LevelTally(300, 4, 3), LevelTally(290, 2, 5), LevelTally(280, 1, 5)]
    x, failures, runouts = np.array([(math.log10(one.stress), one.failures, one.runouts) for one in tallies]).T

    def loss(mean, sd):
        return -failures @ stats.norm.logcdf(x, mean, sd) - runouts @ stats.norm.logsf(x, mean, sd)

    def profile(mean):
        return optimize.minimize_scalar(lambda sd: loss(mean, sd), bounds=(0.0045, 0.1)).fun

    best = optimize.minimize_scalar(profile, bounds=(2.4, 2.5))
    end = optimize.brentq(lambda mean: 2 * (profile(mean) - best.fun) - 3, 2.4, best.x)
    assert Outcomes(tallies, 0.5).least(3) == pytest.approx(10**end, rel=5e-4)


@pytest.mark.parametrize("name", ["bent 2 × 6", "widening 3 × 5", "Prot, m = 2.114 3 rates × 4"])
def test_false_accepts_are_rare_where_a_straight_line_made_them_common(name):
    (case,) = [case for case in coverage.CASES if f"{case.truth} {case.plan}" == name]
    false, _ = case.rates(40, 1)
    # At a true rate of 6 %, more than 7 of 40 have a probability of 0.002.
    assert false.max() <= 7 / 40
