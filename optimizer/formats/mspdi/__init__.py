"""Microsoft Project's XML format (MSPDI), which ProjectLibre and others also write."""

from optimizer.formats.mspdi.project import read

__all__ = ["read"]
