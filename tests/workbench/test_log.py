import io

import pytest

from fatigue_report import load
from fatigue_report.reading.table.table_keys import Units
from fatigue_report.workbench.settling import UNITS
from tests.workbench.client import LOG, text_of

PAGE = "log/log.toml"


def specimens(bench):
    (series,) = load(bench.folder / "log.toml").series
    return [(one.stress, one.cycles, one.outcome if one.excluded is None else one.excluded) for one in series.specimens]


@pytest.fixture(autouse=True)
def the_log_is_never_changed(bench, monkeypatch):
    dropped, drop = {}, bench.drop
    monkeypatch.setattr(bench, "drop", lambda name, text: (dropped.setdefault(name, text), drop(name, text))[1])
    yield
    assert {name: (bench.folder / name).read_bytes().decode() for name in dropped} == dropped


@pytest.mark.parametrize(
    ("old", "new", "button", "typed", "third"),
    [
        ("251700", "25l700", "^Correct", "251700", (330, 251700, "failure")),
        ("251700", "", "^Correct", "251700", (330, 251700, "failure")),
        ("3;330", "3;-", "^Leave out", "Not measured", (330, 342900, "failure")),
        ("251700;failed", "251700;hmm", "run-out", None, (330, 251700, "runout")),
        ("251700;failed", "251700;stopped", "invalid", None, (330, 251700, "invalid")),
        ("251700;failed", "251700;", "failure", None, (330, 251700, "failure")),
    ],
)
def test_a_refused_cell_is_settled_beside_it(bench, old, new, button, typed, third):
    bench.drop("log.csv", LOG.replace(old, new))
    page = bench.get(PAGE)
    assert page["row-4"].find("td[@class]") is not None
    page.press(button, "refused-4", **({"box0": typed} if typed else {}))
    assert specimens(bench)[2] == third


def test_a_doubtful_column_is_chosen_with_a_click(bench):
    rows = [line.split(";") for line in LOG.splitlines()[1:]]
    bench.drop("log.csv", "Stress 1;Stress 2;Cycles\n" + "".join(f"{s};{int(s) + 50};{n}\n" for _, s, n, _ in rows))
    bench.get(PAGE).press("Stress 2", "refused-1")
    assert specimens(bench)[0][0] == 410
    bench.get(f"{PAGE}?column=A").press("^Stress$", "column-panel")
    assert specimens(bench)[0][0] == 360


def test_a_unit_and_an_outcome_are_put_right_with_a_click(bench):
    bench.drop("log.csv", LOG.replace(", MPa", ""))
    bench.get(f"{PAGE}?column=B").press("ksi", "column-panel")
    bench.get(f"{PAGE}?row=7").press("run-?out|ran out", "row-panel")
    assert specimens(bench)[5] == (pytest.approx(300 * 6.894757), 915300, "runout")


def test_a_wrong_choice_is_refused_and_undone(bench):
    bench.drop("log.csv", LOG)
    bench.get(f"{PAGE}?column=B").press("ksi", "column-panel")
    page = bench.get(PAGE)
    assert "another unit than the one that you chose" in page.text
    page.press("Undo", "decisions")
    assert specimens(bench)[0][0] == 360


@pytest.mark.parametrize("unit", [unit for units in UNITS.values() for unit in units.values()])
def test_every_unit_on_offer_is_one_that_the_reader_knows(unit):
    assert Units.model_validate({role: unit for role, units in UNITS.items() if unit in units.values()})


def test_a_load_keeps_its_unit(bench):
    bench.drop("log.csv", LOG.replace("Stress amplitude, MPa", "Навантаження, кН"))
    page = bench.get(f"{PAGE}?language=uk")
    assert ("кН" in text_of(page["column-B"]), "МПа" in text_of(page["points"])) == (True, False)


def test_a_point_leads_to_its_row_which_is_excluded_and_included_again(bench):
    bench.drop("log.csv", LOG)
    before = (bench.folder / "log.toml").read_text()
    point = bench.get(PAGE)["points"].find(".//*[@data-row='4']")
    bench.get(point.get("href")).press("Exclude", box0="A scratch")
    assert specimens(bench)[2] == (330, 251700, "A scratch")
    bench.get(PAGE).press("Undo", "decisions")
    assert (bench.folder / "log.toml").read_text() == before


def test_an_exclusion_does_not_move_to_another_specimen_when_a_row_is_inserted(bench):
    rows = ["stress,cycles", "380,60000", "350,150000", "350,31000", "320,460000", "300,1250000"]
    bench.write("log.csv", "\n".join(rows))
    bench.post("start", {"log": "log.csv"})
    bench.get(bench.get(PAGE)["points"].find(".//*[@data-row='4']").get("href")).press("Exclude", box0="A scratch")
    assert specimens(bench)[2] == (350, 31000, "A scratch")
    bench.write("log.csv", "\n".join([rows[0], "380,71000", *rows[1:]]))
    assert bench.fetch("preview/log.toml").status_code == 204
    assert "no longer the result that you excluded" in bench.fetch(PAGE).text
    bench.get(PAGE).press("Undo", "decisions")
    assert {outcome for *_, outcome in specimens(bench)} == {"failure"}


def test_a_correction_does_not_move_to_another_specimen_when_the_log_is_saved_again(bench):
    bench.write("log.csv", LOG.replace("251700", "25l700"))
    bench.post("start", {"log": "log.csv"})
    bench.get(PAGE).press("^Correct", "refused-4", box0="251700")
    stamp = bench.fetch("stamp/log.toml").json
    bench.write("log.csv", "Batch 7\n" + LOG)
    assert bench.fetch("stamp/log.toml").json != stamp
    assert bench.fetch("preview/log.toml").status_code == 204
    bench.get(PAGE).press("Undo", "refused-4")
    assert [cycles for _, cycles, _ in specimens(bench)][1:3] == [131000, 251700]


def test_a_newer_file_of_the_same_name_is_kept_beside_the_old(bench):
    bench.drop("log.csv", LOG)
    page = bench.get(PAGE)
    newer = (io.BytesIO(f"{LOG}7;280;1480200;failed\n".encode()), "log.csv")
    page.submit(page["tools"].find(".//input[@name='change']/.."), file=newer)
    assert (bench.spec()["series"][0]["specimens"], len(specimens(bench))) == ("log-2.csv", 7)


def test_unlike_tests_are_kept_apart_and_can_be_described_apart(bench):
    head, *rows = LOG.splitlines()
    lines = [f"{head};Material", *(f"{name}{row};Steel {name}" for name in "AB" for row in rows)]
    bench.drop("log.csv", "\n".join(lines))
    bench.get(f"{PAGE}?row=9").press("Exclude", box0="A scratch")
    before = [series.specimens for series in load(bench.folder / "log.toml").series]
    bench.get(PAGE).press("Describe each series apart")
    bench.get("particulars/log.toml?series=2").type("series-2-tensile_strength", "700")
    after = load(bench.folder / "log.toml").series
    assert ([len(one) for one in before], [series.specimens for series in after]) == ([6, 6], before)
    assert [series.tensile_strength for series in after] == [None, 700]


def test_a_staircase_is_known_and_plotted_in_its_order(bench):
    bench.drop("log.csv", "stress,outcome\n260,runout\n280,runout\n300,failure\n280,failure\n260,runout\n280,failure\n")
    assert "Specimens in their order" in text_of(bench.get(PAGE)["points"])
    assert len(load(bench.folder / "log.toml").series[0].staircase) == 6


def test_a_long_log_is_shown_by_pages_with_its_refused_rows_on_each(bench):
    rows = [f"{300 + 30 * (row % 3)},{10**6 // (1 + row % 3) + row}" for row in range(1000)]
    bench.drop("log.csv", "\n".join(["stress,cycles", *rows, "300,12o000", *rows[:3]]))
    page = bench.get(f"{PAGE}?row=450")
    assert all(page[id] is not None for id in ("row-1", "row-450", "refused-1002"))
    assert len(page["grid"].findall(".//tr")) < 210


@pytest.mark.parametrize("text", ["", "Only words\n", "\x00\x01\x02"])
def test_a_file_with_no_table_gets_its_reason(bench, text):
    bench.drop("log.csv", text)
    assert text_of(bench.get(PAGE)["refusals"])


def test_a_log_that_has_gone_is_named_and_another_takes_its_place(bench):
    bench.write("log.toml", '[[series]]\nspecimens = "gone.csv"\n')
    page = bench.get(PAGE)
    assert "There is no file gone.csv" in page.text
    page.submit(page["tools"].find(".//input[@name='change']/.."), file=(io.BytesIO(LOG.encode()), "found.csv"))
    assert len(specimens(bench)) == 6
