"""Reads and writes plans. Pages, the API and the command line all come through here."""

from optimizer.formats.imported import Difference, Imported
from optimizer.formats.kinds import read_portfolio
from optimizer.formats.options import AmbiguousError, ReadOptions
from optimizer.formats.registry import READ_SUFFIXES, WRITE_SUFFIXES, read, read_file, write

__all__ = [
    "READ_SUFFIXES",
    "WRITE_SUFFIXES",
    "AmbiguousError",
    "Difference",
    "Imported",
    "ReadOptions",
    "read",
    "read_file",
    "read_portfolio",
    "write",
]
