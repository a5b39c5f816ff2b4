"""Unlike tests are never pooled in silence, and a database is not refused for its worst rows."""

import itertools
import random

import pytest

from fatigue_report.errors import InputError
from tests.reading.sheets.test_workbooks import xlsx

CURVE = ((320, 72_200), (300, 186_300), (280, 912_400))


def table(headings, *groups, more=""):
    rows = [f"{group};{stress};{life}" for group in groups for stress, life in CURVE]
    return "\n".join([f"{headings};σa;N", *rows, more])


def bare(desk, text, **options):
    return desk.load(desk.write("log.csv", text), **options).series


def notes(series, code):
    return [one.values for one in series.assumptions if one.code == code]


@pytest.mark.parametrize(
    ("heading", "groups", "ids"),
    [
        ("Werkstoff", ("C45", "42CrMo4"), ["C45", "42CrMo4"]),
        ("Тип зразка", ("гладкий", "з надрізом"), ["гладкий", "з надрізом"]),
        ("Номер кривой", (1, 2), ["1", "2"]),
        ("surface_condition", (0, 1), ["surface_condition=0", "surface_condition=1"]),
        ("R", (-1, "0,1"), ["R=-1", "R=0.1"]),
        ("Temperature (K)", (293.15, 673.15), ["T=20", "T=400"]),
        ("σm", (0, 100), ["σm=0", "σm=100"]),
        ("UTS, MPa", (600, 900), ["UTS, MPa=600", "UTS, MPa=900"]),
        *((heading, ("1", "2"), ["log"]) for heading in ("Оператор", "Date", "Level", "Machine")),
        ("T, °C", (18, 27), ["log"]),
        ("R", (0.1, 0.11), ["log"]),
        ("UTS, MPa", (600, 610), ["log"]),
    ],
)
def test_bare_table_is_split_by_the_conditions_of_its_tests_and_by_nothing_else(desk, heading, groups, ids):
    assert [one.id for one in bare(desk, table(heading, *groups))] == ids


def test_series_take_their_name_and_conditions_from_several_columns_in_any_order_of_rows(desk):
    groups = [";".join(group) for group in itertools.product(("45", "40Х"), ("-1", "0,1"), ("20", "400"))]
    head, *rows = table("Матеріал;R;Температура, °C", *groups).splitlines()
    random.Random(1).shuffle(rows)
    found = {one.id: one for one in bare(desk, "\n".join([head, *rows]))}
    last = found["40Х, R=0.1, T=400"]
    assert [len(one.specimens) for one in found.values()] == [3] * 8
    assert (last.material, last.conditions.stress_ratio, last.conditions.temperature) == ("40Х", 0.1, 400)
    assert (last.name.uk, last.name.en) == ("40Х, R = 0,1, 400 °C", "40Х, R = 0.1, 400 °C")
    assert last.ratio_group == found["40Х, R=-1, T=400"].ratio_group != found["45, R=-1, T=400"].ratio_group


def test_ratio_follows_from_the_minimum_stress(desk):
    text = "Smax;Smin;N\n" + "\n".join(f"{s};{s * r:g};{n}" for r in (0.1, -1) for s, n in CURVE)
    assert [one.conditions.stress_ratio for one in bare(desk, text)] == [0.1, -1]


def test_contents_that_differ_from_specimen_to_specimen_are_no_groups(desk):
    rows = (
        "800;21000;0.08;0.34;0.7",
        "700;95000;0.06;0.31;0.7",
        "600;480000;0.04;0.33;0.6",
        "500;2600000;0.02;0.3;0.7",
    )
    (series,) = bare(desk, "\n".join(["Stress;Cycles;C;Si;Nb", *rows]))
    assert (len(series.specimens), any(one.warning for one in series.assumptions)) == (4, False)


def test_column_that_names_only_the_levels_is_no_group(desk):
    (series,) = bare(desk, "Series;S;N\n1;320;72200\n1;320;81000\n2;300;186000\n2;300;150000")
    assert not any(one.warning for one in series.assumptions)


@pytest.mark.parametrize(("heading", "groups"), [("Material", "AB"), ("type", "AB"), ("R", "01"), ("Temp.", (20, 400))])
@pytest.mark.parametrize("keys", ["", "split_by = false"])
def test_spec_that_pools_gets_a_warning_that_names_the_column(desk, heading, groups, keys):
    (series,) = desk.study(table(heading, *groups), keys).series
    assert [one.values["column"] for one in series.assumptions if one.warning] == [heading]


def test_blocks_under_their_own_captions_get_a_warning(desk):
    block = "\n".join(f"{stress};{life}" for stress, life in CURVE)
    (series,) = bare(desk, f"Сталь 45\nσ;N\n{block}\n\nСталь 40Х\nσ;N\n{block}")
    assert notes(series, "blocks_pooled") == [{"text": "Сталь 40Х"}]


def test_negative_maximum_with_no_minimum_beside_it_gets_a_warning(desk):
    (series,) = bare(desk, "R;σmax;N\n10;-320;72200\n10;-280;912400")
    assert (series.specimens[0].stress, notes(series, "compression_peak")) == (320, [{"column": "σmax"}])


def test_unknown_column_that_parts_the_lives_gets_a_warning(desk):
    def text(factor):
        rng = random.Random(1)
        rows = ((name, s, n * k * rng.uniform(0.8, 1.2)) for name, k in (("x", 1), ("y", factor)) for s, n in CURVE * 2)
        return "Lieferant;S;N\n" + "\n".join(f"{name};{stress};{life:.0f}" for name, stress, life in rows)

    assert notes(bare(desk, text(8))[0], "groups_differ") == [{"column": "Lieferant", "labels": ["x", "y"]}]
    assert notes(bare(desk, text(1))[0], "groups_differ") == []


MIXED = table("Material;R", "A;-1", "A;0,1", "B;-1", more="B;-1;abc;-5\nB;-1;290;431000")


@pytest.mark.parametrize(
    ("keys", "ids"),
    [
        ("select = { Material = 'A', R = 0.1 }", ["A, 0.1"]),
        ("select = { Material = 'a' }, split_by = 'R'", ["-1", "0.1"]),
        ("select = 'A', split_by = ['Material', 'R']", ["-1", "0.1"]),
        ("select = { Material = ['A'], R = [-1] }", ["A, -1"]),
    ],
)
def test_rows_that_are_not_selected_are_not_validated(desk, keys, ids):
    study = desk.study(MIXED, keys)
    assert [one.id for one in study.series] == ids
    assert not any(one.warning for series in study.series for one in series.assumptions)


@pytest.mark.parametrize(
    ("options", "count"),
    [
        ({"select": "Material=A"}, 2),
        ({"select": "Material=A\nR=0.1"}, 1),
        ({"select": {"R": 0.1}}, 1),
        ({"select": "A", "split_by": ["Material", "R"]}, 2),
        ({"split_by": "Material"}, 2),
        ({"split_by": 1}, 2),
        ({"split_by": "Material,R"}, 3),
        ({"split_by": "false", "keys": "omit=11"}, 1),
    ],
)
def test_options_split_and_select_a_bare_table(desk, options, count):
    assert len(bare(desk, MIXED, **options)) == count


def test_table_overrules_the_specs_conditions_only_where_it_is_split_and_says_so(desk):
    split = desk.study(table("R", -1, 0), 'split_by = "R"', "conditions.stress_ratio = -1").series
    assert [(one.conditions.stress_ratio, len(notes(one, "condition_from_table"))) for one in split] == [
        (-1, 0),
        (0, 1),
    ]
    whole = desk.series(table("R", 0), series="conditions.stress_ratio = -1")
    assert (whole.conditions.stress_ratio, len(notes(whole, "condition_from_spec"))) == (-1, 1)


def test_exclusion_finds_its_specimen_in_any_series(desk):
    text = "Specimen;Material;S;N\n" + "\n".join(f"{m}{s};{m};{s};{n}" for m in "AB" for s, n in (*CURVE, (270, 2.2e6)))
    study = desk.study(text, 'split_by = "Material"', 'exclude = { specimen = "B300", reason = "scratched" }')
    assert [[one.id for one in series.specimens if one.excluded] for series in study.series] == [[], ["B300"]]


def test_database_lists_what_it_cannot_use_and_reads_the_rest(desk):
    more = "A;290;\nA;2x0;5e5\nA;900;1\nC;300;7e4\nC;300;8e4\nC;300;9e4\nD;300;7e4\nD;280;9e5\nB;270;2100000"
    first, second = bare(desk, table("Material", "A", "B", more=more))
    assert (len(first.specimens), len(second.specimens)) == (3, 4)
    assert [(one["reason"], one["rows"]) for one in notes(first, "row_unread")] == [("number", "9"), ("no_life", "8")]
    assert notes(first, "groups_unused") == [
        {"reason": "one_level", "names": ["C"]},
        {"reason": "too_few", "names": ["D"]},
    ]
    assert notes(first, "static_tests") == [{"rows": "10", "count": 1}]
    assert [one.code for one in first.assumptions if one.warning] == ["rows_unread", "groups_set_aside"]


def test_database_whose_runouts_are_all_in_an_unknown_word_is_refused_rather_than_thinned(desk):
    rows = (
        f"{name};{stress};{life};{word}"
        for name in "AB"
        for (stress, life), word in zip(CURVE, ("F", "?!", "?!"), strict=True)
    )
    assert desk.faults(bare, desk, "Material;S;N;Result\n" + "\n".join(rows)) == [("outcome_unknown", "D3")]


def test_workbook_of_1500_rows_25_columns_and_60_groups_is_read_untouched(desk):
    headings = (
        "Test no|Material|Lay-up|Vf, %|Resin|Coupon|Width, mm|Thickness, mm|Max. Stress, MPa|Min. Stress, MPa|R-value"
        "|Freq., Hz|E, GPa|Max. % Strain|Min. % Strain|Cycles|Runout|Temperature, °C|Operator|Date|Failure mode"
        "|UTS, MPa|Lab|Stress amplitude, MPa|Comments"
    )
    rng, rows, expected = random.Random(1), [headings.split("|")], {}
    for material, ratio, test in itertools.product(range(20), (0.1, -1, 10), range(25)):
        peak = (500 + 20 * material) * (0.7 - 0.07 * (test % 5))
        life = min(int(3000 * 10 ** (0.7 * (test % 5) + rng.gauss(0, 0.2))), 3_000_000)
        high, low = (peak, peak * ratio) if ratio < 1 else (-peak / ratio, -peak)
        rows.append(
            [len(rows), f"DD{material}", "[0/±45]s", 36, "UP", f"c{len(rows)}", 25 + rng.random(), 3, high, low]
        )
        rows[-1] += [ratio, rng.choice([2, 5]), 25, high / 250, low / 250, life, "R" * (life == 3_000_000)]
        rows[-1] += [rng.randint(20, 24), rng.choice("ABC"), f"2020-01-{test + 1}", "gauge", 500 + 20 * material, "L"]
        rows[-1] += [(high - low) / 2]
        expected.setdefault(f"DD{material}, R={ratio}", []).append(((high - low) / 2, life, life == 3_000_000))
    study = desk.load(desk.write("base.xlsx", xlsx({"Read me": [["Version", 3]], "Data": rows})))
    assert {
        series.id: [(pytest.approx(one.stress), one.cycles, one.outcome == "runout") for one in series.specimens]
        for series in study.series
    } == expected


@pytest.mark.parametrize(
    "text",
    [
        table("R", "0,1", "-1e999"),
        "S;Life, h;f, Hz\n320;1;50\n300;-1e999;50\n280;9;50",
        "x;y\n320;7e4\n1e999;2e5\n280;9e5",
    ],
)
def test_infinite_number_is_read_as_text_or_refused_in_words(desk, text):
    try:
        assert [one.conditions.stress_ratio for one in bare(desk, text)] == [0.1, None]
    except InputError as error:
        assert error.problems[0].code in ("input.not_positive", "input.no_stress_column")


def test_series_is_named_by_its_own_strength_and_not_by_a_close_one(desk):
    found = bare(desk, table("R;UTS", "0;600", "0;900", "-1;910"))
    assert [one.id for one in found] == ["R=0, UTS=600", "R=0, UTS=900", "R=-1, UTS=910"]


def test_a_hot_test_may_group_the_thousands_of_its_temperature(desk):
    found = bare(desk, table("Temperature, °F", "1,202", "68,000"))
    assert sorted(one.conditions.temperature for one in found) == [20, 650]
