import math

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import stats

from fatigue_report import methods
from tests.analysis.service.made import codes, lives, series_of, specimens

# m = 5, with the knee at 150 MPa and 10⁶ cycles.
GIVEN = {"model": "power", "m": 5, "C": 6 + 5 * math.log10(150)}
CURVE = methods.curve(**GIVEN)
STRESS = np.repeat([420, 340, 270, 220], 3)
CYCLES = lives(STRESS, m=5, C=18.2, s=0.15, seed=3)


def blocks(*rows):
    return {"blocks": [dict(zip(("stress", "cycles", "mean"), row, strict=False)) for row in rows]}


def counted(size, mean):
    return {"counted": {"points": 2, "ranges": [size], "counts": [1], "means": [mean]}}


def under(spectrum, measure="amplitude", ratio=-1, **keys):
    keys = keys if "specimens" in keys else {"curves": [GIVEN], **keys}
    return series_of(spectra=[spectrum], conditions={"stress_measure": measure, "stress_ratio": ratio}, **keys)


def test_the_three_rules_give_the_damage_of_pylife():
    stress, cycles = [200, 170, 150, 120, 90, 60], [1e3, 5e3, 2e4, 1e5, 5e5, 2e6]
    found = methods.spectrum_life(stress, cycles, CURVE, endurance_limit=150, damage_sum=0.5)
    assert found.damage == approx({"original": 0.03356284, "elementary": 0.1256908, "haibach": 0.05254775})
    assert found.life_cycles["haibach"] == approx(0.5 / 0.05254775 * sum(cycles))


def test_splitting_and_shuffling_blocks_changes_nothing():
    rng = np.random.default_rng(1)
    stress, cycles, share = rng.uniform(50, 400, 8), rng.uniform(10, 1e5, 8), rng.uniform(0.1, 0.9, 8)
    parts = rng.permutation(
        [*zip(stress, cycles * share, strict=True), *zip(stress, cycles * (1 - share), strict=True)]
    )
    whole, split = (
        under(blocks(*rows), specimens=specimens(STRESS, CYCLES), endurance_limit=190)["spectra"][0]
        for rows in (zip(stress, cycles, strict=True), parts)
    )
    for key in ("damage", "life_cycles"):
        assert (split[key], split["design"][key]) == (approx(whole[key]), approx(whole["design"][key]))
    assert whole["damage"]["original"] < whole["damage"]["haibach"] < whole["damage"]["elementary"]
    assert all(whole["design"]["damage"][rule] > value for rule, value in whole["damage"].items())


def test_one_block_on_the_design_curve_has_the_life_of_the_tolerance_bound():
    peer = sm.OLS(np.log10(CYCLES), sm.add_constant(np.log10(STRESS))).fit()
    at = peer.get_prediction([1, math.log10(300)])
    bound = at.predicted_mean - at.se_mean * stats.nct.ppf(0.95, 10, stats.norm.ppf(0.9) * peer.scale**0.5 / at.se_mean)
    (found,) = under(blocks((300, 7)), specimens=specimens(STRESS, CYCLES))["spectra"]
    assert found["life_cycles"]["original"] == approx(10 ** at.predicted_mean[0])
    assert found["design"]["life_cycles"]["original"] == approx(10 ** bound[0], rel=1e-3)


def test_a_fixed_slope_is_the_curve_that_is_read():
    (found,) = under(blocks((300, 1)), specimens=specimens(STRESS, CYCLES), options={"slope": 4})["spectra"]
    assert found["life_cycles"]["elementary"] == approx(stats.gmean(CYCLES * (STRESS / 300) ** 4))


@pytest.mark.parametrize("measure, stress", [("amplitude", 180), ("range", 360), ("maximum", 400)])
def test_a_counted_cycle_is_read_in_the_curves_measure(measure, stress):
    (found,) = under(counted(360, 77), measure, 0.1)["spectra"]
    assert (found["means"], found["damage"]["elementary"]) == ("ignored", approx(1 / CURVE.life(stress)))


@pytest.mark.parametrize("spectrum", [counted(360, 100), blocks((280, 1, 100))])
def test_a_rule_brings_a_cycle_to_the_curves_ratio(spectrum):
    # By Goodman's rule it is 210 MPa at R = −1; at R = 0, a/(1 − a/700) = 210 and the maximum is 2a.
    (found,) = under(spectrum, "maximum", 0, tensile_strength=700, options={"mean_stress": {"rule": "goodman"}})[
        "spectra"
    ]
    assert found["largest_stress"] == approx(2 / (1 / 210 + 1 / 700))


def test_specimens_under_the_spectrum_give_their_damage_sums():
    # A block has 1 cycle at 300 MPa and 32 at 150, which do 64·10⁻⁶ together. At half the stress it is 2·10⁻⁶.
    tests = [{"cycles": 33e4}, {"stress": 150, "cycles": 33 * 8e4}, {"cycles": 33, "outcome": "runout"}]
    series = under(blocks((300, 1), (150, 32)) | {"tests": tests})
    (found,) = series["spectra"]
    assert [test["damage"]["elementary"] for test in found["tests"]] == approx([0.64, 0.16, 64e-6])
    assert found["sums_at_failure"]["geometric_mean"]["elementary"] == approx(0.32)
    assert "damage_sum_unsafe" in codes(series)


@pytest.mark.parametrize(
    "keys, code",
    [
        ({"measure": None}, "spectrum_needs_measure"),
        ({"measure": "maximum", "ratio": None}, "spectrum_needs_ratio"),
        ({"ratio": None, "options": {"mean_stress": {"rule": "swt"}}}, "spectrum_needs_ratio"),
        ({"options": {"mean_stress": {"rule": "gerber"}}}, "rule_needs_tensile_strength"),
        ({"tensile_strength": 270}, "spectrum_breaks"),
        ({"curves": [{"model": "exponential", "K": 60, "C": 9}]}, "spectrum_needs_power_curve"),
    ],
)
def test_a_spectrum_that_cannot_be_read_against_the_curve_says_why(keys, code):
    found = under(counted(360, 100), **keys)
    assert "spectra" not in found
    assert code in codes(found)


def test_a_life_from_untested_stresses_is_a_warning():
    tested = {"specimens": specimens(STRESS, CYCLES)}
    assert "spectrum_untested" in codes(under(blocks((300, 1), (100, 1e4)), **tested))
    assert "spectrum_untested" not in codes(under(blocks((300, 1), (100, 10)), **tested))


def test_a_design_limit_falls_as_the_confidence_rises_however_poorly_the_line_is_known():
    tested = {"specimens": specimens([150, 150], [4e5, 9e5]), "endurance_limit": 80}
    found = (under(blocks((120, 1e3)), options={"slope": 3, "confidence": one}, **tested) for one in (0.95, 0.99))
    usual, surer = (one["spectra"][0]["design"]["endurance_limit"] for one in found)
    assert surer < usual < 80
