"""What a series' unit, its nominal levels and the spec's keys do to the analysis."""

import pytest

from fatigue_report.analysis.basis.serialise import plain
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.study import Options, PublishedCurve, Series, Specimen
from tests.published import SIX, example

CURVES = (PublishedCurve(model="power", m=6, C=20.4),)


def test_lives_and_strengths_are_read_off_a_given_curve():
    options = Options(at_stresses=(400, 200), at_cycles=(1e5, 1e9))
    found = plain(analyze_series(Series(id="a", curves=CURVES, endurance_limit=250, options=options)))
    assert found["lives"][0]["median_cycles"] == pytest.approx(10**20.4 / 400**6)
    assert [row["extrapolated"] for row in found["lives"]] == [False, True]
    assert [row["median_stress"] for row in found["strengths"]] == pytest.approx([10 ** (15.4 / 6), 250])


def test_a_key_that_could_not_be_applied_is_named():
    options = Options(at_stresses=(400,), failure_probabilities=(0.01,))
    findings = analyze_series(Series(id="a", endurance_limit=250, shift=100, options=options)).findings
    named = [key for one in findings if one.code == "keys_unused" for key in one.values["keys"]]
    assert named == ["at_stresses", "failure_probabilities", "shift"]


def test_a_load_gets_nothing_that_holds_only_for_a_stress():
    data = {"specimens": example(SIX[0]).specimens, "endurance_limit": 250, "tensile_strength": 200}
    in_mpa, in_kn = (plain(analyze_series(Series(id="a", unit=unit, **data))) for unit in (None, "kN"))
    assert in_mpa.keys() - in_kn.keys() >= {"predicted", "conversions", "test_base_advice"}
    assert (in_kn["unit"], in_kn["fits"]) == ("kN", in_mpa["fits"])
    assert not [one for one in in_kn["findings"] if one["severity"] == "warning"]


def test_stresses_from_measured_sizes_make_one_level():
    rows = [(297, 300, 4e5), (303, 300, 3e5), (396, 400, 5e4), (404, 400, 4e4)]
    tests = tuple(Specimen(id=str(at), stress=at, nominal_stress=level, cycles=life) for at, level, life in rows)
    levels = analyze_series(Series(id="a", specimens=tests)).levels
    assert [(level.stress, level.failures) for level in levels] == [(400, 2), (300, 2)]


def test_a_strength_read_off_a_given_curve_stops_at_the_tensile_strength():
    found = plain(analyze_series(Series(id="a", curves=CURVES, tensile_strength=600, options=Options(at_cycles=(10,)))))
    assert found["strengths"][0]["median_stress"] == 600
