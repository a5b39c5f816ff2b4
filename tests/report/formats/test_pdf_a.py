"""Those rules of PDF/A-3u that a PDF reader can check. It is no validation, which takes a program such as veraPDF."""

import io
import re

import pypdf
import pytest
from PIL import Image
from pypdf.generic import DictionaryObject, IndirectObject

import fatigue_report
from tests.verification.samples import write_spec

PICTURES = {"logo.png": ("RGBA", (0, 0, 128, 100)), "cmyk.jpg": ("CMYK", (0, 255, 255, 0)), "grey.jpg": ("L", 90)}


@pytest.fixture(scope="module")
def reader(pango, tmp_path_factory):
    folder = tmp_path_factory.mktemp("pdf-a")
    for name, (mode, colour) in PICTURES.items():
        Image.new(mode, (60, 40), colour).save(folder / name)
    spec = write_spec(folder, report='[laboratory]\nlogo = "logo.png"', series='photographs = ["cmyk.jpg", "grey.jpg"]')
    return pypdf.PdfReader(fatigue_report.build(spec, folder, languages="uk", formats="pdf")[0])


@pytest.fixture(scope="module")
def objects(reader):
    every = (IndirectObject(number, 0, reader).get_object() for number in range(1, reader.trailer["/Size"] - 1))
    return [one for one in every if isinstance(one, DictionaryObject)]


def having(objects, key, value):
    found = [one for one in objects if one.get(key) == value]
    assert found
    return found


def test_no_image_asks_for_smoothing_or_has_a_stand_in(objects):
    images = having(objects, "/Subtype", "/Image")
    assert len(images) == len(PICTURES) + 1  # The logo's transparency is an image too.
    assert [image["/Interpolate"].value for image in images] == [False] * len(images)
    assert not any(key in image for image in images for key in ("/Alternates", "/OPI"))


def test_all_colours_are_those_of_the_output_intent(reader, objects):
    (intent,) = reader.root_object["/OutputIntents"]
    assert intent["/S"] == "/GTS_PDFA1"
    assert intent["/DestOutputProfile"].get_data()[16:20] == b"RGB "
    assert {image["/ColorSpace"] for image in having(objects, "/Subtype", "/Image")} == {"/DeviceRGB", "/DeviceGray"}
    operators = {operator for page in reader.pages for _, operator in page.get_contents().operations}
    assert operators.isdisjoint({b"k", b"K"})


def test_a_cmyk_photograph_keeps_its_colour(objects):
    (red,) = [one for one in having(objects, "/Filter", "/DCTDecode") if one["/ColorSpace"] == "/DeviceRGB"]
    assert Image.open(io.BytesIO(red.get_data())).getpixel((30, 20)) == pytest.approx((255, 0, 0), abs=3)


def test_every_font_is_embedded_and_names_its_letters(objects):
    assert all("/FontFile2" in one for one in having(objects, "/Type", "/FontDescriptor"))
    for font in having(objects, "/Subtype", "/Type0"):
        letters = re.findall(rb"> <(\w*)>", font["/ToUnicode"].get_data().partition(b"endcodespacerange")[2])
        assert letters
        assert {b"", b"0000", b"feff", b"fffe"}.isdisjoint(letters)


def test_each_attachment_says_what_it_is_and_belongs_to_the_document(reader, objects):
    associated = [one.get_object() for one in reader.root_object["/AF"]]
    for file in having(objects, "/Type", "/Filespec"):
        assert {"/F", "/UF", "/AFRelationship"} <= file.keys()
        assert re.fullmatch(r"/[-\w+.]+/[-\w+.]+", file["/EF"]["/F"]["/Subtype"])
        assert file in associated


def test_the_file_declares_itself_and_holds_nothing_active(reader, objects):
    metadata = reader.root_object["/Metadata"].get_data().decode()
    assert re.search(r"pdfaid:part\W+3", metadata)
    assert re.search(r"pdfaid:conformance\W+U", metadata)
    assert "/StructTreeRoot" in reader.root_object
    assert "/ID" in reader.trailer
    assert not reader.is_encrypted
    assert not any(key in one for one in objects for key in ("/JS", "/AA", "/OpenAction"))
    assert all(one.get_object()["/F"] == 4 for page in reader.pages for one in page.get("/Annots", ()))
