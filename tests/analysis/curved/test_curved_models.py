"""The curved models against their own definitions written anew, simulated truths and published likelihoods."""

import json
import math

import numpy as np
import pytest
from scipy import optimize, stats

from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.curved.box_cox import BoxCox
from fatigue_report.analysis.curved.choice import CURVED_MODELS
from fatigue_report.analysis.curved.nishijima import Nishijima
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.study import Options, Series
from tests.pages import specimens

LEVELS = np.array([500.0, 430, 370, 330, 305, 290])
BASE = 1e7
each_model = pytest.mark.parametrize("model", CURVED_MODELS, ids=lambda model: model.name)


def box_cox_truth(stress, z):
    return 5.9 - 3.5 * ((stress / 370) ** -2 - 1) / -2 + 0.15 * (stress / 370) ** -2 * z


def nishijima_truth(stress, z):
    v = np.maximum(np.log10(stress / 270) - 0.012 * z, 1e-9)
    return 5.6 - 4 * v + 0.06 / v


TRUTHS = {"box_cox": box_cox_truth, "nishijima": nishijima_truth}


def drawn(truth, each, seed):
    stress = np.repeat(LEVELS, each)
    cycles = 10 ** np.minimum(truth(stress, np.random.default_rng(seed).normal(size=len(stress))), math.log10(BASE))
    return stress, cycles, cycles < BASE


def series_of(truth, each, **options):
    rows = [(s, n, "failure" if failed else "runout") for s, n, failed in zip(*drawn(truth, each, 1), strict=True)]
    return Series(id="a", specimens=specimens(rows), options=Options(**options))


def box_cox_likelihood(fit, stress, cycles, failed):
    ratio = stress / fit.centre_stress
    median = fit.C - fit.b * (ratio**fit.power - 1) / fit.power
    law = stats.norm(median * math.log(10), fit.s_lg_life_at_centre * ratio**fit.scatter_power * math.log(10))
    return np.where(failed, law.logpdf(np.log(cycles)), law.logsf(np.log(cycles))).sum()


def nishijima_likelihood(fit, stress, cycles, failed):
    def z(stress, ln_cycles):
        v = optimize.brentq(lambda v: fit.C - fit.m * v + fit.k / v - ln_cycles / math.log(10), 1e-9, 9, xtol=1e-14)
        return (math.log10(stress / fit.asymptote) - v) / fit.s_lg_strength

    total = 0
    for s, y, broke in zip(stress, np.log(cycles), failed, strict=True):
        rate = (z(s, y + 1e-5) - z(s, y - 1e-5)) / 2e-5
        total += stats.norm.logpdf(z(s, y)) + math.log(rate) if broke else stats.norm.logsf(z(s, y))
    return total


@pytest.mark.parametrize(("model", "likelihood"), [(BoxCox, box_cox_likelihood), (Nishijima, nishijima_likelihood)])
def test_the_reported_parameters_give_the_reported_likelihood(model, likelihood):
    data = drawn(TRUTHS[model.name], 6, 2)
    fit = model.fit(Sample.of(*data))
    assert not data[2].all()
    assert fit.log_likelihood == pytest.approx(likelihood(fit, *data), abs=1e-3)


@each_model
def test_the_gradient_is_that_of_the_likelihood(model):
    likelihood = model.likelihood(Sample.of(*drawn(box_cox_truth, 4, 3)))
    for theta in likelihood.starts():
        numeric = optimize.approx_fprime(theta, lambda theta: likelihood(theta)[0], 1e-8 * likelihood.scales)
        assert likelihood(theta)[1] == pytest.approx(numeric, rel=1e-3, abs=1e-2)


@each_model
def test_a_large_sample_gives_back_the_true_quantiles(model):
    truth, stress = TRUTHS[model.name], LEVELS[:4]
    fit = model.fit(Sample.of(*drawn(truth, 300, 4)))
    for share in (0.1, 0.5):
        assert fit.life_model.quantile(stress, share) == pytest.approx(truth(stress, stats.norm.ppf(share)), abs=0.03)
    assert fit.curve.lg_life(stress) == pytest.approx(truth(stress, 0), abs=0.03)


@each_model
def test_strengths_invert_lives_and_bounds_lie_under_both(model):
    fit, stress = model.fit(Sample.of(*drawn(TRUTHS[model.name], 6, 5))), LEVELS[:4]
    curves = fit.life_model
    lives, bounds = curves.quantile(stress, 0.1), curves.lower_bound(stress, 0.9)
    assert curves.strength(lives, 0.1) == pytest.approx(stress)
    assert fit.curve.stress_at(fit.curve.lg_life(stress)) == pytest.approx(stress)
    assert np.all(bounds < lives)
    assert curves.lower_strength(bounds, 0.9) == pytest.approx(stress, rel=1e-3)


def codes(results):
    return [finding.code for finding in results.findings]


def test_a_large_bent_series_gets_the_curved_models_and_advice_but_keeps_its_headline():
    def bent(stress, z):
        return box_cox_truth(stress, z) - 1.5

    results = analyze_series(series_of(bent, 10))
    assert (set(results.curved), results.headline.model) == ({"box_cox", "nishijima"}, "power")
    assert "curved_better" in codes(results)
    assert not analyze_series(series_of(bent, 10, curved=False)).curved
    assert not analyze_series(series_of(bent, 2)).curved


def test_a_straight_series_gets_them_only_when_it_asks():
    def straight(stress, z):
        return 6 - 8 * np.log10(stress / 290) + 0.15 * z

    assert not analyze_series(series_of(straight, 10)).curved
    results = analyze_series(series_of(straight, 10, curved=True))
    assert len(results.curved) == 2
    assert "curved_better" not in codes(results)


@each_model
def test_a_named_model_heads_the_report_with_its_own_design_values(model):
    results = analyze_series(series_of(TRUTHS[model.name], 8, model=model.name, random_limit=False))
    assert (results.headline.model, results.design.design_basis.model) == (model.name, model.name)
    top = results.design.design[0]
    assert math.log10(top.median_cycles) == pytest.approx(TRUTHS[model.name](top.stress, 0), abs=0.08)
    assert not {"runouts_left_out", "model_unavailable"} & set(codes(results))


# Recomputed independently from the forms of Meeker, Escobar, Pascual and others.
@pytest.mark.parametrize(
    ("name", "box_cox", "nishijima"),
    [
        ("laminate-panel", -86.3596, -86.0239),
        ("superalloy-nelson", -19.4892, -22.6011),
        ("ti64-pascual", -118.149, -105.547),
    ],
)
def test_public_data_give_the_known_likelihoods(reference, cli, tmp_path, name, box_cox, nishijima):
    table = json.dumps(str(reference / "data" / f"{name}.csv"))
    (tmp_path / "spec.toml").write_text(f"[[series]]\ncurved = true\nrandom_limit = false\nspecimens = {table}")
    curved = json.loads(cli("analyze", tmp_path / "spec.toml").out)["series"][0]["curved"]
    assert [one["log_likelihood"] for one in curved.values()] == pytest.approx([box_cox, nishijima], abs=2e-3)
