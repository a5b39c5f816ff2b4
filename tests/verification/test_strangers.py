"""Reports made to do harm."""

import base64
import sys
import zlib

import pypdf
import pytest
from pypdf.generic import NameObject

from fatigue_report.commands import guarded
from fatigue_report.errors import InputError
from fatigue_report.report import embedded
from fatigue_report.verification import pdf_file
from tests.verification.samples import data_stream, edit_content, forged_html, forged_pdf, picture, study_in, written


def with_data(page, text):
    return page.replace(embedded.ELEMENT.search(page)[3], text)


def series_in(data):
    return study_in(data)["series"][0]


UNREADABLE = {
    "no data": (lambda page: "<p>Only a page</p>", "not a report that carries its data"),
    "two sets": (lambda page: page + embedded.ELEMENT.search(page)[0], "more than one set"),
    "cut short": (lambda page: with_data(page, '{"format": 1, "kind'), "damaged"),
    "deep": (lambda page: with_data(page, "[" * 200_000), "damaged"),
    "countless values": (lambda page: with_data(page, "[" + "[]," * 3_000_000 + "0]"), "too large"),
    "repeated key": (lambda page: page.replace('"kind": "report",', '"kind": "report", "kind": "report",'), "damaged"),
    "not a number": (lambda page: page.replace('"stress": 300.0', '"stress": NaN'), "damaged"),
    "infinite": (lambda page: page.replace('"stress": 300.0', '"stress": 1e999'), "never writes"),
    "half a character": (lambda page: page.replace('"stem": "spec"', '"stem": "\\ud800"'), "never writes"),
    "newer": (lambda page: with_data(page, '{"format": 2}'), "Update fatigue-report"),
    "not an image": (lambda page: page.replace("image/png;base64,iVBOR", "image/png;base64,AAAAA"), "fracture.png"),
}
ODD = {
    "a path to read": lambda data: study_in(data)["sources"][0].update(path="table.csv"),
    "a template": lambda data: data.update(kind="../own.html"),
    "an edition": lambda data: data.update(edition="../own"),
    "a version": lambda data: data["versions"].update({"fatigue-report": "\x1b[2J"}),
    "a key": lambda data: study_in(data).update({"\x1b]0;x\x07\nVERIFIED.": 1}),
    "a count": lambda data: series_in(data).update(tallies=[{"stress": 1, "failures": 10**12, "runouts": 0}]),
    "a shape": lambda data: series_in(data).update(specimens=[[1], None]),
}


@pytest.mark.parametrize(("edit", "said"), UNREADABLE.values(), ids=UNREADABLE)
def test_data_that_cannot_be_read_are_refused_with_the_reason(built, verify, edit, said):
    done = verify(edit(built.page))
    assert (done.status, done.out) == (2, "")
    assert said in done.err


@pytest.mark.parametrize("edit", ODD.values(), ids=ODD)
def test_values_that_we_never_write_are_refused_in_one_harmless_line(built, verify, edit):
    done = verify(forged_html(built.page, edit_data=edit))
    assert (done.status, "never writes" in done.err) == (2, True)
    assert done.err.removesuffix("\n").isprintable()


def test_a_strangers_text_is_neither_run_nor_allowed_to_drive_the_terminal(built, verify):
    def edit(data):
        series_in(data)["material"] = "{{ 1000 + 337 }}{% include 'base.html' %}\x1b[2J"
        series_in(data)["assumptions"] = [{"code": "unheard_of"}, {"code": "sheet", "values": {"other": 1}}]
        data["studies"][0]["results"]["x\nreport.html: VERIFIED.\x1b[1A"] = 1

    done = verify(forged_html(built.page, edit_data=edit))
    assert (done.status, "1337" in done.out, "\x1b" in done.out) == (1, False, False)
    assert all(line.startswith("  ") for line in done.out.splitlines()[1:])


def test_data_that_no_reader_would_have_passed_fail_without_a_traceback(built, verify):
    def edit(data):
        series_in(data)["curves"] = [{"model": "power", "C": 30}]

    assert verify(forged_html(built.page, edit_data=edit)).status == 1


@pytest.mark.parametrize("cut", [9, 5000, -200])
def test_a_damaged_pdf_is_refused_quietly(built, verify, cut):
    done = verify(built.content[:cut])
    assert (done.status, len(done.err.splitlines())) == (2, 1)


def test_a_compression_bomb_is_not_unpacked(built, verify, monkeypatch):
    monkeypatch.setattr(pdf_file, "MOST_BYTES", 2**20)
    writer = pypdf.PdfWriter(clone_from=built.pdf)
    data_stream(writer)._data = zlib.compress(b" " * 2**24)
    done = verify(written(writer))
    assert (done.status, "too large to be read safely" in done.err) == (2, True)


@pytest.mark.usefixtures("rendered_once")
def test_a_form_that_draws_itself_is_refused(built, verify):
    def edit(writer):
        form = writer.pages[0]["/Resources"]["/XObject"]["/x0"]
        form[NameObject("/Resources")] = writer.pages[0].raw_get("/Resources")
        form.set_data(b"/x0 Do /x0 Do")
        edit_content(writer, lambda content: b"/x0 Do\n" + content)

    assert verify(forged_pdf(built.content, edit)).status == 2


def test_one_image_named_many_times_is_too_large(built, verify):
    image = picture() + bytes(2**20)

    def edit(data):
        data["images"] = {embedded.sha256(image): base64.b64encode(image).decode()}
        series_in(data)["photographs"][0]["sha256"] = embedded.sha256(image)
        series_in(data)["photographs"] *= 1000

    assert "too large" in verify(forged_html(built.page, edit_data=edit)).err


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_whatever_the_readers_miss_cannot_exhaust_the_memory(tmp_path):
    with pytest.raises(InputError, match="too large"), guarded.guarded(tmp_path):
        bytes(4 * 2**30)
