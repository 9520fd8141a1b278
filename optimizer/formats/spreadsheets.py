"""Tables as CSV and as workbooks, in which text stays text."""

import csv
import io
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats import notation

Cell = str | float | None
Table = Iterable[Sequence[Cell]]
"""The first row holds the titles."""

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n")
_NARROWEST, _WIDEST = 9, 50


def write_csv(table: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_defused(cell) for cell in row] for row in table)
    return text.getvalue().encode("utf-8-sig")  # Excel needs the mark to recognise UTF-8.


def _defused(cell: Cell) -> Cell:
    """Spreadsheets run a cell that begins like a formula, even a quoted one."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell


def write_xlsx(tables: Mapping[str, Table]) -> bytes:
    """A sheet for each table."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, table in tables.items():
            sheet, rows = book.add_worksheet(name), list(table)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if cell not in (None, ""):
                        write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                        write(number, column, cell, None if number else bold)
            for column, cells in enumerate(zip(*rows, strict=True)):
                longest = max(len(cell) + 3 for cell in cells if isinstance(cell, str))
                sheet.set_column(column, column, min(max(longest, _NARROWEST), _WIDEST))
            sheet.freeze_panes(1, 0)
            sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    return content.getvalue()


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(content: bytes) -> dict[str, list[list[str]]]:
    """Each sheet's cells as text, from row 1. Dates are written like 2027-03-01."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if content.startswith(b"PK"):
            unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
            if unpacked > limits.MAX_FILE_BYTES:
                raise InputError(
                    f"The workbook unpacks to more than the {limits.MAX_FILE_BYTES >> 20} MB that Tripod supports."
                )
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return {
            name: [list(map(_text_of, row)) for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)]
            for name in book.sheet_names
        }
    except (zipfile.BadZipFile, CalamineError) as error:
        raise InputError(f"The workbook is damaged, or is no spreadsheet ({error}).") from None


def _text_of(cell: object) -> str:
    if isinstance(cell, float):
        return notation.write_number(cell)
    return str(cell.date() if isinstance(cell, datetime) else cell).strip()
