"""A PDF that may come from a stranger: its attachments, its notes, and what each page draws."""

import contextlib
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pypdf
from pypdf.generic import ContentStream, DecodedStreamObject, StreamObject

from fatigue_report.errors import FatigueReportError, InputError, Place, Problem
from fatigue_report.report.embedded import read_streams, sha256, streams_digest
from fatigue_report.verification.carried import MOST_BYTES

_MOST_CONTENT = 48 * 2**20
_MOST_OBJECTS = 2_000_000
_DEEPEST = 12
_MOST_GLYPHS = 2**16
_MAPPING = re.compile(rb"^ *<([0-9a-fA-F]{2,4})> *(?:<([0-9a-fA-F]{2,4})> *)?<((?:[0-9a-fA-F]{4}){1,8})>\s*$", re.M)
_PAGE_KEYS = ("/MediaBox", "/CropBox", "/Rotate", "/UserUnit", "/Group")
_NOT_DRAWN = {"/Resources", "/Length", "/Filter", "/ToUnicode", "/FontDescriptor", "/BaseFont"}
_NAMED = {b"gs": "/ExtGState", b"sh": "/Shading", b"cs": "/ColorSpace", b"CS": "/ColorSpace"}


@dataclass(frozen=True, slots=True)
class Mark:
    """One operation of a page, with the resources that it names put in their place."""

    operator: str
    operands: tuple[Any, ...]
    in_figure: bool
    text: str = ""


@contextlib.contextmanager
def careful(file: str) -> Iterator[None]:
    """pypdf reads lazily and fails in many ways, so every use of a PDF stands inside this."""
    sizes: dict[str, Any] = {"zlib_maximum_output_length": MOST_BYTES, "maximum_declared_stream_length": MOST_BYTES}
    try:
        # One filter cannot be packed inside another, and no other program is run.
        with pypdf.apply_configuration(**sizes, stream_filters_maximum_length=1, jbig2dec_binary=None):
            yield
    except (FatigueReportError, MemoryError):
        raise
    except Exception:
        raise InputError(Problem("embedded.damaged_pdf", Place(file))) from None


def at(holder: Any, *keys: str) -> Any:
    """The value under these keys, or an empty table."""
    for key in keys:
        holder = holder[key] if key in holder else {}  # noqa: SIM401 (`get` would not follow a reference)
    return holder


def _packed(stream: StreamObject) -> bytes:
    written = io.BytesIO()
    stream.write_to_stream(written)
    return written.getvalue().partition(b"\nstream\n")[2]


def _letters(table: bytes) -> dict[int, str]:
    """A font's text by its codes, which the table gives singly or in ranges."""
    letters = {}
    for first, last, text in _MAPPING.findall(table.partition(b"endcodespacerange")[2])[:_MOST_GLYPHS]:
        for step in range(min(int(last or first, 16) - int(first, 16), 255) + 1):
            units = (int(text, 16) + step).to_bytes(len(text) // 2)
            letters[int(first, 16) + step] = units.decode("utf-16-be", "replace")
    return letters


class PdfFile:
    def __init__(self, data: bytes) -> None:
        self.reader = pypdf.PdfReader(io.BytesIO(data))
        if self.reader.is_encrypted:
            raise ValueError("encrypted")
        self._room, self._objects = _MOST_CONTENT, _MOST_OBJECTS
        self._letters: dict[int, dict[int, str]] = {}
        self._digests: dict[int, str] = {}
        self.fonts: dict[int, Any] = {}
        """Those that the pages use, once `marks` has been read."""

    def note(self, key: str) -> str:
        return str(at(self.reader.metadata or {}, f"/{key}") or "")[:64]

    def attachments(self) -> list[Any]:
        """pypdf's embedded files, whose content is not yet unpacked."""
        return list(self.reader.attachment_list)

    def _content(self, stream: Any) -> bytes:
        data: bytes = stream.get_data() if stream is not None else b""
        self._room -= len(data) + 100
        if self._room < 0:
            raise ValueError("too much content")
        return data

    def pages_digest(self) -> str:
        room, self._room = self._room, MOST_BYTES
        digest = streams_digest(map(self._content, read_streams(self.reader.pages)))
        self._room = room
        return digest

    def flat(self, value: Any, depth: int = 0) -> list[Any]:
        """An object's names and numbers in a row. A stream, such as an image, stands as its digest."""
        self._objects -= 1
        if depth > _DEEPEST or self._objects < 0:
            raise ValueError("too many objects")
        value = value.get_object() if hasattr(value, "get_object") else value
        if isinstance(value, dict):
            row = [one for key in sorted(value.keys() - _NOT_DRAWN) for one in (key, *self.flat(value[key], depth + 1))]
            if isinstance(value, StreamObject) and value.get("/Subtype") == "/Image":
                self._digests[id(value)] = self._digests.get(id(value)) or sha256(_packed(value))
                row.append(self._digests[id(value)])
            return row
        if isinstance(value, list):
            return [one for item in value for one in self.flat(item, depth + 1)]
        return [float(value) if isinstance(value, int | float) else str(value)]

    def _shown(self, operands: list[Any], font: Any) -> tuple[str, tuple[Any, ...]]:
        """The text as the font's own table names it; and its glyphs and the spacing between them."""
        items = [one for operand in operands for one in (operand if isinstance(operand, list) else [operand])]
        codes = b"".join(one.original_bytes for one in items if hasattr(one, "original_bytes"))
        spacing = sum(abs(float(one)) for one in items if isinstance(one, int | float))
        if id(font) not in self._letters:
            self._letters[id(font)] = _letters(self._content(font["/ToUnicode"]) if "/ToUnicode" in font else b"")
        letters, width = self._letters[id(font)], 2 if font.get("/Subtype") == "/Type0" else 1
        glyphs = (int.from_bytes(codes[start : start + width]) for start in range(0, len(codes), width))
        text = "".join(letters.get(glyph, "\ufffd") for glyph in glyphs) if letters else codes.decode("latin-1")
        return text, (codes, spacing)

    def _marks(self, content: Any, resources: Any, in_figure: bool, depth: int) -> Iterator[Mark]:
        if depth > _DEEPEST:
            raise ValueError("forms nested too deeply")
        stream = DecodedStreamObject()
        stream.set_data(self._content(content))
        font: Any = {}
        within = [in_figure]
        for operands, operator in ContentStream(stream, self.reader).operations:
            name, form = operator.decode("latin-1"), None
            if operator in (b"TJ", b"Tj", b"'", b'"'):
                text, glyphs = self._shown(operands, font)
                yield Mark("TJ", glyphs, within[-1], text)
                continue
            if operator in (b"BDC", b"BMC"):
                within.append(within[-1] or operands[0] == "/Figure")
            elif operator == b"EMC" and len(within) > 1:
                within.pop()
            elif operator == b"Tf":
                font = at(resources, "/Font", operands[0])
                self.fonts[id(font)] = font
                operands = [font_name(font), operands[1]]
            elif operator == b"Do":
                operands = [named := at(resources, "/XObject", operands[0])]
                form = named if named.get("/Subtype") == "/Form" else None
            elif operator in _NAMED:
                operands = [at(resources, _NAMED[operator], operands[0]) or operands[0]]
            yield Mark(name, tuple(self._row(operands)), within[-1])
            if form is not None:
                yield from self._marks(form, at(form, "/Resources") or resources, within[-1], depth + 1)

    def _row(self, operands: Any) -> list[Any]:
        plain = isinstance(operands, list) and all(isinstance(one, int | float) for one in operands)
        return [float(one) for one in operands] if plain else self.flat(operands)

    @cached_property
    def marks(self) -> list[list[Mark]]:
        """Of each page, beginning with its size."""
        return [
            [
                Mark("page", tuple(self.flat({key: page[key] for key in _PAGE_KEYS if key in page})), False),
                *self._marks(page.get_contents(), at(page, "/Resources"), False, 0),
            ]
            for page in self.reader.pages
        ]


def font_name(font: Any) -> str:
    """Without the prefix that marks a subset."""
    return str(font.get("/BaseFont", "")).rpartition("+")[2][:60]
