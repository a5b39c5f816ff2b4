"""Every remedy is applied as it is printed, and must give the reading that it promises."""

import re
import shlex

import pytest

from fatigue_report.commands.options import choices
from fatigue_report.language.numbers import LANGUAGES

F, R, VOID = "failure", "runout", "invalid"


def rows(stresses=(320, 300, 280), lives=(72_200, 186_000, 910_000), last=F, times=1):
    return [
        (stress, life * times, last if life == lives[-1] else F) for stress, life in zip(stresses, lives, strict=True)
    ]


def log(headings, *ends, stresses=(320, 300, 280), lives=(72_200, 186_000, 910_000)):
    cells = zip(stresses, lives, *(end.split("|") for end in ends), strict=True)
    return "\n".join([headings, *(";".join(map(str, row)) for row in cells)])


PSI = [stress * 100 * 0.00689475729 for stress in (320, 300, 280)]
LOADS = (32_000, 30_000, 28_000)
# A table; what the user types for "…"; and the reading under each remedy, in the order of the message.
CASES = {
    "two stresses": (log("σa ном.;N;σa факт.", "330|310|290"), None, [rows(), rows((330, 310, 290))]),
    "two lives": (log("S;N steel;N iron", "7220|18600|91000"), None, [rows(), rows(lives=(7220, 18_600, 91_000))]),
    "unknown headings": (log("x;y;z", "5|4|9"), None, [rows()]),
    "a heading with a space": (log("S;dura totale"), None, [rows()]),
    "a heading that is a letter": ("B;A;N\n7;320;72200\n3;300;186000\n9;280;910000", None, [rows()]),
    "swapped": (log("N;S"), None, [rows()]),
    "side by side": (
        log("S;N;S;N", "420|400|380", "8100|15000|70000"),
        None,
        [rows(), rows((420, 400, 380), (8100, 15_000, 70_000))],
    ),
    "no unit of life": (
        log("S;N", lives=(4.5, 5, 6)),
        None,
        [rows(lives=(10**4.5, 1e5, 1e6)), rows(lives=(4500, 5000, 6000)), rows(lives=(4.5e6, 5e6, 6e6))],
    ),
    "too large for logarithms": (log("S;N", lives=(72.2, 186, 9100)), None, [rows(lives=(72_200, 186_000, 9.1e6))]),
    "a unit in a note": (log("Lives in thousands\nS;N"), None, [rows(times=1000), rows()]),
    "no unit of load": (
        log("load;N", stresses=LOADS),
        None,
        [rows(LOADS), rows(PSI), rows(LOADS), rows((32, 30, 28))],
    ),
    "decimal sign": (log("S;N", lives=("72,200", "186,000", "910,000")), None, [rows()]),
    "a code": (
        log("S;N;Status", "1|1|0"),
        None,
        [rows(last=R)],
    ),
    "an unknown word": (log("S;N;Result", "F|F|so so"), None, [rows(), rows(last=R), rows(last=VOID)]),
    "an unknown word at the base": (
        log("S;N;Result", "F|F|OK", lives=(72_200, 186_000, 10**7)),
        None,
        [rows(lives=(72_200, 186_000, 1e7), last=R)],
    ),
    "no outcomes at all": (log("S;N;Result", "7|8|9"), None, [rows()]),
    "stopped": (log("S;N;Результат", "злам|злам|знято"), None, [rows(last=R), rows(last=VOID)]),
    "blank": (log("S;N;Result", "F|F|"), None, [rows(), rows(last=R), rows(last=VOID)]),
    "no base": ("S;N\n320;72200\n300;186000\n280;база", "910000", [rows(last=R)]),
    "hours": (log("S;Life, h", lives=(1, 2, 5)), "50", [rows(lives=(180_000, 360_000, 900_000))]),
    "a slip of the pen": ("S;N\n320;72200\n310;12о000\n300;186000\n280;910000", None, [rows()]),
    "a second table": (
        log("S;N") + "\nS, ksi;N\n100;1000\n10;2100000",
        None,
        [rows(), rows((689.475729, 68.9475729), (1000, 2_100_000))],
    ),
    "one cause after another": (
        log("x;y", lives=(72.2, 186, 9100)),
        None,
        [rows(lives=(72_200, 186_000, 9.1e6))],
    ),
}


def printed(problems, language, value):
    """What stands after the colon in each line of a remedy."""
    lines = [line for problem in problems for line in problem.describe(language).splitlines()]
    return [line.partition(":  ")[2].replace("…", value or "") for line in lines if line.startswith("  - ")]


def as_arguments(text):
    given = {"--split-by": [], "--select": [], "--set": [], "--sheet": [None], "--test-base": [None]}
    words = shlex.split(text)
    for option, value in zip(words[::2], words[1::2], strict=True):
        given[option].append(value)
    single = {"sheet": given["--sheet"][-1], "test_base": given["--test-base"][-1]}
    return single | choices(given["--split-by"], given["--select"], given["--set"])


def as_spec(text):
    lines = text.split("  +  ")
    table = [] if lines[0].startswith("specimens") else ['specimens = "log.csv"']
    return "\n".join(["[[series]]", *table, *lines])


def reading(study):
    (series,) = study.series
    return [(pytest.approx(one.stress), pytest.approx(one.cycles), one.outcome) for one in series.specimens]


@pytest.mark.parametrize("name", CASES)
def test_every_option_that_is_printed_for_a_bare_table_gives_its_reading(desk, name):
    table, value, expected = CASES[name]
    path = desk.write("log.csv", table)
    problems = desk.problems(desk.load, path)
    remedies = printed(problems, "en", value)
    assert len(problems) == 1
    assert remedies == printed(problems, "uk", value)
    assert [reading(desk.load(path, **as_arguments(remedy))) for remedy in remedies] == expected


@pytest.mark.parametrize("name", CASES)
def test_every_key_that_is_printed_for_a_spec_gives_its_reading(desk, name):
    table, value, expected = CASES[name]
    remedies = printed(desk.problems(desk.study, table), "en", value)
    assert [reading(desk.spec(as_spec(remedy))) for remedy in remedies] == expected


@pytest.mark.parametrize("name", CASES)
def test_a_cause_names_neither_an_option_nor_a_key(desk, name):
    (problem,) = desk.problems(desk.study, CASES[name][0])
    assert not any(re.search(r"--\w|\w\.(stress|cycles)| = ", problem.cause(language)) for language in LANGUAGES)


def test_remedy_for_a_spec_keeps_the_keys_that_the_table_has(desk):
    table = log("Load;N", stresses=(32, 30, 28), lives=(72.2, 186, 9100))
    (remedy,) = printed(desk.problems(desk.study, table, 'units.stress = "kN"'), "en", None)
    assert remedy == 'specimens = { file = "log.csv", units = { stress = "kN", cycles = "thousands" } }'


def test_each_cause_is_told_once_and_all_the_remedies_together_give_a_reading(desk):
    path = desk.write("log.csv", log("S;N;Result", "F|F|F") + "\n290;;F\n270;4e6;знято\n260;5e6;знято\n275;7e5;F")
    problems = desk.problems(desk.load, path)
    assert [problem.code for problem in problems] == ["input.life_missing", "input.outcome_stopped"]
    first = " ".join(printed([problem], "en", None)[0] for problem in problems)
    assert [row[2] for row in reading(desk.load(path, **as_arguments(first)))] == [F, F, F, R, R, F]


def test_pooled_groups_whose_life_rises_are_offered_their_split(desk):
    table = "Material;S;N\nA;100;9000\nA;90;21000\nB;400;810000\nB;380;2100000"
    (remedy,) = printed(desk.problems(desk.study, table), "en", None)
    assert [one.id for one in desk.spec(as_spec(remedy)).series] == ["A", "B"]


def test_only_the_sheet_of_tests_is_offered_and_not_those_of_the_spectra(desk):
    from tests.reading.sheets.test_workbooks import xlsx

    tests = [["scale", "N", "fail"], *([stress, life, "F"] for stress, life, _ in rows())]
    blocks = [["S", "N"], [0.1, 900], [0.3, 410], [0.5, 160], [0.7, 40], [0.9, 9], [1, 2]]
    path = desk.write("book.xlsx", xlsx({"blocks": blocks, "tests": tests}))
    (remedy,) = printed(desk.problems(desk.load, path), "en", None)
    assert reading(desk.load(path, **as_arguments(remedy))) == rows()


@pytest.mark.parametrize(
    "table", ["x;y\n320;910000\n300;186000\n280;72200", "Strain, %;N\n0.9;900\n0.5;8000\n0.3;91000"]
)
def test_nothing_is_offered_that_would_give_a_wrong_curve(desk, table):
    assert [problem.remedies for problem in desk.problems(desk.study, table)] == [()]
