from functools import cache
from types import SimpleNamespace

import pytest

import fatigue_report
from fatigue_report.archive.pdf_file import PdfFile
from tests.archive.samples import picture, write_spec

_read_once = cache(PdfFile)


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """One draft with a verdict and a photograph, in English."""
    folder = tmp_path_factory.mktemp("built")
    (folder / "fracture.png").write_bytes(picture())
    spec = write_spec(folder, series='photographs = ["fracture.png"]')
    fatigue_report.build(spec, folder / "out", languages="en")
    html, pdf = folder / "out" / "spec.en.html", folder / "out" / "spec.en.pdf"
    return SimpleNamespace(spec=spec, html=html, pdf=pdf, page=html.read_text(), content=pdf.read_bytes())


@pytest.fixture
def verify(cli, tmp_path):
    """Runs `verify` on a page or on the bytes of a PDF."""

    def run(report, *options):
        path = tmp_path / ("report.html" if isinstance(report, str) else "report.pdf")
        path.write_bytes(report.encode() if isinstance(report, str) else report)
        return cli("verify", path, *options)

    return run


@pytest.fixture(scope="session")
def _rendered():
    return {}


@pytest.fixture
def rendered_once(monkeypatch, _rendered):
    """The tests edit one PDF in many ways, and what its data give need not be laid out again for each."""
    from fatigue_report.archive import page_checks, verification

    write_pdf = verification.write_pdf

    def remembered(renderer, room):
        key = renderer.document.embedded.to_json(renderer.edition), room
        if key not in _rendered:
            _rendered[key] = write_pdf(renderer, room)
        return _rendered[key]

    monkeypatch.setattr(verification, "write_pdf", remembered)
    monkeypatch.setattr(page_checks, "PdfFile", _read_once)
