"""Looks inside an xlsx, xlsb or ods file before it is read.

The workbook reader lays a sheet out in full, so two cells far apart would exhaust the memory. It also shows a
formula's error as a blank cell, which would pass for "as above", and knows nothing of hidden rows or of merged
cells in ods.
"""

import io
import posixpath
import re
import struct
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.grid import column_of
from fatigue_report.reading.values import bounds

Attributes = dict[str, str]
_ADDRESS = re.compile(r"([A-Z]{1,7})([0-9]+)")
# Types of record in [MS-XLSB], and the bit that hides a row.
_ROW, _VALUES, _ERRORS, _SHEET, _MERGED, _HIDDEN = 0, range(2, 12), (3, 11), 156, 176, 0x10


@dataclass
class Survey:
    """Of one sheet. Rows count from 1 and columns from 0."""

    errors: list[tuple[int, int]] = field(default_factory=list)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    """A merged cell's first row, last row and column."""
    hidden: list[range] = field(default_factory=list)
    height: int = 0
    width: int = 0

    def holds(self, row: int, column: int) -> None:
        if row > self.height or column >= self.width:
            self.height, self.width = max(self.height, row), max(self.width, column + 1)
            check_extent(self.height, self.width)


def check_extent(height: int, width: int) -> None:
    if height * width > bounds.CELLS:
        raise Refusal("table_too_large", rows=bounds.ROWS, cells=bounds.CELLS)


def _walk(xml: bytes, visit: Callable[[str, Attributes], None]) -> None:
    def refuse_entities(*_: object) -> None:
        raise Refusal("workbook_damaged")

    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda name, attributes: visit(name.rpartition(":")[2], attributes)
    parser.EntityDeclHandler = refuse_entities
    parser.Parse(xml, True)


def _local(attributes: Attributes) -> Attributes:
    return {name.rpartition(":")[2]: value for name, value in attributes.items()}


def _elements(xml: bytes, tag: str) -> list[Attributes]:
    found: list[Attributes] = []
    _walk(xml, lambda name, attributes: found.append(_local(attributes)) if name == tag else None)
    return found


def _xlsx_sheet(xml: bytes) -> Survey:
    survey, row, column = Survey(), 0, -1

    def visit(name: str, attributes: Attributes) -> None:
        nonlocal row, column
        if name == "c":
            address = _ADDRESS.fullmatch(attributes.get("r", "").upper())
            row, column = (int(address[2]), column_of(address[1])) if address else (row, column + 1)
            if attributes.get("t") == "e":
                survey.errors.append((row, column))
                survey.holds(row, column)
        elif name == "row":
            row, column = int(attributes.get("r", row + 1)), -1
            if attributes.get("hidden") in ("1", "true"):
                survey.hidden.append(range(row, row + 1))
        elif name in ("v", "is"):
            survey.holds(row, column)

    _walk(xml, visit)
    return survey


def _xlsx(book: zipfile.ZipFile) -> dict[str, Survey]:
    members = {name.lower().replace("\\", "/"): name for name in book.namelist()}
    links = _elements(book.read(members["xl/_rels/workbook.xml.rels"]), "Relationship")
    targets = {link["Id"]: posixpath.join("/xl", link["Target"].lower())[1:].replace("xl/xl/", "xl/") for link in links}
    sheets = _elements(book.read(members["xl/workbook.xml"]), "sheet")
    parts = {sheet["name"]: members[targets[sheet["id"]]] for sheet in sheets if sheet.get("id")}
    surveys = {part: _xlsx_sheet(book.read(part)) for part in set(parts.values())}
    return {name: surveys[part] for name, part in parts.items()}


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """Of a part of an xlsb file, each record's type and body. Both lengths take seven bits from a byte."""
    position = 0

    def number(most: int) -> int:
        nonlocal position
        value = 0
        for shift in range(0, 7 * most, 7):
            value, position = value | (data[position] & 0x7F) << shift, position + 1
            if data[position - 1] < 0x80:
                break
        return value

    while position < len(data):
        kind, size = number(2), number(4)
        yield kind, data[position : position + size]
        position += size


def _xlsb_sheet(data: bytes) -> Survey:
    survey, row = Survey(), 0
    for kind, body in _records(data):
        first = int.from_bytes(body[:4], "little")
        if kind == _ROW:
            row = first + 1
            if body[11] & _HIDDEN:
                survey.hidden.append(range(row, row + 1))
        elif kind in _VALUES:
            survey.holds(row, first)
            if kind in _ERRORS:
                survey.errors.append((row, first))
        elif kind == _MERGED:
            top, bottom, left, _ = struct.unpack("<4I", body)
            survey.merged.append((top + 1, bottom + 1, left))
    return survey


def _xlsb(book: zipfile.ZipFile) -> dict[str, Survey]:
    links = _elements(book.read("xl/_rels/workbook.bin.rels"), "Relationship")
    targets = {link["Id"]: posixpath.join("/xl", link["Target"])[1:] for link in links}
    parts = {}
    for body in (body[8:] for kind, body in _records(book.read("xl/workbook.bin")) if kind == _SHEET):
        # The link to the sheet's part, then its name: each a count and that many UTF-16 units.
        end = 4 + 2 * int.from_bytes(body[:4], "little")
        if link := body[4:end].decode("utf-16-le") if end < len(body) else None:
            parts[body[end + 4 :].decode("utf-16-le")] = targets[link]
    surveys = {part: _xlsb_sheet(book.read(part)) for part in set(parts.values())}
    return {name: surveys[part] for name, part in parts.items()}


def _ods(book: zipfile.ZipFile) -> dict[str, Survey]:
    surveys: dict[str, Survey] = defaultdict(Survey)
    sheet, first, last, column = "", 0, 0, 0

    def visit(name: str, attributes: Attributes) -> None:
        nonlocal sheet, first, last, column
        local = _local(attributes)
        if name == "table":
            sheet, last = local.get("name", ""), 0
        elif name == "table-row":
            first, last, column = last + 1, last + abs(int(local.get("number-rows-repeated", 1))), 0
            if local.get("visibility") in ("collapse", "filter"):
                surveys[sheet].hidden.append(range(first, last + 1))
        elif name in ("table-cell", "covered-table-cell"):
            repeats = abs(int(local.get("number-columns-repeated", 1)))
            if "value-type" in local or "value" in local:
                surveys[sheet].holds(last, column + repeats - 1)
            if local.get("value-type") == "error":
                surveys[sheet].errors.append((first, column))
            if (span := int(local.get("number-rows-spanned", 1))) > 1:
                surveys[sheet].merged.append((first, first + span - 1, column))
            column += repeats

    _walk(book.read("content.xml"), visit)
    return surveys


def survey(data: bytes) -> dict[str, Survey]:
    """By the name of the sheet."""
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        if sum(member.file_size for member in book.infolist()) > bounds.FILE_BYTES:
            raise Refusal("workbook_too_large", limit=bounds.FILE_BYTES // 2**20)
        # A member that is longer than it says fails its checksum here.
        if book.testzip() is not None:
            raise Refusal("workbook_damaged")
        names = book.namelist()
        surveys = _ods(book) if "content.xml" in names else _xlsb(book) if "xl/workbook.bin" in names else _xlsx(book)
    check_extent(1, sum(one.height * one.width for one in surveys.values()))
    return surveys
