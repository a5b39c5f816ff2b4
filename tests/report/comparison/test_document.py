"""The command, the Python function and the pages."""

import html
import json
import re
from pathlib import Path

import pytest
from pypdf import PdfReader

import fatigue_report
from fatigue_report.language import catalogue
from fatigue_report.language.messages import write
from fatigue_report.report import comparison
from fatigue_report.report.comparison import comparison_of
from fatigue_report.report.comparison.view import ComparisonView
from fatigue_report.report.document import Renderer
from fatigue_report.study import Assumption, Conditions, Series, Specimen, Study
from tests.analysis.comparison.made import drawn, published, restress, results_of, stated, twins
from tests.published import INPUTS, SIX

TWO = [INPUTS / f"{SIX[0]}.toml", INPUTS / f"{SIX[3]}.toml"]
HTML = ("--format", "html", "--lang", "en")


def text_of(page):
    page = re.sub(r"<(style|script|svg).*?</\1>", "", page, flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", page)).split())


def pages(results, edition="en"):
    return text_of(Renderer(comparison_of(results), edition).markup())


def test_compare_writes_the_document_and_prints_the_answer(cli, tmp_path):
    run = cli("compare", *TWO, "-o", tmp_path, *HTML, "--reference", SIX[3])
    assert run.status == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["comparison.en.html", "comparison.results.json"]
    results = json.loads((tmp_path / "comparison.results.json").read_text(encoding="utf-8"))
    assert (len(results["series"]), results["comparison"]["reference"]) == (2, SIX[3])
    page = text_of((tmp_path / "comparison.en.html").read_text(encoding="utf-8"))
    for text in (" ".join(run.out.split()), page):
        assert "Series 2 is stronger than series 1 by more than scatter" in text
    assert "EXAMPLE-" not in page
    assert cli("verify", tmp_path / "comparison.en.html").status == 0


def test_the_faults_of_all_inputs_are_reported_at_once(cli, tmp_path):
    (tmp_path / "bad.toml").write_text("format = 1\n[[series]]\nendurance_limt = 250\n")
    run = cli("compare", tmp_path / "bad.toml", tmp_path / "absent.csv", *TWO, "-o", tmp_path / "out")
    assert run.status == 2
    assert "endurance_limt" in run.err and "absent.csv" in run.err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("arguments", "said"), [(TWO[:1], "at least two series"), ([*TWO, "--reference", "steel"], f"from: {SIX[0]}")]
)
def test_a_comparison_that_cannot_be_made_says_why(cli, tmp_path, arguments, said):
    run = cli("compare", *arguments, "-o", tmp_path)
    assert (run.status, said in run.err) == (2, True)


def test_analyze_gives_the_comparison_only_when_the_spec_asks(cli):
    assert json.loads(cli("analyze", INPUTS / "papers-compared.toml").out)["comparison"]["reference"] == SIX[0]
    assert "comparison" not in json.loads(cli("analyze", TWO[0]).out)


def test_the_function_takes_studies_tables_and_archived_records(cli, tmp_path):
    assert cli("archive", "add", tmp_path / "archive", TWO[0], *HTML).status == 0
    (manifest,) = (tmp_path / "archive").rglob("manifest.json")
    inputs = [manifest.parent, INPUTS / f"{SIX[0]}.csv", Study(stem="own", series=[published("a", m=9, C=28)])]
    paths = fatigue_report.compare(inputs, tmp_path, languages="uk", formats="html")
    rows = json.loads(paths[-1].read_text(encoding="utf-8"))["comparison"]["series"]
    assert [(row["id"], row.get("same_data_as")) for row in rows] == [
        (SIX[0], None),
        (f"{SIX[0]}-2", SIX[0]),
        ("a", None),
    ]


def test_the_example_answers_on_page_one_and_stays_within_25_pages(tmp_path, pango):
    (path, _) = fatigue_report.build(INPUTS / "papers-compared.toml", tmp_path, languages="en", formats="pdf")
    document = PdfReader(path)
    first = " ".join(document.pages[0].extract_text().split())
    assert (path.name, len(document.pages) <= 25) == ("papers-compared.en.pdf", True)
    assert "Series 8 is stronger than series 4" in first and "The series differ in the kind of loading" in first


def test_each_paper_is_listed_once_and_the_audit_names_the_misprints(papers):
    text = pages(papers)
    assert text.count("10.47049/2226-1893-2024-2-48-65") == text.count("Paper on the conjugate regressions") == 1
    assert "6 curves are reproduced by no method" in text
    assert "m = 16.26 and C = 45.28" in text


def test_every_kind_of_series_is_worded_in_both_languages():
    staircase = [
        Specimen(id=str(number), stress=stress, outcome="failure" if failed else "runout")
        for number, (stress, failed) in enumerate([(260, 1), (250, 0), (260, 0), (270, 1), (260, 1), (250, 0)])
    ]
    results = results_of(
        drawn("run-outs", 1, {"conditions": Conditions(stress_ratio=-1)}, base=8e5),
        drawn("hot", 2, {"conditions": Conditions(stress_ratio=0, temperature=400)}),
        published("turned", 250, m=18.08, C=49.76, method="stress_on_life", r2=0.798, centre_stress=284.7),
        published("converted", 154, "weibull", m=1.47, C=7.99),
        Series(id="limit", name="<b>x</b>", endurance_limit=300),
        Series(id="staircase", staircase=staircase),
    )
    text = pages(results, "uk+en")
    for phrase in (
        "fitted with run-outs",
        "turned from stress on life",
        "перераховано з рівняння Вейбулла",
        "direction unknown",
        "The series differ in stress ratio: R = −1 (series 1), R = 0 (series 2)",
        "Series 5 and 6. The data give no fatigue curve",
        "<b>x</b>",
    ):
        assert phrase in text


def test_limits_alone_make_a_document_without_empty_sections():
    text = pages(results_of(Series(id="a", endurance_limit=200), Series(id="b", endurance_limit=250)))
    assert "Series 2 (b) has the higher endurance limit: 250 MPa, against 200 MPa for series 1 (a)." in text
    assert "Series 2 is 25 % above the reference" in text
    assert "Strength and life" not in text and "Tests of difference" not in text


def test_pooled_series_get_their_curve():
    assert "Series 1 and 2 may be pooled" in pages(results_of(*twins()))


def test_page_one_of_many_series_shows_the_ends_of_the_ranking_and_the_reference():
    series = [drawn(f"heat-{number}", number, shift=0.2 * number - 1) for number in range(14)]
    first, _, rest = pages(results_of(*series, reference="heat-6")).partition("The document compares")
    assert {0, 6, 13} <= {int(number) for number in re.findall(r"heat-(\d+)", first)} < set(range(14))
    assert "each is tested in a pair with series 7 only" in rest


def test_every_phrase_that_the_code_names_is_in_the_catalogue():
    code = "".join(path.read_text(encoding="utf-8") for path in Path(comparison.__file__).parent.glob("*.py"))
    keys = re.findall(r'\bphrase\(\s*"([\w.]+)"', code) + [
        f"chart.{key}" for key in re.findall(r'_label\("(\w+)"', code)
    ]
    assert len(keys) > 30
    assert [key for key in keys if not catalogue.has(f"comparison.{key}")] == []


def test_a_weaker_steel_given_in_ranges_is_called_weaker_on_one_baseline_and_marked():
    first = drawn("A", 1, stated("amplitude", -1))
    second = restress(first, lambda stress: 2 * 0.9 * stress, id="B", **stated("range", -1))
    first_page = pages(results_of(first, second)).partition("The document compares")[0]
    assert "Series 2 is 10 % below the reference" in first_page and "−10 %" in first_page
    assert "11 %" not in first_page
    assert re.search(r"against \d+ MPa§ for series 2", first_page) and re.search(r"2B § \d+", first_page)
    assert "From stress range to stress amplitude, exactly: series 2" in first_page


def test_series_in_different_units_are_shown_each_in_its_own_and_not_ranked():
    text = pages(results_of(*twins({"unit": "kN", "endurance_limit": 200}, {"endurance_limit": 210})))
    assert "The series are not ranked" in text and "stronger" not in text
    assert "200 kN" in text and "210 MPa" in text and "200 MPa" not in text


def test_a_comparison_in_kilonewtons_has_no_megapascals():
    page = Renderer(comparison_of(results_of(*twins({"unit": "kN"}, {"unit": "kN"}))), "uk+en").markup()
    assert not re.search("MPa|МПа", re.sub(r"base64,[^)\"]*", "", page))


def test_a_remark_is_printed_once_and_a_number_is_no_name():
    assumed = [Assumption(code="some", values={"column": f"c{number}"}) for number in range(4)]
    series = [
        drawn(name, 1 + at, {"assumptions": assumed[at : at + 1]}) for at, name in enumerate(("1", "2", "9", "d"))
    ]
    view = ComparisonView.of(results_of(*series))
    assert [(row.series, row.example) for row in view.remarks if not row.warning] == [(["1", "2", "9", "d"], 1)]
    assert [write(entry.title, "", "en") for entry in view.entries] == [
        "Series 1",
        "Series 2",
        "3\xa0– no.\xa09",
        "4\xa0– d",
    ]


SPEC = """
[[series]]
id = "reversed"
endurance_limit = 200
conditions = { stress_measure = "amplitude", stress_ratio = -1 }
[[series]]
id = "pulsating"
endurance_limit = 150
conditions = { stress_measure = "amplitude", stress_ratio = 0 }
"""


def test_the_command_brings_series_to_one_ratio_as_its_hint_says(cli, tmp_path):
    (spec := tmp_path / "ratios.toml").write_text(SPEC)
    hinted = re.search(r"for example (--.*)\.", cli("compare", spec, "-o", tmp_path, *HTML).out)[1]
    run = cli("compare", spec, "-o", tmp_path, *HTML, *hinted.split())
    assert "212 MPa§" in " ".join(run.out.split())  # 150·√2
    assert cli("verify", tmp_path / "comparison.en.html").status == 0


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--common-ratio", "0"], "a rule must be named"),
        (["--common-ratio", "1", "--mean-stress", "swt"], "less than 1"),
        *((["--mean-stress", rule], "is not a rule") for rule in ("walker", "walker=2", "swt=1", "morrow", "linear=x")),
    ],
)
def test_a_ratio_or_a_rule_that_cannot_serve_is_refused(cli, tmp_path, options, said):
    (spec := tmp_path / "ratios.toml").write_text(SPEC)
    run = cli("compare", spec, "-o", tmp_path, *options)
    assert (run.status, said in run.err) == (2, True)
