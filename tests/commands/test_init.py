import json
import re

import pytest

from fatigue_report.reading import load


@pytest.mark.parametrize("language", ["uk", "en"])
def test_starter_files_are_analysed_as_they_are_and_marked_as_simulated(cli, tmp_path, language):
    assert cli("init", tmp_path / "new", "--lang", language).status == 0
    spec = tmp_path / "new" / "report.toml"
    result = cli("analyze", spec)
    assert (result.status, result.err) == (0, "")
    assert json.loads(result.out)["series"][0]["counts"]["specimens"] == 12
    study = load(spec)
    assert (study.report.simulated, study.laboratory.name) == (True, None)
    assert study.report.form == "protocol"
    assert study.series[0].conditions.stress_measure == "amplitude"


@pytest.mark.parametrize("language", ["uk", "en"])
def test_commented_keys_of_the_starter_work_when_they_are_switched_on(cli, tmp_path, language):
    cli("init", tmp_path, "--lang", language)
    spec = tmp_path / "report.toml"
    spec.write_text(re.sub(r"(?m)^# (?=\w+ = )", "", spec.read_text(encoding="utf-8")), encoding="utf-8")
    series = load(spec).series[0]
    assert (len(series.ramps), len(series.requirements), series.specimens[6].counts) == (1, 1, False)
    assert len(series.conditions.equipment) == 1


def test_init_follows_the_language_of_messages(cli, tmp_path):
    cli("init", tmp_path, "--messages", "uk")
    assert (tmp_path / "report.toml").read_text(encoding="utf-8").startswith("# Опис випробувань")


def test_init_never_overwrites_and_then_writes_nothing(cli, tmp_path):
    (tmp_path / "specimens.xlsx").write_text("mine")
    assert cli("init", tmp_path).status == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("specimens.xlsx", "mine")]


def test_folder_that_cannot_be_made_gets_a_message(cli, tmp_path):
    (tmp_path / "file").touch()
    result = cli("init", tmp_path / "file" / "new")
    assert result.status == 1
    assert "Nothing can be written" in result.err
