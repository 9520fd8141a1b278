"""Reads and writes plans. Pages, the API and the command line all come through here."""

from optimizer.formats.imported import Imported
from optimizer.formats.kinds import read_portfolio
from optimizer.formats.registry import READ_SUFFIXES, WRITE_SUFFIXES, read, read_file, write

__all__ = ["READ_SUFFIXES", "WRITE_SUFFIXES", "Imported", "read", "read_file", "read_portfolio", "write"]
