"""A plan as a reader found it, for `finishing.finish` to complete."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple

from optimizer.formats.notes import Notes


class Constraint(NamedTuple):
    end: Literal["start", "finish"]
    bound: Literal["no earlier than", "no later than", "on"]
    moment: date
    """A date is its morning for a start, and its evening for a finish."""
    overrides_links: bool = False
    """In the tool that saved the file."""


@dataclass
class Row:
    activity: dict[str, Any]
    """As in a `tripod/1` file, but with `duration`, `uses` and cash inline unless it has `modes`."""
    start: date | None = None
    finish: date | None = None
    """The dates that the file stores. Without a time of day, they are the first and last day worked."""
    constraints: list[Constraint] = field(default_factory=list)
    by_hand: bool = False
    """Its dates were typed and not calculated, so it starts no earlier than `start`."""
    hint: str = ""
    """A sentence on why the file's dates may not be those of its links, shown if they are not."""


@dataclass
class Draft:
    source: str
    """The format's name, to follow “Read 3 tasks from”."""
    plan: dict[str, Any] = field(default_factory=dict)
    """The fields of a `tripod/1` file other than its header and activities. A total with no capacity gets its use."""
    rows: list[Row] = field(default_factory=list)
    notes: Notes = field(default_factory=Notes)
