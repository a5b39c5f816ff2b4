"""The protocol and the full report as documents: their length, their order, and what each holds."""

import io
import re

import pypdf
import pytest

import fatigue_report
from fatigue_report.analysis.results import analyze_study
from fatigue_report.report.compose import report_of
from fatigue_report.report.document import Renderer
from fatigue_report.report.formats.pdf import write_pdf
from fatigue_report.study import Conditions, Laboratory, Series, Source
from tests import pages
from tests.pages import analysed, in_form, printed, specimens, study_of

ROWS = [(300, 9e4), (300, 1.3e5), (270, 4e5), (270, 6e5), (240, 1.9e6), (240, 2.6e6)]


def laid_out(results, edition, form):
    pdf = write_pdf(Renderer(report_of(in_form(results, form)), edition)).data
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def headings(page):
    return [pages.text(title) for title in re.findall(r'<h2.*?class="title">(.*?)</span></h2>', page)]


@pytest.fixture(scope="module")
def thirty():
    """Every particular, three requirements, and thirty specimens of which one is excluded."""
    final = analysed("simulated-final").study
    first, *rest = analysed("simulated-runouts").study.series[0].specimens
    tested = (first.model_copy(update={"excluded": "Scratched in the grip"}), *rest)
    return analyze_study(
        final.model_copy(update={"series": (final.series[0].model_copy(update={"specimens": tested}),)})
    )


@pytest.mark.parametrize(("edition", "most"), [("uk", 4), ("uk+en", 5)])
def test_a_protocol_of_thirty_specimens_is_short(pango, thirty, edition, most):
    every = laid_out(thirty, edition, "protocol")
    assert 2 <= len(every) <= most
    assert "Рисунок 1" in every[0]
    assert all(f"Сторінка {number} з {len(every)}" in page for number, page in enumerate(every, 1))
    assert "Результати дійсні" in every[-1], "the signatures stand alone"


@pytest.mark.parametrize("name", ["simulated-staircase", "simulated-accelerated"])
def test_a_protocol_of_a_limit_alone_takes_two_pages(pango, name):
    assert len(laid_out(analysed(name), "en", "protocol")) == 2


def test_a_full_report_starts_its_appendices_on_the_page_after_the_signatures(pango):
    every = laid_out(analysed("simulated-final"), "en", "full")
    (signed,) = (number for number, page in enumerate(every) if "Signatures" in page)
    assert len(every) <= 8
    assert "Decision rule" in every[signed]
    assert "Appendix A" not in every[signed]
    assert "Appendix A" in every[signed + 1]


def test_a_table_that_runs_on_says_so_on_each_further_page(pango):
    every = laid_out(analyze_study(study_of(Series(id="a", specimens=specimens(ROWS * 20)))), "uk", "protocol")
    listing = ["зруйнувався" in page.partition("Результат")[2] and "Зразок σ" in page for page in every]
    continued = ["Продовження таблиці 1" in page for page in every]
    assert sum(continued) == sum(listing) - 1 > 0
    assert not continued[listing.index(True)]


def test_the_protocol_holds_what_a_customer_needs_and_no_more():
    page = printed(analysed("simulated-final"), form="protocol")
    text = pages.text(page)
    assert headings(page) == [
        "General information",
        "Items and test conditions",
        "Test results",
        "Conclusion",
        "Methods and limits of use",
    ]
    assert page.count("<figure") == 1
    assert re.findall("Contents|AIC|NumPy|SHA-256|Appendix|random-limit", text) == []
    for particular in (
        "Accreditation, if there is one",
        "Load cell, serial No. 0000; calibration: number and date of the certificate",
        "Measurement uncertainty As the laboratory evaluates it",
        "Frequency 3000 rpm Temperature (20 ± 2) °C Relative humidity 45 to 60 %",
        "Customer’s specification, 2",
        "may not be reproduced in part",
        "Seal",
    ):
        assert particular in text


def test_both_forms_have_the_same_page_one_and_conclusion():
    protocol, full = (printed(analysed("simulated-final"), form=form) for form in ("protocol", "full"))
    assert pages.page_one(protocol) == pages.page_one(full)
    assert pages.table(protocol, "equirements") == pages.table(full, "equirements") != []


def test_a_short_report_has_no_contents():
    assert "Contents" not in pages.text(printed(analysed("simulated-staircase")))
    assert "Contents" in pages.text(printed(analysed("simulated-final")))


def test_a_report_does_not_speak_of_what_it_does_not_hold():
    text = pages.text(printed(analysed("simulated-runouts")))
    assert re.findall("rising load|onversion|omposite|not identified", text) == []


def test_other_peoples_data_are_credited_on_page_one_and_signed_as_a_calculation():
    series = Series(id="a", specimens=specimens(ROWS), source=Source(authors="Author A.", year=2000))
    page = printed(study_of(series), "uk")
    assert "Джерело даних Author A., 2000" in pages.page_one(page)
    assert "Розрахунок виконав(-ла)" in pages.text(page)
    assert re.findall("Протокол випробувань|Випробування провів", pages.text(page)) == []


def test_a_laboratory_that_only_notes_data_from_others_still_issues_a_test_report():
    study = study_of(Series(id="a", specimens=specimens(ROWS)), external_data="The customer gave the heat.")
    assert "Test report" in pages.page_one(printed(study.model_copy(update={"laboratory": Laboratory(name="Lab")})))


def test_the_logs_own_columns_are_printed():
    tested = tuple(one.model_copy(update={"kept": {"Site <b>": f"site {one.id}"}}) for one in specimens(ROWS))
    page = printed(study_of(Series(id="a", specimens=tested)), form="protocol")
    assert "Outcome Site <b>" in pages.text(page)
    assert pages.table(page, "Results of the specimens")[1] == ["2", "300", "130 000", "failure", "site 2"]


def test_the_formula_of_a_stress_from_a_load_stands_with_the_specimens(tmp_path):
    rows = "".join(f"{load},{cycles}\n" for load, cycles in ((14, 9e4), (14, 1e5), (12, 4e5), (10, 2e6)))
    (tmp_path / "log.csv").write_text(f'"Load, kN",Cycles\n{rows}')
    (tmp_path / "spec.toml").write_text(
        'format = 1\n[[series]]\n[series.specimens]\nfile = "log.csv"\n'
        'stress_from = { scheme = "axial", diameter = 7.5 }\n'
    )
    page = printed(fatigue_report.load(tmp_path / "spec.toml"), form="protocol")
    # 4·10 000 N / (π·7.5² mm²)
    assert pages.table(page, "Results of the specimens")[-1][1] == "226.4"
    assert "πd²" in pages.text(page)


def many(count):
    conditions = Conditions(machine="Machine M")
    tested = specimens(ROWS)
    return study_of(
        *(Series(id=f"heat-{n}", specimens=tested, conditions=conditions, tensile_strength=280) for n in range(count))
    )


@pytest.mark.parametrize("form", ["protocol", "full"])
def test_what_holds_for_every_series_is_printed_once(form):
    text = pages.text(printed(many(3), form=form))
    assert text.count("Machine M") == text.count("is below a test stress") == 1


def test_a_protocol_of_many_series_has_one_summary_and_one_figure_and_lists_every_specimen():
    page = printed(many(60), form="protocol")
    assert page.count("<figure") == page.count("<caption") == 1
    assert len(pages.table(page, "Main results")) == 60
    assert pages.text(page).count("300 MPa: 90 000 (1); 130 000 (2). 270 MPa:") == 60


@pytest.mark.parametrize("form", ["protocol", "full"])
def test_a_house_template_of_the_first_release_still_works(tmp_path, form):
    (tmp_path / "sections").mkdir()
    (tmp_path / "custom.css").write_text("h1 { color: #006b54; }")
    (tmp_path / "sections" / "signatures.html").write_text(
        '{% include "builtin/sections/signatures.html" %}<p>{{ t("page.date") }} {{ t.text(report.date) }} '
        '{{ t.text(laboratory.name) }} {{ num(1.5, ".2f") }} {{ t.language }} {{ t.parallel }} {{ medium }}</p>'
    )
    (tmp_path / "sections" / "curve.html").write_text('{% include "builtin/sections/curve.html" %}<p>Our note</p>')
    page = Renderer(report_of(in_form(analysed("simulated-final"), form)), "en", tmp_path, lambda *_: b"").markup("pdf")
    assert "#006b54" in page
    assert ("Our note" in page) == (form == "full")
    assert "date Date 2026-12-18 Name of the testing laboratory 1.50 en False pdf" in pages.text(page)


@pytest.mark.parametrize("form", ["protocol", "full"])
def test_what_limits_the_use_of_the_results_stands_once_before_the_signatures(form):
    signed, _, rest = pages.text(printed(analysed("simulated-ratios"), form=form)).rpartition("Signatures")
    for caution, count in (("is a possible outlier", 2), ("so it is exploratory", 2), ("assumed distribution", 1)):
        assert (signed.count(caution), rest.count(caution)) == (count, 0)


def test_a_protocol_does_not_list_the_methods_that_it_had_no_data_for():
    assert "was not applied" not in pages.text(printed(analysed("steel-45-type-1"), form="protocol"))


def test_page_one_of_several_series_names_their_material_and_the_base_of_each_limit():
    study = analysed("simulated-ratios").study
    alike = pages.page_one(printed(analysed("simulated-ratios"), form="protocol"))
    assert "Material Notional steel" in alike
    assert "the median at 3·10⁶ cycles" in alike
    stopped = tuple(one.model_copy(update={"cycles": min(one.cycles, 2.95e6)}) for one in study.series[0].specimens)
    first = study.series[0].model_copy(update={"test_base": 2.95e6, "specimens": stopped})
    unlike = pages.table(printed(study_of(first, study.series[1]), form="protocol"), "Main results")
    assert [row[3].partition(" ")[2] for row in unlike] == ["(2.95·10⁶)", "(3·10⁶)"]


def test_a_house_page_may_compare_the_room_with_a_number_as_that_of_the_first_release_did(tmp_path):
    (tmp_path / "base.html").write_text("{{ 'tight' if not room or room < 0.7 else 'ample' }}")
    assert Renderer(report_of(analysed("planning")), "en", tmp_path).markup("pdf") == "ample"
