import os
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture(autouse=True)
def english_locale(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "en")
    monkeypatch.setenv("FATIGUE_REPORT_DEBUG", "1")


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
def reference():
    """The folder of third-party data sets, which the project may not carry."""
    folder = os.environ.get("FATIGUE_REPORT_REFERENCE")
    if not folder:
        pytest.skip("FATIGUE_REPORT_REFERENCE is not set")
    return Path(folder)
