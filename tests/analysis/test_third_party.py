"""Other people's tests, against what they or other programs found."""

import csv

import pytest

from fatigue_report.analysis.basis.sample import Sample
from fatigue_report.analysis.limits.random_limit import RandomLimit
from fatigue_report.analysis.lines.likelihood import fit_likelihood
from fatigue_report.analysis.pipeline import analyze_series
from fatigue_report.study import Series, Specimen


@pytest.fixture
def read(reference):
    def specimens(name):
        with (reference / "data" / f"{name}.csv").open(encoding="utf-8") as file:
            return tuple(
                Specimen(id=str(number), stress=row["stress"], cycles=row["cycles"] or None, outcome=row["outcome"])
                for number, row in enumerate(csv.DictReader(file), 1)
            )

    return specimens


# R, survival 3.5.3: survreg with a lognormal life against the logarithm of the stress.
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("laminate-panel", (16.05077, 46.1508, 0.2269311, -99.44403)),
        ("superalloy-nelson", (5.96112, 16.54282, 0.2957199, -25.53084)),
        ("ti64-pascual", (19.74481, 59.2294, 1.754484, -139.4139)),
        ("pylife-main", (18.98906, 54.62648, 0.7286615, -52.95895)),
        ("pylife-demo", (24.075, 66.21652, 0.5525608, -42.51622)),
        ("rise-lifemod-j1", (8.608157, 28.89594, 0.2909308, -19.93994)),
        ("ccfatigue-r0p1", (9.547642, 26.61921, 0.3690538, -18.84237)),
    ],
)
def test_censored_lines_agree_with_survreg(read, name, expected):
    fit = fit_likelihood(Sample.of_specimens(read(name)))
    assert (fit.curve.slope, fit.curve.C, fit.s_lg_life, fit.log_likelihood) == pytest.approx(expected, rel=1e-5)


def test_the_laminate_panel_gives_the_results_of_pascual_and_meeker(read):
    results = analyze_series(Series(id="a", specimens=read("laminate-panel")))
    fit = results.models.get("random_limit")
    assert (fit.m, fit.log_likelihood) == pytest.approx((5.100, -86.221), abs=1e-3)
    assert (fit.intervals["m"].lower, fit.intervals["m"].upper) == pytest.approx((3.927, 7.230), abs=1e-3)
    assert (10 ** fit.life_model.quantile([270, 300, 380], 0.05) / 1000).round().tolist() == [6136, 884, 38]
    assert (results.headline.model, results.endurance_limit.extrapolated) == ("random_limit", True)


def test_the_bilinear_limit_agrees_with_pylife(read):
    results = analyze_series(Series(id="a", specimens=read("pylife-demo")))
    assert (results.headline.model, results.endurance_limit.origin) == ("bilinear", "bilinear")
    # pyLife's MaxLikeFull, which has another likelihood.
    assert results.endurance_limit.value == pytest.approx(294.6, rel=0.01)
    assert (results.models["bilinear"].m, results.models["bilinear"].log_likelihood) == pytest.approx(
        (8.952, -37.304), abs=1e-3
    )


def test_a_scatter_that_runs_to_zero_is_not_an_estimate(read):
    fit = RandomLimit.fit(Sample.of_specimens(read("ti64-pascual")))
    assert (fit.s_lg_life, fit.health.on_bound, fit.intervals["s_lg_life"].lower) == (None, ("s_lg_life",), None)


def test_the_staircase_of_ekaputra_and_others(read):
    found = analyze_series(Series(id="a", staircase=read("staircase-s34mnv"))).staircase.dixon_mood
    assert (found.mean, found.sd) == pytest.approx((282, 10.6))
