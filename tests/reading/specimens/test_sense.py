"""Whether a table can be a fatigue test at all, and what its numbers show of its outcomes."""

import math
import random

import pytest

from fatigue_report.reading.specimens.evident_runouts import Point, at_round_base

FAILURES = [(420, 61_300), (420, 84_900), (390, 158_400), (390, 203_700), (360, 615_800)]


def table(headings, rows):
    return "\n".join([headings, *(";".join(map(str, row)) for row in rows)])


def warnings(series):
    return [one.code for one in series.assumptions if one.warning]


def outcomes(series):
    return "".join(one.outcome[0] for one in series.specimens)


@pytest.mark.parametrize(
    ("headings", "rows", "code"),
    [
        ("Cycle;Max stress", [(n, 310 - n) for n in range(1, 9)], "cycle_log"),
        ("Цикл;σ", [(n, 310 - n / 100) for n in (1, 2, 5, 10, 20, 50, 100, 200)], "cycle_log"),
        ("Lastspiele;Spannung", [(500 * n, 400 - 9 * n) for n in range(1, 12)], "cycle_log"),
        ("S;N", zip((400, 380, 340, 290, 230, 170, 110), (2, 16, 280, 2720, 2e4, 9e4, 3e5), strict=True), "spectrum"),
        ("Block;S;N", [(1, 100, 50_000), (2, 200, 5000), (3, 300, 500), (4, 200, 5000)], "spectrum"),
        ("σ;Показання лічильника", [(320, 73_200), (300, 259_200), (280, 1_159_200)], "running_count"),
        (
            "S;N",
            zip((320, 280, 300, 320, 280, 300), (73_200, 959_200, 1_159_200, 1.24e6, 2.1e6, 2.29e6), strict=True),
            "running_count",
        ),
        ("Stress, MPa;N", [(31_000, 52_000), (23_000, 480_000)], "stress_too_high"),
        ("S;N", [(650, 1), (640, 1)], "only_static"),
    ],
)
def test_table_that_is_no_fatigue_test_is_refused(desk, headings, rows, code):
    assert [fault for fault, _ in desk.faults(desk.rows, table(headings, rows))] == [code]


def test_spec_that_vouches_for_an_unlikely_table_gets_a_warning(desk):
    cycle_log = table("N;S", [(10 * n, 310 - n) for n in range(1, 12)])
    assert warnings(desk.series(cycle_log, 'units.cycles = "cycles"')) == ["not_results"]
    assert warnings(desk.series("S;N\n31000;5200\n23000;48000", 'units.stress = "MPa"')) == ["stress_unlikely"]
    assert warnings(desk.series("S;N\n0.9;5200\n0.6;48000")) == ["stress_unlikely"]


def test_simulated_series_in_any_order_are_never_taken_for_something_else(desk):
    rng = random.Random(1)
    for _ in range(100):
        exponent, span, first = rng.uniform(3, 20), rng.uniform(1.5, 4), rng.uniform(2, 4.5)
        levels, repeats = rng.randint(3, 8), rng.randint(1, 3)
        lives = [first + span * level / levels for level in range(levels) for _ in range(repeats)]
        rows = [(round(800 * 10 ** ((first - x) / exponent), 1), int(10 ** rng.gauss(x, 0.1))) for x in lives]
        rows.sort(key=rng.choice([lambda row: row, lambda row: row[1], lambda row: rng.random()]))
        assert len(desk.rows(table("S;N", rows))) == len(rows)


@pytest.mark.parametrize(
    ("longest", "expected"),
    [
        ([10_000_000], "r"),
        ([2_000_140, 2_000_031, 2_010_000], "rrr"),
        ([2_000_000, 2_000_000, 10_000_000], "rrr"),
        ([10_045_000, 10_210_000], "rr"),
        ([2_030_000], "f"),
        ([900_000, 900_000], "ff"),
        ([2_000_000, 3_170_000], "ff"),
    ],
)
def test_longest_lives_at_a_round_base_are_runouts_and_page_1_says_so(desk, longest, expected):
    series = desk.series(table("S;N", FAILURES + [(330, life) for life in longest]))
    assert outcomes(series) == "fffff" + expected
    assert set(warnings(series)) == ({"runouts_inferred"} if "r" in expected else set())


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("S;N\n560;1000\n480;10000\n410;100000\n350;10000000", ""),
        (table("S;N;Result", [(*row, "F") for row in [*FAILURES, (330, 1e7)]]), ""),
        (table("S;N", [*FAILURES, (330, 1e7)]), 'outcomes."" = "failure"'),
    ],
)
def test_round_life_stays_a_failure_among_round_lives_or_when_that_is_stated(desk, text, keys):
    assert set(outcomes(desk.series(text, keys))) == {"f"}


@pytest.mark.parametrize(("digits", "share"), [(2, 0.05), (3, 0.025), (6, 0.01)])
def test_failures_are_seldom_taken_for_runouts_by_chance(digits, share):
    """With two digits, any longest life from 9.95 to 10.5 million is written as the commonest base of all."""
    rng, mistaken = random.Random(digits), 0
    for _ in range(1000):
        top = rng.uniform(5.5, 7.3)
        lives = (10 ** rng.gauss(top - level / 2, 0.2) for level in range(4) for _ in range(3))
        rounded = (round(life, digits - 1 - math.floor(math.log10(life))) for life in lives)
        mistaken += bool(at_round_base({n: Point(300 + 20 * (n // 3), life) for n, life in enumerate(rounded)}))
    assert mistaken <= 1000 * share


@pytest.mark.parametrize(
    ("heading", "failed", "survived"),
    [("censor", 1, 0), ("censor", 0, 1), ("Статус", 1, 2), ("Result", "F", "S"), ("Z", 0, 1)],
)
def test_marks_that_the_lives_explain_are_read_with_a_warning(desk, heading, failed, survived):
    rows = [*((*row, failed) for row in FAILURES), (340, 5e6, survived), (330, 5e6, survived)]
    series = desk.series(table(f"S;N;{heading}", rows))
    assert (outcomes(series), warnings(series)) == ("fffffrr", ["runout_mark_inferred"])


def test_marks_that_the_lives_do_not_explain_are_refused(desk):
    rows = [(*row, number % 2) for number, row in enumerate(FAILURES * 2)]
    assert desk.faults(desk.rows, table("S;N;censor", rows)) == [("outcome_flag", "C2")]


def test_staircase_explains_its_own_marks(desk):
    steps = zip((300, 290, 300, 310, 300, 290, 300), (1, 0, 0, 1, 1, 0, 1), strict=True)
    staircase = desk.load(desk.write("steps.csv", table("S;Status", steps))).series[0].staircase
    assert "".join(one.outcome[0] for one in staircase) == "frrffrf"


@pytest.mark.parametrize(
    ("remark", "outcome"),
    [
        *((text, "invalid") for text in ("злам по галтелі, не зараховано", "брак", "не засчитан", "disregard")),
        *((text, "invalid") for text in ("broke in the grip", "излом в захвате", "Bruch in der Einspannung")),
        ("nicht gewertet", "invalid"),
        ("void, near the surface", "failure"),
        ("not in the grip", "failure"),
    ],
)
def test_remark_makes_a_test_invalid_even_beside_a_word_for_failure(desk, remark, outcome):
    assert desk.rows(f"S;N;Result;Note\n320;7e4;F\n280;9e5;F\n300;4e3;F;{remark}")[-1][2] == outcome


def test_in_ordnung_is_a_runout_and_its_negation_a_failure(desk):
    assert outcomes(desk.series("S;N;Ergebnis\n320;7e4;n.i.O.\n300;2e5;Riss\n280;2000140;i.O.")) == "ffr"


@pytest.mark.parametrize(
    ("last", "expected"),
    [
        ("7;300;2;RO", ["runouts_too_short"]),
        ("3;330;51000;F", ["runouts_retested"]),
        ("3а;330;51000;F", ["runouts_retested"]),
        ("7;330;51000;F;повторно навантажений", ["runouts_retested"]),
        ("7;330;51000;F", []),
    ],
)
def test_doubtful_runouts_get_a_warning(desk, last, expected):
    assert warnings(desk.series(f"No;S;N;Result;Note\n1;320;7e4;F\n2;300;2e5;F\n3;250;1e7;RO\n{last}")) == expected


def test_name_that_is_both_a_heading_and_a_letter_gets_a_warning(desk):
    series = desk.series("C;N;x\n320;72000;5\n280;990000;6", 'columns.stress = "C"')
    assert (series.specimens[0].stress, warnings(series)) == (320, ["column_or_letter"])


def test_key_that_matches_nothing_is_named(desk):
    series = desk.series("S;N\n320;72000\n280;990000", 'outcomes.ok = "runout", columns.frequency = "A"')
    assert [one.values for one in series.assumptions if one.code == "keys_unused"] == [
        {"keys": ["columns.frequency", 'outcomes."ok"']}
    ]


def test_stresses_group_their_thousands_as_the_lives_beside_them_do(desk):
    assert desk.faults(desk.rows, 'S,N\n"31,000","52,000"\n"23,000","480,000"') == [("stress_too_high", "A2")]


@pytest.mark.parametrize(
    ("text", "code"),
    [("S;N\n320;\n300;\n280;", "life_missing"), ("S;Counter start;Result\n320;0;F\n300;72000;F", "no_cycles_column")],
)
def test_bare_table_whose_lives_are_lost_is_no_staircase(desk, text, code):
    assert {fault for fault, _ in desk.faults(desk.load, desk.write("log.csv", text))} == {code}
