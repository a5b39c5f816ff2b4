"""Tables that have no row for each specimen, and the mending of cells from the spec."""

import pytest

from fatigue_report.reading.survey import survey

EXPECTED = [(320, 72_200), (320, 81_000), (320, 64_000), (300, 186_000), (300, 150_000), (280, 910_000)]
SHAPES = {
    "a column for each specimen": "Таблиця 3\nЗразок;1;2;3;4;5;6\nσ, МПа;320;320;320;300;300;280\n"
    "N, тис.;72,2;81;64;186;150;910",
    "a column for each level": "Spannung [MPa];320;300;280\n1;72200;186000;910000\n2;81000;150000\n3;64000",
    "levels as headings": "σ = 320 MPa,σ = 300 MPa,σ = 280 MPa\n72200,186000,910000\n81000,150000,\n64000,,",
    "bare levels as headings": "320,300,280\n72200,186000,910000\n81000,150000,\n64000,,",
    "numbered lives": "σ;N1;N2;N3\n320;72200;81000;64000\n300;186000;150000\n280;910000",
    "numbered specimens": "Stress,Specimen 1,Specimen 2,Specimen 3\n320,72200,81000,64000\n"
    "300,186000,150000\n280,910000",
    "one heading over several": "σ;Долговечность, тыс.;;\n;1;2;3\n320;72,2;81;64\n300;186;150;-\n280;910;-;-",
    "no headings": "320 72200 81000 64000\n300 186000 150000\n280 910000",
    "several in a cell": 'σ;N\n320;"72200, 81000, 64000"\n300;"186000, 150000"\n280;910000',
}


@pytest.mark.parametrize("name", SHAPES)
def test_table_of_another_shape_gives_the_same_specimens(desk, name):
    assert [row[:2] for row in desk.rows(SHAPES[name])] == EXPECTED


@pytest.mark.parametrize(("name", "cell"), [("a column for each level", "C3"), ("numbered lives", "C3")])
def test_fault_is_named_by_its_cell_in_the_file(desk, name, cell):
    assert desk.faults(desk.rows, SHAPES[name].replace("150000", "-5")) == [("not_positive", cell)]


def test_two_full_columns_of_lives_get_a_warning(desk):
    series = desk.series("σ;N\n300;72200;80000\n280;186000;200000")
    assert [one.code for one in series.assumptions if one.warning] == ["two_lives_in_a_row"]


LOG = "S;N\n320;72200\n310;12о000\n300;99\n280;910000"


def test_spec_corrects_a_cell_and_omits_a_row_and_page_1_says_so(desk):
    keys = 'corrections = { cell = "B3", was = "12о000", value = 120000 }, '
    keys += 'omit = { row = 4, was = "300 99", reason = "x" }'
    series = desk.series(LOG, keys)
    assert [one.cycles for one in series.specimens] == [72_200, 120_000, 910_000]
    assert [one.code for one in series.assumptions if one.warning] == ["cells_corrected", "rows_omitted"]


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ('corrections = { cell = "B2", was = "12о000", value = 1 }', ("correction_stale", "B2")),
        ('omit = { row = 2, was = "300 99" }', ("omission_stale", 2)),
        ("omit = 9", ("omission_stale", 9)),
    ],
)
def test_mending_of_rows_that_have_moved_is_refused(desk, keys, fault):
    assert desk.faults(desk.rows, LOG, keys) == [fault]


def test_survey_shows_a_refused_table_with_the_rows_that_could_be_read(desk):
    found = survey(desk.write("log.csv", LOG))
    (table,) = found.tables
    assert (found.reading, [problem.place.cell for problem in found.problems]) == (None, ["B3"])
    assert [column.role for column in table.columns] == ["stress", "cycles"]
    assert [(row, column, one.cycles) for row, column, _, one in table.specimens] == [
        (2, 1, 72_200),
        (4, 1, 99),
        (5, 1, 910_000),
    ]


def test_survey_reads_nothing_outside_its_folder(desk):
    desk.write("log.csv", LOG)
    spec = desk.write("inner/spec.toml", '[[series]]\nspecimens = "../log.csv"')
    assert [problem.code for problem in survey(spec, within=spec.parent).problems] == ["input.file_outside"]
