import math
import random
import re
from functools import cache

import pytest

import fatigue_report
from fatigue_report.analysis.basis.equations import Curve, Exponential, Power, Weibull
from fatigue_report.report.digits import beside, curve_digits
from fatigue_report.study import Amendment, Options, PublishedCurve, Ramp, Series
from tests import pages
from tests.pages import analysed, markup, printed, specimens, study_of
from tests.published import INPUTS, SIX, example

APPENDICES = ("regressions", "shifted", "composite", "conversions", "predictions", "diagnostics")
EXAMPLES = [path.stem for path in sorted(INPUTS.glob("*.toml")) if path.stem not in (*SIX[1:], "laboratory")]
NOT_A_RESULT = re.compile(r"\b(nan|NaN|inf|None|Undefined)\b|[{}]")


@cache
def steel(edition):
    return markup(study_of(example(SIX[0]), sections=APPENDICES), edition)


def test_page_one_gives_the_curve_and_the_limit_in_each_language():
    english, ukrainian = (pages.text(steel(edition).partition("summary-end")[0]) for edition in ("en", "uk"))
    assert "σ^(14.44) · N = 10^(40.83)" in english
    assert "σ−1 = 250 MPa Given in the input" in english
    assert "σ^(14,44) · N = 10^(40,83)" in ukrainian
    assert "ЗАТВЕРДЖУЮ" in ukrainian


def test_an_edition_holds_nothing_of_the_other_language():
    english, ukrainian = (pages.text(steel(edition)) for edition in ("en", "uk"))
    assert re.findall(r"[а-яіїєґ]{2,}", english) == []
    assert re.findall(r"\b(?:the|of|and|stress|cycles|MPa)\b", ukrainian) == []
    assert re.findall(r"(?<![\w./])\d+\.\d+(?![\w./])", ukrainian) == []


def test_the_bilingual_edition_has_both_languages_and_each_table_and_figure_once():
    both, one = steel("uk+en"), steel("en")
    assert [both.count(tag) for tag in ("<table", "<figure")] == [one.count(tag) for tag in ("<table", "<figure")]
    assert "Таблиця 1 – Результати випробувань зразків Table 1 – Results of the specimens" in pages.text(both)


def test_appendices_are_lettered_in_the_editions_alphabet():
    assert re.findall(r"Додаток (\w)", pages.text(steel("uk"))) == list("АБВГДЕЖИ")
    assert re.findall(r"Appendix (\w)", pages.text(steel("en"))) == list("ABCDEFGH")


def test_the_html_is_one_file_without_scripts_and_with_distinct_ids():
    page = steel("uk+en")
    ids = re.findall(r' id="([^"]*)"', page)
    assert len(ids) == len(set(ids))
    assert set(re.findall(r'href="#([^"]*)"|url\(#([^)]*)\)', page)) <= {
        pair for one in ids for pair in ((one, ""), ("", one))
    }
    assert re.findall(r'(?:src|href)="(?!data:|#)', page) == []
    assert re.findall(r'<script(?![^>]*type="application/json")', page) == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_builds_with_no_gap_in_its_text(name):
    text = pages.text(printed(analysed(name), "uk+en"))
    assert NOT_A_RESULT.findall(text) == []
    assert re.findall(r"\(\)|\b(?:[Tt]able|[Ff]igure) [.,)]", text) == []
    assert ("Simulated example" in text) == name.startswith("simulated")


def test_sections_choose_the_appendices():
    text = pages.text(markup(study_of(example(SIX[0]), sections=("composite",))))
    assert "Appendix B Composite curve" in text
    assert "Conjugate regressions" not in text


def test_a_limit_alone_gives_a_planning_report():
    text = pages.text(markup("planning"))
    assert "Fatigue test plan" in text
    assert "a test base of 10⁷ cycles is advised" in text
    assert "Test results" not in text


def test_without_a_limit_the_report_says_so_and_leaves_out_what_needs_it():
    text = pages.text(markup(study_of(example(SIX[0], endurance_limit=None, ramps=()))))
    assert "Endurance limit Not determined" in text
    assert "cannot be estimated" in text
    assert "Weibull" not in text


def test_a_draft_is_marked_and_a_final_report_gives_its_verdicts():
    final = pages.text(printed(analysed("simulated-final")))
    assert "DRAFT" in pages.text(steel("en"))
    assert "DRAFT" not in final
    assert "Fatigue strength at 200 000 cycles at least 380 MPa: does not conform" in final
    assert "Decision rule, by the lower bound" in final


def test_an_amendment_names_the_report_that_it_replaces():
    study = study_of(example(SIX[0]), amends=Amendment(number="7/26", reason="A life was mistyped."), sections=())
    assert "replaces report No. 7/26. Reason for the amendment: A life was mistyped." in pages.text(markup(study))


def test_an_amendment_that_keeps_the_number_is_marked_beside_it():
    study = study_of(example("planning"), number="7/26", amends=Amendment(number="7/26", reason="A misprint."))
    assert "No. 7/26 (amended)" in pages.text(markup(study))


def test_an_excluded_specimen_is_listed_with_its_reason():
    first, *rest = example(SIX[0]).specimens
    series = example(SIX[0], specimens=(first.model_copy(update={"excluded": "Scratched in the grip"}), *rest))
    assert "1 300 72 200 excluded Scratched in the grip" in pages.text(markup(study_of(series, sections=())))


def test_a_long_series_is_summarised_and_attached():
    rng = random.Random(1)
    rows = [
        (stress, round(10 ** (26 - 8.5 * math.log10(stress) + rng.gauss(0, 0.2)))) for stress in [220, 260, 300] * 2000
    ]
    page = markup(study_of(Series(id="long", specimens=specimens(rows))))
    assert 'download="specimens.csv"' in page
    assert page.count("<tr") < 100
    assert page.count("<use") < 4000


LEVELS = [(300, 9e4), (300, 1.3e5), (270, 4e5), (270, 6e5), (240, 1.9e6), (240, 2.6e6)]
AWKWARD = {
    "two specimens": Series(id="a", specimens=specimens([(300, 1e5), (250, 1e6)]), endurance_limit=200),
    "no failures": Series(id="a", specimens=specimens([(300, 1e7, "runout"), (250, 1e7, "runout")])),
    "all invalid": Series(id="a", specimens=specimens([(300, 1e5, "invalid")]), endurance_limit=200),
    "identical lives": Series(id="a", specimens=specimens([(stress, 1e5) for stress, _ in LEVELS])),
    "failures under the limit": Series(
        id="a", specimens=specimens(LEVELS), endurance_limit=280, ramps=(Ramp(rate=1e-4),)
    ),
    "limit above every test": Series(id="a", specimens=specimens(LEVELS), endurance_limit=2500),
    "tiny stresses": Series(id="a", specimens=specimens([(s / 1000, n) for s, n in LEVELS]), endurance_limit=0.22),
    "huge stresses": Series(id="a", specimens=specimens([(s * 1000, n) for s, n in LEVELS]), endurance_limit=22e4),
    "the other regression": Series(id="a", specimens=specimens(LEVELS), options=Options(method="level_means")),
    "a ramp alone": Series(id="a", ramps=(Ramp(rate=1e-4, fracture_stress=(300,)),)),
    "a flat published curve": Series(
        id="a", endurance_limit=2000, curves=(PublishedCurve(model="power", m=100, C=336),)
    ),
    "a limit out of range": Series(id="a", endurance_limit=5),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_data_still_give_a_whole_report(name):
    text = pages.text(markup(study_of(AWKWARD[name], sections=APPENDICES), "uk+en"))
    assert NOT_A_RESULT.findall(text) == []
    assert "End of the" in text


def test_several_series_share_one_report():
    text = pages.text(markup(study_of(example(SIX[0]), example("planning"), AWKWARD["no failures"].model_copy())))
    assert re.findall(r"\d Series (\d)\. ", text) == list("123")


@pytest.mark.parametrize("seed", range(30))
def test_a_printed_equation_gives_back_the_life_within_one_percent(seed):
    rng = random.Random(seed)
    scale, m = 10 ** rng.uniform(-1, 5.5), rng.uniform(1, 60)
    limit, stresses = scale * rng.uniform(0.6, 0.99), [scale, 1.4 * scale]
    forms = {
        Curve(Power(), m, 6 + m * math.log10(scale)): lambda s, m, c, a: c - m * math.log10(s),
        Curve(Weibull(limit), m / 9, 6 + m / 9 * math.log10(scale - limit)): lambda s, m, c, a: (
            c - m * math.log10(s - a)
        ),
        Curve(Exponential(), m / scale, 6 + m): lambda s, k, c, a: c - s / k,
    }
    for curve, lg_life in forms.items():
        digits, exact = curve_digits([curve], stresses), (*curve.parameters.values(), curve.model.shift)
        specs = (digits.parameters, digits.parameters, digits.shift)
        printed = [float(format(value, spec)) for value, spec in zip(exact, specs, strict=True)]
        assert all(abs(10 ** (lg_life(s, *printed) - lg_life(s, *exact)) - 1) < 0.01 for s in stresses)


def test_a_weibull_curve_with_a_small_exponent_does_not_lengthen_the_equations_beside_it():
    medians = ((360, 2e5), (330, 4.3e5), (305, 8.7e5), (280.1, 1.9e6))
    rows = [(stress, cycles * factor) for stress, cycles in medians for factor in (0.8, 1, 1.25)]
    text = pages.text(markup(study_of(Series(id="a", specimens=specimens(rows), endurance_limit=280))))
    # Below 10⁴ MPa, four decimals of m and C already hold lg N to 0.00025, which is 0.06 % of the life.
    assert max(len(decimals) for decimals in re.findall(r"N = 10\^\(\d+\.(\d+)\)", text)) <= 4


def test_a_value_that_just_misses_its_requirement_is_not_rounded_onto_it():
    assert beside(279.996, 280, False, "en") == "279.996"
    assert beside(294.44, 280, False, "en") == "294"


def test_the_tables_are_dataframes_of_the_results():
    tables = fatigue_report.analyze(INPUTS / f"{SIX[0]}.toml").tables()
    fits = tables["fits"].set_index(["model", "method"])
    assert fits.loc[("power", "stress_on_life"), "m"] == pytest.approx(18.08, abs=0.02)
    assert len(tables["specimens"]) == 15
    assert list(tables["lives"]["stress"]) == [300, 285, 270]
    assert tables["verdicts"].empty


@pytest.mark.parametrize(
    ("name", "title"), [("conversion", "On approaches to"), ("steel-18kh2n4va", "A method of finding")]
)
def test_a_source_of_both_the_data_and_a_method_is_listed_once(name, title):
    assert pages.text(markup(name)).count(title) == 1
