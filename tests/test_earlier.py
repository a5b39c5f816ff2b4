import pytest

import fatigue_report
from fatigue_report.study import Series
from tests.pages import specimens, study_of
from tests.verification.samples import snapshot


def study(life, status="final"):
    rows = [(300, life), (270, 4e5), (240, 1.9e6)]
    return study_of(Series(id="a", specimens=specimens(rows)), number="7", status=status, sections=(), form="protocol")


def build(folder, source, formats="html", **options):
    return fatigue_report.build(source, folder, languages="en", formats=formats, **options)


@pytest.mark.parametrize("kind", ["html", "pdf", "docx"])
def test_a_final_report_is_kept_aside_before_other_results_take_its_name(tmp_path, kind, request):
    if kind == "pdf":
        request.getfixturevalue("pango")
    build(tmp_path, study(9e4), kind)
    issued = snapshot(tmp_path)
    with pytest.warns(UserWarning, match=r"kept in .*earlier.study\.1"):
        build(tmp_path, study(8e4, "draft"), kind)
    assert snapshot(tmp_path / "earlier" / "study.1") == issued
    assert (tmp_path / f"study.en.{kind}").read_bytes() != issued[f"study.en.{kind}"]


@pytest.mark.filterwarnings("error")
def test_drafts_and_the_same_report_again_leave_nothing_aside(tmp_path):
    (tmp_path / "study.en.html").write_bytes(b"\xff not a report")
    for source in (study(7e4, "draft"), study(8e4, "draft"), study(9e4), study(9e4)):
        build(tmp_path, source)
    assert not (tmp_path / "earlier").exists()


@pytest.mark.filterwarnings("ignore:A final report")
def test_each_distinct_report_is_kept_once_and_another_form_is_distinct(tmp_path):
    seen = []
    for form in ("protocol", "full", "protocol", "full"):
        seen.append(build(tmp_path, study(9e4), form=form)[0].read_bytes())
    assert seen[0] != seen[1]
    assert [path.read_bytes() for path in sorted(tmp_path.glob("earlier/*/*.html"))] == seen[:2]
