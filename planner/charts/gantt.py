"""A schedule as the rows and links of a Gantt chart."""

from typing import Any

from optimizer.formats import notation
from optimizer.scheduling.critical import critical_tasks
from optimizer.scheduling.loads import Load, overloaded_tasks
from optimizer.scheduling.plan import Activity
from optimizer.scheduling.schedule import Schedule
from optimizer.wording import listed, number
from planner.charts.timeline import Timeline


def gantt_of(schedule: Schedule, loads: list[Load], before: Schedule | None = None) -> dict[str, Any]:
    """`before` is drawn as a ghost."""
    chart, outline = _Chart(schedule, loads, before), schedule.network.plan.outline
    last = max([schedule.makespan, before.makespan if before else 0])
    return {
        "timeline": chart.timeline.to_dict(last),
        "rows": [chart.row(activity) for activity in outline.rows],
        "links": [
            [outline.row_numbers[link.id] - 1, position, link.type]
            for position, activity in enumerate(outline.rows)
            for link in activity.after
        ],
    }


class _Chart:
    def __init__(self, schedule: Schedule, loads: list[Load], before: Schedule | None) -> None:
        self._schedule, self._before, self._network = schedule, before, schedule.network
        self._critical, self._overloads = critical_tasks(schedule), overloaded_tasks(schedule, loads)
        self._late = set(schedule.missed_deadlines)
        self._names = notation.resource_names({each.id: each.title for each in self._network.plan.resources})
        self.timeline = Timeline(self._network.plan, self._network.clock)

    def row(self, activity: Activity) -> dict[str, Any]:
        clock, span = self._network.clock, self._schedule.spans[activity.id]
        row = {
            "id": activity.id,
            "name": activity.title,
            "level": self._network.plan.outline.levels[activity.id],
            "kind": "group",
            "span": self.timeline.span(*span),
            "dates": self.timeline.labels(*span),
            "days": number(clock.days(span[1] - span[0])),
        }
        if activity.deadline is not None:
            deadline = clock.last_step_by(activity.deadline)
            row |= {"deadline": self.timeline.span(deadline, deadline)[1], "late": activity.id in self._late}
        if self._before and (was := self._before.spans[activity.id]) != span:
            row |= {
                "ghost": self.timeline.span(*was),
                "was": self.timeline.labels(*was),
                "moved": round(clock.days(span[0] - was[0]), 2),
            }
        task = self._network.positions.get(activity.id)
        return row if task is None else row | self._work(activity, task)

    def _work(self, activity: Activity, task: int) -> dict[str, Any]:
        chosen, overloads = self._schedule.modes[task], self._overloads.get(task, [])
        mode, steps = activity.modes[chosen], self._schedule.works[task].steps
        return {
            "kind": "task" if steps else "milestone",
            "days": number(self._network.clock.days(steps)),
            "critical": task in self._critical,
            "uses": notation.write_uses(mode.uses, self._names),
            "mode": activity.mode_title(chosen),
            "overloads": [self.timeline.span(*span) for span in sorted({(begin, end) for begin, end, _ in overloads})],
            "overloaded": listed(dict.fromkeys(resource.title for _, _, resource in overloads)),
        }
