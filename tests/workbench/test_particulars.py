import io
import re
import shutil

import pytest

from fatigue_report import load
from fatigue_report.analysis.results import analyze_study
from fatigue_report.building import document_of
from fatigue_report.report.document import Renderer
from fatigue_report.workbench import preview
from fatigue_report.workbench.form import offered
from fatigue_report.workbench.schema import field_at, shown, spec_fields, typed
from fatigue_report.workbench.spec_file import steps_of
from tests.published import INPUTS
from tests.verification.samples import picture
from tests.workbench.client import LOG, text_of

FORM = "particulars/log.toml"


def test_every_key_and_choice_on_offer_has_its_label():
    """The catalogues' own test holds that each message is in both languages."""
    fields = list(offered(spec_fields()))
    assert {"form", "accreditation", "equipment", "slope", "detail_category", "spectrum"} <= {one.key for one in fields}
    assert {f"{one.within}.{one.key}" for one in fields if not one.label} == set()
    assert {f"{one.key}.{choice}" for one in fields for choice in one.choices if not one.choice_label(choice)} == set()


@pytest.mark.parametrize(
    ("key", "boxes", "value"),
    [
        ("report.number", ["007"], "007"),
        ("report.customer", ["Завод", ""], "Завод"),
        ("report.customer", ["Завод", "Works"], {"uk": "Завод", "en": "Works"}),
        ("report.customer", ["", "Works"], {"en": "Works"}),
        ("report.simulated", ["true"], True),
        ("conditions.loading", ["кручення", ""], "torsion"),
        ("conditions.stress_ratio", ["-1"], -1),
        ("conditions.temperature", ["20 ± 2"], "20 ± 2"),
        ("series[1].item.kt", ["2.5"], 2.5),
        ("series[1].test_base", ["10.000"], "10.000"),
        ("series[1].ramp[1].fracture_stress", ["299,2; 304.5"], ["299,2", 304.5]),
        ("analysis.detail_category", ["tolerance"], "tolerance"),
    ],
)
def test_what_is_typed_is_written_and_shown_again_as_it_was(key, boxes, value):
    field = field_at(steps_of(key))
    assert typed(field, boxes, "uk") == value
    assert shown(field, value, "uk") == boxes


@pytest.mark.parametrize("name", ["papers-compared.toml", "simulated-accelerated.toml", "simulated-staircase.toml"])
def test_an_existing_spec_opens_at_every_step_and_is_left_as_it_was(bench, name):
    shutil.copytree(INPUTS, bench.folder, dirs_exist_ok=True)
    assert [bench.fetch(f"{step}/{name}?folds").status_code for step in ("log", "particulars", "issue")] == [200] * 3
    assert (bench.folder / name).read_bytes() == (INPUTS / name).read_bytes()


def test_the_form_says_what_is_lacking_and_what_is_wrong_beside_the_field(bench):
    bench.drop("log.csv", LOG)
    page = bench.get(FORM)
    assert "Date of issue" in text_of(page["lacking"])
    assert all(page[link.get("href").partition("#")[2]] is not None for link in page["lacking"].iter("a"))
    page.type("report-date", "31.02.2026")
    assert "is not a date" in text_of(bench.get(FORM)["report-date"])
    bench.get(FORM).type("report-date", "18.12.2026")
    assert "Date of issue" not in text_of(bench.get(FORM)["lacking"])


def test_a_key_that_the_form_lacks_is_named_and_can_be_removed(bench):
    bench.write("log.csv", LOG)
    bench.write("log.toml", '[report]\ncustomr = "A"\n[[series]]\nspecimens = "log.csv"\n')
    bench.get(FORM).press("Remove", "lacking")
    assert bench.fetch("preview/log.toml").status_code == 200


def test_two_tabs_share_a_spec_but_never_overwrite_each_other(bench):
    bench.drop("log.csv", LOG)
    first, second = bench.get(FORM), bench.get(FORM)
    assert first.type("report-customer", "First").status_code == 200
    assert second.type("report-customer", "Second").status_code == 409
    assert second.type("report-place", "Here").status_code == 200
    assert bench.spec()["report"] == {"form": "protocol", "customer": "First", "place": "Here"}


def test_the_laboratory_and_its_machines_are_remembered(bench):
    bench.drop("log.csv", LOG)
    typed_in = {
        "laboratory-name": "Laboratory",
        "laboratory-signatories-1-role": "approved",
        "laboratory-signatories-1-name": "Name",
        "conditions-machine": "Machine 1",
        "conditions-equipment-1-name": "Load cell",
    }
    page = bench.get(FORM)
    for key, text in typed_in.items():
        page.type(key, text)
    page.submit(page["laboratory-logo-file"].find(".//form"), file=(io.BytesIO(picture()), "logo.png"))
    bench.post("example")
    bench.drop("next.csv", LOG)
    assert bench.spec("next.toml")["laboratory"] == bench.spec()["laboratory"]
    page = bench.get("particulars/next.toml")
    assert [one.get("value") for one in page["conditions-machine"].iter("option")] == ["Machine 1"]
    page.press("Load cell")
    study = load(bench.folder / "next.toml")
    assert (study.series[0].conditions.equipment[0].name, study.laboratory.logo.name) == ("Load cell", "logo.png")


def test_a_laboratorys_own_file_is_edited_where_it_is(bench):
    bench.write("log.csv", LOG)
    bench.write("lab.toml", 'name = "Old"  # shared\n')
    bench.write("log.toml", 'laboratory = "lab.toml"\n[[series]]\nspecimens = "log.csv"\n')
    bench.get(FORM).type("laboratory-name", "New")
    assert (bench.folder / "lab.toml").read_text() == 'name = "New"  # shared\n'


def test_a_weld_and_a_spectrum_can_be_described(bench):
    bench.drop("log.csv", LOG.replace("amplitude", "range"))
    typed_in = {
        "analysis-slope": "3",
        "analysis-detail_category": "prediction",
        "series-1-requirements-1-kind": "detail_category",
        "series-1-requirements-1-stress": "71",
        "series-1-spectrum-1-blocks-1-stress": "320",
        "series-1-spectrum-1-blocks-1-cycles": "1000",
    }
    page = bench.get(f"{FORM}?folds")
    for key, text in typed_in.items():
        page.type(key, text)
    (found,) = analyze_study(load(bench.folder / "log.toml")).to_dict()["series"]
    assert {"fixed_slope", "detail_category", "spectra", "verdicts"} <= found.keys()


def test_the_preview_is_the_report_though_a_particular_recomputes_nothing(bench, monkeypatch):
    bench.post("example")
    bench.fetch("preview/example.toml")
    form = bench.get("particulars/example.toml")
    edits = ("report-customer", "series-1-material", "series-1-item-heat", "conditions-machine")
    with monkeypatch.context() as patch:
        patch.setattr(preview, "analyze_series", None)
        patch.setattr(preview.drawing, "draw", None)
        for key in edits:
            form.type(key, f"New {key}")
        page = bench.fetch("preview/example.toml").text
    assert len(set(re.findall(r"New [\w-]+", page))) == len(edits)
    assert page == Renderer(document_of(analyze_study(load(bench.folder / "example.toml"))), "en").markup()
