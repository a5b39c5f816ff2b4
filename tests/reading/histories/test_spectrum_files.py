import openpyxl
import pytest
from pytest import approx

import fatigue_report
from fatigue_report import InputError
from fatigue_report.reading.spec.writing import spec_of

SERIES = '[[series]]\ncurve = { model = "power", m = 5, C = 17 }\nconditions = { stress_measure = "range" }\n'
VALUES = [-10.5, 5, -15, 25.25, -5, 15, -20, 20]
RANGES = (45.25, 35, 20, 15.5)


def lines(form, decimal="."):
    return "".join(
        form.format(index, index / 10, value).replace(".", decimal) + "\n" for index, value in enumerate(VALUES)
    )


@pytest.fixture
def read(tmp_path):
    def spectrum(text, keys='history = "load.csv"'):
        (tmp_path / "load.csv").write_text(text, encoding="utf-8")
        (tmp_path / "spec.toml").write_text(f"{SERIES}[[series.spectrum]]\n{keys}\n", encoding="utf-8")
        return fatigue_report.load(tmp_path / "spec.toml").series[0].spectra[0]

    return spectrum


@pytest.mark.parametrize(
    "text",
    [
        lines("{2}"),
        lines("{2}", ","),
        "Напруження, МПа\n" + lines("{2}\n", ","),
        "time,stress\n" + lines("{1},{2}"),
        "Logger 7\nRate: 10 Hz\nt;σ\ns;MPa\n" + lines("{1};{2};", ","),
        "Time\tTemperature\tStress (MPa)\n" + lines("12:00:0{0}\t2{0}\t{2}\r"),
        lines("  {1}   {2:e}"),
        lines('"{0}","{2}"', ","),
        lines("{2}").replace("-", "−"),
    ],
)
def test_a_history_is_read_as_loggers_write_it(read, text):
    assert read(text).counted.ranges == RANGES


def test_the_unit_of_the_heading_and_the_scale_both_apply(read):
    assert read("stress, GPa\n" + lines("{2}"), 'history = "load.csv"\nscale = 0.002').counted.ranges[0] == approx(90.5)


@pytest.mark.parametrize("column", ['"right"', '"C"', "3"])
def test_a_column_is_named_by_its_heading_letter_or_number(read, column):
    found = read("n,left,right\n" + lines("{0},1,{2}"), f'history = {{ file = "load.csv", column = {column} }}')
    assert found.counted.ranges == RANGES


def test_a_history_in_a_workbook_or_in_the_spec(read, tmp_path):
    book = openpyxl.Workbook()
    for row in [("t", "Stress"), *enumerate(VALUES)]:
        book.active.append(row)
    book.save(tmp_path / "load.xlsx")
    assert read("", 'history = "load.xlsx"').counted.ranges == read("", f"history = {VALUES}").counted.ranges == RANGES


@pytest.mark.parametrize(
    "text, words",
    [
        ("", "no values"),
        ("stress\n", "No number"),
        ("low\nhigh\nlow\n", "No number"),
        ("stress\n5\n5\n5\n", "stays at 5"),
        ("stress\n5\n", "stays at 5"),
        ("stress\n5\n-5\noverload\n4\n", "A4.*“overload” is not a number"),
        ("5\nnan\n-5\n", "A2.*“nan” is not a number"),
        ("t;s\n0;#N/A\n1;5\n2;-5\n3;4\n", "B2.*“#N/A” is not a number"),
        ("t;s\n0;1\n1;\n2;-5\n3;4\n", "B3.*missing"),
        ("t,s\n0.0,1\n0.1,2,5\n0.2,-5\n0.3,4\n", "another number of values"),
        ("left,right\n1,2\n-3,4\n5,1\n", "Several columns.*“left”, “right”"),
        ("Force, kN\n1\n-2\n", "scale"),
        ("strain\n100\n-200\n", "scale"),
    ],
)
def test_a_bad_history_is_refused_with_its_place_and_cause(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    "text, keys",
    [
        ("200,10\n100,5000\n50,0\n", ""),
        ("Число циклів;Розмах напружень, МПа\n10;200\n5000;100\n", ""),
        ("block,stress range,cycles (thousands)\n1,200,0.01\n2,100,5\n", ""),
        ("relative range,count\n1,10\n0.5,5000\n", "scale = 200"),
    ],
)
def test_blocks_are_read_from_a_table(read, text, keys):
    found = read(text, f'blocks = "load.csv"\n{keys}').blocks
    assert [(block.stress, block.cycles) for block in found] == [(200, 10), (100, 5000)]


@pytest.mark.parametrize(
    "text, keys, words",
    [
        ("amplitude,cycles\n200,10\n", 'blocks = "load.csv"', "one measure"),
        ("range,cumulative cycles\n200,10\n", 'blocks = "load.csv"', "not cumulative"),
        ("", "damage_sum = 0.5", "either blocks or a history"),
        ("", "history = []", "no values"),
        ("", "blocks = [{ stress = 200 }]", r"blocks\[1\]\.cycles"),
    ],
)
def test_bad_blocks_are_refused(read, text, keys, words):
    with pytest.raises(InputError, match=words):
        read(text, keys)


@pytest.mark.parametrize(
    "key, words", [("detail_category = 90", "is a requirement"), ('mean_stress = "walker"', "takes gamma")]
)
def test_a_wrong_option_gets_one_message_with_the_remedy(tmp_path, key, words):
    (tmp_path / "spec.toml").write_text(f"{SERIES}{key}\n")
    with pytest.raises(InputError, match=rf"\A.*{words}.*\Z"):
        fatigue_report.load(tmp_path / "spec.toml")


def test_a_spectrum_is_written_back_without_its_files(read, tmp_path):
    (tmp_path / "tests.csv").write_text("Specimen,Stress range,Cycles,Outcome\nA,300,81200,failure\nB,200,5e6,runout\n")
    found = read(lines("{2}"), 'history = "load.csv"\ntests = "tests.csv"\ndamage_sum = 0.3')
    assert [(test.id, test.outcome) for test in found.tests] == [("A", "failure"), ("B", "runout")]
    (tmp_path / "again").mkdir()
    (path := tmp_path / "again" / "spec.toml").write_text(
        spec_of(fatigue_report.load(tmp_path / "spec.toml"))[0], "utf-8"
    )
    assert fatigue_report.load(path).series[0].spectra == (found,)


def test_a_force_is_read_in_the_series_unit_and_the_reading_is_disclosed(tmp_path):
    (tmp_path / "load.csv").write_text("Force, N\n1000\n-2500\n")
    (tmp_path / "spec.toml").write_text(f'{SERIES}unit = "kN"\nspectrum = {{ history = "load.csv" }}\n')
    (series,) = fatigue_report.load(tmp_path / "spec.toml").series
    assert series.spectra[0].counted.ranges == (3.5,)
    assert [(one.values["column"], one.values["factor"]) for one in series.assumptions] == [("Force, N", 0.001)]


def test_rows_left_out_of_a_spectrums_tests_are_disclosed(read, tmp_path):
    (tmp_path / "tests.csv").write_text("Specimen,Stress range,Cycles\nA,300,81200\nB,250,302100\nC,200,990400\n")
    found = read(lines("{2}"), 'history = "load.csv"\ntests = { file = "tests.csv", omit = [2] }')
    assert [test.id for test in found.tests] == ["B", "C"]
    assert "rows_omitted" in [one.code for one in fatigue_report.load(tmp_path / "spec.toml").series[0].assumptions]
