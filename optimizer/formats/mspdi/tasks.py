"""The outline, with its durations, links and constraints."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats.mspdi.calendars import ProjectTime
from optimizer.formats.notes import Notes
from optimizer.formats.xml import Fields
from optimizer.scheduling.outline import HIGHEST_PRIORITY, USUAL_PRIORITY
from optimizer.wording import quoted

_LINK_TYPES = {0: "FF", 1: "FS", 2: "SF", 3: "SS"}
_PERCENT_UNITS, _ELAPSED_UNITS = {19, 20}, {4, 6, 8, 10, 12, 20}
_ESTIMATED = 32
"""Added to a unit's code when it is shown with a question mark."""
_AS_LATE_AS_POSSIBLE = 1
_CONSTRAINTS = {2: "S=", 3: "F=", 4: "S>", 5: "S<", 6: "F>", 7: "F<"}
"""The end of the task that each type of constraint binds, and how."""
_AMOUNT = r"(?:(\d{1,9}(?:\.\d+)?)%s)?"
_DURATION = re.compile(f"P{_AMOUNT % 'D'}(?:T{_AMOUNT % 'H'}{_AMOUNT % 'M'}{_AMOUNT % 'S'})?")


@dataclass
class Task:
    source: Fields
    id: str
    parent: "Task | None"
    is_group: bool = False
    minutes: int = 0
    links: list[tuple[str, str, int]] = field(default_factory=list)
    not_before: int = 0
    deadline: int | None = None
    uses: dict[str, float] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.source.text("Name")[: limits.MAX_NAME_LENGTH]

    @property
    def label(self) -> str:
        return f"{quoted(self.name)} (ID {self.source.text('ID')[:10] or self.id})"

    @property
    def spans(self) -> list[int]:
        """Every number of minutes that the clock has to be able to show."""
        return [self.minutes, self.not_before, self.deadline or 0, *(lag for _, _, lag in self.links)]

    def to_dict(self, time: ProjectTime) -> dict[str, Any]:
        day = time.minutes_per_day
        return {
            "id": self.id,
            "name": self.name,
            "notes": self.source.text("Notes")[: limits.MAX_NOTE_LENGTH],
            "priority": min(max(self.source.whole("Priority", USUAL_PRIORITY), 0), HIGHEST_PRIORITY),
            "parent": self.parent and self.parent.id,
            "after": [{"id": id, "type": kind, "lag": lag / day} for id, kind, lag in self.links],
            "not_before": time.as_moment(self.not_before) if self.not_before else None,
            "deadline": None if self.deadline is None else time.as_moment(self.deadline, evening=True),
        } | ({} if self.is_group else {"duration": self.minutes / day, "uses": self.uses})


def read_outline(project: Fields, notes: Notes) -> dict[str, Task]:
    """The tree comes from the rows' order and levels."""
    tasks: dict[str, Task] = {}
    open_groups: list[tuple[int, Task]] = []
    for position, source in enumerate(project.each("Tasks/Task", "Task"), 1):
        if position > limits.MAX_ROWS:
            raise InputError(f"The file has over {limits.MAX_ROWS:,} rows; Tripod supports {limits.MAX_TASKS:,} tasks.")
        level, id = source.whole("OutlineLevel", 1), source.text("UID") or f"row {position}"
        if source.flag("IsNull") or (id == "0" and (not level or source.flag("Summary"))):
            continue
        if id in tasks:
            raise InputError(f"{source.place} has the UID {quoted(id)}, which an earlier task has too.")
        while open_groups and open_groups[-1][0] >= level:
            open_groups.pop()
        tasks[id] = Task(source, id, open_groups[-1][1] if open_groups else None)
        open_groups.append((level, tasks[id]))
    return dict(reversed(list(_those_in_use(tasks, notes))))


def _those_in_use(tasks: dict[str, Task], notes: Notes) -> Iterator[tuple[str, Task]]:
    """From the last to the first, so that a group is judged after what it holds."""
    for task in reversed(tasks.values()):
        if not task.is_group and not task.source.flag("Active", True):
            notes.add("Inactive tasks were left out", task.label)
        elif not task.is_group and task.source.flag("Summary") and not task.source.flag("IsSubproject"):
            notes.add("Summary tasks with nothing in them were left out", task.label)
        else:
            if task.parent:
                task.parent.is_group = True
            yield task.id, task


def read_timing(tasks: dict[str, Task], time: ProjectTime, begins: datetime, notes: Notes) -> None:
    for task in tasks.values():
        task.minutes = _working_minutes(task, time, notes)
    for task in tasks.values():
        task.links = list(dict.fromkeys(_links(task, tasks, time, notes)))
        _constrain(task, time, notes)
        if not task.links and not task.is_group:
            task.not_before = max(task.not_before, time.minutes_until(begins))
        _note_what_is_unused(task, time, notes)


def _working_minutes(task: Task, time: ProjectTime, notes: Notes) -> int:
    source = task.source
    start, finish = source.moment("Start"), source.moment("Finish")
    between = max(0, time.minutes_until(finish) - time.minutes_until(start)) if start and finish else None
    if task.is_group or not source.text("Duration"):
        if between is None and not task.is_group and not source.flag("Milestone"):
            notes.add("Tasks with no duration were given one day", task.label)
            return time.minutes_per_day
        return between or 0
    if not (match := _DURATION.fullmatch(source.text("Duration"))):
        raise source.error("Duration", "a duration such as PT16H0M0S")
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
    total = days * time.minutes_per_day + hours * 60 + minutes + seconds / 60
    if total and source.whole("DurationFormat") % _ESTIMATED in _ELAPSED_UNITS:
        notes.add("Elapsed durations were turned into working time", task.label)
        return time.working_part(total) if between is None else between
    return round(total)


def _links(task: Task, tasks: dict[str, Task], time: ProjectTime, notes: Notes) -> Iterator[tuple[str, str, int]]:
    for link in task.source.each("PredecessorLink"):
        predecessor = tasks.get(link.text("PredecessorUID"))
        if not predecessor:
            notes.add("Links from tasks that are not in the plan were left out, into", task.label)
            continue
        if not (kind := _LINK_TYPES.get(link.whole("Type", 1))):
            raise link.error("Type", "a type of link (0 to 3)")
        unit, lag = link.whole("LagFormat") % _ESTIMATED, link.number("LinkLag")
        minutes = round(predecessor.minutes * lag / 100 if unit in _PERCENT_UNITS else lag / 10)
        if lag and unit in _PERCENT_UNITS:
            notes.add("Lags in percent were turned into working time, into", task.label)
        elif lag and unit in _ELAPSED_UNITS:
            notes.add("Elapsed lags were turned into the working time that they hold on average, into", task.label)
            minutes = time.working_part(minutes)
        yield predecessor.id, kind, minutes


def _constrain(task: Task, time: ProjectTime, notes: Notes) -> None:
    source, kind = task.source, task.source.whole("ConstraintType")
    if kind == _AS_LATE_AS_POSSIBLE:
        notes.add("Tasks set to “as late as possible” start as soon as possible", task.label)
    rules = [(_CONSTRAINTS.get(kind), source.moment("ConstraintDate")), ("F<", source.moment("Deadline"))]
    if source.flag("Manual") and not task.is_group:
        notes.add("Manually scheduled tasks follow their links, starting no earlier than in the file", task.label)
        rules.append(("S>", source.moment("Start")))
    for rule, moment in rules:
        # Some tools fill unused date fields with a day long past.
        if not rule or not moment or moment.date() < time.start:
            continue
        start = time.minutes_until(moment) - (task.minutes if rule[0] == "F" else 0)
        if rule[1] != "<" and not (task.is_group and rule[0] == "F"):
            task.not_before = max(task.not_before, start)
        if rule[1] != ">":
            finish = start + task.minutes
            task.deadline = finish if task.deadline is None else min(task.deadline, finish)


def _note_what_is_unused(task: Task, time: ProjectTime, notes: Notes) -> None:
    source = task.source
    if source.number("PercentComplete") and not task.is_group:
        notes.add("Progress is not read, so these tasks are planned in full", task.label)
    if source.number("LevelingDelay"):
        notes.add("Levelling delays were dropped, since Tripod does its own levelling", task.label)
    if len(source.text("Notes")) > limits.MAX_NOTE_LENGTH:
        notes.add(f"Notes were cut to {limits.MAX_NOTE_LENGTH:,} characters", task.label)
    if source.number("FixedCost"):
        notes.add("Fixed costs are not read", task.label)
    if time.calendars.get(source.text("CalendarUID")) not in (None, time.working_time):
        notes.add("Tasks with a calendar of their own follow the project's", task.label)
