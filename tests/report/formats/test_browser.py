import http.server
import io
import json
import re
import sys
import threading

import pypdf
import pytest

from fatigue_report import OperationError
from fatigue_report.report.formats import browser
from tests import pages
from tests.published import INPUTS

QUICK = (INPUTS / "planning.toml", "--lang", "en", "--format", "pdf")
needs_browser = pytest.mark.skipif(not browser.find(), reason="needs Edge, Chrome or Chromium")
needs_shell = pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for a browser is a shell script")


@pytest.fixture(autouse=True)
def no_pango(monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)


def stand_in(folder, script):
    (path := folder / "browser").write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


@needs_browser
def test_without_pango_a_browser_prints_a_pdf_that_carries_its_data(cli, tmp_path):
    run = cli("build", INPUTS / "simulated-final.toml", "-o", tmp_path, "--lang", "en", "--format", "pdf")
    assert run.status == 0
    assert "it is not PDF/A" in run.err
    every = pages.pdf_pages(path := tmp_path / "simulated-final.en.pdf")
    assert all(f"Page {number} of {len(every)}" in page for number, page in enumerate(every, 1))
    assert all(part in every[0] for part in ("does not conform", "Figure 1", "relate only to the items"))
    reader = pypdf.PdfReader(path)
    listed = re.search(r"References +(\d+)", reader.pages[1].extract_text(extraction_mode="layout"))
    assert "Pascual" in every[int(listed[1]) - 1]
    carried = json.loads(reader.attachments["fatigue-report.json"][0])["studies"][0]["results"]
    assert carried == json.loads((tmp_path / "simulated-final.results.json").read_bytes())
    assert reader.xmp_metadata is None
    checked = cli("verify", path)
    assert (checked.status, "IN PART" in checked.out) == (0, True)


@needs_browser
def test_the_browser_fetches_nothing_and_runs_no_script(tmp_path):
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)

    (tmp_path / "private.txt").write_text("private")
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        page = f"""shown <img src="http://127.0.0.1:{server.server_port}/"><script>document.write("ran")</script>
            <iframe src="{(tmp_path / "private.txt").as_uri()}"></iframe>"""
        printed = browser.print_page(browser.find(), page)
        server.shutdown()
    assert pypdf.PdfReader(io.BytesIO(printed)).pages[0].extract_text().strip() == "shown"
    assert asked == []


@needs_shell
def test_a_browser_that_hangs_is_stopped_and_its_profile_removed(tmp_path, monkeypatch):
    monkeypatch.setattr(browser, "_LEAST_SECONDS", 0.5)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with pytest.raises(OperationError, match="was stopped"):
        browser.print_page(stand_in(tmp_path, "exec sleep 60"), "")
    assert [path.name for path in tmp_path.iterdir()] == ["browser"]


@needs_shell
@pytest.mark.parametrize(("script", "said"), [("exit 3", "status 3"), (None, "could not be run")])
def test_when_the_browser_fails_the_html_stands_in(cli, tmp_path, monkeypatch, script, said):
    monkeypatch.setenv(browser.SETTING, str(stand_in(tmp_path, script) if script else tmp_path / "absent"))
    run = cli("build", *QUICK, "-o", tmp_path)
    assert run.status == 1
    assert said in run.err
    assert (tmp_path / "planning.en.html").exists()


def test_edge_is_found_where_windows_keeps_it(tmp_path, monkeypatch):
    (edge := tmp_path / "Microsoft" / "Edge" / "Application" / "msedge.exe").parent.mkdir(parents=True)
    edge.touch()
    monkeypatch.delenv(browser.SETTING, raising=False)
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path))
    monkeypatch.setattr(sys, "platform", "win32")
    assert browser.find() == edge
