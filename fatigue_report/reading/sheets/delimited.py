"""Text to a grid: CSV, TSV and columns parted by spaces, whatever the file's extension."""

import csv
import itertools
import re
from collections.abc import Iterator

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets.decoding import decode
from fatigue_report.reading.sheets.grid import Grid, trimmed
from fatigue_report.reading.values import bounds, units
from fatigue_report.reading.values.cells import is_number
from fatigue_report.reading.values.outcomes import is_outcome

# In the order of preference, when two of them part the text equally well.
DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "aligned": "  ", "space": " "}

Lines = Iterator[tuple[int, list[str]]]
_SAMPLE = 300
_WIDE_CELL = re.compile(r"[^ ]+(?: [^ ]+)*")
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_RULE = re.compile(r"[-=+|:_*~ \t─━═]{3,}|```\w*")
_LEADING = re.compile("не|без|not?|did(?: not)?|without|kein|ohne|nicht|run|grip|[ув]", re.IGNORECASE)
_QUOTED_LINE = re.compile(r'"((?:[^"]|"")*+)"')
_CONTINUATION = re.compile(r"[(\[].*|amplitude|range|to|failure|no\.?|id|number|зразка|образца|напруж\w+|циклів|циклов")


def _unquoted(line: str, delimiter: str) -> list[str]:
    return [cell.strip().strip('"') or cell for cell in line.split(delimiter)]


def _swallows(cells: list[str], delimiter: str) -> bool:
    """A stray quote, or a ditto mark, makes one cell of the cells and rows that follow it."""
    suspects = (cell for cell in cells if "\n" in cell or delimiter in (cell[:1], cell[-1:]))
    lines = (line for cell in suspects for line in cell.split("\n") if delimiter in line)
    return any(is_number(part.strip()) for line in lines for part in line.split(delimiter))


def _separated(lines: list[str], delimiter: str) -> Lines:
    number = 0
    while number < len(lines):
        cells, length = lines[number].split(delimiter), 1
        if '"' in lines[number]:
            ahead = (line + "\n" for line in lines[number : number + 30])
            reader = csv.reader(ahead, delimiter=delimiter, skipinitialspace=True, strict=True)
            try:
                cells, length = next(reader), reader.line_num
            except csv.Error:
                length = 0
            if not length or _swallows(cells, delimiter):
                cells, length = _unquoted(lines[number], delimiter), 1
        yield number + 1, cells
        number += length


def _spaced(lines: list[str]) -> Lines:
    for number, line in enumerate(lines, 1):
        cells = [quoted or bare for quoted, bare in _WORD.findall(line)]
        yield number, _phrases(cells) if len(cells) > 50 or any(map(is_number, cells)) else _headings(cells)


def _phrases(words: list[str]) -> list[str]:
    """Keeps "not broken" in one cell, or it would be read as "broken"."""
    cells: list[str] = []
    for word in words:
        if cells and _LEADING.fullmatch(cells[-1]) and word[:1].isalpha():
            cells[-1] += " " + word
        else:
            cells.append(word)
    return cells


def _headings(words: list[str]) -> list[str]:
    """Joins "Stress (MPa)" and "Cycles to failure" again."""
    cells: list[str] = []
    for word in words:
        unit = units.stress_unit(word) or units.multiple_in(word)
        open_ended = cells and (cells[-1].endswith(",") or cells[-1].count("(") > cells[-1].count(")"))
        follows = cells and cells[0][0:1] not in "([" and not units.stress_unit(cells[0])
        if open_ended or (follows and (unit or _CONTINUATION.fullmatch(word.lower()))):
            cells[-1] += " " + word
        else:
            cells.append(word)
    return cells


def _spans(lines: list[str]) -> list[tuple[int, int]]:
    """Where the columns of an aligned table lie, judged by its fullest rows; nothing if they do not line up."""
    rows = [list(_WIDE_CELL.finditer(line)) for line in lines[:_SAMPLE]]
    rows = [row for row in rows if len(row) > 1 and any(is_number(cell[0]) for cell in row)]
    width = max(map(len, rows), default=0)
    columns = zip(*(row for row in rows if len(row) == width), strict=True)
    spans = [(min(cell.start() for cell in cells), max(cell.end() for cell in cells)) for cells in columns]
    return spans if width < 50 and all(a[1] < b[0] for a, b in itertools.pairwise(spans)) else []


def _aligned(lines: list[str]) -> Lines:
    lines = [line.replace("\t", "  \t").expandtabs() for line in lines]
    spans = _spans(lines)
    for number, line in enumerate(lines, 1):
        found = list(_WIDE_CELL.finditer(line))
        cells = [cell[0] for cell in found]
        if len(cells) < len(spans):
            # A blank cell leaves no trace but the position of the others.
            overlaps = ([min(end, cell.end()) - max(start, cell.start()) for start, end in spans] for cell in found)
            placed = {overlap.index(max(overlap)): cell for overlap, cell in zip(overlaps, cells, strict=True)}
            if len(placed) == len(cells):
                cells = [placed.get(column, "") for column in range(len(spans))]
        yield number, cells


def _split(lines: list[str], delimiter: str) -> Lines:
    if delimiter == "aligned":
        return _aligned(lines)
    return _spaced(lines) if delimiter == "space" else _separated(lines, DELIMITERS[delimiter])


def _merit(lines: list[str], delimiter: str) -> tuple[int, int]:
    """How many rows hold two values, and how many of their digits and letters end up in clean cells."""
    parted = (map(str.strip, cells[:100]) for _, cells in _split(lines, delimiter))
    clean = ([cell for cell in cells if is_number(cell) or is_outcome(cell)] for cells in parted)
    rows = ["".join(cells) for cells in clean if len(cells) > 1]
    return len(rows), sum(map(str.isalnum, "".join(rows)))


def _delimiter(lines: list[str]) -> str:
    sample = [line[:2000] for line in lines if line.strip()][:_SAMPLE]
    merits = {name: _merit(sample, name) for name, sign in DELIMITERS.items() if any(sign in line for line in sample)}
    best = max(merits, key=merits.__getitem__, default="comma")
    # A tab, a semicolon or a bar between numbers is no accident, whereas commas and spaces also live in remarks.
    for name in ("tab", "semicolon", "bar"):
        if name in merits and merits[name][0] > merits[best][0] / 2:
            return best if best in ("tab", "semicolon", "bar") else name
    return best


def text_grid(data: bytes, name: str, encoding: str | None = None, delimiter: str | None = None) -> Grid:
    text, encoding = decode(data, name, encoding)
    if text.count("\n") > bounds.ROWS or sum(map(text.count, ",;\t| ")) > 2 * bounds.CELLS:
        raise Refusal("table_too_large", Place(name), rows=bounds.ROWS, cells=bounds.CELLS)
    lines = ["" if _RULE.fullmatch(line) else line for line in text.split("\n")]
    if all(_QUOTED_LINE.fullmatch(line) for line in lines if line):
        # A spreadsheet that did not know the delimiter kept each line in one cell, and saved it so.
        lines = [line[1:-1].replace('""', '"') for line in lines]
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE):
        lines[0] = ""
        delimiter = delimiter or next((name for name, sign in DELIMITERS.items() if sign == declared[1]), None)
    delimiter = delimiter or _delimiter(lines)
    rows = ((number, trimmed([cell.strip() for cell in cells])) for number, cells in _split(lines, delimiter))
    return Grid(name, {number: cells for number, cells in rows if cells}, encoding=encoding, delimiter=delimiter)
