"""Reads the editor's table of tasks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from difflib import get_close_matches
from functools import partial
from typing import Any

from optimizer import limits
from optimizer.formats import notation
from optimizer.fuzzy.numbers import Uncertain, cautious
from optimizer.wording import quoted
from planner.sheet.cells import CellError, ResourceRow, TaskRow
from planner.sheet.parsing import RowParser, read_moment, read_name, read_note

DEFAULT_DAYS = 1
MOST_GUESSES = 50
"""Guessing at a misspelt name is slow, so a sheet full of errors goes without."""


@dataclass
class _Entry:
    row: TaskRow
    parent: "_Entry | None"
    is_group: bool = False
    modes: list[TaskRow] = field(default_factory=list)


class TaskReader:
    """Blank rows and modes have no number, here or in the editor."""

    def __init__(
        self,
        rows: list[TaskRow],
        time: notation.TimeNotation,
        start: date | None,
        resources: Mapping[str, ResourceRow],
        errors: list[CellError],
    ) -> None:
        self._time, self._start, self._resources, self._errors = time, start, resources, errors
        self._entries = _outline(rows)
        self.missing_resources: dict[str, float] = {}

    def activities(self) -> Iterator[dict[str, Any]]:
        for number, entry in enumerate(self._entries, 1):
            cells = RowParser("tasks", entry.row, f"Row {number}", self._errors)
            modes = [] if entry.is_group else list(self._modes(entry, cells))
            if entry.is_group:
                self._check_group(entry, cells)
            yield {
                "id": entry.row.key,
                "name": cells.read("name", read_name, ""),
                "notes": cells.read("notes", read_note, ""),
                "parent": entry.parent and entry.parent.row.key,
                "after": cells.read("after", partial(self._links, number), []),
                "not_before": cells.read("not_before", partial(read_moment, self._start), None),
                "deadline": cells.read("deadline", partial(read_moment, self._start), None),
                "modes": modes,
                "mode": next((place for place, row in enumerate(entry.modes[: len(modes)], 1) if row.in_use), None),
            }

    def _check_group(self, entry: _Entry, cells: RowParser) -> None:
        if entry.row.uses:
            cells.refuse("uses", "a group holds no resources; put them on its tasks, and clear this cell")
        if entry.modes:
            cells.refuse("name", "a group has no modes; delete them, or outdent the rows below")

    def _modes(self, entry: _Entry, task_cells: RowParser) -> Iterator[dict[str, Any]]:
        if len(entry.modes) > limits.MAX_MODES:
            task_cells.refuse("name", f"a task can have {limits.MAX_MODES} modes; this has {len(entry.modes)}")
        for place, row in enumerate(entry.modes[: limits.MAX_MODES] or [entry.row], 1):
            cells = (
                RowParser("tasks", row, f"{task_cells.place}, mode {place}", self._errors)
                if entry.modes
                else task_cells
            )
            if entry.modes and not row.duration:
                cells.refuse("duration", "say how long the task takes in this mode")
            for name in ("after", "not_before", "deadline", "notes"):
                if entry.modes and getattr(row, name):
                    cells.refuse(name, "this belongs on the task, not on one of its modes")
            yield {
                "name": cells.read("name", read_name, "") if entry.modes else "",
                "duration": cells.read("duration", self._time.read_duration, DEFAULT_DAYS),
                "uses": cells.read("uses", self._uses, {}),
            } | {str(name): value for name, value in row.kept.items()}

    def _links(self, own_number: int, text: str) -> list[dict[str, Any]]:
        links = []
        for number, kind, lag in self._time.read_links(text):
            if not 1 <= number <= len(self._entries):
                raise ValueError(f"there is no row {number}; the last is {len(self._entries)}")
            if number == own_number:
                raise ValueError(f"row {number} is this task, which cannot come after itself")
            links.append({"id": self._entries[number - 1].row.key, "type": kind, "lag": lag})
        return links

    def _uses(self, text: str) -> dict[str, Uncertain]:
        uses, missing = {}, []
        for name, amount in notation.read_uses(text):
            name = " ".join(read_name(name).split())
            if (resource := self._resources.get(name.casefold())) is None:
                missing.append(name)
                self.missing_resources[name] = max(self.missing_resources.get(name, 1), cautious(amount, 0, 0.5).high)
            elif resource.key in uses:
                raise ValueError(f"{quoted(name)} is listed twice; write {name}[2] for two")
            else:
                uses[resource.key] = amount
        if missing:
            raise ValueError(f"no resource is called {quoted(missing[0])}; {self._cure_for(missing[0])}")
        return uses

    def _cure_for(self, name: str) -> str:
        if len(self._errors) < MOST_GUESSES and (close := get_close_matches(name.casefold(), self._resources, 1, 0.8)):
            return f"perhaps you meant {quoted(self._resources[close[0]].name)}"
        return "add it under Resources"


def _outline(rows: list[TaskRow]) -> list[_Entry]:
    entries: list[_Entry] = []
    open_groups: list[_Entry] = []
    for row in rows:
        if row.is_blank:
            continue
        if row.is_mode and entries:
            entries[-1].modes.append(row)
            continue
        while open_groups and open_groups[-1].row.level >= row.level:
            open_groups.pop()
        if open_groups:
            open_groups[-1].is_group = True
        entries.append(_Entry(row, open_groups[-1] if open_groups else None))
        open_groups.append(entries[-1])
    return entries
