"""Pages are filled, and filling them loses, repeats and misplaces nothing. Read back from the written PDF."""

import base64
import io
import random
import re
from functools import cache
from types import SimpleNamespace

import pypdf
import pytest

from fatigue_report.building import document_of
from fatigue_report.report.document import Renderer
from fatigue_report.report.formats import fitting, pdf
from fatigue_report.report.words import Words
from tests.pages import analysed, in_form

MM = 72 / 25.4
STYLE = """<style>@page { size: A4; margin: 21mm 16mm 19mm 22mm } body { margin: 0; font: 10pt/13pt serif }
img { display: block; max-width: 100% } figure { margin: 4mm 0; break-inside: avoid } p, .table { margin: 4mm 0 }
h2 { break-after: avoid } .summary { break-after: page } .signatures { break-before: avoid } td { height: 5mm }
nav a { display: block } nav a::after { content: " on " target-counter(attr(href), page) }</style>"""


def figure(name, height):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="172mm" height="{height}mm"/>'
    url = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
    return f'<figure><img src="{url}" alt="a"><figcaption>{name}</figcaption></figure>'


def text(name, height):
    return f'<p style="height: {height}mm; break-inside: avoid">{name}</p>'


def document(*blocks):
    return f'<!DOCTYPE html>{STYLE}<body><main><div class="summary">first</div>{"".join(blocks)}</main></body>'


def read(data):
    """Each page's lines from its top, as (text, mm above the bottom margin), less the running header and footer."""
    every = []
    for page in pypdf.PdfReader(io.BytesIO(data)).pages:
        lines = []

        def visit(words, frame, matrix, *_, lines=lines):
            height = (frame[3] * matrix[5] + frame[5]) / MM - 19
            lines += [(words.strip(), height)] if words.strip() and 0 < height < 263 else []

        page.extract_text(visitor_text=visit)
        every.append(sorted(lines, key=lambda line: -line[1]))
    return every


def set_by_us(html):
    return [[words for words, _ in page] for page in read(pdf._lay_out(html).write_pdf())]


def test_a_figure_that_just_fails_to_fit_is_made_smaller(pango):
    html = document(text("a", 170), figure("fig", 85), text("b", 200))
    assert set_by_us(html)[1:] == [["a", "fig"], ["b"]]


def test_a_figure_that_is_far_from_fitting_lets_the_text_of_its_section_pass(pango):
    html = document(text("a", 180), figure("fig", 110), text("b", 55), "<h2>next</h2>", text("c", 100))
    assert set_by_us(html)[1:] == [["a", "b"], ["fig", "next", "c"]]


@pytest.mark.parametrize("barrier", ["<h2>end</h2>", '<p class="signatures">end</p>'])
def test_a_figure_passes_neither_a_heading_nor_the_signatures(pango, barrier):
    html = document(text("a", 180), figure("fig", 110), barrier, text("b", 20), "<h2>next</h2>", text("c", 60))
    assert set_by_us(html)[2][:2] == ["fig", "end"]


def test_a_figure_that_runs_over_several_pages_stays_whole(pango):
    panels = f'<figure style="break-inside: auto">{"".join(text(f"panel{at}", 150) for at in range(4))}</figure>'
    every = set_by_us(document(panels, text("a", 20), text("b", 20), "<h2>next</h2>", text("c", 200)))
    assert [line for page in every[1:] for line in page] == [*(f"panel{at}" for at in range(4)), "a", "b", "next", "c"]


def test_a_short_last_page_is_drawn_in(pango):
    assert set_by_us(document(figure("fig", 120), text("a", 110), text("b", 20)))[1:] == [["fig", "a", "b"]]


def test_other_users_of_weasyprint_keep_its_own_layout(pango):
    import weasyprint

    html = document(figure("fig", 120), text("a", 110), text("b", 20))
    assert (len(set_by_us(html)), len(weasyprint.HTML(string=html).render().pages)) == (2, 3)


def test_a_house_page_without_a_main_element_is_still_set(pango):
    assert set_by_us(f"{STYLE}{text('a', 200)}{text('b', 200)}") == [["a"], ["b"]]


@pytest.mark.parametrize(
    "house",
    [
        "main { columns: 2 }",
        "main { display: flex; flex-direction: column }",
        "figure { float: left }",
        "p { margin: calc(1% + 2mm) auto }",
        "main { border: 2mm solid; padding: 5mm }",
        "@page { size: A5 landscape }",
    ],
)
def test_a_house_style_loses_nothing(pango, house):
    blocks = [figure(f"n{at}", 60 + 5 * at) if at % 3 == 1 else text(f"n{at}", 40 + 4 * at) for at in range(12)]
    html = document(*blocks, "loose words").replace("</style>", f"{house}</style>")
    pages = pypdf.PdfReader(io.BytesIO(pdf._lay_out(html).write_pdf())).pages
    shown = re.findall(r"n\d+|loose", " ".join(page.extract_text() for page in pages))
    assert sorted(shown) == sorted([*(f"n{at}" for at in range(12)), "loose"])


@pytest.mark.parametrize("seed", range(6))
def test_nothing_is_lost_or_leaves_its_section_and_the_contents_stay_true(pango, seed):
    rng, blocks, sections = random.Random(seed), [], {}
    for section in range(7):
        blocks.append(f'<h2 id="s{section}">head{section}</h2>')
        for part in range(rng.randint(1, 4)):
            name, kind = f"{section}x{part}", rng.choice(["text", "figure", "table"])
            names = [f"{kind}{name}r{row}" for row in range(rng.randint(3, 12) if kind == "table" else 1)]
            rows = "".join(f"<tr><td>{one}</td></tr>" for one in names)
            table = f'<div class="table"><table>{rows}</table></div>'
            made = {"text": text(names[0], rng.randint(8, 50)), "figure": figure(names[0], rng.randint(55, 95))}
            blocks.append(made.get(kind, table))
            sections |= dict.fromkeys(names, f"head{section}")
    contents = "".join(f'<a href="#s{section}">to{section}</a>' for section in range(7))
    every = set_by_us(document(f"<nav>{contents}</nav>", *blocks))
    shown = re.findall(r"(?:head|text|figure|table)\w+", " ".join(line for page in every for line in page))
    for kind in ("text|table", "figure"):
        assert [one for one in shown if re.match(kind, one)] == [one for one in sections if re.match(kind, one)]
    for place, name in enumerate(shown):
        assert next(one for one in shown[place::-1] if one.startswith("head")) == sections.get(name, name)
    assert re.findall(r"to\d\s+on\s+(\d+)", " ".join(every[1])) == [
        str(next(number for number, page in enumerate(every, 1) if f"head{section}" in page)) for section in range(7)
    ]


@pytest.mark.parametrize("needed", [120, 180, 195, 215, 235])
def test_page_one_is_not_set_tight_with_room_to_spare_under_its_figure(needed):
    """Of 257 mm the answer takes so many, and 25 fewer at each step of tightness. The figure has 96 at its most."""
    renderer = SimpleNamespace(
        words=Words(("uk",)), markup=lambda _, room: str(257 - needed + 25 * room.tightness - 96 * room.share) + ";"
    )
    room = fitting.largest_room(renderer, lambda summary: float(summary.partition(";")[0]) * MM)
    left = 257 - needed + 25 * room.tightness - 96 * room.share
    assert left >= 0
    assert left < 3 or (room.share, room.tightness) == (1, 0)
    assert fitting.noted(str(room)) == room


@cache
def report(name, edition):
    return pdf.write_pdf(Renderer(document_of(in_form(analysed(name), "full")), edition)).data


@pytest.mark.parametrize(("name", "edition", "count"), [("steel-30khgsa", "uk", 6), ("simulated-part", "uk+en", 7)])
def test_no_page_of_a_report_is_left_a_fifth_blank_but_that_of_the_signatures(pango, name, edition, count):
    every = read(report(name, edition))
    running_on = [page for page in every[:-1] if not any("Підписи" in words for words, _ in page)]
    assert max(page[-1][1] for page in running_on) < 257 / 5
    assert len(running_on) + 2 == len(every) <= count


def test_the_contents_of_a_report_give_the_pages_of_its_headings(pango):
    every = [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(report("steel-30khgsa", "uk"))).pages]
    entry = re.compile(r"^\w\s*(\w[\w’ ]+?)\s*\.{3,}\s*(\d+)$", flags=re.MULTILINE)
    listed = entry.findall(every[1])
    assert len(listed) == 9
    assert all(int(page) > 1 and title in entry.sub("", every[int(page) - 1]) for title, page in listed)
