import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time

import PIL.Image
import pytest

import fatigue_report
from fatigue_report import files
from tests import pages
from tests.published import INPUTS

STEEL, PLAN = INPUTS / "steel-45-type-1.toml", INPUTS / "planning.toml"
COMMAND = [sys.executable, "-m", "fatigue_report"]
QUICK = ("--lang", "en", "--format", "html")


@pytest.fixture(scope="module")
def steel_pdf(pango, tmp_path_factory):
    return fatigue_report.build(STEEL, tmp_path_factory.mktemp("steel"), languages=["uk"], formats=["pdf"])[0]


def test_build_writes_the_designed_files_and_prints_the_headline(cli, tmp_path):
    run = cli("build", STEEL, "-o", tmp_path, "--lang", "ua,en", "--format", "html")
    names = [f"steel-45-type-1.{ending}" for ending in ("uk.html", "en.html", "results.json")]
    assert (run.status, run.err) == (0, "")
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(names)
    assert "m = 14.44; C = 40.83" in run.out
    assert all(str(tmp_path / name) in run.out for name in names)
    assert (tmp_path / names[2]).read_text(encoding="utf-8") == cli("analyze", STEEL).out


def test_a_bare_table_needs_no_spec(cli):
    run = cli("analyze", INPUTS / "steel-45-type-1.csv", "--endurance-limit", "250", "--material", "Сталь 45")
    assert json.loads(run.out)["series"][0]["fits"]["weibull"]["stress_on_life"]["m"] == pytest.approx(2.11, abs=0.01)


def test_the_pdf_is_a_short_numbered_document_with_its_answer_on_page_one(steel_pdf):
    every = pages.pdf_pages(steel_pdf)
    assert len(every) <= 12
    assert all(f"Сторінка {number} з {len(every)}" in page for number, page in enumerate(every, 1))
    assert all("EXAMPLE-45-1" in page and "ПРОЄКТ" in page for page in every)
    assert all(part in every[0] for part in ("14,44", "250 МПа", "Рисунок 1"))
    assert "Кінець документа" in every[-1]


def test_the_contents_give_the_right_page(steel_pdf):
    every = pages.pdf_pages(steel_pdf)
    number = int(re.search(r"Методи та формули[ .]*(\d+)", every[1])[1])
    assert "Методи та формули" in every[number - 1]


def test_a_crowded_bilingual_answer_stays_on_page_one(pango, tmp_path, caplog):
    path = fatigue_report.build(
        INPUTS / "simulated-final.toml", tmp_path, languages="uk+en", formats="pdf", form="protocol"
    )[0]
    first = pages.pdf_pages(path)[0]
    assert all(part in first for part in ("does not conform", "Figure 1", "decimal comma"))
    logged = [record.getMessage() for record in caplog.records if record.levelname in ("WARNING", "ERROR")]
    # That one is about the machine: without libharfbuzz-subset, WeasyPrint cuts the fonts with fontTools.
    assert [message for message in logged if "HarfBuzz-Subset" not in message] == []


def test_without_pango_the_html_is_written_and_the_message_says_what_to_install(cli, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    monkeypatch.setenv("FATIGUE_REPORT_BROWSER", "none")
    run = cli("build", PLAN, "-o", tmp_path)
    assert run.status == 1
    assert run.err.count("Pango library is missing") == 1
    assert "install" in run.err.lower()
    assert {path.name for path in tmp_path.glob("*.html")} == {"planning.uk.html", "planning.en.html"}


def test_figures_and_tables_are_exported(cli, tmp_path):
    assert cli("build", PLAN, "-o", tmp_path, "--lang", "en", "--format", "svg,png,xlsx").status == 0
    assert PIL.Image.open(tmp_path / "planning.en.figure-1.png").width > 2000
    assert {path.suffix for path in tmp_path.iterdir()} == {".svg", ".png", ".xlsx", ".json"}


def test_a_template_and_the_css_can_be_overridden(cli, tmp_path):
    (own := tmp_path / "own" / "sections").mkdir(parents=True)
    (own / "signatures.html").write_text('<p>Stamp here</p>{% include "builtin/sections/signatures.html" %}')
    (own.parent / "custom.css").write_text("h1 { color: teal }")
    assert cli("build", PLAN, "-o", tmp_path, *QUICK, "--templates", own.parent).status == 0
    page = (tmp_path / "planning.en.html").read_text(encoding="utf-8")
    assert "Stamp here Signatures" in pages.text(page)
    assert "h1 { color: teal }" in page


@pytest.mark.parametrize("template", ["\n{% if %}", "\n{{ no_such_name }}"])
def test_a_broken_template_is_named_with_its_line(cli, tmp_path, template):
    (tmp_path / "custom.css").write_text(template)
    run = cli("build", PLAN, "-o", tmp_path / "out", *QUICK, "--templates", tmp_path)
    assert run.status == 2
    assert "custom.css, line 2" in run.err


@pytest.mark.parametrize("address", ["secret.png", "{folder}/secret.png"])
def test_rendering_fetches_nothing(pango, cli, tmp_path, address):
    PIL.Image.new("RGB", (4, 4)).save(tmp_path / "secret.png")
    (tmp_path / "custom.css").write_text(f"h1::after {{ content: url({address.format(folder=tmp_path.as_uri())}) }}")
    run = cli("build", PLAN, "-o", tmp_path / "out", "--lang", "en", "--format", "pdf", "--templates", tmp_path)
    assert run.status == 2
    assert "fetches nothing" in run.err


def test_a_logo_and_a_photograph_are_shown(cli, tmp_path):
    PIL.Image.new("RGB", (40, 30), "navy").save(tmp_path / "image.png")
    shutil.copy(INPUTS / "steel-45-type-1.csv", tmp_path / "tests.csv")
    (tmp_path / "a.toml").write_text(
        'format = 1\n[laboratory]\nlogo = "image.png"\n[[series]]\nspecimens = "tests.csv"\n'
        'photographs = [{ file = "image.png", specimen = "3", caption = "fracture surface" }]'
    )
    assert cli("build", tmp_path / "a.toml", "-o", tmp_path, *QUICK).status == 0
    page = (tmp_path / "a.en.html").read_text(encoding="utf-8")
    assert page.count('<img src="data:image/png') == 2
    assert "Specimen 3: fracture surface" in pages.text(page)


def test_bad_options_are_reported_together(cli, tmp_path):
    run = cli("build", PLAN, "--lang", "de", "--format", "rtf", "--templates", tmp_path / "none")
    assert (run.status, len(run.err.splitlines())) == (2, 3)


def test_an_output_folder_that_cannot_be_made_is_bad_input(cli, tmp_path):
    (tmp_path / "file").touch()
    run = cli("build", PLAN, "-o", tmp_path / "file" / "out", "--messages", "uk")
    assert run.status == 2
    assert str(tmp_path / "file" / "out") in run.err
    assert "Укажіть іншу теку" in run.err


@pytest.mark.parametrize("stop", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_a_failed_or_interrupted_build_leaves_earlier_output_whole(cli, tmp_path, monkeypatch, stop):
    earlier = {"planning.en.html": b"earlier page", "planning.results.json": b"earlier results"}
    files.write_files(tmp_path, earlier)
    written = []

    def fail_on_the_second_file(descriptor):
        written.append(descriptor)
        if len(written) == 2:
            raise stop

    monkeypatch.setattr(os, "fsync", fail_on_the_second_file)
    assert cli("build", PLAN, "-o", tmp_path, *QUICK).status != 0
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == earlier


def test_one_bad_spec_does_not_stop_the_rest(cli, tmp_path):
    (tmp_path / "bad.toml").write_text("format = 1\n[[series]]\nendurance_limt = 200\n")
    run = cli("build", tmp_path / "bad.toml", PLAN, INPUTS / "conversion.toml", "-o", tmp_path, *QUICK, "--jobs", 2)
    assert run.status == 2
    assert "endurance_limit" in run.err
    assert "Built 2 of 3" in run.err
    assert {path.name for path in tmp_path.glob("*.html")} == {"planning.en.html", "conversion.en.html"}


def test_inputs_whose_output_would_collide_are_refused(cli, tmp_path):
    run = cli("build", STEEL, STEEL.with_suffix(".csv"), "-o", tmp_path)
    assert run.status == 2
    assert list(tmp_path.iterdir()) == []


def test_a_fault_of_our_own_is_a_message_and_no_traceback(cli, monkeypatch):
    monkeypatch.delenv("FATIGUE_REPORT_DEBUG")
    monkeypatch.setattr("fatigue_report.analysis.results.analyze_series", lambda series: 1 / 0)
    run = cli("analyze", PLAN)
    assert run.status == 1
    assert "ZeroDivisionError" in run.err


def test_help_loads_no_heavy_library():
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); import fatigue_report.cli as c; c.run()"
    loaded = subprocess.run([sys.executable, "-c", script, "--help"], capture_output=True, text=True, check=True).stdout
    assert "Usage" in loaded
    assert {"numpy", "pydantic", "matplotlib", "weasyprint", "pandas"} & set(loaded.split()) == set()


def test_watch_rebuilds_when_a_table_is_saved_and_outlives_a_mistake(tmp_path):
    table, results = tmp_path / "tests.csv", tmp_path / "out" / "a.results.json"
    (tmp_path / "a.toml").write_text('format = 1\n[[series]]\nspecimens = "tests.csv"\n')
    rows = "stress,cycles\n300,100000\n270,400000\n240,2000000\n"

    def wait_for(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert process.poll() is None
            assert time.monotonic() < deadline
            time.sleep(0.05)

    def counted():
        return results.exists() and json.loads(results.read_bytes())["series"][0]["counts"]["specimens"]

    table.write_text(rows)
    with (log := tmp_path / "log").open("w") as messages:
        arguments = ["build", "a.toml", "-o", "out", "--lang", "en", "--watch"]
        process = subprocess.Popen([*COMMAND, *arguments], cwd=tmp_path, stdout=messages, stderr=messages)
    try:
        wait_for(lambda: "a.results.json" in log.read_text())
        table.write_text(rows + "285,-5\n")
        wait_for(lambda: "tests.csv" in log.read_text())
        assert counted() == 3
        table.write_text(rows + "285,210000\n")
        wait_for(lambda: counted() == 4)
    finally:
        process.send_signal(signal.SIGTERM)
        process.wait()
