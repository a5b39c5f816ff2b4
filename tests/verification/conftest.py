from functools import cache

import pytest

from fatigue_report.verification.pdf_file import PdfFile

_read_once = cache(PdfFile)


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
    from fatigue_report.verification import page_checks, verifying

    write_pdf = verifying.write_pdf

    def remembered(renderer, room):
        key = renderer.document.embedded.to_json(renderer.edition), room
        if key not in _rendered:
            _rendered[key] = write_pdf(renderer, room)
        return _rendered[key]

    monkeypatch.setattr(verifying, "write_pdf", remembered)
    monkeypatch.setattr(page_checks, "PdfFile", _read_once)
