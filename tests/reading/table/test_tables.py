"""What is refused, where, and how the spec settles it."""

import pytest

from fatigue_report.reading.values import bounds

TWO = [(300, 72_200, "failure"), (250, 186_000, "failure")]
MIXED = [(300, 72_200, "failure"), (250, 186_000, "runout")]

# A table, its fault, and the keys under which it reads.
AMBIGUOUS = [
    ("S;N\n300;72,200\n250;186,000", ("number_ambiguous", "B2"), 'decimal = "."', TWO),
    ("S,N\n300,72.200\n250,186.000", ("number_ambiguous", "B2"), 'decimal = ","', TWO),
    ("S;N\n300,0;72,200\n250,0;186,000", ("number_ambiguous", "B2"), 'decimal = "."', TWO),
    ("S,N\n300,72.2\n250,186", ("life_fractional", "B2"), 'units.cycles = "тис."', TWO),
    ("Lives in thousands\nS,N\n300,72.2\n250,186", ("cycles_unit_unclear", 1), 'units.cycles = "thousands"', TWO),
    ("S,N\n300,72200\n250,186000\nStresses in ksi", ("stress_unit_unclear", 4), 'units.stress = "MPa"', TWO),
    ("σ·10⁻¹, МПа;N\n300;72200\n250;186000", ("stress_unit_unclear", "A1"), 'units.stress = "MPa"', TWO),
    ("σa;σmax;N\n300;600;72200\n250;500;186000", ("columns_several", 1), 'columns.stress = "σa"', TWO),
    ("S;N1;N2\n300;72200;5\n250;186000;6", ("columns_several", 1), 'columns.cycles = "B"', TWO),
    ("x;y\n300;72200\n250;186000", ("no_stress_column", 1), 'columns = { stress = "X", cycles = 2 }', TWO),
    ("300;6;72200\n250;9;186000", ("no_headings", 1), 'columns = { stress = 1, cycles = "C" }', TWO),
    ("S;N;Status\n300;72200;1\n250;186000;1", ("outcome_flag", "C2"), 'outcomes = { 1 = "failure" }', TWO),
    ("S;N;Result\n300;72200;F\n250;186000;OK", ("outcome_unknown", "C3"), 'outcomes = { ok = "runout" }', MIXED),
    ("S;N;Result\n300;72200;8\n250;186000;9", ("outcome_unknown", "C2"), "columns.outcome = false", TWO),
    ("S;N;Result\n300;72200;F\n250;186000;знято", ("outcome_stopped", "C3"), 'outcomes."знято" = "runout"', MIXED),
    ("S;N;Result\n300;72200;F\n250;186000;", ("outcome_blank", "C3"), 'outcomes."" = "runout"', MIXED),
]


@pytest.mark.parametrize(("table", "fault", "keys", "expected"), AMBIGUOUS)
def test_ambiguous_table_is_refused_at_its_cell_until_a_key_settles_it(desk, table, fault, keys, expected):
    assert desk.faults(desk.rows, table)[0] == fault
    assert desk.rows(table, keys) == expected


@pytest.mark.parametrize(
    ("table", "fault"),
    [
        ("S,N\n300,-5\n250,186000", ("not_positive", "B2")),
        ("S,N\n300,1e99\n250,186000", ("absurd", "B2")),
        ("S,N\nNaN,72200\n250,186000", ("not_a_number", "A2")),
        ("S,N\n300,72200\n#DIV/0!,186000", ("not_a_number", "A3")),
        ("S,N\n300,72200\n280,n/a\n250,186000", ("life_missing", "B3")),
        ("S,N\n300,72200\n280,1e6*\n250,186000", ("not_a_number", "B3")),
        ("S,N\n300,72200\n280,9000O\n250,186000", ("not_a_number", "B3")),
        ("S,N\n300,72200\n280,186000\n250,about 1e6", ("not_a_number", "B4")),
        ("S,N\n300,72200\n280,186000\nca. 250,1000000", ("not_a_number", "A4")),
        ("S,N\n,72200\n250,186000", ("stress_missing", "A2")),
        ("S,N\n300,1e4\n300,2e4\n300,3e4\n,9e4\n250,186000", ("stress_missing", "A5")),
        ("S,N,Result\n300,72200,F\n250,,RO", ("runout_life_missing", "B3")),
        ("S,N,Result\n300,72200,F\n250,>1e7,F", ("outcome_clash", "B3")),
        ("S,N,Note\n300,72200,\n250,1e6,no crack at first but broke later", ("outcome_unclear", "C3")),
        ("S,N\n300,5,72200\n250,186000", ("split_by_comma", 2)),
        ("S,N,Note\n300,72,200\n250,186000,", ("split_by_comma", 2)),
        ("S N\n300 72 200\n250 186000", ("split_by_space", 2)),
        ("Stress;Life, h\n300;72\n250;186", ("frequency_missing", "B1")),
        ("N;Stress\n1;300\n2;250\n3;200", ("no_cycles_column", 1)),
        ("S;N\n300;72200\n250;186000\nS, ksi;N\n40;1e5", ("second_table", 4)),
        ("S;N\n300;72200\n280,99000\n250;186000", ("life_missing", "B3")),
        ("No;S;N\n1;300;72200\n2,280,99000\n3;250;186000", ("row_unparted", 3)),
        ("σ;N, сотні тисяч\n300;1\n280;18", ("cycles_unit_unclear", "B1")),
        ("σ;N, 100 тис.\n300;1\n280;18", ("cycles_unit_unclear", "B1")),
        ("Stress (kg/sq.mm);N\n30;1e5\n28;1e6", ("stress_unit_unclear", "A1")),
        ("Stress (% UTS);N\n80;1e5\n70;1e6", ("stress_unit_unclear", "A1")),
        ("Normalized stress;N\n0.8;1e5\n0.7;1e6", ("no_stress_column", 1)),
        ("S;N;Type\n300;1e5;F\n250;1e7;S", ("outcome_unknown", "C3")),
        ("S;N;Note\n300;1e5;retest of run-out 3\n250;1e7;", ("outcome_unclear", "C2")),
        ("stress,cycles\n", ("no_rows", None)),
        ("", ("no_rows", None)),
        ("S,N\n300,72200\n300.1,186000", ("one_level", "series[1]")),
        ("S,N\n250,72200\n300,186000", ("life_rises", "series[1]")),
        (bytes(range(256)) * 8, ("not_text", None)),
        ("Напруження;N;Примітка\n300;72200;".encode() + b"\xe9\n250;1e6", ("undecodable", 2)),
    ],
)
def test_faulty_table_gets_one_message_at_its_place(desk, table, fault):
    assert desk.faults(desk.rows, table) == [fault]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("S;N\n300;72,200\n250;1,186,000", [(300, 72_200), (250, 1_186_000)]),
        ("S;N, тис.\n300;72,200\n250;186,5", [(300, 72_200), (250, 186_500)]),
        ("S;N, тис.\n300,5;72,200\n250;186,000", [(300.5, 72_200), (250, 186_000)]),
        ('S,N\n300,"72,200"\n250,"186,000"', [(300, 72_200), (250, 186_000)]),
        ("S;N\n1,200;72200\n950;186000", [(1200, 72_200), (950, 186_000)]),
        ("S;N\n284,393;72200\n250,125;186000", [(284.393, 72_200), (250.125, 186_000)]),
        ("S;lg N\n300;5,000\n250;6,000", [(300, 1e5), (250, 1e6)]),
        ("S;2Nf\n300;2000\n250;8000", [(300, 1000), (250, 4000)]),
        ("σ, кгс/мм²;N\n30;1e5\n20;1e6", [(294.1995, 1e5), (196.133, 1e6)]),
        ("Stress (ksi);N\n100;1e5\n10;1e6", [(689.4757, 1e5), (68.94757, 1e6)]),
        ('Stress [psi],N\n"100,000",1e5\n"10,000",1e6', [(689.4757, 1e5), (68.94757, 1e6)]),
    ],
)
def test_numbers_are_read_by_their_whole_column_and_its_unit(desk, table, expected):
    assert [row[:2] for row in desk.rows(table)] == [pytest.approx(row, rel=1e-7) for row in expected]


@pytest.mark.parametrize(
    ("table", "last"),
    [
        ("S;N;lg N\n300;72200;4,86\n270;523400;5,72\n250;10000000;>7", "runout"),
        ("S;N;lg N\n300;72200;4,859\n270;523400;5,719\n250;10000000;> 7,000", "runout"),
        ("S;N, тис.;lg N\n300;72,2;4,9\n270;523,4;5,7\n250;10000;7+", "runout"),
        ("S;N;lg N;Status\n300;72200;>4;F\n270;523400;>5;F\n250;10000000;>7;F", "failure"),
    ],
)
def test_mark_in_a_second_column_of_lives_counts_only_if_the_column_repeats_the_lives(desk, table, last):
    assert desk.rows(table) == [(300, 72_200, "failure"), (270, 523_400, "failure"), (250, 1e7, last)]


def test_faults_of_a_table_are_listed_from_the_top_down(desk):
    faults = desk.faults(desk.rows, "S,N\n300,72200\n300,-5\n-280,1e5\n270,-7\n260,1e6")
    assert [cell for _, cell in faults] == ["B3", "A4", "B5"]


def test_unit_of_the_spec_may_not_contradict_the_heading(desk):
    assert desk.faults(desk.rows, "S (ksi),N\n30,1e5\n25,1e6", 'units.stress = "MPa"') == [("unit_clash", "A1")]


def test_measure_comes_from_the_heading_and_picks_among_columns(desk):
    assert desk.series("Δσ;N\n300;1e5\n250;1e6").conditions.stress_measure == "range"
    both = "σa;σmax;N\n300;600;1e5\n250;500;1e6"
    assert desk.rows(both, series='conditions.stress_measure = "maximum"')[0][0] == 600
    faults = desk.faults(desk.rows, "σa;N\n300;1e5\n250;1e6", series='conditions.stress_measure = "range"')
    assert faults == [("measure_clash", "series[1].conditions.stress_measure")]


def test_lives_that_reach_the_base_are_runouts_unless_a_failure_is_stated(desk):
    table = "S;N;Note\n300;1e5\n260;1.1e7;broke\n250;1e7\n240;1e7;stopped\n230;база"
    rows = desk.rows(table, series="test_base = 1e7")
    assert [row[2] for row in rows] == ["failure", "failure", "runout", "runout", "runout"]
    assert rows[-1][1] == 1e7


def test_identical_longest_lives_are_not_guessed_to_be_runouts(desk):
    series = desk.series("S;N\n300;1e5\n250;1e7\n250;1e7")
    assert not series.outcomes_stated
    assert {one.outcome for one in series.specimens} == {"failure"}


@pytest.mark.parametrize("ending", ["Result\n300;1e5;F\n280;;брак", "Note\n300;1e5;\n280;5e4;злам у захваті"])
def test_invalid_specimen_is_listed_with_its_reason_and_does_not_count(desk, ending):
    invalid = desk.series(f"S;N;{ending}\n250;1e6;F").specimens[1]
    assert (invalid.outcome, invalid.counts) == ("invalid", False)
    assert ending.endswith(invalid.remark)


def test_second_outcome_column_may_make_a_result_invalid(desk):
    rows = desk.rows("S;N;Valid;Result\n300;1e5;yes;F\n280;1e4;no;F\n250;1e7;yes;RO")
    assert [row[2] for row in rows] == ["failure", "invalid", "runout"]


@pytest.mark.parametrize("table", ["S;N;Result\n300;1e7;RO\n300;1e7;RO", "S;N\n300;1e6\n250;1e6\n200;1e6"])
def test_all_runouts_or_identical_lives_are_left_to_the_analysis(desk, table):
    assert len(desk.rows(table)) == table.count("\n")


SEVERAL = "Сталь;Серія;σ;N\n45;A;300;1e5\n;;250;1e6\n40Х;B;400;1e5\n;;350;1e6"


def test_table_is_split_into_series_by_a_column(desk):
    study = desk.study(SEVERAL, 'split_by = "Сталь"', 'id = "s"')
    assert [(one.id, one.name, len(one.specimens)) for one in study.series] == [("s-45", "45", 2), ("s-40Х", "40Х", 2)]
    assert len(desk.rows(SEVERAL, "split_by = false", "curve = { model = 'power', m = 9, C = 28 }")) == 4


def test_bare_table_is_split_by_its_series_column(desk):
    assert [one.id for one in desk.load(desk.write("log.csv", SEVERAL)).series] == ["A", "B"]


def test_keys_of_one_series_are_not_shared_among_several(desk):
    faults = desk.faults(desk.study, SEVERAL, 'split_by = "B"', 'ramp = { rate = "1 Pa/cycle" }')
    assert faults == [("split_shares", "series[1].ramp")]


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("S;N\n300;1e5\n250;1e7\nThe last did not fail", "note_unused"),
        ("Stress (nominal);N\n300;1e5\n250;1e6", "stress_in_mpa"),
        ("S;N;Count\n300;1e5;3\n250;1e6;1", "count_unused"),
        ("S;N;Z\n300;1e5;1\n250;1e6;0", "flags_unused"),
        ("S;N\n300;1e5\nNotched:\n250;1e6", "text_within"),
        ("S;N;Result;Note\n300;1e5;F;no cracks\n250;1e6;F", "remark_disagrees"),
        ("280;n/a\n300;1e5\n250;1e6\n240;2e6", "rows_left_out"),
        ("a;b\n320;1e4\nS;N\n300;1e5\n250;1e6", "rows_left_out"),
        ("Load;N\n300;1e5\n250;1e6", "stress_in_mpa"),
    ],
)
def test_doubt_that_does_not_stop_the_reading_goes_into_the_report(desk, table, code):
    assert code in [one.code for one in desk.series(table).assumptions if one.affects_numbers]


@pytest.mark.parametrize(
    "table", ["Stress;Outcome\n260;RO\n280;F", "S Result\n260 o\n280 x", "№;σ;Злам\n1;260;-\n2;280;+"]
)
def test_staircase_needs_no_lives(desk, table):
    desk.write("steps.csv", table)
    steps = desk.spec('[[series]]\nstaircase = "steps.csv"').series[0].staircase
    assert [(one.stress, one.cycles, one.outcome) for one in steps] == [(260, None, "runout"), (280, None, "failure")]


@pytest.mark.parametrize("headings", ["stress;failures;runouts", "σ, МПа;Зруйновано;Не зруйновано", "S;Fail;Pass"])
def test_staircase_may_be_counts_per_level(desk, headings):
    desk.write("steps.csv", f"{headings}\n260;;4\n280;3;2\nРазом;3;6")
    tallies = desk.spec('[[series]]\nstaircase = "steps.csv"').series[0].tallies
    assert [(one.stress, one.failures, one.runouts) for one in tallies] == [(260, 0, 4), (280, 3, 2)]


@pytest.mark.parametrize("table", ["stress,cycles,outcome\n260,,runout\n280,,failure", "S;Result\n260;RO\n280;F"])
def test_bare_table_with_no_lives_is_a_staircase(desk, table):
    series = desk.load(desk.write("steps.csv", table)).series[0]
    assert (len(series.staircase), series.specimens, series.assumptions[0].code) == (2, (), "staircase")


def test_bare_table_with_lives_in_hours_is_no_staircase(desk):
    table = desk.write("log.csv", "S;Life, h;Result\n260;90;RO\n280;20;F")
    assert desk.faults(desk.load, table) == [("frequency_missing", "B1")]


def test_series_select_their_rows_from_one_table_whose_faults_are_told_once(desk):
    spec = "".join(f'[[series]]\nspecimens = {{ file = "log.csv", select = "{name}" }}\n' for name in "BA")
    desk.write("log.csv", SEVERAL)
    assert [(one.id, one.specimens[0].stress) for one in desk.spec(spec).series] == [("B", 400), ("A", 300)]
    assert desk.faults(desk.spec, spec.replace('"A"', '"C"')) == [("select_unknown", "series[2].specimens")]
    desk.write("log.csv", SEVERAL.replace("250;1e6", "250;-1"))
    assert desk.faults(desk.spec, spec) == [("not_positive", "D3")]


def test_long_run_of_one_fault_is_cut_short(desk):
    problems = desk.problems(desk.rows, "S;N\n" + "300;-1\n" * 50)
    assert len(problems) == 9
    assert problems[-1].describe() == "log.csv: and 42 more faults of this kind."


def test_limits_are_refused(desk, monkeypatch):
    assert desk.faults(desk.rows, "S;N\n" + "300;1\n" * 102_000) == [("too_many_specimens", None)]
    many = "S;N;Series\n" + "".join(f"300;1e5;{n}\n" for n in range(501))
    assert desk.faults(desk.rows, many, 'split_by = "Series"') == [("too_many_series", None)]
    with desk.write("huge.csv", "").open("wb") as file:
        file.truncate(bounds.FILE_BYTES + 1)
    assert desk.faults(desk.load, desk.folder / "huge.csv")[0][0] == "file_too_large"
    monkeypatch.setattr(bounds, "SPECIMENS", 3)
    assert len(desk.rows("S;N\n300;1e5\n250;1e6\n240;2e6")) == 3
    assert desk.faults(desk.rows, "S;N\n300;1e5\n250;1e6\n240;2e6\n230;3e6") == [("too_many_specimens", None)]


def test_a_life_in_blocks_is_not_taken_for_cycles(desk):
    assert desk.faults(desk.rows, "Stress, MPa;Life, blocks\n300;72\n250;186")[0][0] == "no_cycles_column"


@pytest.mark.parametrize("remark", ["radial run-out 0.02 mm", "runout 0,03 mm", "брак мастила"])
def test_a_word_of_outcome_in_another_sense_decides_nothing(desk, remark):
    assert desk.rows(f"S;N;Remark\n300;72200;{remark}\n250;186000;") == TWO
