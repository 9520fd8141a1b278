"""A plan and its dates as CSV, for spreadsheets."""

import contextlib
from collections.abc import Iterator

from optimizer.errors import InputError
from optimizer.formats import notation
from optimizer.formats.spreadsheets import write_csv
from optimizer.scheduling.network import Network
from optimizer.scheduling.plan import Plan
from optimizer.scheduling.result import Result
from optimizer.scheduling.schedule import Schedule

COLUMNS = (
    *("ID", "Name", "Outline Level", "Duration", "Start", "Finish"),
    *("Predecessors", "Resource Names", "Mode", "Not Before", "Deadline"),
)


def write(plan: Plan, result: Result | None = None) -> bytes:
    schedule = None
    with contextlib.suppress(InputError):  # A plan with a loop of links has no dates, but can still be written.
        network = Network(plan)
        schedule = Schedule.from_result(network, result) if result else Schedule.as_it_stands(network)
    return write_csv([COLUMNS, *_rows(plan, schedule)])


def _rows(plan: Plan, schedule: Schedule | None) -> Iterator[list[str]]:
    outline, time = plan.outline, notation.TimeNotation(plan.calendar, plan.calendars)
    names = notation.resource_names({resource.id: resource.title for resource in plan.resources})
    for activity in outline.rows:
        duration = uses = mode_name = ""
        if not outline.is_group(activity.id):
            chosen = schedule.modes[schedule.network.positions[activity.id]] if schedule else activity.mode_in_use
            mode = activity.modes[chosen]
            # With a unit, a spreadsheet does not take the range 3/5/9 for a date.
            duration = time.write_duration(mode.duration, "d")
            duration = duration.removesuffix("d") if isinstance(mode.duration, int | float) else duration
            uses = notation.write_uses(mode.uses, names)
            mode_name = mode.name or (str(chosen + 1) if len(activity.modes) > 1 else "")
        yield [
            *(str(outline.row_numbers[activity.id]), activity.title, str(outline.levels[activity.id] + 1), duration),
            *(_start_and_finish(schedule, activity.id) if schedule else ("", "")),
            *(time.write_links(activity.after, outline.row_numbers), uses, mode_name),
            *map(notation.write_moment, (activity.not_before, activity.deadline)),
        ]


def _start_and_finish(schedule: Schedule, id: str) -> Iterator[str]:
    clock, span = schedule.network.clock, schedule.spans[id]
    return map(notation.write_moment, clock.dates(*span) if clock.start else map(clock.days, span))
