"""WeasyPrint's layout, a page at a time, so that a page can be set again with its blocks changed.

CSS has no means to say "smaller, if it then fits", and laying out the whole document twice would make a PDF a third
slower. This module alone knows WeasyPrint's boxes, which are not its public interface; pyproject.toml pins it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import weasyprint
import weasyprint.layout
from weasyprint.css.properties import Dimension
from weasyprint.formatting_structure import boxes
from weasyprint.layout.block import block_level_page_break
from weasyprint.layout.page import make_all_pages, remake_page

from fatigue_report import progress

_UNBROKEN = (boxes.LineBox, boxes.TableRowBox, boxes.ReplacedBox)


@dataclass(frozen=True)
class Block:
    """A child of <main>. `spacing` scales its margins, and `size` its pictures if it is a figure.

    One that is `parted` may begin a page, whatever its style asks.
    """

    box: Any
    spacing: float = 1
    size: float = 1
    parted: bool = False

    def matches(self, *names: str) -> bool:
        """Each name is a tag or a class."""
        return not {self.box.element_tag, *self.box.element.get("class", "").split()}.isdisjoint(names)

    def may_part_from(self, before: "Block") -> bool:
        return not block_level_page_break(before.as_set, self.as_set).startswith("avoid")

    @cached_property
    def as_set(self) -> Any:
        if self.spacing == self.size == 1 and not self.parted:
            return self.box
        margins = [name for name in ("margin_top", "margin_bottom") if isinstance(self.box.style[name], Dimension)]
        style = {
            name: Dimension(self.spacing * self.box.style[name].value, self.box.style[name].unit) for name in margins
        }
        box = _restyled(self.box, style | ({"break_before": "auto"} if self.parted else {}))
        if self.size < 1:
            width = {"max_width": Dimension(100 * self.size, "%")}
            box.children = [_restyled(one, width) if one.element_tag == "img" else one for one in box.children]
        return box


def _restyled(box: Any, values: dict[str, Any]) -> Any:
    box = box.copy()
    box.style = box.style.copy()
    box.style.update(values)
    return box


@dataclass(frozen=True)
class Page:
    """The blocks from `first` begin on it, and block `stop` is the first that does not end on it.

    `free` is the blank share of its height. It `closes` a part if the end or a forced break follows.
    `spilt` counts the rows that a table which it breaks has left.
    """

    box: Any
    first: int
    stop: int
    free: float
    closes: bool
    spilt: int


def _main(box: Any) -> Any:
    """None unless the body is a <main> of plain blocks. A user's templates may set it in columns, or float a part."""
    for tag in ("body", "main"):
        if [one.element_tag for one in box.children] != [tag]:
            return None
        box = box.children[0]
        if type(box) is not boxes.BlockBox or {box.style["column_count"], box.style["column_width"]} != {"auto"}:
            return None
    return box if box.children and not any(one.is_floated() for one in box.descendants()) else None


def _last_line(box: Any) -> Any:
    """Or row, or picture. The boxes around it are stretched to the foot of the page that breaks them."""
    inside = [] if isinstance(box, _UNBROKEN) else [one for one in box.children if one.is_in_normal_flow()]
    return _last_line(inside[-1]) if inside else box


def _place(resume_at: Any) -> tuple[int, bool]:
    """The block at which a page begins, and whether it is in the middle of it."""
    index = 0
    for _ in ("body", "main", "block"):
        index, resume_at = next(iter(resume_at.items())) if resume_at else (0, None)
    return index, resume_at is not None


class Flow:
    """The blocks of a document, and the pages that have been set from them so far."""

    def __init__(self, context: Any, root: Any, html: Any, main: Any) -> None:
        self._context, self._root, self._html, self._main = context, root, html, main
        context.rendered_notes = []
        self.blocks = [Block(box) for box in self._main.children]
        self.pages: list[Page] = []

    @property
    def ended(self) -> bool:
        return bool(self.pages) and self.pages[-1].stop == len(self.blocks)

    def go_back(self, count: int, blocks: list[Block]) -> None:
        """Keeps `count` pages. `blocks` may differ from the present ones only after those."""
        del self.pages[count:], self._context.page_maker[count + 1 :]
        self.blocks, self._main.children = blocks, [one.as_set for one in blocks]

    def add_page(self) -> Page:
        index, states = len(self.pages), self._context.page_maker
        progress.report("pages", index + 1, None)
        (notes := states[index][-1]).update(pages_wanted=False, anchors=[], content_lookups=[])
        box, resume_at = remake_page(index, self._context, self._root, self._html)
        # A page that quotes page numbers is set once more at the end. WeasyPrint asks for that only the first time.
        notes["content_changed"] = bool(notes["content_lookups"])
        begun, continued = _place(states[index][0])
        stop = _place(resume_at)[0] if resume_at else len(self.blocks)
        last = _last_line(box.children[0])
        free = 1 - (last.position_y + last.height - box.content_box_y()) / box.height
        closes = not resume_at or states[index + 1][1]["break"] != "any"
        rows = [] if closes else list(self.blocks[stop].box.element.iter("tr"))
        spilt = len(rows) - 1 - rows.index(last.element) if last.element in rows else 0
        self.pages.append(Page(box, begun + continued, stop, free, closes, spilt))
        return self.pages[-1]


class Html(weasyprint.HTML):  # type: ignore[misc]
    """A document whose pages `set_pages` adds to its `Flow`. Other users of WeasyPrint are left to its own layout."""

    def __init__(self, set_pages: Callable[[Flow], None], **arguments: Any) -> None:
        super().__init__(**arguments)
        self.set_pages = set_pages


def _pages(context: Any, root: Any, html: Any, earlier: list[Any]) -> Iterator[Any]:
    # With `earlier` pages, WeasyPrint is only filling in the page numbers of the contents.
    if isinstance(html, Html) and not earlier and not context.footnotes and (main := _main(root)):
        html.set_pages(flow := Flow(context, root, html, main))
        yield from (page.box for page in flow.pages)
    else:
        yield from make_all_pages(context, root, html, earlier)


weasyprint.layout.make_all_pages = _pages
