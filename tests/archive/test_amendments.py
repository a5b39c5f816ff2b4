"""An amendment shows what it changes, if the report that it replaces is at hand."""

import re

import pytest

import fatigue_report
from fatigue_report.language.messages import write
from fatigue_report.report.changes import Earlier, changes_from
from fatigue_report.report.main_results import Judged, MainResults
from tests.verification.samples import stored, write_spec

AMENDS = 'amends = { number = "FT-1", reason = "A corrected limit" }'
CHANGE = "Endurance limit: was 250 MPa, now 240 MPa."


def text_of(spec, output):
    (path, _) = fatigue_report.build(spec, output, languages="en", formats="html")
    return " ".join(re.sub("<[^>]*>", "", path.read_text().partition("<script")[0]).split())


def test_the_earlier_report_is_found_in_an_archive_and_the_amendment_verifies_without_it(cli, tmp_path):
    stored(tmp_path / "in" / "archive", write_spec(tmp_path / "in"))
    assert CHANGE in text_of(write_spec(tmp_path / "in", "FT-1/A", limit=240, report=AMENDS), tmp_path / "out")
    (tmp_path / "in").rename(tmp_path / ".gone")
    assert cli("verify", tmp_path / "out" / "spec.en.html", "--strict").status == 0


def test_it_is_found_in_the_output_folder_and_outlives_being_overwritten(tmp_path):
    text_of(write_spec(tmp_path / "in"), tmp_path / "out")
    for _ in range(2):
        assert CHANGE in text_of(write_spec(tmp_path / "in", limit=240, report=AMENDS), tmp_path / "out")


def test_without_the_earlier_report_nothing_is_claimed(tmp_path):
    stored(tmp_path / "archive", write_spec(tmp_path, "FT-7"))
    text = text_of(write_spec(tmp_path, "FT-2", limit=240, report=AMENDS), tmp_path / "out")
    assert ("Results that changed" in text, "as they were" in text) == (False, False)


def series(name="a", decision="conforms", **values):
    verdict = Judged(kind="life", stress=300, cycles=1e5, decision=decision)
    usual = {"model": "power", "parameters": {"m": 9.5}, "limit": 295.31, "failures": 6, "verdicts": (verdict,)}
    return MainResults(id=name, label=name, **usual | values)


@pytest.mark.parametrize(
    ("now", "said"),
    [
        ([series("renamed", limit=295.33, parameters={"m": 9.501})], []),
        ([series(limit=295.44)], []),
        ([series(limit=295.64)], ["Endurance limit: was 295 MPa, now 296 MPa."]),
        (
            [series(limit=None, failures=5)],
            ["Endurance limit: was 295 MPa, now not determined.", "Failures: was 6, now 5."],
        ),
        ([series(parameters={"m": 8.1})], ["Parameter m: was 9.50, now 8.10."]),
        (
            [series(decision="does_not_conform")],
            ["Verdict on a life of 10⁵ cycles at 300 MPa: was “conforms”, now “does not conform”."],
        ),
        ([series(verdicts=())], ["No longer required: a life of 10⁵ cycles at 300 MPa (was “conforms”)."]),
        ([series("b"), series("c")], ["The series is new.", "The series is new.", "The series is withdrawn."]),
    ],
)
def test_only_what_a_page_would_show_differently_is_a_change(now, said):
    found = changes_from(Earlier(series=(series(),)), now)
    assert [write(one, "", "en").replace("\u00a0", " ") for each in found for one in each.said] == said
