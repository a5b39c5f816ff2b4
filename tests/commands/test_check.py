def write(tmp_path, text, name="log.csv", encoding="utf-8"):
    path = tmp_path / name
    path.write_text(text, encoding=encoding)
    return path


def lines(result):
    return [" ".join(line.split()) for line in result.out.splitlines()]


def test_check_shows_encoding_columns_units_assumptions_rows_and_what_is_missing(cli, tmp_path):
    table = write(
        tmp_path, "Зразок;Напруження, ksi;N, тис.;Дата\nА1;50;72,2;\nА2;;90;\nА3;40;>1000;", encoding="cp1251"
    )
    result = cli("check", table)
    assert (result.status, result.err) == (0, "")
    assert {
        "Table log.csv, lines 2–4; encoding Windows-1251; delimiter: semicolon",
        "B Напруження, ksi stress ksi",
        "C N, тис. life 1000 cycles",
        "D Дата not used",
        "А2 344.7378647 90 000 failure",
        "- A blank or merged cell of stress was taken to repeat the stress above it (row 3 of the source table).",
        "series: material, tensile_strength, test_base",
    } <= set(lines(result))


def test_check_warns_of_identical_longest_lives_and_an_implausible_limit(cli, tmp_path):
    result = cli("check", write(tmp_path, "S,N\n300,1e5\n250,1e7\n250,1e7"), "--endurance-limit", "25")
    assert "share the longest life" in result.out
    assert "is implausible" in result.out


def test_check_words_every_kind_of_data_in_ukrainian(cli, tmp_path):
    spec = """[[series]]
levels = [{ stress = 300, count = 2, sum_lg_cycles = 10, sum_lg_cycles_squared = 51 }]
curve = { model = "power", m = 9.5, C = 28 }
ramp = [{ rate = "100 Pa/cycle", fracture_stress = [299.5, 310] }, { rate = "1 kPa/cycle" }]
locati = { steps = [{ stress = 200, cycles = 5e4 }] }
staircase = [{ stress = 250, failures = 2, runouts = 3 }]
[[series]]
staircase = [[250, "F"], [240, "RO"]]
exclude = { specimen = 2, reason = "збій" }"""
    shown = lines(cli("check", write(tmp_path, spec, "a.toml"), "--messages", "uk"))
    assert "Зростання навантаження: 100 Па/цикл від 0 МПа; руйнівні напруження: 299,5; 310 МПа" in shown
    assert "Рівень 250 МПа: зруйнованих: 2, незруйнованих: 3" in shown
    assert "2 240 не зруйнувався вилучено: збій" in shown


def test_long_table_is_abridged_unless_all_rows_are_asked_for(cli, tmp_path):
    table = write(tmp_path, "S,N\n" + "300,1e5\n250,1e6\n" * 150)
    assert "rows not shown: 260" in cli("check", table).out
    assert sum(line.endswith("failure") for line in lines(cli("check", table, "--all-rows"))) == 300


def test_users_text_stays_text_in_the_terminal(cli, tmp_path):
    out = cli("check", write(tmp_path, 'S,N,Note\n300,1e5,"[red]a\x1b[2J\nb"\n250,1e6,')).out
    assert "[red]a?[2J b" in out


def test_bad_input_is_told_on_standard_error_with_status_2(cli, tmp_path):
    result = cli("check", write(tmp_path, "S,N\n300,-1\n250,1e6"))
    assert (result.status, result.out) == (2, "")
    assert result.err.startswith("log.csv, line 2, cell B2: The number of cycles must be above zero")


def test_table_that_is_split_is_described_once_and_each_series_with_its_conditions(cli, tmp_path):
    rows = "".join(f"{ratio},{stress},{life}\n" for ratio in (-1, 0.1) for stress, life in ((32, 7e4), (28, 9e5)))
    out = cli("check", write(tmp_path, "R,Load (kN),N\n" + rows), "--set", "keep=R").out
    assert (out.count("Table log.csv"), out.count("divided into series"), out.count("Load, kN")) == (1, 1, 2)
    assert "Stress ratio: 0.1" in out


def test_remedy_is_printed_as_an_option_that_the_command_takes(cli, tmp_path):
    table = write(tmp_path, "S,N\n300,4.5\n250,6")
    assert "--set units.cycles=lg" in cli("check", table).err
    assert cli("check", table, "--set", "units.cycles=lg").status == 0
