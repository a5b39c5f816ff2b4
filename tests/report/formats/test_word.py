import io
import re
import shutil
import subprocess
import time
from collections import Counter

import docx
import pytest
from lxml import etree, html
from PIL import Image

import fatigue_report
from fatigue_report.analysis.results import analyze_study
from fatigue_report.building import document_of, in_form
from fatigue_report.report.document import Renderer
from fatigue_report.report.equations import equation_texts, in_language
from fatigue_report.report.formats.word import pictures
from fatigue_report.report.formats.word.equations import office_math
from fatigue_report.report.formats.word.package import write_docx
from tests import pages
from tests.published import INPUTS
from tests.verification.samples import write_spec

FIELD = '</w:t></w:r><w:fldSimple w:instr="DATE"/> { INCLUDETEXT "a" } =1+1 <b>x</b> &amp;'


@pytest.fixture(scope="module")
def final():
    return analyze_study(fatigue_report.load(INPUTS / "simulated-final.toml"))


@pytest.fixture(scope="module")
def protocol(final):
    return write_docx(document_of(in_form(final, "protocol")), "uk", None)


@pytest.fixture
def coarse_figures(monkeypatch):
    monkeypatch.setattr(pictures, "_DPI", 20)


def opened(content):
    return docx.Document(io.BytesIO(content))


def signs(texts):
    return Counter(re.sub(r"\s", "", "".join(texts)))


def test_the_protocol_has_styles_repeated_headings_and_a_sharp_figure(protocol):
    word = opened(protocol)
    styles = {paragraph.style.name: paragraph for paragraph in word.paragraphs}
    assert styles["Title"].text == "Протокол випробувань"
    assert {"Heading 1", "Caption", "Body Text"} <= styles.keys()
    # The look is the style's, so that changing the style changes every heading.
    assert styles["Heading 1"].style.font.bold
    assert [run.bold for run in styles["Heading 1"].runs] == [None]
    (specimens,) = [table for table in word.tables if "A24" in (cell.text for row in table.rows for cell in row.cells)]
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in specimens.rows[:2]] == [True, False]
    (figure,) = word.inline_shapes
    pixels = word.part.related_parts[figure._inline.xpath(".//a:blip/@r:embed")[0]].image.px_width
    assert pixels / figure.width.inches > 590
    assert (round(word.sections[0].page_width.mm), round(word.sections[0].page_height.mm)) == (210, 297)


def test_every_page_has_its_number_and_says_that_it_is_a_copy(protocol):
    section = opened(protocol).sections[0]
    assert "EXAMPLE-FINAL" in "".join(section.header.part.element.xpath(".//w:t/text()"))
    for footer in (section.first_page_footer, section.footer):
        assert footer.part.element.xpath(".//w:instrText/text()") == ["PAGE", "NUMPAGES"]
        assert "Копія для редагування" in footer.paragraphs[0].text


def test_the_same_input_gives_the_same_bytes_at_any_time(final, protocol, monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 2e9)
    assert write_docx(document_of(in_form(final, "protocol")), "uk", None) == protocol


@pytest.mark.parametrize("kind", ["report", "comparison"])
def test_nothing_on_the_pages_is_lost(kind, final, papers, coarse_figures):
    document, edition = (document_of(final), "uk+en") if kind == "report" else (document_of(papers), "en")
    page = html.fromstring(Renderer(document, edition, draw=lambda *_: b"").markup("pdf"))
    body = opened(write_docx(document, edition, None)).element.body
    shown = page.xpath("//body//text()[not(ancestor::*[@hidden])]")
    assert signs(shown) - signs(body.xpath(".//w:t/text()")) == Counter()
    assert len(body.xpath(".//m:oMath")) == len(page.find_class("equation")) > 0
    assert len(body.xpath(".//w:drawing")) == len(page.xpath("//figure//img"))
    assert set(body.xpath(".//w:hyperlink/@w:anchor")) == set(body.xpath(".//w:bookmarkStart/@w:name")) != set()
    for table in body.xpath(".//w:tbl"):
        spans = {sum(cell.grid_span for cell in row.tc_lst) for row in table.tr_lst}
        assert spans == {len(table.tblGrid)}


def test_users_text_stays_text_and_their_css_and_photographs_arrive(cli, tmp_path, coarse_figures):
    (exif := Image.Exif())[0x0112] = 6  # The camera was held on its side.
    Image.new("CMYK", (60, 40), (0, 255, 255, 0)).save(tmp_path / "side.jpg", exif=exif)
    (tmp_path / "custom.css").write_text(
        "h1 { color: teal } @page { size: letter } @media screen { h1 { color: red } }"
    )
    spec = write_spec(tmp_path, FIELD, material=FIELD + "\x07", series='photographs = ["side.jpg"]')
    assert cli("build", spec, "-o", tmp_path, "--lang", "en", "--format", "docx", "--templates", tmp_path).status == 0
    word = docx.Document(tmp_path / "spec.en.docx")
    assert any(FIELD in paragraph.text for paragraph in word.paragraphs)
    for part in (word.element, word.sections[0].header.part.element):
        assert not part.xpath(".//w:fldSimple")
        assert all(code.startswith("PAGEREF _section_") for code in part.xpath(".//w:instrText/text()"))
    assert not any(link.is_external for link in word.part.rels.values())
    assert str(word.styles["Title"].font.color.rgb) == "008080"
    assert word.sections[0].page_width.inches == 8.5
    assert (30, 45) in [(round(shape.width.pt), round(shape.height.pt)) for shape in word.inline_shapes]


def outline(element):
    """Such as f(num(a)den(b))."""
    name = etree.QName(element).localname
    inside = "".join(outline(child) for child in element if not child.tag.endswith("Pr"))
    return element.text if name == "t" else inside if name in ("r", "oMath", "oMathPara") else f"{name}({inside})"


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"(\sigma - A)^{m} N", "sSup(e(d(e(σ−A)))sup(m))N"),
        (r"\frac{|x - \bar{x}|}{\sqrt{n}}", "f(num(d(e(x−acc(e(x)))))den(rad(deg()e(n))))"),
        (r"\int_{0}^{a} x dx = \sum n_i", "nary(sub(0)sup(a)e(xdx))=nary(sub()sup()e(sSub(e(n)sub(i))))"),
    ],
)
def test_an_equation_keeps_its_structure(latex, expected):
    assert outline(office_math(latex)) == expected


@pytest.mark.parametrize("language", ["uk", "en"])
def test_every_equation_keeps_its_digits_and_pairs_its_brackets(language):
    for latex in (in_language(one, language) for one in equation_texts().values()):
        text = "".join(one.text for one in office_math(latex).iter("{*}t"))
        assert Counter(filter(str.isdigit, text)) == Counter(filter(str.isdigit, latex)), latex
        assert set(text).isdisjoint("\\()[]{}|&"), latex


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_lays_the_protocol_out_with_its_answer_on_page_one(protocol, tmp_path):
    (tmp_path / "a.docx").write_bytes(protocol)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "a.docx"], cwd=tmp_path, check=True)
    every = pages.pdf_pages(tmp_path / "a.pdf")
    assert len(every) <= 4
    assert all(f"Сторінка {number} з {len(every)}" in page for number, page in enumerate(every, 1))
    assert all(part in every[0] for part in ("не відповідає", "Рисунок 1", "Копія для редагування"))
