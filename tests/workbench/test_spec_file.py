import random
import re
import shutil
import tomllib

import pytest

from fatigue_report import InputError, starter
from fatigue_report.workbench.spec_file import ConflictError, SpecFile, steps_of
from tests.published import INPUTS

SPECS = [*sorted(INPUTS.glob("*.toml")), *sorted((INPUTS.parent / "templates" / "starter").glob("*.toml"))]
EDITS = {
    "report.customer": {"uk": 'ПрАТ "Завод"', "en": "C:\\new\n'''#"},
    "report.amends.reason": "Typo",
    "conditions.equipment[1].name": "Gauge",
    "analysis.at_stresses": [300, "32 ksi"],
    "series[1].item.kt": 2.5,
    "series[1].material": "Steel",
    "series[1].conditions.temperature": "20 ± 2",
    "series[1].source.year": 2020,
    "series[1].photographs[1].caption": "Fracture",
}


def edited(tmp_path, text, changes):
    (path := tmp_path / "spec.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
    SpecFile(path).change({steps_of(key): value for key, value in changes.items()})
    return path.read_bytes().decode()


def leaves(value, key=""):
    """A lone table counts as a list of one, as it does in a spec."""
    if isinstance(value, dict):
        return {name: leaf for inner, one in value.items() for name, leaf in leaves(one, f"{key}.{inner}").items()}
    if isinstance(value, list) and value and all(isinstance(one, dict) for one in value):
        places = ((f"{key}[{place}]" if place > 1 else key, one) for place, one in enumerate(value, 1))
        return {name: leaf for at, one in places for name, leaf in leaves(one, at).items()}
    return {key: value}


@pytest.mark.parametrize("source", SPECS, ids=lambda path: path.name)
def test_edits_in_any_order_lose_no_other_key_and_no_comment(source, tmp_path):
    text, spec = source.read_text(encoding="utf-8"), SpecFile(shutil.copy(source, tmp_path / "spec.toml"))
    keys = random.Random(source.name).sample(sorted(EDITS), 5)
    for key in keys:
        spec.change({steps_of(key): EDITS[key]})
    spec.change({steps_of(keys[0]): None})
    written = spec.path.read_text(encoding="utf-8")
    assert [SpecFile(spec.path).value(steps_of(key)) for key in keys] == [None, *map(EDITS.get, keys[1:])]
    touched = tuple("." + key.replace("[1]", "") for key in keys)
    others = [
        {k: v for k, v in leaves(tomllib.loads(one)).items() if not k.startswith(touched)} for one in (text, written)
    ]
    assert others[0] == others[1]
    assert [comment for comment in re.findall(r"(?:^| )(# .*)", text, re.MULTILINE) if comment not in written] == []


def test_one_edit_changes_one_line(tmp_path):
    before = starter.blank_spec("uk").decode()
    after = edited(tmp_path, before, {"report.number": "7/26"})
    assert after == before.replace('number = ""', 'number = "7/26"')


@pytest.mark.parametrize(
    ("text", "changes", "expected"),
    [
        (
            '[[series]]\nspecimens = "a.csv" # x',
            {"series[1].specimens.sheet": "S"},
            [{"specimens": {"file": "a.csv", "sheet": "S"}}],
        ),
        ('[[series]]\nspecimens = "a.csv" # x', {"series[1].specimens.file": "b.csv"}, [{"specimens": "b.csv"}]),
        (
            '[[series]]\nmean_stress = "walker" # x',
            {"series[1].mean_stress.gamma": 0.5},
            [{"mean_stress": {"rule": "walker", "gamma": 0.5}}],
        ),
        ("[[series]]\nramp = { rate = 1 } # x", {"series[1].ramp[2].rate": 2}, [{"ramp": [{"rate": 1}, {"rate": 2}]}]),
        ('[series]\nid = "a" # x', {"series[2].id": "b"}, [{"id": "a"}, {"id": "b"}]),
        ('[series]\nid = "a" # x', {"series[1].item.kt": 1}, {"id": "a", "item": {"kt": 1}}),
        (
            '[[series]]\nitem.kt = 1 # x\nid = "a"',
            {"series[1].item.heat": "7"},
            [{"id": "a", "item": {"kt": 1, "heat": "7"}}],
        ),
        (
            "[[series]] # x\n[[series.ramp]]\nrate = 1",
            {"series[1].ramp[2].rate": 2, "series[1].id": "a"},
            [{"id": "a", "ramp": [{"rate": 1}, {"rate": 2}]}],
        ),
        ("[[series]] # x\nid = 1\nramp = [{ rate = 1 }]", {"series[1].ramp[1].rate": None}, [{"id": 1}]),
        ("[[series]] # x\nramp = [{ a = 1 }, { a = 2 }]", {"series[1].ramp[1].a": None}, [{"ramp": [{}, {"a": 2}]}]),
        ("[[series]]\nid = 1 # x", {"series[1].id": None}, [{"id": ""}]),
        (
            "[[series]]\nid = 1 # x\n[report]\n[series.item]\nkt = 1",
            {"series[1].item.kt": 2},
            [{"id": 1, "item": {"kt": 2}}],
        ),
    ],
)
def test_every_way_to_write_a_key_can_be_edited(tmp_path, text, changes, expected):
    written = edited(tmp_path, text + "\n", changes)
    assert tomllib.loads(written)["series"] == expected
    assert "# x" in written


def test_a_spec_from_notepad_is_edited_and_keeps_its_line_ends(tmp_path):
    typed = "# Опис випробувань\r\n[report]\r\ndate = 18.12.2026\r\ncustomer = «Завод»\r\n".encode("cp1251")
    written = edited(tmp_path, typed, {"report.number": "1"})
    assert tomllib.loads(written)["report"] == {"date": "18.12.2026", "customer": "Завод", "number": "1"}
    assert written.startswith("# Опис випробувань\r\n")
    assert written.count("\n") == written.count("\r\n")


@pytest.mark.parametrize("key", ["series[1].specimens.file", "series[3].id"])
def test_an_edit_that_does_not_fit_the_spec_destroys_nothing(tmp_path, key):
    with pytest.raises((ConflictError, InputError)):
        edited(tmp_path, text := "[[series]]\nspecimens = [[300, 72200]]\n", {key: "a"})
    assert (tmp_path / "spec.toml").read_text() == text
