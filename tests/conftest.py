import os
import subprocess
import sys
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

import fatigue_report
from fatigue_report.analysis.results import analyze_study
from tests.published import INPUTS
from tests.verification.samples import picture, write_spec


@pytest.fixture(autouse=True)
def english_locale(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "en")
    monkeypatch.setenv("FATIGUE_REPORT_DEBUG", "1")


@cache
def _has_pango():
    return subprocess.run([sys.executable, "-c", "import weasyprint"], capture_output=True).returncode == 0


@pytest.fixture(scope="session")
def pango():
    """For a test that lays a PDF out with WeasyPrint."""
    if not _has_pango():
        pytest.skip("needs the Pango library")


@pytest.fixture
def cli(capsys):
    """Runs the command in this process and gives its status, standard output and standard error."""
    from fatigue_report.cli import main

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        return SimpleNamespace(status=stop.value.code or 0, out=captured.out, err=captured.err)

    return run


@pytest.fixture(scope="session")
def built(pango, tmp_path_factory):
    """One draft with a verdict and a photograph, in English."""
    folder = tmp_path_factory.mktemp("built")
    (folder / "fracture.png").write_bytes(picture())
    spec = write_spec(folder, series='photographs = ["fracture.png"]')
    fatigue_report.build(spec, folder / "out", languages="en")
    html, pdf = folder / "out" / "spec.en.html", folder / "out" / "spec.en.pdf"
    return SimpleNamespace(spec=spec, html=html, pdf=pdf, page=html.read_text(), content=pdf.read_bytes())


@pytest.fixture(scope="session")
def papers():
    """The comparison of the papers' series."""
    return analyze_study(fatigue_report.load(INPUTS / "papers-compared.toml"))


@pytest.fixture(scope="session")
def reference():
    """The folder of third-party data sets, which the project may not carry."""
    folder = os.environ.get("FATIGUE_REPORT_REFERENCE")
    if not folder:
        pytest.skip("FATIGUE_REPORT_REFERENCE is not set")
    return Path(folder)
