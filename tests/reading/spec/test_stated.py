"""Particulars as laboratories type them."""

import pytest

import fatigue_report
from fatigue_report.reading.spec.particulars import missing_particulars, unsourced_requirements, untranslated_texts
from fatigue_report.reading.spec.writing import spec_of


@pytest.fixture
def study_with(tmp_path):
    def load(series="", top=""):
        text = f"{top}\n[[series]]\nspecimens = [[300, 1e5], [280, 3e5], [260, 9e5]]\n{series}\n"
        (tmp_path / "spec.toml").write_text(text, encoding="utf-8")
        return fatigue_report.load(tmp_path / "spec.toml")

    return load


@pytest.mark.parametrize(
    ("key", "typed", "form", "numbers", "nominal"),
    [
        ("conditions.temperature", "20 ± 2", "tolerance", (20, 2), 20),
        ("conditions.temperature", "(20,5 ± 2) °С", "tolerance", (20.5, 2), 20.5),
        ("conditions.temperature", "20…23", "range", (20, 23), 21.5),
        ("conditions.temperature", "20–23 °C", "range", (20, 23), 21.5),
        ("conditions.temperature", "від -45 до -35", "range", (-45, -35), -40),
        ("conditions.temperature", "293,15 K", "value", (293.15,), 20),
        ("conditions.temperature", "68 °F", "value", (68,), 20),
        ("conditions.temperature", "кімнатна", "room", (), None),
        ("conditions.frequency", "3000 об/хв", "value", (3000,), 50),
        ("conditions.frequency", "20 kHz", "value", (20,), 20_000),
        ("conditions.frequency", "45 - 55 Гц", "range", (45, 55), 50),
        ("conditions.humidity", "не більше 80 %", "at_most", (80,), None),
        ("tensile_strength", "не визначали", "undetermined", (), None),
        ("tensile_strength", "0.6 to 0.7 GPa", "range", (600, 700), 650),
        ("yield_strength", "≥ 355", "at_least", (355,), None),
    ],
)
def test_a_stated_quantity_keeps_its_form_and_gives_its_nominal_value(
    study_with, tmp_path, key, typed, form, numbers, nominal
):
    study = study_with(f'{key} = "{typed}"')
    (series,), (table, _, name) = study.series, key.rpartition(".")
    assert (series.stated[name].form, series.stated[name].numbers) == (form, numbers)
    assert getattr(series.conditions if table else series, name) == nominal
    assert f"series[1].{key}" not in missing_particulars(study)
    (tmp_path / "again.toml").write_text(spec_of(study)[0], encoding="utf-8")
    assert fatigue_report.load(tmp_path / "again.toml").series[0].stated == series.stated


def test_a_number_in_the_usual_unit_is_only_a_number_and_overrides_a_stated_one(study_with):
    (series,) = study_with('conditions.temperature = "-40 °C"', '[conditions]\ntemperature = "20 ± 2"').series
    assert (series.conditions.temperature, series.stated) == (-40, {})


@pytest.mark.parametrize("typed", ["23…20", "20 K … 30 °C", "-300 ± 2", "warm", "20 ± 2 Hz"])
def test_nonsense_is_refused_by_its_key(study_with, typed):
    with pytest.raises(fatigue_report.InputError, match="temperature"):
        study_with(f'conditions.temperature = "{typed}"')


def test_equipment_names_the_machine_and_a_date_serves_as_its_calibration(study_with):
    study = study_with('conditions.equipment = [{ name = "A machine", serial = 17, calibration = 2026-05-01 }]')
    (machine,) = study.series[0].conditions.equipment
    assert (machine.serial, machine.calibration.uk) == ("17", "01.05.2026")
    assert "series[1].conditions.machine" not in missing_particulars(study)


def test_quotes_within_quotes_are_text(study_with):
    top = '[report]\ncustomer = "ПрАТ "Завод""  # "хто"\nplace = { uk = "цех "А", корпус 2", en = "Shop A" }'
    report = study_with(top=top).report
    assert (report.customer, report.place.uk, report.place.en) == ('ПрАТ "Завод"', 'цех "А", корпус 2', "Shop A")


def test_check_warns_of_a_requirement_without_a_source_and_of_a_text_in_one_language(study_with, cli, tmp_path):
    study = study_with(
        'material = "40Х"\nitem.finish = "поліровані"\nitem.shape = { uk = "гладкі", en = "smooth" }\n'
        'requirements = [{ kind = "life", stress = 280, cycles = 1e4 }]',
        '[report]\ncustomer = { en = "A customer" }',
    )
    assert unsourced_requirements(study) == ["series[1].requirements[1]"]
    assert untranslated_texts(study) == ["series[1].item.finish", "report.customer"]
    shown = cli("check", tmp_path / "spec.toml").out
    assert "names no source" in shown
    assert "one language only" in shown
