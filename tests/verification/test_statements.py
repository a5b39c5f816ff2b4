"""An edited verdict, headline value or specimen is found from the text alone, whatever the report claims."""

import json
import random
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest

import fatigue_report
from fatigue_report.building import publication_of
from fatigue_report.report.formats.order import Order
from fatigue_report.verification import html_text, pdf_pages
from fatigue_report.verification.opening import open_report
from fatigue_report.verification.statements import lexicon, misstatements
from tests.test_released import ARCHIVES, unpacked
from tests.verification.samples import TABLE, claiming, forged_html, forged_pdf, replacing, retyping, write_spec

REQUIREMENTS = """requirements = [
  { kind = "life", stress = 285, cycles = 1e3, rule = "estimate", reference = "Clause 12, under which it conforms" },
  { kind = "life", stress = 285, cycles = 5e5, rule = "estimate" },
]"""
SERIES = '[[series]]\nmaterial = "Steel {0}"\nendurance_limit = 24{0}\nspecimens = "{0}.csv"\n'
DOCUMENTS = {
    "protocol": ('form = "protocol"', 1, "uk+en"),
    "full": ("", 1, "uk"),
    "protocol of many": ('form = "protocol"', 3, "en"),
    "comparison": ("comparison = true", 3, "en"),
}


def elsewhere(custom=False):
    def edit(data):
        claiming(fatigue_report="9.9", **({"custom_templates": True} if custom else {}))(data)
        data["templates"] = "0" * 64

    return edit


@cache
def _read(path):
    report = open_report(path)
    return report.carried, pdf_pages.runs_of(report.pdf) if report.pdf else html_text.runs_of(report.page)


@pytest.fixture(scope="module")
def documents(tmp_path_factory):
    folder, paths = tmp_path_factory.mktemp("documents"), {}
    for number in range(1, 4):
        lives = re.sub(r",(\d+)", lambda life, number=number: f",{int(life[1]) * number + 100}", TABLE)
        (folder / f"{number}.csv").write_text(lives)
    for name, (report, count, edition) in DOCUMENTS.items():
        series = "".join(f"{SERIES.format(number)}{REQUIREMENTS}\n" for number in range(1, count + 1))
        (spec := folder / "spec.toml").write_text(f'[report]\nsections = []\nremarks = "conforms"\n{report}\n{series}')
        files = publication_of(fatigue_report.analyze(spec)._found, Order((edition,), ("html",))).files
        paths[name] = folder / f"{name}.html"
        paths[name].write_bytes(files[f"spec.{edition}.html"])
    for packed in ARCHIVES:
        for path in unpacked(packed, folder / packed.parent.name).glob("records/*/*"):
            if path.suffix in (".html", ".pdf"):
                paths[f"{packed.parent.name}/{path.name}"] = path
    return paths


RELEASED = ["format-1/example-final.uk.html", "format-1/example-final.uk.pdf"]
REPORTS = ["protocol", "full", "protocol of many", *RELEASED]


def caught(path, place, text, custom):
    carried, runs = _read(path)
    edited = [*runs[:place], replace(runs[place], text=text), *runs[place + 1 :]]
    claimed = replace(carried, custom_templates=custom)
    return any(misstatements(claimed, edited, path.suffix[1:]))


def places_of(path, *wordings):
    return [place for place, run in enumerate(_read(path)[1]) if run.text.strip().split(" / ")[0] in wordings]


def other_number(text, rng):
    """With its second digit changed."""
    found = re.search(r"(?<=[0-9])[0-9]|(?<=[0-9][.,])[0-9]", text)
    return text[: found.start()] + rng.choice([one for one in "123456789" if one != found[0]]) + text[found.end() :]


def test_todays_wording_is_kept_for_later_versions():
    assert lexicon.known() == json.loads(lexicon.RELEASED.read_bytes()), "run tools/keep_wording.py"


def test_an_honest_page_states_nothing_amiss(documents):
    assert {name: list(misstatements(*_read(path), path.suffix[1:])) for name, path in documents.items()} == {
        name: [] for name in documents
    }


@pytest.mark.parametrize("name", REPORTS)
def test_any_one_verdict_that_is_changed_or_reworded_is_caught(documents, name):
    path = documents[name]
    places = places_of(path, "не відповідає", "does not conform")
    assert len(places) >= 2
    for place in places:
        for custom, text in enumerate(("conforms fully", "відповідає", "passed")):
            assert caught(path, place, text, bool(custom)), (place, text)


@pytest.mark.parametrize("name", REPORTS)
def test_a_specimens_stress_life_or_outcome_that_is_changed_is_caught(documents, name):
    path, rng = documents[name], random.Random(1)
    for place in rng.sample(places_of(path, "failure", "зруйнувався"), 3):
        assert caught(path, place, "run-out", True)
        for cell in (place - 1, place - 2):
            assert caught(path, cell, other_number(_read(path)[1][cell].text, rng), True), cell


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("protocol", r"= 241|^19,\d+$"),
        ("full", r"= 241|^19,\d+$"),
        ("protocol of many", r"\b242$|^19\.\d+$"),
        ("comparison", r"^243$|highest fatigue strength|%$"),
        ("format-1/example-final.uk.html", r"= 295,3|^9,548$|^29,719$"),
        ("format-1/example-final.uk.pdf", r"= 295,3|^9,548$|^29,719$"),
        ("format-1/example-papers.en.html", r"^505\.4$|^274$|\+80\.1"),
    ],
)
def test_a_headline_value_that_is_changed_on_page_one_alone_is_caught(documents, name, values):
    path, rng = documents[name], random.Random(2)
    for value in values.split("|"):
        place, run = next(one for one in enumerate(_read(path)[1]) if re.search(value, one[1].text.strip()))
        start = max(run.text.find("strength"), 0)
        assert caught(path, place, run.text[:start] + other_number(run.text[start:], rng), True), value


def test_a_comparisons_standing_and_lives_are_checked(documents):
    for name, life in (("comparison", "72\u00a0300"), ("format-1/example-papers.en.html", "72\u00a0200")):
        path = documents[name]
        assert caught(path, places_of(path, "stronger", "within scatter")[0], "weaker", True)
        place, run = next(one for one in enumerate(_read(path)[1]) if life in one[1].text)
        assert caught(path, place, run.text.replace(life, "92\u00a0200"), True)


@pytest.mark.parametrize(
    "edit",
    [
        replacing(">does not conform<", ">conforms fully<", -1),
        replacing(">does not conform<", "><span hidden>does not </span>conform<"),
        replacing(">does not conform<", "><!-- does not conform -->passed<"),
        replacing("</style>", '.does_not_conform { font-size: 0 } .does_not_conform::after { content: "met" }</style>'),
        replacing("500\u00a0000", "900\u00a0000"),
    ],
)
def test_the_command_fails_a_forgery_under_any_claim(documents, verify, edit):
    page = documents["protocol"].read_text()
    assert verify(forged_html(page, edit, elsewhere(custom=True))).status == 1


def test_an_honest_report_of_another_build_is_verified_in_part(built, verify):
    def other_build(page):
        page = replacing("Fatigue resistance:", "Resistance to fatigue of")(page)
        return re.sub(r"(survive )\d\.\d\d", r"\g<1>9.87", page)

    done = verify(forged_html(built.page, other_build, lambda data: data.update(templates="0" * 64)))
    assert (done.status, "other templates than these" in done.out) == (0, True)


@pytest.mark.usefixtures("pango")
def test_a_pdf_under_any_claim_hides_no_edited_limit(built, verify):
    assert verify(forged_pdf(built.content, None, elsewhere())).status == 0
    assert verify(forged_pdf(built.content, retyping("250", "280"), elsewhere(custom=True))).status == 1


def test_a_verdict_that_this_version_does_not_give_is_named_and_not_called_a_forgery(built, verify):
    def as_it_was(data):
        elsewhere()(data)
        data["studies"][0]["results"]["series"][0]["verdicts"][0]["decision"] = "does_not_conform"

    done = verify(forged_html(built.page, replacing(">conforms<", ">does not conform<", -1), as_it_was))
    assert (done.status, "FAILED" in done.out) == (1, False)
    assert "the report has “does not conform”, and this version gives “conforms”" in done.out


@pytest.mark.parametrize("key", ["verdicts", "endurance_limit", "headline"])
def test_leaving_a_result_out_of_the_data_does_not_free_the_page(built, verify, key):
    def without(data):
        elsewhere()(data)
        for name in (key, "limit_at_base"):
            data["studies"][0]["results"]["series"][0].pop(name, None)

    assert verify(forged_html(built.page, edit_data=without)).status == 1


def test_custom_templates_may_leave_the_specimens_out_and_word_the_rest_themselves(cli, tmp_path: Path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "report.html").write_text(
        "<body><p>FT-1, DRAFT. In room 214 the curve had m = 19.63 and C = 53.56, and the limit was 250 MPa."
        " The batch conforms to the order.</p></body>"
    )
    fatigue_report.build(write_spec(tmp_path), tmp_path, languages="en", formats="html", templates=tmp_path / "own")
    assert cli("verify", tmp_path / "spec.en.html").status == 0
