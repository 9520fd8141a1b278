"""GanttProject's format."""

from optimizer.formats.gan.reading import read
from optimizer.formats.gan.writing import write

__all__ = ["read", "write"]
