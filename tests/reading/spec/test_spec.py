import datetime
import hashlib
import io
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image

from fatigue_report.language import catalogue
from fatigue_report.reading.spec.keys import json_schema
from fatigue_report.reading.spec.particulars import missing_particulars
from fatigue_report.reading.values import bounds

ROOT = Path(__file__).parents[3]
TABLE = "id,stress,cycles\na,300,1e5\nb,280,3e5\nc,250,1e6\n"
SERIES = "[[series]]\nspecimens = [[300, 1e5], [250, 1e6]]\n"


def picture(kind="PNG", size=(8, 8)):
    buffer = io.BytesIO()
    Image.effect_noise(size, 50).save(buffer, kind)
    return buffer.getvalue()


def test_stresses_lives_and_rates_take_units(desk):
    series = desk.spec(
        SERIES + 'endurance_limit = "36.3 ksi"\ntensile_strength = "61,5 кгс/мм²"\ntest_base = "10 млн"\n'
        'ramp = { rate = "0,1 кПа/цикл", start_stress = "0.1 GPa", fracture_stress = 299.2 }\n'
        'conditions = { frequency = "50 Гц", temperature = "−40 °C", stress_ratio = "0,1" }'
    ).series[0]
    assert (series.endurance_limit, series.tensile_strength) == pytest.approx((250.2797, 603.109), rel=1e-6)
    assert (series.test_base, series.ramps[0].rate, series.ramps[0].start_stress) == (1e7, 1e-4, 100)
    assert (series.conditions.frequency, series.conditions.temperature, series.conditions.stress_ratio) == (
        50,
        -40,
        0.1,
    )


def test_series_overrides_the_shared_analysis_and_conditions(desk):
    study = desk.spec(
        '[analysis]\nconfidence = 0.9\nmodel = "power"\n[conditions]\nfrequency = 50\nmachine = "M"\n'
        f'{SERIES}model = "weibull"\nanalysis.survival = 0.99\nconditions.frequency = 30\n{SERIES}'
    )
    first, second = study.series
    assert (first.options.model, first.options.confidence, first.options.survival) == ("weibull", 0.9, 0.99)
    assert (first.conditions.frequency, first.conditions.machine) == (30, "M")
    assert (second.options.model, second.conditions.frequency, second.id) == ("power", 50, "series-2")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize("path", [r"Дані\table.csv", r"дані\Table.CSV", r".\Дані\\table.csv"])
def test_spec_from_notepad_is_read(desk, encoding, path):
    desk.write("Дані/table.csv", TABLE)
    text = (
        '[report]\nnumber = 14\ndate = 18.12.2026\nreceived = "1.12.2026"\ncustomer = «Завод»\n'
        'remarks = """\nx = 18.12.2026"""\n'
        f'[[series]]\nendurance_limit = 240,5 # МПа\ntest_base = 10 000 000\nspecimens = "{path}"\n'
    )
    study = desk.load(desk.write("опис.toml.txt", text.replace("\n", "\r\n").encode(encoding)))
    report, series = study.report, study.series[0]
    assert (report.number, report.date, report.received.day) == ("14", datetime.date(2026, 12, 18), 1)
    assert (report.customer, report.remarks, study.stem) == ("Завод", "x = 18.12.2026", "опис")
    assert ("code_page" in [one.code for one in series.assumptions]) == (encoding == "cp1251")
    assert (series.endurance_limit, series.test_base, len(series.specimens)) == (240.5, 1e7, 3)


def test_windows_path_that_toml_reads_as_an_escape_is_found(desk):
    desk.write("data/new.csv", TABLE)
    assert desk.spec('[[series]]\nspecimens = "data\\new.csv"').sources[1].name == "data/new.csv"


def test_sources_list_each_file_once_and_no_path_of_the_machine(desk):
    table = desk.write("data/a.csv", TABLE)
    desk.write("shared/lab.toml", 'name = "L"\nlogo = "logo.png"')
    desk.write("shared/logo.png", picture())
    study = desk.spec('laboratory = "shared/lab.toml"\n' + f"[[series]]\nspecimens = '{table}'\n" * 2)
    assert [source.name for source in study.sources] == ["spec.toml", "shared/lab.toml", "shared/logo.png", "a.csv"]
    assert (study.sources[3].sha256, study.sources[3].size) == (hashlib.sha256(TABLE.encode()).hexdigest(), len(TABLE))
    assert str(desk.folder) not in study.model_dump_json()
    assert ([series.id for series in study.series], study.laboratory.logo.media_type) == (["a", "a-2"], "image/png")


def test_inline_rows_take_either_form_and_the_test_base(desk):
    rows = '[{ id = 7, stress = 300, cycles = 1e5, remark = "x" }, [280, ">2e6"], [270, 3e6, "н/р"], [250, 1e7]]'
    specimens = desk.spec(f"[[series]]\ntest_base = 1e7\nspecimens = {rows}").series[0].specimens
    assert [(one.id, one.outcome) for one in specimens] == [("7", "failure"), *((n, "runout") for n in "234")]


def test_exclusions_and_photographs_reach_their_specimens(desk):
    desk.write("p.jpg", picture("JPEG"))
    series = desk.series(
        TABLE,
        series='exclude = [{ specimen = "b", reason = "scratch" }]\n'
        'photographs = ["p.jpg", { file = "p.jpg", specimen = "c", caption = "Origin" }]\n'
        'ramp = { rate = "1 Pa/cycle", fracture_stress = [290, 350], '
        'exclude = { fracture_stress = 350, reason = "r" } }',
    )
    assert [one.excluded for one in series.specimens] == [None, "scratch", None]
    assert (len(series.photographs), series.specimens[2].photographs[0].caption) == (1, "Origin")
    assert (series.ramps[0].fracture_stress, series.ramps[0].excluded[0].fracture_stress) == ((290,), 350)


@pytest.mark.parametrize(
    "data", [b"<svg/>", picture("GIF"), picture(size=(99, 99))[:2000], picture("JPEG", (99, 99))[:900]]
)
def test_logo_must_be_a_whole_png_or_jpeg(desk, data, monkeypatch):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)
    desk.write("logo.png", data)
    assert desk.faults(desk.spec, f'laboratory.logo = "logo.png"\n{SERIES}') == [("not_an_image", "laboratory.logo")]


def test_image_of_too_many_pixels_is_refused(desk, monkeypatch):
    monkeypatch.setattr(bounds, "IMAGE_PIXELS", 63)
    desk.write("p.png", picture())
    assert desk.faults(desk.spec, SERIES + 'photographs = "p.png"') == [("image_too_large", "series[1].photographs[1]")]


@pytest.mark.parametrize(
    ("keys", "code", "key"),
    [
        ("endurance_limit = -5", "not_positive", "endurance_limit"),
        ("endurance_limit = true", "not_a_switch", "endurance_limit"),
        ("endurance_limit = nan", "number_absurd", "endurance_limit"),
        ("endurance_limit = 1e-30", "absurd", "endurance_limit"),
        ('endurance_limit = "25 kN"', "stress_unreadable", "endurance_limit"),
        ('endurance_limit = "1,250"', "value_ambiguous", "endurance_limit"),
        ('test_base = "100.000"', "value_ambiguous", "test_base"),
        ("confidence = 95", "bound_le", "confidence"),
        ('model = "linear"', "choice", "model"),
        ("material = [1]", "wrong_kind", "material"),
        ('material = { ua = "Сталь" }', "key_unknown_near", "material.ua"),
        (f'material = "{"x" * 10_001}"', "text_too_long", "material"),
        ("frequency = 50", "key_misplaced", "frequency"),
        ("zzz = 1", "key_unknown", "zzz"),
        ("survival = 0.9\nanalysis.survival = 0.9", "key_twice", "survival"),
        ("ramp = { rate = 100 }", "rate_unit", "ramp[1].rate"),
        ('ramp = { rate = "100 Pa" }', "rate_unit", "ramp[1].rate"),
        ("ramp = { fracture_stress = 1 }", "key_missing", "ramp[1].rate"),
        ('ramp = { rate = "1 Pa/cycle", fracture_stress = [299,22] }', "comma_in_list", "ramp[1].fracture_stress"),
        (
            'ramp = { rate = "1 Pa/cycle", start_stress = 9, fracture_stress = 8 }',
            "fracture_below_start",
            "ramp[1].fracture_stress",
        ),
        ('curve = { model = "exponential", m = 9, C = 28 }', "curve_parameters", "curve[1]"),
        ('curve = { model = "weibull_shifted", m = 2, C = 9 }', "curve_parameters", "curve[1]"),
        (
            'curve = [{ model = "power", m = 2, C = 9 }, { model = "power", m = 3, C = 9 }]',
            "curve_repeated",
            "curve[2]",
        ),
        ("locati = { steps = [] }", "list_empty", "locati[1].steps"),
        ("locati = { steps = [{ stress = 1 }] }", "key_missing", "locati[1].steps[1].cycles"),
        ('requirements = { kind = "life", stress = 300 }', "requirement_cycles", "requirements[1].cycles"),
        ('exclude = { specimen = 9, reason = "r" }', "specimen_unknown", "exclude[1].specimen"),
        ('exclude = { specimen = 1, reason = " " }', "key_missing", "exclude[1].reason"),
        ('staircase = "none.csv"', "file_missing", "staircase"),
        ('staircase = "."', "not_a_file", "staircase"),
        ('staircase = { file = "a", unit = {} }', "key_unknown_near", "staircase.unit"),
        ("staircase = [[300, 5, 1e5, 1]]", "row_shape", "staircase[1]"),
        ("staircase = [[300, 1e5]]", "staircase_without_outcomes", "staircase"),
        ('staircase = [{ stress = 3, failures = 1 }, [2, "F"]]', "tally_row", "staircase[2]"),
        (
            "levels = [{ stress = 9, count = 1, sum_lg_cycles = 5, sum_lg_cycles_squared = 25 }]",
            "levels_and_specimens",
            "levels",
        ),
    ],
    ids=lambda value: value[:30],
)
def test_faulty_key_of_a_series_gets_one_message(desk, keys, code, key):
    assert desk.faults(desk.spec, SERIES + keys) == [(code, f"series[1].{key}")]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("format = 2\nfuture = 1", ("format_newer", "format")),
        ("", ("no_series", None)),
        ("[[series]]\nid = 'a'", ("series_empty", "series[1]")),
        ("[[series]]\nmaterial = Steel 45", ("toml_syntax", 2)),
        ("[report]\n[report]", ("toml_repeated", 2)),
        ("a = " + "[" * 2000, ("toml_unreadable", None)),
        (f"{SERIES}id = 'a'\n{SERIES}id = 'a'", ("id_repeated", "series[2].id")),
        (SERIES * 501, ("too_many_series", "series")),
        (f"report.date = 01/02/2026\n{SERIES}", ("date", "report.date")),
        (f"report.date = 31.02.2026\n{SERIES}", ("date", "report.date")),
        (f"report = {{ date = 2026-01-01, tested_to = 2026-02-01 }}\n{SERIES}", ("dates_order", "report.date")),
        (f"report.amends.number = 1\n{SERIES}", ("key_missing", "report.amends.reason")),
        (f"report.reference_series = 'x'\n{SERIES}", ("reference_unknown", "report.reference_series")),
        (f"laboratory = 'none.toml'\n{SERIES}", ("file_missing", "laboratory")),
        (f"laboratory = 5\n{SERIES}", ("wrong_kind", "laboratory")),
    ],
    ids=lambda value: str(value)[:30],
)
def test_faulty_spec_gets_one_message(desk, text, fault):
    assert desk.faults(desk.spec, text) == [fault]


def test_sums_must_be_possible_within_their_rounding(desk):
    def spec(squares):
        first = f"{{ stress = 300, count = 3, sum_lg_cycles = 15.01, sum_lg_cycles_squared = {squares} }}"
        second = "{ stress = 9, count = 1, sum_lg_cycles = 6, sum_lg_cycles_squared = 36 }"
        return f"[[series]]\nlevels = [{first}, {second}]"

    assert len(desk.spec(spec(75.07)).series[0].levels) == 2
    assert desk.faults(desk.spec, spec(74.91)) == [("sums_impossible", "series[1].levels[1]")]


def test_all_problems_of_spec_and_tables_come_at_once(desk):
    desk.write("a.csv", "S,N\n300,-1\nx,1e5\n250,1e6")
    text = '[report]\nnumbr = 1\n[[series]]\nspecimens = "a.csv"\nendurance_limt = 2\n[[series]]\nspecimens = "b.csv"'
    problems = desk.problems(desk.spec, text)
    assert [problem.place.cell or problem.place.key for problem in problems] == [
        "report.numbr",
        "series[1].endurance_limt",
        "B2",
        "A3",
        "series[2].specimens",
    ]
    assert problems[1].describe().endswith("Did you mean endurance_limit?")


def test_one_level_is_enough_beside_a_curve_and_a_weibull_curve_needs_no_limit(desk):
    text = '[[series]]\nspecimens = [[300, 1e5], [300, 2e5]]\ncurve = { model = "weibull", m = 2, C = 8.5 }'
    assert desk.spec(text).series[0].curves[0].m == 2


def test_options_describe_a_bare_table_and_are_refused_with_a_spec(desk):
    table = desk.write("steel 45.csv", TABLE)
    study = desk.load(table, endurance_limit="0.24 GPa", material="Сталь 45", test_base=1e6)
    series = study.series[0]
    assert (study.stem, series.id, series.material, series.endurance_limit) == ("steel 45", "steel 45", "Сталь 45", 240)
    assert series.specimens[-1].outcome == "runout"
    assert desk.faults(desk.load, table, endurance_limit="high") == [("stress_unreadable", "--endurance-limit")]
    assert desk.faults(desk.load, table, sheet="A") == [("sheet_in_text", None)]
    assert desk.faults(desk.load, desk.write("s.toml", SERIES), material="x") == [("option_with_spec", None)]


def test_final_report_is_refused_with_the_keys_that_it_lacks(desk):
    missing = missing_particulars(desk.spec(f"report.number = 1\n{SERIES}conditions.stress_ratio = 0"))
    assert {"report.date", "laboratory.name", "series[1].item.heat", "series[1].test_base"} <= set(missing)
    assert not {"report.number", "series[1].conditions.stress_ratio"} & set(missing)
    (problem,) = desk.problems(
        desk.spec, f'report = {{ number = 1, status = "final" }}\n{SERIES}conditions.stress_ratio = 0'
    )
    assert tuple(problem.values["keys"]) == missing


def test_manual_has_a_spec_fit_for_a_final_report_and_all_its_other_examples_load(desk):
    desk.write("steel-45.csv", TABLE)
    desk.write("logo.png", picture())
    examples = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/spec.md").read_text(encoding="utf-8"), re.DOTALL)
    assert [desk.spec(example).report.status for example in examples].count("final") == 1


def test_manual_names_every_key():
    manual = "".join((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("spec.md", "tables.md"))
    keys = {key for model in json_schema()["$defs"].values() for key in model["properties"]}
    assert sorted(key for key in keys if not re.search(rf"\b{key}\b", manual)) == []


def test_published_schema_is_current(tmp_path):
    current = tmp_path / "spec.schema.json"
    current.write_text(json.dumps(json_schema(), indent=2) + "\n")
    published = ROOT / "docs/spec.schema.json"
    assert json.loads(published.read_text()) == json_schema(), f"copy {current} over {published}"


def test_every_refusal_in_the_source_has_a_message():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "fatigue_report/reading").rglob("*.py"))
    codes = set(re.findall(r'(?:Refusal|problems\.add)\(\s*"(\w+)"', source))
    assert len(codes) > 60
    assert [code for code in codes if not catalogue.has(f"input.{code}")] == []


def test_reading_imports_no_heavy_library(desk):
    script = "import sys, fatigue_report.reading as r; r.load(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, desk.write("a.csv", TABLE)], text=True).split()
    assert not {"numpy", "scipy", "pandas", "PIL"} & set(loaded)
