"""From a plan to the editor's cells."""

from collections.abc import Iterator, Mapping
from typing import Any

from optimizer.formats import notation
from optimizer.scheduling import people
from optimizer.scheduling.outline import USUAL_PRIORITY
from optimizer.scheduling.plan import Activity, Mode, Plan, Resource
from planner.sheet.cells import CASH, ResourceRow, Settings, Sheet, TaskRow
from planner.sheet.days import write_days
from planner.sheet.who import write_who

_MOMENTS = ("not_before", "deadline", "planned_start", "pinned_start")


def sheet_of(plan: Plan, name: str) -> Sheet:
    names = notation.resource_names({resource.id: resource.title for resource in plan.resources})
    settings = Settings(
        name=name,
        start=notation.write_moment(plan.start),
        weekdays=list(plan.calendar.weekdays),
        hours_per_day=notation.write_number(plan.calendar.hours_per_day),
        steps_per_day=str(plan.steps_per_day or ""),
        holidays=write_days(plan.calendar.holidays, "\n"),
    )
    resources = [_resource_row(resource, names[resource.id]) for resource in plan.resources]
    return Sheet(settings=settings, tasks=list(_task_rows(plan, names)), resources=resources)


def _task_rows(plan: Plan, names: Mapping[str, str]) -> Iterator[TaskRow]:
    outline, time = plan.outline, notation.TimeNotation(plan.calendar)

    def work(mode: Mode) -> dict[str, Any]:
        return {
            "duration": time.write_duration(mode.duration),
            "uses": notation.write_uses(mode.uses, names),
            **{name: notation.write_uncertain(value) for name in CASH if (value := getattr(mode, name))},
        }

    def staffing(task: Activity) -> dict[str, Any] | None:
        """The cells of a task that needs no rows for its modes."""
        if task.who and (recipe := people.recipe_of(task, plan.resources)):
            shared, efforts = recipe
            return work(shared.model_copy(update={"duration": task.who.effort})) | {
                "who": write_who(task.who, efforts, names, time),
                "person": people.candidates(task.who, plan.resources)[task.mode_in_use].id if task.mode else "",
            }
        return work(task.modes[0]) if len(task.modes) == 1 and not task.modes[0].name else None

    for activity in outline.rows:
        modes = () if outline.is_group(activity.id) else activity.modes
        inline = staffing(activity) if modes else None
        level, number = outline.levels[activity.id], outline.row_numbers[activity.id]
        cells: dict[str, Any] = {name: notation.write_moment(getattr(activity, name)) for name in _MOMENTS}
        yield TaskRow(
            key=activity.id,
            level=level,
            name=activity.title.strip() or "Task",
            notes=activity.notes,
            after=time.write_links(activity.after, outline.row_numbers),
            priority="" if activity.priority == USUAL_PRIORITY else str(activity.priority),
            pinned_mode=_pinned_mode(activity) if activity.pinned_mode and modes else "",
            **cells | (inline or {}),
        )
        for position, mode in enumerate(() if inline else modes, 1):
            key, in_use = f"mode {number}.{position}", activity.mode == position
            yield TaskRow(key=key, level=level, is_mode=True, in_use=in_use, name=mode.name, **work(mode))


def _pinned_mode(task: Activity) -> str:
    """Its title, or its number where two modes share that."""
    titles = [task.mode_title(position).casefold() for position in range(len(task.modes))]
    title = task.mode_title(task.mode_in_use)
    return title if title and titles.count(title.casefold()) == 1 else str(task.mode_in_use + 1)


def _resource_row(resource: Resource, name: str) -> ResourceRow:
    changes = (
        f"{notation.write_moment(each.since)}: {notation.write_number(each.capacity)}" for each in resource.changes
    )
    return ResourceRow(
        key=resource.id,
        name=name,
        capacity=notation.write_number(resource.capacity),
        kind="" if resource.renewable else "total",
        changes=", ".join(changes),
        days_off=write_days(resource.days_off),
        level="" if resource.level else "no",
        skills=", ".join(map(notation.write_item, resource.skills)),
        share="" if resource.share == 1 else f"{notation.write_number(round(100 * resource.share, 10))}%",
    )
