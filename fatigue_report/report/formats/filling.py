"""Sets the pages of a PDF so that none is left much blank, or sheds a few rows, because something just failed to fit.

The remedies are a typesetter's, the least visible first: less space between the blocks, smaller figures, a table parted
from the text that leads to it, and a figure moved within its own section. Page 1 is left to `fitting`.
"""

from collections.abc import Iterator
from dataclasses import replace

from fatigue_report.report.formats.flow import Block, Flow, Page

# Shares of a page's height: the blank that is left alone, the most that is left for the next page's sake,
# and about the most that a tight setting gains.
_BLANK, _MOST_BLANK, _GAIN = 0.15, 0.2, 0.14
# At this size the figures' 9 pt type is 7.6 pt.
_SPACING, _SIZE = 0.6, 0.85
_MOST_PAGES_BACK, _FEW_ROWS = 3, 3
_NOT_PASSED_BY_A_FIGURE = ("h2", "h3", "subheading", "figure", "signatures", "end")


def set_pages(flow: Flow) -> None:
    while not flow.ended:
        if _add_full_page(flow).closes and not _draw_in_last_page(flow):
            _give_to_last_page(flow)


def _tight(blocks: list[Block], first: int, stop: int, size: float = _SIZE) -> list[Block]:
    changed = [
        replace(one, spacing=_SPACING, size=min(size, one.size) if one.matches("figure") else 1)
        for one in blocks[first:stop]
    ]
    return blocks[:first] + changed + blocks[stop:]


def _parted(blocks: list[Block], first: int, stop: int) -> list[Block]:
    return blocks[:first] + [replace(one, parted=one.matches("table")) for one in blocks[first:stop]] + blocks[stop:]


def _joints(blocks: list[Block], places: range) -> Iterator[int]:
    """Those of the places before which a page may break."""
    return (at for at in places if at == len(blocks) or blocks[at].may_part_from(blocks[at - 1]))


def _figure_moved(blocks: list[Block], page: Page) -> Iterator[list[Block]]:
    """The figure that did not fit: after some of the rest of its section, or else before some of it."""
    at, figure = page.stop, blocks[page.stop]
    rest = blocks[:at] + blocks[at + 1 :]
    bounds = [place for place, one in enumerate(rest) if one.matches(*_NOT_PASSED_BY_A_FIGURE)]
    before = max((place for place in bounds if place < at), default=0)
    after = min((place for place in bounds if place >= at), default=at)
    for places in (range(at + 1, after + 1), range(at - 1, max(before, page.first), -1)):
        for joint in _joints(rest, places):
            yield [*rest[:joint], figure, *rest[joint:]]


def _remedies(blocks: list[Block], page: Page) -> Iterator[list[Block]]:
    first, stop = page.first, next(_joints(blocks, range(page.stop + 1, len(blocks) + 1)))
    yield _tight(blocks, first, stop, 1)
    if any(one.matches("figure") for one in blocks[first:stop]):
        yield _tight(blocks, first, stop)
    parted = _parted(blocks, first, stop)
    if page.stop > first and blocks[page.stop].matches("figure"):
        yield from _figure_moved(parted, page)
    elif any(one.parted for one in parted[page.stop + 1 : stop]):
        yield parted
        yield _tight(parted, first, stop)


def _is_good(page: Page) -> bool:
    return page.closes or (page.free <= _BLANK and not 0 < page.spilt <= _FEW_ROWS)


def _add_full_page(flow: Flow) -> Page:
    count, blocks, page = len(flow.pages), flow.blocks, flow.add_page()
    if count == 0 or _is_good(page):
        return page
    least, best = page.free, blocks
    for changed in _remedies(blocks, page):
        flow.go_back(count, changed)
        if _is_good(tried := flow.add_page()):
            return tried
        if tried.free < least - _BLANK / 5:
            least, best = tried.free, changed
    flow.go_back(count, best)
    return flow.add_page()


def _set_again(flow: Flow, count: int, blocks: list[Block]) -> None:
    """From the page after `count` to the close of its part, with no further remedy."""
    flow.go_back(count, blocks)
    while not flow.add_page().closes:
        pass


def _draw_in_last_page(flow: Flow) -> bool:
    """Sets tight as few of the pages before it as will take in what it holds, if any will."""
    blocks, pages = flow.blocks, list(flow.pages)
    last, tried = pages[-1], None
    for count in range(len(pages) - 2, max(len(pages) - 2 - _MOST_PAGES_BACK, 0), -1):
        if pages[count].closes:
            break
        if 1 - last.free > sum(page.free + _GAIN for page in pages[count:-1]):
            continue
        flow.go_back(tried := count, _tight(blocks, pages[count].first, last.stop))
        if any(_add_full_page(flow).closes for _ in pages[count:-1]):
            return True
    if tried is not None:
        _set_again(flow, tried, blocks)
    return False


def _give_to_last_page(flow: Flow) -> None:
    """There is no gain in crowding a page if the next stays more than half blank for it."""
    blocks, count = flow.blocks, len(flow.pages) - 2
    if count < 1 or (before := flow.pages[count]).closes or flow.pages[-1].free <= 0.5:
        return
    plain = blocks[: before.first] + [Block(one.box) for one in blocks[before.first :]]
    if plain != blocks:
        _set_again(flow, count, plain)
        if flow.pages[count].free > _MOST_BLANK or len(flow.pages) > count + 2:
            _set_again(flow, count, blocks)
