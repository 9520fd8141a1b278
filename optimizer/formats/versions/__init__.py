"""Brings a newer version of a file into a plan that has been worked on since the last one."""

from optimizer.formats.versions.changes import Change, changes_between
from optimizer.formats.versions.merging import Merged, merge

__all__ = ["Change", "Merged", "changes_between", "merge"]
