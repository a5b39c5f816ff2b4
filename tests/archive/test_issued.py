"""The archive keeps what was issued, and what was signed elsewhere beside it."""

import json
import shutil
import threading
from zipfile import ZipFile

import pytest
from filelock import FileLock

import fatigue_report
from fatigue_report.archive import adding, durable
from fatigue_report.archive.records import spec_of_record
from tests.test_released import ARCHIVES, unpacked
from tests.verification.samples import TABLE, snapshot, stored, write_spec

AMENDS = 'amends = { number = "FT-1", reason = "A corrected limit" }'


@pytest.fixture
def archive(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path / "archive"


@pytest.fixture
def issued(built, tmp_path):
    """A copy of the built report, with its inputs above it."""
    return shutil.copytree(built.spec.parent, tmp_path / "job")


def reports(archive):
    (record,) = (archive / "records").iterdir()
    return {path.name: path.read_bytes() for path in record.iterdir() if path.suffix in (".html", ".pdf", ".docx")}


@pytest.mark.parametrize(
    "words",
    [["job/spec.toml"], ["job/spec.toml", "--from", "job/out"], ["job/out/spec.en.html", "job/out/spec.en.pdf"]],
)
def test_the_record_holds_the_issued_files_and_nothing_is_built(built, issued, cli, archive, monkeypatch, words):
    monkeypatch.setattr(adding, "analyze_study", lambda _: pytest.fail("analysed again"))
    done = cli("archive", "add", archive, *words)
    assert done.status == 0, done.err
    assert reports(archive) == {"ft-1.en.html": built.html.read_bytes(), "ft-1.en.pdf": built.content}
    (record,) = (archive / "records").iterdir()
    assert set(snapshot(record / "inputs")) == {"spec.toml", "table.csv", "fracture.png"}
    assert (record / "results.json").read_bytes() == (issued / "out" / "spec.results.json").read_bytes()
    assert spec_of_record(record) == record / "inputs" / "spec.toml"
    assert cli("archive", "verify", archive).status == 0


def test_files_of_an_earlier_state_of_the_input_are_named_and_left_out(issued, cli, archive):
    (issued / "table.csv").write_text(TABLE + "260,1500000\n")
    refused = cli("archive", "add", archive, "job/spec.toml", "--from", "job/out")
    assert (refused.status, "spec.en.pdf: not taken" in refused.err) == (2, True)
    fatigue_report.build(issued / "spec.toml", issued / "out", languages="uk", formats="html")
    done = cli("archive", "add", archive, "job/spec.toml")
    assert ("spec.en.pdf: not taken" in done.err, list(reports(archive))) == (True, ["ft-1.uk.html"])


def test_a_word_file_is_taken_only_if_it_has_the_same_data(issued, cli, archive):
    from fatigue_report.report.embedded import identity_of
    from tests.verification.samples import data_in

    own = identity_of(json.dumps(data_in((issued / "out" / "spec.en.html").read_text())))
    for edition, identity in (("en", own), ("uk", "0" * 64)):
        with ZipFile(issued / "out" / f"spec.{edition}.docx", "w") as packed:
            packed.writestr("docProps/core.xml", f"<dc:identifier>{identity}</dc:identifier>")
    done = cli("archive", "add", archive, "job/spec.toml")
    assert ("spec.uk.docx: not taken" in done.err, "ft-1.en.docx" in reports(archive)) == (True, True)


def test_a_report_whose_input_is_lost_is_kept_with_a_warning(issued, cli, archive):
    (issued / "table.csv").unlink()
    done = cli("archive", "add", archive, "job/out/spec.en.html")
    assert (done.status, "table.csv: this input was not found" in done.err) == (0, True)
    assert cli("archive", "verify", archive).status == 0


def test_an_edited_report_is_not_archived(issued, cli, archive):
    page = issued / "out" / "spec.en.html"
    page.write_text(page.read_text().replace(">DRAFT<", "><"))
    done = cli("archive", "add", archive, "job/spec.toml")
    assert (done.status, "changed after it was written" in done.err, archive.exists()) == (2, True, False)


def test_an_edition_that_is_issued_later_is_kept_beside_the_record(issued, cli, archive):
    cli("archive", "add", archive, "job/spec.toml")
    before = snapshot(archive / "records")
    fatigue_report.build(issued / "spec.toml", issued / "out", languages="uk", formats="html")
    assert "spec.uk.html: kept beside the record" in cli("archive", "add", archive, "job/spec.toml").err
    assert snapshot(archive / "records") == before
    assert [path.name for path in archive.glob("attachments/*/*.html")] == ["spec.uk.html"]


def test_options_that_would_build_anew_are_refused_beside_issued_files(issued, cli, archive):
    assert cli("archive", "add", archive, "job/spec.toml", "--from", "job/out", "--lang", "uk").status == 2


def test_an_attachment_leaves_the_record_as_it_was_and_is_listed_once(cli, archive, tmp_path):
    record = stored(archive, write_spec(tmp_path / "in"))
    before, signed = snapshot(record), tmp_path / "Протокол №1.pdf.p7s"
    signed.write_bytes(b"signed elsewhere")
    first, again = (cli("archive", "attach", archive, " FT-1", signed) for _ in range(2))
    (kept,) = archive.glob("attachments/*/*.p7s")
    assert (first.status, first.out, kept.read_bytes()) == (0, f"{kept}\n", b"signed elsewhere")
    assert (again.status, "nothing was changed" in again.err, snapshot(record)) == (0, True, before)
    stored(archive, write_spec(tmp_path / "in", "FT-2"))
    page = (archive / "index.html").read_text()
    assert page.count(f">{signed.name}<") == 1
    assert cli("archive", "verify", archive).status == 0
    (archive / "index.json").unlink()
    assert (cli("archive", "index", archive).status, (archive / "index.html").read_text()) == (0, page)


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda kept: kept.write_bytes(b"other"), "scan.jpg: changed"),
        (lambda kept: shutil.rmtree(kept.parents[1]), "manifest.json: missing"),
        (lambda kept: (kept.parents[1] / "notes.txt").touch(), "notes.txt: stray"),
    ],
)
def test_verify_names_a_damaged_attachment(cli, archive, tmp_path, damage, said):
    stored(archive, write_spec(tmp_path / "in"))
    (tmp_path / "scan.jpg").write_bytes(b"a scan")
    cli("archive", "attach", archive, "FT-1", "scan.jpg")
    damage(next(archive.glob("attachments/*/scan.jpg")))
    done = cli("archive", "verify", archive)
    assert (done.status, said in done.err) == (1, True)


def test_a_copy_goes_to_the_record_whose_data_it_carries_and_to_no_other(built, cli, archive, tmp_path):
    first = stored(archive, built.spec)
    amended = stored(archive, write_spec(tmp_path / "in", limit=240, report=AMENDS))
    stored(archive, write_spec(tmp_path / "in", "FT-2"))
    (tmp_path / "scan.jpg").write_bytes(b"a scan")
    assert first.name in cli("archive", "attach", archive, "FT-1", built.html).out
    assert amended.name in cli("archive", "attach", archive, "FT-1", "scan.jpg").out
    assert first.name in cli("archive", "attach", archive, first.name, "scan.jpg").out
    for number, file, said in (("FT-2", built.html, "another report"), ("FT-3", "scan.jpg", "no record has")):
        done = cli("archive", "attach", archive, number, file)
        assert (done.status, said in done.err) == (2, True)


def test_a_lock_that_is_never_released_ends_in_an_error(cli, archive, tmp_path, monkeypatch):
    stored(archive, write_spec(tmp_path / "in"))
    monkeypatch.setattr(durable, "PATIENCE_SECONDS", 0.1)
    lock = FileLock(archive / ".lock", thread_local=False)
    holder = threading.Thread(target=lock.acquire)
    holder.start()
    holder.join()
    done = cli("archive", "index", archive)
    lock.release()
    assert (done.status, "another program has been changing" in done.err) == (1, True)


def test_the_catalogue_of_an_old_archive_gains_the_requirements(cli, tmp_path):
    archive = unpacked(ARCHIVES[0], tmp_path)
    assert [cli("archive", command, archive).status for command in ("index", "verify")] == [0, 0]
    assert "≥ 280\u00a0МПа" in (archive / "index.html").read_text()


def test_a_spec_that_notepad_named_is_found_in_its_record(tmp_path, archive):
    spec = write_spec(tmp_path / "job").rename(tmp_path / "job" / "spec.toml.txt")
    assert spec_of_record(stored(archive, spec)).name == "spec.toml.txt"
