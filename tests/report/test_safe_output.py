import csv
import io
import re
from xml.etree import ElementTree

import openpyxl
import pytest

import fatigue_report
from fatigue_report.commands.console import printable
from fatigue_report.report.result_tables import as_csv
from fatigue_report.study import Item, Laboratory, Series, Signatory
from tests import pages
from tests.pages import specimens, study_of

HOSTILE = '</style></script><img src=x onerror=alert(1)> "q" \\A $x_1$ {{7*7}} {m} url(#a) ]]> &amp;'
ROWS = [(300, 9e4), (300, 1.3e5), (270, 4e5), (270, 6e5), (240, 1.9e6), (240, 2.6e6)]


def named(text):
    tested = tuple(one.model_copy(update={"remark": text}) for one in specimens(ROWS))
    first = Series(id="a", name=text, material=text, item=Item(heat=text), specimens=tested)
    study = study_of(first, Series(id="b", specimens=tested), number=text, title=text, customer=text)
    signing = (Signatory(role="approved", name=text, position=text), Signatory(role="tested", name=text))
    return study.model_copy(update={"laboratory": Laboratory(name=text, address=text, signatories=signing)})


@pytest.fixture(scope="module")
def built(pango, tmp_path_factory):
    folder = tmp_path_factory.mktemp("hostile")
    fatigue_report.build(named(HOSTILE), folder, languages="en", formats="html,pdf,svg,xlsx")
    return folder


def test_users_text_stays_text_in_html(built):
    page = (built / "study.en.html").read_text(encoding="utf-8")
    assert "<img src=x" not in page
    assert page.count("</style>") == 1
    assert f"Customer {HOSTILE}" in pages.text(page)


def test_users_text_stays_text_in_the_pdf_and_its_running_header(built):
    every = pages.pdf_pages(built / "study.en.pdf")
    assert all("No. </style></script><img src=x" in page for page in every)
    assert "$x_1$ {{7*7}} {m}" in every[0]


def test_users_text_stays_text_in_a_figure(built):
    labels = ElementTree.parse(built / "study.en.figure-1.svg").iter("{http://www.w3.org/2000/svg}text")
    assert "$x_1$ {{7*7}}" in " ".join(label.text for label in labels)


@pytest.mark.parametrize("text", ["=1+1", "{=1+1}", "http://localhost/"])
def test_users_text_stays_text_in_a_workbook(tmp_path, text):
    fatigue_report.build(named(text), tmp_path, formats="xlsx")
    cell = openpyxl.load_workbook(tmp_path / "study.results.xlsx")["specimens"]["H2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_csv_cells_never_become_formulas():
    cells = ["=1+1", "+1", "-a", "@x", " =1", "\t=1", "plain", -2.5]
    written = next(csv.DictReader(io.StringIO(as_csv([dict(enumerate(cells))]).decode("utf-8-sig"))))
    assert list(written.values()) == ["'=1+1", "'+1", "'-a", "'@x", "' =1", "'\t=1", "plain", "-2.5"]


def test_users_text_cannot_drive_the_terminal():
    assert printable("a\x1b[2J\x9b\u202eb\r", "utf-8") == "a?[2J??b?"


def test_a_narrow_console_gets_the_signs_spelt_out():
    assert printable("σR ≥ 3·10⁶", "ascii") == "sigma_R >= 3*10^6"


def test_very_long_names_stay_on_the_page(pango):
    from weasyprint import HTML

    from fatigue_report.analysis.results import analyze_study
    from fatigue_report.report.compose import report_of
    from fatigue_report.report.document import Renderer

    study = named("Ш" * 150 + " العربية עברית ελληνικά")
    laid_out = HTML(string=Renderer(report_of(analyze_study(study)), "uk+en").markup()).render()
    for page in laid_out.pages:
        texts = [box for box in page._page_box.descendants() if re.sub(r"\s", "", getattr(box, "text", ""))]
        assert max(box.position_x + box.width for box in texts) < page.width - 50
