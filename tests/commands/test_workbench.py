import shlex
import sys

import pytest


@pytest.mark.parametrize("name", ["missing.xlsx", "notes.pdf"])
def test_open_refuses_what_is_no_folder_spec_or_log(cli, tmp_path, name):
    (tmp_path / "notes.pdf").touch()
    result = cli("open", tmp_path / name, "--no-browser")
    assert (result.status, "neither a folder" in result.err) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["notes.pdf"]


@pytest.mark.skipif(sys.platform != "linux", reason="reads a .desktop file")
def test_the_icon_opens_its_folder_without_a_terminal(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("pyshortcuts.linux.get_homedir", lambda public=False: str(tmp_path))
    result = cli("shortcut", tmp_path / "Мої протоколи")
    icon = tmp_path / "Desktop" / "fatigue-report.desktop"
    assert (result.status, result.out) == (0, f"{icon}\n")
    keys = dict(line.split("=", 1) for line in icon.read_text().splitlines()[1:])
    assert shlex.split(keys["Exec"]) == [
        sys.executable,
        "-m",
        "fatigue_report",
        "open",
        str(tmp_path / "Мої протоколи"),
    ]
    assert (keys["Terminal"], keys["Icon"].endswith("workbench/static/icon.ico")) == ("false", True)
