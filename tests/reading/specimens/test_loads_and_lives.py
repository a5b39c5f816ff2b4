"""What laboratories write down in place of a stress and a number of cycles."""

import pytest

from fatigue_report.reading.spec.writing import spec_of

EXPECTED = [(320, 72_000, "failure"), (300, 180_000, "failure"), (280, 990_000, "failure")]


@pytest.mark.parametrize(
    ("table", "series"),
    [
        ("σ;Показання лічильника;\n;на початку;в кінці\n320;500;72500\n300;72500;252500\n280;252500;1242500", ""),
        ("σ;Счётчик конечный ×100;Счётчик начальный ×100\n320;725;5\n300;2525;725\n280;12425;2525", ""),
        ("S;Zählerstand Anfang;Zählerstand Ende\n320;0;72000\n300;1000;181000\n280;10000;1000000", ""),
        ("S,Start count,End count\n320,0,72000\n300,72000,252000\n280,252000,1242000", ""),
        ("S;Тривалість, год\n320;0,4\n300;1\n280;5,5", 'conditions.frequency = "3000 об/хв"'),
        ("S;Laufzeit [min];Drehzahl [1/min]\n320;24;3000\n300;60;\n280;660;1500", ""),
        ("S,Time (s),Frequency (Hz)\n320,1440,50\n300,1800,100\n280,19800,50", "conditions.frequency = 7"),
        ("Частота 50 Гц\nσ;Время до разрушения, ч\n320;0:24:00\n300;1:00\n280;330 мин", ""),
        ("# Spalten: Nr; Spannung [MPa]; Lastspiele\n1 320 72000\n2 300 180000\n3 280 990000", ""),
        ("# column 1: cycles\n# column 2: stress, MPa\n72000 320\n180000 300\n990000 280", ""),
        ("Sa;N\n[N/mm²];1000000\n320;72000\n300;180000\n280;990000", ""),
        ("Sa;N\n[N/mm²];1.000000E+06\n320;72000\n300;180000\n280;990000", ""),
        ("σ;;Лічильник\n;в кінці;на початку\n320;72500;500\n300;252500;72500\n280;1242500;252500", ""),
        ("σ;N\nМПа;10^7\n320;72000\n300;180000\n280;990000", ""),
        ("σ;N\n;2 000 000\n320;72000\n300;180000\n280;990000", ""),
        ("S,N\n-320,72000\n-300,180000\n-280,990000", ""),
        ("Smax,Smin,N\n-32,-320,72000\n,-300,180000\n-28,-280,990000", ""),
        ("S,N\n650,1\n320,72000\n300,180000\n280,990000\n640,0.25", ""),
        ("stress_level,stress_value,N\n1,320,72000\n2,300,180000\n3,280,990000", ""),
        ("Stress A,Stress B,N\n101,320,72000\n99,300,180000\n105,280,990000", ""),
        ("Cycles,Stress,C,Si,Mn,Ni,Nb,N\n72000,320,1,2,3,4,5,6\n180000,300,1,2,3,4,5,6\n990000,280,1,2,3,4,5,6", ""),
    ],
)
def test_log_gives_the_same_specimens_as_a_clean_table(desk, table, series):
    assert desk.rows(table, series=series) == EXPECTED


def test_power_of_ten_over_small_lives_is_still_their_unit(desk):
    assert desk.rows("S;N\nMPa;10^6\n320;0,072\n300;0,18\n280;0,99") == EXPECTED


def test_counter_that_runs_backwards_is_refused_at_its_cell(desk):
    table = "S;Counter start;Counter end\n320;0;72000\n300;99000;2000\n280;0;990000"
    assert desk.faults(desk.rows, table) == [("counter_order", "B3")]


# By hand: 4·10⁴/(π·7.5²), 32·100·100/(π·7.5³), 16·10⁴/(π·7.5³), 6·10⁴/(20·5²), and half of those for four points.
@pytest.mark.parametrize(
    ("heading", "load", "keys", "stress"),
    [
        ("Load, kN", 10, 'scheme = "axial", diameter = 7.5', 226.354),
        ("Сила, Н", 10_000, 'scheme = "axial", width = "2 cm", thickness = 5', 100),
        ("F [kN]", 10, 'scheme = "axial", area = 40', 250),
        ("Навантаження, Н", 100, 'scheme = "cantilever", diameter = "7,5", arm = "0.1 m"', 241.444),
        ("P, кгс", 100 / 9.80665, 'scheme = "cantilever", width = 20, thickness = 5, arm = 100', 120),
        ("Kraft [N]", 100, 'scheme = "four_point", diameter = 7.5, arm = 100', 120.722),
        ("Kraft [N]", 100, 'scheme = "four_point", width = 20, thickness = 5, arm = 100', 60),
        ("Biegemoment [Nm]", 10, 'scheme = "bending", diameter = 7.5', 241.444),
        ("M, Н·мм", 10_000, 'scheme = "bending", width = 20, thickness = 5', 120),
        ("Torque (N·m)", 10, 'scheme = "torsion", diameter = 7.5', 120.722),
        ("Force (N)", 100, 'scheme = "torsion", diameter = 7.5, arm = 100', 120.722),
    ],
)
def test_stress_follows_from_the_load_and_the_report_gives_the_formula(desk, heading, load, keys, stress):
    series = desk.series(f"{heading};N\n{load};72000\n{load / 2};990000", f"stress_from = {{ {keys} }}")
    assert [one.stress for one in series.specimens] == pytest.approx([stress, stress / 2], abs=1e-3)
    assert series.unit is None
    assert "stress_from" in [one.code for one in series.assumptions if one.affects_numbers]


def test_measured_diameters_give_each_its_own_stress_and_one_nominal_level(desk):
    table = "d, мм;F, кН;N\n7,5;10;72000\n7,47;10;81000\n7,53;8;990000"
    specimens = desk.series(table, 'stress_from = { scheme = "axial" }').specimens
    assert [one.stress for one in specimens] == pytest.approx([226.354, 228.176, 179.643], abs=1e-3)
    assert [one.nominal_stress for one in specimens] == pytest.approx([226.354, 226.354, 181.083], abs=1e-3)


@pytest.mark.parametrize(
    ("heading", "keys", "code"),
    [
        ("F, kN", 'scheme = "bending", diameter = 7', "scheme_takes_moment"),
        ("M, N·m", 'scheme = "axial", diameter = 7', "scheme_takes_force"),
        ("F, kN", 'scheme = "axial", diameter = 7, arm = 100', "sizes_unused"),
        ("F, kN", 'scheme = "cantilever", diameter = 7', "size_missing"),
        ("F, kN", 'scheme = "axial", diameter = -7', "not_a_size"),
        ("σ, MPa", 'scheme = "axial", diameter = 7', "not_a_load"),
        ("Load", 'scheme = "axial", diameter = 7', "load_unit_missing"),
    ],
)
def test_scheme_that_does_not_fit_the_table_is_refused(desk, heading, keys, code):
    faults = desk.faults(desk.rows, f"{heading};N\n10;72000\n8;990000", f"stress_from = {{ {keys} }}")
    assert [fault for fault, _ in faults] == [code]


@pytest.mark.parametrize(
    ("table", "unit"),
    [
        ("Fa, кН;N\n32;7e4\n28;9e5", "kN"),
        ("Moment [Nm];N\n32;7e4\n28;9e5", "N·m"),
        ("Load;N\n32 lbf;7e4\n28;9e5", "lbf"),
    ],
)
def test_part_tested_under_a_load_keeps_its_unit(desk, table, unit):
    series = desk.series(table, series=f'endurance_limit = "20 {unit}"')
    assert (series.unit, series.endurance_limit, series.specimens[0].stress) == (unit, 20, 32)


@pytest.mark.parametrize(("heading", "limit"), [("F, kN", "200 MPa"), ("F, kN", "20 N"), ("σ", "20 kN")])
def test_limit_in_another_unit_than_the_results_is_refused(desk, heading, limit):
    table = f"{heading};N\n32;7e4\n28;9e5"
    assert desk.faults(desk.rows, table, series=f'endurance_limit = "{limit}"') == [("units_differ", "series[1]")]


def test_written_spec_keeps_the_formula_the_warnings_and_the_kept_columns(desk):
    table = "d, мм;F, кН;N;Оператор\n7,5;10;72100;А\n7,47;9;181300;Б\n7,53;8;10000000;А"
    series = desk.series(table, 'stress_from.scheme = "axial", keep = ["Оператор", "B"]')
    assert series.specimens[1].kept == {"Оператор": "Б", "F, кН": "9"}
    again = desk.spec(spec_of(desk.load(desk.folder / "spec.toml"))[0]).series[0]
    assert again.specimens == series.specimens
    assert [one.code for one in again.assumptions] == ["stress_from", "stress_from_column", "runouts_inferred"]


def test_note_of_a_reading_that_cannot_be_worded_is_refused(desk):
    faults = desk.faults(desk.rows, "S;N\n300;7e4\n280;9e5", series='assumptions = [{ code = "split" }]')
    assert faults == [("assumption_unknown", "series[1].assumptions[1]")]


@pytest.mark.parametrize(
    ("table", "keys", "cell", "by_sign"),
    [
        ('S,Time (s),Frequency (Hz)\n320,11,"20,000"\n300,90,', "", "C2", {".": (320, 220_000), ",": (320, 220)}),
        (
            '"F, kN","Area, mm2",N\n30,"1,250",72000\n20,"1,250",990000',
            'stress_from = { scheme = "axial" }, ',
            "B2",
            {".": (24, 72_000)},
        ),
    ],
)
def test_a_frequency_or_an_area_that_reads_either_way_is_not_guessed(desk, table, keys, cell, by_sign):
    assert desk.faults(desk.rows, table, keys.rstrip(", ")) == [("number_ambiguous", cell)]
    for sign, first in by_sign.items():
        assert desk.rows(table, f'{keys}decimal = "{sign}"')[0][:2] == first


def test_the_rest_of_a_column_of_areas_settles_its_decimal_sign(desk):
    table = "F, кН;Площа, мм2;N\n10;40,000;72000\n8;40,0;990000"
    assert [row[0] for row in desk.rows(table, 'stress_from = { scheme = "axial" }')] == [250, 200]


def test_an_area_typed_in_the_spec_that_reads_either_way_is_refused(desk):
    (fault,) = desk.problems(
        desk.rows, "F, kN;N\n30;72000\n20;990000", 'stress_from = { scheme = "axial", area = "1,250" }'
    )
    assert fault.code == "input.value_ambiguous"
    assert fault.place.file
