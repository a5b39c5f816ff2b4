import io
import re
import sys

import pytest

from fatigue_report import cli as command
from fatigue_report.commands import progress_bar
from tests import pages
from tests.published import INPUTS
from tests.verification.samples import data_in

PLAN = INPUTS / "planning.toml"


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--lang", "uk"], "такого формату немає"),
        (["--lang=UA"], "такого формату немає"),
        (["--lang", "uk,en"], "is not an output format"),
        (["--messages", "en", "--lang", "uk"], "is not an output format"),
    ],
)
def test_who_asks_for_ukrainian_alone_is_answered_in_it(cli, options, said):
    assert said in cli("build", PLAN, "--format", "rtf", *options).err


def test_the_form_of_the_command_line_is_the_one_that_the_report_carries(cli, tmp_path):
    assert cli("build", PLAN, "-o", tmp_path, "--lang", "en", "--format", "html", "--form", "protocol").status == 0
    carried = data_in((tmp_path / "planning.en.html").read_text(encoding="utf-8"))
    assert carried["studies"][0]["study"]["report"]["form"] == "protocol"
    refused = cli("build", PLAN, "--form", "short")
    assert (refused.status, "is not a form" in refused.err) == (2, True)


def test_redirected_output_is_utf_8_whatever_the_code_page(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(written := io.BytesIO(), "cp1252"))
    with pytest.raises(SystemExit):
        command.main(["build", str(PLAN), "--format", "rtf", "--lang", "uk"])
    assert "такого формату немає" in written.getvalue().decode("utf-8")


def test_wildcards_are_expanded_as_a_shell_would(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.toml", "a.toml", "log [1].csv"):
        (tmp_path / name).touch()
    typed = ["build", "*.toml", "log [1].c?v", "*.xlsx", "--material", "45?"]
    assert command._with_wildcards(typed) == ["build", "a.toml", "b.toml", "log [1].csv", "*.xlsx", "--material", "45?"]


def test_a_terminal_shows_progress_and_then_clears_it(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(progress_bar, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    assert cli("build", PLAN, "-o", tmp_path, "--format", "html").status == 0
    lines = terminal.getvalue().split("\r")
    assert any(line.startswith("Making the files") and "1/2" in line for line in lines)
    assert lines[-2].isspace()


def test_the_terminal_gives_the_limit_of_page_one_in_the_series_own_unit(cli, tmp_path):
    run = cli("build", INPUTS / "simulated-part.toml", "-o", tmp_path, "--lang", "en", "--format", "html")
    limit = re.search(r"Endurance limit: ([\d.]+)\skN", run.out)
    assert f"= {limit[1]} kN" in pages.text((tmp_path / "simulated-part.en.html").read_text(encoding="utf-8"))
    assert "MPa" not in run.out
