"""The sheets of an xlsx, xlsb, xls or ods workbook as grids."""

import io
import itertools
import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING

from fatigue_report.errors import Place
from fatigue_report.reading.problems import Refusal
from fatigue_report.reading.sheets import packed
from fatigue_report.reading.sheets.grid import Grid, trimmed
from fatigue_report.reading.values import bounds
from fatigue_report.reading.values.cells import cell_of
from fatigue_report.reading.values.words import fold

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ERROR = "#ERROR!"
_STANDARD_ERROR, _HUSH = 2, threading.Lock()


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def _grid(sheet: "CalamineSheet", file: str, survey: packed.Survey) -> Grid:
    last_row, last_column = sheet.end or (0, 0)
    packed.check_extent(last_row + 1, last_column + 1)
    values = sheet.to_python(skip_empty_area=False) if sheet.end else []
    cells = (
        (number, trimmed(list(map(cell_of, row)))) for number, row in enumerate(values, 1) if row.count("") < len(row)
    )
    rows = {number: row for number, row in cells if row}
    for number, column in survey.errors:
        row = rows.setdefault(number, [])
        row.extend([""] * (column + 1 - len(row)))
        row[column] = _ERROR
    spans = [(top + 1, bottom + 1, left) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]
    covered = (
        ((number, column), top)
        for top, bottom, column in spans + survey.merged
        for number in range(top + 1, min(bottom, last_row + 1) + 1)
    )
    merged = dict(itertools.islice(covered, bounds.ROWS))
    hidden = frozenset(itertools.islice(itertools.chain.from_iterable(survey.hidden), last_row + 1))
    return Grid(file, dict(sorted(rows.items())), sheet.name, merged=merged, hidden=hidden)


@contextmanager
def _hushed() -> Iterator[None]:
    """When the reader panics at a damaged file, it writes its own backtrace straight to standard error."""
    with _HUSH, ExitStack() as undo:
        # A process without a console has no standard error.
        with suppress(OSError):
            undo.callback(os.close, kept := os.dup(_STANDARD_ERROR))
            undo.callback(os.close, nowhere := os.open(os.devnull, os.O_WRONLY))
            undo.callback(os.dup2, kept, _STANDARD_ERROR)
            os.dup2(nowhere, _STANDARD_ERROR)
        yield


@_hushed()
def sheet_grids(data: bytes, file: str) -> list[tuple[Grid, bool]]:
    """Each worksheet, and whether it is visible."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        surveys = packed.survey(data) if data.startswith(_ZIP) else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            (
                _grid(book.get_sheet_by_name(sheet.name), file, surveys.get(sheet.name, packed.Survey())),
                sheet.visible == SheetVisibleEnum.Visible,
            )
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]
    except Refusal as refusal:
        raise Refusal(refusal.code, Place(file), **refusal.values) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        # A damaged file fails in many ways, and the reader's panics are not even an Exception.
        raise Refusal("workbook_damaged", Place(file)) from None


def choose_sheets(sheets: list[tuple[Grid, bool]], file: str, name: str | None) -> list[Grid]:
    """The sheet of this name or, with none given, those on which the table may be."""
    grids = [grid for grid, _ in sheets]
    if name is None:
        return [grid for grid, visible in sheets if visible and grid.rows] or grids
    for same in (str, fold):
        if named := [grid for grid in grids if same(grid.sheet or "") == same(name)]:
            return named[:1]
    names = [grid.sheet for grid in grids][:20]
    raise Refusal("sheet_unknown", Place(file), value=name, sheets=names).proposing(*({"sheet": one} for one in names))
