"""Task lists in CSV, TSV, XLSX, XLS and ODS files, laid out as their authors pleased."""

from optimizer.formats.finishing import finish
from optimizer.formats.imported import Imported
from optimizer.formats.options import ReadOptions
from optimizer.formats.task_lists import carried
from optimizer.formats.task_lists.drafting import draft_of
from optimizer.formats.task_lists.layout import Layout, find_layout

__all__ = ["SUFFIXES", "Layout", "find_layout", "read"]

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def read(content: bytes, options: ReadOptions) -> Imported:
    layout = find_layout(content, options)
    settings = carried.settings_in(layout)
    draft = draft_of(layout, options, settings)
    return carried.finish_as_written(draft) if settings else finish(draft)
