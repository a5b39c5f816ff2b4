import base64
import re
from decimal import Decimal

import numpy as np
import pytest

import fatigue_report
from fatigue_report.verification.recomputed import ResultDifferences
from tests.verification.samples import TABLE, claiming, data_in, fit_in, forged_html, replacing, study_in, write_spec

STRESS, CYCLES = np.log10(np.loadtxt(TABLE.split()[1:], delimiter=",")).T
M = f"{-np.polyfit(STRESS, CYCLES, 1)[0]:.2f}"
NEXT_M = str(Decimal(M) + Decimal("0.01"))


def other_formula(page):
    first, second, *_ = dict.fromkeys(re.findall(r'(?<=src="data:image/svg\+xml;base64,)[^"]+', page))
    return page.replace(first, second)


def moved_marker(page):
    return re.sub(r'(\bd="M ?)([\d.]+)', lambda found: f"{found[1]}{float(found[2]) + 3}", page, count=1)


def test_an_untouched_report_is_verified_and_says_what_it_cannot_prove(built, cli):
    done = cli("verify", built.html, "--strict")
    assert (done.status, done.err) == (0, "")
    assert "VERIFIED. " in done.out
    assert "only a signature proves origin" in done.out
    assert "The source files are not inside the report" in done.out


def test_a_copy_with_windows_line_ends_is_the_same_report(built, verify):
    assert verify(built.page.replace("\n", "\r\n"), "--strict").status == 0


EDITS = {
    "last digit": (replacing(f"<sup>{M}", f"<sup>{NEXT_M}"), f"shows “{NEXT_M}”, and the data give “{M}”"),
    "specimen": (replacing("98\u00a0300", "98\u00a0301"), "shows “98\u00a0301”, and the data give “98\u00a0300”"),
    "figure's text": (replacing(">300</text>", ">310</text>"), "shows “310”, and the data give “300”"),
    "verdict": (replacing(">conforms<", ">does not conform<"), "shows “does not conform”"),
    "draft mark": (replacing('<span class="mark">DRAFT</span>', ""), "“DRAFT” is missing"),
    "running header": (replacing('content: "DRAFT"', 'content: ""'), "the style has"),
    "hidden by a rule": (replacing("</style>", ".mark { display: none }</style>"), "the style has"),
    "added by a rule": (replacing("</head>", '<style>.value::after { content: "0" }</style></head>'), "the markup has"),
    "hidden by an attribute": (replacing('class="mark"', 'class="mark" hidden'), "the markup has"),
    "hidden in a comment": (replacing(">DRAFT<", "><!--<i>DRAFT</i>--><"), "FAILED"),
    "moved to the next cell": (replacing("300</td><td>72", "</td><td>300 72"), "the markup has"),
    "marker": (moved_marker, "a figure or a formula has"),
    "formula": (other_formula, "the markup has"),
}


@pytest.mark.parametrize(("edit", "said"), EDITS.values(), ids=EDITS)
def test_an_edited_page_fails_even_with_its_digests_updated(built, verify, edit, said):
    done = verify(forged_html(built.page, edit))
    assert done.status == 1
    assert said in done.out
    assert re.search(r"line \d+", done.out)


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (lambda data: fit_in(data).update(m=12.5), "power.life_on_stress.m: the report has 12.5, and the data give"),
        (lambda data: fit_in(data).pop("m"), "power.life_on_stress.m: not in the report"),
        (lambda data: study_in(data)["series"][0]["specimens"][0].update(cycles=92200), "give “92\u00a0200”"),
        (lambda data: study_in(data)["report"].update(status="final"), "“DRAFT” is added"),
    ],
)
def test_edited_embedded_data_fail(built, verify, edit, said):
    done = verify(forged_html(built.page, edit_data=edit))
    assert done.status == 1
    assert said in done.out


@pytest.mark.parametrize("claim", [{"custom_templates": True}, {"fatigue_report": "0.0.1"}], ids=str)
def test_a_claim_of_other_templates_or_another_version_hides_no_edit(built, verify, claim):
    claimed = forged_html(built.page, edit_data=claiming(**claim))
    honest = verify(claimed)
    assert (honest.status, "VERIFIED ONLY IN PART" in honest.out.splitlines()[0]) == (0, True)
    assert "NOT CHECKED: the pages in full" in honest.out
    assert "do not match the digest" in verify(claimed.replace("</style>", ".mark { display: none }</style>")).out
    number = verify(forged_html(claimed, replacing("98\u00a0300", "99\u00a0300")))
    assert (number.status, "shows “99\u00a0300”" in number.out) == (1, True)
    assert verify(forged_html(claimed, replacing(">conforms<", ">cannot be decided<"))).status == 1
    assert "“DRAFT” is nowhere" in verify(forged_html(claimed, EDITS["draft mark"][0])).out
    reworded = forged_html(claimed, lambda page: re.sub(rf"{re.escape(M[:-1])}\d*", "about 15", page))
    assert f"“m = {M[:-1]}" in verify(reworded).out


def test_a_report_with_custom_templates_is_verified_in_part_and_strict_refuses_that(cli, tmp_path):
    (tmp_path / "own" / "sections").mkdir(parents=True)
    (tmp_path / "own" / "sections" / "items.html").write_text("<p>Our own words, in room 214</p>")
    fatigue_report.build(write_spec(tmp_path), tmp_path, languages="uk", formats="html", templates=tmp_path / "own")
    done = cli("verify", tmp_path / "spec.uk.html")
    assert (done.status, "made with custom templates" in done.out, "Our own words" in done.out) == (0, True, True)
    assert cli("verify", tmp_path / "spec.uk.html", "--strict").status == 1


def test_a_figure_from_another_matplotlib_is_left_unchecked_but_the_styles_are_not(built, verify):
    claim = claiming(matplotlib="3.0.0")
    done = verify(forged_html(built.page, moved_marker, claim))
    assert (done.status, "ONLY IN PART" in done.out, "matplotlib 3.0.0" in done.out) == (0, True, True)
    assert verify(forged_html(built.page, replacing("</style>", "b { opacity: 0 }</style>"), claim)).status == 1


def test_results_that_a_later_version_adds_are_no_mismatch(built, verify):
    def earlier(data):
        claiming(fatigue_report="0.0.1")(data)
        del fit_in(data)["r2"]

    done = verify(forged_html(built.page, edit_data=earlier))
    assert (done.status, "also computes results that version 0.0.1 did not" in done.out) == (0, True)


def test_a_result_that_a_later_version_corrects_is_told_apart_from_tampering(built, verify):
    def earlier(data):
        claiming(fatigue_report="0.0.1")(data)
        fit_in(data)["m"] = 12.34

    done = verify(forged_html(built.page, replacing(M, "12.34", -1), earlier))
    assert (done.status, "FAILED" in done.out) == (1, False)
    assert "may have corrected a result" in done.out
    assert "m: the report has 12.34" in done.out


def test_another_machines_arithmetic_is_allowed_for(built, verify):
    def elsewhere(data):
        fit_in(data)["m"] *= 1 + 1e-9

    def redrawn(page):
        page = re.sub(r"(?<=\nL )(\d+\.\d{5})\d", r"\g<1>7", page)
        return re.sub(r"(figure-0?1-p)([0-9a-f])([0-9a-f]{9})", r"\1\3\2", page)

    done = verify(forged_html(built.page, redrawn, elsewhere), "--strict")
    assert (done.status, "every word and number agrees" in done.out) == (0, True)


def test_a_last_digit_may_differ_only_where_a_result_lies_on_the_boundary_of_rounding(cli, verify, tmp_path):
    fatigue_report.build(write_spec(tmp_path, limit=250.5000001), tmp_path, languages="en", formats="html")
    page = (tmp_path / "spec.en.html").read_text()
    lower = replacing("251\u00a0MPa", "250\u00a0MPa")

    def elsewhere(data):
        data["studies"][0]["results"]["series"][0]["endurance_limit"]["value"] = 250.4999999

    done = verify(forged_html(page, lower, elsewhere), "--strict")
    assert (done.status, "boundary of rounding" in done.out) == (0, True)
    assert verify(forged_html(page, lower)).status == 1


@pytest.mark.parametrize(("shown", "expected"), [("300", "400"), ("349.8", "350.2"), ("14.45", "14.44")])
def test_a_result_nudged_by_a_forger_excuses_no_other_number(shown, expected):
    found = ResultDifferences()
    found.compare([350.0001, 14.441], [349.9999, 14.44100001], "")
    assert len(found.close) == 2
    assert not found.rounds_apart(Decimal(shown), Decimal(expected))


def test_the_attached_table_of_a_long_series_is_checked(verify, tmp_path):
    spec = write_spec(tmp_path)
    (tmp_path / "table.csv").write_text(TABLE + TABLE.partition("\n")[2] * 60)
    fatigue_report.build(spec, tmp_path, languages="en", formats="html")
    page = (tmp_path / "spec.en.html").read_text()
    table = re.search(r"data:text/csv;base64,([^\"]+)", page)[1]
    edited = base64.b64encode(base64.b64decode(table).replace(b"72200", b"92200", 1)).decode()
    assert len(study_in(data_in(page))["series"][0]["specimens"]) == 366
    assert verify(forged_html(page, replacing(table, edited))).status == 1


def test_the_verdict_is_worded_in_ukrainian(built, verify):
    done = verify(forged_html(built.page, EDITS["last digit"][0]), "--messages", "uk")
    assert "ПЕРЕВІРКУ НЕ ПРОЙДЕНО" in done.out
    assert f"на сторінці «{NEXT_M}», а за даними «{M}»" in done.out
