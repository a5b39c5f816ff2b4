"""The whole Word file: its pages, running header and properties, with the same bytes from the same input."""

import io
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import docx
from docx.document import Document as Package
from docx.oxml.ns import qn
from docx.shared import Pt

from fatigue_report.report.document import Document, Renderer
from fatigue_report.report.formats import fitting
from fatigue_report.report.formats.carrying import moment_of
from fatigue_report.report.formats.word.blocks import Block, height
from fatigue_report.report.formats.word.cascade import Node, Sheet, points
from fatigue_report.report.formats.word.flow import blocks_of, settled
from fatigue_report.report.formats.word.inline import Setting, look_of, paragraph_of
from fatigue_report.report.formats.word.pictures import Pictures
from fatigue_report.report.formats.word.writing import Writer, add
from fatigue_report.report.words import Edition

_PAPER = {"a4": "210mm 297mm", "a5": "148mm 210mm", "a3": "297mm 420mm", "letter": "8.5in 11in"}
# From the paper's edge to the header and the footer; and what page 1 keeps in hand, since its height is an estimate.
_EDGE, _IN_HAND = 28, 20
_UNDER_THE_HEADER = "4mm"
_OF_THE_TEMPLATE = ("thumbnail", "customXml", "stylesWithEffects", "numbering", "webSettings")
_WORD_2013 = {"name": "compatibilityMode", "uri": "http://schemas.microsoft.com/office/word", "val": 15}


class _Pages:
    """The markup, parsed and measured."""

    def __init__(self, markup: str, pictures: Pictures, language: str) -> None:
        self.sheet = Sheet(markup)
        self.first, self.other = self.sheet.page(":first"), self.sheet.page()
        named = [_PAPER.get(part, part) for part in self.other.style["size"].lower().split()]
        sides = [side for part in " ".join(named).split() if (side := points(part, 0))]
        sides = sides or [points(part, 0) for part in _PAPER["a4"].split()]
        self.width, self.height = (sides[-1], sides[0]) if "landscape" in named else (sides[0], sides[-1])
        margin = self.other.style.length
        self.setting = Setting(pictures.of, self.width - margin("margin-left") - margin("margin-right"), language)
        self.body = settled(blocks_of(self.sheet.root, self.setting))

    def spare(self) -> float:
        """What the body would leave of page 1."""
        margins = self.first.style.length("margin-top") + self.first.style.length("margin-bottom")
        return self.height - margins - _IN_HAND - height(self.body, self.setting.width)

    def running(self, page: Node, edge: str, note: str = "") -> list[Block]:
        """The margin boxes along the top or the bottom, side by side."""
        setting, boxes = (
            replace(self.setting, role="Header" if edge == "top" else "Footer"),
            {one.tag: one for one in page.elements},
        )
        cells: list[Node | str] = [
            replace(box, style=page.style.within({"text-align": place, **box.style.values, "display": "table-cell"}))
            for place in ("left", "center", "right")
            if (box := boxes.get(f"{edge}-{place}")) and box.children
        ]
        table = {"display": "table", "margin-bottom": _UNDER_THE_HEADER if edge == "top" else ""}
        blocks = blocks_of(Node("div", page.style.within(table), cells), setting)
        return [*([paragraph_of([note], page.style, setting)] if note else []), *blocks]


def _lay_out_section(package: Package, pages: _Pages) -> None:
    section, margin = package.sections[0], pages.other.style.length
    section.page_width, section.page_height = Pt(pages.width), Pt(pages.height)
    section.left_margin, section.right_margin = Pt(margin("margin-left")), Pt(margin("margin-right"))
    # A section has one top margin. It is that of page 1, and the header pushes the other pages down.
    section.top_margin, section.bottom_margin = Pt(pages.first.style.length("margin-top")), Pt(margin("margin-bottom"))
    section.header_distance = section.footer_distance = Pt(_EDGE)
    section.different_first_page_header_footer = True


def _describe(package: Package, renderer: Renderer, title: str) -> None:
    document, properties = renderer.document, package.core_properties
    author = renderer.words.lines(document.laboratory.name)[0] if document.laboratory.name else ""
    properties.title, properties.author, properties.last_modified_by = title[:255], author[:255], "fatigue-report"
    properties.created = properties.modified = moment_of(renderer)
    properties.comments, properties.language = renderer.words.plain("output.editable"), renderer.words.language
    properties.content_status = document.report.status
    properties.identifier = document.embedded.identity if document.embedded else ""


def _settle(package: Package, *, has_contents: bool) -> None:
    """Leaves out what python-docx's empty document brings along."""
    for holder in (package.part, package.part.package):
        for name in [name for name, link in holder.rels.items() if link.reltype.endswith(_OF_THE_TEMPLATE)]:
            del holder.rels[name]
    (settings := package.settings.element).clear()
    if has_contents:
        # Only Word knows on which pages its headings fall.
        add(settings, "updateFields", True)
    add(settings, "compat", {"compatSetting": _WORD_2013})


def _without_clock(package: Package) -> bytes:
    package.save(saved := io.BytesIO())
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(written := io.BytesIO(), "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return written.getvalue()


def write_docx(document: Document, edition: Edition, templates: Path | None) -> bytes:
    language = edition.partition("+")[0]
    pictures = Pictures(language)
    renderer = Renderer(document, edition, templates, pictures.draw)
    room = fitting.largest_room(renderer, lambda summary: _Pages(summary, pictures, language).spare())
    pages, package = _Pages(renderer.markup("pdf", room), pictures, language), docx.Document()
    _lay_out_section(package, pages)
    section, note = package.sections[0], renderer.words.plain("output.editable")
    stories: list[tuple[Any, list[Block]]] = [
        (section.first_page_header, pages.running(pages.first, "top")),
        (section.first_page_footer, pages.running(pages.first, "bottom", note)),
        (section.header, pages.running(pages.other, "top")),
        (section.footer, pages.running(pages.other, "bottom", note)),
    ]
    for story, _ in stories:
        story.is_linked_to_previous = False
    writer = Writer(
        package, [pages.body, *(blocks for _, blocks in stories)], look_of(pages.sheet.root.style, language)
    )
    for story, blocks in stories:
        story.part.element.clear()
        writer.write(story.part.element, story.part, blocks)
    body = package.element.body
    writer.write(body, package.part, pages.body)
    body.append(body.find(qn("w:sectPr")))
    _describe(package, renderer, pages.sheet.title)
    _settle(package, has_contents=bool(writer.targets))
    return _without_clock(package)
