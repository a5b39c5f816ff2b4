"""Blocks as WordprocessingML. Text only ever goes in as the text of a run, so none of it can be a field or a tag."""

import io
import itertools
from collections import Counter
from collections.abc import Mapping
from typing import Any

from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt

from fatigue_report.report.formats.word.blocks import (
    Block,
    Cell,
    Look,
    Paragraph,
    Picture,
    Row,
    Table,
    Text,
    paragraphs,
)
from fatigue_report.report.formats.word.cascade import Border
from fatigue_report.report.formats.word.equations import office_math

_LANGUAGES = {"uk": "uk-UA", "en": "en-GB"}
_OUTLINE = {"Heading 1": 0, "Heading 2": 1}
_BUILT_IN = {"Title", "Heading 1", "Heading 2", "Caption", "Body Text", "List", "Header", "Footer"}
_GAP = "Gap"
_EDGES = ("top", "left", "bottom", "right")

_Properties = dict[str, Any]
"""By element, in the order of the schema: its `val`, or its attributes and, as dictionaries, its children."""


def twips(points: float) -> int:
    return round(20 * points)


def add(parent: Any, tag: str, properties: Any = None) -> Any:
    parent.append(element := OxmlElement(f"w:{tag}"))
    given = properties if isinstance(properties, Mapping) else {"val": properties}
    for name, value in given.items():
        if isinstance(value, Mapping):
            add(element, name, value)
        elif value is not None:
            element.set(qn(f"w:{name}"), str(int(value) if isinstance(value, bool) else value))
    return element


def _describe(parent: Any, tag: str, properties: _Properties, inherited: _Properties | None = None) -> None:
    """Only what differs from the style, so that changing a style changes the document."""
    if own := {name: one for name, one in properties.items() if one is not None and one != (inherited or {}).get(name)}:
        holder = add(parent, tag)
        for name, value in own.items():
            add(holder, name, value)


def _line(border: Border, space: int = 0) -> _Properties:
    return {"val": "single", "sz": max(round(8 * border.width), 2), "space": space, "color": border.color}


def _edges(borders: Mapping[str, Border], spaces: Mapping[str, int]) -> _Properties | None:
    return {side: _line(borders[side], spaces.get(side, 0)) for side in _EDGES if side in borders} or None


def _shading(fill: str | None) -> _Properties | None:
    return {"val": "clear", "color": "auto", "fill": fill} if fill else None


def _width(points: float) -> _Properties:
    return {"w": twips(points), "type": "dxa"}


def _of_look(look: Look) -> _Properties:
    return {
        "rFonts": dict.fromkeys(("ascii", "hAnsi", "cs"), look.font),
        "b": look.bold,
        "i": look.italic,
        "color": look.color,
        "sz": round(2 * look.size),
        "bdr": look.frame and _line(look.frame, 1),
        "vertAlign": None if look.position == "baseline" else look.position,
        "lang": _LANGUAGES.get(look.language, look.language),
    }


def _of_paragraph(one: Paragraph, with_next: bool = False) -> _Properties:
    return {
        "keepNext": one.with_next or with_next,
        "keepLines": one.whole,
        "pageBreakBefore": one.new_page or None,
        "pBdr": _edges(one.borders, {"left": 6, "top": 6, "bottom": 1}),
        "shd": _shading(one.fill),
        "tabs": {"tab": {"val": "right", "leader": "dot", "pos": twips(one.left + one.leader)}} if one.leader else None,
        "spacing": _spacing(max(one.before, 0), one.after, one.line, "atLeast"),
        "ind": {"left": twips(one.left), "hanging": twips(one.hanging)},
        "jc": one.align,
        "outlineLvl": _OUTLINE.get(one.role),
    }


def _spacing(before: float, after: float, line: float, rule: str) -> _Properties:
    return {"before": twips(before), "after": twips(after), "line": twips(line), "lineRule": rule}


def _commonest(described: list[_Properties], without: tuple[str, ...]) -> _Properties:
    def commonest(name: str) -> Any:
        text = Counter(repr(one[name]) for one in described).most_common(1)[0][0]
        return next(one[name] for one in described if repr(one[name]) == text)

    return {name: commonest(name) for name in described[0] if name not in without}


class Writer:
    def __init__(self, document: Document, stories: list[list[Block]], plain: Look) -> None:
        """Each style is made what most paragraphs of its role in the `stories` are."""
        self._document, self._numbers = document, itertools.count(1)
        self._styles: dict[str, tuple[str, _Properties, _Properties]] = {}
        every = [one for story in stories for one in paragraphs(story)]
        self.targets = {piece.link for one in every for piece in one.pieces if isinstance(piece, Text) and piece.link}
        self._clear_styles(plain)
        for role in dict.fromkeys(one.role for one in every):
            own = [one for one in every if one.role == role]
            paragraph = _commonest([_of_paragraph(one) for one in own], ("pageBreakBefore", "pBdr", "shd", "tabs"))
            self._add_style(role, paragraph, _commonest([_of_look(one.look) for one in own], ("bdr", "vertAlign")))
        self._add_style(_GAP, {"spacing": _spacing(0, 0, 1, "exact")}, {"sz": 2})

    def _clear_styles(self, plain: Look) -> None:
        styles = self._document.styles
        for style in list(styles):
            if style.name not in ("Normal", "Normal Table", "Default Paragraph Font", "No List"):
                style.delete()
        (defaults := styles.element.find(qn("w:docDefaults"))).clear()
        _describe(add(defaults, "rPrDefault"), "rPr", _of_look(plain))
        _describe(add(defaults, "pPrDefault"), "pPr", {"widowControl": True})

    def _add_style(self, name: str, paragraph: _Properties, look: _Properties) -> None:
        styles = self._document.styles
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name in _BUILT_IN)
        style.base_style, style.quick_style = styles["Normal"], name != _GAP
        _describe(style.element, "pPr", paragraph)
        _describe(style.element, "rPr", look)
        self._styles[name] = style.style_id, paragraph, look

    def write(self, parent: Any, part: Any, blocks: list[Block], with_next: bool = False) -> None:
        """Appends to the body, a header or a cell, whose pictures `part` holds."""
        for previous, block in itertools.pairwise([None, *blocks]):
            if isinstance(block, Paragraph):
                self._paragraph(parent, part, block, with_next)
            elif isinstance(block, Table):
                # A table has no room above it of its own, and Word joins two that touch.
                if block.before > 0 or block.new_page or isinstance(previous, Table):
                    self._gap(parent, block.before, new_page=block.new_page, with_next=True)
                self._table(parent, part, block)
        if not blocks or isinstance(blocks[-1], Table):
            self._gap(parent, blocks[-1].after if blocks else 0, new_page=False, with_next=with_next)

    def _gap(self, parent: Any, height: float, *, new_page: bool, with_next: bool) -> None:
        name, inherited, _ = self._styles[_GAP]
        own = {
            "keepNext": with_next,
            "pageBreakBefore": new_page or None,
            "spacing": _spacing(0, 0, max(height, 1), "exact"),
        }
        _describe(add(parent, "p"), "pPr", {"pStyle": name} | own, inherited)

    def _paragraph(self, parent: Any, part: Any, paragraph: Paragraph, with_next: bool) -> None:
        element, (name, inherited, look) = add(parent, "p"), self._styles[paragraph.role]
        _describe(element, "pPr", {"pStyle": name} | _of_paragraph(paragraph, with_next), inherited)
        _describe(element[0], "rPr", _of_look(paragraph.look), look)
        for target in self.targets.intersection(paragraph.bookmarks):
            add(element, "bookmarkStart", {"id": (number := next(self._numbers)), "name": target})
            add(element, "bookmarkEnd", {"id": number})
        for piece in paragraph.pieces:
            if isinstance(piece, Picture):
                self._picture(element, part, piece)
            elif piece.code:
                self._field(element, piece, look)
            else:
                holder = add(element, "hyperlink", {"anchor": piece.link}) if piece.link else element
                self._run(holder, piece, look).text = piece.text

    @staticmethod
    def _run(parent: Any, piece: Text, inherited: _Properties) -> Any:
        _describe(run := add(parent, "r"), "rPr", _of_look(piece.look), inherited)
        return run

    def _field(self, parent: Any, piece: Text, inherited: _Properties) -> None:
        begin, code, separator, shown, end = (self._run(parent, piece, inherited) for _ in range(5))
        for run, kind in ((begin, "begin"), (separator, "separate"), (end, "end")):
            add(run, "fldChar", {"fldCharType": kind})
        add(code, "instrText").text, shown.text = piece.code, piece.text

    def _picture(self, parent: Any, part: Any, picture: Picture) -> None:
        if picture.latex:
            parent.append(office_math(picture.latex))
            return
        inline = part.new_pic_inline(io.BytesIO(picture.content()), Pt(picture.width), Pt(picture.height))
        inline.docPr.id = next(self._numbers)
        inline.docPr.set("descr", picture.description)
        for side in "TBLR":
            inline.set(f"dist{side}", "0")
        add(parent, "r").add_drawing(inline)

    def _table(self, parent: Any, part: Any, table: Table) -> None:
        element = add(parent, "tbl")
        layout = {"tblW": _width(sum(table.widths)), "tblInd": _width(table.left), "tblLayout": {"type": "fixed"}}
        _describe(element, "tblPr", layout | {"tblCellMar": {side: _width(0) for side in ("left", "right")}})
        grid = add(element, "tblGrid")
        for width in table.widths:
            add(grid, "gridCol", {"w": twips(width)})
        for row in table.rows:
            tr = add(element, "tr")
            _describe(tr, "trPr", {"cantSplit": {} if row.whole else None, "tblHeader": {} if row.heading else None})
            for cell, columns in table.spans(row):
                self._cell(tc := add(tr, "tc"), cell, sum(table.widths[columns]))
                self.write(tc, part, cell.blocks, _is_tied(table, row))

    @staticmethod
    def _cell(element: Any, cell: Cell, width: float) -> None:
        properties = {
            "tcW": _width(width),
            "gridSpan": cell.span if cell.span > 1 else None,
            "vMerge": cell.merge or None,
            "tcBorders": _edges(cell.borders, {}),
            "shd": _shading(cell.fill),
            "tcMar": {side: _width(cell.padding[side]) for side in _EDGES},
            "vAlign": cell.align,
        }
        _describe(element, "tcPr", properties)


def _is_tied(table: Table, row: Row) -> bool:
    return table.with_next if row is table.rows[-1] else row.with_next
