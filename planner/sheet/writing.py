"""From a plan to the editor's cells."""

from collections.abc import Iterator, Mapping
from typing import Any

from optimizer.formats import notation
from optimizer.scheduling.plan import Mode, Plan, Resource
from planner.sheet.cells import ResourceRow, Settings, Sheet, TaskRow
from planner.sheet.days import write_days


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
            "kept": mode.model_dump(mode="json", exclude_defaults=True, exclude={"name", "duration", "uses"}),
        }

    for activity in outline.rows:
        modes = () if outline.is_group(activity.id) else activity.modes
        inline = len(modes) == 1 and not modes[0].name
        level, number = outline.levels[activity.id], outline.row_numbers[activity.id]
        yield TaskRow(
            key=activity.id,
            level=level,
            name=activity.title.strip() or "Task",
            notes=activity.notes,
            after=time.write_links(activity.after, outline.row_numbers),
            not_before=notation.write_moment(activity.not_before),
            deadline=notation.write_moment(activity.deadline),
            **(work(modes[0]) if inline else {}),
        )
        for position, mode in enumerate(() if inline else modes, 1):
            key, in_use = f"mode {number}.{position}", activity.mode == position
            yield TaskRow(key=key, level=level, is_mode=True, in_use=in_use, name=mode.name, **work(mode))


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
    )
