"""The same four tests, as different laboratories would have written them down."""

import pytest

EXPECTED = [(320.5, 72_200, "failure"), (300, 186_000, "failure"), (300, 1_250_000, "failure"), (250, 10**7, "runout")]

LOGS = {
    "clean": "stress,cycles,outcome\n320.5,72200,failure\n300,186000,failure\n300,1250000,failure\n250,1e7,runout",
    "ukrainian journal": """Журнал випробувань на втому № 12;;;
Матеріал: сталь 45;Частота, Гц;50;
;;;
№ з/п;Амплітуда напружень циклу σа, МПа;Число циклів до руйнування N;Примітка
1;2;3;4
1;320,5;72 200;злам у робочій частині
2;300;186 000;
3;300;1 250 000;
4;250;10 000 000;не зруйнувався
;;;
Випробування провів;;;
Дата;18.12.2026;;""",
    "russian paper": """N п/п\tσ, МПа\tN·10⁻³\tlg N\tРезультат
1\t320,5\t72,2\t4,859\tразр.
2\t300\t186\t5,270\tРазрушился
3\t\t1250\t6,097\tразрушен
4\t250\t10000\t7\tне разр.""",
    "german export": """Prüfbericht Wöhlerversuch
Probe;Spannungsamplitude [N/mm²];Mittelspannung [N/mm²];Schwingspielzahl;Bemerkung
P1;320,5;0;72.200;Bruch
P2;300;0;186.000;Anriss
P3;300;0;1.250.000;gebrochen
P4;250;0;10.000.000;Durchläufer
Mittelwert;292,6;0;2.877.050;""",
    "american export": """Specimen ID,Test Date,Max Load (kN),Stress (MPa),R,Freq (Hz),Cycles to Failure,Runout?,Notes
A-1,1/2/2026,12.1,320.5,0.1,30,"72,200",No,"origin at a void, near the surface"
A-2,1/3/2026,11.3,300,0.1,30,"186,000",No,
A-3,1/4/2026,11.3,300,0.1,30,"1,250,000",No,"two lines
of remark"
A-4,1/9/2026,9.4,250,0.1,30,"10,000,000",Yes,""",
    "units row": "S;N;Broken\nMPa;10^3;-\n320.5;72.2;1\n300;186;1\n300;1250;1\n250;10000;0",
    "units row with one unit": "Напруження;Довговічність\n;млн циклів\n320,5;0,0722\n300;0,186\n300;1,25\n250;>10",
    "group names above": "Test,Stress,,Life\nNo,min,max,cycles\n1,32,320.5,72200\n2,30,300,186000\n3,30,300,1250000\n"
    "4,25,250,>1e7",
    "unit in the group name": "Зразок;Напруження, МПа;Довговічність, тис. циклів\n;σa;N\n1;320,5;72,2\n2;300;186\n"
    "3;300;1250\n4;250;10000+",
    "powers of ten": "σ;N\n320,5;7,22·10^4\n300;1,86E+05\n300;1,25×10⁶\n250;> 10⁷",
    "life first": "Nf,Sa,Status\n72200,320.5,F\n186000,300,F\n1250000,300,F\n10000000,250,RO",
    "N twice": "N;σ;N\n1;320,5;72200\n2;300;186000\n3;300;1250000\n4;250;≥10000000",
    "no headings": "320.5 72200\n300 186000\n300 1.25e6\n250 1e7 RO",
    "no headings, numbered": "1;320,5;72200;F\n2;300;186000;F\n3;300;1250000;F\n4;250;10000000;RO",
    "no headings, life first": "72200\t320.5\n186000\t300\n1250000\t300\n>1e7\t250",
    "no headings, a title": "Steel 45 in rotating bending at 50 Hz\n\n320.5 72200\n300 186000\n300 1250000\n250 >1e7",
    "aligned columns": """Specimen   Stress, MPa       Cycles   Outcome
--------   -----------   ----------   ----------
A1               320.5       72 200   failure
A2                 300      186 000   failure
A3                        1 250 000   failure
A4                 250   10 000 000   no failure""",
    "single spaces": "Stress amplitude (MPa) Cycles to failure Result\n320.5 72200 broken\n300 186000 broken\n"
    "300 1250000 broken\n250 10000000 not broken",
    "spaces and decimal commas": "σ N\n320,5 72200\n300 186000\n300 1250000\n250 >10000000",
    "tabs for alignment": "Stress\tCycles\t\tOutcome\n320.5\t72200\t\tF\n300\t186000\t\tF\n300\t1250000\t\tF\n"
    "250\t10000000\tRO",
    "numpy": "# rig 2\n# stress cycles runout\n3.205e+02 7.22e+04 0.0e+00\n3.0e+02 1.86e+05 0.0e+00\n"
    "3.0e+02 1.25e+06 0.0e+00\n2.5e+02 1.0e+07 1.0e+00",
    "pandas": ",load,cycles,fracture\n0,320.5,72200.0,True\n1,300.0,186000.0,True\n2,300.0,1250000.0,True\n"
    "3,250.0,10000000.0,False",
    "snake case": "specimen_id,stress_amplitude_mpa,cycles_to_failure,is_runout\na,320.5,72200,false\n"
    "b,300,186000,false\n"
    "c,300,1250000,false\nd,250,10000000,true",
    "camel case": "SpecimenNo,StressMPa,NumCycles,RunOut\n1,320.5,72200,\n2,300,186000,\n3,300,1250000,\n4,250,1e7,x",
    "markdown": "| Stress | Cycles | Outcome |\n|---|---|---|\n| 320.5 | 72200 | failed |\n| 300 | 186000 | failed |\n"
    "| 300 | 1250000 | failed |\n| 250 | 1e7 | survived |",
    "comments": "#,stress,cycles\n# first day\n1,320.5,72200\n2,300,186000\n#3,300,5\n4,300,1250000\n5,250,>1e7",
    "hashes in ids": "Specimen,stress,cycles\n#1,320.5,72200\n#2,300,186000\n#3,300,1250000\n#4,250,>1e7",
    "ditto marks": 'σ;N;Результат\n320,5;72200;злам\n300;186000;"\n";1250000;"\n250;10000000;база',
    "repeated headings": "S,N,Result\n320.5,72200,F\n300,186000,F\n\nS,N,Result\n300,1250000,F\n250,1e7,RO",
    "means of levels": "σ;N\n320,5;72200\n300;186000\n;1250000\nСереднє;718000\n250;>10000000\nРазом:;11508200",
    "unlabelled sum": "σ;N\n320,5;72200\n300;186000\n;1250000\n250;>10000000\n;11508200",
    "key in the heading": "Stress;Cycles;Status (1 = failure, 0 = run-out)\n320,5;72200;1\n300;186000;1\n"
    "300;1250000;1\n"
    "250;10000000;0",
    "units in cells": "stress;life\n320,5 МПа;72,2 тис.\n±300;186000 циклів\n0,3 GPa;1.25M\n250 MPa;10 млн (н/р)",
    "stray columns": ",stress,cycles,outcome,,\n,320.5,72200,failure,,m=\n,300,186000,failure,,12.5\n"
    ",300,1250000,failure\n,250,1e7,runout\n,,,,,3",
    "planned tests": "No;Stress;Cycles;Outcome\n1;320,5;72200;F\n2;300;186000;F\n3;300;1250000;F\n4;250;1e7;RO\n"
    "5;260\n6",
    "settings above and below": "Test base;10^7 cycles\nσ;N\n320,5;72200\n300;186000\n300;1250000\n250;>1e7\n\n"
    "Frequency, Hz;50",
    "level number": "Рівень;Напруження;Кількість циклів;Руйнування\n1;320,5;72200;так\n2;300;186000;так\n"
    "2;300;1250000;так\n3;250;10000000;ні",
    "base column": "Напряжение, МПа;База, циклов;Наработка, циклов;Состояние\n320,5;1e7;72200;излом\n"
    "300;1e7;186000;излом\n300;1e7;1250000;излом\n250;1e7;1e7;целый",
    "two units of stress": "Stress (ksi),Stress (MPa),Life (kcycles)\n46.5,320.5,72.2\n43.5,300,186\n43.5,300,1250\n"
    "36.3,250,>10000",
    "failure mode beside outcome": "Stress,Cycles,Failure location,Failure\n320.5,72200,gauge,Y\n300,186000,gauge,Y\n"
    "300,1250000,fillet,Y\n250,1e7,,N",
    "lives in two columns": "σ;Циклів до руйнування;Циклів без руйнування\n320,5;72200;\n300;186000;\n300;1250000;\n"
    "250;;10000000",
    "excel's separator line": "sep=;\nstress;cycles\n320,5;72200\n300;186000\n300;1250000\n250;>1e7",
    "sigma lost in a code page": "?a, МПа;N, цикл\n320,5;72200\n300;186000\n300;1250000\n250;>1e7",
    "unquoted comma in a remark": "stress,cycles,comment\n320.5,72200,crack, at the fillet\n300,186000\n300,1250000\n"
    "250,1e7,stopped, no cracks",
    "whole lines in quotes": '"S,N"\n"320.5,72200"\n"300,186000"\n"300,1250000"\n"250,>1e7"',
    "no headings, two words": "320.5 72200 broken\n300 186000 broken\n300 1250000 broken\n250 1e7 not broken",
    "sign in its own column": "σ;;N\n320,5;;72200\n300;;186000\n300;;1250000\n250;>;10000000",
    "reversed key": "S;N;Failed (0=yes, 1=no)\n320,5;72200;0\n300;186000;0\n300;1250000;0\n250;1e7;1",
    "fit below": "S,N\n320.5,72200\n300,186000\n300,1250000\n250,>1e7\n\nSlope,-12.4\nR2,0.98",
    "calculation beside": "S;N\n320,5;72200;;Mean;5\n300;186000;;Max\n300;1250000\n300;718000;середнє\n250;>1e7",
    "stray quote": 'stress;cycles;note\n320,5;72200;"5 mm\n300;186000;\n300;1250000;1/4"\n250;>1e7;',
}


@pytest.mark.parametrize("name", LOGS)
def test_log_gives_the_same_specimens_as_a_clean_table(desk, name):
    assert desk.rows(LOGS[name]) == EXPECTED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("ukrainian journal", encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251")),
        ("german export", "cp1252"),
    ],
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends_change_nothing(desk, name, encoding, line_end):
    saved = LOGS[name].replace("\n", line_end).encode(encoding, "replace")
    assert desk.series(saved).specimens == desk.series(LOGS[name]).specimens


def test_clean_table_needs_no_assumption_that_affects_numbers(desk):
    assert not any(one.affects_numbers for one in desk.series(LOGS["clean"]).assumptions)


@pytest.mark.parametrize(
    ("name", "code", "rows"),
    [
        ("russian paper", "stress_as_above", "4"),
        ("means of levels", "rows_left_out", "5, 7"),
        ("comments", "rows_left_out", "5"),
        ("planned tests", "rows_left_out", "6"),
        ("ukrainian journal", "runouts_from_remarks", "9"),
        ("camel case", "blank_is_failure", "2–4"),
    ],
)
def test_what_was_assumed_is_said_with_its_rows(desk, name, code, rows):
    said = {one.code: one.values.get("rows") for one in desk.series(LOGS[name]).assumptions if one.affects_numbers}
    assert said[code] == rows


def test_ids_and_remarks_are_kept_and_ids_default_to_ordinals(desk):
    specimens = desk.series(LOGS["american export"]).specimens
    assert [(one.id, one.remark) for one in specimens[1:3]] == [("A-2", None), ("A-3", "two lines\nof remark")]
    assert [one.id for one in desk.series(LOGS["clean"]).specimens] == ["1", "2", "3", "4"]


@pytest.mark.parametrize(
    ("name", "count", "runouts"),
    [
        ("kilocycles.csv", 125, 10),
        ("no-header-spaces.txt", 11, 4),
        ("no-header-tabs.txt", 22, 7),
        ("status-in-comment.csv", 30, 8),
        ("stray-columns.xlsx", 55, 10),
    ],
)
def test_files_of_other_laboratories_are_read(desk, reference, name, count, runouts):
    outcomes = [one.outcome for one in desk.load(reference / "lab-files" / name).series[0].specimens]
    assert (len(outcomes), outcomes.count("runout")) == (count, runouts)
