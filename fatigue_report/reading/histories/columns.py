"""Columns of plain numbers under an optional heading, from a text file of millions of lines or from a sheet."""

import csv
import io
import itertools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fatigue_report.errors import Place
from fatigue_report.reading.histories.file_keys import ColumnsKeys
from fatigue_report.reading.histories.nests import Floats
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.decoding import decode
from fatigue_report.reading.sheets.grid import Grid, letter
from fatigue_report.reading.sheets.workbooks import choose_sheets, is_workbook, sheet_grids
from fatigue_report.reading.table import headings
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.words import fold

_SAMPLE = 500
_WITH_COMMA = re.compile(r"[-+−]?\d+(?:,\d+)?(?:[eE][-+]?\d+)?")


def _number(cell: str) -> float | None:
    try:
        return None if "_" in cell else float(cell.replace(",", ".").replace("−", "-"))
    except ValueError:
        return None


def _cells(line: str, delimiter: str | None) -> list[str]:
    """With no delimiter, spaces part the cells."""
    if delimiter is None:
        return [cell.strip('"') for cell in line.split()]
    line = line.rstrip(delimiter + " \n")[: csv.field_size_limit()]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter))]


def _rises(values: list[float | None]) -> bool:
    known = [value for value in values if value is not None]
    return len(known) > 2 and known == sorted(known) and known[0] < known[-1]


def _delimiter(lines: list[str], keys: ColumnsKeys, *, single: bool) -> str | None:
    """Judged by the later lines, which are past any preamble. In a `single` column a comma may be the decimal sign."""
    late = lines[len(lines) // 2 :]
    for sign in "\t;":
        if any(sign in line.strip() for line in late):
            return sign
    spaced = any(re.search(r"\d +[-+−]?\d", line) for line in late) and not any(
        re.search(r",\D", line) for line in late
    )
    if keys.decimal == "," or spaced or not any("," in line for line in late):
        return None
    if single and keys.decimal is None and all(_WITH_COMMA.fullmatch(line.strip()) for line in late):
        titles = [_cells(line, ",") for line in lines if not _WITH_COMMA.fullmatch(line.strip())]
        two_titles = titles and len(titles[-1]) > 1 and not headings.is_unit(titles[-1][-1])
        if not two_titles and not _rises([_number(line.split(",")[0]) for line in lines]):
            return None
    return ","


@dataclass(frozen=True)
class Columns:
    """`skipped` lines stand before the numbers, and `sample` holds the first rows of those."""

    text: bytes
    where: Grid
    delimiter: str | None
    skipped: int
    titles: list[str]
    sample: list[list[str]]

    @property
    def numeric(self) -> list[int]:
        return [column for column, cell in enumerate(self.sample[0]) if _number(cell) is not None]

    def title(self, column: int) -> str:
        return self.titles[column] if column < len(self.titles) else ""

    def names(self, columns: list[int]) -> list[str]:
        return [self.title(column) or letter(column) for column in columns[:20]]

    def named(self, name: str | int) -> int:
        for spelling in (lambda column: fold(self.title(column)), lambda column: fold(letter(column)), lambda c: c + 1):
            for column in self.numeric:
                if spelling(column) == (fold(name) if isinstance(name, str) else name):
                    return column
        raise Refusal("history_column_unknown", self.where.place(), value=name, columns=self.names(self.numeric))

    def rises(self, column: int) -> bool:
        """As time does, or the number of a row."""
        return _rises([_number(row[column]) for row in self.sample if column < len(row)])

    def values(self, column: int) -> Floats:
        """Raises at the first cell that is not a number."""
        text = self.text if self.delimiter == "," else self.text.replace(b",", b".")
        try:
            found = np.loadtxt(
                io.BytesIO(text),
                delimiter=self.delimiter,
                skiprows=self.skipped,
                usecols=column,
                ndmin=1,
                comments=None,
                quotechar='"',
                encoding="utf-8",
            )
            if np.all(np.abs(found) <= bounds.LARGEST_NUMBER):
                return found
        except ValueError:
            pass
        return np.fromiter(self._one_by_one(column), dtype=float)

    def _one_by_one(self, column: int) -> Iterator[float]:
        for number, line in itertools.islice(enumerate(io.BytesIO(self.text), 1), self.skipped, None):
            if cells := _cells(line.decode(), self.delimiter):
                cell = cells[column] if column < len(cells) else ""
                value = _number(cell)
                if value is None or math.isnan(value) or abs(value) > bounds.LARGEST_NUMBER:
                    code = "history_not_a_number" if cell else "history_blank"
                    raise Refusal(code, self.where.place(number, column), value=cell)
                yield value


def _text(data: bytes, name: str, keys: ColumnsKeys) -> tuple[bytes, Grid]:
    """A sheet becomes lines with tabs, each at its row's number. The grid only names places."""
    if not is_workbook(data):
        if keys.sheet is not None:
            raise Refusal("sheet_in_text", name=name)
        return decode(data, name)[0].encode(), Grid(name, {})
    grids = choose_sheets(sheet_grids(data, name), name, keys.sheet)
    if len(grids) > 1:
        raise Refusal("history_sheet", Place(name), sheets=[grid.sheet for grid in grids][:20])
    rows = grids[0].rows if grids else {}
    cells = (rows.get(number, ()) for number in range(1, max(rows, default=0) + 1))
    lines = ("\t".join(" ".join(str(cell).split()) for cell in row) for row in cells)
    return "\n".join(lines).encode(), Grid(name, {}, grids[0].sheet if grids else None)


def read_columns(data: bytes, name: str, keys: ColumnsKeys, *, single: bool) -> Columns:
    """The numbers start at the first line that has them in the same places as most lines."""
    text, where = _text(data, name, keys)
    filled = ((index, line.decode()) for index, line in enumerate(io.BytesIO(text)) if line.strip(b" \t;,\n"))
    lines = dict(itertools.islice(filled, _SAMPLE))
    if not lines:
        raise Refusal("history_empty", where.place())
    delimiter = "\t" if where.sheet else _delimiter(list(lines.values()), keys, single=single)
    rows = {index: _cells(line, delimiter) for index, line in lines.items()}
    shapes = {index: tuple(_number(cell) is not None for cell in row) for index, row in rows.items()}
    numeric = [shape for shape in reversed(shapes.values()) if any(shape)]
    if not numeric:
        raise Refusal("history_no_numbers", where.place())
    usual = max(dict.fromkeys(numeric), key=numeric.count)
    first = next(index for index, shape in shapes.items() if shape == usual)
    # A line that starts as the others do is data with a fault in it, which must not pass for a heading.
    while (above := max((index for index in rows if index < first), default=None)) is not None:
        if not any(one and other for one, other in zip(shapes[above][:1], usual, strict=False)):
            break
        first = above
    for index, row in rows.items():
        if index >= first and delimiter in (None, ",") and len(row) != len(usual) and all(shapes[index]):
            raise Refusal("history_ragged", where.place(index + 1))
    titled = [lines[index].strip() for index in rows if index < first][-2:]
    sample = [row for index, row in rows.items() if shapes[index] == usual]
    return Columns(text, where, delimiter, first, _titles(titled, delimiter, len(usual)), sample)


def _titles(lines: list[str], delimiter: str | None, width: int) -> list[str]:
    """The last line above the numbers, with the one before it if the last gives only units."""
    rows = [[line.strip('"')] if width == 1 else _cells(line, delimiter) for line in lines]
    rows = [row for row in rows if len(row) == width or delimiter is not None]
    if len(rows) == 2 and any(headings.is_unit(cell) or headings.has_other_unit(f"({cell})") for cell in rows[1]):
        return [f"{title} ({unit})" for title, unit in itertools.zip_longest(*rows, fillvalue="")]
    return rows[-1] if rows else []
