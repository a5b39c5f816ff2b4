"""The choices of a whole analysis, and the inputs that are hard for it."""

import json
import math
import re
import subprocess
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from benchmarks import simulated
from benchmarks.simulated import BILINEAR, LIMIT_PLANS, LINE, LINE_PLANS
from fatigue_report import analysis
from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.basis.serialise import plain
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.language import catalogue
from fatigue_report.language.messages import say
from fatigue_report.study import Options, PublishedCurve, Series, Specimen
from tests.published import example

WHOLE = LINE.test(LINE_PLANS[12], math.inf, np.random.default_rng(1))
CENSORED = LINE.test(LINE_PLANS[30], 1.5e6, np.random.default_rng(1))
PLATEAU = BILINEAR.test(LIMIT_PLANS[30], 1e7, np.random.default_rng(1))


def run(sample, *extra, options=None, **more):
    """Also checks that the results can be written out, and that every finding can be worded and is said once."""
    tests = simulated.specimens(sample)
    tests += tuple(Specimen(id="x", stress=stress, cycles=cycles, outcome=outcome) for stress, cycles, outcome in extra)
    results = analyze_series(Series(id="a", specimens=tests, options=Options(**options or {}), **more))
    json.dumps(plain(results), allow_nan=False)
    sentences = [say(f"finding.{one.code}", lang, **one.values) for one in results.findings for lang in ("uk", "en")]
    assert len(set(sentences)) == len(sentences)
    assert not results.headline or say(f"term.reason.{results.headline.reason}", "uk")
    if results.design:
        traces = results.design.traces
        assert np.all(
            (traces.lower <= traces.median) & (traces.band[0] <= traces.median) & (traces.median <= traces.band[1])
        )
    return results


@cache
def results_of(sample):
    return run(sample)


def on_plateau():
    return results_of(PLATEAU)


def headline(results):
    return results.headline.model, results.headline.method, results.headline.reason


def codes(results, severity=None):
    return [one.code for one in results.findings if severity in (None, one.severity)]


def slope_of_failures(sample):
    return -stats.linregress(np.log10(sample.stress[sample.failed]), sample.lg_cycles[sample.failed]).slope


def test_no_runouts_give_least_squares_with_exact_bounds():
    results = run(WHOLE)
    assert headline(results) == ("power", "life_on_stress", "default")
    assert results.design.design_basis.bound == "exact"
    assert [row.stress for row in results.design.design] == [350, 320, 290, 260]
    assert results.fits["power"]["likelihood"].curve.slope == pytest.approx(slope_of_failures(WHOLE))
    assert (results.endurance_limit, results.models.get("bilinear"), codes(results, "warning")) == (None, None, [])


def test_runouts_on_a_line_give_the_censored_line_with_simulated_bounds():
    results = results_of(CENSORED)
    assert headline(results) == ("power", "likelihood", "runouts_on_line")
    assert (results.method, results.design.design_basis.bound, results.endurance_limit) == (
        "likelihood",
        "simulated",
        None,
    )


def test_a_plateau_gives_a_limit_model_and_the_derived_results_use_the_failures():
    results = on_plateau()
    assert headline(results) == ("bilinear", "likelihood", "plateau")
    limit = results.endurance_limit
    assert (limit.origin, limit.nominal, limit.interval.contains(280)) == ("bilinear", True, True)
    assert limit.interval.lower < limit.lower_bound < limit.value
    assert results.curves["power"].slope == pytest.approx(slope_of_failures(PLATEAU))
    assert results.curves["weibull"].model.shift == limit.value
    assert {"methods_use_failures", "failures_left_out"} <= set(codes(results))
    assert results.design.design[-1].median_cycles == math.inf


def test_the_ranking_is_by_aic_and_leaves_out_a_curve_built_on_the_estimated_limit():
    ranking = on_plateau().ranking
    assert {one.model: one.parameters for one in ranking} == {
        "bilinear": 5,
        "random_limit": 5,
        "power": 3,
        "exponential": 3,
        "weibull_shifted": 4,
    }
    aic = [2 * one.parameters - 2 * one.log_likelihood for one in ranking]
    assert aic == sorted(aic)
    assert [one.difference for one in ranking] == pytest.approx([value - aic[0] for value in aic])


def test_no_failures_are_one_warning():
    results = run(Sample.of([200, 220, 240], [1e7] * 3, [False] * 3))
    assert (results.headline, results.fits, codes(results, "warning")) == (None, {}, ["no_failures"])


def test_one_level_gives_its_statistics_and_no_curve():
    results = run(Sample.of([300, 300.1, 299.9], [1e5, 2e5, 4e5]))
    assert (results.headline, codes(results, "warning")) == (None, ["one_failure_level"])
    assert results.levels[0].geometric_mean_cycles == pytest.approx(2e5)


def test_life_rising_with_stress_gives_no_curve():
    results = run(Sample.of([200, 200, 300, 300, 180], [1e5, 2e5, 5e5, 6e5, 1e7], [1, 1, 1, 1, 0]))
    assert (results.headline, codes(results, "warning")) == (None, ["life_does_not_fall"])


def test_identical_lives_give_no_curve():
    assert codes(run(Sample.of([200, 250, 300], [1e5] * 3)), "warning") == ["life_does_not_fall"]


@pytest.mark.parametrize("stress", [[200, 400], [200, 200, 300, 300, 400, 400]])
def test_lives_exactly_on_a_curve_give_it_without_design_values(stress):
    results = run(Sample.of(stress, 1e17 / np.array(stress, dtype=float) ** 5))
    assert results.curves["power"].parameters == pytest.approx({"m": 5, "C": 17})
    assert (results.design, codes(results, "warning")) == (None, ["no_scatter"])


def test_one_level_with_both_outcomes_gives_the_bilinear_headline_with_a_warning():
    results = analyze_series(example("simulated-final"))
    assert headline(results) == ("bilinear", "likelihood", "plateau")
    assert [one.code for one in results.findings if one.severity == "warning"] == ["s_lg_limit_vanishes"]
    # One specimen in four failed at 295 MPa, so the bound at 90 % survival must be finite there.
    at_295 = next(row for row in results.design.design if row.stress == 295)
    assert at_295.lower_cycles < 1_249_200


def test_no_level_with_both_outcomes_gives_the_finite_life_branch_and_a_bracket():
    results = run(WHOLE, *[(245, 1e8, "runout")] * 3)
    assert headline(results) == ("power", "life_on_stress", "finite_life_branch")
    assert results.curves["power"].slope == pytest.approx(slope_of_failures(WHOLE))
    assert results.endurance_limit is None
    assert [one.values for one in results.findings if one.severity == "warning"] == [{"lower": 245, "upper": 260}]


@pytest.mark.parametrize("runout", [(50, 1e7, "runout"), (350, 1e3, "runout")], ids=["far below", "stopped early"])
def test_a_runout_that_the_line_expects_changes_nothing(runout):
    results = run(WHOLE, runout)
    assert results.fits["power"]["likelihood"].curve.slope == pytest.approx(slope_of_failures(WHOLE))
    assert (results.headline.model, results.endurance_limit, results.models.get("bilinear")) == ("power", None, None)
    assert results.design.design_basis.stress_range == (260, 350)


def test_one_very_late_failure_is_kept_and_flagged():
    results = run(WHOLE, (320, 5e9, "failure"))
    assert results.fits["power"]["life_on_stress"].count == 13
    assert {"life_outlier", "slope_not_significant"} <= set(codes(results))


def test_stresses_that_differ_by_a_tenth_are_one_level():
    stress = PLATEAU.stress + np.tile([0, 0.1, -0.1, 0.1, 0], 6)
    results = run(Sample.of(stress, 10**PLATEAU.lg_cycles, PLATEAU.failed))
    assert len(results.levels) == len(results.design.design) == 6
    assert results.endurance_limit.value == pytest.approx(on_plateau().endurance_limit.value, abs=0.1)


def test_a_tenth_of_a_megapascal_does_not_pin_the_limit():
    results = run(WHOLE, (245.1, 3e6, "failure"), (245, 1e8, "runout"), (244.9, 1e8, "runout"))
    assert results.models["bilinear"].s_lg_limit is None
    assert results.endurance_limit.interval.upper > 250
    assert "s_lg_limit_vanishes" in codes(results, "warning")


def test_four_fifths_of_runouts_still_cover_the_truth():
    stress = np.repeat([260, 290, 320, 335, 350], 10)
    sample = LINE.test(stress, LINE.base_for(stress, 0.8), np.random.default_rng(3))
    results = run(sample, options={"random_limit": False})
    assert sample.runouts >= 38
    assert results.fits["power"]["likelihood"].intervals["m"].contains(LINE.m)
    top, *_, bottom = results.design.design
    assert (top.extrapolated, bottom.extrapolated) == (False, True)
    assert top.lower_cycles < 10 ** LINE.quantile(350, 0.1)


@pytest.mark.parametrize("factor", [1000, 0.001])
@pytest.mark.parametrize("sample", [CENSORED, PLATEAU], ids=["line", "plateau"])
def test_scaling_the_stresses_scales_the_results(sample, factor):
    plain_results = results_of(sample)
    scaled = run(replace(sample, stress=sample.stress * factor))
    assert scaled.headline == plain_results.headline
    assert [one.aic for one in scaled.ranking] == pytest.approx([one.aic for one in plain_results.ranking], rel=1e-5)
    for ours, theirs in zip(scaled.design.design, plain_results.design.design, strict=True):
        assert (ours.median_cycles, ours.lower_cycles) == pytest.approx(
            (theirs.median_cycles, theirs.lower_cycles), rel=1e-3
        )
    for ours, theirs in zip(scaled.design.strengths, plain_results.design.strengths, strict=True):
        assert ours.lower_stress == pytest.approx(theirs.lower_stress * factor, rel=1e-4)


@pytest.mark.parametrize("sample", [CENSORED, PLATEAU], ids=["line", "plateau"])
def test_the_order_of_the_rows_changes_no_digit(sample):
    first = plain(results_of(sample))
    second = plain(analyze_series(Series(id="a", specimens=simulated.specimens(sample)[::-1])))
    # Individual limits are listed in the specimens' order.
    assert {**first, "individual_limits": None} == {**second, "individual_limits": None}


def test_the_specs_model_and_method_are_honoured():
    results = run(PLATEAU, options={"model": "random_limit"})
    assert (*headline(results), results.endurance_limit.origin) == (
        "random_limit",
        "likelihood",
        "requested",
        "random_limit",
    )
    results = run(PLATEAU, options={"method": "stress_on_life", "random_limit": False})
    assert headline(results) == ("power", "stress_on_life", "requested_method")
    assert (results.design.design_basis.method, results.design.design_basis.bound) == ("life_on_stress", "nominal")
    assert {"runouts_left_out", "design_on_other_line"} <= set(codes(results))
    assert results.models.get("random_limit") is None
    results = run(PLATEAU, options={"model": "power", "method": "likelihood", "random_limit": False})
    assert "line_through_plateau" in codes(results, "warning")


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"model": "bilinear"}, "model_unavailable"),
        ({"model": "weibull"}, "model_unavailable"),
        ({"method": "published"}, "method_unavailable"),
        ({"method": "life_on_stress", "life_distribution": "weibull"}, "distribution_not_used"),
    ],
)
def test_what_the_data_cannot_support_is_a_warning(options, code):
    results = run(WHOLE, options=options)
    assert (results.headline.model, results.headline.method) == ("power", "life_on_stress")
    assert codes(results, "warning") == [code]


def test_a_weibull_life_is_fitted_by_likelihood_even_without_runouts():
    results = run(WHOLE, options={"life_distribution": "weibull"})
    basis, row = results.design.design_basis, results.design.design[0]
    assert (basis.method, basis.bound, basis.life_distribution) == ("likelihood", "simulated", "weibull")
    law = stats.weibull_min(results.fits["power"]["likelihood"].weibull_shape)
    assert row.cycles[0] / row.median_cycles == pytest.approx(law.ppf(0.1) / law.median())


def test_with_curves_only_the_headline_is_the_power_curve_or_else_the_first():
    exponential, power = PublishedCurve(model="exponential", K=36, C=13), PublishedCurve(model="power", m=9, C=28)
    for curves, model in (((exponential, power), "power"), ((exponential,), "exponential")):
        results = analyze_series(Series(id="a", curves=curves))
        assert (*headline(results), results.design) == (model, "published", "published", None)


@pytest.mark.parametrize(
    ("sample", "given", "warnings"),
    [
        (PLATEAU, 240, ["limit_contradicted"]),
        (PLATEAU, 278, []),
        (WHOLE, 300, ["failures_below_limit"]),
        (WHOLE, 262, []),
    ],
)
def test_a_given_limit_is_used_and_checked(sample, given, warnings):
    results = run(sample, endurance_limit=given, options={"random_limit": False})
    assert (results.endurance_limit.value, codes(results, "warning")) == (given, warnings)


def test_a_staircase_comes_before_a_limit_model():
    tests = simulated.staircase(280, 12, start=280, step=12, count=20, rng=np.random.default_rng(1))
    assert run(PLATEAU, staircase=tests, options={"random_limit": False}).endurance_limit.origin == "staircase"


def test_design_values_mark_extrapolation_and_stop_at_the_limit():
    options = {"at_stresses": (240, 300, 400), "at_cycles": (5e5, 1e7, 1e8)}
    design = run(WHOLE, endurance_limit=250, test_base=1e7, options=options).design
    assert [row.extrapolated for row in design.lives] == [True, False, True]
    assert [(row.at_limit, row.extrapolated) for row in design.strengths] == [
        (False, False),
        (True, False),
        (True, True),
    ]
    assert (design.strengths[1].stresses, design.strengths[1].lower_stress) == ((None, 250, None), None)
    assert design.traces.stress[0] < 250 < 350 < design.traces.stress[-1]


def test_a_large_series_gets_a_short_table_and_approximate_bounds():
    results = run(LINE.test(np.linspace(260, 350, 3000), 1.5e6, np.random.default_rng(1)))
    assert (len(results.design.design), results.design.design_basis.bound) == (30, "nominal")
    assert "random_limit_skipped" in codes(results)
    assert results.curves["power"].slope == pytest.approx(LINE.m, abs=0.4)


def test_every_code_in_the_source_has_its_sentence():
    source = "".join(
        path.read_text(encoding="utf-8")
        for path in Path(analysis.__file__).parent.rglob("*.py")
        if "comparison" not in path.parts
    )
    found = set(re.findall(r'(?:Unsupported|\.warn|\.note|\.note\)|report)\(\s*"(\w+)"', source))
    assert len(found) > 50
    assert [code for code in found if not catalogue.has(f"finding.{code}")] == []


def test_the_analysis_imports_no_heavy_library():
    script = "import sys, fatigue_report.analysis.pipeline; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"scipy.stats", "scipy.optimize", "pandas", "matplotlib"} & set(loaded)
