"""Mean stress, the detail category and spectra on the pages, in the tables, and in what a report carries."""

import re
import shutil

import pytest

import fatigue_report
from tests import pages
from tests.pages import analysed, printed
from tests.published import INPUTS


@pytest.mark.parametrize("form", ["protocol", "full"])
@pytest.mark.parametrize(
    "example, on_page_one, further",
    [
        ("simulated-ratios", "one curve describes the ratios", "tested against a separate line for each ratio"),
        ("simulated-weld", "Detail category 90", "The tests agree with the slope m = 3"),
        ("simulated-spectrum", "assumed damage sum 0.5", "counted into whole cycles by the rainflow method"),
    ],
)
def test_each_method_has_its_answer_on_page_one_and_its_lines_in_both_forms(example, on_page_one, further, form):
    page = printed(analysed(example), form=form)
    assert on_page_one in pages.page_one(page)
    assert further in pages.text(page)


def test_the_three_rules_stand_side_by_side_on_both_curves():
    rows = pages.table(printed(analysed("simulated-spectrum")), "Damage, and life")
    assert [row[0] for row in rows] == ["original rule", "elementary rule", "Haibach’s rule"]
    assert {len(row) for row in rows} == {6}


def test_a_report_without_these_inputs_says_nothing_of_them():
    assert not re.search("spectrum|Walker|categor|mean stress", pages.text(printed(analysed("steel-45-type-1"))))


def test_the_results_are_in_the_tables():
    spectrum, weld, ratios = (
        fatigue_report.analyze(INPUTS / f"simulated-{name}.toml").tables() for name in ("spectrum", "weld", "ratios")
    )
    assert (len(spectrum["spectra"]), len(spectrum["spectrum_tests"])) == (2 * 2 * 3, 6)
    assert weld["detail_categories"].query("adopted")[["rule", "category"]].to_numpy().tolist() == [["prediction", 90]]
    assert weld["fits"].query("method == 'fixed_slope'").m.tolist() == [3]
    assert set(ratios["mean_stress"].stress_ratio) == {-1, 0, 0.5}


def test_a_report_verifies_and_is_extracted_without_its_history(cli, tmp_path):
    for name in ("simulated-spectrum.toml", "simulated-history.csv"):
        shutil.copy(INPUTS / name, tmp_path)
    results = fatigue_report.analyze(tmp_path / "simulated-spectrum.toml")
    fatigue_report.build(results, tmp_path, languages=["en"], formats=["html"], form="protocol")
    (tmp_path / "simulated-history.csv").unlink()
    (report,) = tmp_path.glob("*.html")
    assert cli("verify", report).status == 0
    assert cli("extract", report, "-o", tmp_path / "again").status == 0
    assert fatigue_report.analyze(tmp_path / "again" / "simulated-spectrum.toml").to_dict() == results.to_dict()
