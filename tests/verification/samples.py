"""A small report, and the ways in which a forger would edit it."""

import io
import json
import re

import pypdf
from pypdf.generic import DecodedStreamObject, NameObject

import fatigue_report
from fatigue_report.archive import adding
from fatigue_report.report import embedded
from fatigue_report.report.formats.order import Order

NO_PAGES = Order((), ())
TABLE = "stress,cycles\n300,72200\n300,98300\n285,206800\n285,299100\n270,523400\n270,850500\n"
SPEC = """
[report]
number = {number}
date = {date}
sections = []
{report}

[[series]]
material = {material}
endurance_limit = {limit}
specimens = "{table}"
requirements = [{{ kind = "life", stress = 285, cycles = 1e4, rule = "estimate" }}]
{series}
"""


def write_spec(folder, number="FT-1", *, name="spec", table="table.csv", material="Steel 45", **parts):
    """`parts` may give `date`, `limit`, and more lines for the `report` and the `series`."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / table).write_text(TABLE)
    parts = {"date": "2026-03-01", "limit": 250, "report": "", "series": ""} | parts
    text = SPEC.format(number=json.dumps(number), material=json.dumps(material), table=table, **parts)
    (folder / f"{name}.toml").write_text(text if number else re.sub(r"number = .*", "", text))
    return folder / f"{name}.toml"


def stored(archive, spec, **particulars):
    """Adds a record that has no pages, which is quick, and gives its folder."""
    study = fatigue_report.load(spec)
    study = study.model_copy(update={"report": study.report.model_copy(update=particulars)})
    return adding.add(archive, study, NO_PAGES).record


def snapshot(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def picture(colour="red", kind="PNG"):
    from PIL import Image

    file = io.BytesIO()
    Image.new("RGB", (24, 16), colour).save(file, kind)
    return file.getvalue()


def data_in(page):
    return json.loads(embedded.ELEMENT.search(page)[3])


def forged_html(page, edit_page=str, edit_data=None):
    """With both digests brought up to date."""
    element = embedded.ELEMENT.search(page)
    data = json.loads(element[3])
    if edit_data:
        edit_data(data)
    text = json.dumps(data).replace("<", "\\u003c")
    page = edit_page(page.replace(element[0], embedded.EMPTY_ELEMENT))
    digests = [embedded.sha256(part.encode()) for part in (page, text)]
    opening = '<script type="application/json" id="fatigue-report-data" data-pages-sha256="{}" data-data-sha256="{}">'
    return page.replace(embedded.EMPTY_ELEMENT, f"{opening.format(*digests)}{text}</script>")


def replacing(old, new, count=1):
    def edit(text):
        assert old in text
        return text.replace(old, new, count)

    return edit


def written(writer):
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def data_stream(writer):
    return writer.root_object["/Names"]["/EmbeddedFiles"]["/Names"][1].get_object()["/EF"]["/F"]


def forged_pdf(content, edit_pdf=None, edit_data=None):
    """With both digests brought up to date."""
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(content))
    if edit_pdf:
        edit_pdf(writer)
    if edit_data:
        data = json.loads(data_stream(writer).get_data())
        edit_data(data)
        data_stream(writer).set_data(json.dumps(data).encode())
    shared = writer.pages[0]["/Resources"]["/XObject"]
    forms = [shared[name] for name in sorted(shared) if shared[name]["/Subtype"] == "/Form"]
    streams = [*(page["/Contents"] for page in writer.pages), *forms]
    digests = {
        f"/{embedded.PDF_PAGES}": embedded.streams_digest(stream.get_data() for stream in streams),
        f"/{embedded.PDF_DATA}": embedded.sha256(data_stream(writer).get_data()),
    }
    writer.add_metadata(digests)
    return written(writer)


def edit_content(writer, edit, page=0):
    stream = DecodedStreamObject()
    stream.set_data(edit(writer.pages[page].get_contents().get_data()))
    writer.pages[page][NameObject("/Contents")] = writer._add_object(stream)


def retyping(old, new):
    """Puts the glyphs of `new` in the place of those of `old`, at its first place on page 1."""

    def edit(writer):
        fonts = writer.pages[0]["/Resources"]["/Font"]
        tables = b"".join(fonts[name]["/ToUnicode"].get_data() for name in fonts if "Italic" not in str(fonts[name]))
        codes = {chr(int(sign, 16)): code for code, sign in re.findall(rb"<(\w{4})> <(\w{4})>", tables)}
        pattern = rb"(?:>-?\d+<)?".join(codes[sign] for sign in old)
        glyphs = b"".join(codes[sign] for sign in new)

        def retype(content):
            assert re.search(pattern, content)
            return re.sub(pattern, glyphs, content, count=1)

        edit_content(writer, retype)

    return edit


def claiming(**claims):
    """Makes the data claim `custom_templates`, or the versions of programs."""

    def edit(data):
        data["custom_templates"] = claims.get("custom_templates", False)
        data["versions"] |= {name.replace("_", "-"): value for name, value in claims.items() if value is not True}

    return edit


def fit_in(data):
    return data["studies"][0]["results"]["series"][0]["fits"]["power"]["life_on_stress"]


def study_in(data):
    return data["studies"][0]["study"]
