"""Looks inside an xlsx or ods file before it is read.

The workbook reader lays a sheet out in full, so two cells far apart would exhaust the memory. It also shows a
formula's error as a blank cell, which would pass for "as above", and knows nothing of hidden rows or of merged
cells in ods.
"""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.grid import column_of
from fatigue_report.reading.values import bounds

Attributes = dict[str, str]
_ADDRESS = re.compile(r"([A-Z]{1,7})([0-9]+)")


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
        surveys = _ods(book) if "content.xml" in book.namelist() else _xlsx(book)
    check_extent(1, sum(one.height * one.width for one in surveys.values()))
    return surveys
