"""Puts a file's calendar, tasks and resources together as a plan."""

import math
from datetime import datetime
from typing import Any

from optimizer import limits
from optimizer.errors import InputError
from optimizer.formats import xml
from optimizer.formats.imported import Imported
from optimizer.formats.mspdi.calendars import ProjectTime
from optimizer.formats.mspdi.resources import read_resources
from optimizer.formats.mspdi.tasks import Task, read_outline, read_timing
from optimizer.formats.notes import Notes
from optimizer.scheduling.network import Network
from optimizer.scheduling.plan import HEADER, Plan
from optimizer.scheduling.schedule import Schedule
from optimizer.wording import quoted


def read(text: str) -> Imported:
    root = xml.parse(text, unread={"TimephasedData", "Baseline", "ExtendedAttribute"})
    if root.tag != "Project":
        raise InputError(
            f"This XML begins with {quoted(root.tag)}, so it is not from MS Project. "
            "In Project, choose File, Save As, and the type “XML Format”."
        )
    project, notes = xml.Fields(root, "Project"), Notes()
    tasks = read_outline(project, notes)
    begins = _beginning(project, tasks, notes)
    time = ProjectTime(project, begins.date(), notes)
    read_timing(tasks, time, begins, notes)
    resources = read_resources(project, tasks, time, notes)
    name = project.text("Title") or project.text("Name").removesuffix(".xml").removesuffix(".mpp")
    data: dict[str, Any] = {
        "name": name[: limits.MAX_NAME_LENGTH],
        "start": time.start,
        "calendar": time.to_dict(),
        "steps_per_day": _steps_per_day(tasks, time),
        "resources": resources,
        "activities": [task.to_dict(time) for task in tasks.values()],
    }
    plan = Plan.from_dict(HEADER | data)
    _compare_dates(plan, tasks, time, notes)
    return Imported(plan, "MS Project XML", notes.sentences())


def _beginning(project: xml.Fields, tasks: dict[str, Task], notes: Notes) -> datetime:
    starts = [start for task in tasks.values() if (start := task.source.moment("Start"))]
    begins = project.moment("StartDate") or min(starts, default=None)
    if not begins:
        notes.add("The file has no start date, so the plan starts today")
        return datetime.now().replace(hour=0, minute=0)
    if not limits.FIRST_YEAR <= begins.year <= limits.LAST_YEAR - limits.MAX_YEARS:
        raise InputError(f"The project starts in the year {begins.year}, which Tripod does not support.")
    return begins


def _steps_per_day(tasks: dict[str, Task], time: ProjectTime) -> int | None:
    """A clock fine enough to round nothing, unless the default is."""
    day = time.minutes_per_day
    needed = day // math.gcd(day, *(span for task in tasks.values() for span in task.spans))
    whole = not any(span % day for task in tasks.values() for span in (task.minutes, *(link[2] for link in task.links)))
    if (1 if whole else 8) % needed == 0:
        return None
    return math.lcm(needed, 8) if math.lcm(needed, 8) <= limits.MAX_STEPS_PER_DAY else needed


def _compare_dates(plan: Plan, tasks: dict[str, Task], time: ProjectTime, notes: Notes) -> None:
    try:
        schedule = Schedule.as_it_stands(Network(plan))
    except InputError as error:
        notes.add(str(error).removesuffix("."))
        return
    clock = schedule.network.clock
    for id, position in schedule.network.positions.items():
        stored = tasks[id].source.moment("Start")
        minutes = round(schedule.starts[position] * time.minutes_per_day / clock.per_day)
        if stored and time.minutes_until(stored) != minutes:
            notes.add("By their links, these tasks start at another time than the file says", tasks[id].label)
