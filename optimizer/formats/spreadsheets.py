"""Tables as CSV and XLSX, in which text stays text."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence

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
