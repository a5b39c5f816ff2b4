"""An HTML report against the page that its data give.

The source is cut into tags and texts with nothing left out, and not parsed: no reading of ours can then differ from a
browser's in a way that hides a change.
"""

import base64
import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from fatigue_report.language.messages import Message
from fatigue_report.report.embedded import sha256
from fatigue_report.verification.wording import Word, words_in

_PIECE = re.compile(r"<[^<>]*>|<?[^<]+|<")
_TAG_NAME = re.compile(r"</?[a-zA-Z][a-zA-Z0-9]*")
_SPACE = re.compile(r"[ \t\n]+")
_IMAGE = re.compile(r'"data:image/(?:png|jpeg);base64,([A-Za-z0-9+/]*={0,2})"')
_COORDINATE = re.compile(r"(?<![\w#.])(-?[0-9]{1,12}(?:\.[0-9]{1,12})?)(?![0-9])")
# Matplotlib names clips and markers by a hash of their coordinates, which another machine may round otherwise.
_HASHED_NAME = re.compile(r"\bfigure-[0-9]{1,5}-[a-zA-Z][0-9a-f]{10}\b")
_PLACE = re.compile(r' [dxy]="[^"]*"|translate\([^()]*\)')
_FORMULA = re.compile(r'src="data:image/svg\+xml;base64,[A-Za-z0-9+/=]*"')
# Another computer's arithmetic moves the edge of a confidence band by a fraction of a point.
_POINTS = 1.0


@dataclass(frozen=True, slots=True)
class Piece:
    text: str
    line: int
    in_style: bool
    in_figure: bool

    @property
    def is_tag(self) -> bool:
        return self.text.startswith("<") and self.text.endswith(">")


def images_in(page: str) -> dict[str, bytes]:
    """By their digests."""
    found = (base64.b64decode(match[1]) for match in _IMAGE.finditer(page) if len(match[1]) % 4 == 0)
    return {sha256(data): data for data in found}


def pieces_of(page: str) -> Iterator[Piece]:
    line, in_style, in_figure = 1, False, False
    for match in _PIECE.finditer(page):
        text = match[0]
        name = tag[0].lower() if (tag := _TAG_NAME.match(text)) else ""
        in_style = name == "<style" or (in_style and name != "</style")
        in_figure = name == "<svg" or (in_figure and name != "</svg")
        yield Piece(text, line, in_style, in_figure)
        line += text.count("\n")


def words_of(page: str, *, figures: bool = True) -> list[Word]:
    words, lines = [], page.split("\n")
    around: dict[int, str] = {}
    for piece in pieces_of(page):
        if piece.is_tag or piece.in_style or (piece.in_figure and not figures):
            continue
        for number, part in enumerate(piece.text.split("\n"), piece.line):
            if part.strip():
                if number not in around:
                    around[number] = html.unescape(re.sub(r"<[^<>]*>|^[^<>]*>", " ", lines[number - 1]))
                words += [Word(word.text, number, around[number]) for word in words_in(html.unescape(part), number)]
    return words


def _comparable(page: str, *, drawings: bool, digits: bool) -> Iterator[Piece]:
    names: dict[str, str] = {}
    for piece in pieces_of(page):
        text = _SPACE.sub(" ", piece.text)
        if piece.in_figure and not drawings:
            continue
        if piece.in_figure and piece.is_tag:
            text = _HASHED_NAME.sub(lambda name: names.setdefault(name[0], f"name{len(names)}"), text)
        elif piece.is_tag and not drawings:
            text = _FORMULA.sub("", text)
        elif not (digits or piece.is_tag or piece.in_style):
            text = re.sub(r"[0-9][0-9.,]*", "0", text)
        yield Piece(text, piece.line, piece.in_style, piece.in_figure)


def _alike(shown: Piece, expected: Piece) -> bool:
    if shown.text == expected.text:
        return True
    if not (expected.in_figure and expected.is_tag):
        return False
    one, other = _COORDINATE.split(shown.text), _COORDINATE.split(expected.text)
    numbers = zip(one[1::2], other[1::2], strict=False)
    placed = (match.start() for match in _COORDINATE.finditer(expected.text))
    spans = [match.span() for match in _PLACE.finditer(expected.text)]
    slacks = (_POINTS if any(start <= at < end for start, end in spans) else _POINTS / 20 for at in placed)
    return one[::2] == other[::2] and all(
        abs(float(a) - float(b)) <= most for (a, b), most in zip(numbers, slacks, strict=False)
    )


def _excerpts(shown: str, expected: str) -> dict[str, str]:
    start = next((at for at, pair in enumerate(zip_longest(shown, expected)) if pair[0] != pair[1]), 0)
    start = max(start - 15, 0)
    return {"shown": shown[start : start + 55], "expected": expected[start : start + 55]}


def markup_difference(shown: str, expected: str, *, drawings: bool = True, digits: bool = True) -> Message | None:
    """The first one, since what follows an insertion is all out of step."""
    pages = (_comparable(page.rstrip(), drawings=drawings, digits=digits) for page in (shown, expected))
    end = Piece("", shown.count("\n") + 1, False, False)
    for one, other in zip_longest(*pages, fillvalue=end):
        if not _alike(one, other):
            part = "style" if other.in_style else "figure" if other.in_figure else "markup"
            where = Message("verify.place.html", {"place": one.line})
            return Message(f"verify.differs.{part}", {"where": where, **_excerpts(one.text, other.text)})
    return None
