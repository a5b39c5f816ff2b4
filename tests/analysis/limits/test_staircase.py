import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from benchmarks import bounds
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.study import Series, Specimen, Tally


def run(text, **more):
    """ "300x 290o": a failure at 300 MPa, then a run-out at 290."""
    tests = tuple(
        Specimen(
            id=str(number), stress=float(word[:-1]), outcome={"x": "failure", "o": "runout", "?": "invalid"}[word[-1]]
        )
        for number, word in enumerate(text.split(), 1)
    )
    return analyze_series(Series(id="a", staircase=tests, **more))


def counted(*rows):
    tallies = tuple(Tally(stress=stress, failures=failures, runouts=runouts) for stress, failures, runouts in rows)
    return analyze_series(Series(id="a", tallies=tallies))


def codes(results):
    return {finding.code for finding in results.findings}


SEQUENCE = "320x 310x 300o 310x 300x 290o 300x 290x 280o 290o 300o 310o 320x 310x 300x 290o"


def test_dixon_mood_by_hand_from_the_runouts():
    results = run(SEQUENCE)
    found = results.staircase.dixon_mood
    # Run-outs at 280, 290, 300 and 310 MPa: 1, 3, 2 and 1.
    assert (found.outcome, found.lowest_stress, found.count, found.A, found.B) == ("runout", 280, 7, 10, 20)
    assert found.mean == pytest.approx(280 + 10 * (10 / 7 + 0.5))
    assert found.sd == pytest.approx(16.2 * (40 / 49 + 0.029))
    assert (results.endurance_limit.value, results.endurance_limit.origin) == (found.mean, "staircase")
    assert (results.counts.specimens, results.counts.failures, results.counts.runouts) == (16, 9, 7)
    assert (results.staircase.sequence.follows_rule, results.staircase.sequence.reversals) == (True, 7)
    assert not results.findings


def test_alternating_outcomes_give_the_midpoint_and_no_probit_estimate():
    results = run("300x 280o 300x 280o 300x 280o")
    found = results.staircase.dixon_mood
    assert (found.outcome, found.mean, found.sd, found.approximate) == ("failure", 290, pytest.approx(10.6), True)
    assert (results.staircase.probit.mean, results.staircase.probit.sd) == (None, None)
    assert "staircase_scatter_unresolved" in codes(results)


def test_probit_agrees_with_statsmodels_on_unequal_steps():
    rows = np.array([(250, 1, 9), (270, 3, 7), (280, 6, 4), (320, 9, 1)])
    model = sm.GLM(rows[:, 1:], sm.add_constant(rows[:, 0]), sm.families.Binomial(sm.families.links.Probit()))
    intercept, slope = model.fit(tol=1e-12).params
    results = counted(*rows.tolist())
    probit = results.staircase.probit
    assert (probit.mean, probit.sd) == pytest.approx((-intercept / slope, 1 / slope), rel=1e-5)
    assert (results.staircase.estimator, results.endurance_limit.value) == ("probit", probit.mean)
    assert results.counts.specimens == 40
    assert "staircase_uneven_steps" in codes(results)
    # With the mean held at its bound, the deviance is that of Student's t for half as many normal results.
    held = sm.GLM(rows[:, 1:], rows[:, 0] - probit.lower_bound, model.family).fit(tol=1e-12)
    expected = 20 * np.log1p(stats.t.ppf(0.95, 19) ** 2 / 19)
    assert held.deviance - model.fit(tol=1e-12).deviance == pytest.approx(expected, abs=1e-3)


def test_counts_that_no_staircase_gives_are_kept_from_dixon_mood():
    results = counted((260, 1, 9), (280, 5, 5), (300, 9, 1))
    assert results.staircase.dixon_mood is None
    assert results.endurance_limit.value == pytest.approx(280)
    assert "staircase_not_up_and_down" in codes(results)


def test_a_break_of_the_rule_is_named_and_the_probit_mean_is_taken():
    results = run(SEQUENCE + " 280o 290x")
    assert results.staircase.sequence.breaks == ("17",)
    assert results.staircase.estimator == "probit"
    assert "staircase_rule_broken" in codes(results)


def test_an_invalid_test_and_a_load_off_by_a_tenth_do_not_break_the_rule():
    results = run("300x 290? 290.1o 300.1x 290x 280o 290o")
    assert results.staircase.sequence.follows_rule
    assert [(tally.failures, tally.runouts) for tally in results.staircase.tallies] == [(2, 0), (1, 2), (0, 1)]
    assert results.counts.invalid == 1


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([(280, 0, 3), (300, 0, 2)], "staircase_one_outcome"),
        ([(280, 2, 3)], "staircase_one_level"),
        ([(280, 3, 1), (300, 1, 3)], "staircase_no_trend"),
        ([(280, 0, 5), (300, 5, 0), (330, 5, 0)], "limit_bracketed"),
    ],
)
def test_counts_that_give_no_limit_give_the_reason(rows, code):
    results = counted(*rows)
    assert results.endurance_limit is None
    assert [finding.code for finding in results.findings if finding.severity == "warning"] == [code]


def test_a_runout_stopped_short_of_the_base_is_a_warning():
    lives = [(300, 2e6, "failure"), (290, 1e6, "runout"), (300, 3e6, "failure"), (290, 1e7, "runout")]
    tests = tuple(Specimen(id="1", stress=stress, cycles=cycles, outcome=outcome) for stress, cycles, outcome in lives)
    results = analyze_series(Series(id="a", staircase=tests, test_base=1e7))
    assert [f.values for f in results.findings if f.code == "staircase_off_base"] == [{"count": 1, "cycles": 1e7}]


@pytest.mark.parametrize(("given", "code"), [(200, "limit_contradicted"), (298, "limit_also_estimated")])
def test_a_given_limit_is_kept_and_compared_with_the_staircase(given, code):
    results = run(SEQUENCE, endurance_limit=given)
    assert (results.endurance_limit.value, results.endurance_limit.origin) == (given, "given")
    assert code in codes(results)


def test_the_bound_of_the_mean_holds_about_as_often_as_it_says():
    runs, (bound, *_) = bounds.shares(bounds.staircase_trial(20, 1), 40, seed=1)
    assert bound >= stats.binom.ppf(0.001, runs, 0.95) / runs
