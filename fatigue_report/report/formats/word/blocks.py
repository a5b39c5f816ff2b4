"""What a Word document is made of, in points, and how much room each part needs."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Literal

from PIL import ImageFont

from fatigue_report.report.assets import PDF_FONTS, font_url
from fatigue_report.report.formats.word.cascade import Border

_UNITS = 1000
_RAISED = 0.67


@dataclass(frozen=True)
class Look:
    font: str
    size: float
    bold: bool
    italic: bool
    color: str
    language: str
    position: Literal["baseline", "superscript", "subscript"] = "baseline"
    frame: Border | None = None


@dataclass
class Text:
    """A line break is "\\n". With `code` it is a field, such as PAGE, and with `link` it leads to a bookmark."""

    text: str
    look: Look
    code: str = ""
    link: str = ""


@dataclass
class Picture:
    """`latex` makes it an equation. Its `content` is made only when it is written."""

    width: float
    height: float
    description: str = ""
    content: Callable[[], bytes] = bytes
    latex: str = ""


@dataclass(kw_only=True)
class Block:
    before: float = 0
    after: float = 0
    left: float = 0
    new_page: bool = False
    with_previous: bool = False
    with_next: bool = False
    ends_page: bool = False
    bookmarks: list[str] = field(default_factory=list)


@dataclass
class Paragraph(Block):
    """`role` is the name of its style. `leader` is where a dotted tab ends."""

    pieces: list[Text | Picture]
    role: str
    look: Look
    line: float
    align: str = "left"
    wraps: bool = True
    hanging: float = 0
    leader: float = 0
    whole: bool = False
    fill: str | None = None
    borders: dict[str, Border] = field(default_factory=dict)


@dataclass
class Cell:
    """`merge` is Word's mark of a cell that spans rows: on its first, and on each under that."""

    blocks: list[Block]
    padding: dict[str, float]
    borders: dict[str, Border]
    fill: str | None
    align: str
    span: int = 1
    merge: Literal["", "restart", "continue"] = ""


@dataclass
class Row:
    cells: list[Cell]
    heading: bool = False
    whole: bool = True
    with_next: bool = False


@dataclass
class Table(Block):
    """One that is not of `data` only sets things side by side."""

    rows: list[Row]
    widths: list[float]
    data: bool

    def spans(self, row: Row) -> Iterator[tuple[Cell, slice]]:
        """Each cell with its columns."""
        start = 0
        for cell in row.cells:
            yield cell, slice(start, start := start + cell.span)


def paragraphs(blocks: list[Block]) -> Iterator[Paragraph]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block
        elif isinstance(block, Table):
            yield from (one for row in block.rows for cell in row.cells for one in paragraphs(cell.blocks))


@cache
def _font(style: str) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(PDF_FONTS[font_url(style, "pdf")], _UNITS, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(4096)
def _advance(sign: str, bold: bool) -> float:
    return _font("Bold" if bold else "Regular").getlength(sign) / _UNITS


def text_width(text: str, look: Look) -> float:
    """By the report's own font, which is much like Times New Roman."""
    scale = 1 if look.position == "baseline" else _RAISED
    return scale * look.size * sum(_advance(sign, look.bold) for sign in text)


def word_widths(paragraph: Paragraph) -> list[list[float]]:
    """Of each line between breaks, with the space before each word but the first."""
    lines = [[0.0]]
    for piece in paragraph.pieces:
        if isinstance(piece, Picture):
            lines[-1][-1] += piece.width
            continue
        for part in re.split("([ \n])", piece.text):
            if part == "\n":
                lines.append([0.0])
                continue
            lines[-1] += [0.0] * (part == " " and paragraph.wraps)
            lines[-1][-1] += text_width(part.replace("\t", "  "), piece.look)
    return lines


def _lines(words: list[float], width: float) -> int:
    count, used = 0, math.inf
    for word in words:
        count, used = (
            (count, used + word) if used + word <= width else (count + max(math.ceil(word / width), 1), word % width)
        )
    return count


def height(blocks: list[Block], width: float) -> float:
    """An estimate, since only Word knows."""
    total = 0.0
    for block in blocks:
        total += block.before + block.after
        if isinstance(block, Paragraph):
            tallest = max(
                (one.height if isinstance(one, Picture) else 1.15 * one.look.size for one in block.pieces), default=0
            )
            lines = sum(_lines(words, max(width - block.left, 1)) for words in word_widths(block))
            total += (lines - 1) * block.line + max(tallest, block.line)
        elif isinstance(block, Table):
            total += sum(_row_height(block, row) for row in block.rows)
    return total


def _row_height(table: Table, row: Row) -> float:
    def needed(cell: Cell, width: float) -> float:
        pad, rule = cell.padding, cell.borders["top"].width if "top" in cell.borders else 0
        return rule + pad["top"] + pad["bottom"] + height(cell.blocks, width - pad["left"] - pad["right"])

    return max((needed(cell, sum(table.widths[columns])) for cell, columns in table.spans(row)), default=0)
