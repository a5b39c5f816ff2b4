import base64
import hashlib
import json
import os
import shutil
import subprocess
import sys

import pypdf
import pytest

import fatigue_report
from fatigue_report.analysis.results import analyze_study
from fatigue_report.report.embedded import Embedded
from fatigue_report.verification.carried import read_carried
from tests.pages import text
from tests.published import INPUTS
from tests.verification.samples import TABLE, data_in, forged_html, picture, study_in, write_spec

HOSTILE = "</script><script>alert(1)</script><!-- \u2028\u202e ]]> {{ 7*7 }}"


def test_html_and_pdf_carry_the_same_data_results_digests_and_versions(built):
    in_html = data_in(built.page)
    in_pdf = json.loads(pypdf.PdfReader(built.pdf).attachments["fatigue-report.json"][0])
    assert in_html | {"images": {}} == in_pdf | {"images": {}}
    assert in_html["studies"][0]["results"] == json.loads((built.html.parent / "spec.results.json").read_text())
    assert study_in(in_html)["series"][0]["specimens"][0] == {
        "id": "1",
        "stress": 300,
        "cycles": 72200,
        "outcome": "failure",
    }
    digest = hashlib.sha256(TABLE.encode()).hexdigest()
    assert {"name": "table.csv", "sha256": digest, "size": len(TABLE)} in study_in(in_html)["sources"]
    assert f"table.csv {digest}" in text(built.page)
    assert in_html["versions"]["fatigue-report"] == fatigue_report.__version__
    assert str(built.spec.parent) not in built.page + json.dumps(in_pdf)


def test_the_pdf_is_written_as_tagged_pdf_a_3u_with_its_data_as_an_associated_file(built):
    reader = pypdf.PdfReader(built.pdf)
    (file,) = reader.attachment_list
    assert (file.subtype, file.associated_file_relationship) == ("/application/json", "/Data")
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "U")
    assert reader.root_object["/MarkInfo"]["/Marked"]


def test_html_holds_a_photograph_once(built):
    assert built.page.count(base64.b64encode(picture()).decode()) == 1


def test_the_other_sheets_of_a_workbook_stay_out_of_the_report(tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    for line in TABLE.split():
        book.active.append(line.split(","))
    book.create_sheet("Prices").append(["a private matter"])
    book.save(tmp_path / "book.xlsx")
    study = fatigue_report.load(tmp_path / "book.xlsx", sheet="Sheet")
    data = Embedded("report", (analyze_study(study),)).to_json("en")
    assert hashlib.sha256((tmp_path / "book.xlsx").read_bytes()).hexdigest() in data
    assert "private" not in data
    assert json.loads(data)["images"] == {}


def test_no_text_can_end_the_data_element(tmp_path, cli):
    spec = write_spec(tmp_path, HOSTILE[:40], material=HOSTILE)
    fatigue_report.build(spec, tmp_path, languages="uk+en", formats="html")
    page = (tmp_path / "spec.uk+en.html").read_text()
    assert (page.count("<script"), page.count("</script"), page.count("<!--")) == (1, 1, 0)
    assert study_in(data_in(page))["series"][0]["material"] == fatigue_report.load(spec).series[0].material
    assert cli("verify", tmp_path / "spec.uk+en.html").status == 0


def test_every_example_is_read_back_as_the_study_that_it_was():
    class NoResults:
        def __init__(self, study):
            self.study, self.to_dict = study, dict

    for path in sorted(set(INPUTS.glob("*.toml")) - {INPUTS / "laboratory.toml"}):
        study = fatigue_report.load(path)
        data = Embedded("report", (NoResults(study),)).to_json("uk").encode()
        assert read_carried(data, "").study.model_dump(mode="json") == study.model_dump(mode="json")


def test_another_process_folder_hash_seed_zone_and_clock_give_the_same_bytes(built, tmp_path):
    shutil.copytree(built.spec.parent, tmp_path / "elsewhere", ignore=shutil.ignore_patterns("out"))
    program = (
        "import time; now = time.time; time.time = lambda: now() + 4e8\n"
        "from fatigue_report.cli import main; main(['build', 'spec.toml', '--lang', 'en'])"
    )
    settings = {"PYTHONHASHSEED": "4321", "TZ": "Pacific/Kiritimati", "LANGUAGE": "uk", "SOURCE_DATE_EPOCH": "86400"}
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path / "elsewhere", env=os.environ | settings, check=True)
    assert (tmp_path / "elsewhere" / "spec.en.html").read_bytes() == built.html.read_bytes()
    assert (tmp_path / "elsewhere" / "spec.en.pdf").read_bytes() == built.content


@pytest.mark.parametrize("medium", ["html", "pdf"])
def test_extract_gives_a_spec_with_the_same_results_and_photographs(built, cli, tmp_path, medium):
    done = cli("extract", getattr(built, medium), "-o", tmp_path)
    assert (done.status, done.out.splitlines()[0]) == (0, str(tmp_path / "spec.toml"))
    assert cli("analyze", tmp_path / "spec.toml").out == (built.html.parent / "spec.results.json").read_text()
    assert fatigue_report.load(tmp_path / "spec.toml").series[0].photographs[0].data == picture()


def test_extract_repeats_quietly_but_never_overwrites_other_content(built, cli, tmp_path):
    assert [cli("extract", built.html, "-o", tmp_path).status for _ in range(2)] == [0, 0]
    (tmp_path / "spec.toml").write_text("mine")
    (tmp_path / "image-1.png").unlink()
    refused = cli("extract", built.html, "-o", tmp_path)
    assert (refused.status, "already has this name" in refused.err) == (1, True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"spec.toml": "mine"}


@pytest.mark.parametrize("name", ["../../escape", "/etc/escape", "..\\escape", ".hidden", "CON", "a\nb", "x" * 999, ""])
def test_names_in_a_strangers_report_cannot_lead_out_of_the_output_folder(built, cli, tmp_path, name):
    def rename(data):
        study_in(data)["stem"] = study_in(data)["series"][0]["photographs"][0]["name"] = name

    (tmp_path / "report.html").write_text(forged_html(built.page, edit_data=rename))
    output = tmp_path / "a" / "b"
    assert cli("extract", tmp_path / "report.html", "-o", output).status == 0
    files = [path for path in tmp_path.rglob("*") if path.is_file() and path.name != "report.html"]
    assert [(path.parent, path.name[0] in ".-") for path in files] == [(output, False)] * 2


def test_extract_does_not_write_through_a_link(built, cli, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "spec.toml").symlink_to(tmp_path / "outside")
    assert cli("extract", built.html, "-o", tmp_path / "out").status == 1
    assert not (tmp_path / "outside").exists()


def test_a_comparison_of_a_record_and_a_spec_is_verified_and_extracted(cli, tmp_path):
    first, second = write_spec(tmp_path, name="one"), write_spec(tmp_path, "FT-2", name="two", material="Steel 20")
    record = cli("archive", "add", tmp_path / "archive", first, "--format", "xlsx").out.strip()
    assert cli("compare", record, second, "-o", tmp_path, "--lang", "en", "--format", "html").status == 0
    report = tmp_path / "comparison.en.html"
    assert data_in(report.read_text())["kind"] == "comparison"
    assert "VERIFIED. " in cli("verify", report).out
    spec = cli("extract", report, "-o", tmp_path / "back").out.strip()
    assert cli("analyze", spec).out == (tmp_path / "comparison.results.json").read_text()
