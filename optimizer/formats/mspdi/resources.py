"""Resources, when they are there, and who is assigned to what."""

from datetime import date, timedelta
from typing import Any

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats.mspdi.calendars import ProjectTime
from optimizer.formats.mspdi.tasks import Task
from optimizer.formats.notes import Notes
from optimizer.formats.xml import Fields
from optimizer.wording import number, quoted

_WORK = 1
_PLACEHOLDERS = {"0", "-1", "-65535", ""}
_OPEN_END = date(2049, 12, 31)
"""How Project writes “NA” at the end of a period."""
_DECIMALS = 6


def read_resources(project: Fields, tasks: dict[str, Task], time: ProjectTime, notes: Notes) -> list[dict[str, Any]]:
    """Also fills in each task's `uses`."""
    sources: dict[str, Fields] = {}
    unused = set(_PLACEHOLDERS)
    for source in project.each("Resources/Resource", "Resource"):
        id = source.text("UID")
        if source.flag("IsNull") or id in _PLACEHOLDERS:
            unused.add(id)
        elif source.whole("Type", _WORK) != _WORK or source.flag("IsCostResource"):
            notes.add("Materials and costs were left out", quoted(source.text("Name") or id))
            unused.add(id)
        elif sources.setdefault(id, source) is not source:
            raise InputError(f"{source.place} has the UID {quoted(id)}, which an earlier resource has too.")
    if len(sources) > limits.MAX_RESOURCES:
        raise InputError(f"The file has {len(sources):,} resources; Tripod supports {limits.MAX_RESOURCES}.")
    for assignment in project.each("Assignments/Assignment", "Assignment"):
        id, task = assignment.text("ResourceUID"), tasks.get(assignment.text("TaskUID"))
        if task and id not in unused:
            _assign(task, id, assignment, id in sources, notes)
    needs = dict.fromkeys(sources, 0.0)
    for task in tasks.values():
        needs |= {id: max(needs[id], amount) for id, amount in task.uses.items() if task.minutes}
    # Levelling stretches a plan, but never past all its tasks end to end.
    minutes = sum(sum(map(abs, task.spans)) for task in tasks.values())
    days = time.days[: max(minutes // time.minutes_per_day * 3, 500)]
    return [_resource(id, source, needs[id], days, time, notes) for id, source in sources.items()]


def _assign(task: Task, id: str, assignment: Fields, exists: bool, notes: Notes) -> None:
    if not exists:
        notes.add("Assignments of resources that are not in the file were left out, on", task.label)
    elif task.is_group:
        notes.add("Assignments on summary tasks were left out", task.label)
    elif units := assignment.number("Units", 1):
        task.uses[id] = round(task.uses.get(id, 0) + units, _DECIMALS)


def _resource(
    id: str, source: Fields, need: float, days: list[date], time: ProjectTime, notes: Notes
) -> dict[str, Any]:
    name = source.text("Name")[: limits.MAX_NAME_LENGTH]
    levels = _availability(source, time.start)
    if (most := max(levels.values())) < need:
        notes.add(
            "Capacities were raised where a single task is assigned more than the file says exists",
            f"{quoted(name or id)} from {number(most, _DECIMALS)} to {number(need, _DECIMALS)}",
        )
        levels = {day: need if level == most else level for day, level in levels.items()}
    if source.number("StandardRate"):
        notes.add("Pay rates are not read")
    own = time.calendars.get(source.text("CalendarUID")) or time.working_time
    days_off = [] if own is time.working_time else [day for day in days if not own.on(day)]
    if days_off and len(days_off) == len(days):
        notes.add("Resources that never work on the project's days follow its calendar", quoted(name or id))
        days_off = []
    return {
        "id": id,
        "name": name,
        "capacity": levels.pop(time.start),
        "changes": [{"from": day, "capacity": level} for day, level in sorted(levels.items())],
        "days_off": days_off,
        "level": source.flag("CanLevel", True),
    }


def _availability(source: Fields, start: date) -> dict[date, float]:
    """The capacity from each day on which it changes. Outside its periods, a resource is not there."""
    periods = []
    for period in source.each("AvailabilityPeriods/AvailabilityPeriod"):
        since, until = period.moment("AvailableFrom"), period.moment("AvailableTo")
        if not until or until.date() >= start:
            last = min(until.date(), _OPEN_END) if until else _OPEN_END
            periods.append((max(since.date(), start) if since else start, last, period.number("AvailableUnits", 1)))
    levels = {start: 0 if periods else source.number("MaxUnits", 1)}
    for first, last, units in sorted(periods):
        levels[first] = units
        if last < _OPEN_END:
            levels[last + timedelta(days=1)] = 0
    return {day: round(level, _DECIMALS) for day, level in levels.items()}
