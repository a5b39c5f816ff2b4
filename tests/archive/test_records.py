import csv
import hashlib
import io
import json
import re
import shutil

import pytest

import fatigue_report
from fatigue_report.archive import adding, catalogue, names
from fatigue_report.archive.records import is_record, load_record
from fatigue_report.errors import OperationError, Problem
from fatigue_report.report.formats import publishing
from tests.verification.samples import NO_PAGES, TABLE, snapshot, stored, write_spec

AMENDS = 'amends = { number = "FT-1", reason = "A corrected limit" }'


def listed(cli, archive, *options):
    return list(csv.DictReader(io.StringIO(cli("archive", "list", archive, "--csv", *options).out.lstrip("\ufeff"))))


@pytest.fixture
def archive(tmp_path):
    return tmp_path / "archive"


def test_a_record_holds_the_inputs_byte_for_byte_the_results_the_reports_and_their_digests(built, cli, archive):
    done = cli("archive", "add", archive, built.spec, "--lang", "en", "--format", "html")
    (record,) = (archive / "records").iterdir()
    assert (done.status, done.out) == (0, f"{record}\n")
    files = snapshot(record)
    for name in ("spec.toml", "table.csv", "fracture.png"):
        assert files[f"inputs/{name}"] == (built.spec.parent / name).read_bytes()
    assert files["ft-1.en.html"] == built.html.read_bytes()
    assert files["results.json"] == (built.html.parent / "spec.results.json").read_bytes()
    sums = {
        name: digest for digest, name in (line.split("  ") for line in files.pop("SHA256SUMS").decode().splitlines())
    }
    assert sums == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    manifest = json.loads(files["manifest.json"])
    assert (manifest["format"], manifest["summary"]["number"]) == (1, "FT-1")
    assert str(built.spec.parent).encode() not in b"".join(files.values())
    assert cli("archive", "verify", archive).status == 0


def test_the_same_content_again_does_nothing_even_under_another_file_name(cli, archive, tmp_path):
    spec = write_spec(tmp_path / "in")
    stored(archive, spec)
    before = snapshot(archive)
    again = cli("archive", "add", archive, spec.rename(spec.with_name("renamed.toml")))
    assert (again.status, "nothing was changed" in again.err) == (0, True)
    assert snapshot(archive) == before


def test_other_content_under_the_same_number_is_refused_and_the_rest_are_added(cli, archive, tmp_path):
    first = stored(archive, write_spec(tmp_path / "in"))
    before = snapshot(first)
    specs = write_spec(tmp_path / "in", limit=240), write_spec(tmp_path / "in", "FT-2", name="next")
    done = cli("archive", "add", archive, *specs, "--format", "xlsx")
    assert (done.status, "other content under the number “FT-1”" in done.err) == (1, True)
    assert [row["number"] for row in listed(cli, archive)] == ["FT-2", "FT-1"]
    assert snapshot(first) == before


def test_an_amendment_stays_beside_the_report_that_it_supersedes(cli, archive, tmp_path):
    stored(archive, write_spec(tmp_path))
    stored(archive, write_spec(tmp_path, "FT-1/A", limit=240, report=AMENDS))
    rows = [(row["number"], row["amends"], row["superseded_by"]) for row in listed(cli, archive)]
    assert rows == [("FT-1/A", "FT-1", ""), ("FT-1", "", "FT-1/A")]
    assert [row["number"] for row in listed(cli, archive, "--current")] == ["FT-1/A"]


def test_an_amendment_may_keep_the_number(cli, archive, tmp_path):
    stored(archive, write_spec(tmp_path))
    stored(archive, write_spec(tmp_path, limit=240, report=AMENDS))
    rows = [(row["endurance_limit"], row["superseded_by"]) for row in listed(cli, archive)]
    assert rows == [("240.0", ""), ("250.0", "FT-1")]


def test_a_final_report_follows_its_draft_and_a_draft_supersedes_no_final_report(cli, archive, tmp_path):
    stored(archive, write_spec(tmp_path))
    stored(archive, write_spec(tmp_path, limit=240), status="final")
    with pytest.raises(OperationError, match="other content"):
        stored(archive, write_spec(tmp_path, limit=230), status="final")
    stored(archive, write_spec(tmp_path, "FT-2", limit=220, report=AMENDS))
    assert [row["endurance_limit"] for row in listed(cli, archive, "--current")] == ["220.0", "240.0"]


def test_an_amendment_of_an_unknown_report_is_stored_with_a_warning(cli, archive, tmp_path):
    done = cli("archive", "add", archive, write_spec(tmp_path, "FT-2", report=AMENDS), "--format", "xlsx")
    assert (done.status, "not in this archive" in done.err) == (0, True)


def test_bare_tables_have_no_number_and_differ_by_their_options(cli, archive, tmp_path):
    (tmp_path / "bare.csv").write_text(TABLE)
    for limit in ("250", "240", "250"):
        cli("archive", "add", archive, tmp_path / "bare.csv", "--endurance-limit", limit, "--format", "xlsx")
    records = list((archive / "records").iterdir())
    assert sorted(load_record(record).series[0].endurance_limit for record in records) == [240, 250]


def test_any_number_makes_a_name_of_its_own_that_every_file_system_takes(cli, archive, tmp_path):
    numbers = ["12/2026", "12-2026", "../../x", "ПВ-№7/Ї", "ft", "FT", "CON", "nul.txt", ". ", "№" * 200, "9" * 200]
    records = [stored(archive, write_spec(tmp_path, number)) for number in numbers]
    assert {record.parent for record in records} == {archive / "records"}
    assert len({record.name for record in records}) == len(numbers)
    assert all(re.fullmatch(r"_?[a-z0-9-]{20,56}", record.name) for record in records)
    assert records[3].name.startswith("pv-7-i--")
    assert {row["number"] for row in listed(cli, archive)} == {number.strip() for number in numbers}


def test_an_input_above_the_spec_lands_inside_the_record_where_the_spec_still_finds_it(archive, tmp_path):
    spec = write_spec(tmp_path / "a" / "b", table="../../Дані.csv")
    record = stored(archive, spec)
    assert set(snapshot(record / "inputs")) == {"spec/spec/spec.toml", "Дані.csv"}
    assert fatigue_report.load(record / "inputs/spec/spec/spec.toml").series == fatigue_report.load(spec).series


def test_inputs_whose_names_clash_or_are_forbidden_get_others():
    given = ["a.toml", "T.csv", "t.csv", "aux.csv", "t.csv/x", 'w:?".csv', "3-t.csv", "x" * 200 + ".csv"]
    assert names.input_paths(given) == [
        *("a.toml", "T.csv", "3-t.csv", "_aux.csv", "5-x", "w___.csv", "7-3-t.csv"),
        "x" * 47 + "~xxxxxxxx.csv",
    ]


def test_an_input_that_changes_after_it_was_read_is_not_stored(archive, tmp_path):
    study = fatigue_report.load(write_spec(tmp_path))
    (tmp_path / "table.csv").write_text(TABLE + "260,1e6\n")
    with pytest.raises(OperationError, match="changed while it was being archived"):
        adding.add(archive, study, NO_PAGES)
    assert list((archive / "records").iterdir()) == []


def test_no_record_is_stored_without_the_pdf_that_was_asked_for(cli, archive, tmp_path, monkeypatch):
    def no_pango(_):
        raise OperationError(Problem("output.no_pango", values={"system": "linux"}))

    monkeypatch.setattr(publishing, "write_pdf", no_pango)
    monkeypatch.setenv("FATIGUE_REPORT_BROWSER", "none")
    done = cli("archive", "add", archive, write_spec(tmp_path), "--lang", "en")
    assert (done.status, "--format html" in done.err, list((archive / "records").iterdir())) == (1, True, [])


def test_a_folder_of_other_files_does_not_become_an_archive(cli, tmp_path):
    spec = write_spec(tmp_path)
    assert [cli("archive", *words).status for words in (("add", tmp_path, spec), ("verify", tmp_path))] == [2, 2]
    assert set(snapshot(tmp_path)) == {"spec.toml", "table.csv"}


def test_adding_reads_no_other_record(archive, tmp_path, monkeypatch):
    stored(archive, write_spec(tmp_path))
    for module in (adding, catalogue):
        monkeypatch.setattr(module, "read_manifest", lambda record: pytest.fail(f"{record} was read"))
    stored(archive, write_spec(tmp_path, "FT-2"))
    assert len(json.loads((archive / "index.json").read_text())["records"]) == 2


def test_list_filters_and_its_csv_holds_no_formula(cli, archive, tmp_path):
    stored(archive, write_spec(tmp_path, "=1+1", material="@SUM(A1)\x1b[2J", date="2025-01-01", limit=100))
    stored(archive, write_spec(tmp_path, "FT-2", material="Сталь 40Х", limit=260))
    for options in (["--material", "40x"], ["--number", "ft"], ["--since", "01.02.2026"], ["--min-limit", "260"]):
        assert [row["number"] for row in listed(cli, archive, *options)] == ["FT-2"]
    (row,) = listed(cli, archive, "--until", "2025-01-01", "--max-limit", "100")
    assert (row["number"], row["material"][:9]) == ("'=1+1", "'@SUM(A1)")
    table = cli("archive", "list", archive).out
    assert re.search(r"FT-2 +2026-03-01 +Сталь 40Х +260 +draft", table)
    assert "\x1b" not in table


def rewrite_with_its_digests(record):
    old, new = (hashlib.sha256(data).hexdigest() for data in ((record / "results.json").read_bytes(), b"{}"))
    manifest = (record / "manifest.json").read_text()
    forged = manifest.replace(old, new)
    digests = [hashlib.sha256(text.encode()).hexdigest() for text in (manifest, forged)]
    (record / "results.json").write_text("{}")
    (record / "manifest.json").write_text(forged)
    (record / "SHA256SUMS").write_text((record / "SHA256SUMS").read_text().replace(old, new).replace(*digests))


def replace_in(path, old, new):
    path.write_text(path.read_text().replace(old, new))


def link_in_place(path):
    path.rename(path.parents[4] / "outside")
    path.symlink_to(path.parents[4] / "outside")


DAMAGE = {
    "changed": (lambda record: replace_in(record / "inputs/table.csv", "722", "922"), "table.csv: changed"),
    "missing": (lambda record: (record / "results.json").unlink(), "results.json: missing"),
    "stray": (lambda record: (record / "inputs/notes.txt").touch(), "notes.txt: stray"),
    "stray folder": (lambda record: (record.parent / "new").mkdir(), "new: stray"),
    "stray at the top": (lambda record: (record.parents[1] / "notes.txt").touch(), "notes.txt: stray"),
    "link": (lambda record: link_in_place(record / "inputs/table.csv"), "table.csv: changed"),
    "manifest": (lambda record: replace_in(record / "manifest.json", "250.0", "280.0"), "manifest.json: changed"),
    "manifest leads out": (lambda record: replace_in(record / "manifest.json", "inputs/", "../"), "json: damaged"),
    "newer": (lambda record: replace_in(record / "manifest.json", '"format": 1', '"format": 2'), "newer format"),
    "with its digests": (rewrite_with_its_digests, "manifest.json: changed"),
    "whole record": (shutil.rmtree, ": missing"),
    "page": (lambda record: replace_in(record.parents[1] / "index.html", "250", "280"), "index.html: missing or chan"),
    "list": (lambda record: replace_in(record.parents[1] / "index.json", "250.0", "280.0"), "index.json: missing or"),
}


@pytest.mark.parametrize(("damage", "said"), DAMAGE.values(), ids=DAMAGE)
def test_verify_names_what_is_changed_missing_or_stray(cli, archive, tmp_path, damage, said):
    damage(stored(archive, write_spec(tmp_path)))
    done = cli("archive", "verify", archive)
    assert (done.status, said in done.err, "FAILED" in done.out) == (1, True, True)


def test_a_lost_record_is_not_forgotten_when_another_is_added(cli, archive, tmp_path):
    lost = stored(archive, write_spec(tmp_path))
    shutil.rmtree(lost)
    stored(archive, write_spec(tmp_path, "FT-2"))
    assert f"{lost}: missing" in cli("archive", "verify", archive).err
    assert f"{lost}: the earlier catalogue had this record" in cli("archive", "index", archive).err


def test_the_index_is_rebuilt_from_the_records_alone(cli, archive, tmp_path):
    stored(archive, write_spec(tmp_path))
    stored(archive, write_spec(tmp_path, "FT-2", report=AMENDS))
    shutil.copytree(archive / "records", tmp_path / "copy" / "records")
    assert cli("archive", "index", tmp_path / "copy").status == 0
    assert snapshot(tmp_path / "copy") == snapshot(archive)


def test_a_record_gives_back_its_study_unless_a_file_has_changed(built, archive):
    record = stored(archive, built.spec)
    assert [is_record(path) for path in (record, record / "manifest.json", archive, built.spec)] == [1, 1, 0, 0]
    assert load_record(record / "manifest.json").model_dump() == fatigue_report.load(built.spec).model_dump()
    replace_in(record / "data.json", "72200", "92200")
    with pytest.raises(OperationError, match=r"data\.json: changed"):
        load_record(record)
