"""The widths of a table's columns, shared out as a browser would: Word's own choice varies with its version."""

from dataclasses import dataclass

from fatigue_report.report.formats.word.blocks import Block, Cell, Paragraph, Picture, Table, paragraphs, word_widths
from fatigue_report.report.formats.word.cascade import Style

# Word's font is not quite the one that is measured.
_SLACK = 1.03
# A longer word that a user typed is broken, rather than let it squeeze the other columns.
_LONGEST_WORD = 90


@dataclass(frozen=True)
class Wish:
    """A cell, where it starts, and what its CSS asks."""

    column: int
    cell: Cell
    style: Style
    first_row: bool

    @property
    def padding(self) -> float:
        return self.cell.padding["left"] + self.cell.padding["right"]

    def stated(self, whole: float) -> float:
        width = self.style.length("width", whole)
        return width + self.padding if width and not self.style["width"].endswith("%") else width

    def needs(self) -> tuple[float, float]:
        """The least width, and that at which no line wraps."""
        lines = [(one, words) for one in paragraphs(self.cell.blocks) for words in word_widths(one)]
        least = max(one.left + (min(max(words), _LONGEST_WORD) if one.wraps else max(words)) for one, words in lines)
        least = max(least, self.style.length("min-width"))
        most = max(least, *(one.left + sum(words) for one, words in lines))
        return _SLACK * least + self.padding, _SLACK * most + self.padding


def _scaled(widths: list[float], whole: float) -> list[float]:
    total = sum(widths)
    return [whole * width / total if total else whole / len(widths) for width in widths]


def _fixed(stated: list[float], whole: float) -> list[float]:
    free = stated.count(0)
    share = max(whole - sum(stated), whole / 10) / free if free else 0
    return _scaled([width or share for width in stated], whole)


def widths(wishes: list[Wish], whole: float, *, fixed: bool) -> list[float]:
    count = max(wish.column + wish.cell.span for wish in wishes)
    stated, least, most = ([0.0] * count for _ in range(3))
    for wish in sorted(wishes, key=lambda wish: wish.cell.span):
        if fixed and not wish.first_row:
            continue
        columns = range(wish.column, wish.column + wish.cell.span)
        needs = (wish.stated(whole), *((0, 0) if fixed else wish.needs()))
        for sizes, need in zip((stated, least, most), needs, strict=True):
            lacking = max(need - sum(sizes[column] for column in columns), 0)
            for column in columns:
                sizes[column] += lacking / len(columns)
    if fixed:
        return _fixed(stated, whole)
    most = [max(own, low) if own else high for own, low, high in zip(stated, least, most, strict=True)]
    if sum(least) >= whole:
        return _scaled(least, whole)
    if sum(most) > whole:
        share = (whole - sum(least)) / (sum(most) - sum(least))
        return [low + share * (high - low) for low, high in zip(least, most, strict=True)]
    extra = _scaled([0 if own else high for own, high in zip(stated, most, strict=True)], whole - sum(most))
    return [high + more for high, more in zip(most, extra, strict=True)]


def narrow_contents(table: Table) -> None:
    """What the cells hold was made before their widths were known."""
    for row in table.rows:
        for cell, columns in table.spans(row):
            for block in cell.blocks:
                _narrow(block, max(sum(table.widths[columns]) - cell.padding["left"] - cell.padding["right"], 1))


def _narrow(block: Block, width: float) -> None:
    if isinstance(block, Table) and sum(block.widths) > width:
        block.widths = _scaled(block.widths, width)
        narrow_contents(block)
    for piece in block.pieces if isinstance(block, Paragraph) else ():
        if isinstance(piece, Picture) and piece.width > width:
            piece.width, piece.height = width, piece.height * width / piece.width
