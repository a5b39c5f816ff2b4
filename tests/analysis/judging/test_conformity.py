import math

import numpy as np
import pytest
from scipy import stats

from benchmarks import simulated
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.language.messages import say
from fatigue_report.study import PublishedCurve, Requirement, Series

# Exactly 10⁶·(300/σ)^10 cycles at the level means, with s = 0.1·√(6/7) in lg N.
STRESS = np.repeat([250, 300, 360], 3)
SPECIMENS = simulated.specimens(Sample.of(STRESS, 1e6 * (300 / STRESS) ** 10 * 10 ** np.tile([-0.1, 0, 0.1], 3)))
STAIRCASE = simulated.staircase(240, 8, start=240, step=8, count=24, rng=np.random.default_rng(1))


def verdict(kind, stress, cycles, rule, **data):
    requirement = Requirement(kind=kind, stress=stress, cycles=cycles, rule=rule)
    (found,) = analyze_series(Series(id="a", requirements=(requirement,), **data)).verdicts
    for language in ("uk", "en"):
        assert say(f"term.verdict_reason.{found.reason}", language)
        assert "95" in say("term.rule.lower_bound", language, confidence=0.95, survival=0.9)
    return found


def test_a_life_is_judged_by_its_median_or_by_its_tolerance_bound():
    bound = 10 ** (6 - 0.1 * math.sqrt(6 / 7) * stats.nct.ppf(0.95, 7, 3 * stats.norm.ppf(0.9)) / 3)
    by_bound = verdict("life", 300, 3e5, "lower_bound", specimens=SPECIMENS)
    assert (by_bound.required, by_bound.estimate, by_bound.compared) == pytest.approx((3e5, 1e6, bound))
    assert verdict("life", 300, 5e5, "estimate", specimens=SPECIMENS).compared == pytest.approx(1e6)


@pytest.mark.parametrize(
    ("kind", "stress", "cycles", "rule", "decision", "reason"),
    [
        ("life", 300, 3e5, "lower_bound", "conforms", "bound_meets"),
        ("life", 300, 8e5, "lower_bound", "undecided", "bound_fails"),
        ("life", 300, 2e6, "lower_bound", "does_not_conform", "estimate_fails"),
        ("life", 300, 1e6, "estimate", "conforms", "estimate_meets"),
        ("life", 300, 1e9, "estimate", "does_not_conform", "estimate_fails"),
        ("life", 200, 1e6, "estimate", "undecided", "extrapolated"),
        ("strength", 270, 1e6, "lower_bound", "conforms", "bound_meets"),
        ("strength", 295, 1e6, "lower_bound", "undecided", "bound_fails"),
        ("strength", 305, 1e6, "estimate", "does_not_conform", "estimate_fails"),
        ("strength", 300, 5e4, "estimate", "conforms", "estimate_meets"),
        ("strength", 380, 5e4, "estimate", "undecided", "extrapolated"),
        ("strength", 150, 1e8, "estimate", "undecided", "extrapolated"),
        ("endurance_limit", 200, None, "estimate", "undecided", "no_estimate"),
    ],
)
def test_decisions_from_a_line(kind, stress, cycles, rule, decision, reason):
    found = verdict(kind, stress, cycles, rule, specimens=SPECIMENS)
    assert (found.decision, found.reason) == (decision, reason)


@pytest.mark.parametrize(
    ("stress", "rule", "decision", "reason"),
    [
        (240, "estimate", "conforms", "given_meets"),
        (241, "estimate", "does_not_conform", "given_fails"),
        (200, "lower_bound", "undecided", "not_measured"),
    ],
)
def test_a_given_limit_has_no_bound(stress, rule, decision, reason):
    found = verdict("endurance_limit", stress, None, rule, endurance_limit=240)
    assert (found.decision, found.reason) == (decision, reason)


def test_a_measured_limit_is_judged_in_preference_to_a_given_one():
    assert verdict("endurance_limit", 220, None, "lower_bound", staircase=STAIRCASE).decision == "conforms"
    found = verdict("endurance_limit", 260, None, "estimate", staircase=STAIRCASE, endurance_limit=270)
    assert found.decision == "does_not_conform"


def test_beyond_the_knee_the_strength_is_the_limit_and_not_the_line():
    data = {"specimens": SPECIMENS, "endurance_limit": 245, "test_base": 1e8}
    # The line alone would give 189 MPa.
    found = verdict("strength", 230, 1e8, "estimate", **data)
    assert (found.estimate, found.decision, found.reason) == (245, "conforms", "given_meets")
    assert verdict("strength", 230, 1e9, "estimate", **data).reason == "extrapolated"
    found = verdict("strength", 230, 5e7, "lower_bound", specimens=SPECIMENS, staircase=STAIRCASE, test_base=1e8)
    assert (found.decision, found.reason) == ("undecided", "no_bound")


def test_a_line_does_not_decide_a_life_below_the_limit():
    assert verdict("life", 255, 6e6, "estimate", specimens=SPECIMENS, endurance_limit=260).reason == "extrapolated"


def test_a_published_curve_decides_only_by_its_estimate_and_within_its_range():
    curves = (PublishedCurve(model="power", m=10, C=6 + 10 * math.log10(300), stress_range=(250, 360)),)
    found = verdict("life", 300, 5e5, "estimate", curves=curves)
    assert (found.estimate, found.reason) == (pytest.approx(1e6), "given_meets")
    assert verdict("strength", 280, 1e6, "lower_bound", curves=curves).reason == "not_measured"
    assert verdict("life", 400, 1e3, "estimate", curves=curves).reason == "extrapolated"
