"""Microsoft Project's XML format (MSPDI), which ProjectLibre and others also write."""

from optimizer.formats.mspdi.reading import HOW_TO_SAVE, read
from optimizer.formats.mspdi.writing import write

__all__ = ["HOW_TO_SAVE", "read", "write"]
