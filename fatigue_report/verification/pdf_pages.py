"""A PDF report against the one that its data give: the text, whatever the breaks, and then the drawing."""

import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, zip_longest
from typing import Any

from fatigue_report.language.messages import Message
from fatigue_report.report.words import EDITIONS, Words
from fatigue_report.verification.pdf_file import Mark, PdfFile, at, font_name
from fatigue_report.verification.statements import Run
from fatigue_report.verification.wording import Difference, Word, differences, words_in

_PLACED = {"m", "l", "c", "v", "y", "re", "Td", "TD", "Do"}
_PIXELS, _SCALE, _SPACING = 0.1, 0.002, 150
# Another computer's arithmetic moves the edge of a confidence band by a fraction of a point.
_IN_FIGURE = 1.0
_EDGE, _HEAD = 48, 750
_UNPAINTED = (3, 7)
_OWN_FONT = "Report-Serif"
_ACTIVE = (("/AcroForm", "/XFA"), ("/Names", "/JavaScript"), ("/AA",), ("/Collection",), ("/OCProperties",))


@dataclass(frozen=True)
class _Run:
    """Text that is set at one go."""

    text: str
    size: float
    baseline: float
    in_figure: bool
    height: float = 0
    """Above the foot of the page, in points."""


def _last_number(mark: Mark) -> float:
    return mark.operands[-1] if mark.operands and isinstance(mark.operands[-1], float) else 0.0


def _moved(frame: tuple[float, float], matrix: tuple[Any, ...]) -> tuple[float, float]:
    """The vertical scale and offset of a frame, after one more transformation."""
    sound = len(matrix) == 6 and all(isinstance(one, float) for one in matrix)
    return (frame[0] * matrix[3], frame[0] * matrix[5] + frame[1]) if sound else frame


def _runs(marks: list[Mark]) -> Iterator[_Run]:
    parts, size, baseline, seen, frames = list[str](), 0.0, 0.0, True, [(1.0, 0.0)]
    for mark in [*marks, Mark("ET", (), False)]:
        match mark.operator:
            case "TJ":
                parts += [mark.text] if seen else []
            case "Tr":
                seen = _last_number(mark) not in _UNPAINTED
            case "Tf":
                size = _last_number(mark)
            case "Tm":
                baseline = _last_number(mark)
            case "cm":
                frames[-1] = _moved(frames[-1], mark.operands)
            case "q":
                frames.append(frames[-1])
            case "Q":
                frames, seen = frames[:-1] or frames, True
            case "ET":
                if (text := "".join(parts)).strip():
                    height = frames[-1][0] * baseline + frames[-1][1]
                    yield _Run(text, round(size, 1), round(baseline), mark.in_figure, height)
                parts = []


def _lines(marks: list[Mark]) -> list[list[_Run]]:
    return [list(line) for _, line in groupby(_runs(marks), lambda run: (run.baseline, run.in_figure))]


def _page_words(marks: list[Mark], page: int) -> list[tuple[_Run, list[Word]]]:
    found = []
    for line in _lines(marks):
        around = " ".join(run.text for run in line)
        found += [(run, [Word(word.text, page, around) for word in words_in(run.text, page)]) for run in line]
    return found


def words_of(pdf: PdfFile) -> list[Word]:
    """In the order in which they are drawn."""
    return [word for page, marks in enumerate(pdf.marks, 1) for _, words in _page_words(marks, page) for word in words]


def runs_of(pdf: PdfFile) -> list[Run]:
    """The running header and footer are set aside: text at the edge, of a size that stands there on several pages."""
    runs = [
        (page, run, not _EDGE < run.height < float(sheet.mediabox.height) - _EDGE)
        for page, (sheet, marks) in enumerate(zip(pdf.reader.pages, pdf.marks, strict=True), 1)
        for run in _runs(marks)
    ]
    at_edge = {(page, run.size, _without_digits(run.text)) for page, run, outer in runs if outer}
    repeated = Counter((size, text) for _, size, text in at_edge if text)
    sizes = {size for (size, _), count in repeated.items() if count > 1}
    return [Run(run.text, page, run.in_figure or (outer and run.size in sizes)) for page, run, outer in runs]


def _without_digits(text: str) -> str:
    return re.sub(r"[0-9.,\s]+", "", text)


def same_breaks(shown: PdfFile, expected: PdfFile) -> bool:
    one, other = (
        [[_without_digits("".join(run.text for run in line)) for line in _lines(marks)] for marks in pdf.marks]
        for pdf in (shown, expected)
    )
    return one == other


def _flows(pdf: PdfFile, margin_size: float) -> tuple[dict[Any, list[Word]], list[list[Word]]]:
    """The body's words by their size, and the running header and footer of each page, less the page number.

    Headings and figures are drawn after the rest of their page, so the order of the whole depends on the breaks, and
    the order within one size does not.
    """
    flows, margins = defaultdict[Any, list[Word]](list), []
    for page, marks in enumerate(pdf.marks, 1):
        runs, margin = [one for one in _page_words(marks, page) if not _is_continuation(one[0])], list[list[Word]]()
        while runs and runs[-1][0].size == margin_size and not runs[-1][0].in_figure:
            margin.insert(0, runs.pop()[1])
        counter = [word for word in (margin.pop() if margin else []) if not word.text.isdecimal()]
        margins.append([word for words in margin for word in words] + counter)
        for (before, _), (run, words) in pairwise([(_Run("", 0, 0, False), []), *runs]):
            # The contents' dots, and the page number after them.
            leader = _is_leader(run) or (_is_leader(before) and run.text.strip().isdecimal())
            flows[run.in_figure, run.size] += [] if leader else words
    return flows, margins


def _is_continuation(run: _Run) -> bool:
    """The note over a table that runs on, which stands wherever a page happens to break one."""
    number = re.search(r"(?:\w\.)?[0-9]+(?:\.[0-9]+)*", run.text)
    return any(
        run.text.strip() == Words(languages).plain("page.continued", number=number[0])
        for languages in EDITIONS.values()
        if number and run.height > _HEAD
    )


def _is_leader(run: _Run) -> bool:
    return run.text.strip() != "" and not run.text.strip(". ")


def text_differences(shown: PdfFile, expected: PdfFile, headers: set[str]) -> Iterator[Difference]:
    """`headers` are the words of the tables' heads, which a page break repeats."""
    if same_breaks(shown, expected):
        yield from differences(words_of(shown), words_of(expected))
        return
    margin_size = _lines(expected.marks[0])[-1][-1].size
    (flows, margins), (their_flows, their_margins) = _flows(shown, margin_size), _flows(expected, margin_size)
    for key in flows | their_flows:
        for found in differences(flows[key], their_flows[key]):
            repeated = found.shown or found.expected
            if (found.shown and found.expected) or len(repeated) < 2 or not {w.text for w in repeated} <= headers:
                yield found
    for page, margin in enumerate(margins):
        for found in differences(margin, their_margins[min(page, 1, len(their_margins) - 1)]):
            yield replace(found, near=replace(found.near, place=page + 1))


def _alike(shown: Mark, expected: Mark, *, digits: bool) -> bool:
    if shown.operator != expected.operator or len(shown.operands) != len(expected.operands):
        return False
    if shown.operator == "TJ":
        rounded = not digits and shown.text != expected.text
        same = _without_digits(shown.text) == _without_digits(expected.text) if rounded else None
        return bool(same or (shown.operands[0] == expected.operands[0])) and (
            abs(shown.operands[1] - expected.operands[1]) <= _SPACING
        )
    # Another rounding may drop a zero, and so move what follows by a digit's width.
    shift = _IN_FIGURE if shown.in_figure else _PIXELS if digits else 12
    slack = {"cm": [_SCALE] * 4 + [shift] * 2, "Tm": [_SCALE] * 4 + [shift, shift if shown.in_figure else _PIXELS]}.get(
        shown.operator, []
    )
    usual = shift if shown.operator in _PLACED else _SCALE
    return all(
        abs(a - b) <= (slack[place] if place < len(slack) else usual) if type(a) is type(b) is float else a == b
        for place, (a, b) in enumerate(zip(shown.operands, expected.operands, strict=True))
    )


def _spelt(mark: Mark) -> str:
    operands = [mark.text] if mark.text else [f"{one:g}" if isinstance(one, float) else one for one in mark.operands]
    return " ".join([*map(str, operands[:8]), mark.operator])


def _first_unlike(shown: list[Mark], expected: list[Mark], *, digits: bool) -> tuple[int, dict[str, str]] | None:
    for place, (one, other) in enumerate(zip_longest(shown, expected, fillvalue=Mark("", (), False))):
        if not _alike(one, other, digits=digits):
            return place, {"shown": _spelt(one), "expected": _spelt(other)}
    return None


def _on(page: int) -> Message:
    return Message("verify.place.pdf", {"place": page})


def drawing_differences(shown: PdfFile, expected: PdfFile, *, digits: bool) -> Iterator[Message]:
    """The first of each page, for two files with the same breaks."""
    for page, (one, other) in enumerate(zip(shown.marks, expected.marks, strict=True), 1):
        if found := _first_unlike(one, other, digits=digits):
            yield Message("verify.differs.drawing", {"where": _on(page), **found[1]})


def figure_differences(shown: PdfFile, expected: PdfFile) -> Iterator[Message]:
    """Figures, formulas and images are drawn in coordinates of their own, so their place on a page does not matter."""
    one, other = (
        [
            (page, mark)
            for page, marks in enumerate(pdf.marks, 1)
            for mark in marks
            if mark.in_figure and mark.operator in ("m", "l", "c", "Do")
        ]
        for pdf in (shown, expected)
    )
    if found := _first_unlike([mark for _, mark in one], [mark for _, mark in other], digits=True):
        page = one[min(found[0], len(one) - 1)][0] if one else 1
        yield Message("verify.differs.figure", {"where": _on(page), **found[1]})


def _glyphs(font: Any, wanted: set[int] | None = None) -> dict[int, Any]:
    """Each glyph's outline by its number. A composite one is not expanded: its parts are glyphs too."""
    from fontTools.ttLib import TTFont

    descendant = font["/DescendantFonts"][0].get_object()
    with TTFont(io.BytesIO(descendant["/FontDescriptor"]["/FontFile2"].get_data())) as face:
        order = [f"g{number}" for number in range(face["maxp"].numGlyphs)]
        face.setGlyphOrder(order)
        glyphs = {number: face["glyf"][name] for number, name in enumerate(order) if wanted is None or number in wanted}
        return {
            number: [part.getComponentInfo() for part in glyph.components]
            if glyph.isComposite()
            else (list(glyph.coordinates), list(glyph.endPtsOfContours))
            for number, glyph in glyphs.items()
            if glyph.numberOfContours and number
        }


def _coding(font: Any) -> list[Any]:
    return [font.get("/Encoding"), font["/DescendantFonts"][0].get_object().get("/CIDToGIDMap")]


def font_differences(shown: PdfFile, expected: PdfFile, *, digits: bool) -> Iterator[Message]:
    """A font in which "2" is drawn as "3" would change a number and leave the text as it was."""
    ours = {font_name(font): font for font in expected.fonts.values() if font_name(font).startswith(_OWN_FONT)}
    for font in shown.fonts.values():
        if (own := ours.get(font_name(font))) is None:
            continue
        wanted = _glyphs(own)
        found = _glyphs(font, set(wanted))
        # Another rounding may use other digits, and so embed other glyphs.
        same = found == wanted if digits else all(wanted[number] == found[number] for number in found)
        if not same or _coding(font) != _coding(own) or (digits and shown.flat(font) != expected.flat(own)):
            yield Message("verify.differs.font", {"name": font_name(font)})


def _is_unseen(annotation: Any) -> bool:
    """A link that draws nothing, or a signature with no size."""
    if annotation.get("/Subtype") == "/Link":
        return "/AP" not in annotation and "/Border" not in annotation and not at(annotation, "/BS", "/W")
    left, bottom, right, top = annotation["/Rect"]
    return bool(annotation.get("/Subtype") == "/Widget" and (left == right or bottom == top))


def overlays(pdf: PdfFile) -> tuple[list[Message], list[Message]]:
    """What a viewer shows over the pages or in their place; and, apart, the visible marks of signatures."""
    added, stamps = list[Message](), list[Message]()
    for number, page in enumerate(pdf.reader.pages, 1):
        for annotation in (one.get_object() for one in at(page, "/Annots")):
            if not _is_unseen(annotation):
                signed = annotation.get("/FT") == "/Sig" and "/V" in annotation
                values = {"where": _on(number), "kind": str(annotation.get("/Subtype"))}
                (stamps if signed else added).append(Message("verify.annotation", values))
    added += [Message("verify.active", {"kind": keys[-1]}) for keys in _ACTIVE if at(pdf.reader.root_object, *keys)]
    return added, stamps
