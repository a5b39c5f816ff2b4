import io
import re

import pypdf
import pytest
from fontTools.ttLib import TTFont
from pypdf.annotations import FreeText

import fatigue_report
from fatigue_report.errors import OperationError, Problem
from fatigue_report.report.formats import pdf
from fatigue_report.verification import verifying
from tests.verification.samples import claiming, edit_content, forged_pdf, retyping, write_spec, written

pytestmark = pytest.mark.usefixtures("rendered_once")


def covered(writer):
    edit_content(writer, lambda content: content + b"\nq 1 1 1 rg 300 130 60 20 re f Q")


def curve_moved(writer):
    def move(content):
        before, figure = content.split(b"/Figure", 1)
        return before + b"/Figure" + re.sub(rb"\n(\d+)(\.\d+ [\d.]+ l)", rb"\n1\1\2", figure, count=1)

    edit_content(writer, move)


def glyphs_swapped(writer):
    fonts = writer.pages[0]["/Resources"]["/Font"]
    bold = next(fonts[name] for name in fonts if "Bold" in fonts[name]["/BaseFont"])
    two, five = (
        int(re.search(rb"<(\w{4})> <003%d>" % digit, bold["/ToUnicode"].get_data())[1], 16) for digit in (2, 5)
    )
    stream = bold["/DescendantFonts"][0].get_object()["/FontDescriptor"]["/FontFile2"]
    face, file = TTFont(io.BytesIO(stream.get_data())), io.BytesIO()
    face["glyf"][face.getGlyphName(two)] = face["glyf"][face.getGlyphName(five)]
    face.save(file)
    stream.set_data(file.getvalue())


EDITS = {
    "number": (retyping("250", "230"), r"page 1, at .*: the page shows “230”, and the data give “250”"),
    "draft mark": (retyping("DRAFT", "     "), r"page 1, .*“DRAFT” is missing"),
    "covered": (covered, r"page 1: the page draws"),
    "curve": (curve_moved, r"page 1: the page draws “1\d+\.\d+ [\d.]+ l”"),
    "font": (glyphs_swapped, r"the font “Report-Serif-Bold” draws other shapes"),
    "annotation": (
        lambda writer: writer.add_annotation(1, FreeText(text="230", rect=(300, 600, 360, 620))),
        r"page 2: an annotation “/FreeText” lies over the page",
    ),
}


def test_an_untouched_pdf_is_verified(built, cli):
    done = cli("verify", built.pdf, "--strict")
    assert (done.status, "the same in every word" in done.out, "Note" in done.out) == (0, True, False)


@pytest.mark.parametrize(("edit", "said"), EDITS.values(), ids=EDITS)
def test_an_edited_pdf_fails_even_with_its_digests_updated(built, verify, edit, said):
    done = verify(forged_pdf(built.content, edit))
    assert done.status == 1
    assert re.search(said, done.out)


def test_a_claim_of_custom_templates_hides_no_edited_number(built, verify):
    done = verify(forged_pdf(built.content, retyping("250", "230"), claiming(custom_templates=True)))
    assert (done.status, "230" in done.out) == (1, True)


def test_without_pango_the_digests_and_the_numbers_are_still_checked(built, verify, monkeypatch):
    def no_pango(*_):
        raise OperationError(Problem("output.no_pango"))

    monkeypatch.setattr(verifying, "write_pdf", no_pango)
    honest = verify(built.content)
    assert (honest.status, "ONLY IN PART" in honest.out, "needs the Pango library" in honest.out) == (0, True, True)
    writer = pypdf.PdfWriter(clone_from=built.pdf)
    covered(writer)
    assert "the pages do not match the digest" in verify(written(writer)).out


def test_other_line_and_page_breaks_are_no_mismatch_and_hide_no_edit(pango, verify, tmp_path, monkeypatch):
    lay_out, narrower = pdf._lay_out, "@page { margin: 21mm 22mm 75mm 28mm } .table { break-inside: auto }</style>"
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr(pdf, "_lay_out", lambda html: lay_out(html.replace("</style>", narrower)))
        elsewhere.setattr(pdf, "_summary_overflows", lambda _: False)
        fatigue_report.build(write_spec(tmp_path), tmp_path, languages="en", formats="pdf")
    content = (tmp_path / "spec.en.pdf").read_bytes()
    done = verify(content)
    assert "every word and number agrees" in done.out
    assert (done.status, "laid out otherwise" in done.out) == (0, True)
    assert "shows “230”" in verify(forged_pdf(content, retyping("250", "230"))).out
