import io

import pytest

from fatigue_report.archive.audit import audit
from fatigue_report.verification.checks import Verification, check
from fatigue_report.workbench import issuing
from fatigue_report.workbench.jobs import BUILDING
from fatigue_report.workbench.views import frame
from tests.workbench.client import text_of

ISSUE = "issue/example.toml"


@pytest.fixture
def example(bench, monkeypatch):
    """HTML alone, which is quick. The browser's journey makes the PDF and the Word file."""
    monkeypatch.setattr(frame, "FORMATS", ("html",))
    bench.post("example")
    return bench


def issued(bench, page=ISSUE):
    return bench.finished(bench.get(page).press("Issue the report"))


def test_the_command_line_gives_the_bytes_that_were_issued(example, cli, tmp_path):
    page = issued(example)
    assert "issued and archived" in page.text
    assert cli("build", example.folder / "example.toml", "-o", tmp_path, "--lang", "en", "--format", "html").status == 0
    offered = example.fetch(page["record"].find(".//ul//a").get("href"), buffered=True)
    assert offered.data == (tmp_path / "example.en.html").read_bytes()
    assert sorted(path.name for path in example.folder.iterdir()) == ["archive", "example.toml", "example.xlsx"]
    assert "this very report" in example.get(ISSUE).text
    example.get("particulars/example.toml").type("report-customer", "Another")
    assert "differ from those that were issued" in example.get(ISSUE).text


def test_a_report_that_fails_its_verification_stays_a_draft_and_out_of_the_archive(example, monkeypatch):
    before = (example.folder / "example.toml").read_bytes()
    failed = Verification((check("failed", "not_recomputed", reason="a fault"),))
    monkeypatch.setattr(issuing, "verify", lambda path: failed)
    assert "was not issued" in issued(example).text
    assert (example.folder / "example.toml").read_bytes() == before
    assert sorted(path.name for path in example.folder.iterdir()) == ["example.toml", "example.xlsx"]


def test_only_what_the_page_showed_is_issued(example):
    page = example.get(ISSUE)
    example.get("particulars/example.toml").type("report-customer", "Another")
    assert "changed meanwhile" in example.finished(page.press("Issue the report")).text


def test_a_record_is_amended_even_when_its_spec_is_gone_and_takes_a_signed_copy(example):
    record = issued(example)
    record.submit(record["attach"], file=(io.BytesIO(b"A signature made elsewhere"), "example.en.pdf.p7s"))
    for name in ("example.toml", "example.xlsx"):
        (example.folder / name).unlink()
    address = record.press("Start the amendment", reason="Specimen 3 was scratched").json["location"]
    example.get(f"{address}?row=4").press("Exclude", box0="A scratch")
    assert "Specimen 3 was scratched" in example.get(address.replace("/log/", "/preview/")).text
    assert "No. EXAMPLE-1-1" in issued(example, address.replace("/log/", "/issue/")).text
    rows = [text_of(row) for row in example.get("archive")["records"]]
    assert sorted("Replaced" in row for row in rows) == [False, True]
    assert [path.name for path in (example.folder / "archive").rglob("*.p7s")] == ["example.en.pdf.p7s"]
    assert audit(example.folder / "archive").faults == []


def test_a_spec_within_the_archive_cannot_be_edited(example):
    issued(example)
    (spec,) = (example.folder / "archive").rglob("example.toml")
    assert example.fetch(f"particulars/{spec.relative_to(example.folder).as_posix()}").status_code == 422


def test_long_work_shows_its_stage_and_holds_back_quit(example):
    with BUILDING:
        started = example.post("draft/example.toml")
        assert example.get(started.json["location"])["job"].find(".//progress") is not None
        assert (example.post("quit").status_code, example.quits) == (422, [])
    assert "example.en.html" in example.finished(started).text


def test_a_pdf_is_signed_with_a_key_that_is_not_kept(example, monkeypatch, tmp_path, pango):
    pytest.importorskip("pyhanko.sign")
    from tests.verification.test_signing import PASSWORD, make_key

    monkeypatch.setattr(frame, "FORMATS", ("pdf",))
    monkeypatch.setattr(issuing, "verify", lambda path: Verification(()))
    record, key = issued(example), make_key(tmp_path, "Example").key.read_bytes()
    assert record.press("^Sign", key=(io.BytesIO(key), "key.p12"), password="wrong").status_code == 422
    page = example.get(record.press("^Sign", key=(io.BytesIO(key), "key.p12"), password=PASSWORD).json["location"])
    assert b"/ByteRange" in example.fetch(page["signing"].find(".//ul//a").get("href"), buffered=True).data
    assert not any(key in path.read_bytes() for path in example.folder.rglob("*") if path.is_file())
