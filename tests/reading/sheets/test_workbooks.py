import datetime
import io
import os
import struct
import zipfile

import pytest
import xlsxwriter

from fatigue_report.reading.values import bounds

ROWS = [["Журнал"], [], ["№", "σ, МПа", "N", "Результат"], [1, 300, 72200, "злам"], [2, None, "186 000", "злам"]]
ROWS += [[3, 250.5, 1e7, "база"], [4, 240, 1e7, None]]
MERGED = [(3, 4, 1), (5, 6, 3)]
EXPECTED = [(300, 72_200, "failure"), (300, 186_000, "failure"), (250.5, 1e7, "runout"), (240, 1e7, "runout")]


def xlsx(sheets, merged=(), finish=lambda book: None):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "default_date_format": "dd.mm.yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for top, bottom, column in merged:
                sheet.merge_range(top, column, bottom, column, "")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        finish(book)
    return buffer.getvalue()


def xls(sheets, merged=()):
    import xlwt

    book, buffer = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for top, bottom, column in merged:
            sheet.merge(top, bottom, column, column)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(number, column, value)
    book.save(buffer)
    return buffer.getvalue()


def xlsb(sheets, merged=()):
    """No library writes this format, so its records are laid out here as [MS-XLSB] gives them."""

    def record(kind, body=b""):
        def sevens(number):
            return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + sevens(number >> 7)

        return sevens(kind) + sevens(len(body)) + body

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    buffer, bundle, links = io.BytesIO(), b"", ""
    with zipfile.ZipFile(buffer, "w") as book:
        for index, (name, rows) in enumerate(sheets.items(), 1):
            part = record(129) + record(148, struct.pack("<4I", 0, len(rows), 0, 9)) + record(145)
            for number, row in enumerate(rows):
                part += record(0, struct.pack("<I", number) + bytes(13))
                for column, value in ((column, value) for column, value in enumerate(row) if value is not None):
                    kind, body = (6, wide(value)) if isinstance(value, str) else (5, struct.pack("<d", value))
                    part += record(kind, struct.pack("<2I", column, 0) + body)
            spans = b"".join(record(176, struct.pack("<4I", top, end, column, column)) for top, end, column in merged)
            book.writestr(f"xl/worksheets/sheet{index}.bin", part + record(146) + spans + record(130))
            bundle += record(156, struct.pack("<2I", 0, index) + wide(f"rId{index}") + wide(name))
            links += f'<Relationship Id="rId{index}" Target="worksheets/sheet{index}.bin"/>'
        book.writestr("xl/workbook.bin", record(131) + record(143) + bundle + record(144) + record(132))
        book.writestr("xl/_rels/workbook.bin.rels", f"<Relationships>{links}</Relationships>")
    return buffer.getvalue()


def ods(sheets, merged=(), repeats=1, hidden=None):
    from odf import opendocument, table, text

    book, buffer = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    spans = {(top, column): bottom - top + 1 for top, bottom, column in merged}
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for number, values in enumerate(rows):
            row = table.TableRow(numberrowsrepeated=repeats, visibility="filter" if number == hidden else "visible")
            for column, value in enumerate(values):
                kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
                cell = table.TableCell(
                    numberrowsspanned=spans.get((number, column), 1), **({} if value is None else kind)
                )
                if value is not None:
                    cell.addElement(text.P(text=str(value)))
                row.addElement(cell)
            sheet.addElement(row)
        book.spreadsheet.addElement(sheet)
    book.write(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("save", [xlsx, xlsb, xls, ods])
def test_only_sheet_with_data_is_read_with_its_merged_cells_whatever_the_extension(desk, save):
    book = save({"Титул": [["Протокол", 12]], "Дані": ROWS, "Порожній": []}, MERGED)
    assert desk.rows(book) == EXPECTED


def test_one_of_several_sheets_must_be_chosen(desk):
    book = xlsx({"A": ROWS[:6], "Серія B": [*ROWS[:5], [3, 200, 1e6, "злам"]]})
    assert desk.faults(desk.rows, book) == [("sheets_several", None)]
    assert desk.faults(desk.rows, book, 'sheet = "C"') == [("sheet_unknown", None)]
    assert desk.rows(book, 'sheet = "серія b"')[-1] == (200, 1e6, "failure")
    assert desk.load(desk.write("log.xlsx", book), sheet="A").series[0].specimens[-1].stress == 250.5


def test_hidden_sheet_is_no_rival(desk):
    book = xlsx({"New": ROWS, "Old": ROWS[:5]}, MERGED, lambda book: book.worksheets()[1].hide())
    assert desk.rows(book) == EXPECTED


def test_hidden_rows_are_read_and_named(desk):
    hidden = xlsx({"A": ROWS}, MERGED, lambda book: book.worksheets()[0].set_row(5, options={"hidden": True}))
    for book in (hidden, ods({"A": ROWS}, MERGED, hidden=5)):
        (note,) = [one for one in desk.series(book).assumptions if one.code == "rows_hidden"]
        assert (desk.rows(book), note.values["rows"], note.affects_numbers) == (EXPECTED, "6", True)


def test_error_of_a_formula_is_not_taken_for_a_blank(desk):
    book = xlsx({"A": ROWS[:6]}, finish=lambda book: book.worksheets()[0].write_formula("B5", "=1/0", None, "#DIV/0!"))
    (problem,) = desk.problems(desk.rows, book)
    assert problem.describe().startswith("log.csv, sheet “A”, cell B5: ")


def test_damaged_xls_is_refused_without_the_readers_backtrace(desk, capfd):
    # The MERGEDCELLS record, 0x00E5, of 10 bytes, is made to promise 200 ranges in place of one.
    book = xls({"A": ROWS}, MERGED[:1]).replace(b"\xe5\0\x0a\0\x01\0", b"\xe5\0\x0a\0\xc8\0")
    assert desk.faults(desk.rows, book) == [("workbook_damaged", None)]
    os.write(2, b"heard")
    assert capfd.readouterr().err == "heard"


def test_number_that_became_a_date_is_refused(desk):
    book = xlsx({"A": [["S", "N, млн"], [300, 0.2], [280, datetime.date(2026, 5, 1)], [250, 3]]})
    assert desk.faults(desk.rows, book) == [("not_a_number", "B3")]


def test_numbers_of_a_workbook_are_never_ambiguous(desk):
    assert desk.rows(xlsx({"A": [["S", "N, тис."], [300.125, 72.125], [250, 186.375]]}))[0][:2] == (300.125, 72_125)


def test_huge_sparse_sheet_is_refused_before_it_is_laid_out(desk):
    far = xlsx({"A": ROWS}, finish=lambda book: book.worksheets()[0].write("XFD1048576", 1))
    assert desk.faults(desk.rows, far) == [("table_too_large", None)]
    assert desk.faults(desk.rows, ods({"A": [[1] * 20]}, repeats=10**9)) == [("table_too_large", None)]


def test_workbook_is_measured_unpacked(desk):
    buffer = io.BytesIO(xlsx({"A": ROWS}))
    with zipfile.ZipFile(buffer, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/media/filler", bytes(bounds.FILE_BYTES))
    assert desk.faults(desk.rows, buffer.getvalue()) == [("workbook_too_large", None)]


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_workbook_cut_short_is_refused(desk, save):
    assert desk.faults(desk.rows, save({"A": ROWS})[:700]) == [("workbook_damaged", None)]
