"""Styled elements as paragraphs and tables. Word has no nested boxes, so each hands its edges to what it holds."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from fatigue_report.report.formats.word import columns
from fatigue_report.report.formats.word.blocks import Block, Cell, Paragraph, Row, Table, Text, paragraphs
from fatigue_report.report.formats.word.cascade import SIDES, Border, Node, Style
from fatigue_report.report.formats.word.inline import Setting, bookmark, paragraph_of

# Word's styles, by an element's class or else its tag. What it holds takes the same.
_ROLES = {
    "h1": "Title",
    "h2": "Heading 1",
    "h3": "Heading 2",
    "caption": "Caption",
    "figcaption": "Caption",
    "figure": "Figure",
    "thead": "Table Heading",
    "tbody": "Table Text",
    "li": "List",
    "subheading": "Subheading",
    "table-note": "Table Note",
    "finding": "Finding",
    "warning": "Warning",
    "equation": "Equation",
    "letterhead": "Letterhead",
}
# A block that must be this tall is meant to have a page to itself.
_PAGE_FILLING = 600


def _entered(node: Node, setting: Setting) -> Setting:
    names = (*node.attributes.get("class", "").split(), node.tag)
    role = next((_ROLES[name] for name in names if name in _ROLES), setting.role)
    return replace(setting, role=role, language=node.attributes.get("lang", setting.language))


def _borders(style: Style, sides: tuple[str, ...] = SIDES) -> dict[str, Border]:
    return {side: border for side in sides if (border := style.border(side))}


def _is_block(child: Node | str) -> bool:
    """A span that is a block is a line of its paragraph, so that a heading in two languages stays one heading."""
    displayed = isinstance(child, Node) and child.tag not in ("span", "img", "field") and child.style["display"]
    return displayed not in (False, "", "inline", "inline-block")


def _contents(node: Node, setting: Setting) -> list[Block]:
    blocks: list[Block] = []
    numbers = itertools.count(1)
    for is_block, children in itertools.groupby(node.children, _is_block):
        if not is_block:
            blocks += [paragraph] if (paragraph := paragraph_of(children, node.style, setting)).pieces else []
            continue
        for child in (one for one in children if isinstance(one, Node)):
            made = blocks_of(child, setting)
            if child.tag == "li" and node.style["list-style"] != "none" and (first := next(paragraphs(made), None)):
                # Typed, since the text cites these numbers as they stand.
                first.pieces.insert(0, Text(f"{next(numbers)}.\t" if node.tag == "ol" else "–\t", first.look))
                first.hanging = node.style.length("padding-left")
            if not made and blocks:
                blocks[-1].bookmarks += [bookmark(child.attributes["id"])] if "id" in child.attributes else []
            blocks += made
    return blocks


def blocks_of(node: Node, setting: Setting) -> list[Block]:
    style, setting = node.style, _entered(node, setting)
    if style["display"] == "table":
        left, blocks = 0.0, _table(node, setting)
    else:
        left = style.length("margin-left") + style.length("padding-left")
        blocks = _contents(node, replace(setting, width=setting.width - left))
    if not blocks and (_borders(style) or style.length("min-height") or style.length("height")):
        blocks = [paragraph_of([], style, setting)]
    if blocks:
        _frame(style, blocks, left)
        _place(style, blocks)
        blocks[0].bookmarks += [bookmark(node.attributes["id"])] if "id" in node.attributes else []
    return blocks


def _frame(style: Style, blocks: list[Block], left: float) -> None:
    borders, fill = _borders(style), style.color("background-color")
    # A table's own border goes around its rows, and not its caption.
    framed = blocks[-1:] if style["display"] == "table" else blocks
    for block in blocks:
        block.left += left
    for block in framed:
        edges = {"left": True, "right": True, "top": block is framed[0], "bottom": block is framed[-1]}
        own = {side: border for side, border in borders.items() if edges[side]}
        if isinstance(block, Paragraph):
            block.borders, block.fill = own | block.borders, block.fill or fill
        elif isinstance(block, Table) and (own or fill):
            _frame_cells(block, own, fill, style)


def _frame_cells(table: Table, borders: dict[str, Border], fill: str | None, style: Style) -> None:
    for row in table.rows:
        for cell in row.cells:
            cell.fill = cell.fill or fill
            first, last = table.rows[0], table.rows[-1]
            edges = (row is first, cell is row.cells[-1], row is last, cell is row.cells[0])
            for side in itertools.compress(SIDES, edges):
                if side in borders:
                    cell.borders[side] = borders[side]
                    cell.padding[side] += style.length(f"padding-{side}")


def _place(style: Style, blocks: list[Block]) -> None:
    first, last = blocks[0], blocks[-1]
    first.before = max(first.before, style.length("margin-top")) + min(style.length("margin-top"), 0)
    last.after = max(last.after, style.length("margin-bottom"))
    first.new_page |= style["break-before"] in ("page", "always")
    last.ends_page |= style["break-after"] in ("page", "always") or style.length("min-height") > _PAGE_FILLING
    first.with_previous |= style["break-before"] == "avoid"
    last.with_next |= style["break-after"] == "avoid"
    if style["break-inside"] == "avoid":
        for block in blocks:
            block.with_next |= block is not last
            if isinstance(block, Paragraph):
                block.whole = True
            for row in block.rows[:-1] if isinstance(block, Table) else ():
                row.with_next = True


def settled(blocks: list[Block]) -> list[Block]:
    """With each gap stated once, above a block, and each tie stated once, on the first of the two."""
    for first, second in itertools.pairwise(blocks):
        gap = max(first.after, second.before) + min(second.before, 0)
        first.after, second.before = 0, max(gap, 0)
        first.with_next |= second.with_previous
        second.new_page |= first.ends_page
    return blocks


def _rows(node: Node, setting: Setting) -> Iterator[tuple[Node, Setting, bool]]:
    """Each with its setting, and whether it heads the table. Cells with no row around them make one."""
    if any(child.style["display"] == "table-cell" for child in node.elements):
        yield Node("tr", Style() if node.tag != "tr" else node.style, node.children), setting, False
        return
    for child in node.elements:
        if child.tag != "caption":
            for row, within, _ in _rows(child, _entered(child, setting)):
                yield row, within, child.tag == "thead"


def _cell(node: Node, row: Style, setting: Setting) -> Cell:
    style, setting = node.style, _entered(node, setting)
    blocks = settled(_contents(node, setting)) or [paragraph_of([], style, setting)]
    padding = {side: style.length(f"padding-{side}") for side in SIDES}
    # Word cuts off what hangs out into a cell's margin.
    overhang = min(max((one.hanging - one.left for one in paragraphs(blocks)), default=0), padding["left"])
    for block in blocks if overhang > 0 else ():
        block.left += overhang
    padding["left"] -= max(overhang, 0)
    return Cell(
        blocks,
        padding,
        _borders(row, ("top", "bottom")) | _borders(style),
        style.color("background-color") or row.color("background-color"),
        {"middle": "center", "bottom": "bottom"}.get(style["vertical-align"], "top"),
        _count(node, "colspan"),
    )


def _count(node: Node, name: str) -> int:
    return max(int(text), 1) if (text := node.attributes.get(name, "")).isdecimal() else 1


def _table(node: Node, setting: Setting) -> list[Block]:
    rows, wishes = list[Row](), list[columns.Wish]()
    hanging_down: dict[int, tuple[Cell, int]] = {}
    for row, within, heading in _rows(node, setting):
        cells, waiting = list[Cell](), [one for one in row.elements if one.style["display"] == "table-cell"]
        while (column := sum(cell.span for cell in cells)) in hanging_down or waiting:
            if column in hanging_down:
                above, left = hanging_down.pop(column)
                cell = replace(above, blocks=[paragraph_of([], row.style, within)], merge="continue")
            else:
                element = waiting.pop(0)
                cell, left = _cell(element, row.style, within), _count(element, "rowspan")
                cell.merge = "restart" if left > 1 else ""
                wishes.append(columns.Wish(column, cell, element.style, first_row=not rows))
            if left > 1:
                hanging_down[column] = cell, left - 1
            cells.append(cell)
        with_next = heading or row.style["break-after"] == "avoid"
        rows.append(Row(cells, heading, row.style["break-inside"] != "auto", with_next))
    captions = [block for child in node.elements if child.tag == "caption" for block in _caption(child, setting)]
    if not wishes:
        return captions
    width = min(node.style.length("width", setting.width) or setting.width, setting.width)
    widths = columns.widths(wishes, width, fixed=node.style["table-layout"] == "fixed")
    table = Table(rows, widths, data=node.tag == "table")
    columns.narrow_contents(table)
    return [*captions, table]


def _caption(node: Node, setting: Setting) -> list[Block]:
    blocks = blocks_of(node, setting)
    for block in blocks[-1:]:
        block.after += node.style.length("padding-bottom")
    return blocks
