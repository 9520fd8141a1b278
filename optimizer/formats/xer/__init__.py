"""Primavera P6's exchange format."""

from optimizer.formats.xer.reading import read

__all__ = ["read"]
